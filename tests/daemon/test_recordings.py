# SPDX-License-Identifier: MIT
"""Recordings of real cubes, replayed together through the daemon."""

import json

import frames
import paths
from daemon import DaemonTest, wait_for

RECORDINGS = ["gan-gen2-12ui", "gan-gen2-icarry", "gan-gen4-i4", "giiker-i3se", "gocube",
              "gocube-full-solve", "moyu32-v10", "qiyi-tornado-v4"]
POCKET_RECORDINGS = ["moyu22-a", "moyu22-b"]  # of one cube, so one at a time


class Recordings(DaemonTest):
    def replay(self, names, speed):
        self.start(flags=["--auto-connect=any"])
        expected = {}
        for name in names:
            trace = paths.shared_file(f"captures/{name}.jsonl")
            address = self.sim.command(f"replay {trace},speed={speed}")
            expected[address] = json.loads(trace.with_suffix(".expected.json").read_text())
        signals = {address: self.daemon.collect("Move", address) for address in expected}

        reader = self.daemon.reader()
        for address in expected:
            self.sim.command(f"wait {address} played 120")
        for address, truth in expected.items():
            with self.subTest(address):
                self.check(address, truth, reader, signals[address])

    def check(self, address, truth, reader, signals):
        moves = truth["moves"].split()
        offset, interface = ((frames.POCKET, "PocketCube1") if truth.get("puzzle") == "2x2x2"
                             else (0, "Cube1"))
        self.daemon.wait_device(address, Status="ready", Battery=truth.get("battery", -1))
        wait_for(lambda: len(signals) >= len(moves), "the moves")
        reader.command("query")

        seen = [frame for frame in reader.frames if frame.address == address]
        turns = [frame for frame in seen if frame.type == offset + frames.MOVE]
        self.assertEqual((seen[0].type, seen[0].facelets),
                         (offset + frames.CONNECTED, truth["initial"]))
        self.assertEqual([frame.move for frame in turns], moves)
        self.assertEqual(seen[-1].facelets, truth["final"])
        self.assertEqual(seen[-1].battery, truth.get("battery", 255))
        self.assertFalse([frame for frame in seen if frame.type == offset + frames.RESYNC or
                          frame.flags & (frames.RECOVERED | frames.INFERRED)])

        self.assertEqual(signals, [(f.move, f.count, f.time, f.cube_time, f.rate, f.flags,
                                    f.facelets) for f in turns])
        self.assertEqual(self.daemon.get(f"{interface}.Facelets", address), truth["final"])
        self.assertEqual(self.daemon.get("Device1.Statistics", address)["bad-packets"], 0)

    def test_at_their_own_pace(self):
        self.replay(RECORDINGS, 1)

    def test_as_fast_as_possible(self):
        self.replay(RECORDINGS, "max")

    def test_pocket_cubes(self):
        for name in POCKET_RECORDINGS:
            for speed in [1, "max"]:
                self.replay([name], speed)
