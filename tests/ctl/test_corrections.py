# SPDX-License-Identifier: MIT
"""Records that can be trusted and corrected: keys, --amend, estimates, and whose solves count."""

import fcntl
import json
import os
import re
import resource
import signal
import subprocess
from pathlib import Path

import released
from daemon import wait_for
from offline import run
from paths import CTL, shared_file
from test_history import RELEASED, SOLVES, FileTest, solve
from test_timer import TimerTest, inverse, saved
from tools import A_CUBE, ANOTHER, CUBE, OTHER

T_PERM = "R U R' U' R' F R2 U' R' U' R U R' F'"
DELETE, UP = b"\x1b[3~", b"\x1b[A"


def lines_of(file):
    return [json.loads(line) for line in file.read_text().splitlines()]


class SessionTest(TimerTest):
    def start_timer(self, *options):
        self.timer = self.spawn("timer", "--json", "--scramble=R U", *options,
                                *([] if "--blind" in options else ["--inspection=0"]),
                                stdin=subprocess.PIPE, bufsize=0)
        self.timer.err.until("Scramble")

    def solve(self, address=CUBE):
        self.sim.command(f"turn {address} R U")
        self.timer.err.until("Inspect")
        self.sim.command(f"turn {address} U' R' rate=20")
        return self.timer.out.json()

    def press(self, keys):
        """Returns the averages that follow."""
        self.timer.stdin.write(keys)
        self.timer.err.until("Averages  ")
        return self.timer.err.line()


class Keys(SessionTest):
    def test_each_key_changes_the_last_line_alone(self):
        self.start_cube()
        old = "".join(f"{saved(ms)}\r\n" for ms in (1000, 1000, 4000, 9000)) + "torn\n"
        self.write_file(old)
        self.start_timer()
        first = self.solve()
        time_ms = first["time_ms"]
        late = dict(result_ms=time_ms + 2000, penalty_ms=2000, ao5_ms=round((7000 + time_ms) / 3))
        dnf = dict(result_ms=-1, ao5_ms=4667)
        for key, changes in [(b"2", late), (b"d", {**late, **dnf}), (b"D", late), (b"2", {}),
                             (b"x", None), (b"u", {}), (b"u", late), (UP + DELETE, None),
                             (b"2xdu", late)]:
            averages = self.press(key)
            text = self.file.read_bytes().decode()
            self.assertEqual(text[:len(old)], old)
            self.assertEqual([json.loads(line) for line in text[len(old):].splitlines()],
                             [] if changes is None else [{**first, **changes}], key)
            self.assertEqual(averages.startswith("ao5 -"), changes is None)
        self.timer.stdin.write(b"q")
        self.assertEqual((self.timer.status(), self.timer.stdout.read()), (0, b""))

    def test_escape_gives_up_and_q_saves_nothing(self):
        self.start_cube()
        timer, terminal = self.spawn_on_terminal("timer", "--scramble=R U", "--inspection=0")
        terminal.until("Scramble")
        terminal.type(b"\x1b")
        self.turn("R U F")
        terminal.until("Esc gives up")
        terminal.type(b"\x1b")
        self.assertRegex(terminal.until("u: undo"), r"(?s)DNF.*Solve the cube.*2: \+2.*d: DNF.*x:")
        self.turn("F' U' R' R U F")
        terminal.until("Esc gives up")
        terminal.type(UP + DELETE + b"xq")
        self.assertEqual(timer.status(), 0)
        self.assertEqual([(one["result_ms"], one["moves"]) for one in lines_of(self.file)],
                         [(-1, "F")])

    def test_a_solve_that_was_given_up_never_gets_a_time(self):
        self.start_cube()
        timer, terminal = self.spawn_on_terminal("timer", "--scramble=R U", "--inspection=0")
        terminal.until("Scramble")
        self.turn("R U F D")
        terminal.until("Esc gives up")
        terminal.type(b"\x1b")
        terminal.until("u: undo")
        terminal.type(b"d2q")
        self.assertEqual(timer.status(), 0)
        for amendment in "ok", "+2":
            amend = self.spawn("timer", f"--amend={amendment}")
            amend.err.until("was given up")
            self.assertEqual(amend.status(), 1)
        self.assertEqual([(one["result_ms"], one["given_up"]) for one in lines_of(self.file)],
                         [(-1, True)])

    def test_keys_work_without_a_file(self):
        self.start_cube()
        self.start_timer("--no-save")
        for _ in range(5):
            self.solve()
        self.assertRegex(self.press(b"x"), "^ao5 -")
        self.assertRegex(self.press(b"u"), r"^ao5 \d")
        self.assertFalse(self.file.exists())

    def test_others_may_change_the_file_meanwhile(self):
        self.start_cube()
        self.write_file(f"{saved(1000)}\n" * 4)
        self.start_timer()
        self.assertEqual(self.solve()["ao5_ms"], 1000)
        with self.file.open("a") as file:
            print(saved(7), file=file)
        self.press(b"d")
        self.assertEqual([one["result_ms"] for one in lines_of(self.file)][-2:], [-1, 7])
        for _ in range(3):
            self.ctl("timer", "--amend=delete")
        self.timer.stdin.write(b"d")
        self.timer.err.until("no longer in")
        self.assertIsNone(self.solve()["ao5_ms"])

    def test_the_keys_that_stop_a_blindfold_solve_correct_nothing(self):
        self.start_cube()
        self.start_timer("--blind")
        self.turn("R U")
        self.timer.err.until("Press a key")
        self.timer.stdin.write(b"x")
        self.timer.err.until("Memorise")
        self.turn("U' R'")
        self.timer.err.until("Solving")
        self.timer.stdin.write(b"xxd")
        time_ms = self.timer.out.json()["time_ms"]
        self.press(b"2")
        self.assertEqual(self.ctl_json("timer", "--history", "--blind")["results_ms"],
                         [time_ms + 2000])


class FalseRecords(SessionTest):
    def test_a_cube_that_is_only_straightened_is_led_to_the_scramble(self):
        self.start_cube(f"{A_CUBE},state=L D")
        timer = self.spawn("timer", "--scramble=R U")
        timer.out.until("Too easy to be timed. Go back with D' L' and go on with R U\n")
        self.turn("D' L'")
        timer.out.until("Scramble  R U\n")
        self.assertEqual(self.file.read_text(), "")

    def test_an_algorithm_and_a_rest_are_no_scramble(self):
        self.start_cube()
        self.start_timer("--scramble=L D")
        self.sim.command(f"turn {T_PERM}")
        self.timer.err.until("Too easy")
        self.sim.command(f"turn {T_PERM} L D D' L'")
        self.assertEqual(self.timer.out.json()["moves"], "D' L'")

    def test_a_lost_last_packet_makes_an_estimate(self):
        self.start_cube(f"gan-gen3,address={CUBE}")
        self.start_timer()
        self.assertIs(self.solve()["estimated"], False)
        self.turn("R U U'")
        self.together("lose 1", "turn R'")
        self.assertLessEqual(dict(estimated=True, interrupted=None).items(),
                             self.timer.out.json().items())
        self.assertRegex(self.ctl("timer", "--history"), r"Latest +[\d.]+ ~[\d.]+\n")

    def test_the_timer_and_watch_wait_for_their_cube(self):
        self.start_cube(A_CUBE, "--device", f"{ANOTHER},gyro=50")
        self.start_timer()
        watch = self.spawn("watch", "--json")
        watch.out.json(address=CUBE)
        self.daemon.connect(OTHER)
        self.sim.command(f"sleep {CUBE}")
        self.timer.err.until("Waiting")
        self.sim.command(f"hold {OTHER} x 60")
        self.sim.command(f"battery {OTHER} 50")
        self.daemon.wait_device(OTHER, Battery=50)
        self.sim.command(f"wake {CUBE}")
        self.assertEqual([watch.out.json()["type"] for _ in range(2)],
                         ["disconnected", "connected"])
        self.timer.err.until("Scramble")
        self.assertEqual(self.solve()["address"], CUBE)

    def test_a_cube_that_is_turned_stands_in_until_the_first_is_turned_again(self):
        self.start_cube(A_CUBE, "--device", ANOTHER)
        self.start_timer()
        self.daemon.connect(OTHER)
        self.sim.command(f"sleep {CUBE}")
        self.timer.err.until("Waiting")
        self.assertEqual(self.solve(OTHER)["address"], OTHER)
        self.sim.command(f"wake {CUBE}")
        self.daemon.wait_device(CUBE, Status="ready")
        self.assertEqual(self.solve()["address"], CUBE)


class Screen(SessionTest):
    def test_battery_way_back_and_link(self):
        self.start_cube(f"gan-gen2,address={CUBE},battery=9")
        self.spawn("timer", "--no-save").err.until("battery is low: 9%")
        _, terminal = self.spawn_on_terminal("timer", "--scramble=R U")
        terminal.until("battery is low: 9%")
        self.turn("D")
        self.assertRegex(terminal.until("Wrong turn"), r"Scramble.*R.*U \r\n\S*Wrong turn$")
        self.turn("D' R U U' R'")
        terminal.until("Replay")
        link = re.fullmatch(r".*\x1b]8;;(\S+)\x1b\\[^\x1b]{,60}\x1b]8;;\x1b\\\r", terminal.line())
        self.assertEqual(link[1], lines_of(self.file)[0]["twizzle_url"])

    def test_the_bell_rings_twice_in_inspection(self):
        self.start_cube()
        quiet = self.spawn("timer", "--scramble=R U", "--no-save")
        quiet.out.until("Scramble")
        self.start_timer("--bell")
        self.turn("R U")
        self.timer.err.until("\a")
        self.timer.err.until("\a")
        self.turn("U' R'")
        self.assertGreaterEqual(self.timer.out.json()["inspection_ms"], 11900)
        self.assertNotIn("\a", self.timer.err.until("Scramble") + quiet.out.until("Averages"))

    def test_a_seed_gives_the_scrambles_of_the_scramble_command(self):
        self.start_cube()
        timer = self.spawn("timer", "--seed=77", "--inspection=0")
        for scramble in self.ctl("scramble", "--seed=77", "--count=2").splitlines():
            timer.out.until("Scramble  ")
            self.assertEqual(timer.out.line(), scramble)
            self.sim.command(f"turn {scramble} {inverse(scramble)} rate=100")

    def test_a_real_gyroscope_while_scrambling_and_solving(self):
        """The recording is a T permutation twice, with white up and green in front."""
        self.start("--replay", shared_file("captures/gan-gen4-i4.jsonl"), "--hold",
                   flags=["--auto-connect=any"])
        timer = self.spawn("timer", "--json", "--scramble", T_PERM)
        timer.err.line()
        self.sim.command("play")
        self.sim.command("wait played 120")
        self.assertEqual(timer.out.json()["as_held"], T_PERM)

    def test_the_heading_comes_from_the_scramble(self):
        self.start_cube(f"{A_CUBE},gyro=50")
        self.start_timer("--scramble=U L U' L'")
        for command in ("hold y 180", "pause 0.5", "turn U L U' L' rate=5", "wait idle",
                        "hold y 170", "pause 0.5", "hold y 175", "turn L U L' U' rate=5"):
            self.sim.command(command)
        self.assertEqual(self.timer.out.json()["as_held"], "L U L' U'")


class Amend(FileTest):
    def test_history_and_exports_follow(self):
        file = self.file(SOLVES[:3])
        before, time_ms = file.read_text().splitlines(), SOLVES[2]["time_ms"]
        for word, result_ms, penalty in [("+2", time_ms + 2000, 2000), ("+2", time_ms + 2000, 2000),
                                         ("DNF", -1, -1), ("ok", time_ms, 0)]:
            self.assertRegex(self.timer(file, "--amend", word), "^Corrected")
            self.assertEqual(self.history(file)["results_ms"][2:], [result_ms])
            self.assertEqual(self.session(file)[2][0][:2], [penalty, time_ms])
            self.assertEqual(self.rows(file)[2]["result_ms"], str(result_ms).replace("-1", "DNF"))
        self.assertEqual(lines_of(file), SOLVES[:3])
        self.assertEqual(json.loads(self.timer(file, "--amend=delete", "--json")), SOLVES[2])
        self.assertEqual(file.read_text().splitlines(), before[:2])

    def test_the_released_programs_read_an_amended_file(self):
        file = self.file(SOLVES[:6])
        self.timer(file, "--amend=delete")
        self.timer(file, "--amend=+2")
        for commit in released.COMMITS:
            old = subprocess.run([released.file("smartcubectl", commit), "timer", "--history",
                                  "--json", "--file", file], capture_output=True, check=True)
            self.assertEqual((json.loads(old.stdout)["results_ms"], old.stderr),
                             (self.history(file)["results_ms"], b""))

    def test_every_released_discipline_opens_whole_and_can_be_amended(self):
        for name, *options in [("blind", "--blind"), ("2x2x2", "--puzzle=2x2x2"),
                               ("2x2x2-blind", "--blind", "--puzzle=2x2x2")]:
            path = RELEASED.with_name(f"solves-{name}.jsonl")
            solves = lines_of(path)
            self.assertEqual([(row["date"], int(row["time_ms"]), row["as_held"])
                              for row in self.rows(path, *options)],
                             [(one["date"], one["time_ms"], one["as_held"]) for one in solves])
            file = self.file(solves)
            self.timer(file, "--amend=+2", *options)
            self.assertEqual(self.history(file, *options)["results_ms"],
                             [one["result_ms"] for one in solves[:-1]] +
                             [solves[-1]["time_ms"] + 2000])

    def test_a_crash_while_writing_loses_nothing(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

        file = self.file(SOLVES)
        before = file.read_bytes()
        crashed = subprocess.run([CTL, "timer", "--amend=dnf", "--file", file], preexec_fn=limit,
                                 capture_output=True)
        self.assertEqual((crashed.returncode, file.read_bytes()), (-signal.SIGXFSZ, before))

    def test_a_link_and_the_mode_stay(self):
        file = self.file([solve(1000)])
        file.chmod(0o600)
        link = file.with_name("link")
        link.symlink_to(file.name)
        self.timer(link, "--amend=dnf")
        self.assertEqual((link.is_symlink(), file.stat().st_mode & 0o777), (True, 0o600))
        self.assertEqual((lines_of(file)[0]["result_ms"], len(os.listdir(file.parent))), (-1, 2))

    def test_it_waits_for_another_writer_and_keeps_what_that_wrote(self):
        file = self.file([solve(1000)])
        with file.open() as held:
            fcntl.flock(held, fcntl.LOCK_EX)
            amend = subprocess.Popen([CTL, "timer", "--amend=+2", "--file", file],
                                     stdout=subprocess.DEVNULL)
            locks = Path("/proc/locks")
            wait_for(lambda: re.search(rf"-> FLOCK.* {amend.pid} ", locks.read_text()), "its wait")
            self.file([solve(1000), solve(5000)]).replace(file)
        self.assertEqual(amend.wait(), 0)
        self.assertEqual(self.history(file)["results_ms"], [3000, 5000])

    def test_what_cannot_be_amended(self):
        self.assert_refused("ok, +2", "timer", "--amend=2", status=2)
        self.assert_refused("no such solve", "timer", "--amend=ok", "--file", self.file([]))
        damaged = self.file([solve(1000, note="?")])
        damaged.write_text(damaged.read_text().replace('"?"', "?"))
        self.assert_refused("damaged", "timer", "--amend=dnf", "--file", damaged)
        self.assert_refused("no time", "timer", "--amend=ok", "--file", self.file([solve(-1)]))


class Choosing(FileTest):
    def test_an_estimate_counts_in_averages_and_is_no_record(self):
        file = self.file([solve(1000, estimated=True)] * 2 + [solve(4000, estimated=False)] * 3)
        self.assertLessEqual(dict(best_ms=4000, ao5_ms=3000).items(), self.history(file).items())
        self.assertRegex(self.timer(file, "--history"), r"~1\.00 4\.00(?s:.*)Single +4\.00 +4\.00")
        self.assertEqual([row["estimated"] for row in self.rows(file)][1:3], ["true", "false"])
        self.assertEqual([entry[2] for entry in self.session(file)][1:3], ["estimated", ""])

    def test_a_device_has_its_own_solves(self):
        file = self.file([solve(1, address=CUBE), solve(2, address=OTHER), solve(3)])
        self.assertEqual(self.history(file, CUBE.lower())["results_ms"], [1])
        self.assertEqual([row["result_ms"] for row in self.rows(file, OTHER)], ["2"])
        self.timer(file, "--amend=delete", CUBE)
        self.assertEqual(self.history(file)["results_ms"], [2, 3])

    def test_a_file_that_is_only_read_must_exist(self):
        missing = self.file([]).with_name("missing")
        for option in "--history", "--export=csv", "--amend=ok":
            self.assert_refused("No such file", "timer", option, "--file", missing)
        self.assertFalse(missing.exists())

    def test_another_discipline_in_the_file_is_named(self):
        status, _, errors = run("timer", "--history", "--file",
                                RELEASED.with_name("solves-2x2x2-blind.jsonl"))
        self.assertEqual(status, 0)
        self.assertIn("--puzzle 2x2x2 and --blind", errors)

    def test_cstimer_is_told_the_event(self):
        for event, *options in [("333",), ("333ni", "--blind"), ("222so", "--puzzle=2x2x2"),
                                ("222so", "--puzzle=2x2x2", "--blind")]:
            exported = json.loads(self.timer(self.file([]), "--export=cstimer", *options))
            self.assertEqual(json.loads(exported["properties"]["sessionData"])["1"]["opt"],
                             {"scrType": event})


class WithTheDaemon(TimerTest):
    def test_a_device_may_go_by_its_name(self):
        self.start_cube()
        self.write_file(f"{saved(1, address=CUBE)}\n{saved(2, address=OTHER)}\n")
        self.assertEqual(self.ctl_json("timer", "--history", "ganal")["results_ms"], [1])
        self.assertIn("nobody", self.complaint("timer", "--history", "nobody"))
        self.assertIn("--puzzle 3x3x3 without --blind",
                      self.run_ctl("timer", "--history", "--blind").stderr)
