# SPDX-License-Identifier: MIT
"""The last release's client and examples pass their own tests against today's daemon."""

import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import paths
import released


class Programs(unittest.TestCase):
    def assert_passes(self, test, *patterns):
        with tempfile.TemporaryDirectory(prefix="smartcubed-") as build:
            Path(build, "smartcubed").symlink_to(paths.DAEMON.resolve())
            for name in ["smartcubectl", "smartcube-sim"]:
                Path(build, name).symlink_to(released.file(name))
            # Its example of an unsupported device is supported now; this one still is not.
            copy = Path(build, Path(test).name)
            copy.write_text(released.file(test).read_text().replace("gan-251", "giiker-2x2"))
            done = subprocess.run(
                [sys.executable, "-B", released.file("tests/lib/tap.py"), copy, *patterns],
                env={**os.environ, "SC_BUILD_DIR": build}, text=True,
                stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.assertEqual(done.returncode, 0, re.sub(r"(?m)^ok .*\n", "", done.stdout))
        if reasons := re.findall(r"# SKIP (.*)", done.stdout):
            self.skipTest(f"in part: {'; '.join(reasons)}")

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
