# SPDX-License-Identifier: MIT
"""Each release's clients, library and examples pass their own tests against today's daemon."""

import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import library
import paths
import released


class Programs:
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


class FirstRelease(Programs, unittest.TestCase):
    commit = "a6da0d3"

    def adapt(self, test):
        """Its example of an unsupported device is supported now; this one still is not."""
        return test.replace("gan-251", "giiker-2x2")


class SecondRelease(Programs, unittest.TestCase):
    commit = "79e478c"

    def adapt(self, test):
        """It waits for a status that lasts only until BlueZ reports that the link is gone."""
        return test.replace('wait_device(OTHER, Status="available")',
                            'wait_device(OTHER, Status="absent")')

    def test_its_library_from_c(self):
        self.assert_passes("tests/client/test_recovery.py")

    def test_its_library_from_python(self):
        self.assert_passes("tests/client/test_objects.py")

    def test_its_python_programs_on_todays_library(self):
        library.needs_typelib()
        self.assert_passes("tests/client/test_objects.py",
                           **{file.name: file for file in (library.LIBRARY, library.TYPELIB)})

    def test_its_bindings_on_todays_binary(self):
        """Its typelib calls the functions as a C program that was compiled then would."""
        self.assert_passes("tests/client/test_objects.py",
                           **{library.LIBRARY.name: library.LIBRARY})

    def test_its_browser_host(self):
        self.assert_passes("tests/host/test_bridge.py")

    def test_sharing(self):
        self.assert_passes("tests/share/test_share.py")
