# SPDX-License-Identifier: MIT
"""What cubers paste from other programs, as the commands take it."""

import json

import cube
from offline import OfflineTest, run

SCRAMBLED = cube.turn(cube.SOLVED, *cube.random_turns(30, seed=1))
R_U_PRIME = ["R, U'", "R Ui", "R /* then */ Uʼ", "R@0 U'@198", '["R@0 U\'@198","333"]',
             "R[120] U'[300]", "https://alg.cubing.net/?setup=R&alg=U-",
             "https://alpha.twizzle.net/edit/?alg=R+U%27"]


class Pasted(OfflineTest):
    def test_each_form_is_known_for_moves_unasked(self):
        self.assertEqual(self.convert(["/* a list */", *R_U_PRIME], "--to=facelets"),
                         [cube.turn(cube.SOLVED, "R", "U'")] * len(R_U_PRIME))

    def test_every_command_takes_them(self):
        pattern = self.lines("kpuzzle", "--moves", "R U'")
        for text in R_U_PRIME:
            self.assertEqual(self.lines("kpuzzle", "--moves", text), pattern, text)
        self.assertEqual(self.lines("solve", "-", stdin="\n".join(R_U_PRIME)),
                         ["U R'"] * len(R_U_PRIME))

    def test_x2_after_a_group_stays_a_rotation_with_a_warning(self):
        for command in ["convert", "--to=kpattern"], ["kpuzzle", "--moves"]:
            status, lines, errors = run(*command, "(R U) x2")
            self.assertEqual((status, lines), (0, self.lines(*command, "R U x2")))
            self.assertRegex(errors, r"warning: x2 at column 7 is a rotation.* \(R U\)2\n$")

    def test_facelets_in_any_six_letters(self):
        values = [SCRAMBLED.translate(str.maketrans(cube.FACES, letters))
                  for letters in ("WRGYOB", "wrgyob", "YRBWOG", "FRDBLU", "abcdef", "QWERTZ")]
        self.assertEqual(self.convert(values, "--to=facelets"), [SCRAMBLED] * len(values))

    def test_a_slip_among_colours_is_named(self):
        colours = SCRAMBLED.translate(str.maketrans(cube.FACES, "WRGYOB"))
        self.assert_refused("X at column 1 is not one of WRGYOB",
                            "convert", "--to=cubies", "X" + colours[1:])
        self.assert_refused("53", "convert", "--to=cubies", colours[1:])

    def test_moves_for_another_puzzle_are_refused(self):
        link = "https://alpha.twizzle.net/edit/?puzzle=2x2x2&alg=R"
        self.assert_refused("for the puzzle 2x2x2, not 3x3x3", "convert", "--to=facelets", link)
        [line] = self.lines("solve", "--puzzle=2x2x2", "--json", link)
        self.assertEqual(json.loads(line)["solution"], "R'")
