# SPDX-License-Identifier: MIT
"""What the last release stored opens whole. Its programs wrote data/, with simulated devices."""

import shutil
from pathlib import Path

import cube
import frames
from daemon import DaemonTest

DATA = Path(__file__).parent / "data"
CORRECTED, AWAY = "AB:12:34:00:00:01", "C0:00:00:00:00:02"
KNOWN = {
    CORRECTED: ("GAN Zoë's", "gan-gen2", "GAN12uiF"),
    AWAY: ("GoCube_away", "gocube", "GoCube"),
    "CC:A3:00:00:00:03": ("QY-QYSC-S-0003", "qiyi", "QiYi Smart Cube"),
    "AB:12:34:00:00:04": ("GAN-Timer-0004", "gan-timer", "GAN Smart Timer"),
}


class Files(DaemonTest):
    def start_with_devices(self):
        self.start(start=False)
        self.daemon.state_file.parent.mkdir()
        shutil.copyfile(DATA / "devices", self.daemon.state_file)
        self.daemon.start()

    def test_known_devices_keep_their_names_keys_and_corrections(self):
        self.start_with_devices()
        self.assertEqual({address: (device["Name"], device["Protocol"], device["Model"])
                          for address, device in self.daemon.devices().items() if device["Known"]},
                         KNOWN)
        self.assertEqual([self.daemon.get("Device1.Puzzle", address) for address in KNOWN],
                         ["3x3x3"] * 3 + [""])
        self.add(f"gocube,address={AWAY}")
        self.add(f"gan-gen2,address={CORRECTED},state=R,key=C4:01:02:03:04:05,no-data")
        self.assertEqual(self.daemon.reader().next(frames.CONNECTED).facelets, cube.SOLVED)
        self.assertEqual(self.sim.status(AWAY)["attempts"], 0)

    def test_saving_again_loses_no_line(self):
        self.start_with_devices()
        address, _ = self.connect("gan-gen4")
        self.daemon.stop()
        saved = self.daemon.state_file.read_text().split("\n\n")
        self.assertIn(address, "".join(saved))
        for group in (DATA / "devices").read_text().split("\n\n")[1:]:
            heading, *lines = group.splitlines()
            same, = (found for found in saved if found.startswith(heading))
            self.assertLessEqual(set(lines), set(same.splitlines()))

    def test_traces_replay(self):
        moves = "R U' F D' L B'".split()
        for protocol in ["gan-gen1", "gan-gen2", "qiyi"]:
            with self.subTest(protocol):
                self.start("--replay", DATA / f"{protocol}.jsonl", flags=["--auto-connect=any"])
                reader = self.daemon.reader()
                self.assertEqual(reader.moves(len(moves)), moves)
                self.assertEqual(reader.frames[-1].facelets, cube.turn(cube.SOLVED, *moves))
