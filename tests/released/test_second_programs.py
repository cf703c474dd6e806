# SPDX-License-Identifier: MIT
"""The second release's client, examples and browser host work with today's daemon."""

import unittest

import released_programs


class Clients(released_programs.Clients, unittest.TestCase):
    commit = "79e478c"

    def adapt(self, test):
        """An interface may have gained members."""
        return test.replace("assertEqual(served[name], members",
                            "assertGreaterEqual(served[name], members")

    def test_the_browser_host(self):
        self.assert_passes("tests/host/test_bridge.py")

    def test_sharing(self):
        self.assert_passes("tests/share/test_share.py")
