# SPDX-License-Identifier: MIT
"""contrib/try and the examples."""

import fcntl
import os
import shutil
import signal
import struct
import subprocess
import sys
import termios

import cube
from cubing_js import node_command
from daemon import wait_for
from paths import BUILD, SOURCE
from tools import A_CUBE, CUBE, Terminal, ToolTest

EXAMPLES = SOURCE / "contrib" / "examples"
COLORS = {"f4f4f4": "U", "d02020": "R", "10a040": "F", "ffd500": "D", "ff8000": "L", "1060e0": "B"}
FACE_PLACES = [(3, 0), (6, 3), (3, 3), (3, 6), (0, 3), (9, 3)]


def facelets_on_screen(path):
    """Reads a net off Xvfb's frame buffer, which is an XWD file of 32-bit pixels."""
    data = path.read_bytes()
    header = struct.unpack_from(">25I", data)
    width, height, stride, start = header[4], header[5], header[12], header[0] + 12 * header[19]

    def face(x, y):
        at = start + y * stride + 4 * x
        return COLORS.get(data[at:at + 3][::-1].hex(), "?")

    found = [(x, y) for x in range(0, width, 4) for y in range(0, height, 4) if face(x, y) != "?"]
    if not found:
        return None
    left, top = map(min, zip(*found))
    pitch = (max(found)[0] - left) / 12
    return "".join(face(int(left + (column + i % 3 + 0.5) * pitch),
                        int(top + (row + i // 3 + 0.5) * pitch))
                   for column, row in FACE_PLACES for i in range(9))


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

    def test_gtk(self):
        probe = [sys.executable, "-c", "import gi; gi.require_version('Gtk', '4.0')"]
        if not shutil.which("Xvfb") or subprocess.run(probe, capture_output=True).returncode:
            self.skipTest("needs GTK 4 for Python, and Xvfb")
        self.start_cube()
        self.daemon.stop()
        self.daemon.start()  # so that only the window's claim can bring the cube back
        server = self.launch("Xvfb", "-displayfd", "1", "-screen", "0", "640x480x24", "-nolisten",
                             "tcp", "-nocursor", "-fbdir", self.daemon.folder)
        self.launch(sys.executable, EXAMPLES / "cube-window.py", "--session",
                    env=dict(DISPLAY=f":{server.out.line()}", GDK_BACKEND="x11", GDK_SCALE="1",
                             GSK_RENDERER="cairo", GTK_A11Y="none", G_DEBUG=""))
        screen = self.daemon.folder / "Xvfb_screen0"
        wait_for(lambda: facelets_on_screen(screen) == cube.SOLVED, "a solved cube on the screen")
        self.sim.command("turn R U F")
        wait_for(lambda: facelets_on_screen(screen) == cube.turn(cube.SOLVED, "R", "U", "F"),
                 "the turns on the screen")


class Try(ToolTest):
    def launch_try(self, kind, *sim_arguments, terminal=None):
        def prepare():
            signal.signal(signal.SIGINT, signal.SIG_DFL)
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
