# SPDX-License-Identifier: MIT
"""Links, adapters and bluetoothd come and go; clients stay, and the cube comes back."""

import cube
import frames
from daemon import CUBE_PROTOCOLS, DaemonTest


class Outages(DaemonTest):
    def outage(self, begin, status, end):
        self.start()
        address, reader = self.connect("gan-gen4")
        self.sim.command(begin)
        self.assertIn(reader.next(frames.DISCONNECTED).value,
                      [frames.LINK_LOST, frames.NO_BLUETOOTH])
        self.daemon.wait_gateway("Bluetooth", status)
        self.daemon.wait_device(address, Status="absent")
        self.assertEqual(self.daemon.refusal("Device1.Connect", address)[0], "NoBluetooth")

        self.sim.command("turn R U")
        self.sim.command(end)
        self.assertEqual(reader.next(frames.CONNECTED).facelets, cube.turn(cube.SOLVED, "R", "U"))
        self.assertEqual(self.daemon.get("Gateway1.Bluetooth"), "ready")
        self.assert_follows(reader, address)

    def test_switched_off(self):
        self.outage("adapter off", "off", "adapter on")

    def test_blocked(self):
        self.outage("adapter block", "off", "adapter unblock")

    def test_unplugged(self):
        self.outage("adapter unplug", "no-adapter", "adapter plug")

    def test_bluetoothd_stops(self):
        self.outage("bluez stop", "no-service", "bluez start")

    def test_bluetoothd_crashes(self):
        self.outage("bluez crash", "no-service", "bluez start")

    def test_the_daemon_starts_before_bluetoothd(self):
        self.start("--device=gan-gen2", start=False)
        self.sim.command("bluez stop")
        self.daemon.start("--auto-connect=any")
        self.assertEqual(self.daemon.get("Gateway1.Bluetooth"), "no-service")
        reader = self.daemon.reader()
        self.sim.command("bluez start")
        self.assertEqual(reader.next(frames.CONNECTED).facelets, cube.SOLVED)


class Links(DaemonTest):
    def test_turns_made_while_away_are_not_invented(self):
        self.start()
        for protocol in CUBE_PROTOCOLS:
            with self.subTest(protocol):
                address, reader = self.connect(protocol)
                self.assert_follows(reader, address)
                self.sim.command(f"foreign {address} on")
                self.assertEqual(reader.next(frames.DISCONNECTED).value, frames.LINK_LOST)
                self.sim.command(f"sleep {address}")
                self.sim.command(f"scramble {address} 10")
                self.sim.command(f"foreign {address} off")

                back = reader.until(lambda frame: frame.type == frames.CONNECTED)
                self.assertEqual([(frame.count, frame.facelets) for frame in back],
                                 [(0, self.sim.command(f"state {address}"))])
                self.assert_follows(reader, address)
                self.assertEqual(self.daemon.get("Device1.Statistics", address)["reconnects"], 1)

    def test_a_sleeping_cube_returns_when_it_is_turned(self):
        self.start()
        address, reader = self.connect("gan-gen4")
        self.sim.command("sleep")
        self.assertEqual(reader.next(frames.DISCONNECTED).value, frames.ASLEEP)
        self.daemon.wait_device(address, Status="absent", LastError="")
        self.sim.command("wait scanning")
        self.sim.command("turn F")
        self.assertEqual(reader.next(frames.CONNECTED).facelets, cube.turn(cube.SOLVED, "F"))

    def test_a_cube_that_slept_past_our_attempt_returns_too(self):
        self.start()
        address, reader = self.connect("giiker")
        self.sim.command("sleep")
        reader.next(frames.DISCONNECTED)
        self.daemon.wait_device(address, Status="connecting")
        self.daemon.wait_device(address, Status="absent")
        self.sim.command("turn F")
        self.assertEqual(reader.next(frames.CONNECTED).facelets, cube.turn(cube.SOLVED, "F"))

    def test_a_killed_daemon_takes_its_cube_over(self):
        self.start()
        address, _ = self.connect("gan-gen2")
        self.daemon.stop(kill=True)
        self.daemon.start()
        self.daemon.wait_device(address, Status="ready")
        self.assert_follows(self.daemon.reader(), address)
        self.assertEqual(self.sim.status(address)["connections"], 1)
