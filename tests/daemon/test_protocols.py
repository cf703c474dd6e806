# SPDX-License-Identifier: MIT
"""A virtual device of every protocol, followed by one daemon."""

import cube
import frames
from daemon import CUBE_PROTOCOLS, TIMER_PROTOCOLS, DaemonTest, wait_for


class Protocols(DaemonTest):
    def test_every_cube_at_once(self):
        self.start(flags=["--auto-connect=any"])
        cubes = {self.add(f"{protocol},state=R U F',battery=65"): protocol
                 for protocol in CUBE_PROTOCOLS}
        timers = {self.add(protocol): protocol for protocol in TIMER_PROTOCOLS}
        reader = self.daemon.reader()
        for address, protocol in (cubes | timers).items():
            self.daemon.wait_device(address, Status="ready", Protocol=protocol)

        turned = {address: cube.random_turns(60, seed) for seed, address in enumerate(cubes)}
        for start in range(0, 60, 4):
            for address in cubes:
                self.sim.command(f"turn {address} {' '.join(turned[address][start:start + 4])}")
            for _ in range(4 * len(cubes)):
                reader.next(frames.MOVE)

        for address, protocol in cubes.items():
            with self.subTest(protocol):
                seen = [f for f in reader.frames if f.address == address and f.type == frames.MOVE]
                self.assertEqual([frame.move for frame in seen], turned[address])
                self.assertEqual(seen[-1].facelets, self.sim.command(f"state {address}"))
                device = self.daemon.wait_device(address, Battery=65)
                self.assertLessEqual({"moves", "state", "battery", "reset"},
                                     set(device["Capabilities"]))
                self.assertEqual("clock" in device["Capabilities"],
                                 bool(seen[-1].flags & frames.HAS_CLOCK))

                self.daemon.call("Cube1.ResetHardware", address)
                resync = reader.next(frames.RESYNC, address)
                self.assertEqual((resync.value, resync.facelets), (2, cube.SOLVED))
                self.assertEqual(self.sim.command(f"state {address}"), cube.SOLVED)

    def test_a_polled_cube_keeps_its_own_times_when_reads_are_slow(self):
        self.start("--bluez", "request-delay=100ms")
        address, reader = self.connect("gan-gen1")
        turned, seen = [], []
        for pair in ["R U", "F L'", "D B", "U' R"]:
            turned += [int(self.sim.command(f"turn {pair.split()[0]}"))]
            self.sim.command("pause 0.12")
            turned += [int(self.sim.command(f"turn {pair.split()[1]}"))]
            seen += [reader.next(frames.MOVE) for _ in range(2)]
        self.assertEqual([frame.flags & frames.INFERRED for frame in seen], [0] * 8)
        for frame, time in zip(seen, turned):
            self.assertAlmostEqual(frame.cube_time - seen[0].cube_time, time - turned[0],
                                   delta=2000)

    def test_a_timer_with_a_battery(self):
        self.start()
        address = self.add("qiyi-timer-v2,name=QY-Timer-V2-3C4D,battery=65")
        self.daemon.connect(address)
        self.daemon.wait_device(address, Battery=65, Capabilities=["battery", "timer"])
        self.sim.command("battery 64")
        self.daemon.wait_device(address, Battery=64)

    def test_timers(self):
        self.start()
        reader = self.daemon.reader()
        for protocol in TIMER_PROTOCOLS:
            with self.subTest(protocol):
                address = self.add(protocol)
                signals = self.daemon.collect("PhaseChanged", address)
                self.daemon.connect(address)
                self.assertEqual(self.daemon.get("Timer1.Phase", address), "idle")
                self.assertEqual(self.daemon.get("Device1.Capabilities", address), ["timer"])

                for phase in ["ready", "running", "stopped 62345"]:
                    self.sim.command(f"timer {address} {phase}")
                seen = [reader.next(frames.TIMER, address) for _ in range(3)]
                self.assertEqual([(frame.move_byte, frame.value, frame.state) for frame in seen],
                                 [(2, 0, bytes(11)), (3, 0, bytes(11)), (4, 62345, bytes(11))])
                wait_for(lambda: len(signals) == 3, "the phases")
                self.assertEqual(signals, [("ready", seen[0].time, 0), ("running", seen[1].time, 0),
                                           ("stopped", seen[2].time, 62345)])
                self.assertEqual(self.daemon.get("Timer1.LastResult", address), 62345)
        self.assertEqual([frame.type for frame in reader.command("query")], [frames.REPLY])
