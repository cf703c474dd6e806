# SPDX-License-Identifier: MIT
"""The second release's client, examples and browser host work with today's daemon."""

import unittest

import released_programs

AWAIT_STREAM = """angles = iter([8, 16] * 1000)
        wait_for(lambda: self.sim.command(f"angle {self.address} R {next(angles)}")
                 or read()[0] & 1023, "the stream", pause_s=0.1)"""


class Clients(released_programs.Clients, unittest.TestCase):
    commit = "79e478c"

    def adapt(self, test):
        """An interface may have gained members. And a face must not move before it streams."""
        angle = 'self.sim.command(f"angle {self.address} R 30")'
        test = test.replace(angle, f"{AWAIT_STREAM}\n        {angle}")
        return test.replace("assertEqual(served[name], members",
                            "assertGreaterEqual(served[name], members")

    def test_the_browser_host(self):
        self.assert_passes("tests/host/test_bridge.py")

    def test_sharing(self):
        self.assert_passes("tests/share/test_share.py")
