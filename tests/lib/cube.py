# SPDX-License-Identifier: MIT
"""A second model of the cube, built on geometry and not on cubies, to check the daemon against."""

import math
import random

FACES = "URFDLB"
SOLVED = "".join(face * 9 for face in FACES)

# Each face's outward normal, then the directions in which its columns and its rows run.
AXES = {
    "U": ((0, 1, 0), (1, 0, 0), (0, 0, 1)),
    "R": ((1, 0, 0), (0, 0, -1), (0, -1, 0)),
    "F": ((0, 0, 1), (1, 0, 0), (0, -1, 0)),
    "D": ((0, -1, 0), (1, 0, 0), (0, 0, -1)),
    "L": ((-1, 0, 0), (0, 0, 1), (0, -1, 0)),
    "B": ((0, 0, -1), (-1, 0, 0), (0, -1, 0)),
}
STICKERS = [
    tuple(3 * n + 2 * column * c + 2 * row * r for n, c, r in zip(*AXES[face]))
    for face in FACES for row in (-1, 0, 1) for column in (-1, 0, 1)
]
EDGES = "UF UR UB UL DF DR DB DL FR FL BR BL".split()
CORNERS = "UFR URB UBL ULF DRF DFL DLB DBR".split()


def _sources(face):
    """Where each sticker comes from in a clockwise turn."""
    a, b, c = AXES[face][0]
    sources = []
    for x, y, z in STICKERS:
        depth = a * x + b * y + c * z
        if depth >= 2:
            x, y, z = (b * z - c * y + a * depth, c * x - a * z + b * depth,
                       a * y - b * x + c * depth)
        sources.append(STICKERS.index((x, y, z)))
    return sources


SOURCES = {face: _sources(face) for face in FACES}


def turn(facelets, *moves):
    for move in moves:
        for _ in range({"": 1, "2": 2, "'": 3}[move[1:]]):
            facelets = "".join(facelets[i] for i in SOURCES[move[0]])
    return facelets


def corners(facelets):
    """The 24 facelets of a 2×2×2."""
    return "".join(letter for i, letter in enumerate(facelets) if i % 9 in (0, 2, 6, 8))


def random_turns(count, seed):
    chance = random.Random(seed)
    return [chance.choice(FACES) + chance.choice(["", "'"]) for _ in range(count)]


def _place(slot, face):
    normals = [[(3 if f == face else 2) * n for n in AXES[f][0]] for f in slot]
    return STICKERS.index(tuple(map(sum, zip(*normals))))


PLACES = {slot: [_place(slot, face) for face in slot] for slot in EDGES + CORNERS}


def _paint(facelets, names, rank, orientations):
    left, ways = list(names), len(names[0])
    for i, slot in enumerate(names):
        index, rank = divmod(rank, math.factorial(len(left) - 1))
        twist = orientations // ways ** (len(names) - 1 - i) % ways
        for k, colour in enumerate(left.pop(index)):
            facelets[PLACES[slot][(k - twist) % ways]] = colour  # the names run anticlockwise


def twizzle_fields(state):
    """The fields of the full layout, by name."""
    bits, fields = int.from_bytes(state, "big"), {}
    for name, width in reversed([("cp", 16), ("co", 13), ("po_u", 3), ("ep", 29), ("po_l", 2),
                                 ("has_mo", 1), ("eo", 12), ("mo", 12)]):
        bits, fields[name] = divmod(bits, 1 << width)
    return fields


def twizzle_facelets(state):
    fields, facelets = twizzle_fields(state), list(SOLVED)
    _paint(facelets, CORNERS, fields["cp"], fields["co"])
    _paint(facelets, EDGES, fields["ep"], fields["eo"])
    return "".join(facelets)
