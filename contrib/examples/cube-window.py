#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""The live cube in 3D, on libsmartcube, GTK 4 and cairo: cube-window.py [--session]"""

import math
import sys
from collections import deque
from typing import Any, Callable

import cairo
import gi

gi.require_versions({"Gdk": "4.0", "Gtk": "4.0", "Pango": "1.0", "Smartcube": "1.0"})
from gi.repository import Gdk, Gio, GLib, Gtk, Pango, Smartcube  # noqa: E402

Vector = tuple[float, ...]
Rotation = tuple[float, float, float, float]  # a quaternion: w, x, y, z
Context = Any  # of cairo

FACES = "URFDLB"
COLORS = {"U": 0xF4F4F4, "R": 0xD02020, "F": 0x10A040, "D": 0xFFD500, "L": 0xFF8000,
          "B": 0x1060E0, "-": 0x555555, "body": 0x0A0A0A, "behind": 0x2A2A2E}
NET_PLACES = [(1, 0), (2, 1), (1, 1), (1, 2), (0, 1), (3, 1)]

# The cube reaches from -1 to 1. Each face's normal, and the ways that its columns and rows run.
AXES = {
    "U": ((0, 1, 0), (1, 0, 0), (0, 0, 1)), "D": ((0, -1, 0), (1, 0, 0), (0, 0, -1)),
    "R": ((1, 0, 0), (0, 0, -1), (0, -1, 0)), "L": ((-1, 0, 0), (0, 0, 1), (0, -1, 0)),
    "F": ((0, 0, 1), (1, 0, 0), (0, -1, 0)), "B": ((0, 0, -1), (-1, 0, 0), (0, -1, 0)),
}
EYE_DISTANCE = 9
EASING_S = 0.04
UPRIGHT: Rotation = (1, 0, 0, 0)


def dot(a: Vector, b: Vector) -> float:
    return sum(p * q for p, q in zip(a, b))


def mix(*terms: tuple[float, Vector]) -> Vector:
    return tuple(sum(weight * vector[i] for weight, vector in terms) for i in range(3))


def about(axis: Vector, degrees: float) -> Rotation:
    """Clockwise, as seen from the tip of the axis."""
    half = math.radians(-degrees) / 2
    x, y, z = mix((math.sin(half), axis))
    return math.cos(half), x, y, z


def after(a: Rotation, b: Rotation) -> Rotation:
    w, x, y, z = a
    return (dot((w, -x, -y, -z), b), dot((x, w, -z, y), b), dot((y, z, w, -x), b),
            dot((z, -y, x, w), b))


def rotate(q: Rotation, v: Vector) -> Vector:
    return after(after(q, (0, v[0], v[1], v[2])), (q[0], -q[1], -q[2], -q[3]))[1:]


def toward(a: Rotation, b: Rotation, share: float) -> Rotation:
    step = math.copysign(share, dot(a, b))  # b and -b are one rotation
    w, x, y, z = ((1 - share) * p + step * q for p, q in zip(a, b))
    length = math.hypot(w, x, y, z)
    return w / length, x / length, y / length, z / length


def paint(cr: Context, name: str) -> None:
    cr.set_source_rgb(*(part / 255 for part in COLORS[name].to_bytes(3, "big")))


class CubeView(Gtk.DrawingArea):
    """Shows the latest state at once, with its faces and its hold easing into place."""

    def __init__(self) -> None:
        super().__init__(content_width=320, content_height=320, vexpand=True)
        self.facelets = "-" * 54
        self.camera = after(about((1, 0, 0), -28), about((0, 1, 0), 32))
        self.hold = self.true_hold = UPRIGHT
        self.angles = dict.fromkeys(FACES, 0.0)  # clockwise from the state
        self.true_angles = dict(self.angles)
        self.frame_us = 0  # of the last frame drawn, while anything moves
        self.dragged = 0.0, 0.0

        drag = Gtk.GestureDrag()
        drag.connect("drag-begin", lambda *_: setattr(self, "dragged", (0.0, 0.0)))
        drag.connect("drag-update", self.drag)
        self.add_controller(drag)
        self.set_draw_func(self.draw)

    def drag(self, _: Gtk.GestureDrag, x: float, y: float) -> None:
        spin = about((0, 1, 0), (self.dragged[0] - x) / 2)
        tilt = about((1, 0, 0), (self.dragged[1] - y) / 2)
        self.camera, self.dragged = after(after(tilt, spin), self.camera), (x, y)
        self.queue_draw()

    def take(self, event: Smartcube.Event) -> None:
        gone = event.get_kind() == Smartcube.EventKind.DISCONNECTED
        self.facelets = "-" * len(event.get_facelets()) if gone else event.get_facelets()
        _, w, x, y, z = event.get_orientation()
        self.true_hold = w, x, y, z
        if event.get_kind() != Smartcube.EventKind.BATTERY:
            self.true_angles = {face: event.get_face_angle(face) for face in FACES}
        if move := event.get_move():
            self.angles[move[0]] -= {"": 90, "2": 180, "'": -90}[move[1:]]
            self.keep_axis(move[0])
        elif any(self.true_angles.values()):
            self.keep_axis(max(FACES, key=lambda face: abs(self.true_angles[face])))

        if not self.frame_us:
            self.frame_us = GLib.get_monotonic_time()
            self.add_tick_callback(self.ease)

    def keep_axis(self, turning: str) -> None:
        for face in FACES:
            if not dot(AXES[face][0], AXES[turning][0]):
                self.angles[face] = 0

    def ease(self, _: Gtk.Widget, clock: Gdk.FrameClock) -> bool:
        share = 1 - math.exp(-max(clock.get_frame_time() - self.frame_us, 0) / 1e6 / EASING_S)
        self.hold = toward(self.hold, self.true_hold, share)
        for face in FACES:
            self.angles[face] += share * (self.true_angles[face] - self.angles[face])

        self.frame_us = clock.get_frame_time()
        if abs(dot(self.hold, self.true_hold)) > 0.99999 * math.hypot(*self.true_hold) and all(
                abs(self.angles[face] - self.true_angles[face]) < 0.5 for face in FACES):
            self.hold, self.angles, self.frame_us = self.true_hold, dict(self.true_angles), 0
        self.queue_draw()
        return bool(self.frame_us)

    def stickers(self) -> list[tuple[str, int, int, str]]:
        """The face, column, row and colour of each."""
        n = self.size()
        return [(FACES[i // n // n], i % n, i // n % n, color)
                for i, color in enumerate(self.facelets)]

    def size(self) -> int:
        return math.isqrt(len(self.facelets) // 6)

    def draw(self, _: Gtk.Widget, cr: Context, width: int, height: int) -> None:
        paint(cr, "behind")
        cr.paint()
        self.draw_net(cr, 36 // self.size())
        cr.translate(width / 2, height / 2)
        cr.scale(*[min(width, height) / 4.2] * 2)
        cr.set_line_join(cairo.LINE_JOIN_ROUND)

        # The layers along the turning axis are boxes side by side, so the furthest goes first.
        front = max(FACES, key=lambda face: abs(self.angles[face]))
        back, n = FACES[(FACES.index(front) + 3) % 6], self.size()
        axis, view = AXES[front][0], after(self.camera, self.hold)
        eye_depth = EYE_DISTANCE * rotate(view, axis)[2]
        layers = zip([self.angles[front], *[0.0] * (n - 2), -self.angles[back]],
                     [1 - (2 * i + 1) / n for i in range(n)])
        for angle, depth in sorted(layers, key=lambda layer: -abs(eye_depth - layer[1])):
            self.draw_layer(cr, after(view, about(axis, angle)), axis, depth)

    def draw_net(self, cr: Context, pitch: int) -> None:
        for face, column, row, color in self.stickers():
            left, top = (8 + 38 * place for place in NET_PLACES[FACES.index(face)])
            paint(cr, color)
            cr.rectangle(left + pitch * column, top + pitch * row, pitch - 2, pitch - 2)
            cr.fill()

    def draw_layer(self, cr: Context, view: Rotation, axis: Vector, depth: float) -> None:
        half = 1 / self.size()

        def square(face: str, middle: Vector, reach: Callable[[Vector], float], color: str) -> None:
            normal, across, down = (rotate(view, way) for way in AXES[face])
            middle = rotate(view, middle)
            if dot(normal, mix((EYE_DISTANCE, (0, 0, 1)), (-1, middle))) <= 0:
                return
            wide, high = map(reach, AXES[face][1:])
            for u, v in (-1, -1), (1, -1), (1, 1), (-1, 1):
                x, y, z = mix((1, middle), (u * wide, across), (v * high, down))
                cr.line_to(x / (1 - z / EYE_DISTANCE), -y / (1 - z / EYE_DISTANCE))
            cr.close_path()
            paint(cr, color)
            cr.fill_preserve()
            cr.stroke()

        def extent(way: Vector) -> float:
            return half if dot(way, axis) else 1

        cr.set_line_width(0.02)
        for face, (normal, _, _) in AXES.items():
            square(face, mix((depth, axis), (extent(normal), normal)), extent, "body")
        for face, column, row, color in self.stickers():
            weights = 1, (2 * column + 1) * half - 1, (2 * row + 1) * half - 1
            middle = mix(*zip(weights, AXES[face]))
            if abs(dot(middle, axis) - depth) < 1.5 * half:
                square(face, middle, lambda _: half - 0.045, color)


class CubeWindow(Gtk.Window):
    """Follows the cube that was turned last."""

    def __init__(self, client: Smartcube.Client) -> None:
        column = Gtk.Box(orientation=Gtk.Orientation.VERTICAL, spacing=6)
        super().__init__(child=column, default_width=520, default_height=560)
        self.client = client
        self.address: str | None = None
        self.recent: deque[str] = deque(maxlen=30)

        self.view = CubeView()
        self.moves = Gtk.Label(ellipsize=Pango.EllipsizeMode.START, css_classes=["title-3"])
        self.link = Gtk.Label(hexpand=True, xalign=0, wrap=True)
        self.battery = Gtk.LevelBar(max_value=100, width_request=48, valign=Gtk.Align.CENTER)
        self.buttons = {
            "orientation": self.button("Upright", "White is up, green in front", "calibrate"),
            "moves": self.button("Solved", "The cube in my hand is solved", "mark_solved"),
        }
        row = Gtk.Box(spacing=8, margin_start=10, margin_end=10, margin_bottom=8)
        for widget in self.link, self.battery, *self.buttons.values():
            row.append(widget)
        for widget in self.view, self.moves, row:
            column.append(widget)

        client.connect("event", self.take)
        client.connect("notify", self.describe)
        client.connect("device-added", lambda _, device: device.connect("notify", self.describe))
        self.describe()

    def device(self) -> Smartcube.Device:
        return self.address and self.client.find_device(self.address)

    def button(self, label: str, meaning: str, method: str) -> Gtk.Button:
        def finish(device: Smartcube.Device, result: Gio.AsyncResult) -> None:
            try:
                getattr(device, f"{method}_finish")(result)
            except GLib.Error as error:
                self.link.set_text(error.message)

        button = Gtk.Button(label=label, tooltip_text=meaning)
        button.connect("clicked", lambda _: getattr(self.device(), f"{method}_async")(None, finish))
        return button

    def take(self, _: Smartcube.Client, event: Smartcube.Event) -> None:
        if not event.get_facelets():
            return
        if event.get_address() != self.address and (event.get_move() or not self.address):
            self.address = event.get_address()
            self.recent.clear()
            self.describe()
        if event.get_address() != self.address:
            return

        self.view.take(event)
        if event.get_move():
            self.recent.append(event.get_move())
            self.moves.set_text("  ".join(self.recent))
        if event.get_kind() == Smartcube.EventKind.DISCONNECTED:
            self.address = None
            self.describe()

    def describe(self, *_: object) -> None:
        device, error = self.device(), self.client.get_error()
        battery = device.get_battery() if device else -1
        if error:
            link = error.message
        elif device:
            link = "Connected" + (f", battery {battery} %" if battery >= 0 else "")
        elif self.client.get_bluetooth() not in ("", "ready"):
            link = "Bluetooth is off, or there is none"
        elif any(each.get_status() == "connecting" for each in self.client.get_devices()):
            link = "Connecting…"
        elif any(each.get_known() for each in self.client.get_devices()):
            link = "Turn a face to wake the cube"
        else:
            link = "No cube is known yet: run smartcubectl connect"

        self.set_title(device and device.get_name() or "Smart cube")
        self.link.set_text(link)
        self.battery.set_visible(battery >= 0)
        self.battery.set_value(max(battery, 0))
        for capability, button in self.buttons.items():
            button.set_visible(bool(device) and capability in device.get_capabilities())


def main() -> None:
    client = Smartcube.Client.new_for_bus(
        Gio.BusType.SESSION if "--session" in sys.argv else Gio.BusType.NONE)
    client.set_any_puzzle(True)
    client.set_mode("performance")

    loop = GLib.MainLoop()
    window = CubeWindow(client)
    window.connect("close-request", lambda _: loop.quit())
    window.present()
    loop.run()


main()
