# SPDX-License-Identifier: MIT
"""As much of bluetoothd as a peripheral needs, and its centrals. It answers during wait_for()."""

from gi.repository import Gio, GLib

from daemon import Client

ADAPTER, DEVICE = "org.bluez.Adapter1", "org.bluez.Device1"
GATT, ADVERTISING = "org.bluez.GattManager1", "org.bluez.LEAdvertisingManager1"
CHARACTERISTIC = "org.bluez.GattCharacteristic1"
MANAGER, PROPERTIES = "org.freedesktop.DBus.ObjectManager", "org.freedesktop.DBus.Properties"
BASE_UUID = "-0000-1000-8000-00805f9b34fb"


def variants(values):
    kinds = {bool: "b", str: "s", int: "q"}
    return {name: GLib.Variant("o" if name == "device" else kinds[type(value)], value)
            for name, value in values.items()}


def fits(advertisement):
    """In the 31 bytes of a legacy advertisement, and the name in as many of a scan response."""
    sizes = [2 if uuid.startswith("0000") and uuid.endswith(BASE_UUID) else 16
             for uuid in advertisement["ServiceUUIDs"]]
    used = 3 + 2 * len(set(sizes)) + sum(sizes) + sum(
        4 + len(data) for data in advertisement["ManufacturerData"].values())
    return used <= 31 and 2 + len(advertisement.get("LocalName", "").encode()) <= 31


class Refusal(Exception):
    """Its arguments are the error's name and its message."""


class Bluez(Client):
    def __init__(self, bus_address, objects):
        super().__init__(bus_address)
        self.objects = objects
        self.free_slots, self.refusals = 1, 0
        self.on_air = False  # a connection stops the advertisement, which stays registered
        self.owner = self.adapter = self.advertisement = None
        self.application = {}
        self.notified, self.disconnected = [], []
        self.bus.add_filter(self._divert)
        self.bus.signal_subscribe(None, PROPERTIES, "PropertiesChanged", None, CHARACTERISTIC, 0,
                                  lambda *event: self.notified.append(bytes(event[-1][1]["Value"])))
        self.bus.call_sync("org.freedesktop.DBus", "/", "org.freedesktop.DBus", "RequestName",
                           GLib.Variant("(su)", ["org.bluez", 0]), None, 0, -1)

    def _divert(self, bus, message, incoming):
        if not incoming or message.get_message_type() != Gio.DBusMessageType.METHOD_CALL:
            return message
        GLib.idle_add(self._answer, message.copy(), priority=GLib.PRIORITY_DEFAULT)
        return None

    def _answer(self, call):
        if self.bus.is_closed():
            return
        try:
            if call.get_interface() not in [MANAGER, PROPERTIES,
                                            *self.objects.get(call.get_path(), [])]:
                raise Refusal("org.freedesktop.DBus.Error.UnknownMethod", "no such method")
            body = getattr(self, call.get_member())(call, *(call.get_body() or []))
            reply = call.new_method_reply()
            if body:
                reply.set_body(body)
        except Refusal as refusal:
            reply = call.new_method_error_literal(*refusal.args)
        self.bus.send_message(reply, 0)

    def ask(self, path, interface, method, arguments=None):
        return self.bus.call_sync(self.owner, path, interface, method, arguments, None, 0,
                                  -1).unpack()

    def GetManagedObjects(self, call):
        return GLib.Variant("(a{oa{sa{sv}}})", [{
            path: {name: variants(values) for name, values in interfaces.items()}
            for path, interfaces in self.objects.items()}])

    def GetAll(self, call, interface):
        return GLib.Variant("(a{sv})", [variants(self.objects[call.get_path()][interface])])

    def RegisterApplication(self, call, path, options):
        assert not self.application
        self.owner, self.adapter = call.get_sender(), call.get_path()
        self.application, = self.ask(path, MANAGER, "GetManagedObjects")

    def UnregisterApplication(self, call, path):
        self.application = {}

    def RegisterAdvertisement(self, call, path, options):
        found, = self.ask(path, PROPERTIES, "GetAll",
                          GLib.Variant("(s)", ["org.bluez.LEAdvertisement1"]))
        if not self.free_slots:
            self.refusals += 1
            raise Refusal("org.bluez.Error.NotPermitted", "Maximum advertisements reached")
        if not fits(found):
            raise Refusal("org.bluez.Error.Failed", "Failed to parse advertisement.")
        self.advertisement, self._advertisement_path, self.on_air = found, path, True

    def UnregisterAdvertisement(self, call, path):
        self.advertisement, self.on_air = None, False

    def Disconnect(self, call):
        self.disconnected.append(call.get_path())

    def release(self):
        self.advertisement = None
        self.ask(self._advertisement_path, "org.bluez.LEAdvertisement1", "Release")

    def change(self, path, interface, **values):
        self.objects.setdefault(path, {}).setdefault(interface, {}).update(values)
        self.bus.emit_signal(None, path, PROPERTIES, "PropertiesChanged",
                             GLib.Variant("(sa{sv}as)", [interface, variants(values), []]))

    def link(self, address, name):
        path = f"{self.adapter}/dev_{address.replace(':', '_')}"
        self.on_air = False
        self.change(path, DEVICE, Name=name, Connected=True)
        return path

    def having(self, flag):
        """The path of the first characteristic that has it."""
        return min(path for path, interfaces in self.application.items()
                   if flag in interfaces.get(CHARACTERISTIC, {}).get("Flags", []))

    def subscribe(self, method="StartNotify"):
        self.ask(self.having("notify"), CHARACTERISTIC, method)

    def read(self, device, **options):
        arguments = GLib.Variant("(a{sv})", [variants(dict(options, device=device))])
        return bytes(self.ask(self.having("read"), CHARACTERISTIC, "ReadValue", arguments)[0])

    def write(self, device, value, **options):
        self.ask(self.having("write"), CHARACTERISTIC, "WriteValue",
                 GLib.Variant("(aya{sv})", [value, variants(dict(options, device=device))]))
