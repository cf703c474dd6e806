# SPDX-License-Identifier: MIT
"""cubing.js reads our frames and our KPuzzle definition, and agrees with us."""

import json
import random
from pathlib import Path

import cube
from cubing_js import node_command
from tools import CUBE, ToolTest

HERE = Path(__file__).parent


def pieces(pattern):
    """Without the centres' orientation, which cubing.js's own puzzle ignores."""
    return [pattern["CENTERS"]["pieces"],
            *(pattern[orbit][key] for orbit in ("EDGES", "CORNERS")
              for key in ("pieces", "orientation"))]


class CubingJs(ToolTest):
    def setUp(self):
        self.start_cube(f"gan-i-carry,address={CUBE}")
        self.definition = self.daemon.folder / "3x3x3.json"
        self.definition.write_text(self.ctl("kpuzzle"))

    def node(self, script, *arguments):
        return self.launch(*node_command(HERE / script, self.daemon.folder), *arguments)

    def test_frames_from_the_daemon(self):
        peer = self.node("peer.mjs", self.daemon.socket_path, self.definition)
        peer.out.json(layout=2)
        for move in cube.random_turns(200, seed=1):
            self.sim.command(f"turn {move}")
            seen = peer.out.json(move=move)
            state = json.loads(self.daemon.call("Cube1.GetState", CUBE, "kpattern"))
            for source in "decoded", "theirs", "ours":
                self.assertEqual(pieces(seen[source]), pieces(state), source)

    def test_every_kind_of_move(self):
        chance = random.Random(1)
        names = [*"ULFRBDMESxyzulfrbd", *(f"{face}w" for face in cube.FACES)]
        sequences = ["[R U: [F', M2]] (Rw D)3'"] + [
            " ".join(chance.choice(names) + chance.choice(["", "'", "2"]) for _ in range(20))
            for _ in range(100)]
        peer = self.node("turn.mjs", "3x3x3", self.definition, *sequences)
        for sequence in sequences:
            theirs, ours = json.loads(peer.out.line())
            converted = json.loads(self.ctl("convert", "-f", "moves", "-t", "kpattern", sequence))
            self.assertEqual(pieces(ours), pieces(theirs), sequence)
            self.assertEqual(pieces(converted), pieces(theirs), sequence)
            self.assertEqual(converted["CENTERS"]["orientation"], ours["CENTERS"]["orientation"])

    def test_the_2x2x2(self):
        chance = random.Random(2)
        sequences = [" ".join(chance.choice("ULFRBDxyz") + chance.choice(["", "'", "2"])
                              for _ in range(20)) for _ in range(100)]
        self.definition.write_text(self.ctl("kpuzzle", "--puzzle=2x2x2"))
        peer = self.node("turn.mjs", "2x2x2", self.definition, *sequences)
        for sequence in sequences:
            theirs, ours = json.loads(peer.out.line())
            converted = json.loads(self.ctl("convert", "--puzzle=2x2x2", "--to=kpattern",
                                            sequence))
            self.assertEqual([ours, converted], [theirs, theirs], sequence)
