# SPDX-License-Identifier: MIT
"""Where the programs under test are, and the data that is kept outside the project."""

import os
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SC_BUILD_DIR", SOURCE / "build"))
SHARED = Path(os.environ.get("SC_SHARED_DIR", SOURCE.parent / "shared"))

DAEMON = BUILD / "smartcubed"
CTL = BUILD / "smartcubectl"
SIM = BUILD / "smartcube-sim"


def shared_file(name):
    """A recording or vector file. Skips the calling test if it is absent."""
    if not (SHARED / name).exists():
        raise unittest.SkipTest(f"{name} is not here")
    return SHARED / name
