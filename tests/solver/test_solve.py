# SPDX-License-Identifier: MIT
"""smartcubectl scramble, solve and convert --to moves, checked on a model built on geometry."""

import json
import os
import pty
import subprocess

import cube
from daemon import DaemonTest
from frames import MOVE
from offline import DEADLINE_S, OfflineTest
from paths import CTL


class Scramble(OfflineTest):
    def test_a_seed_repeats_and_json_gives_each_state(self):
        plain = self.lines("scramble", "--count=3", "--seed=7")
        objects = [*map(json.loads, self.lines("scramble", "--count=3", "--seed=7", "--json"))]
        self.assertEqual(len(set(plain)), 3)
        self.assertEqual(objects, [{"scramble": line, "length": len(line.split()),
                                    "facelets": cube.turn(cube.SOLVED, *line.split()),
                                    "puzzle": "3x3x3"}
                                   for line in plain])

    def test_scrambles_differ_without_a_seed(self):
        self.assertNotEqual(self.lines("scramble"), self.lines("scramble"))

    def test_bad_numbers(self):
        self.assert_refused("--count", "scramble", "--count=-1", status=2)
        self.assert_refused("--seed", "scramble", "--seed=abc", status=2)

    def test_progress_shows_on_a_terminal_and_is_wiped(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        subprocess.run([CTL, "scramble"], stdout=subprocess.DEVNULL, stderr=terminal, check=True,
                       timeout=DEADLINE_S)
        os.write(terminal, b"$")
        shown = b""
        while not shown.endswith(b"$"):
            shown += os.read(screen, 4096)
        self.assertRegex(shown, rb"Preparing the solver: +\d+%\r {25,}\r\$")


class Solve(OfflineTest):
    def test_each_line_is_solved(self):
        states = [cube.turn(cube.SOLVED, *cube.random_turns(n, n)) for n in (0, 1, 5, 40, 41)]
        solutions = self.lines("solve", "-", stdin="\n".join(states))
        self.assertEqual([cube.turn(state, *solution.split())
                          for state, solution in zip(states, solutions)], [cube.SOLVED] * 5)

    def test_a_solution_follows_on_from_moves_that_rotate_the_cube(self):
        scramble = "Rw U M' y F"
        solution = json.loads(*self.lines("solve", "--json", scramble))["solution"]
        self.assertEqual(self.convert([f"{scramble} {solution}"], "--to=cubecode"), ["0"])

    def test_an_illegal_state_is_refused_with_its_cause(self):
        flipped = list(cube.SOLVED)
        flipped[5], flipped[10] = flipped[10], flipped[5]
        self.assert_refused("edge flips do not sum to 0", "solve", "".join(flipped))

    def test_without_a_state_it_needs_the_daemon(self):
        self.assert_refused("smartcubed", "solve", status=3)

    def test_moves_end_with_the_pose(self):
        self.assertEqual(self.convert(["R R U z y'"], "--to=moves"), ["R2 U z y'"])


class Live(DaemonTest):
    def ctl(self, *arguments):
        return subprocess.check_output([CTL, *arguments], env=self.daemon.env, encoding="utf-8",
                                       timeout=DEADLINE_S).rstrip("\n")

    def turn(self, reader, moves):
        quarters = [quarter for move in moves.split()
                    for quarter in ([move[0]] * 2 if move.endswith("2") else [move])]
        self.sim.command(f"turn {' '.join(quarters)}")
        for _ in quarters:
            reader.until(lambda frame: frame.type == MOVE)

    def test_a_message_is_written_into_a_cube_read_back_and_solved(self):
        self.start("--device", "gan-gen2")
        reader = self.daemon.reader()
        self.ctl("connect")
        self.turn(reader, self.ctl("convert", "--from=text", "--to=moves", "Hi, cube"))
        self.assertEqual(self.ctl("status", "--format=text"), "Hi, cube")
        self.turn(reader, self.ctl("solve"))
        self.assertEqual(self.ctl("status", "--format=facelets"), cube.SOLVED)
