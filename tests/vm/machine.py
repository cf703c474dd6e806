# SPDX-License-Identifier: MIT
"""What the tests in the test machine have in common."""

import functools
import os
import re
import subprocess
import time
import unittest
from pathlib import Path

from gi.repository import Gio, GLib

import frames
from daemon import Client, wait_for
from sim import Sim

assert "smartcubed-test" in Path("/proc/cmdline").read_text(), "this is for tests/vm/run to start"

BUS = os.environ["DBUS_SYSTEM_BUS_ADDRESS"] = "unix:path=/run/dbus/system_bus_socket"
SOCKET = "/run/smartcubed/frames.sock"
CONFIGURATION = Path("/etc/smartcubed.conf")
MOVES = "R U' F D' L B'".split()


def run(*command, status=0, user=None):
    # Since version 124, polkit takes the groups from the process that calls.
    identity = dict(user=user, group=user, extra_groups=["cubers"]) if user else {}
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                            timeout=2 * frames.DEADLINE_S, **identity)
    assert status in (None, result.returncode), f"{command}: {result.returncode}\n{result.stdout}"
    return result.stdout


def run_python_as_guest(code):
    return run("env", "PYTHONPATH=/source/tests/lib", "python3", "-c", code, user="guest").strip()


def unit(name, field):
    return run("systemctl", "show", "--value", "-p", field, name).strip()


def until(condition, what):
    return wait_for(condition, what, pause_s=0.2)


def controllers():
    """The host's and the simulator's. After replugging, their numbers may be others."""
    return sorted(path for path in Path("/sys/class/bluetooth").iterdir() if ":" not in path.name)


def start_controllers():
    """The kernel gives a new controller 2 s to answer, which a busy host can miss."""
    for _ in range(5):
        run("systemctl", "restart", "btvirt")
        deadline = time.monotonic() + 20
        while time.monotonic() < deadline:
            objects = run("busctl", "--list", "tree", "org.bluez", status=None)
            if len(re.findall(r"^/org/bluez/hci\d+$", objects, re.M)) == 2:
                return
    raise AssertionError("the controllers do not start")


@functools.cache
def prepare_machine():
    # Its dependencies are in /usr, but this machine's dpkg has no record of them.
    run("dpkg", "--force-depends", "--install", "/smartcubed.deb")
    start_controllers()


class MachineTest(unittest.TestCase):
    """Each test starts with the service stopped, and with no device known."""

    @classmethod
    def setUpClass(cls):
        prepare_machine()

    def setUp(self):
        self.client = Client(BUS)
        self.addCleanup(self.client.close)
        self.addCleanup(self.assert_bluetoothd_has_not_crashed)
        self.addCleanup(lambda: self.sim.close())
        self.start_sim()
        self.addCleanup(self.reset_service)

    def start_sim(self):
        self.sim = Sim("--controller", controllers()[1].name)
        self.sim.command("list")
        until(lambda: self.adapter("Powered"), "the adapter")

    def reset_service(self):
        run("systemctl", "stop", "smartcubed.service")
        self.assertEqual(unit("smartcubed.service", "Result"), "success")
        run("systemctl", "reset-failed")
        Path("/var/lib/smartcubed/devices").unlink(missing_ok=True)

    def assert_bluetoothd_has_not_crashed(self):
        self.assertNotRegex(run("dmesg"), "segfault|general protection|traps:")
        ends = re.findall(r"Main process exited, (.*)", run("journalctl", "-u", "bluetooth"))
        self.assertLessEqual(set(ends), {"code=killed, status=9/KILL"})

    def adapter(self, name):
        try:
            return self.client.bus.call_sync(
                "org.bluez", f"/org/bluez/{controllers()[0].name}",
                "org.freedesktop.DBus.Properties", "Get",
                GLib.Variant("(ss)", ["org.bluez.Adapter1", name]), None,
                Gio.DBusCallFlags.NO_AUTO_START, -1, None).unpack()[0]
        except GLib.Error:
            return None

    def reader(self):
        reader = frames.Reader(SOCKET)
        self.addCleanup(reader.close)
        return reader

    def connect(self, device):
        address = self.sim.command(f"add {device}")
        run("smartcubectl", "connect", "--timeout=80", address)
        return address

    def assert_follows(self, reader, address):
        signals = self.client.collect("Move", address)
        for move in MOVES:
            self.sim.command(f"turn {address} {move}")
            self.assertEqual(reader.moves(1, address), [move])
        truth = self.sim.command(f"state {address}")
        self.assertEqual(reader.frames[-1].facelets, truth)
        until(lambda: len(signals) >= len(MOVES), "the signals")
        self.assertEqual(([signal[0] for signal in signals], signals[-1][-1]), (MOVES, truth))

    def remove(self, address):
        self.sim.command(f"remove {address}")
        run("smartcubectl", "forget", address)
