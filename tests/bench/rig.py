# SPDX-License-Identifier: MIT
"""The daemon, the simulator and the benchmarks' own programs, and what the kernel counts."""

import contextlib
import re
import socket
import subprocess
from pathlib import Path

from gi.repository import GLib

import paths
from daemon import Daemon, wait_for
from sim import Sim

PROGRAMS = paths.BUILD / "tests" / "bench"


class Rig(contextlib.ExitStack):
    def __init__(self, *sim_arguments, flags=()):
        super().__init__()
        self.sim = self.enter_context(Sim(*sim_arguments))
        self.daemon = self.enter_context(Daemon(self.sim.address, "--verbose=no", *flags))

    def connect(self, *devices):
        addresses = [self.sim.command(f"add {device}") for device in devices]
        self.daemon.call("Gateway1.StartDiscovery")
        wait_for(lambda: self.daemon.devices().keys() >= set(addresses), "the devices")
        for address in addresses:
            self.daemon.call("Device1.Connect", address)
        self.daemon.call("Gateway1.StopDiscovery")
        return addresses

    def run(self, program, *arguments, **options):
        """Starts one of the C programs here, and waits until it is ready."""
        process = self.enter_context(subprocess.Popen(
            [PROGRAMS / program, *map(str, arguments)], env=self.daemon.env,
            stdout=subprocess.PIPE, text=True, **options))
        self.callback(process.kill)
        assert process.stdout.readline() == "ready\n", f"{program} did not start"
        return process

    def open_socket(self):
        reader = self.enter_context(socket.socket(socket.AF_UNIX))
        reader.connect(str(self.daemon.socket_path))
        return reader

    def bluez(self, path, member, *arguments):
        interface, method = member.rsplit(".", 1)
        return self.daemon.bus.call_sync("org.bluez", path, interface, method,
                                         GLib.Variant.new_tuple(*arguments), None, 0, -1).unpack()

    def subscribe_by_hand(self, device):
        """Connects a device past the daemon. Returns its address and notifying characteristic."""
        address = self.sim.command(f"add {device}")
        root = f"/org/bluez/hci0/dev_{address.replace(':', '_')}"

        def objects():
            return self.bluez("/", "org.freedesktop.DBus.ObjectManager.GetManagedObjects")[0]

        def notifying():
            return [path for path, found in objects().items() if path.startswith(root) and
                    "notify" in found.get("org.bluez.GattCharacteristic1", {}).get("Flags", [])]

        self.bluez("/org/bluez/hci0", "org.bluez.Adapter1.StartDiscovery")
        wait_for(lambda: root in objects(), "the device")
        self.bluez("/org/bluez/hci0", "org.bluez.Adapter1.StopDiscovery")
        self.bluez(root, "org.bluez.Device1.Connect")
        path = wait_for(notifying, "its services")[0]
        self.bluez(path, "org.bluez.GattCharacteristic1.StartNotify")
        return address, path

    def _of_threads(self, name, pid=None):
        return [file.read_text()
                for file in Path(f"/proc/{pid or self.daemon.process.pid}/task").glob(f"*/{name}")]

    def threads(self):
        return len(self._of_threads("status"))

    def cpu_s(self):
        return sum(int(text.split()[0]) for text in self._of_threads("schedstat")) / 1e9

    def wakeups(self, pid=None):
        return sum(int(re.search(r"^voluntary_ctxt_switches:\s+(\d+)", text, re.M)[1])
                   for text in self._of_threads("status", pid))

    def resident_mib(self, pid=None, part="VmRSS"):
        status = Path(f"/proc/{pid or self.daemon.process.pid}/status").read_text()
        return int(re.search(rf"{part}:\s+(\d+)", status)[1]) / 1024
