# SPDX-License-Identifier: MIT
"""smartcubectl kpuzzle."""

import copy
import json
import tempfile

from offline import OfflineTest

TOY = {
    "name": "toy",
    "orbits": [{"orbitName": "A_1", "numPieces": 3, "numOrientations": 4}],
    "defaultPattern": {
        "A_1": {"pieces": [0, 7, 7], "orientation": [0, 1, 0], "orientationMod": [0, 2, 1]}},
    "moves": {
        "R": {"A_1": {"permutation": [1, 2, 0], "orientationDelta": [1, 0, 2]}},
        "2-3Rw": {"A_1": {"permutation": [1, 0, 2], "orientationDelta": [0, 3, 0]}},
    },
    "derivedMoves": {"twice": "2R 2R", "2R": "[R, 2-3Rw]"},
}
MISSING = object()


def changed(path, value):
    definition = parent = copy.deepcopy(TOY)
    *way, last = [int(key) if key.isdigit() else key for key in path.split("/")]
    for key in way:
        parent = parent[key]
    if value is MISSING:
        del parent[last]
    else:
        parent[last] = value
    return json.dumps(definition)


def turn_toy(*names):
    slots = list(zip(*TOY["defaultPattern"]["A_1"].values()))
    for name in names:
        sources, deltas = TOY["moves"][name]["A_1"].values()
        moved = [slots[source] for source in sources]
        slots = [(piece, (orientation + delta) % (modulus or 4), modulus)
                 for (piece, orientation, modulus), delta in zip(moved, deltas)]
    return {"A_1": dict(zip(TOY["defaultPattern"]["A_1"], map(list, zip(*slots))))}


class Definitions(OfflineTest):
    def toy_after(self, moves):
        return json.loads(*self.lines("kpuzzle", "-", moves, stdin=json.dumps(TOY)))

    def test_ours_is_valid_and_turns_as_convert_does(self):
        moves = "R U' F2 [M, E] S x y' z2 (Rw d)3 2L' Bv l2 Fw b u f r 2U 2D Dv Lw Bw' Uw Dw2"
        with tempfile.NamedTemporaryFile("w", encoding="utf-16", newline="\r\n") as file:
            print(*self.lines("kpuzzle"), sep="\n", file=file, flush=True)
            self.assertEqual(self.lines("kpuzzle", file.name),
                             ["3x3x3 is valid: 3 orbits, 26 pieces, 18 moves and 18 derived"])
            self.assertEqual(self.lines("kpuzzle", file.name, moves),
                             self.convert([moves], "--to=kpattern"))

    def test_json(self):
        self.assertEqual(json.loads(*self.lines("kpuzzle", "--json", "-", stdin=json.dumps(TOY))),
                         {"name": "toy", "orbits": 1, "pieces": 3, "moves": 2, "derived_moves": 2})

    def test_any_amount_of_a_move(self):
        for amount in *range(14), 999999999:
            self.assertEqual(self.toy_after(f"R{amount}"), turn_toy(*["R"] * (amount % 12)))
            self.assertEqual(self.toy_after(f"R{amount}'"), turn_toy(*["R"] * (-amount % 12)))

    def test_derived_moves(self):
        commutator = ["R", "2-3Rw"] + ["R"] * 11 + ["2-3Rw"] * 7
        self.assertEqual(self.toy_after("2R"), turn_toy(*commutator))
        self.assertEqual(self.toy_after("Rtwice"), turn_toy("R", *commutator * 2))

    def test_each_rule_names_its_path(self):
        move = TOY["moves"]["R"]
        for path, value, message in [
            ("name", MISSING, "name: is missing"),
            ("orbits", {}, "orbits: must be a list"),
            ("orbits", TOY["orbits"] * 2, "orbits[1].orbitName: orbit 0 has the same name"),
            ("orbits/0", 3, "orbits[0]: must be an object"),
            ("orbits/0/orbitName", "A-1", "orbits[0].orbitName: must be made of"),
            ("orbits/0/orbitName", "", "orbits[0].orbitName: must be made of"),
            ("orbits/0/numPieces", 10**12, "orbits[0].numPieces: "),
            ("orbits/0/numOrientations", 0, "orbits[0].numOrientations: 0 is not"),
            ("defaultPattern/A_1", MISSING, "defaultPattern.A_1: is missing"),
            ("defaultPattern/B", {}, "defaultPattern.B: the puzzle has no such orbit"),
            ("defaultPattern/A_1/pieces", [0], "defaultPattern.A_1.pieces: must have 3 entries"),
            ("defaultPattern/A_1/pieces/1", -1, "defaultPattern.A_1.pieces[1]: -1 is not"),
            ("defaultPattern/A_1/orientation/0", 4, "defaultPattern.A_1.orientation[0]: 4 is not"),
            ("defaultPattern/A_1/orientation/1", 2, "A_1.orientation[1]: 2 is not below"),
            ("defaultPattern/A_1/orientationMod/0", 3, "orientationMod[0]: 3 does not divide"),
            ("defaultPattern/A_1/orientationMod", [], "orientationMod: must have 3 entries"),
            ("moves", MISSING, "moves: is missing"),
            ("moves/R", {}, "moves.R.A_1: is missing"),
            ("moves/R/B", {}, "moves.R.B: the puzzle has no such orbit"),
            ("moves/R/A_1/permutation/2", 1, "moves.R.A_1.permutation[2]: 1 is there twice"),
            ("moves/R/A_1/permutation/2", 3, "moves.R.A_1.permutation[2]: 3 is not"),
            ("moves/R/A_1/orientationDelta/0", 4, "moves.R.A_1.orientationDelta[0]: 4 is not"),
            ("moves/R/A_1/orientationDelta/0", "1", "orientationDelta[0]: must be a number"),
            *[(f"moves/{name}", move, f"moves.{name}: ")
              for name in ("R2", "R'", "0R", "0-1R", "3-2R", "2-R", "-2R", "1-2", "", "é")],
            ("derivedMoves/x2", "R", "derivedMoves.x2: "),
            ("derivedMoves/x", None, "derivedMoves.x: must be a string"),
            ("derivedMoves/x", "R Q", "derivedMoves.x: unknown move Q at column 3"),
            ("derivedMoves/x", "x", "cycle x -> x"),
            ("derivedMoves/2R", "R twice'", "cycle twice -> 2R -> twice"),
        ]:
            with self.subTest(path=path, message=message):
                self.assert_refused(message, "kpuzzle", "-", stdin=changed(path, value))

    def test_derived_moves_nest_to_a_limit_in_either_order(self):
        chain = [(f"{n}x", f"({n - 1}x)2 R" if n > 1 else "R") for n in range(1, 34)]
        for order in list, reversed:
            self.lines("kpuzzle", "-", stdin=changed("derivedMoves", dict(order(chain[:32]))))
            self.assert_refused("limit of 32", "kpuzzle", "-",
                                stdin=changed("derivedMoves", dict(order(chain))))

    def test_work_is_limited(self):
        count = 10000
        lists = [*range(count)], [0] * count
        definition = json.dumps({
            "name": "large",
            "orbits": [{"orbitName": "A", "numPieces": count, "numOrientations": 1}],
            "defaultPattern": {"A": dict(zip(["pieces", "orientation"], lists))},
            "moves": {"R": {"A": dict(zip(["permutation", "orientationDelta"], lists))}},
        })
        self.assert_refused("over the limit", "kpuzzle", "-", "(R)99999", stdin=definition)

    def test_what_cannot_be_read(self):
        self.assert_refused("cannot read /nonexistent", "kpuzzle", "/nonexistent")
        self.assert_refused("over the limit", "kpuzzle", "/dev/zero")
        self.assert_refused("near its line 2", "kpuzzle", "-", stdin='{\n"name" "toy"\n}')
        self.assert_refused("unknown move Q at column 3", "kpuzzle", "--moves", "R Q")
