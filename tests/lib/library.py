# SPDX-License-Identifier: MIT
"""libsmartcube from Python, as it lies in the build."""

import os
import re
import subprocess
import sys
import unittest

import gi

from paths import BUILD

LIBRARY = BUILD / ".libs" / "libsmartcube-1.0.so.0"
TYPELIB = BUILD / "Smartcube-1.0.typelib"


def needs_typelib():
    if not TYPELIB.exists():
        raise unittest.SkipTest("needs a build with introspection")


def environment():
    """What a Python program needs to load it. ASan must come first, and Python itself leaks."""
    needs_typelib()
    found = dict(GI_TYPELIB_PATH=str(BUILD), LD_LIBRARY_PATH=str(LIBRARY.parent))
    needed = subprocess.check_output(["ldd", LIBRARY], text=True)
    if asan := re.search(r"=> (\S*libasan\S*)", needed):
        found.update(LD_PRELOAD=asan[1], ASAN_OPTIONS="detect_leaks=0")
    return found


def load():
    """The module, or None. Starts this process afresh, so call it before anything else."""
    if not TYPELIB.exists():
        return None
    if not os.environ.pop("SC_RESTARTED", None):
        os.execve(sys.executable, [sys.executable, "-B", *sys.argv],
                  dict(os.environ, SC_RESTARTED="yes", **environment()))
    gi.require_version("Smartcube", "1.0")
    from gi.repository import Smartcube
    for name in "LD_PRELOAD", "ASAN_OPTIONS":  # the programs that tests start are checked for leaks
        os.environ.pop(name, None)
    return Smartcube
