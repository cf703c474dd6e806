# SPDX-License-Identifier: MIT
"""Saying what the stickers show, through smartcubectl and so through the library."""

import subprocess

import cube
from tools import A_CUBE, ANOTHER, CUBE, OTHER, ToolTest


class SetState(ToolTest):
    def facelets(self, address=CUBE):
        return self.ctl("status", "--format=facelets", address).strip()

    def test_any_format_is_taken_and_turns_go_on_from_there(self):
        self.start_cube()
        for words, moves in [(["R", "U’"], "R U'"), ([cube.turn(cube.SOLVED, "F")], "F"),
                             (["--from=moves", "y R"], "B")]:
            self.assertIn("is set to that state", self.ctl("set-state", *words))
            self.assertEqual(self.facelets(), cube.turn(cube.SOLVED, *moves.split()))
        self.turn("B'")
        self.assertEqual(self.facelets(), cube.SOLVED)

    def test_standard_input_gives_one_state(self):
        self.start_cube()
        for text, status in (b"", 1), (b"R\nU\n", 1), (b"D\n", 0):
            self.assertEqual(self.facelets(), cube.SOLVED)
            program = self.spawn("set-state", "-", stdin=subprocess.PIPE)
            program.stdin.write(text)
            program.stdin.close()
            program.stdin = None
            self.assertEqual(program.status(), status)
        self.assertEqual(self.facelets(), cube.turn(cube.SOLVED, "D"))

    def test_what_is_refused_changes_nothing(self):
        self.start_cube()
        flipped = cube.SOLVED[:7] + "F" + cube.SOLVED[8:19] + "U" + cube.SOLVED[20:]
        self.assertRegex(self.complaint("set-state", flipped), "UF.*flipped|flipped.*UF")
        self.assertIn("unknown move", self.complaint("set-state", "--from=moves", "R Q"))
        self.assertIn("stickers", self.complaint("set-state", status=2))
        self.assertIn("jpeg", self.complaint("set-state", "--from=jpeg", "R", status=2))
        self.assertEqual(self.facelets(), cube.SOLVED)

    def test_one_of_two_cubes(self):
        self.start_cube(A_CUBE, "--device", ANOTHER)
        self.daemon.connect(OTHER)
        self.assertIn("2 devices", self.complaint("set-state", "R"))
        self.assertEqual(self.ctl_json("set-state", "R", "--device", "ganb")["address"], OTHER)
        self.assertEqual((self.facelets(), self.facelets(OTHER)),
                         (cube.SOLVED, cube.turn(cube.SOLVED, "R")))

    def test_a_pocket_cube_reads_the_state_as_its_own_size(self):
        self.start_cube(f"gan-251,address={CUBE}")
        self.ctl("set-state", "R")
        self.assertEqual(self.facelets(), "UFUFRRRRFDFDDBDBLLLLUBUB")
