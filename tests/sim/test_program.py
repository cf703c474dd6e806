# SPDX-License-Identifier: MIT
"""smartcube-sim as a program: its flags, commands and child processes."""

import os
import select
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

from paths import SIM
from sim import Sim, SimError

SOLVED = "".join(face * 9 for face in "URFDLB")
AFTER_R_U = "UUUUUUFFFUBBRRRRRRRRRFFDFFDDDBDDBDDBFFDLLLLLLLLLUBBUBB"


def run(*arguments, text=""):
    return subprocess.run(
        [SIM, *arguments], input=text, capture_output=True, encoding="utf-8", timeout=60
    )


class Running(unittest.TestCase):
    def test_a_program_gets_the_bus_and_gives_the_status(self):
        done = run("--", "sh", "-c", "echo $DBUS_SYSTEM_BUS_ADDRESS; exit 7")
        self.assertRegex(done.stdout, r"\Aunix:abstract=\S+\n\Z")
        self.assertEqual((done.returncode, done.stderr), (7, ""))
        self.assertEqual(run("--", "sh", "-c", "kill -9 $$").returncode, 128 + 9)
        self.assertEqual(run("--", "/nonexistent").returncode, 127)

    def test_quit_ends_the_program(self):
        self.assertEqual(run("--", "sleep", "600", text="quit\n").returncode, 0)

    def test_the_input_can_be_left_to_the_program(self):
        self.assertEqual(run("--no-input", "--", "cat", text="list\n").stdout, "list\n")

    def test_the_end_of_the_input_does_not_end_it(self):
        done = run("--", "sh", "-c", "sleep 0.2; echo served", text="list")
        self.assertEqual(sorted(done.stdout.split()), ["ok", "served"])

    def test_nothing_is_left_behind_even_when_it_is_killed(self):
        for number in signal.SIGTERM, signal.SIGKILL:
            with subprocess.Popen(
                [SIM, "-n", "--", "sh", "-c", "echo; exec sleep 600"], stdout=subprocess.PIPE
            ) as sim:
                sim.stdout.readline()
                children = [os.pidfd_open(pid) for pid in children_of(sim.pid)]
                sim.send_signal(number)
            self.assertEqual(len(children), 2)
            for child in children:
                self.assertTrue(select.select([child], [], [], 20)[0])
                os.close(child)

    def test_it_serves_on_a_given_bus_unless_bluez_is_there(self):
        with Sim() as first:
            self.assertRegex(run("--bus", first.address).stderr, "cannot own org.bluez")
            first.command("bluez stop")
            with Sim("--bus", first.address) as second:
                self.assertEqual(second.address, first.address)
                self.assertRaisesRegex(SimError, "cannot own", first.command, "bluez start")

    def test_every_listed_model_can_be_added(self):
        models = [line.split()[0] for line in run("--list-models").stdout.splitlines()]
        self.assertIn("gan-gen2", models)
        with Sim(*(f"--device={model}" for model in models)) as sim:
            self.assertEqual(len(set(sim.command("list").split())), len(models))

    def test_a_bad_flag_is_named(self):
        for arguments, message in [
            (["--colour"], "--colour"),
            (["gan-gen2"], '"gan-gen2"'),
            (["--"], "a program must follow"),
            (["-d", "rubik"], 'no model "rubik"'),
            (["-d", "gan-gen2,batery=1"], 'no setting "batery".* battery '),
            (["-d", "gan-gen2,battery=101"], "battery: .* 0 to 100"),
            (["-d", "gan-gen2,battery"], "battery needs a value"),
            (["-d", "gan-gen2,name-delay=30"], "name-delay: .* 30ms"),
            (["-d", "gan-gen2,adapter=hci1"], "no hci1"),
            (["-d", "gan-gen2,without=abcd"], "no characteristic"),
            (["-d", f"gan-gen2,state={SOLVED[1:]}R"], "state: "),
            (["--faults", "lose=20"], "--faults: lose: .* 20%"),
            (["--speed", "0"], "--speed"),
            (["--bluez", "fast"], '"fast"'),
            (["--replay", "/nonexistent"], "/nonexistent"),
            (["--replay", __file__], "test_program.py: line 1"),
            (["--script", "/nonexistent"], "/nonexistent"),
        ]:
            with self.subTest(arguments):
                done = run(*arguments)
                self.assertEqual((done.returncode, done.stdout), (2, ""))
                self.assertRegex(done.stderr, message)


def children_of(parent):
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            if int(stat.read_text().rpartition(")")[2].split()[1]) == parent:
                yield int(stat.parent.name)
        except OSError:
            continue


class Commands(unittest.TestCase):
    def test_moves_and_states_may_be_pasted(self):
        colours = AFTER_R_U.translate(str.maketrans("URFDLB", "WRGYOB"))
        with Sim("-d", f"gan-gen2,state={colours}") as sim:
            self.assertEqual(sim.command("state"), AFTER_R_U)
            sim.command("turn (R U R' U')x6 Ui, Rʼ")
            self.assertEqual(sim.command("state"), SOLVED)

    def test_turns_change_the_true_state(self):
        with Sim("-d", f"gan-gen2,state={AFTER_R_U}", "-d", "gan-gen4,name=B,state=R U") as sim:
            self.assertEqual(sim.command("state @b"), AFTER_R_U)
            sim.command("turn @1 U’ L+R' L'")
            self.assertEqual(sim.command("state @gan-gen2"), SOLVED)
            second = sim.command("list").split()[1].lower()
            sim.command(f"turn {second} U2 U rate=1000")
            sim.command(f"turn {second} R' rate=1000")
            sim.command("wait @2 idle")
            self.assertEqual(sim.command("state @2"), SOLVED)

    def test_a_scramble_is_seeded_and_says_what_it_did(self):
        scrambles = []
        for seed in 5, 5, 6:
            with Sim("--seed", seed, "-d", "gan-gen2") as sim:
                scrambles.append(sim.command("scramble 30"))
                sim.command(f"add gan-gen2,state={scrambles[-1]}")
                self.assertEqual(sim.command("state @1"), sim.command("state @2"))
        self.assertEqual(len(scrambles[0].split()), 30)
        self.assertEqual(scrambles[0], scrambles[1])
        self.assertNotEqual(scrambles[0], scrambles[2])

    def test_a_bad_command_gets_one_line_and_changes_nothing(self):
        with Sim("-d", "gan-gen2,address=C0:00:00:00:00:01") as sim:
            for command, message in [
                ("dance\033[2J", 'no command "dance\ufffd'),
                ("turn", "usage: turn"),
                ("turn R U Q", '"Q" is not a face turn'),
                ("turn R+", "not a face turn"),
                ("turn R+L+R+L+R", "at most 4"),
                ("turn R rate=0", "from 0.01"),
                ("turn @2 R", "no device @2"),
                ('turn "R', "not closed"),
                ("turn " + "R " * 40000, "at most 65536 bytes"),
                ("hold 0 0 0 0", "length"),
                ("hold w 90", "x, y, z"),
                ("battery nan", "0 to 100"),
                ("timer running", "not a timer"),
                ("play", "not a replay"),
                ("flood 5", "no host has subscribed"),
                ("wait subscribed 10ms", "in vain"),
                ("add gan-gen4,address=c0:00:00:00:00:01", "another device"),
                ("adapter hci1 off", "no hci1"),
                ("bluez explode", "start, stop"),
                ("bluez overtake=maybe", "overtake: "),
            ]:
                with self.subTest(command[:30]):
                    self.assertRaisesRegex(SimError, message, sim.command, command)
            self.assertEqual(sim.command("state"), SOLVED)
            sim.command("add gan-gen4")
            self.assertRaisesRegex(SimError, "several devices", sim.command, "turn R")

    def test_a_script_is_read_as_editors_save_it(self):
        text = "# Démo\r\n\r\n  TURN\tR  # first\r\nturn\u00a0U"
        for encoding in "utf-8", "utf-8-sig", "utf-16", "cp1252":
            with self.subTest(encoding), tempfile.NamedTemporaryFile() as script:
                Path(script.name).write_bytes(text.encode(encoding))
                with Sim("-d", "gan-gen2", "--quiet", "--script", script.name) as sim:
                    self.assertEqual(sim.command("state"), AFTER_R_U)

    def test_a_failed_script_names_its_line_and_ends_the_program(self):
        done = run("-e", "list", "-e", "turn R", "-e", "list", "--", "sleep", "600")
        self.assertEqual((done.returncode, done.stdout), (1, "ok\n"))
        self.assertRegex(done.stderr, "line 2: there is no device")
