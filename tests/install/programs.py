# SPDX-License-Identifier: MIT
"""The manual's programs, built against what is installed under $SC_PREFIX, and run under ASan."""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import cube
import paths
from frames import DEADLINE_S
from tools import ToolTest

PREFIX = Path(os.environ["SC_PREFIX"])
LIBDIR, = (found.parent for found in PREFIX.rglob("libsmartcube-1.0.so.0"))
ENV = dict(LD_LIBRARY_PATH=str(LIBDIR), GI_TYPELIB_PATH=str(LIBDIR / "girepository-1.0"),
           PKG_CONFIG_PATH=str(LIBDIR / "pkgconfig"), G_SLICE="always-malloc",
           G_DEBUG="fatal-warnings", ASAN_OPTIONS="fast_unwind_on_malloc=0")

# Python answers Ctrl-C by killing itself, which would skip the search for leaks.
RUN_TO_THE_END = """import contextlib, runpy, sys
with contextlib.suppress(KeyboardInterrupt):
    runpy.run_path(sys.argv[1])"""


def simulated():
    return paths.SOURCE / "tests/released/data/gan-gen2.jsonl", cube.SOLVED, "R U' F D' L B'"


def real():
    trace = paths.shared_file("captures/gocube-full-solve.jsonl")
    truth = json.loads(trace.with_suffix(".expected.json").read_text())
    return trace, truth["initial"], truth["moves"]


class Programs(ToolTest):
    def save(self, language, name):
        folder = tempfile.TemporaryDirectory(prefix="smartcubed-")
        self.addCleanup(folder.cleanup)
        manual = (PREFIX / "share/doc/smartcubed/library.md").read_text()
        file = Path(folder.name, name)
        file.write_text(re.search(f"(?s)```{language}\n(.*?)```", manual)[1])
        return file

    def follow(self, recording, *command, **env):
        """Plays it three times, with a restart and then a crash between. Returns the end."""
        trace, facelets, moves = recording
        self.start("--speed=max", flags=["--auto-connect=any"])
        program = self.launch(*command, env={**ENV, **env})
        for kill in None, False, True:
            if kill is not None:
                self.daemon.stop(kill)
                self.sim.command("remove")
                self.sim.command("bluez restart")
                self.daemon.start()
            self.sim.command(f"replay {trace}")
            state = facelets
            for move in moves.split():
                state = cube.turn(state, move)
                self.assertEqual(program.out.line(), f"{move} {state}")
        program.send_signal(signal.SIGINT)
        rest, errors = program.communicate(timeout=DEADLINE_S)
        self.assertEqual(program.out.unread + rest, b"")
        return program.returncode, errors.decode()

    def check_c(self, recording):
        source = self.save("c", "moves.c")
        subprocess.run("cc -Wall -Werror -g -fsanitize=address moves.c -o moves "
                       "$(pkg-config --cflags --libs smartcube-1.0)",
                       shell=True, check=True, cwd=source.parent, env={**os.environ, **ENV})
        self.assertEqual(self.follow(recording, source.with_suffix("")), (0, ""))

    def check_python(self, recording):
        """Python and PyGObject leak by themselves, also in a handler that we have called."""
        asan = subprocess.check_output(["cc", "-print-file-name=libasan.so"], text=True).strip()
        _, report = self.follow(recording, sys.executable, "-Iuc", RUN_TO_THE_END,
                                self.save("python", "moves.py"), LD_PRELOAD=asan,
                                LSAN_OPTIONS="log_threads=1")
        self.assertIn("Processing thread", report, "there was no search for leaks")
        self.assertNotIn("ERROR: AddressSanitizer", report)
        for leak in report.split("\n\n"):
            innermost = re.search("smartcube|src/client/|python|girepository", leak)
            self.assertFalse(innermost and innermost[0] in ("smartcube", "src/client/"), leak)

    def test_c_with_a_simulated_cubes_recording(self):
        self.check_c(simulated())

    def test_c_with_a_real_cubes_recording(self):
        self.check_c(real())

    def test_python_with_a_simulated_cubes_recording(self):
        self.check_python(simulated())

    def test_python_with_a_real_cubes_recording(self):
        self.check_python(real())
