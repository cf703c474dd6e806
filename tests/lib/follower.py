# SPDX-License-Identifier: MIT
"""The daemon's drivers as an app on a phone, which follows what `share` serves."""

import queue

from gi.repository import GLib

from bluez_server import CHARACTERISTIC, PROPERTIES, variants
from daemon import wait_for
from host import PROPERTIES as FLAGS
from host import Piped
from paths import BUILD


class Follower(Piped):
    def __init__(self, bluez, device):
        self.bluez, self.device = bluez, device
        self.ready, self.facelets, self.moves = False, None, []
        self._lines = queue.SimpleQueue()
        super().__init__([BUILD / "tests" / "host" / "decoder"])

        self._paths = sorted(path for path, each in bluez.application.items()
                             if CHARACTERISTIC in each)
        self._tell("name", 0, bluez.advertisement["LocalName"])
        for company, data in bluez.advertisement["ManufacturerData"].items():
            self._tell("maker", company, bytes(data).hex())
        for path in self._paths:
            entry = bluez.application[path][CHARACTERISTIC]
            service = bluez.application[entry["Service"]]["org.bluez.GattService1"]["UUID"]
            flags = sum(1 << FLAGS.index(name) for name in entry["Flags"])
            self._tell("characteristic", flags, f"{service}\t{entry['UUID']}")
        bluez.bus.signal_subscribe(bluez.owner, PROPERTIES, "PropertiesChanged", None,
                                   CHARACTERISTIC, 0, self._hear)
        self._tell("start")
        wait_for(lambda: self.pump() and self.ready, "the follower to read the cube")

    def _tell(self, word, number=0, text=""):
        self.write(f"{word}\t{number}\t{text}\n".encode())

    def _hear(self, bus, sender, path, interface, signal, body):
        self._tell("notified", self._paths.index(path), bytes(body[1]["Value"]).hex())

    def _read(self):
        for line in self.process.stdout:
            self._lines.put(line.decode().rstrip("\n").split(" "))

    def _perform(self, op, index, value):
        options = variants(dict(device=self.device))
        method, arguments = dict(
            subscribe=("StartNotify", None),
            read=("ReadValue", GLib.Variant("(a{sv})", [options])),
            write=("WriteValue", GLib.Variant("(aya{sv})", [bytes.fromhex(value), options])))[op]
        reply = self.bluez.ask(self._paths[int(index)], CHARACTERISTIC, method, arguments)
        self._tell("done", 0, bytes(reply[0]).hex() if reply else "")

    def pump(self):
        """Does what the drivers have asked for. Returns the state that they have."""
        while not self._lines.empty():
            word, *rest = self._lines.get()
            if word == "op":
                self._perform(*rest)
            elif word == "cube":
                self.facelets = rest[0]
            elif word == "move":
                self.moves.append(rest[0])
            self.ready |= word == "ready"
        return self.facelets
