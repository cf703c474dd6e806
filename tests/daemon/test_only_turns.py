# SPDX-License-Identifier: MIT
"""Cubes that tell their turns, but no state. One test waits for Connect to run out of time."""

import cube
import frames
from daemon import DaemonTest, wait_for


class OnlyTurns(DaemonTest):
    def test_the_state_is_assumed_until_it_is_marked(self):
        self.start(flags=["--auto-connect=any"])
        reader = self.daemon.reader()
        for device, offset, interface in [("moyu-mhc-mute", 0, "Cube1"),
                                          ("moyu-mhc,fail", 0, "Cube1"),
                                          ("gocube-2x2", frames.POCKET, "PocketCube1")]:
            with self.subTest(device):
                address = self.add(f"{device},state=F")
                signals = self.daemon.collect("Move", address)
                self.turn_until_heard(address)
                connected = reader.next(offset + frames.CONNECTED, address)
                self.assertEqual(connected.flags & ~frames.HAS_CLOCK,
                                 frames.ASSUMED | frames.SOLVED)
                self.assertTrue(reader.next(offset + frames.MOVE, address).flags & frames.ASSUMED)
                self.assertTrue(wait_for(lambda: signals)[0][5] & frames.ASSUMED)
                self.assertFalse({"state", "reset"} &
                                 set(self.daemon.get("Device1.Capabilities", address)))

                self.daemon.call(f"{interface}.MarkSolved", address)
                resync = reader.next(offset + frames.RESYNC, address)
                self.assertEqual(resync.flags & ~frames.HAS_CLOCK, frames.SOLVED)
        self.assertFalse(self.daemon.state_file.exists() and
                         "Correction" in self.daemon.state_file.read_text())

    def turn_until_heard(self, address):
        """The simulator's "subscribed" may be of another characteristic than the turns'."""
        def is_ready():
            self.sim.command(f"turn {address} R")
            return self.daemon.devices().get(address, {}).get("Status") == "ready"

        self.sim.command(f"wait {address} subscribed")
        wait_for(is_ready, "the cube to be ready", pause_s=0.2)

    def test_connect_asks_for_a_turn_and_the_link_waits_for_it(self):
        self.start()
        address, reader = self.add("moyu-mhc-mute"), self.daemon.reader()
        self.daemon.call("Gateway1.StartDiscovery")
        self.daemon.wait_device(address)
        name, message = self.daemon.refusal("Device1.Connect", address)
        self.assertEqual(name, "NoAnswer")
        self.assertIn("turn a face", message)
        self.assertEqual(self.daemon.get("Device1.Status", address), "connecting")

        self.sim.command("turn U")
        self.assertEqual(reader.next(frames.MOVE).facelets, cube.turn(cube.SOLVED, "U"))
        self.assertEqual(self.sim.status()["connections"], 1)

    def test_the_link_is_let_go_when_no_client_wants_it(self):
        self.start("--device", "gocube-2x2", flags=["--auto-connect=any", "--idle-timeout=1"])
        reader = self.daemon.reader()
        self.sim.command("wait subscribed")
        reader.close()
        self.sim.command("wait disconnected")
