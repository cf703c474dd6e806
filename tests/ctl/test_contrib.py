# SPDX-License-Identifier: MIT
"""contrib/try and the examples."""

import fcntl
import os
import signal
import sys
import termios

import cube
from cubing_js import node_command
from paths import BUILD, SOURCE
from tools import A_CUBE, CUBE, Terminal, ToolTest

EXAMPLES = SOURCE / "contrib" / "examples"


class Examples(ToolTest):
    def test_python(self):
        self.start_cube()
        example = self.launch(sys.executable, "-I", "-S", EXAMPLES / "read-socket.py",
                              self.daemon.socket_path)
        self.assertEqual(example.out.line(), f"connected {CUBE}")
        self.sim.command("turn B B'")
        self.assertRegex(example.out.line(), r"^B [0-9a-f]{22} scrambled$")
        self.assertRegex(example.out.line(), r"^B' [0-9a-f]{22} solved$")

    def test_shell(self):
        self.start_cube()
        example = self.launch(EXAMPLES / "when-solved.sh", "echo", "well done",
                              env={"PATH": f"{BUILD}:{os.environ['PATH']}"})
        example.out.until("connected")
        self.sim.command("turn L L'")
        self.assertIn("L'  solved\n", example.out.until("well done\n"))

    def test_node(self):
        self.start_cube()
        example = self.launch(*node_command(EXAMPLES / "cubing.mjs", self.daemon.folder),
                              self.daemon.socket_path)
        self.assertEqual(example.out.json(), dict(move=None, solved=True, edges=list(range(12))))
        self.sim.command("turn U U'")
        self.assertEqual(example.out.json(),
                         dict(move="U", solved=False, edges=[1, 2, 3, 0, *range(4, 12)]))
        self.assertTrue(example.out.json(move="U'")["solved"])


class Try(ToolTest):
    def launch_try(self, kind, *sim_arguments, terminal=None):
        def prepare():
            if terminal:
                fcntl.ioctl(0, termios.TIOCSCTTY, 0)

        streams = dict(stdin=terminal.device, stdout=terminal.device) if terminal else {}
        self.start(*sim_arguments, start=False)
        self.scratch = self.daemon.folder / "tmp"
        self.scratch.mkdir()
        return self.launch(SOURCE / "contrib" / "try", kind, "--built", BUILD,
                           env=dict(TMPDIR=str(self.scratch), TERM="xterm", NO_COLOR=""),
                           start_new_session=True, preexec_fn=prepare, **streams)

    def open_terminal(self):
        terminal = Terminal()
        self.addCleanup(terminal.close)
        return terminal

    def assert_ends_cleanly(self, program):
        self.assertEqual(program.status(), 0)
        self.assertEqual(list(self.scratch.iterdir()), [])
        with self.assertRaises(ProcessLookupError):
            os.killpg(program.pid, 0)

    def test_a_virtual_cube_is_scrambled_and_solved(self):
        program = self.launch_try("--virtual")
        program.out.until("Scrambling: ")
        scramble = program.out.line().split()
        lines = [line.split() for line in program.out.until("\nSolved.").splitlines()]
        moves = [words[2] for words in lines if len(words) > 2 and words[1].startswith("GAN")
                 and words[2][0] in cube.FACES]
        self.assertGreater(len(moves), len(scramble))
        self.assertEqual([words for words in lines if "recovered" in "".join(words)], [])
        self.assertEqual(cube.turn(cube.SOLVED, *moves), cube.SOLVED)
        self.assert_ends_cleanly(program)

    def test_a_terminal_shows_the_cube_and_then_its_moves(self):
        terminal = self.open_terminal()
        program = self.launch_try("--virtual", terminal=terminal)
        terminal.until("\033[?1049h")
        screens = terminal.until("\033[?1049l")
        self.assertEqual([text in screens for text in ("[38;5;34m", "Moves", "Scrambling")],
                         [True, True, False], "green stickers and moves, with nothing over them")
        self.assertRegex(terminal.until("Solved."), "(?s)Scrambling: .*GAN.*Solving: .*GAN")
        self.assert_ends_cleanly(program)
        self.assertTrue(terminal.echoes())

    def test_a_terminal_shows_a_real_cube_until_q(self):
        terminal = self.open_terminal()
        program = self.launch_try("--real", "--device", A_CUBE, terminal=terminal)
        terminal.until("Press q")
        terminal.type(b"q")
        terminal.until("\033[?1049l")
        program.err.until("In another terminal")
        terminal.until("solved")
        terminal.type(b"\x03")
        self.assert_ends_cleanly(program)

    def test_ctrl_c_in_mid_scramble(self):
        program = self.launch_try("--virtual")
        program.out.until("Scrambling")
        os.killpg(program.pid, signal.SIGINT)
        self.assert_ends_cleanly(program)

    def test_a_cube_behind_bluez_is_found_and_followed(self):
        program = self.launch_try("--real", "--device", A_CUBE)
        program.out.until("connected, solved")
        self.sim.command("turn F")
        program.out.until("GANalpha  F\n")
        program.send_signal(signal.SIGINT)
        self.assert_ends_cleanly(program)
