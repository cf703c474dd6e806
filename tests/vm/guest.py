# SPDX-License-Identifier: MIT
"""Gathers every test_*.py of this folder. They run only in the machine that tests/vm/run boots."""

from pathlib import Path


def load_tests(loader, _tests, _pattern):
    return loader.discover(Path(__file__).parent)
