# SPDX-License-Identifier: MIT
"""The D-Bus interfaces, and who may use them."""

import json
import os
import signal
import subprocess
import unittest
from xml.etree import ElementTree

from gi.repository import Gio, GLib

import cube
import frames
import paths
from daemon import NAME, ROOT, DaemonTest, device_path, wait_for


def interfaces_in(xml):
    """Our interfaces by name, each a set of members with their arguments and annotations."""
    def describe(element):
        attributes = {name: value for name, value in element.items()
                      if (element.tag, name, value) != ("arg", "direction", "out")}
        children = [child for child in element  # some annotations are for code generators alone
                    if not child.get("name", "").startswith("org.gtk.")]
        return element.tag, *sorted(attributes.items()), *map(describe, children)

    return {interface.get("name"): set(map(describe, interface))
            for interface in ElementTree.fromstring(xml).findall("interface")
            if interface.get("name").startswith("org.smartcubed.")}


class Interfaces(DaemonTest):
    def setUp(self):
        self.start()

    def test_introspection_is_as_documented(self):
        addresses = [self.add(model) for model in ["gan-gen4", "gan-251", "gan-timer"]]
        served = {}
        for address in [None, *addresses]:
            if address:
                self.daemon.connect(address)
            served |= interfaces_in(self.daemon.bus.call_sync(
                NAME, device_path(address) if address else ROOT,
                "org.freedesktop.DBus.Introspectable", "Introspect", None, None, 0, -1)[0])
        documented = interfaces_in((paths.SOURCE / "dbus" / "org.smartcubed.xml").read_text())
        self.assertEqual(served.keys(), documented.keys())
        for name, members in documented.items():
            self.assertEqual(served[name], members, name)

    def test_there_is_one_thread(self):
        address, reader = self.connect("gan-gen4")
        self.assert_follows(reader, address)
        self.daemon.call("Cube1.MarkSolved", address)
        self.assertEqual(len(os.listdir(f"/proc/{self.daemon.process.pid}/task")), 1)

    def test_a_device_from_sighting_to_forgetting(self):
        address = self.add("gan-gen4,battery=42")
        changes = self.daemon.collect("PropertiesChanged", address)
        self.assertEqual(self.daemon.devices(), {})

        self.daemon.call("Gateway1.StartDiscovery")
        seen = self.daemon.wait_device(address, Status="available")
        self.assertEqual((seen["Known"], seen["Battery"], seen["Protocol"]), (False, -1, ""))

        self.daemon.call("Device1.Connect", address)
        self.assertEqual(self.daemon.devices()[address]["Status"], "ready")
        ready = self.daemon.wait_device(address, Battery=42, Known=True, Model="GANi4")
        self.assertTrue(ready["Name"].startswith("GANi4_"))
        wait_for(lambda: self.daemon.get("Device1.Firmware", address), "the firmware")
        self.assertEqual([values["Status"] for _, values, _ in changes if "Status" in values][-2:],
                         ["connecting", "ready"])

        self.daemon.call("Device1.Forget", address)
        self.assertFalse(self.daemon.devices()[address]["Known"])
        self.sim.command("wait disconnected")
        self.sim.command("sleep")
        self.sim.command("vanish")
        wait_for(lambda: not self.daemon.devices(), "the object to go")

    def test_properties_follow_the_moves(self):
        address, reader = self.connect("gan-i-carry")
        self.assertTrue(self.daemon.get("Cube1.Solved", address))
        changes = self.daemon.collect("PropertiesChanged", address)
        self.assert_follows(reader, address)

        last = reader.frames[-1]
        self.assertEqual([self.daemon.get(f"Cube1.{name}", address) for name in
                          ["Facelets", "Twizzle", "Solved", "MoveCount", "ClockRate"]],
                         [last.facelets, list(last.state), False, 6, last.rate])
        wait_for(lambda: last.facelets in [values.get("Facelets") for _, values, _ in changes])
        self.assertGreaterEqual(self.daemon.get("Device1.Statistics", address)["packets"], 7)

    def test_get_state(self):
        address, _ = self.connect("gan-gen4,state=U")
        self.assertEqual(self.daemon.call("Cube1.GetState", address, "facelets"),
                         cube.turn(cube.SOLVED, "U"))
        cubies = json.loads(self.daemon.call("Cube1.GetState", address, "cubies"))
        self.assertEqual(cubies["cp"], [3, 0, 1, 2, 4, 5, 6, 7])
        name, message = self.daemon.refusal("Cube1.GetState", address, "jpeg")
        self.assertEqual(name, "InvalidArgument")
        self.assertIn("jpeg", message)

    def test_a_cube_that_has_left_is_not_ready(self):
        address, _ = self.connect("gan-gen4")
        self.daemon.call("Device1.Disconnect", address)
        self.assertEqual(self.daemon.refusal("Cube1.GetState", address, "facelets")[0], "NotReady")
        for method in ["MarkSolved", "ResetHardware", "Calibrate"]:
            self.assertEqual(self.daemon.refusal(f"Cube1.{method}", address)[0], "NotReady")

    def test_a_bad_mode_claims_nothing(self):
        self.assertEqual(self.daemon.refusal("Gateway1.Claim", None, "warp")[0], "InvalidArgument")

    def test_a_call_counts_even_if_its_caller_does_not_wait(self):
        address, reader = self.connect("gan-gen4")
        hasty = self.client()
        hasty.bus.send_message(Gio.DBusMessage.new_method_call(
            "org.smartcubed.Gateway1", device_path(address), "org.smartcubed.Device1",
            "Disconnect"), Gio.DBusSendMessageFlags.NONE)
        hasty.bus.flush_sync(None)
        hasty.close()
        self.assertEqual(reader.next(frames.DISCONNECTED).value, frames.REQUESTED)

    def test_only_bluetoothd_is_believed(self):
        address, reader = self.connect("gan-gen4")
        owner = self.daemon.bus.call_sync(
            "org.freedesktop.DBus", "/", "org.freedesktop.DBus", "ListNames", None, None, 0, -1)
        for name in owner.unpack()[0]:
            if name.startswith(":"):
                self.daemon.bus.emit_signal(
                    name, "/org/bluez/hci0", "org.freedesktop.DBus.Properties", "PropertiesChanged",
                    GLib.Variant("(sa{sv}as)", ("org.bluez.Adapter1",
                                                {"Powered": GLib.Variant("b", False)}, [])))
        self.assertEqual(self.daemon.get("Gateway1.Bluetooth"), "ready")
        self.assert_follows(reader, address)
        self.assertNotIn(frames.DISCONNECTED, [frame.type for frame in reader.frames])

    def test_names_from_the_radio_stay_text(self):
        address, _ = self.connect(r"gan-gen4,name=GAN\033[2J\n[x]\nKnown=false\377")
        name = self.daemon.get("Device1.Name", address)
        self.assertTrue(name.startswith("GAN\ufffd[2J\ufffd[x]\ufffdKnown=false"), name)
        self.daemon.stop()
        self.assertNotIn("\033", self.daemon.log() + self.daemon.state_file.read_text())
        self.daemon.start()
        self.daemon.wait_device(address, Name=name, Known=True)


class KeyBinding(DaemonTest):
    def setUp(self):
        self.start("--device=gan-gen4,state=R", flags=["--bus=system", "--auto-connect=any"])
        self.address = self.sim.command("list")
        self.daemon.call("Gateway1.Claim", None, "moves")
        self.daemon.wait_device(self.address, Status="ready")

    def mark_solved(self, *flags):
        subprocess.run(["dbus-send", "--system", "--type=method_call", *flags, f"--dest={NAME}",
                        device_path(self.address), "org.smartcubed.Cube1.MarkSolved"],
                       env=self.daemon.env, check=True, stdout=subprocess.DEVNULL)

    def test_a_caller_that_has_left_is_refused_in_the_log(self):
        before = self.names()
        self.daemon.process.send_signal(signal.SIGSTOP)
        try:
            for _ in range(15):
                self.mark_solved()
            wait_for(lambda: self.names() == before, "the callers to have left")
        finally:
            self.daemon.process.send_signal(signal.SIGCONT)
        self.client().call("Gateway1.Release")  # is answered after theirs
        self.assertFalse(self.daemon.get("Cube1.Solved", self.address))
        self.assertRegex(self.daemon.log(), r"refused MarkSolved from :1\.\d+: .*--print-reply")
        self.assertEqual(self.daemon.log().count("refused MarkSolved"), 10)

    def names(self):
        return set(self.daemon.bus.call_sync("org.freedesktop.DBus", "/", "org.freedesktop.DBus",
                                             "ListNames", None, None, 0, -1)[0])

    @unittest.skipIf(os.getuid() != 0, "without polkit, only root may")
    def test_a_caller_that_waits_is_served(self):
        self.mark_solved("--print-reply")
        self.assertTrue(self.daemon.get("Cube1.Solved", self.address))


@unittest.skipIf(os.getuid() == 0, "root may do anything; tests/vm covers this as another user")
class WithoutPolkit(DaemonTest):
    def test_anyone_may_watch_but_only_root_may_change(self):
        self.start("--device=gan-gen4", flags=["--bus=system", "--auto-connect=any"])
        address = self.sim.command("list")
        self.daemon.call("Gateway1.Claim", None, "moves")
        self.daemon.wait_device(address, Status="ready")
        self.assertEqual(self.daemon.call("Cube1.GetState", address, "facelets"), cube.SOLVED)
        for member in ["Device1.Connect", "Device1.Disconnect", "Device1.Forget", "Device1.Record",
                       "Cube1.MarkSolved", "Cube1.ResetHardware", "Cube1.Calibrate",
                       "Device1.Listen"]:
            self.assertEqual(self.daemon.refusal(member, address)[0], "NotAuthorized")
        self.assertEqual(self.daemon.refusal("Cube1.SetState", address, "moves", "R")[0],
                         "NotAuthorized")
