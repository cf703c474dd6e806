#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Draws the cube in a GTK 4 window, from D-Bus: cube-window.py [--session]"""

import sys

import gi

gi.require_version("Gtk", "4.0")
from gi.repository import Gio, GLib, Gtk  # noqa: E402

NAME, PATH = "org.smartcubed.Gateway1", "/org/smartcubed"
FACE_PLACES = [(3, 0), (6, 3), (3, 3), (3, 6), (0, 3), (9, 3)]  # U R F D L B
STYLE = b"""
window { background: #222; } grid { margin: 16px; }
grid > label { min-width: 36px; min-height: 36px; border-radius: 5px; background: #444; }
.U { background: #f4f4f4; } .R { background: #d02020; } .F { background: #10a040; }
.D { background: #ffd500; } .L { background: #ff8000; } .B { background: #1060e0; }
"""


class CubeWindow(Gtk.Window):
    def __init__(self, bus: Gio.BusType) -> None:
        grid = Gtk.Grid(row_spacing=3, column_spacing=3)
        super().__init__(child=grid, resizable=False)
        self.stickers = [Gtk.Label() for _ in range(54)]
        for index, sticker in enumerate(self.stickers):
            left, top = FACE_PLACES[index // 9]
            grid.attach(sticker, left + index % 3, top + index % 9 // 3, 1, 1)

        # The daemon uses the radio only while somebody holds a claim, so claim whenever it starts.
        Gio.bus_watch_name(bus, NAME, Gio.BusNameWatcherFlags.AUTO_START, self.claim, None)
        self.devices = Gio.DBusObjectManagerClient.new_for_bus_sync(bus, 0, NAME, PATH)
        for signal in ("interface-proxy-properties-changed", "interface-added", "object-added",
                       "object-removed"):
            self.devices.connect(signal, self.draw)
        self.draw()

    def claim(self, connection: Gio.DBusConnection, *_: object) -> None:
        connection.call(NAME, PATH, NAME, "Claim", GLib.Variant("(s)", ["moves"]), None, 0, -1)

    def draw(self, *_: object) -> None:
        title, facelets = "Waiting for a cube", "-" * 54
        for found in self.devices.get_objects():
            device = found.get_interface("org.smartcubed.Device1")
            cube = found.get_interface("org.smartcubed.Cube1")
            if device and cube and device.get_cached_property("Status").unpack() == "ready":
                title = device.get_cached_property("Name").unpack()
                facelets = cube.get_cached_property("Facelets").unpack()
        self.set_title(title)
        for sticker, face in zip(self.stickers, facelets):
            sticker.set_css_classes([face])


loop = GLib.MainLoop()
window = CubeWindow(Gio.BusType.SESSION if "--session" in sys.argv else Gio.BusType.SYSTEM)
style = Gtk.CssProvider()
style.load_from_data(STYLE)
Gtk.StyleContext.add_provider_for_display(window.get_display(), style,
                                          Gtk.STYLE_PROVIDER_PRIORITY_APPLICATION)
window.connect("close-request", lambda _: loop.quit())
window.present()
loop.run()
