# SPDX-License-Identifier: MIT
"""smartcubectl bind. Real key presses are for tests/vm."""

import json
import os
import re
import signal
import subprocess
from pathlib import Path

import cube
import paths
from daemon import wait_for
from tools import A_CUBE, ANOTHER, CUBE, OTHER, ToolTest

HAS_KEYS = b"libevdev.so" in Path(paths.CTL).read_bytes()


class BindTest(ToolTest):
    def write(self, text):
        self.file = self.daemon.folder / "bindings"
        self.file.write_bytes(text if isinstance(text, bytes) else text.encode())
        return f"--file={self.file}"

    def bind(self, text, *options, cubes=1):
        self.program = self.spawn("bind", self.write(text), *options, cwd=self.daemon.folder)
        for _ in range(cubes):
            self.program.err.until(" is connected.")

    def assert_says(self, *lines):
        self.assertEqual([self.program.out.line() for _ in lines], list(lines))

    def assert_turns_say(self, moves, *lines):
        self.sim.command(f"turn {moves}")
        self.assert_says(*lines)

    def needs_keys(self):
        if not HAS_KEYS:
            self.skipTest("needs a build with libevdev")


class File(BindTest):
    def test_with_no_file_it_says_how_to_begin_one(self):
        self.start(start=False)
        env = dict(XDG_CONFIG_HOME=str(self.daemon.folder / "it's new"))
        advice = self.complaint("bind", **env)
        subprocess.run("\n".join(re.findall("(?m)^  (.*)", advice)), shell=True, check=True)
        self.assertIn("smartcubed/bindings has 1 binding.", self.ctl("bind", "--check", **env))

    def test_each_bad_line_is_named_with_its_cause(self):
        self.needs_keys()
        self.start(start=False)
        bad = {
            "R U": "TRIGGER = ACTION", "R = press A": "run, key, hold or pause",
            "R Q = pause": "unknown move.*Q", "= pause": "no face", "y = pause": "no face",
            "solvd = pause": "unknown trigger", "top pink = pause": "white, yellow",
            "R = run": "command is missing", "R = run # later": "command is missing",
            "R = key": "key is missing", "R = key Ctrl+": "key is missing",
            "R = key Lefft": "unknown key.*Lefft", "R = key Ctrl Z": r"with \+",
            "R = key max": "unknown key", "R = hold A": "time", "R = hold A 300": "unit",
            "R = hold A 61s": "60s", "R = pause 3": "nothing may follow", "[ ]": "name or address",
            "(R U)32 R = pause": "64 quarter turns", "R = key a+b+c+d+e+f+g+h+i": "8 keys",
            f"R = run {'x' * 4096}": "4096 bytes",
        }
        for line, cause in bad.items():
            self.assertRegex(self.complaint("bind", self.write(f"# first\n\n{line}")),
                             f"line 3: .*{cause}")
        self.assertEqual(re.findall(r"line (\d)", self.complaint(
            "bind", "--check", self.write("Q\nR = pause\nR = key\n"))), ["1", "3"])

    def test_the_limits_of_the_file(self):
        self.start(start=False)
        self.assertIn("2000 bindings", self.ctl("bind", "--check", self.write("R=pause\n" * 2000)))
        self.assertIn("line 2001", self.complaint("bind", self.write("R=pause\n" * 2001)))
        self.assertIn("limit of 262144 bytes", self.complaint("bind", "--file=/dev/zero"))
        self.assertIn("directory", self.complaint("bind", f"--file={self.daemon.folder}"))

    def test_check_notes_what_must_wait(self):
        self.start(start=False)
        file = self.write("R U = pause\nR = pause\nU = pause\n[a]\nF = pause\n[b]\nF2 = pause")
        self.assertEqual(self.ctl("bind", "--check", file).splitlines()[1:],
                         ["line 2: R may wait up to 0.5 s, to see whether line 1 is meant: R U"])
        self.assertEqual(self.ctl_json("bind", "--check", file), dict(bindings=5, waiting=[2]))
        self.assertIn("line 2: warning: x2", self.run_ctl(
            "bind", "--check", self.write("solved = pause\n(R U)x2 = pause")).stderr)

    def test_the_manuals_examples_are_sound(self):
        self.needs_keys()
        self.start(start=False)
        examples = re.findall("(?s)```ini\n(.*?)```", (paths.SOURCE / "docs/bind.md").read_text())
        self.assertRegex(self.ctl("bind", "--check", self.write("".join(examples))), "has [1-9]")

    def test_it_is_read_as_editors_save_it(self):
        self.start_cube()
        text = "\t# é\r\n [ gana ]  # mine\r\nR\u00a0U’\t=\u00a0RUN  echo “é”  ' a=b'\r\n"
        for encoding in "utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252":
            with self.subTest(encoding):
                self.bind(text.encode(encoding))
                self.assert_turns_say("R U'", "“é”  a=b")
                self.assertEqual(self.program.interrupt(), 0)

    def test_pasted_moves(self):
        self.start_cube()
        self.bind("https://alg.cubing.net/?alg=R_U-&type=alg = run echo link\n"
                  "[F, D] = run echo commutator\n(L B)x3 = run echo group\n")
        self.assert_turns_say("R U'", "link")
        self.assert_turns_say("F D F' D'", "commutator")
        self.assert_turns_say("L B L B L B", "group")

    def test_a_saved_file_is_read_anew_unless_it_is_broken(self):
        def replace(text):
            (self.daemon.folder / "new").write_text(text)
            os.rename(self.daemon.folder / "new", self.file)

        self.start_cube()
        self.bind("R = run echo 0")
        for number, save in enumerate((self.write, replace, self.write), 1):
            save(f"R = run echo {number}")
            self.program.err.until("has 1 binding")
            self.assert_turns_say("R", str(number))
        self.write("R = run echo 4\nQ = pause")
        self.assertIn("line 2: ", self.program.err.until("stay as they were"))
        self.file.unlink()
        self.assertIn("No such file", self.program.err.until("stay as they were"))
        self.assert_turns_say("R", "3")
        self.write("R = run echo 5")
        self.program.err.until("has 1 binding")
        self.assert_turns_say("R", "5")

    def test_a_link_is_followed(self):
        self.start_cube()
        target = self.daemon.folder / "dotfiles" / "cube"
        target.parent.mkdir()
        (self.daemon.folder / "bindings").symlink_to(target)
        self.bind("R = run echo old")
        target.write_text("R = run echo new")
        self.program.err.until("has 1 binding")
        self.assert_turns_say("R", "new")


class Triggers(BindTest):
    def test_a_dry_run_prints_and_does_nothing(self):
        self.needs_keys()
        self.start_cube()
        self.bind("R = run touch ran\nR U = key ctrl + z\nB2 = pause", "--dry-run")
        self.assert_turns_say("R U R", "GANalpha, line 2: R U = key ctrl + z",
                              "GANalpha, line 1: R = run touch ran")
        self.assert_turns_say("B B R U B' B'", *["GANalpha, line 3: B2 = pause"] * 2)
        self.assertEqual(self.program.interrupt(), 0)
        self.assertFalse((self.daemon.folder / "ran").exists())

    def test_events(self):
        self.start_cube()
        self.bind("".join(f"{trigger} = run true\n" for trigger in (
            "connected", "disconnected", "Solved", "low-battery", "top  Yellow", "top green")),
            "--dry-run", "--json")
        for command, line in [("list", 1), ("turn R R'", 3), ("hold x 180", 5), ("hold x -90", 6),
                              ("drop", 2)]:
            self.sim.command(command)
            fired = self.program.out.json()
            self.assertEqual((fired["address"], fired["line"]), (CUBE, line))
        self.sim.command("battery 9")
        self.program.out.json(trigger="low-battery")

    def test_the_top_of_a_cube_that_connects_and_lies_still(self):
        self.start_cube()
        self.bind("top white = run echo white")
        self.assert_says("white")
        self.sim.command("drop")
        self.assert_says("white")

    def test_each_cube_is_matched_apart_and_may_have_its_own(self):
        self.start_cube(A_CUBE, "--device", ANOTHER)
        self.daemon.connect(OTHER)
        self.bind(f"R U = run echo both\nF = run echo common\n[ganb]\nF = run echo beta\n"
                  f"[{CUBE.lower()}]\nD = run echo alpha", cubes=2)
        self.turn("R")
        self.assert_turns_say(f"{OTHER} U D F", "beta")
        self.assert_turns_say(f"{CUBE} F", "common")
        self.assert_turns_say(f"{CUBE} D", "alpha")

    def test_a_file_without_pause_ends_a_pause(self):
        self.start_cube()
        self.bind("B = pause")
        self.sim.command("turn B")
        self.program.err.until("paused")
        self.write("R = run echo on")
        self.program.err.until("on again")
        self.assert_turns_say("R", "on")

    def test_it_outlasts_sleep_and_restarts_and_may_start_first(self):
        self.start_cube()
        self.daemon.stop()
        self.bind("R = run echo turned", cubes=0)
        self.program.err.until("not running")
        self.daemon.start()
        for upset in [lambda: (self.sim.command("sleep"), self.sim.command("wake")),
                      lambda: self.sim.command("bluez restart"),
                      lambda: (self.daemon.stop(kill=True), self.daemon.start()), lambda: None]:
            self.program.err.until(" is connected.")
            self.assert_turns_say("R", "turned")
            upset()

    def test_the_recording_of_a_real_solve(self):
        trace = paths.shared_file("captures/gocube-full-solve.jsonl")
        moves = json.loads(trace.with_suffix(".expected.json").read_text())["moves"].split()
        self.start("--speed=max", flags=["--auto-connect=any"])
        self.bind("".join(f"{face}{way} = run echo $SMARTCUBE_MOVE\n"
                          for face in cube.FACES for way in ("", "'")), cubes=0)
        self.program.err.until("Waiting for a cube")
        self.sim.command(f"replay {trace}")
        self.assertCountEqual([self.program.out.line() for _ in moves], moves)


class Commands(BindTest):
    def children(self):
        found = subprocess.run(["grep", "-ls", f"^PPid:.{self.program.pid}$",
                                *Path("/proc").glob("[0-9]*/status")], stdout=subprocess.PIPE)
        return [int(path.split(b"/")[2]) for path in found.stdout.split()]

    def test_a_command_gets_the_cube_in_its_environment_and_never_as_code(self):
        self.start("--device", f"gan-gen2,address={CUBE},name=GAN$(echo);'x")
        self.daemon.connect(CUBE)
        self.bind('R U = run cat; echo "$SMARTCUBE_ADDRESS $SMARTCUBE_NAME $SMARTCUBE_MOVE '
                  '$SMARTCUBE_FACELETS"')
        self.assert_turns_say("R U", f"{CUBE} GAN$(echo);'x U {cube.turn(cube.SOLVED, 'R', 'U')}")

    def test_one_that_fails_is_named_and_reaped(self):
        self.start_cube()
        self.bind("R = run exit 3\nU = run kill $$")
        for move, words in ("R", "line 1: .*code 3"), ("U", "line 2: .*signal 15"):
            self.sim.command(f"turn {move}")
            self.program.err.until("smartcubectl: ")
            self.assertRegex(self.program.err.line(), words)
        self.assertEqual(self.children(), [])

    def end_children(self):
        children = self.children()
        self.program.interrupt()
        for pid in children:
            os.kill(pid, signal.SIGKILL)

    def test_one_that_hangs_holds_up_no_other(self):
        self.start_cube()
        self.bind("R = run exec sleep 600\nU = run echo free")
        self.addCleanup(self.end_children)
        self.turn("R " * 300)
        self.assert_turns_say("U", "free")
        self.program.err.until("line 1: warning: the command is skipped")
        wait_for(lambda: len(self.children()) == 4, "four to be left")

    def test_no_more_than_64_run_at_once(self):
        self.start_cube()
        self.bind("".join(f"R = run exec sleep {600 + number}\n" for number in range(65)))
        self.addCleanup(self.end_children)
        self.sim.command("turn R")
        self.program.err.until("line 65: warning: the command is skipped")
        self.assertEqual(len(self.children()), 64)


class Keys(BindTest):
    def test_without_permission_it_gives_the_command_and_its_price(self):
        self.needs_keys()
        if os.access("/dev/uinput", os.W_OK):
            self.skipTest("would make a keyboard on this machine")
        self.start_cube()
        self.assertRegex(self.complaint("bind", self.write("R = key A")),
                         r"(?s)\n  sudo \S+/allow-keys\n.*any program")
        self.bind("R = run echo old")
        self.write("R = key A")
        self.assertIn("allow-keys", self.program.err.until("stay as they were"))
        self.assert_turns_say("R", "old")
