# SPDX-License-Identifier: MIT
"""Lost, doubled and damaged packets, through the whole daemon."""

import cube
import frames
from daemon import CUBE_PROTOCOLS, DaemonTest, wait_for


class Moves(DaemonTest):
    def setUp(self):
        self.start()

    def statistics(self, address):
        return self.daemon.get("Device1.Statistics", address)

    def test_a_lost_last_move_comes_with_no_further_turn(self):
        for model, flag, count in [("gan-i-carry", frames.RECOVERED, "recovered"),
                                   ("gan-gen3", frames.RECOVERED, "recovered"),
                                   ("qiyi", frames.INFERRED, "inferred"),
                                   ("giiker", frames.RECOVERED, "recovered")]:
            with self.subTest(model):
                address, reader = self.connect(f"{model},state=U' R',battery=50")
                self.daemon.wait_device(address, Battery=50)
                self.together(f"turn {address} R", f"lose {address} 1", f"turn {address} U")
                self.assertEqual(reader.moves(2, address), ["R", "U"])
                wanted = flag | frames.SOLVED | frames.TIME_GUESSED
                self.assertEqual(reader.frames[-1].flags & wanted, wanted)
                self.assertEqual(self.statistics(address)[count], 1)

    def test_doubled_packets_give_each_move_once(self):
        for protocol in CUBE_PROTOCOLS:
            with self.subTest(protocol):
                address, reader = self.connect(f"{protocol},duplicate=100%")
                self.assert_follows(reader, address, "R R U' U' F")
                self.assert_follows(reader, address, "B")

    def test_a_gap_too_wide_to_repair_is_a_resync(self):
        address, reader = self.connect("giiker")
        signals = self.daemon.collect("Resync", address)
        self.together("faults lose=100%", "turn R U F D L B R U F D L", "faults none", "turn B")
        frame = reader.next(frames.RESYNC)
        self.assertEqual((frame.value, frame.facelets), (1, self.sim.command("state")))
        self.assertEqual(wait_for(lambda: signals), [("lost", frame.facelets)])
        self.assertEqual(self.statistics(address)["resyncs"], 1)
        self.assert_follows(reader, address)

    def test_bad_packets_are_counted_and_change_nothing(self):
        address, reader = self.connect("gan-gen4")
        for packet in ["00", "00" * 15, "5a" * 20, "ff" * 200]:
            self.sim.command(f"send {packet}")
        self.assert_follows(reader, address)
        self.assertEqual(self.statistics(address)["bad-packets"], 4)

    def test_mark_solved_outlasts_reconnection_and_a_crash(self):
        address, reader = self.connect("gan-gen4,state=R U F")
        signals = self.daemon.collect("Resync", address)
        self.daemon.call("Cube1.MarkSolved", address)
        frame = reader.next(frames.RESYNC)
        self.assertEqual((frame.value, frame.facelets), (2, cube.SOLVED))
        self.assertEqual(wait_for(lambda: signals), [("reset", cube.SOLVED)])
        self.assertEqual(self.sim.command("state"), cube.turn(cube.SOLVED, "R", "U", "F"))

        self.together("drop", "turn L")
        self.assertEqual(reader.next(frames.CONNECTED).facelets, cube.turn(cube.SOLVED, "L"))
        self.daemon.stop(kill=True)
        self.sim.command("turn D")
        self.daemon.start()
        self.daemon.wait_device(address, Status="ready")
        self.assertEqual(self.daemon.get("Cube1.Facelets", address),
                         cube.turn(cube.SOLVED, "L", "D"))

        self.daemon.call("Cube1.ResetHardware", address)
        self.assertTrue(self.daemon.get("Cube1.Solved", address))
        self.assertNotIn("Correction", self.daemon.state_file.read_text())
