# SPDX-License-Identifier: MIT
"""The Home Assistant example, against mosquitto on loopback. Home Assistant itself is not run."""

import importlib.util
import json
import os
import queue
import shutil
import signal
import socket
import subprocess
import sys

import library
import recipes
from daemon import wait_for
from frames import DEADLINE_S
from paths import SOURCE
from tools import ANOTHER, CUBE, OTHER, ToolTest

MOSQUITTO = shutil.which("mosquitto", path=f"{os.environ['PATH']}:/usr/sbin")
CONFIG = "homeassistant/device/smartcube_ab1234000001/config"


class Listener:
    """Reads the broker as Home Assistant does, finding each topic through discovery."""

    def __init__(self, port):
        import paho.mqtt.client as mqtt

        kinds = getattr(mqtt, "CallbackAPIVersion", None)
        self.client = mqtt.Client(kinds.VERSION2) if kinds else mqtt.Client()
        self.latest, self.turns = {}, queue.Queue()
        self.client.username_pw_set("cuber", "secret")
        self.client.on_connect = lambda *_: self.client.subscribe("#")
        self.client.on_message = self.take
        self.client.connect("127.0.0.1", port)
        self.client.loop_start()

    def close(self):
        self.client.disconnect()
        self.client.loop_stop()

    def take(self, client, data, message):
        self.latest[message.topic] = message.payload.decode()
        if message.topic.endswith("/turn"):
            self.turns.put(json.loads(message.payload)["event_type"])

    def config(self, topic=CONFIG):
        return json.loads(wait_for(lambda: self.latest.get(topic), topic))

    def expect(self, **values):
        config = self.config()
        for entity, value in values.items():
            topic = (config["availability_topic"] if entity == "availability"
                     else config["components"][entity]["state_topic"])
            wait_for(lambda: self.latest.get(topic) == value, f"{entity} to be {value}")


class HomeAssistant(ToolTest):
    def setUp(self):
        if not MOSQUITTO or not importlib.util.find_spec("paho"):
            self.skipTest("needs mosquitto and paho-mqtt")
        library.needs_typelib()
        self.start_cube()
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        passwords = self.daemon.folder / "passwords"
        subprocess.run(["mosquitto_passwd", "-c", "-b", passwords, "cuber", "secret"], check=True,
                       capture_output=True)
        self.settings = self.daemon.folder / "mosquitto.conf"
        self.settings.write_text(
            f"listener {self.port} 127.0.0.1\npassword_file {passwords}\nuser root\n")

    def start_broker(self):
        self.broker = self.launch(MOSQUITTO, "-c", self.settings)
        self.broker.err.until(" running")
        return self.listen()

    def listen(self):
        listener = Listener(self.port)
        self.addCleanup(listener.close)
        return listener

    def start_bridge(self, password="secret"):
        """With the command of the recipe."""
        command, = recipes.blocks("Home Assistant", "sh")
        command = command.replace("homeassistant.local", f"127.0.0.1 {self.port}")
        command = command.replace("secret", password).replace(
            "/usr/share/doc/smartcubed/", f"{sys.executable} {SOURCE}/contrib/")
        return self.launch("sh", "-c", f"exec env {command}", env=library.environment())

    def test_a_cube_is_announced_and_followed(self):
        home = self.start_broker()
        self.start_bridge()
        config = home.config()
        self.assertEqual((config["device"]["name"], config["origin"]["name"]),
                         ("GANalpha", "smartcubed"))
        self.assertEqual({name: each["platform"] for name, each in config["components"].items()},
                         dict(turn="event", solved="binary_sensor", battery="sensor",
                              connection="binary_sensor", top_face="sensor"))
        home.expect(availability="online", connection="ON", solved="ON", battery="87")

        self.turn("R U'")
        self.assertEqual([home.turns.get(timeout=DEADLINE_S) for _ in range(2)], ["R", "U'"])
        self.assertIn("U'", config["components"]["turn"]["event_types"])
        home.expect(solved="OFF")

        self.daemon.wait_for_gyroscope()
        for hold, color in [("x 90", "blue"), ("z 90", "red"), ("x 180", "yellow"),
                            ("z -90", "orange"), ("x -90", "green"), ("y 90", "white")]:
            self.sim.command(f"hold {hold}")
            home.expect(top_face=color)

        self.sim.command("sleep")
        home.expect(connection="OFF")
        late = self.listen()
        late.expect(availability="online", connection="OFF", solved="OFF", battery="87")
        self.assertTrue(late.turns.empty())

    def test_each_cube_is_a_device_and_a_timer_is_none(self):
        self.daemon.connect(self.add("gan-timer"))
        home = self.start_broker()
        self.start_bridge()
        self.daemon.connect(self.add(ANOTHER))
        configs = [home.config(), home.config(CONFIG.replace("01/", "02/"))]
        self.assertEqual(len({each["unique_id"] for config in configs
                              for each in config["components"].values()}), 10)
        self.sim.command(f"turn {OTHER} F")
        topic = configs[1]["components"]["solved"]["state_topic"]
        wait_for(lambda: home.latest.get(topic) == "OFF")
        home.expect(solved="ON")
        self.assertEqual(len([topic for topic in home.latest if topic.endswith("/config")]), 2)

    def test_it_outlasts_the_broker_and_the_daemon(self):
        bridge = self.start_bridge()
        bridge.err.until("is away")
        home = self.start_broker()
        home.expect(availability="online", solved="ON")

        home.close()
        self.broker.terminate()
        self.broker.status()
        self.turn("R")
        home = self.start_broker()
        home.expect(availability="online", connection="ON", solved="OFF", battery="87")
        self.turn("D")
        self.assertEqual(home.turns.get(timeout=DEADLINE_S), "D")

        self.daemon.stop(kill=True)
        home.expect(connection="OFF")
        self.daemon.start()
        self.daemon.wait_device(CUBE, Status="ready")
        home.expect(connection="ON")

        bridge.send_signal(signal.SIGINT)
        home.expect(availability="offline")

    def test_it_answers_home_assistants_start(self):
        home = self.start_broker()
        self.start_bridge()
        home.expect(availability="online", connection="ON", solved="ON", battery="87")
        home.latest.clear()
        home.client.publish("homeassistant/status", "online")
        home.expect(availability="online", connection="ON", solved="ON", battery="87")

    def test_a_wrong_password_is_reported(self):
        self.start_broker()
        self.start_bridge("wrong").err.until("Check the login")
