# SPDX-License-Identifier: MIT
"""Cubes that connect but are slow to prove themselves, or never do. These take their time."""

import frames
from daemon import DaemonTest

OTHER_KEY = "C4:01:02:03:04:05"


class Unproven(DaemonTest):
    def test_a_cube_that_never_decodes_fails_with_the_cause(self):
        self.start(flags=["--auto-connect=any"])
        causes = {self.add(f"gan-gen4,key={OTHER_KEY},no-data"): "decrypt",
                  self.add("moyu32,lose=100%"): "",
                  self.add("gocube,lose=100%"): ""}
        reader = self.daemon.reader()
        for address in causes:
            self.sim.command(f"wait {address} subscribed")
            self.sim.command(f"turn {address} R U F")
        for address, cause in causes.items():
            device = self.daemon.wait_device(address, Status="failed")
            self.assertTrue(device["LastError"])
            self.assertIn(cause, device["LastError"])
            self.sim.command(f"wait {address} disconnected")
        self.assertEqual([frame.type for frame in reader.command("query")], [frames.REPLY])
        self.assertFalse(self.daemon.state_file.exists())

    def test_the_key_address_comes_seconds_after_the_name(self):
        self.start()
        address, reader = self.connect(f"gan-gen2,key={OTHER_KEY},data-delay=2s")
        self.assert_follows(reader, address)
        self.assertIn(f"Key={OTHER_KEY}\n", self.daemon.state_file.read_text())

        # Next time the stored key is enough.
        self.sim.command("remove")
        self.sim.command("bluez restart")
        self.daemon.stop()
        self.add(f"gan-gen2,address={address},key={OTHER_KEY},no-data")
        self.daemon.start("--always-on")
        self.daemon.wait_device(address, Status="ready")
