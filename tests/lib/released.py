# SPDX-License-Identifier: MIT
"""The last release, built from git's history when first asked for, and then kept."""

import fcntl
import os
import shutil
import subprocess
import unittest
from pathlib import Path

from paths import BUILD, SOURCE

COMMIT = "a6da0d30cbe1b4118cb84313aa54d60da939d60f"
FOLDER = Path(os.environ.get("SC_WORK_DIR", BUILD)) / "released" / COMMIT[:7]


def _build():
    git = ["git", "-C", SOURCE]
    if not (shutil.which("git") and (SOURCE / ".git").exists() and
            subprocess.run([*git, "cat-file", "-e", COMMIT], capture_output=True).returncode == 0):
        raise unittest.SkipTest(f"needs git, and a clone whose history has {COMMIT[:7]}")

    shutil.rmtree(FOLDER, ignore_errors=True)
    FOLDER.mkdir()
    subprocess.run(["tar", "-x", "-C", FOLDER], check=True,
                   input=subprocess.check_output([*git, "archive", COMMIT]))
    # Without the flags of the make that runs the tests.
    env = {name: os.environ[name] for name in ["PATH", "PKG_CONFIG_PATH"] if name in os.environ}
    for command in ["autoreconf -i", "./configure --disable-dependency-tracking CFLAGS=-O0",
                    f"make -j{os.cpu_count()}"]:
        done = subprocess.run(command.split(), cwd=FOLDER, env=env, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        assert done.returncode == 0, f"{command} failed in {FOLDER}:\n{done.stdout[-3000:]}"
    (FOLDER / "complete").touch()


def file(name):
    """Such as "smartcubectl" or "contrib/examples/read-socket.py". Skips without the history."""
    FOLDER.parent.mkdir(parents=True, exist_ok=True)
    with open(FOLDER.parent / "lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (FOLDER / "complete").exists():
            _build()
    return FOLDER / name
