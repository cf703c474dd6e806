# SPDX-License-Identifier: MIT
"""Runs smartcube-sim for a test. Its flags and commands are in docs/simulator.md.

with Sim("--device", "gan-gen2") as sim:
    start_something(env=sim.environment)
    sim.command("wait subscribed")
    sim.command("turn R U R'")
"""

import os
import shlex
import subprocess

from paths import SIM

VARIABLE = "DBUS_SYSTEM_BUS_ADDRESS"


class SimError(Exception):
    """The simulator answered a command with an error."""


class Sim:
    def __init__(self, *arguments):
        # With --exit-on-eof it ends even if the test is killed.
        self.process = subprocess.Popen(
            [SIM, "--exit-on-eof", *map(str, arguments)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            encoding="utf-8",
        )
        if "--controller" in arguments:
            return
        self.address = shlex.split(self._read_line())[1].removeprefix(f"{VARIABLE}=")
        self.environment = {**os.environ, VARIABLE: self.address}

    def _read_line(self):
        line = self.process.stdout.readline()
        if not line:
            self.close()
            raise AssertionError("smartcube-sim ended unasked")
        return line.rstrip("\n")

    def command(self, text):
        """Returns what follows "ok", or raises SimError."""
        self.process.stdin.write(f"{text}\n")
        self.process.stdin.flush()
        verdict, _, value = self._read_line().partition(" ")
        if verdict != "ok":
            raise SimError(f"{text[:200]}: {value}")
        return value

    def status(self, device=""):
        """The answer to "status" as a dict of booleans and counts."""
        pairs = (word.split("=") for word in self.command(f"status {device}").split())
        return {key: int(value) if value.isdigit() else value == "yes" for key, value in pairs}

    def close(self):
        """Ends the simulator, and fails if it exits badly, as it does under a sanitizer."""
        if self.process.returncode is None:
            try:
                self.process.communicate(timeout=60)
            finally:
                self.process.kill()
        if self.process.returncode != 0:
            raise AssertionError(f"smartcube-sim exited with {self.process.returncode}")

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()
