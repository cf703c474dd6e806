# SPDX-License-Identifier: MIT
"""A plain BlueZ client that writes down what it sees, in order."""

import time

from gi.repository import Gio, GLib

PATIENCE_S = 20
ADAPTER = "/org/bluez/hci0"
PROPERTIES = "org.freedesktop.DBus.Properties"
INTERFACES = ["Adapter1", "Device1", "GattService1", "GattCharacteristic1"]


def interface_at(path):
    return "org.bluez." + INTERFACES[path.count("/") - 3]


def device_path(address):
    return f"{ADAPTER}/dev_{address.replace(':', '_')}"


def options(**values):
    return {key: GLib.Variant("s" if isinstance(v, str) else "b", v) for key, v in values.items()}


class Client:
    """Each event is (path, what, value). What is a property, "added", "removed" or a method."""

    def __init__(self, address):
        flags = Gio.DBusConnectionFlags
        self.bus = Gio.DBusConnection.new_for_address_sync(
            address, flags.AUTHENTICATION_CLIENT | flags.MESSAGE_BUS_CONNECTION, None, None
        )
        self.events = []
        self.bus.signal_subscribe(None, None, None, None, None, 0, self._on_signal)
        self.objects()

    def close(self):
        if not self.bus.is_closed():
            self.bus.close_sync(None)

    def _on_signal(self, bus, sender, path, interface, member, arguments):
        values = arguments.unpack()
        if path.startswith("/org/smartcubed"):
            return
        if member == "PropertiesChanged":
            self.events += [(path, name, value) for name, value in values[1].items()]
            self.events += [(path, name, None) for name in values[2]]
        elif member == "InterfacesAdded" and interface_at(values[0]) in values[1]:
            self.events.append((values[0], "added", values[1][interface_at(values[0])]))
        elif member == "InterfacesRemoved" and interface_at(values[0]) in values[1]:
            self.events.append((values[0], "removed", None))
        elif member == "NameOwnerChanged" and values[0] == "org.bluez":
            self.events.append(("/", "owned", bool(values[2])))

    def start(self, path, method, signature="", *arguments, interface=None):
        """Calls without waiting. The event's value is the reply, or the error as text."""

        def on_reply(bus, result):
            try:
                reply = bus.call_finish(result).unpack()
                self.events.append((path, method, reply[0] if reply else "ok"))
            except GLib.Error as error:
                self.events.append((path, method, error.message.partition(".Error.")[2]))

        body = GLib.Variant(f"({signature})", arguments)
        interface = interface or interface_at(path)
        self.bus.call("org.bluez", path, interface, method, body, None, 0, -1, None, on_reply)

    def call(self, path, method, *arguments, **keywords):
        self.start(path, method, *arguments, **keywords)
        return self.take(path, method)

    def objects(self):
        """Once this returns, every earlier signal is among the events."""
        tree = self.call("/", "GetManagedObjects", interface="org.freedesktop.DBus.ObjectManager")
        return {path: interfaces[interface_at(path)] for path, interfaces in tree.items()}

    def set(self, path, name, on):
        arguments = interface_at(path), name, GLib.Variant("b", on)
        return self.call(path, "Set", "ssv", *arguments, interface=PROPERTIES)

    def seen(self, path, what):
        return [event[2] for event in self.events if event[:2] == (path, what)]

    def wait(self, condition):
        deadline = time.monotonic() + PATIENCE_S
        while not condition():
            if time.monotonic() > deadline:
                raise AssertionError(f"waited in vain; the last events: {self.events[-10:]}")
            if not GLib.MainContext.default().iteration(False):
                time.sleep(0.001)

    def expect(self, path, what, value):
        self.wait(lambda: value in self.seen(path, what))

    def take(self, path, what):
        """Waits for such an event, and takes the first off the list."""
        self.wait(lambda: self.seen(path, what))
        value = self.seen(path, what)[0]
        self.events.remove((path, what, value))
        return value

    def discover(self, **more):
        self.call(ADAPTER, "SetDiscoveryFilter", "a{sv}", options(Transport="le", **more))
        return self.call(ADAPTER, "StartDiscovery")

    def connect(self, device):
        """Returns the paths of its characteristics."""
        self.events.clear()
        assert self.call(device, "Connect") == "ok"
        self.expect(device, "ServicesResolved", True)
        return sorted(p for p in self.objects() if p.startswith(device) and "/char" in p)
