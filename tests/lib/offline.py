# SPDX-License-Identifier: MIT
"""Runs the commands of smartcubectl that need no daemon."""

import subprocess
import unittest

from paths import CTL

DEADLINE_S = 120


def run(*arguments, stdin=b""):
    """Returns the exit status, the lines of output, and what went to standard error."""
    data = stdin.encode() if isinstance(stdin, str) else stdin
    done = subprocess.run([CTL, *arguments], input=data, capture_output=True, timeout=DEADLINE_S)
    return done.returncode, done.stdout.decode().split("\n")[:-1], done.stderr.decode()


class OfflineTest(unittest.TestCase):
    maxDiff = None

    def lines(self, *arguments, stdin=b""):
        """The output of a command that must succeed in silence."""
        status, lines, errors = run(*arguments, stdin=stdin)
        self.assertEqual((status, errors), (0, ""))
        return lines

    def convert(self, values, *options):
        return self.lines("convert", *options, stdin="".join(f"{value}\n" for value in values))

    def assert_refused(self, message, *arguments, stdin=b"", status=1):
        result = run(*arguments, stdin=stdin)
        self.assertEqual(result[:2], (status, []))
        self.assertIn(message, result[2])
