# SPDX-License-Identifier: MIT
"""smartcubectl doctor, with each link of the chain broken in turn."""

import json
import subprocess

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

    def test_it_leaves_the_radio_alone(self):
        self.start_cube(A_CUBE)
        self.daemon.stop()
        self.daemon.start()
        self.assertIn("known, and not connected", self.findings()["device"]["message"])
        self.assertEqual((self.sim.status()["scanning"], self.sim.status()["attempts"]), (False, 1))
