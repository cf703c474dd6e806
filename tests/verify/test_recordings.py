# SPDX-License-Identifier: MIT
"""Every file in tests/recordings, at its own pace. docs/verify.md says how to add one."""

import unittest
from concurrent.futures import ThreadPoolExecutor

import expected
import paths

AT_ONCE = 8


class Recordings(unittest.TestCase):
    maxDiff = None

    def test_each_is_followed_as_its_owner_was_asked_to_use_it(self):
        files = sorted(path for path in (paths.SOURCE / "tests" / "recordings").rglob("*")
                       if path.is_file() and path.suffix != ".md")
        self.assertTrue(files)
        with ThreadPoolExecutor(AT_ONCE) as pool:
            for file, faults in [(file, pool.submit(expected.find_faults, file)) for file in files]:
                with self.subTest(file.name):
                    self.assertEqual(faults.result(), [])
