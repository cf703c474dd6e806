# SPDX-License-Identifier: MIT
"""States that other implementations worked out, in every format and both directions."""

import json
import re

from offline import OfflineTest
from paths import shared_file

LAYOUTS = {"twizzle": "full", "twizzle-fixed-center": "fixed-center",
           "twizzle-cubingjs": "cubingjs", "twizzle-draft": "draft"}
PIECES_ONLY = ["facelets", "cubies", "cubecode", "twizzle-fixed-center"]


def as_text(value):
    return value if isinstance(value, str) else json.dumps(value, separators=(",", ":"))


class Vectors(OfflineTest):
    def setUp(self):
        text = shared_file("vectors/states.jsonl").read_text()
        self.vectors = [json.loads(line) for line in text.splitlines()]
        self.assertEqual(len(self.vectors), 300)

    def column(self, name, twizzle="twizzle"):
        if name == "moves":
            return [f"({vector['moves']}) . {vector['rotation']}" for vector in self.vectors]
        if name in LAYOUTS:
            return [vector[twizzle][LAYOUTS[name]] for vector in self.vectors]
        return [as_text(vector[name]) for vector in self.vectors]

    def check(self, values, options, targets, twizzle):
        for target in targets:
            with self.subTest(options=options, to=target):
                self.assertEqual(self.convert(values, *options, "--to", target),
                                 self.column(target, twizzle))

    def test_formats_with_centres_and_pose_give_every_other(self):
        for source in "moves", "kpattern", "twizzle", "twizzle-cubingjs", "twizzle-draft":
            self.check(self.column(source), ["--from", source],
                       {"kpattern", *LAYOUTS, *PIECES_ONLY}, "twizzle")

    def test_formats_with_pieces_only_give_every_other(self):
        for source in {*LAYOUTS, *PIECES_ONLY}:
            self.check(self.column(source, "twizzle_pieces_only"), ["--from", source],
                       {*LAYOUTS, *PIECES_ONLY}, "twizzle_pieces_only")

    def test_the_format_is_told_from_the_form(self):
        for source in "moves", "kpattern", "twizzle", *PIECES_ONLY:
            # Nine bytes whose hex has no letter can be a CubeCode too, and are refused.
            pairs = [pair for pair in zip(self.column(source), self.column("facelets"))
                     if source == "cubecode" or not re.fullmatch(r"[1-9]\d{17}", pair[0])]
            self.assertGreaterEqual(len(pairs), len(self.vectors) - 1)
            self.assertEqual(self.convert([value for value, _ in pairs], "--to", "facelets"),
                             [facelets for _, facelets in pairs])

    def test_moves_that_we_write_lead_to_the_same_state(self):
        moves = self.convert(self.column("twizzle"), "--to", "moves")
        self.check([f"({line})" for line in moves], [], ["facelets"], "twizzle")

    def test_our_definition_gives_the_same_patterns(self):
        for moves, pattern in list(zip(self.column("moves"), self.column("kpattern")))[::5]:
            self.assertEqual(self.lines("kpuzzle", "--moves", moves), [pattern])
