# SPDX-License-Identifier: MIT
"""Running a Node script with cubing.js, which is in the folder that SC_NODE_MODULES names."""

import os
import shutil
import unittest
from pathlib import Path


def node_command(script, folder):
    """Node looks for modules beside a script, so it runs a copy in `folder`."""
    modules = os.environ.get("SC_NODE_MODULES")
    if not shutil.which("node") or not modules:
        raise unittest.SkipTest("needs Node, and cubing.js in $SC_NODE_MODULES")
    Path(folder, "node_modules").symlink_to(Path(modules).resolve())
    return ["node", shutil.copy(script, folder)]
