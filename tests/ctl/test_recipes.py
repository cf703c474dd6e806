# SPDX-License-Identifier: MIT
"""Each recipe of the manual, run as it is written there. Home Assistant's has its own file."""

import json
import os
import shutil
import signal

import library
from daemon import wait_for
from paths import BUILD, SOURCE
from recipes import blocks
from tools import CUBE, OTHER, ToolTest


class Recipe(ToolTest):
    def setUp(self):
        self.start_cube(f"gan-gen2,address={CUBE},name=GAN12ui_D0F1")
        self.folder = self.daemon.folder
        self.daemon.env["PATH"] = f"{self.folder}:{BUILD}:{os.environ['PATH']}"

        # These would need a desktop, so they only say how they were called.
        for name in "playerctl", "notify-send":
            (self.folder / name).write_text(f'#!/bin/sh\necho {name} "$@" >>{self.folder}/calls\n')
            (self.folder / name).chmod(0o700)
        (self.folder / "calls").touch()

    def need(self, program):
        if not shutil.which(program):
            self.skipTest(f"needs {program}")

    def shell(self, script, **options):
        program = self.launch("sh", "-c", script, cwd=self.folder, start_new_session=True,
                              **options)
        self.addCleanup(lambda: program.poll() is None and os.killpg(program.pid, signal.SIGTERM))
        return program

    def start_client(self, script, **options):
        """Returns once it has had the cube connected, as nothing else asks for that."""
        self.daemon.stop()
        self.daemon.start()
        program = self.shell(script, **options)
        self.daemon.wait_device(CUBE, Status="ready")
        return program

    def bind(self, heading, options=""):
        file = self.folder / "config" / "smartcubed" / "bindings"
        file.parent.mkdir(parents=True)
        file.write_text(*blocks(heading, "ini"))
        bind = self.shell(f"smartcubectl bind {options}")
        bind.err.until("is connected")
        return bind

    def assert_calls(self, *calls):
        wait_for(lambda: (self.folder / "calls").read_text().splitlines() == list(calls), calls)

    def test_media_keys(self):
        self.bind("Media keys")
        calls = []
        for turns, call in [("R U R' U'", "play-pause"), ("F", "next"), ("F'", "previous"),
                            ("D", "volume 0.05+"), ("B B B B F F B B B B D'", "volume 0.05-")]:
            self.turn(turns)
            calls.append(f"playerctl {call}")
            self.assert_calls(*calls)

    def test_a_game(self):
        bind = self.bind("A game", "--dry-run")
        for turn, key in zip(["U", "U'", "R", "R'", "F"], ["Left", "Right", "Up", "Down", "Space"]):
            self.turn(turn)
            self.assertIn(key, bind.out.line())

    def test_a_command_after_one_solve(self):
        program = self.start_client(*blocks("A command when the cube is solved", "sh"))
        self.turn("R U U' R'")
        self.assertEqual(program.status(), 0)
        self.assert_calls("notify-send Solved")

    def test_a_command_after_every_solve(self):
        self.bind("A command when the cube is solved")
        self.turn("R R' U U'")
        self.assert_calls(*["notify-send Solved on GAN12ui_D0F1"] * 2)

    def test_two_cubers_racing(self):
        self.daemon.connect(self.add(f"qiyi,address={OTHER},name=QY-QYSC-S-0002"))
        scramble = self.ctl("scramble", "--seed", "42").strip()
        solution = self.ctl("solve", scramble).strip()
        timers = [self.shell(command) for command in blocks("Two cubers racing", "sh")]
        for timer, address in zip(timers, [CUBE, OTHER]):
            timer.out.until(scramble)
            self.sim.command(f"turn {address} {scramble} rate=25")
        for timer, address, rate in zip(timers, [CUBE, OTHER], [25, 12]):
            timer.out.until("Inspect")
            self.sim.command(f"turn {address} {solution} rate={rate}")
        for timer in timers:
            timer.out.until("Time ")

        left, right = (json.loads(wait_for((self.folder / f"{name}.jsonl").read_text))
                       for name in ("left", "right"))
        self.assertEqual([left["scramble"], right["scramble"]], [scramble] * 2)
        self.assertLess(left["time_ms"], right["time_ms"])

    def test_a_message_in_a_cube(self):
        write, read = blocks("A message in a cube", "sh")
        guide = self.start_client(write)
        guide.out.line()
        turns = self.ctl("convert", "--from", "text", "--to", "moves", "Hi there").strip()
        self.sim.command(f"turn {turns} rate=25")
        self.assertEqual(guide.status(), 0)
        self.assertEqual(self.shell(read).out.line(), "Hi there")

    def test_gjs(self):
        self.need("gjs")
        (self.folder / "moves.js").write_text(*blocks("GJS", "js"))
        program = self.start_client(*blocks("GJS", "sh"), env=library.environment())
        self.sim.command("turn R U' rate=4")
        self.assertEqual(program.out.line(), "R 0 ms")
        move, time_ms, _ = program.out.line().split()
        self.assertEqual(move, "U'")
        self.assertAlmostEqual(int(time_ms), 250, delta=20)

    def test_vala(self):
        if not (BUILD / "smartcube-1.0.vapi").exists():
            self.skipTest("needs a build with vapigen")
        (self.folder / "count.vala").write_text(*blocks("Vala", "vala"))

        # The library as if it were installed in this folder.
        (self.folder / "smartcube").symlink_to(SOURCE / "src" / "client")
        (self.folder / "vala").mkdir()
        (self.folder / "vala" / "vapi").symlink_to(BUILD.resolve())
        (self.folder / "smartcube-1.0.pc").write_text(
            f"Name: x\nDescription: x\nVersion: 1\nRequires: gio-2.0\nCflags: -w -I{self.folder}\n"
            f"Libs: {library.LIBRARY} -Wl,--allow-shlib-undefined\n")
        program = self.start_client(*blocks("Vala", "sh"), env=dict(
            library.environment(), PKG_CONFIG_PATH=str(self.folder),
            XDG_DATA_DIRS=f"{self.folder}:/usr/share"))
        self.turn("R U U' R'")
        program.out.until("Solved in 4 turns\n")
        self.assertEqual(program.status(), 0)

    def test_watching_the_bus(self):
        self.need("gdbus")
        program = self.start_client(blocks("D-Bus", "sh", "dbus.md")[-1])
        program.out.until("is owned by")
        self.sim.command("turn B")
        program.out.until("org.smartcubed.Cube1.Move ('B', ")
