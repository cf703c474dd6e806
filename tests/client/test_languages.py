# SPDX-License-Identifier: MIT
"""The library from GJS and Vala, and the reference that is made from its annotations."""

import re
import shutil
import subprocess

import library
from paths import BUILD, SOURCE
from tools import ToolTest

HERE = SOURCE / "tests" / "client"


class KeptEvents(ToolTest):
    def check(self, *command):
        program = self.launch(*command, env=library.environment())
        self.assertEqual([program.out.line(), program.out.line()], ["true", "efficient"])
        reader = self.daemon.reader()
        self.sim.command("turn R U F L D B rate=20")
        reader.moves(6)
        first, *_, last = (frame for frame in reader.frames if frame.move_byte)
        self.assertEqual(program.out.line(), "R U F L D B")
        self.assertAlmostEqual(int(program.out.line()),
                               (last.cube_time - first.cube_time) * (1 + last.rate / 1e6), delta=1)
        self.assertEqual(program.status(), 0)

    def test_gjs(self):
        if not shutil.which("gjs"):
            self.skipTest("needs gjs")
        self.start_cube()
        self.check("gjs", HERE / "kept.js")

    def test_vala(self):
        if not (BUILD / "smartcube-1.0.vapi").exists():
            self.skipTest("needs a build with vapigen")
        self.start_cube()
        folder = self.daemon.folder
        (folder / "smartcube").symlink_to(SOURCE / "src" / "client")
        subprocess.run(["valac", "--quiet", f"--vapidir={BUILD}", "--pkg=smartcube-1.0", "--ccode",
                        shutil.copy(HERE / "kept.vala", folder)], cwd=folder, check=True)
        subprocess.run(f"cc -w -I. kept.c -o kept {library.LIBRARY} -Wl,--allow-shlib-undefined "
                       "$(pkg-config --cflags --libs gio-2.0)", shell=True, cwd=folder, check=True)
        self.check(folder / "kept")


class Reference(ToolTest):
    def test_it_has_a_page_for_every_function(self):
        if not (BUILD / "reference").exists():
            self.skipTest("needs a build with gi-docgen")
        pages = "".join(page.read_text() for page in (BUILD / "reference").glob("*.*.html")
                        if not page.name.startswith("class."))  # those also list GObject's
        names = re.findall(r"smartcube_\w+", (SOURCE / "src/client/libsmartcube.sym").read_text())
        self.assertEqual([name for name in names
                          if name not in pages and not name.endswith("_get_type")], [])
        self.assertNotIn("No description", pages)
        self.assertIn("Faces are named by their centres",
                      (BUILD / "reference" / "method.Event.get_move.html").read_text())
