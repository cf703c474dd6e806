# SPDX-License-Identifier: MIT
"""Runs a release's own tests, with its programs, against today's daemon."""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import paths
import released


class Release:
    commit = None

    def adapt(self, test):
        return test

    def assert_passes(self, test, *patterns, **today):
        """In a build folder that is the release's, but for the daemon and the files in `today`."""
        old = released.file("", self.commit)
        files = {file.name: file for file in old.iterdir()} | dict(today, smartcubed=paths.DAEMON)
        with tempfile.TemporaryDirectory(prefix="smartcubed-") as build:
            for name, file in files.items():
                Path(build, name).symlink_to(file.resolve())
            copy = Path(build, Path(test).name)
            copy.write_text(self.adapt((old / test).read_text()))
            done = subprocess.run(
                [sys.executable, "-B", old / "tests/lib/tap.py", copy, *patterns],
                env={**os.environ, "SC_BUILD_DIR": build}, text=True,
                stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.assertEqual(done.returncode, 0, re.sub(r"(?m)^ok .*\n", "", done.stdout))
        if reasons := set(re.findall(r"# SKIP (.*)", done.stdout)):
            self.skipTest(f"in part: {'; '.join(reasons)}")


class Clients(Release):
    """What every release has."""

    def test_managing_devices(self):
        self.assert_passes("tests/ctl/test_devices.py")

    def test_watching_and_recording(self):
        self.assert_passes("tests/ctl/test_live.py")

    def test_the_timer(self):
        self.assert_passes("tests/ctl/test_timer.py")

    def test_the_examples(self):
        self.assert_passes("tests/ctl/test_contrib.py", "Examples")

    def test_a_dbus_client(self):
        self.assert_passes("tests/daemon/test_dbus.py", "Interfaces")

    def test_a_socket_client(self):
        self.assert_passes("tests/daemon/test_socket.py")
