# SPDX-License-Identifier: MIT
"""The real daemon on a private bus, which serves as both its system and its session bus."""

import os
import socket
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from gi.repository import Gio, GLib

import paths
from frames import CONNECTED, DEADLINE_S, Reader
from sim import Sim

NAME = "org.smartcubed.Gateway1"
ROOT = "/org/smartcubed"

CUBE_PROTOCOLS = ["gan-gen1", "gan-gen2", "gan-gen3", "gan-gen4", "moyu32", "moyu-mhc", "qiyi",
                  "gocube", "giiker", "heykube"]
TIMER_PROTOCOLS = ["gan-timer", "qiyi-timer"]


def wait_for(condition, what="a condition", pause_s=0.01):
    """Returns the condition's first true value. D-Bus signals are delivered meanwhile."""
    deadline = time.monotonic() + DEADLINE_S
    while True:
        while GLib.MainContext.default().iteration(False):
            pass
        if value := condition():
            return value
        assert time.monotonic() < deadline, f"timed out waiting for {what}"
        time.sleep(pause_s)


def device_path(address):
    return f"{ROOT}/device/{address.replace(':', '_')}"


class Client:
    """One connection to the bus. Members are named in full, as in "Device1.Connect"."""

    def __init__(self, bus_address):
        flags = Gio.DBusConnectionFlags
        self.bus = Gio.DBusConnection.new_for_address_sync(
            bus_address, flags.AUTHENTICATION_CLIENT | flags.MESSAGE_BUS_CONNECTION, None, None)

    def close(self):
        if not self.bus.is_closed():
            self.bus.close_sync(None)

    def _call(self, address, interface, method, *texts):
        arguments = GLib.Variant(f"({'s' * len(texts)})", texts)
        reply, fds = self.bus.call_with_unix_fd_list_sync(
            NAME, device_path(address) if address else ROOT, interface, method, arguments, None,
            Gio.DBusCallFlags.NO_AUTO_START, DEADLINE_S * 1000, None, None)
        if fds:
            return socket.socket(fileno=fds.steal_fds()[0])
        return reply.unpack()[0] if reply.n_children() else None

    def call(self, member, address=None, *texts):
        interface, method = member.split(".")
        return self._call(address, f"org.smartcubed.{interface}", method, *texts)

    def refusal(self, member, address=None, *texts):
        """The last part of the error's name, and its message."""
        try:
            self.call(member, address, *texts)
        except GLib.Error as error:
            name = Gio.DBusError.get_remote_error(error)
            return name.removeprefix("org.smartcubed.Error."), error.message
        raise AssertionError(f"{member} succeeded")

    def get(self, member, address=None):
        interface, name = member.split(".")
        return self._call(address, "org.freedesktop.DBus.Properties", "Get",
                          f"org.smartcubed.{interface}", name)

    def devices(self):
        """Each device's Device1 properties, by address."""
        objects = self._call(None, "org.freedesktop.DBus.ObjectManager", "GetManagedObjects")
        devices = [interfaces["org.smartcubed.Device1"] for interfaces in objects.values()]
        return {device["Address"]: device for device in devices}

    def wait_device(self, address, **wanted):
        def match():
            device = self.devices().get(address)
            return device and wanted.items() <= device.items() and device
        return wait_for(match, f"{address} with {wanted}")

    def wait_gateway(self, name, value):
        wait_for(lambda: self.get(f"Gateway1.{name}") == value, f"{name} to be {value}")

    def collect(self, signal, address=None):
        """A list that gains the arguments of each such signal, during wait_for()."""
        heard = []
        self.bus.signal_subscribe(
            None, None, signal, address and device_path(address), None, Gio.DBusSignalFlags.NONE,
            lambda *event: heard.append(event[-1].unpack()))
        self.has_daemon()  # a round trip, after which the bus has the rule
        return heard

    def has_daemon(self):
        return self.bus.call_sync(
            "org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus", "NameHasOwner",
            GLib.Variant("(s)", [NAME]), None, Gio.DBusCallFlags.NONE, -1, None).unpack()[0]

    def connect(self, address):
        """Scans for a device and connects to it, as a user would."""
        self.call("Gateway1.StartDiscovery")
        self.wait_device(address)
        self.call("Device1.Connect", address)
        self.call("Gateway1.StopDiscovery")


class Daemon(Client):
    """`env` is what its clients need. Closing it fails unless the daemon ends cleanly."""

    def __init__(self, bus_address, *flags, start=True):
        super().__init__(bus_address)
        self._folder = tempfile.TemporaryDirectory(prefix="smartcubed-")
        self.folder = Path(self._folder.name)
        self.socket_path = self.folder / "frames.sock"
        self.state_file = self.folder / "state" / "devices"
        self.prefix = []
        self.flags = flags
        self.process = None
        self.env = dict(os.environ, DBUS_SYSTEM_BUS_ADDRESS=bus_address,
                        DBUS_SESSION_BUS_ADDRESS=bus_address,
                        **{f"XDG_{kind}_HOME": str(self.folder / kind.lower())
                           for kind in ("CACHE", "CONFIG", "DATA", "STATE")})
        self._readers = []
        if start:
            self.start()

    def command_line(self, *flags):
        return [*self.prefix, paths.DAEMON, "--bus=session", "--config=/dev/null", "--verbose",
                f"--socket={self.socket_path}", f"--state-dir={self.state_file.parent}",
                *self.flags, *flags]

    def start(self, *flags, **popen):
        with open(self.folder / "log", "ab") as log:
            self.process = subprocess.Popen(self.command_line(*flags), env=self.env, stderr=log,
                                            **popen)
        wait_for(lambda: self.has_daemon() or self.process.poll() is not None, "the daemon")
        assert self.process.poll() is None, self.log()

    def stop(self, kill=False):
        process, self.process = self.process, None
        process.kill() if kill else process.terminate()
        assert process.wait(DEADLINE_S) == (-9 if kill else 0), self.log()
        wait_for(lambda: not self.has_daemon(), "the daemon to leave the bus")

    def log(self):
        return (self.folder / "log").read_text()

    def reader(self, **options):
        self._readers.append(Reader(self.socket_path, **options))
        return self._readers[-1]

    def wait_for_gyroscope(self):
        """The only cube's first sample, which sets its upright, has come."""
        reader = self.reader()
        wait_for(lambda: reader.command("query")[-2].w, "the gyroscope's first sample")

    def close(self):
        try:
            if self.process:
                self.stop()
        finally:
            for reader in self._readers:
                reader.close()
            super().close()
            self._folder.cleanup()

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()


class DaemonTest(unittest.TestCase):
    maxDiff = None

    def start(self, *sim_arguments, flags=(), start=True):
        """Sets self.sim and self.daemon."""
        self.sim = Sim(*sim_arguments)
        self.addCleanup(self.sim.close)
        self.daemon = Daemon(self.sim.address, *flags, start=start)
        self.addCleanup(self.daemon.close)

    def add(self, device):
        return self.sim.command(f"add {device}")

    def connect(self, device):
        """Adds a cube and connects it. Returns its address, and a reader that has seen it come."""
        address, reader = self.add(device), self.daemon.reader()
        self.daemon.connect(address)
        reader.next(CONNECTED, address)
        return address, reader

    def together(self, *commands):
        """Has the simulator run these with no pause between, however busy the machine is."""
        self.sim.process.stdin.write("".join(f"{command}\n" for command in commands))
        self.sim.process.stdin.flush()
        for command in commands:
            self.assertRegex(self.sim.process.stdout.readline(), "^ok", command)

    def assert_follows(self, reader, address, moves="R U' F D' L B'"):
        self.sim.command(f"turn {address} {moves}")
        self.assertEqual(reader.moves(len(moves.split()), address), moves.split())
        self.assertEqual(reader.frames[-1].facelets, self.sim.command(f"state {address}"))

    def client(self):
        client = Client(self.sim.address)
        self.addCleanup(client.close)
        return client
