# SPDX-License-Identifier: MIT
"""The commands that need no cube, for a 2×2×2. Its model is the corners of the 3×3×3's."""

import json

import cube
from offline import OfflineTest

POCKET = "--puzzle=2x2x2"
FORMATS = ["facelets", "moves", "cubies", "kpattern", "twizzle", "twizzle-cubingjs",
           "twizzle-draft", "twizzle-fixed-center"]


def corners_after(moves):
    facelets = cube.turn(cube.SOLVED, *moves)
    return "".join(facelets[9 * face + i] for face in range(6) for i in (0, 2, 6, 8))


def looks_solved(corners):
    return all(len(set(corners[i:i + 4])) == 1 for i in range(0, 24, 4))


class Pocket(OfflineTest):
    def test_every_format_there_and_back(self):
        sequences = [[move for move in cube.random_turns(60, seed) if move[0] in "URF"]
                     for seed in range(10)]
        for name in FORMATS:
            there = self.convert(map(" ".join, sequences), POCKET, f"--to={name}")
            self.assertEqual(self.convert(there, POCKET, f"--from={name}", "--to=facelets"),
                             [*map(corners_after, sequences)], name)

    def test_a_turn_of_the_far_side_is_the_near_one_in_another_hold(self):
        self.assertEqual(self.convert(["D L' B2"], POCKET, "--to=kpattern"),
                         self.convert(["U y' R' x F2 z2"], POCKET, "--to=kpattern"))

    def test_the_mirror(self):
        self.assertEqual(self.convert(["R U F2 D' y"], POCKET, "--mirror", "--to=twizzle"),
                         self.convert(["L' U' F2 D y'"], POCKET, "--to=twizzle"))

    def test_a_solution_follows_on_from_what_is_shown(self):
        sequences = [cube.random_turns(25, seed) for seed in range(20)]
        colours = str.maketrans(cube.FACES, "WRGYOB")
        for values in ([" ".join(moves) for moves in sequences],
                       [corners_after(moves) for moves in sequences],
                       [corners_after(moves).translate(colours) for moves in sequences]):
            solutions = self.lines("solve", POCKET, "-", stdin="\n".join(values))
            for moves, solution in zip(sequences, solutions, strict=True):
                self.assertLessEqual(len(solution.split()), 11)
                self.assertTrue(looks_solved(corners_after(moves + solution.split())), solution)

    def test_scrambles(self):
        lines = self.lines("scramble", "--puzzle", "2×2", "--json", "--count=20", "--seed=1")
        self.assertEqual(len(set(lines)), 20)
        for drawn in map(json.loads, lines):
            self.assertRegex(drawn["scramble"] + " ", r"^([URF]['2]? ){4,11}$")
            self.assertEqual((drawn["puzzle"], drawn["facelets"]),
                             ("2x2x2", corners_after(drawn["scramble"].split())))

    def test_a_format_that_cannot_hold_one_says_so(self):
        for name in "cubecode", "text":
            for options in [f"--to={name}"], [f"--from={name}", "--to=moves"]:
                self.assert_refused(f"{name} cannot hold a 2x2x2",
                                    "convert", POCKET, *options, "0", status=2)

    def test_neither_size_passes_for_the_other(self):
        for name in "facelets", "cubies", "kpattern":
            [small] = self.convert(["R U"], POCKET, f"--to={name}")
            self.assert_refused("", "convert", "--to=facelets", small)
        for name in "facelets", "cubies", "kpattern", "twizzle":
            [large] = self.convert(["R U"], f"--to={name}")
            self.assert_refused("", "convert", POCKET, "--to=facelets", large)
        self.assert_refused("unknown move M", "convert", POCKET, "--to=facelets", "R M")
        self.assert_refused("--puzzle must be", "scramble", "--puzzle=4x4x4", status=2)

    def test_a_twisted_corner_is_refused(self):
        twisted = json.dumps({"cp": [*range(8)], "co": [1] + [0] * 7})
        self.assert_refused("corner twists do not sum to 0", "solve", POCKET, twisted)
