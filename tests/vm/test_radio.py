# SPDX-License-Identifier: MIT
"""Finding and waking cubes, and the daemon's manners, as the real bluetoothd and UPower see them.

`tests/vm/run "" Waking` is also the benchmark of round trips, which it prints as comments.
"""

import contextlib
import re
import socket
import struct
import time
from pathlib import Path

from gi.repository import GLib

import frames
from machine import MachineTest, controllers, run, until
from tools import Program

# The slow ones need several subscriptions or reads before they tell their state.
QUICK_MODELS = ["gan-i-carry", "gan-gen3", "gan-i-carry-4", "moyu33", "qiyi", "gocube-x", "giiker",
                "heykube"]
SLOW_MODELS = ["draft-basic", "moyu-mhc", "gan-gen1"]

# In btmon's files.
SENT_DATA, RECEIVED_DATA, EVENT, COMMAND = 4, 5, 3, 2
UNIX_EPOCH_US = 0x00dcddb30f2f8000

LE_META, LE_CONNECTED = 0x3e, (0x01, 0x0a)
LE_SET_SCAN_PARAMETERS = b"\x0b\x20"
ATT_CHANNEL = b"\x04\x00"
ATT_RESPONSES, ATT_WRITE_COMMAND = range(0x01, 0x1a, 2), 0x52


@contextlib.contextmanager
def btmon():
    """Yields a list that ends up with (CLOCK_MONOTONIC µs, kind, bytes) of the host's packets."""
    path, packets = Path("/tmp/btmon"), []
    path.unlink(missing_ok=True)
    command = f"exec btmon -i {controllers()[0].name} -w {path} >/dev/null"
    with contextlib.closing(Program(["sh", "-c", command])):
        until(lambda: path.exists() and path.stat().st_size > 16, "btmon")
        yield packets

        # The kernel tells btmon of each new socket, so by then it has written all that came before.
        with socket.socket(socket.AF_BLUETOOTH, socket.SOCK_RAW, socket.BTPROTO_HCI) as marker:
            size = path.stat().st_size
            marker.bind((int(controllers()[0].name.removeprefix("hci")),))
            until(lambda: b"python" in path.read_bytes()[size:], "btmon to catch up")

    data, at = path.read_bytes(), 16
    offset_us = UNIX_EPOCH_US + int((time.time() - time.monotonic()) * 1e6)
    while at + 24 <= len(data):
        _, length, flags, _, time_us = struct.unpack_from(">IIIIQ", data, at)
        packets.append((time_us - offset_us, flags & 0xffff, data[at + 24:at + 24 + length]))
        at += 24 + length


def count_trips(packets, ready_us):
    """Since the last link came up: each response, and one more if a command is out at the end."""
    responses, commanded = None, False
    for time_us, kind, data in packets:
        if time_us > ready_us:
            break
        if kind == EVENT and data[0] == LE_META and data[2] in LE_CONNECTED and data[3] == 0:
            responses = 0
        elif responses is None or data[6:8] != ATT_CHANNEL:
            continue
        elif kind == RECEIVED_DATA and data[8] in ATT_RESPONSES:
            responses, commanded = responses + 1, False
        elif kind == SENT_DATA and data[8] == ATT_WRITE_COMMAND:
            commanded = True
    assert responses, "btmon has not seen the connection"
    return responses + commanded


class RadioTest(MachineTest):
    def device_path(self, address):
        return f"/org/bluez/{controllers()[0].name}/dev_{address.replace(':', '_')}"

    def is_kept(self, address):
        return self.device_path(address) in run("busctl", "--list", "tree", "org.bluez")

    def trust(self, address):
        run("busctl", "set-property", "org.bluez", self.device_path(address), "org.bluez.Device1",
            "Trusted", "b", "true")
        self.addCleanup(run, "busctl", "call", "org.bluez", f"/org/bluez/{controllers()[0].name}",
                        "org.bluez.Adapter1", "RemoveDevice", "o", self.device_path(address))

    def sleep(self, reader, address):
        self.sim.command(f"sleep {address}")
        reader.next(frames.DISCONNECTED, address)


class Waking(RadioTest):
    def trips_of(self, reader, act):
        with btmon() as packets:
            act()
            ready_us = reader.next(frames.CONNECTED).time
        return count_trips(packets, ready_us)

    def trips_to_wake(self, reader, address):
        self.sleep(reader, address)

        # So slow a link that an emulated processor is as quick beside it as a real one.
        self.sim.command(f"faults {address} interval=200ms")
        trips = self.trips_of(reader, lambda: self.sim.command(f"wake {address}"))
        self.assert_follows(reader, address)
        return trips

    def test_round_trips(self):
        reader = self.reader()
        for number, model in enumerate(QUICK_MODELS + SLOW_MODELS):
            with self.subTest(model):
                address = f"C4:00:00:00:01:{number:02X}"
                first = self.trips_of(reader, lambda: self.connect(f"{model},address={address}"))
                kept = self.trips_to_wake(reader, address)
                print(f"# {model}: {first} round trips at first, {kept} once kept", flush=True)
                self.remove(address)
                self.assertLessEqual(kept, 4 if model in QUICK_MODELS else first - 1)

    def test_bluez_keeps_a_cube_through_a_long_sleep(self):
        reader = self.reader()
        address = self.connect("gan-i-carry,address=C4:00:00:00:02:01")
        reader.next(frames.CONNECTED)
        self.sleep(reader, address)
        time.sleep(80)  # past the 41 s of an attempt, and the 30 s of a temporary device
        self.assertTrue(self.is_kept(address))
        self.sim.command("faults interval=200ms")
        self.assertLessEqual(self.trips_of(reader, lambda: self.sim.command("wake")), 4)

    def test_a_stale_cache_does_no_harm(self):
        reader = self.reader()
        address = self.connect("gan-i-carry,address=C4:00:00:00:02:02")
        reader.next(frames.CONNECTED)
        for model in ["giiker", "gan-gen3"]:
            self.sim.command("remove")
            self.sim.command(f"add {model},address={address}")
            reader.next(frames.CONNECTED)
            self.assert_follows(reader, address)
            self.assertEqual(self.sim.status()["connections"], 1)


class Finding(RadioTest):
    def test_xiaomi_beside_a_sensor_and_a_robot(self):
        strangers = [self.sim.command(f"add {model}") for model in ["xiaomi-sensor", "gan-robot"]]
        address = self.sim.command("add xiaomi")
        run("smartcubectl", "connect", "--timeout=80")
        self.assert_follows(self.reader(), address)
        self.client.wait_device(strangers[1], Status="unsupported")
        self.assertNotIn(strangers[0], self.client.devices())
        self.assertEqual([self.sim.status(other)["attempts"] for other in strangers], [0, 0])

    def test_a_cube_that_advertises_nothing_by_its_address(self):
        address = self.connect("moyu33,name=Mine,no-data")
        self.assert_follows(self.reader(), address)


class Manners(RadioTest):
    def test_a_trusted_cube_is_awaited_with_no_active_scan(self):
        reader = self.reader()
        address = self.connect("gan-i-carry,address=C4:00:00:00:03:01")
        reader.next(frames.CONNECTED)
        self.trust(address)
        until(lambda: not self.adapter("Discovering"), "the end of the scan")
        with btmon() as packets:
            self.sleep(reader, address)
            time.sleep(50)  # past the 41 s of one attempt
            self.sim.command("wake")
            reader.next(frames.CONNECTED)
        self.assertEqual({"active" if data[3] else "passive" for _, kind, data in packets
                          if kind == COMMAND and data[:2] == LE_SET_SCAN_PARAMETERS}, {"passive"})
        self.assert_follows(reader, address)


class Batteries(RadioTest):
    def setUp(self):
        # Before 5.71, BlueZ takes batteries only in its experimental mode.
        if "BatteryProviderManager1" not in run("busctl", "introspect", "org.bluez",
                                                f"/org/bluez/{controllers()[0].name}"):
            settings = Path("/etc/bluetooth/main.conf")
            original = settings.read_text()
            self.addCleanup(run, "systemctl", "restart", "bluetooth")
            self.addCleanup(settings.write_text, original)
            settings.write_text(original.replace("#Experimental = false", "Experimental = true"))
            run("systemctl", "restart", "bluetooth")
        run("systemd-run", "--unit=batteries", "--service-type=dbus", "-p",
            "BusName=org.freedesktop.UPower", "/usr/libexec/upowerd")
        self.addCleanup(run, "systemctl", "stop", "batteries")
        super().setUp()

    def upower(self, path, interface, method, arguments=None):
        return self.client.bus.call_sync("org.freedesktop.UPower", path, interface, method,
                                         arguments, None, 0, -1, None).unpack()[0]

    def wait_listed(self, wanted):
        def listed():
            with contextlib.suppress(GLib.Error):  # one has just gone
                return {device["Model"]: device["Percentage"] for device in [
                    self.upower(path, "org.freedesktop.DBus.Properties", "GetAll",
                                GLib.Variant("(s)", ["org.freedesktop.UPower.Device"]))
                    for path in self.upower("/org/freedesktop/UPower", "org.freedesktop.UPower",
                                            "EnumerateDevices")]}
        until(lambda: listed() == wanted, f"UPower to list {wanted}")

    def test_upower_lists_each_while_it_is_connected(self):
        self.reader()
        first = self.connect("qiyi,name=QY-QYSC-S-mine,battery=64")
        self.connect("gan-i-carry,name=GANic-mine,battery=30")
        self.wait_listed({"QY-QYSC-S-mine": 64, "GANic-mine": 30})
        print(re.sub("(?m)^", "# ", run("upower", "--dump")), flush=True)

        self.sim.command(f"sleep {first}")
        self.wait_listed({"GANic-mine": 30})
        self.sim.command(f"wake {first}")
        self.wait_listed({"QY-QYSC-S-mine": 64, "GANic-mine": 30})
        self.sim.command(f"battery {first} 63")
        self.sim.command(f"turn {first} R")
        self.wait_listed({"QY-QYSC-S-mine": 63, "GANic-mine": 30})

        run("systemctl", "stop", "smartcubed.service")
        self.wait_listed({})
