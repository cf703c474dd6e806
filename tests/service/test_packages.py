# SPDX-License-Identifier: MIT
"""contrib/try and contrib/check where there is dnf or pacman. Scripts stand in for those."""

import os
import pty
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from frames import DEADLINE_S
from paths import SOURCE

TOOLS = "cat cksum cut dirname grep ln ls mkdir sort tail tr".split()

# The file "missing" has a name on each line, or a line that says "all".
STAND_INS = dict(
    autoreconf='echo "reached autoreconf"; exit 1',
    id="echo 1000",
    sudo='"$@"',
    rpm='! grep -qx -e all -e "$3" missing',
    dnf='echo "dnf $*" >ran; [ ! -e broken ]',
    pacman="""if [ "$1" = -T ]; then ! grep -qx -e all -e "$2" missing
              else echo "pacman $*" >ran; [ ! -e broken ]; fi""")


class Manager:
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="smartcubed-")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        for tool in TOOLS:
            (self.folder / tool).symlink_to(shutil.which(tool))
        for name in ["autoreconf", "id", "sudo", *self.programs]:
            (self.folder / name).write_text(f"#!/bin/sh\n{STAND_INS[name]}\n")
            (self.folder / name).chmod(0o755)

    def run_script(self, *command, missing, answer=None):
        """With an answer, it has a terminal. Returns what it says, as it never gets to its end."""
        (self.folder / "missing").write_text(f"{missing}\n")
        keyboard, terminal = pty.openpty()
        for descriptor in keyboard, terminal:
            self.addCleanup(os.close, descriptor)
        os.write(keyboard, (answer or "").encode())
        done = subprocess.run([SOURCE / "contrib" / command[0], *command[1:]], cwd=self.folder,
                              env=dict(PATH=self.folder, HOME=self.folder), timeout=DEADLINE_S,
                              stdin=terminal if answer else subprocess.DEVNULL, text=True,
                              capture_output=True)
        self.assertEqual((done.returncode, done.stdout), (1, ""), done.stderr)
        return done.stderr

    def assert_stops_with_the_command(self, said):
        self.assertEqual(said.splitlines()[-1], f"  sudo {self.install} {self.json}")
        self.assertNotIn("autoreconf", said)

    def test_without_a_terminal_they_stop_with_the_command(self):
        for command in ["try", "--virtual"], ["check"]:
            self.assert_stops_with_the_command(self.run_script(*command, missing=self.json))
            self.assertFalse((self.folder / "ran").exists())

    def test_an_offer_that_is_declined(self):
        for answer in "n\n", "\n", "\x04":
            said = self.run_script("try", "--virtual", missing=self.json, answer=answer)
            self.assert_stops_with_the_command(said)
            self.assertFalse((self.folder / "ran").exists())

    def test_an_offer_that_is_taken(self):
        said = self.run_script("try", "--virtual", missing=self.json, answer="y\n")
        self.assertEqual((self.folder / "ran").read_text(), f"{self.install} {self.json}\n")
        self.assertIn("reached autoreconf", said)

    def test_an_installation_that_fails(self):
        (self.folder / "broken").touch()
        self.assert_stops_with_the_command(
            self.run_script("try", "--virtual", missing=self.json, answer="y\n"))

    def test_with_nothing_missing_there_is_no_question(self):
        said = self.run_script("try", "--virtual", missing="none")
        self.assertIn("reached autoreconf", said)
        self.assertNotIn("sudo", said)

    def test_no_name_is_left_in_debians_style(self):
        for command in ["try", "--real"], ["check"], ["build-rpm"], ["build-arch"]:
            names = self.run_script(*command, missing="all").splitlines()[-1]
            self.assertIn(f" {self.json} ", names)
            self.assertNotRegex(names, r"-(dev|bin|utils|gi)\b|gir1|valac|,")


class Dnf(Manager, unittest.TestCase):
    programs = "dnf", "rpm"
    install, json = "dnf install", "json-glib-devel"


class Pacman(Manager, unittest.TestCase):
    programs = ("pacman",)
    install, json = "pacman -S --needed", "json-glib"
