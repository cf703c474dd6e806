# SPDX-License-Identifier: MIT
"""Solves files of a keen cuber's size, for the benchmark of timer --history."""

import json
import random
import resource
import subprocess
import tempfile
import time
from pathlib import Path

import cube
import paths

CROSS_TURNS = 9
PAIRS = ["R U R'", "L' U' L", "R' U R", "L U L'"]
LAST_LAYER = ["R U R' U R U U R'", "R U R' U' R' F R R U' R' U' R U R' F'"]
GRIPS = ["URFDLB", "DLFURB", "FRDBLU", "BRUFLD", "LUFRDB", "RDFLUB"]
STAGES = ["cross", "pair-1", "pair-2", "pair-3", "pair-4", "oll", "pll"]


def made_up_solve(rng):
    """CFOP of about 70 turns in any colour, with all the keys that the last release wrote."""
    words = [rng.choice("URFDLB") for _ in range(CROSS_TURNS)]
    for moves in [pair for pair in PAIRS for _ in range(2)] + LAST_LAYER:
        words += [rng.choice(["U", "U'"]), *moves.split()]
    moves = " ".join(words).translate(str.maketrans("URFDLB", rng.choice(GRIPS)))
    undone = [move[0] if move[1:] else f"{move}'" for move in reversed(moves.split())]
    times = [0]
    for _ in words[1:]:
        times.append(times[-1] + 30 + int(rng.expovariate(1 / 200)))
    scramble = " ".join(undone[:22])  # only its length matters
    return {
        "format": "smartcube-solve", "version": 1, "date": "2026-01-01T12:00:00+01:00",
        "address": "AB:12:34:00:00:01", "result_ms": times[-1], "time_ms": times[-1],
        "penalty_ms": 0, "inspection_ms": 9000, "timed_by": "cube", "interrupted": None,
        "ao5_ms": 15000, "ao12_ms": 15000, "scramble": scramble, "own_scramble": False,
        "facelets": cube.turn(cube.SOLVED, *undone), "turns": len(words), "tps": 1000 / 230,
        "moves": moves, "move_times_ms": times, "cross": "white",
        "splits": [{"stage": name, "time_ms": 4000, "turns": 17, "reconstruction": moves[:40]}
                   for name in ["cross", "f2l", "oll", "pll"]],
        "reconstruction": moves,
        "twizzle_url": f"https://alpha.twizzle.net/edit/?setup-alg={scramble}&alg={moves * 2}"}


def with_stages(solve):
    return {**solve, "method": "cfop", "as_held": solve["moves"], "stages": [
        {"stage": name, "time_ms": 2000, "recognition_ms": 500, "turns": 10,
         "moves": solve["moves"][:24]} for name in STAGES]}


def time_history(count, analysed):
    """The file's size in MB, and the least time and CPU time of three runs, in seconds."""
    rng, runs = random.Random(1), []
    solves = [made_up_solve(rng) for _ in range(2000)]
    lines = [json.dumps(with_stages(solve) if analysed else solve, separators=(",", ":")) + "\n"
             for solve in solves]
    with tempfile.TemporaryDirectory(prefix="smartcubed-") as folder:
        path = Path(folder, "solves.jsonl")
        with path.open("w") as file:
            file.writelines(rng.choice(lines) for _ in range(count))
        for _ in range(3):
            before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.monotonic()
            output = subprocess.check_output([paths.CTL, "timer", "--history", "--file", path])
            after = resource.getrusage(resource.RUSAGE_CHILDREN)
            runs.append((time.monotonic() - start, sum(after[:2]) - sum(before[:2])))
            assert f"means of {count}\n".encode() in output, output.decode()
        return (path.stat().st_size / 1e6, *map(min, zip(*runs)))
