# SPDX-License-Identifier: MIT
"""smartcube-host without a browser. Its messages are in docs/internal/host-messages.md."""

import itertools
import json
import struct
import subprocess
import threading

from daemon import wait_for
from frames import DEADLINE_S
from paths import BUILD
from tools import ToolTest

HOST = BUILD / "smartcube-host"
SITE = "https://timer.example"
PROPERTIES = ["read", "write", "write-without-response", "notify", "indicate"]


def uuid(short):
    return f"0000{short}-0000-1000-8000-00805f9b34fb"


def criteria(prefix, *services):
    return dict(filters=[dict(namePrefix=prefix)], optionalServices=services)


# What a page would ask for that speaks just one protocol.
CRITERIA = {
    "gan-gen1": criteria("GAN", uuid("fff0"), uuid("180a")),
    "gan-gen2": criteria("GAN", "6e400001-b5a3-f393-e0a9-e50e24dc4179"),
    "gan-gen3": criteria("GAN", "8653000a-43e6-47b7-9cb0-5fc21d4ae340"),
    "gan-gen4": criteria("GAN", "00000010-0000-fff7-fff6-fff5fff4fff0"),
    "moyu32": criteria("WCU_MY3", "0783b03e-7735-b5a0-1760-a305d2795cb0"),
    "qiyi": criteria("QY-QYSC", uuid("fff0")),
    "gocube": criteria("GoCube", "6e400001-b5a3-f393-e0a9-e50e24dcca9e"),
    "giiker": criteria("GiC", uuid("aadb"), uuid("aaaa")),
    "heykube": criteria("HEYKUBE", "b46a791a-8273-4fc1-9e67-94d3dc2aac1c"),
    "gan-timer": criteria("GAN", uuid("fff0")),
    "qiyi-timer": criteria("QY-Timer", uuid("fd50")),
}


class Refusal(Exception):
    """The host answered with an error: its name and its message."""


class Piped:
    """A program whose output a thread takes in. Closing it fails unless it ends cleanly."""

    def __init__(self, command, env=None):
        self.process = subprocess.Popen(command, env=env, stdin=subprocess.PIPE,
                                        stdout=subprocess.PIPE)
        self._lock = threading.Lock()
        self._thread = threading.Thread(target=self._read, daemon=True)
        self._thread.start()

    def write(self, data):
        with self._lock:
            if not self.process.stdin.closed:
                self.process.stdin.write(data)
                self.process.stdin.flush()

    def close(self):
        with self._lock:
            self.process.stdin.close()
        assert self.process.wait(DEADLINE_S) == 0
        self._thread.join()
        self.process.stdout.close()


class Host(Piped):
    """Plays the extension. `heard` has every message so far."""

    def __init__(self, env):
        self.heard = []
        self.listener = None
        self._ids = itertools.count(1)
        super().__init__([HOST, "chrome-extension://test/"], env)

    def _read(self):
        while header := self.process.stdout.read(4):
            self.heard.append(json.loads(self.process.stdout.read(*struct.unpack("=I", header))))
            if self.listener:
                self.listener(self.heard[-1])

    def send_raw(self, data):
        self.write(struct.pack("=I", len(data)) + data)

    def new_id(self):
        return next(self._ids)

    def send(self, side, op, id=None, **members):
        id = id or self.new_id()
        self.send_raw(json.dumps({"id": id, side: dict(op=op, **members)}).encode())
        return id

    def answers(self, id):
        return [message for message in self.heard if message.get("id") == id]

    def result(self, id):
        answer, = wait_for(lambda: self.answers(id), f"the answer to call {id}", 0.002)
        if "error" in answer:
            raise Refusal(answer["error"]["name"], answer["error"]["message"])
        return answer["result"]

    def page(self, op, **members):
        return self.result(self.send("page", op, **members))

    def own(self, op, **members):
        return self.result(self.send("own", op, **members))

    def events(self, side, name):
        return [message[side] for message in self.heard
                if message.get(side, {}).get("event") == name]

    def latest(self, name, condition=bool):
        """Waits until the extension's latest event of that name meets the condition."""
        return wait_for(lambda: (events := self.events("own", name)) and condition(events[-1])
                        and events[-1], f"a fitting {name}")

    def page_saw(self):
        return json.dumps([message for message in self.heard if "own" not in message])


class App(Piped):
    """Plays a page: connects a device of the host, and reads it with the daemon's own drivers."""

    def __init__(self, host, device):
        self.host, self.device = host, device["id"]
        self.ready, self.ended, self.moves, self.times, self.flags = False, None, [], [], []
        self.driver = self.battery = self.phase = self.result = self.facelets = self.pose = None
        self.awake = threading.Event()
        self.awake.set()
        self._table, self._call = [], None
        self.advert = host.page("advertisement", device=self.device)
        services = host.page("connect", device=self.device)["services"]
        super().__init__([BUILD / "tests" / "host" / "decoder"])

        self.tell("name", 0, self.advert["name"])
        for maker in self.advert["manufacturerData"]:
            self.tell("maker", maker["company"], maker["data"])
        for service in self.advert["uuids"]:
            self.tell("service", 0, service)
        for service in services:
            for entry in service["characteristics"]:
                self._table.append((service["uuid"], entry["uuid"]))
                flags = sum(1 << PROPERTIES.index(name) for name in entry["properties"])
                self.tell("characteristic", flags, "\t".join(self._table[-1]))
        host.listener = self._hear
        self.tell("start")

    def tell(self, word, number=0, text=""):
        self.write(f"{word}\t{number}\t{text}\n".encode())

    def _hear(self, message):
        event = message.get("page", {})
        if event.get("event") == "value":
            self.tell("notified", self._table.index((event["service"], event["characteristic"])),
                      event["value"])
        elif "result" in message and message["id"] == self._call:
            self.tell("done", 0, message["result"].get("value", ""))

    def _read(self):
        for line in self.process.stdout:
            word, *rest = line.decode().rstrip("\n").split(" ")
            if word == "op":
                self.awake.wait()
                self._call = self.host.new_id()
                service, characteristic = self._table[int(rest[1])]
                self.host.send("page", rest[0], self._call, device=self.device, service=service,
                               characteristic=characteristic, value=rest[2])
            elif word == "info":
                self.driver, self.phase = rest[0], rest[2]
                self.battery, self.result = int(rest[1]), int(rest[3])
            elif word == "cube":
                self.facelets, self.pose = rest[0], [float(part) for part in rest[1:]]
            elif word == "move":
                self.times.append(int(rest[1]))
                self.flags.append(int(rest[2]))
                self.moves.append(rest[0])
            elif word == "ready":
                self.ready = True
            else:
                self.ended = " ".join(rest)

    def dropped(self):
        return bool(self.host.events("page", "disconnected"))

    def why_dropped(self):
        return [event["reason"] for event in self.host.events("own", "dropped")]

    def close(self):
        self.awake.set()
        super().close()


class HostTest(ToolTest):
    def host(self, origin=SITE, **greeting):
        """Greeted as a frame of that origin, or with None as the popup."""
        host = Host(self.daemon.env)
        self.addCleanup(host.close)
        host.own("hello", protocol=1, **greeting, **({"origin": origin} if origin else {}))
        return host

    def grant(self, wanted, host=None):
        """Allows the site and has it ask. Returns its host and its device."""
        host = host or self.host()
        host.own("allow")
        return host, host.page("request", **wanted)["device"]

    def connect_app(self, host, device):
        app = App(host, device)
        self.addCleanup(app.close)
        wait_for(lambda: app.ready or app.ended, "the page to read the device")
        self.assertIsNone(app.ended)
        return app

    def app(self, protocol):
        return self.connect_app(*self.grant(CRITERIA[protocol]))

    def assert_refused(self, name, function, *arguments, **members):
        """Returns the message."""
        with self.assertRaises(Refusal) as caught:
            function(*arguments, **members)
        self.assertEqual(caught.exception.args[0], name, caught.exception.args[1])
        return caught.exception.args[1]
