# SPDX-License-Identifier: MIT
"""The first release's client and examples work with today's daemon."""

import unittest

import released_programs


class Clients(released_programs.Clients, unittest.TestCase):
    commit = "a6da0d3"

    def adapt(self, test):
        """Its example of an unsupported device is supported now; this one still is not."""
        return test.replace("gan-251", "giiker-2x2")
