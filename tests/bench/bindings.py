# SPDX-License-Identifier: MIT
"""smartcubectl bind and its baseline. Each prints a line for each clockwise turn."""

import contextlib

import cube
import paths
from tools import Program


@contextlib.contextmanager
def _started(rig, *command):
    program = Program(command, env=rig.daemon.env)
    try:
        yield program
    finally:
        program.close()


@contextlib.contextmanager
def bind(rig, *more):
    """Sequences start anticlockwise, so a turn is compared with a sixth of them and never waits."""
    sequences = [f"{cube.FACES[seed % 6]}' {' '.join(cube.random_turns(7, seed))}"
                 for seed in range(994)]
    lines = [f"{turns} = run true" for turns in [*sequences, *cube.FACES]]
    file = rig.daemon.folder / "bindings"
    file.write_text("\n".join([*lines, *more]))
    with _started(rig, paths.CTL, "bind", "--dry-run", f"--file={file}") as program:
        program.err.until(" is connected.")
        yield program


@contextlib.contextmanager
def listen(rig):
    with _started(rig, paths.BUILD / "tests/client/listener") as program:
        program.out.until("live=yes\n")
        yield program
