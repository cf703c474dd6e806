# SPDX-License-Identifier: MIT
"""The solve timer, and its file."""

import json
import re
import subprocess
from urllib.parse import parse_qs, urlsplit

import cube
import frames
import released
from paths import shared_file
from tools import A_CUBE, CUBE, OTHER, ToolTest


def inverse(moves):
    return " ".join(move[0] + {"": "'", "2": "2", "'": ""}[move[1:]]
                    for move in reversed(moves.split()))


def sensed(written):
    """Moves as held, as the quarter turns that a cube reports. A slice's are joined by +."""
    rings = {"x": "FUBD", "y": "FLBR", "z": "URDL"}
    parts = {"M": "R+L' x'", "E": "U+D' y'", "S": "F'+B z", "r": "L x", "u": "D y", "f": "B z",
             "l": "R x'", "d": "U y'", "b": "F z'"}
    center_at, turns = {face: face for face in "URFDLB"}, []
    for word in written.split():
        for part in parts.get(word[0], word[0]).split() * (2 if "2" in word else 1):
            made = [(move[0], ("'" in move) != ("'" in word)) for move in part.split("+")]
            if ring := rings.get(part[0]):
                step = -1 if made[0][1] else 1
                center_at.update({ring[(i + step) % 4]: center_at[ring[i]] for i in range(4)})
            else:
                turns.append("+".join(center_at[face] + "'" * prime for face, prime in made))
    return " ".join(turns)


def saved(result_ms, **more):
    return json.dumps({"format": "smartcube-solve", "version": 1, "result_ms": result_ms, **more})


class TimerTest(ToolTest):
    @property
    def file(self):
        return self.daemon.folder / "data" / "smartcubed" / "solves.jsonl"

    def write_file(self, data):
        self.file.parent.mkdir(parents=True, exist_ok=True)
        self.file.write_bytes(data.encode() if isinstance(data, str) else data)


class Solving(TimerTest):
    def test_a_random_scramble_is_followed_and_its_solve_timed(self):
        self.start_cube(f"{A_CUBE},skew=8000")
        timer = self.spawn("timer", "--json", "--inspection=0")
        timer.err.until("Scramble  ")
        scramble = timer.err.line()
        self.sim.command(f"turn {scramble} rate=100")
        timer.err.until("Inspect")
        reader = self.daemon.reader()
        self.sim.command(f"turn {inverse(scramble)} rate=50")
        turns = [frame for frame in reader.until(
            lambda frame: frame.type == frames.MOVE and frame.flags & frames.SOLVED)
            if frame.type == frames.MOVE]

        solve = timer.out.json()
        first, last = turns[0], turns[-1]
        self.assertAlmostEqual(solve["time_ms"],
                               (last.cube_time - first.cube_time) * (1 + last.rate / 1e6) / 1000,
                               delta=0.501)
        self.assertEqual((solve["scramble"], solve["own_scramble"], solve["moves"].split()),
                         (scramble, False, [frame.move for frame in turns]))
        self.assertAlmostEqual(solve["tps"], len(turns) * 1000 / solve["time_ms"])
        self.assertEqual(json.loads(self.file.read_text()), solve)

        timer.err.until("Scramble  ")
        self.assertNotEqual(timer.err.line(), scramble)
        self.assertEqual(timer.interrupt(), 0)

    def test_a_pipe_gets_the_way_back_and_the_result(self):
        self.start_cube()
        timer = self.spawn("timer", "--scramble", "R' L F’", "--solves=1", "--no-save")
        timer.out.until("Scramble  R' L F'\n")
        self.sim.command("turn R' D")
        timer.out.until("Go back with D' and go on with L F'\n")
        self.sim.command("turn D' L F'")
        timer.out.until("Inspect")
        self.sim.command("turn F R+L' rate=5")
        self.assertRegex(timer.out.until("twizzle.net"), r"(?s)Time  .* 3 turns.* M\n.*ao5 -")
        self.assertEqual(timer.status(), 0)
        self.assertFalse(self.file.exists())

    def test_a_terminal_counts_down_to_a_penalty(self):
        # With no clock to correct it, a turn is never dated before the display that prompted it.
        self.start_cube(f"giiker,address={CUBE}")
        timer, terminal = self.spawn_on_terminal("timer", "--scramble=R U", "--inspection=1")
        terminal.until("Scramble")
        self.sim.command("turn R U")
        terminal.until("mDNF")
        self.sim.command("turn U' R'")
        terminal.until("Averages")
        terminal.type(b"q")
        self.assertEqual(timer.status(), 0)
        self.assertTrue(terminal.echoes())
        self.assertEqual(json.loads(self.file.read_text())["result_ms"], -1)

    def test_a_free_scramble_gets_one_worked_out(self):
        self.start_cube()
        timer = self.spawn("timer", "--json", "--free", "--inspection=0")
        timer.err.until("Scramble as you like")
        self.sim.command("turn R U F")
        timer.err.until("Inspect")
        self.sim.command("turn F' U' R'")
        solve = timer.out.json(own_scramble=True, turns=3)
        self.assertEqual(cube.turn(cube.SOLVED, *solve["scramble"].split()),
                         cube.turn(cube.SOLVED, "R", "U", "F"))

    def test_a_lost_link_keeps_a_solve_out_of_the_averages(self):
        self.start_cube()
        self.write_file("".join(f"{saved(ms)}\n" for ms in (1000, 2000, 3000, 4000, 5000)))
        timer = self.spawn("timer", "--json", "--scramble=R U")
        timer.err.until("Scramble")
        self.turn("R U U'")
        self.sim.command("drop")
        self.sim.command("turn R'")
        solve = timer.out.json()
        self.assertEqual((solve["interrupted"], solve["ao5_ms"]), ("disconnect", 3000))
        self.assertEqual(self.ctl_json("timer", "--history")["ao5_ms"], 3000)

    def test_a_smart_timer_gives_the_time(self):
        self.start("--device", A_CUBE, "--device", f"gan-timer,address={OTHER}")
        self.daemon.connect(OTHER)
        timer = self.spawn("timer", "--json", "--scramble=R U", "--inspection=0")
        timer.err.until("Scramble")
        self.daemon.connect(CUBE)
        self.turn("R U")
        self.sim.command(f"timer {OTHER} running")
        timer.err.until("Solving")
        self.turn("U' R'")
        self.sim.command(f"timer {OTHER} stopped 9870")
        self.assertLessEqual(dict(result_ms=9870, timed_by="timer", turns=2).items(),
                             timer.out.json().items())
        self.assertEqual(self.ctl_json("status", OTHER)["devices"][0]["result_ms"], 9870)

    def test_the_recording_of_a_real_solve(self):
        trace = shared_file("captures/gocube-full-solve.jsonl")
        expected = json.loads(trace.with_suffix(".expected.json").read_text())
        self.start("--replay", trace, "--speed=10", flags=["--auto-connect=any"])
        timer = self.spawn("timer", "--json")
        solve = timer.out.json()
        self.sim.command("wait played")
        self.assertEqual(timer.interrupt(), 0)

        self.assertEqual(len(self.file.read_text().splitlines()), 1)
        self.assertEqual((solve["turns"], solve["moves"], solve["cross"], solve["penalty_ms"]),
                         (69, expected["moves"], "white", 0))
        self.assertEqual(cube.turn(cube.SOLVED, *solve["scramble"].split()), expected["initial"])
        self.assertEqual(self.ctl("convert", "--to=facelets",
                                  f"{solve['scramble']} {solve['reconstruction']}").strip(),
                         cube.SOLVED)


class Methods(TimerTest):
    def play(self, scramble, written, *options):
        """On a cube whose gyroscope does not move, as if it had none."""
        self.start_cube()
        timer = self.spawn("timer", "--json", "--inspection=0", "--scramble", scramble, *options)
        timer.err.until("Scramble")
        self.sim.command(f"turn {scramble} rate=100")
        timer.err.until("Inspect")
        self.sim.command(f"turn {sensed(written)} rate=12")
        self.sim.command("wait idle")
        solve = timer.out.json()
        self.assert_solves(solve)
        return solve

    def assert_solves(self, solve):
        link = parse_qs(urlsplit(solve["twizzle_url"]).query)
        self.assertEqual(re.sub("//.*", "", link["alg"][0]).split(), solve["as_held"].split())
        self.assertEqual(" ".join(stage["moves"] for stage in solve["stages"]).split(),
                         solve["as_held"].split())
        self.assertEqual(sum(stage["time_ms"] for stage in solve["stages"]), solve["time_ms"])
        moves = f"{link['setup-alg'][0]} {solve['as_held']}"
        self.assertEqual(self.ctl("convert", "--to=facelets", moves).strip(), cube.SOLVED)

    def test_a_persons_roux_solve_gives_its_stages_to_the_turn(self):
        sheet = shared_file("reference/solves.md").read_text()
        rows = re.findall(r"(?m)^\| (.+) \| `(.+)` \| (\d+) \|$", sheet)
        scramble = re.search("Scramble: `(.+?)`", sheet)[1]
        solve = self.play(scramble, " ".join(row[1] for row in rows))
        self.assertEqual(solve["method"], "roux")
        self.assertEqual([(stage["stage"], stage["turns"]) for stage in solve["stages"]],
                         [(name.lower().replace(" ", "-"), int(turns)) for name, _, turns in rows])
        self.assertEqual([stage["moves"] for stage in solve["stages"][1:]],
                         [row[1].replace("2'", "2") for row in rows[1:]])

    def test_a_method_can_be_named_and_the_older_keys_stay_cfop(self):
        solve = self.play("F R U R' U' F'", "F U R U' R' F'", "--method=Roux")
        self.assertEqual([(stage["stage"], stage["turns"]) for stage in solve["stages"]],
                         [("first-block", 0), ("second-block", 0), ("cmll", 6), ("lse", 0)])
        self.assertEqual([(split["stage"], split["turns"]) for split in solve["splits"]],
                         [("cross", 0), ("f2l", 0), ("oll", 6), ("pll", 0)])

    def test_a_real_solve_reads_with_its_cross_down(self):
        trace = shared_file("captures/gocube-full-solve.jsonl")
        self.start("--replay", trace, flags=["--auto-connect=any"])
        timer = self.spawn("timer", "--json")
        timer.err.until("Solving")
        self.sim.command("wait played 120")
        solve = timer.out.json()
        self.assert_solves(solve)
        self.assertEqual((solve["method"], [stage["turns"] for stage in solve["stages"]]),
                         ("cfop", [5, 3, 8, 12, 13, 12, 16]))
        self.assertRegex(solve["as_held"], "^[xz]2 ")
        self.assertRegex(solve["stages"][-1]["moves"], "^[UR2' ]+$")


class Blindfold(TimerTest):
    def test_keys_from_a_pipe_and_a_file_of_its_own(self):
        self.start_cube()
        self.write_file(f"{saved(1000)}\n" * 4)
        timer = self.spawn("timer", "--blind", "--json", "--scramble=R U", stdin=subprocess.PIPE,
                           bufsize=0)
        timer.err.until("Scramble")
        self.turn("R U")
        timer.err.until("Press a key")
        timer.stdin.write(b"\n")
        timer.err.until("Memorise")
        self.turn("U'")
        timer.err.until("Solving")
        timer.stdin.write(b"\n")
        solve = timer.out.json()
        self.assertEqual((solve["timed_by"], solve["penalty_ms"], solve["ao5_ms"]),
                         ("key", 2000, None))
        self.assertEqual([solve["memo_ms"]], solve["move_times_ms"])

        file = self.file.with_name("solves-blind.jsonl")
        self.assertEqual(json.loads(file.read_text()), solve)
        self.assertEqual(self.ctl_json("timer", "--history")["results_ms"], [1000] * 4)
        self.assertEqual(self.ctl_json("timer", "--history", "--blind")["results_ms"],
                         [solve["result_ms"]])
        old = self.launch(released.file("smartcubectl"), "timer", "--history", "--json",
                          "--file", file)
        self.assertEqual(old.out.json()["results_ms"], [])

    def test_on_a_terminal_even_q_stops_the_clock(self):
        self.start_cube()
        timer, terminal = self.spawn_on_terminal("timer", "--blind", "--scramble=R U")
        terminal.until("Scramble")
        self.turn("R U")
        terminal.until("Press a key")
        terminal.type(b" ")
        terminal.until("Memorise")
        self.turn("U' R'")
        terminal.until("Solving")
        terminal.type(b"q")
        self.assertRegex(terminal.until("Replay"), r"(?s)Memo .* to solve.*U' R'.*mo3 -")
        terminal.until("Scramble")
        terminal.type(b"q")
        self.assertEqual(timer.status(), 0)
        self.assertTrue(terminal.echoes())


class SolvesFile(TimerTest):
    def test_a_torn_line_costs_only_itself(self):
        self.start_cube()
        old = "".join(f"{saved(ms)}\n" for ms in (9000, 10000, 11000, -1)) + saved(5)[:-3]
        self.write_file(old)
        timer = self.spawn("timer", "--json", "--scramble=R U")
        timer.err.until("passed over 1 line")
        timer.err.until("Scramble")
        self.sim.command("turn R U U' R'")
        line = timer.out.line()
        self.assertEqual(json.loads(line)["ao5_ms"], 10000)
        self.assertEqual(self.file.read_text(), f"{old}\n{line}\n")

    def test_what_is_read(self):
        self.start(start=False)
        one, two = saved(1), saved(2)
        for text, warning in [
            (f"\ufeff{one}\r\n\r\n {two} ", ""),
            (f"{one}\n\0\0\0{two}\n", ""),
            (f"{one}\n{saved(7, interrupted='resync')}\n{two}\n", ""),
            (f"{one}\n{saved(7, version=2)}\n{saved('7')}\n{saved(-7)}\n{two}\n", "3 lines"),
            (f"{one}\n{'[' * 100000}\nnull\n{saved(2 ** 62)}\n{saved(None)}\n{two}", "4 lines"),
            (f"{'x' * 2 ** 21}\n{one}\n{two}\n", "1 line"),
            (f"{one.replace(chr(34), chr(39))}\n{two.replace(chr(34), '”')}\n", ""),
            (f"{one}\n{saved(7)[:30]}{saved(7)}\n{saved(7)}{saved(7)}\n{two}\n", "2 lines"),
            (f"{one}\n{saved(7, format='smartcube-solve-blind')}\n{two}\n", ""),
        ]:
            with self.subTest(text[:150]):
                self.write_file(text)
                result = self.run_ctl("timer", "--history", "--json")
                self.assertEqual(json.loads(result.stdout)["results_ms"], [1, 2])
                self.assertRegex(result.stderr, warning or "^$")

    def test_a_file_that_cannot_take_solves_is_refused_at_the_start(self):
        self.start_cube()
        self.write_file(saved(1).encode("utf-16"))
        self.assertIn("UTF-16", self.complaint("timer"))
        self.assertIn("cannot", self.complaint("timer", "--file", self.file / "below"))
