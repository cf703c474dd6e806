# SPDX-License-Identifier: MIT
"""The stand-in BlueZ, as a client sees it."""

import json
import tempfile
import time
import unittest

from bluez_client import ADAPTER, PROPERTIES, Client, options
from gi.repository import Gio
from sim import Sim

ADDRESS = "C0:00:00:00:00:01"
DEVICE = f"{ADAPTER}/dev_C0_00_00_00_00_01"
CUBE = f"gan-i-carry,address={ADDRESS},name=Cube"
SERVICE, UUID = (f"0000{short}-0000-1000-8000-00805f9b34fb" for short in ("fff0", "fff6"))
LINK_FAILURE = "Failed: le-connection-abort-by-local"
ATT_FAILURE = "Failed: Operation failed with ATT error: 0x0e"


class Case(unittest.TestCase):
    def serve(self, *arguments):
        self.sim = Sim(*arguments)
        self.addCleanup(self.sim.close)
        self.client = self.new_client()

    def new_client(self):
        client = Client(self.sim.address)
        self.addCleanup(client.close)
        return client

    def find(self, *arguments, settings=""):
        """Returns the properties with which the device appears."""
        self.serve(*arguments or ["--device", f"{CUBE},{settings}"])
        self.client.discover()
        return self.client.take(DEVICE, "added")

    def subscribe(self, settings=""):
        self.find(settings=settings)
        self.requests, self.values = self.client.connect(DEVICE)
        self.assertEqual(self.client.call(self.values, "StartNotify"), "ok")

    def packets(self, *commands):
        """The notifications that some commands cause."""
        self.client.objects()
        self.client.events.clear()
        for command in (*commands, "wait idle"):
            self.sim.command(command)
        self.client.objects()
        return [bytes(value) for value in self.client.seen(self.values, "Value")]


class Discovery(Case):
    def test_objects_and_rssi_come_only_with_discovery(self):
        self.serve("--device", f"{CUBE},rssi=-70,company=0x1201", "-q", "-e", "pause 0.15")
        self.sim.status()
        self.assertEqual(list(self.client.objects()), [ADAPTER])
        self.client.discover()
        found = self.client.take(DEVICE, "added")
        self.assertEqual((found["Address"], found["Name"], found["RSSI"]), (ADDRESS, "Cube", -70))
        self.assertEqual(list(found["ManufacturerData"]), [0x1201])
        self.client.call(ADAPTER, "StopDiscovery")
        self.client.expect(DEVICE, "RSSI", None)
        self.assertNotIn("RSSI", self.client.objects()[DEVICE])

    def test_parts_of_the_advertisement_follow_or_are_missing(self):
        found = self.find(settings="name-delay=50ms,no-data,advertise-services")
        self.assertNotIn("Name", found)
        self.assertEqual(len(found["UUIDs"]), 1)
        self.client.expect(DEVICE, "Name", "Cube")
        self.assertNotIn("ManufacturerData", self.client.objects()[DEVICE])

    def test_a_name_that_is_not_utf8_becomes_ascii(self):
        self.assertEqual(self.find(settings=r"name=a\377\033b")["Name"], "a \033b")

    def test_discovery_belongs_to_its_client(self):
        self.find()
        other = self.new_client()
        self.assertRegex(self.client.call(ADAPTER, "StartDiscovery"), "^InProgress")
        self.assertRegex(other.call(ADAPTER, "StopDiscovery"), "^Failed")
        other.discover()
        self.client.call(ADAPTER, "StopDiscovery")
        self.assertTrue(self.sim.status()["scanning"])
        other.close()
        self.client.expect(ADAPTER, "Discovering", False)

    def test_another_clients_pattern_hides_devices_unless_ours_is_empty(self):
        self.serve("--device", CUBE, "--device", "gan-gen4,name=Other,address=C0:00:00:00:00:02")
        self.new_client().discover(Pattern="Oth")
        self.client.discover()
        self.client.take(DEVICE[:-1] + "2", "RSSI")
        self.assertNotIn(DEVICE, self.client.objects())
        self.client.discover(Pattern="")
        self.client.take(DEVICE, "added")

    def test_manufacturer_data_repeats_only_on_request(self):
        self.find()
        self.client.take(DEVICE, "RSSI")
        self.client.objects()
        self.assertEqual(self.client.seen(DEVICE, "ManufacturerData"), [])
        self.client.discover(DuplicateData=True)
        self.client.take(DEVICE, "ManufacturerData")

    def test_a_bad_filter_is_refused(self):
        self.serve()
        for bad in options(Colour="red"), options(Transport="air"), options(Pattern=True):
            reply = self.client.call(ADAPTER, "SetDiscoveryFilter", "a{sv}", bad)
            self.assertRegex(reply, "^InvalidArguments")

    def test_only_trusted_devices_outlast_their_advertisements(self):
        self.find()
        stranger = DEVICE[:-1] + "2"
        self.sim.command("add gan-gen4,address=C0:00:00:00:00:02")
        self.client.take(stranger, "added")
        self.client.set(DEVICE, "Trusted", True)
        self.sim.command("bluez temporary-timeout=200ms")
        self.client.events.clear()
        self.client.wait(lambda: len(self.client.seen(stranger, "RSSI")) > 2)
        self.sim.command("sleep @1")
        self.sim.command("foreign @2 on")
        self.client.wait(lambda: list(self.client.objects()) == [ADAPTER, DEVICE])

    def test_service_data_counts_as_a_service_from_5_69(self):
        for version, listed in [(68, 0), (69, 1)]:
            found = self.find(f"--bluez=minor-version={version}", "--device",
                              f"xiaomi,address={ADDRESS}")
            (uuid, data), = found["ServiceData"].items()
            self.assertEqual((uuid[:8], bytes(data).hex()), ("0000fe95", "3030e104000100000000c0"))
            self.assertEqual(found["UUIDs"], [uuid] * listed)

    def test_the_version_decides_what_keeps_a_device(self):
        for bluez, retries, kept in [("minor-version=66", False, False),
                                     ("minor-version=66", True, True),
                                     ("purge", False, True), ("purge", True, False)]:
            with self.subTest(bluez=bluez, retries=retries):
                self.find(f"--bluez={bluez}", "--device", CUBE)
                self.client.connect(DEVICE)
                self.sim.command("bluez temporary-timeout=1s")
                self.sim.command("sleep")
                if retries:
                    self.client.start(DEVICE, "Connect")
                    self.client.call(DEVICE, "Disconnect")

                # One that is heard later expires later.
                later = DEVICE[:-1] + "2"
                self.sim.command("add gan-gen4,address=C0:00:00:00:00:02")
                self.client.take(later, "added")
                self.sim.command("remove @2")
                self.client.take(later, "removed")
                self.assertEqual(DEVICE in self.client.objects(), kept)

    def test_a_device_can_be_in_reach_of_one_adapter(self):
        self.serve("--adapters", 2, "--device", f"{CUBE},adapter=hci1")
        self.client.discover()
        self.client.call("/org/bluez/hci1", "StartDiscovery")
        self.client.take(DEVICE.replace("hci0", "hci1"), "added")
        self.assertNotIn(DEVICE, self.client.objects())

    def test_a_crowd_is_steady_or_passing(self):
        self.serve()
        self.sim.command("crowd 100")
        self.client.discover()
        self.client.wait(lambda: any(what == "RSSI" for _, what, _ in self.client.events))
        self.assertEqual(len(self.client.objects()), 1 + 100)
        self.sim.command("crowd 1000 passing")
        self.client.wait(lambda: sum(what == "added" for _, what, _ in self.client.events) > 200)


class Connecting(Case):
    def order(self):
        self.client.start(DEVICE, "Connect")
        self.client.wait(lambda: len([e for e in self.client.events if e[1] == "added"]) == 3)
        self.client.expect(DEVICE, "ServicesResolved", True)
        wanted = "Connected", "Connect", "added", "ServicesResolved"
        return list(dict.fromkeys(what for _, what, _ in self.client.events if what in wanted))

    def test_connect_replies_before_the_services_resolve(self):
        self.find(settings="gap-name=Inner")
        self.assertEqual(self.order(), ["Connected", "Connect", "added", "ServicesResolved"])
        self.assertEqual(self.client.seen(DEVICE, "Name"), ["Inner"])

    def test_resolving_can_overtake_and_connected_can_go_unsignalled(self):
        self.find("--device", CUBE, "--bluez", "overtake,no-connected-signal")
        self.assertEqual(self.order(), ["Connect", "ServicesResolved", "added"])
        self.assertTrue(self.client.objects()[DEVICE]["Connected"])

    def wait_for_sleeper(self):
        self.sim.command("sleep")
        self.client.start(DEVICE, "Connect")
        self.client.objects()

    def test_connect_waits_until_a_turn_wakes_the_cube(self):
        self.find()
        self.wait_for_sleeper()
        self.assertEqual(self.client.call(DEVICE, "Connect"),
                         "Failed: Operation already in progress")
        self.sim.command("turn R")
        self.assertEqual(self.client.take(DEVICE, "Connect"), "ok")

    def test_disconnect_cancels_connect(self):
        self.find()
        self.sim.command("bluez purge")
        self.wait_for_sleeper()
        self.assertEqual(self.client.call(DEVICE, "Disconnect"), "ok")
        self.assertEqual(self.client.take(DEVICE, "Connect"), "Failed: br-connection-canceled")
        self.client.take(DEVICE, "removed")

    def test_connect_times_out_on_a_cube_that_another_host_holds(self):
        self.find()
        self.sim.command("bluez connect-timeout=50ms")
        self.sim.command("foreign on")
        self.assertEqual(self.client.call(DEVICE, "Connect"), LINK_FAILURE)

    def test_an_object_can_vanish_during_connect(self):
        self.find()
        self.wait_for_sleeper()
        self.sim.command("vanish")
        self.assertNotIn(DEVICE, self.client.objects())
        self.assertEqual(self.client.seen(DEVICE, "Connect"), [])

    def test_connections_are_refused_and_counted(self):
        self.find(settings="refuse=2")
        replies = [self.client.call(DEVICE, "Connect") for _ in range(3)]
        self.assertEqual(replies, [LINK_FAILURE, LINK_FAILURE, "ok"])
        status = self.sim.status()
        self.assertEqual((status["attempts"], status["connections"]), (3, 1))

    def test_the_link_outlives_its_client_and_the_subscription_does_not(self):
        self.subscribe()
        other = self.new_client()
        self.client.close()
        other.expect(self.values, "Notifying", False)
        status = self.sim.status()
        self.assertEqual((status["connected"], status["subscribed"]), (True, False))

    def test_a_cube_drops_its_link_or_falls_asleep_by_itself(self):
        for fault, awake in ("drop-after", True), ("sleep-after", False):
            self.subscribe()
            self.sim.command(f"faults {fault}=10ms")
            self.client.expect(DEVICE, "Connected", False)
            self.assertEqual(self.sim.status()["awake"], awake)


class Gatt(Case):
    def write(self, kind, length=20):
        arguments = bytes(length), options(type=kind)
        self.client.start(self.requests, "WriteValue", "aya{sv}", *arguments)

    def test_objects_and_subscriptions_outlive_the_link(self):
        self.subscribe()
        self.client.call(DEVICE, "Disconnect")
        self.assertTrue(self.client.objects()[self.values]["Notifying"])
        self.write("request")
        self.assertEqual(self.client.take(self.requests, "WriteValue"), "Failed: Not connected")
        self.client.connect(DEVICE)
        self.assertEqual(self.client.seen(self.values, "added"), [])
        self.assertEqual(len(self.packets("turn R")), 1)

    def test_stop_notify_works_without_a_link(self):
        self.subscribe()
        self.sim.command("drop")
        self.assertEqual(self.client.call(self.values, "StopNotify"), "ok")
        self.client.connect(DEVICE)
        self.assertEqual(self.packets("turn R"), [])

    def test_writes_do_not_overlap_and_fail_with_the_link(self):
        self.subscribe()
        self.sim.command("faults hang")
        self.write("request")
        self.write("command")
        self.assertRegex(self.client.take(self.requests, "WriteValue"), "^InProgress")
        self.sim.command("drop")
        self.assertEqual(self.client.take(self.requests, "WriteValue"), ATT_FAILURE)

    def test_an_unanswered_request_takes_the_link_down(self):
        self.find("--device", f"{CUBE},hang", "--bluez", "request-timeout=30ms")
        values = self.client.connect(DEVICE)[1]
        self.assertEqual(self.client.call(values, "StartNotify"), ATT_FAILURE)
        self.client.expect(DEVICE, "Connected", False)

    def test_the_mtu_cuts_notifications_and_limits_commands(self):
        self.subscribe("mtu=23")
        self.assertEqual(self.client.objects()[self.values]["MTU"], 23)
        self.assertEqual(self.packets("send " + "ab" * 30), [b"\xab" * 20])
        for length, reply in (20, "^ok"), (21, "^Failed"):
            self.write("command", length)
            self.assertRegex(self.client.take(self.requests, "WriteValue"), reply)
        self.assertEqual(self.sim.status()["writes"], 1)

    def test_a_characteristic_can_be_missing(self):
        self.find(settings="without=28be4a4a")
        (self.values,) = self.client.connect(DEVICE)
        self.client.call(self.values, "StartNotify")
        self.assertEqual(len(self.packets("turn R")), 1)

    def test_turn_answers_with_the_time_of_sending(self):
        self.subscribe()
        before = time.monotonic_ns() // 1000
        sent = int(self.sim.command("turn R"))
        self.assertTrue(before <= sent <= time.monotonic_ns() // 1000)

    def test_faults_and_floods_reach_the_client(self):
        self.subscribe()
        self.assertEqual(self.packets("lose 2", "send 01", "send 02", "send 03"), [b"\3"])
        self.assertEqual(self.packets("faults duplicate=1 late=100%", "send 04"), [b"\4"] * 2)
        self.assertEqual(self.packets("faults none", "flood 200 repeat"), [b"\4"] * 200)
        self.assertEqual(len(set(self.packets("flood 200"))), 200)
        self.assertEqual(len(self.packets("scramble 10 rate=500")), 10)

    def test_properties_and_introspection(self):
        self.subscribe()
        get = self.client.call
        self.assertEqual(
            get(DEVICE, "Get", "ss", "org.bluez.Device1", "Name", interface=PROPERTIES), "Cube")
        self.assertRegex(self.client.set(DEVICE, "Connected", False), "^PropertyReadOnly")
        self.assertRegex(get(DEVICE, "Connect", "s", "now"), "^Unknown")
        self.assertRegex(get(self.requests, "StartNotify"), "^NotSupported")
        self.assertRegex(get(self.values, "ReadValue", "a{sv}", {}), "^NotPermitted")

        path = ""
        for child in self.values.split("/")[1:] + [None]:
            xml = get(path or "/", "Introspect", interface="org.freedesktop.DBus.Introspectable")
            node = Gio.DBusNodeInfo.new_for_xml(xml)
            if child:
                self.assertEqual(xml.count(f"<node name='{child}'/>"), 1)
                path += f"/{child}"
        interface = node.lookup_interface("org.bluez.GattCharacteristic1")
        self.assertEqual(interface.lookup_property("Value").signature, "ay")
        self.assertIsNotNone(interface.lookup_method("WriteValue"))

    def test_a_replay_arrives_whole_and_a_read_echoes(self):
        table = [{"service": SERVICE, "uuid": UUID, "flags": ["notify", "read", "write"]}]
        header = dict(format="smartcube-trace", version=1, address=ADDRESS, characteristics=table)
        sent = [bytes([i // 2]) for i in range(500)]
        with tempfile.NamedTemporaryFile("w", suffix=",1.jsonl") as trace:
            print(json.dumps(header), file=trace)
            for i, data in enumerate(sent):
                step = dict(t_us=i * 10**7, op="notify", uuid=UUID, data=data.hex())
                print(json.dumps(step), file=trace, flush=True)
            self.find("--replay", f"{trace.name},hold", "--speed", "max")

        (self.values,) = self.client.connect(DEVICE)
        self.client.call(self.values, "StartNotify")
        self.assertEqual(self.client.call(self.values, "WriteValue", "aya{sv}", b"x", {}), "ok")
        self.assertEqual(self.packets("play", "wait played"), sent)
        self.client.events.clear()
        self.assertEqual(self.client.call(self.values, "ReadValue", "a{sv}", {}), [249])
        self.assertEqual(self.client.seen(self.values, "Value"), [[249]])


class Lifetime(Case):
    def removed(self):
        return [path for path, what, _ in self.client.events if what == "removed"]

    def test_power_off_ends_links_and_discovery(self):
        self.subscribe()
        self.sim.command("adapter off")
        self.client.expect(DEVICE, "Connected", False)
        self.assertRegex(self.client.discover(), "^NotReady")
        self.assertEqual(self.client.call(DEVICE, "Connect"), "Failed: Input/output error")
        self.assertEqual(self.client.set(ADAPTER, "Powered", True), "ok")
        self.assertFalse(self.sim.status()["scanning"])

    def test_rfkill_keeps_the_power_off(self):
        self.serve()
        self.sim.command("adapter hci0 block")
        self.assertRegex(self.client.set(ADAPTER, "Powered", True), "^Blocked")
        self.sim.command("adapter unblock")
        self.client.wait(lambda: self.client.seen(ADAPTER, "Powered") == [False, True])

    def test_unplugging_and_restarting_remove_everything_from_the_leaves_up(self):
        for commands in ["adapter unplug", "adapter plug"], ["bluez restart"]:
            self.subscribe("gap-name=Inner")
            before = sorted(self.client.objects(), reverse=True)
            for command in commands:
                self.sim.command(command)
            self.assertFalse(self.client.take(ADAPTER, "added")["Powered"])
            self.assertEqual(self.removed(), before)
            self.client.expect(ADAPTER, "Powered", True)
            device = self.client.objects()[DEVICE]
            self.assertEqual((device["Name"], device["Connected"]), ("Inner", False))
            self.assertNotIn("ManufacturerData", device)
            self.assertEqual(len(self.client.connect(DEVICE)), 2)

    def test_a_crash_sends_no_signal_and_leaves_a_stale_link(self):
        self.subscribe()
        self.sim.command("bluez stale-link=50ms")
        self.sim.command("bluez crash")
        self.client.expect("/", "owned", False)
        self.assertEqual(self.removed() + self.client.seen(DEVICE, "Connected"), [True])
        self.sim.command("bluez start")
        device = self.client.take(DEVICE, "added")
        self.assertEqual((device["Connected"], device["ServicesResolved"]), (True, False))
        self.client.expect(DEVICE, "Connected", False)

    def test_a_removed_device_takes_its_link_along(self):
        self.subscribe()
        self.sim.command("scramble 1000 rate=100")
        self.sim.command("remove")
        self.client.expect(DEVICE, "Connected", False)
