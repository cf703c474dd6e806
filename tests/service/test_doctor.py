# SPDX-License-Identifier: MIT
"""smartcubectl doctor, with each link of the chain broken in turn."""

import json
import subprocess

import bluez_client
from frames import DEADLINE_S
from paths import CTL
from tools import A_CUBE, CUBE, ToolTest


class Doctor(ToolTest):
    def findings(self):
        result = subprocess.run([CTL, "doctor", "--json"], env=self.daemon.env, text=True,
                                capture_output=True, timeout=DEADLINE_S)
        report = json.loads(result.stdout)
        self.assertEqual(result.returncode, 0 if report["ok"] else 1)
        # Those depend on the machine that runs the tests.
        return {finding["check"]: finding for finding in report["checks"]
                if finding["check"] not in ("rfkill", "interval", "browser")}

    def assert_fails(self, check, advice):
        failed = {name: finding["advice"] for name, finding in self.findings().items()
                  if finding["result"] == "failed"}
        self.assertEqual(list(failed), [check])
        self.assertIn(advice, failed[check])

    def test_all_is_well(self):
        self.start_cube()
        self.assertEqual({name: finding["result"] for name, finding in self.findings().items()},
                         dict.fromkeys(["bluetoothd", "adapter", "daemon", "socket", "permission",
                                        "device"], "ok"))

    def test_each_broken_link_gets_its_own_advice(self):
        self.start()
        self.daemon.socket_path.unlink()
        self.assert_fails("socket", "restart smartcubed.socket")
        self.daemon.stop()
        self.assert_fails("daemon", "systemctl start smartcubed")
        self.daemon.start("--adapter=hci7")
        self.assert_fails("daemon", "adapter setting")
        self.sim.command("adapter off")
        self.assert_fails("adapter", "bluetoothctl power on")
        self.sim.command("adapter unplug")
        self.assert_fails("adapter", "Plug one in")
        self.sim.command("bluez stop")
        self.assert_fails("bluetoothd", "enable --now bluetooth")

    def test_a_device_that_failed(self):
        self.start("--device", f"giiker-2x2,address={CUBE}")
        self.complaint("connect", CUBE)
        self.assert_fails("device", "smartcubectl record")
        self.assert_fails("device", "smartcubectl verify")

    def test_a_connected_cube_can_be_verified(self):
        self.start_cube()
        self.assertIn("smartcubectl verify", self.findings()["device"]["advice"])

    def test_a_low_battery(self):
        self.start_cube(f"gocube,address={CUBE},battery=10")
        self.daemon.wait_device(CUBE, Battery=10)
        found = self.findings()["battery"]
        self.assertEqual((found["result"], "is low (10%)" in found["message"]), ("note", True))

    def test_trust_is_recommended_only_where_the_daemon_is_always_on(self):
        self.start_cube()
        self.assertNotIn("trust", self.findings())
        self.daemon.stop()
        self.daemon.start("--always-on")
        self.daemon.wait_device(CUBE, Status="ready")
        found = self.findings()["trust"]
        self.assertEqual(found["result"], "note")
        self.assertIn(f"bluetoothctl trust {CUBE}", found["advice"])

        bluez = bluez_client.Client(self.sim.address)
        self.addCleanup(bluez.close)
        bluez.set(f"{bluez_client.ADAPTER}/dev_{CUBE.replace(':', '_')}", "Trusted", True)
        self.assertNotIn("trust", self.findings())

    def test_it_leaves_the_radio_alone(self):
        self.start_cube(A_CUBE)
        self.daemon.stop()
        self.daemon.start()
        self.assertIn("known, and not connected", self.findings()["device"]["message"])
        self.assertEqual((self.sim.status()["scanning"], self.sim.status()["attempts"]), (False, 1))
