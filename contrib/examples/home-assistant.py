#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Shows each cube in Home Assistant, by MQTT discovery: home-assistant.py [HOST [PORT]]

A broker that wants a login gets it from $MQTT_USERNAME and $MQTT_PASSWORD.
"""

import argparse
import json
import os
import signal
import socket
import sys
from typing import Any

import gi
import paho.mqtt.client as mqtt

gi.require_version("Smartcube", "1.0")
from gi.repository import GLib, Smartcube  # noqa: E402

# This says whether the bridge runs. A cube that sleeps keeps its values.
AVAILABILITY = f"smartcubed/{socket.gethostname()}/availability"
COLORS = ["red", "white", "green", "orange", "yellow", "blue"]  # toward x, y, z, then away
ENTITIES: dict[str, dict[str, Any]] = {
    "turn": dict(platform="event",
                 event_types=[face + way for face in "URFDLB" for way in ("", "'", "2")]),
    "solved": dict(platform="binary_sensor"),
    "battery": dict(platform="sensor", device_class="battery", unit_of_measurement="%"),
    "connection": dict(platform="binary_sensor", device_class="connectivity"),
    "top_face": dict(platform="sensor", device_class="enum", options=COLORS),
}


def name_of(address: str) -> str:
    return "smartcube_" + address.replace(":", "").lower()


def topic_of(address: str, entity: str) -> str:
    return f"smartcubed/{name_of(address)}/{entity}"


def top_color(w: float, x: float, y: float, z: float) -> str:
    heights = [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)]
    return max(zip(heights + [-height for height in heights], COLORS))[1]


class Bridge:
    def __init__(self, host: str, port: int) -> None:
        self.retained = {AVAILABILITY: "online"}

        # paho-mqtt 2 asks which kind of callbacks it gets. They come on a thread of its own.
        kinds = getattr(mqtt, "CallbackAPIVersion", None)
        self.broker = mqtt.Client(kinds.VERSION2) if kinds else mqtt.Client()
        self.broker.on_connect = lambda *news: GLib.idle_add(self.greet, news[3])
        self.broker.on_connect_fail = lambda *_: print(f"{host}:{port} is away", file=sys.stderr)
        self.broker.on_message = lambda *_: GLib.idle_add(self.repeat)
        if "MQTT_USERNAME" in os.environ:
            self.broker.username_pw_set(os.environ["MQTT_USERNAME"], os.getenv("MQTT_PASSWORD"))
        self.broker.will_set(AVAILABILITY, "offline", retain=True)
        self.broker.reconnect_delay_set(1, 15)
        self.broker.connect_async(host, port)
        self.broker.loop_start()

        self.cubes = Smartcube.Client.new()
        self.cubes.set_any_puzzle(True)
        self.cubes.set_mode("efficient")
        self.cubes.connect("device-added", self.watch)
        self.cubes.connect("event", self.take)

    def run(self) -> None:
        GLib.MainLoop().run()

    def greet(self, refusal: Any) -> None:
        if refusal != 0:
            print(f"The broker refused us ({refusal}). Check the login.", file=sys.stderr)
            return
        self.broker.subscribe("homeassistant/status")  # where it says that it has started
        self.repeat()

    def repeat(self) -> None:
        for topic, payload in self.retained.items():
            self.broker.publish(topic, payload, retain=True)

    def retain(self, topic: str, payload: str) -> None:
        if self.retained.get(topic) != payload:
            self.retained[topic] = payload
            self.broker.publish(topic, payload, retain=True)

    def watch(self, _: Smartcube.Client, device: Smartcube.Device) -> None:
        for name in "kind", "name", "status", "battery":
            device.connect(f"notify::{name}", self.announce)
        self.announce(device)

    def announce(self, device: Smartcube.Device, *_: object) -> None:
        if device.get_kind() != Smartcube.Kind.CUBE:
            return
        address = device.get_address()
        self.retain(f"homeassistant/device/{name_of(address)}/config", json.dumps({
            "device": {"identifiers": [name_of(address)], "name": device.get_name() or address},
            "origin": {"name": "smartcubed"},
            "availability_topic": AVAILABILITY,
            "components": {
                entity: dict(keys, name=entity.replace("_", " ").capitalize(),
                             unique_id=f"{name_of(address)}_{entity}",
                             state_topic=topic_of(address, entity))
                for entity, keys in ENTITIES.items()},
        }))
        ready = device.get_status_code() == Smartcube.Status.READY
        self.retain(topic_of(address, "connection"), "ON" if ready else "OFF")
        if device.get_battery() >= 0:
            self.retain(topic_of(address, "battery"), str(device.get_battery()))

    def take(self, _: Smartcube.Client, event: Smartcube.Event) -> None:
        address, state = event.get_address(), event.get_state()
        if not state:
            return
        # A turn is not kept for later: a light should not answer it after the broker is back.
        if event.get_move():
            self.broker.publish(topic_of(address, "turn"),
                                json.dumps({"event_type": event.get_move()}))
        self.retain(topic_of(address, "solved"), "ON" if state.is_solved() else "OFF")
        has_gyroscope, *orientation = event.get_orientation()
        if has_gyroscope:
            self.retain(topic_of(address, "top_face"), top_color(*orientation))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("host", nargs="?", default="localhost")
    parser.add_argument("port", nargs="?", default=1883, type=int)
    arguments = parser.parse_args()

    # However this ends, it says no goodbye, so the broker publishes its will.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    Bridge(arguments.host, arguments.port).run()


main()
