# SPDX-License-Identifier: MIT
"""The GTK example, judged by the pixels on a virtual screen."""

import math
import shutil
import struct
import subprocess
import sys

import cube
import library
from daemon import wait_for
from paths import SOURCE
from tools import A_CUBE, CUBE, ToolTest

COLORS = {"f4f4f4": "U", "d02020": "R", "10a040": "F", "ffd500": "D", "ff8000": "L", "1060e0": "B",
          "555555": "-", "2a2a2e": " "}
NET_PLACES = [(1, 0), (2, 1), (1, 1), (1, 2), (0, 1), (3, 1)]
YAW, PITCH = math.radians(32), math.radians(28)
NEEDS = "import gi; gi.require_foreign('cairo'); gi.require_version('Gtk', '4.0')"


class Picture:
    """The drawing on Xvfb's frame buffer, which is an XWD file of 32-bit pixels."""

    def __init__(self, path):
        self.data = path.read_bytes()
        header = struct.unpack_from(">25I", self.data)
        self.stride, self.start = header[12], header[0] + 12 * header[19]
        columns = [x for x in range(header[4]) if self.at(x, 200) == " "] or [0]
        rows = [y for y in range(header[5]) if self.at(columns[0] + 2, y) == " "] or [0]
        self.left, self.width = columns[0], columns[-1] - columns[0]
        self.top, self.height = rows[0], rows[-1] - rows[0]

    def at(self, x, y):
        at = self.start + int(y) * self.stride + 4 * int(x)
        return COLORS.get(self.data[at:at + 3][::-1].hex(), "?")

    def net(self, n=3):
        return "".join(self.at(self.left + 7 + 38 * column + 36 / n * (i % n + 0.5),
                               self.top + 7 + 38 * row + 36 / n * (i // n + 0.5))
                       for column, row in NET_PLACES for i in range(n * n))

    def at_point(self, x, y, z):
        x, z = x * math.cos(YAW) - z * math.sin(YAW), x * math.sin(YAW) + z * math.cos(YAW)
        y, z = y * math.cos(PITCH) - z * math.sin(PITCH), y * math.sin(PITCH) + z * math.cos(PITCH)
        scale = min(self.width, self.height) / 4.2 / (1 - z / 9)
        return self.at(self.left + self.width / 2 + scale * x,
                       self.top + self.height / 2 - scale * y)

    def sides(self, n=3):
        """The top, the right and the front of the cube in 3D."""
        steps = [(2 * i + 1) / n - 1 for i in range(n)]
        return "".join(self.at_point(*(a + u * b + v * c for a, b, c in zip(*cube.AXES[face])))
                       for face in "URF" for v in steps for u in steps)


class Window(ToolTest):
    def open(self, description=A_CUBE):
        if (not shutil.which("Xvfb")
                or subprocess.run([sys.executable, "-c", NEEDS], capture_output=True).returncode):
            self.skipTest("needs GTK 4 and cairo for Python, and Xvfb")
        self.start_cube(description)
        self.daemon.stop()
        self.daemon.start()  # so that only the window can bring the cube back
        server = self.launch("Xvfb", "-displayfd", "1", "-screen", "0", "640x640x24", "-nolisten",
                             "tcp", "-nocursor", "-fbdir", self.daemon.folder)
        self.window = self.launch(
            sys.executable, SOURCE / "contrib/examples/cube-window.py", "--session",
            env=dict(DISPLAY=f":{server.out.line()}", GDK_BACKEND="x11", GDK_SCALE="1",
                     GSK_RENDERER="cairo", GTK_A11Y="none", G_DEBUG="", **library.environment()))

    def see(self, read, expected):
        def shown():
            self.assertIsNone(self.window.poll())
            return read(Picture(self.daemon.folder / "Xvfb_screen0"))

        wait_for(lambda: shown() == expected, f"{expected} on the screen")

    def test_it_turns_with_the_cube_and_greys_when_that_leaves(self):
        self.open()
        self.see(Picture.net, cube.SOLVED)
        self.sim.command("turn R U F")
        turned = cube.turn(cube.SOLVED, "R", "U", "F")
        self.see(Picture.net, turned)
        self.see(Picture.sides, turned[:27])
        self.sim.command("sleep")
        self.see(Picture.sides, "-" * 27)
        self.window.terminate()
        self.assertNotIn(b"Warning", self.window.stderr.read())

    def test_it_follows_the_gyroscope(self):
        self.open(f"gan-gen2,address={CUBE}")
        self.see(Picture.sides, cube.SOLVED[:27])
        self.daemon.wait_for_gyroscope()
        self.sim.command("hold y 90")
        self.see(Picture.sides, "U" * 9 + "F" * 9 + "L" * 9)
        self.sim.command("hold x 90")
        self.see(Picture.sides, "B" * 9 + "R" * 9 + "U" * 9)

    def test_a_face_turns_as_the_hand_turns_it(self):
        """A point beyond the top's back edge is covered only while a corner swings through it."""
        self.open(f"draft,address={CUBE}")
        self.see(Picture.sides, cube.SOLVED[:27])
        for degrees, shown in (0, " "), (40, "U"), (0, " "):
            self.sim.command(f"angle U {degrees}")
            self.see(lambda picture: picture.at_point(0, 1, -1.2), shown)

    def test_a_2x2x2(self):
        self.open(f"gan-251,address={CUBE}")
        self.see(lambda picture: picture.net(2), "UUUURRRRFFFFDDDDLLLLBBBB")
        self.sim.command("turn R U")
        self.see(lambda picture: picture.sides(2), "UUFFUBRRRRFD")
