# SPDX-License-Identifier: MIT
"""Known devices survive whatever happens to the state folder."""

import os
import random
import resource

from gi.repository import GLib

import cube
from daemon import NAME, DaemonTest, device_path, wait_for

FIRST, SECOND = "AB:12:34:5C:D0:F1", "AB:12:34:5C:D0:F2"

# As version 1 wrote it. Every later version must open this whole.
VERSION_1 = f"""[smartcubed]
Version=1

[{FIRST}]
Known=true
Name=GANi4_D0F1
Protocol=gan-gen4
Model=GANi4
Key=C4:01:02:03:04:05
Correction={cube.turn(cube.SOLVED, "R")}

[{SECOND}]
Known=true
StayAway=true
Name=GoCube_1
"""


class Store(DaemonTest):
    def setUp(self):
        self.start(start=False)
        self.file = self.daemon.state_file
        self.file.parent.mkdir()
        self.file.write_text(VERSION_1)

    def known(self):
        return {address for address, device in self.daemon.devices().items() if device["Known"]}

    def test_version_1_opens_whole(self):
        self.daemon.start()
        self.daemon.wait_device(FIRST, Status="absent", Name="GANi4_D0F1", Protocol="gan-gen4",
                                Model="GANi4", Known=True)
        self.add(f"gocube,address={SECOND}")
        self.add(f"gan-gen4,address={FIRST},key=C4:01:02:03:04:05,no-data")
        self.assertEqual(self.daemon.reader().read().facelets, cube.turn(cube.SOLVED, "R"))
        self.assertEqual(self.sim.status(SECOND)["attempts"], 0)

    def test_forgetting_removes_all_of_a_device(self):
        self.daemon.start()
        self.daemon.call("Device1.Forget", FIRST)
        self.assertNotIn(FIRST, self.file.read_text())
        wait_for(lambda: list(self.daemon.devices()) == [SECOND])

    def test_a_damaged_file_is_set_aside_and_what_is_sound_is_kept(self):
        good = VERSION_1.encode()
        for number, (content, kept) in enumerate([
                (b"\x00\x00\x01\xff" * 50, set()),
                (b"", set()),
                (good.replace(b"Version=1", b"Version=one"), {FIRST, SECOND}),
                (good.replace(b"Correction=U", b"Correction=D"), {SECOND}),
                (good.replace(b"Model=", b"Model "), {FIRST, SECOND}),
                (good.replace(b"F2]", b"F2"), {FIRST})], start=1):
            with self.subTest(number):
                self.file.write_bytes(content)
                self.daemon.start()
                self.assertEqual(self.known(), kept)
                self.daemon.stop()
                aside = self.file.with_name(f"devices.damaged-{number}")
                self.assertEqual(aside.read_bytes(), content)
                self.assertIn(str(aside), self.daemon.log())
                self.assertTrue(all(address in self.file.read_text() for address in kept))

    def test_a_later_versions_file_is_never_saved_over(self):
        later = VERSION_1.replace("Version=1", "Version=2")
        self.file.write_text(later)
        self.daemon.start()
        address, reader = self.connect("gan-gen2")
        self.assert_follows(reader, address)
        self.daemon.stop()
        self.assertEqual(self.file.read_text(), later)
        self.assertIn("later smartcubed", self.daemon.log())

    def assert_carries_on_unsaved(self, mend):
        address, reader = self.connect("gan-gen2,state=R")
        self.assertEqual(self.daemon.refusal("Cube1.MarkSolved", address)[0], "NotSaved")
        self.sim.command("turn U")
        self.assertEqual(reader.moves(1), ["U"])
        self.assertEqual(self.file.read_text(), VERSION_1)

        mend()
        self.daemon.stop()
        self.daemon.start()
        self.assertEqual(self.known(), {FIRST, SECOND, address})

    def test_a_full_disk(self):
        self.daemon.start()
        pid, unlimited = self.daemon.process.pid, resource.RLIM_INFINITY
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (100, unlimited))
        self.assert_carries_on_unsaved(
            lambda: resource.prlimit(pid, resource.RLIMIT_FSIZE, (unlimited, unlimited)))

    def test_a_read_only_folder(self):
        self.file.parent.chmod(0o500)
        self.addCleanup(self.file.parent.chmod, 0o700)
        if os.getuid() == 0:  # root would write regardless
            self.daemon.prefix = ["setpriv", "--bounding-set=-dac_override"]
        self.daemon.start()
        self.assert_carries_on_unsaved(lambda: self.file.parent.chmod(0o700))

    def test_kills_in_the_middle_of_saving(self):
        chance = random.Random(1)
        for _ in range(15):
            self.file.with_name("devices.new").write_text(VERSION_1[:50] + "#" * 1000)
            self.daemon.start()
            self.assertEqual(self.known(), {FIRST, SECOND})

            # Each pair of calls saves twice, so the daemon is doing little else when it dies.
            answered = []
            for method in ["Connect", "Disconnect"] * 100:
                self.daemon.bus.call(NAME, device_path(FIRST), "org.smartcubed.Device1", method,
                                     None, None, 0, -1, None, lambda *_: answered.append(True))
            enough = chance.randrange(1, 20)
            while len(answered) < enough:
                GLib.MainContext.default().iteration(True)
            self.daemon.stop(kill=True)
        self.assertNotIn("damaged", self.daemon.log())
