# SPDX-License-Identifier: MIT
"""Earlier releases, built from git's history and then kept. $SC_TEST_RELEASED asks for that."""

import fcntl
import os
import shutil
import subprocess
import unittest
from pathlib import Path

from paths import BUILD, SOURCE

# Oldest first, each with the helpers that its own tests need built.
COMMITS = {
    "a6da0d3": [],
    "79e478c": ["tests/client/listener", "tests/host/decoder"],
}
FOLDER = Path(os.environ.get("SC_WORK_DIR", BUILD)) / "released"


def _build(commit):
    git = ["git", "-C", SOURCE]
    if not (shutil.which("git") and (SOURCE / ".git").exists() and
            subprocess.run([*git, "cat-file", "-e", commit], capture_output=True).returncode == 0):
        raise unittest.SkipTest(f"needs git, and a clone whose history has {commit}")

    folder = FOLDER / commit
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    subprocess.run(["tar", "-x", "-C", folder], check=True,
                   input=subprocess.check_output([*git, "archive", commit]))
    # Without the flags of the make that runs the tests.
    env = {name: os.environ[name] for name in ["PATH", "PKG_CONFIG_PATH"] if name in os.environ}
    for command in ["autoreconf -i", "./configure --disable-dependency-tracking CFLAGS=-O0",
                    f"make -j{os.cpu_count()} all {' '.join(COMMITS[commit])}"]:
        done = subprocess.run(command.split(), cwd=folder, env=env, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        assert done.returncode == 0, f"{command} failed in {folder}:\n{done.stdout[-3000:]}"
    (folder / "complete").touch()


def file(name, commit="a6da0d3"):
    """Such as "smartcubectl" or "contrib/examples/read-socket.py"."""
    if not os.environ.get("SC_TEST_RELEASED"):
        raise unittest.SkipTest(f"builds {commit} only for contrib/check --released")
    FOLDER.mkdir(parents=True, exist_ok=True)
    with open(FOLDER / f"{commit}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (FOLDER / commit / "complete").exists():
            _build(commit)
    return FOLDER / commit / name
