# SPDX-License-Identifier: MIT
"""Runs one file of unittest cases and prints TAP: tap.py FILE [PART-OF-A-TEST'S-NAME...]"""

import importlib.util
import os
import signal
import sys
import unittest
from pathlib import Path


class TapResult(unittest.TestResult):
    count = 0

    def report(self, verdict, test, note=""):
        self.count += 1
        print(f"{verdict} {self.count} - {test.id().replace('#', '')}{note}", flush=True)

    def report_failure(self, test, error):
        self.report("not ok", test)
        for line in self._exc_info_to_string(error, test).splitlines():
            print(f"# {line}", flush=True)

    def addSuccess(self, test):
        self.report("ok", test)

    def addSkip(self, test, reason):
        self.report("ok", test, f" # SKIP {reason}")

    def addFailure(self, test, error):
        super().addFailure(test, error)
        self.report_failure(test, error)

    addError = addFailure

    def addSubTest(self, test, subtest, error):
        super().addSubTest(test, subtest, error)
        if error:
            self.report_failure(subtest, error)


def enter_context(test, context):
    entered = context.__enter__()
    test.addCleanup(context.__exit__, None, None, None)
    return entered


def main(path, *patterns):
    # A test that forgets to name its private bus must not find the machine's own.
    for bus in ("SYSTEM", "SESSION"):
        os.environ[f"DBUS_{bus}_BUS_ADDRESS"] = "unix:path=/nonexistent"

    # A background job, or one under nohup, would hand on to its children that these are ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGHUP, signal.SIG_DFL)

    if sys.version_info < (3, 11):
        unittest.TestCase.enterContext = enter_context

    sys.path.append(str(Path(path).parent))
    spec = importlib.util.spec_from_file_location(Path(path).stem, path)
    module = importlib.util.module_from_spec(spec)
    sys.modules[spec.name] = module
    spec.loader.exec_module(module)

    loader = unittest.TestLoader()
    loader.testNamePatterns = [f"*{pattern}*" for pattern in patterns] or None
    result = TapResult()
    loader.loadTestsFromModule(module).run(result)
    print(f"1..{result.count}")
    return 0 if result.count and result.wasSuccessful() else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
