# SPDX-License-Identifier: MIT
"""The second release's library works with today's daemon, and its users with today's library."""

import unittest

import library
import released_programs


class Library(released_programs.Release, unittest.TestCase):
    commit = "79e478c"

    def adapt(self, test):
        """It waits for a status that lasts only until BlueZ reports that the link is gone, and
        for a capability that comes before the gyroscope's first sample."""
        turns = 'for command in "turn R U R\'", "pause 0.5"'
        test = test.replace(turns, f"self.daemon.wait_for_gyroscope()\n        {turns}")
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
