# SPDX-License-Identifier: MIT
"""smartcubectl share, against a stand-in for BlueZ. tests/vm has it on the real one."""

import re
import select

from gi.repository import GLib

import cube
from bluez_server import ADAPTER, ADVERTISING, CHARACTERISTIC, DEVICE, GATT, MANAGER, Bluez
from daemon import wait_for
from follower import Follower
from sim import Sim
from tools import A_CUBE, CUBE, ToolTest

HCI0, HCI1 = "/org/bluez/hci0", "/org/bluez/hci1"
OURS, PHONE, TABLET = "00:AA:01:02:03:04", "5A:00:00:00:00:01", "5A:00:00:00:00:02"
MOVE = 1


def adapter(address=OURS, powered=True, advertises=True):
    return {ADAPTER: dict(Address=address, Powered=powered), GATT: {},
            **({ADVERTISING: {}} if advertises else {})}


def draft_moves(messages):
    """The moves in these messages, each with the state after it."""
    return [("ULFRBD"[code // 4] + ["", "", "2", "'"][code % 4], message[:11])
            for message in messages if message[19] >> 4 == MOVE for code in [message[15] >> 3]]


class ShareTest(ToolTest):
    def setUp(self):
        self.start_cube(A_CUBE + ",state=F")
        self.system = Sim()  # for its bus alone
        self.addCleanup(self.system.close)
        self.system.command("bluez stop")

    def start_bluez(self, objects=None):
        self.bluez = Bluez(self.system.address, {HCI0: adapter()} if objects is None else objects)
        self.addCleanup(self.bluez.close)

    def share(self, *arguments):
        self.program = self.spawn("share", *arguments,
                                  env=dict(DBUS_SYSTEM_BUS_ADDRESS=self.system.address))

    def says(self, text):
        """BlueZ answers meanwhile. Returns the line."""
        out = self.program.out
        while True:
            wait_for(lambda: b"\n" in out.unread or select.select([out.fd], [], [], 0)[0], text)
            if text in (line := out.line()):
                return line

    def failure(self, *arguments, status=1):
        self.share(*arguments)
        wait_for(lambda: self.program.poll() is not None, "its end")
        self.assertEqual(self.program.status(), status)
        return self.program.stderr.read().decode()

    def start_sharing(self, *arguments):
        self.start_bluez()
        self.share(*arguments)
        return self.says("Sharing")

    def join(self, address=PHONE, name="Phone"):
        path = self.bluez.link(address, name)
        self.bluez.subscribe()
        self.says(f"({address}) connected")
        return path

    def assert_passes_on(self, moves):
        self.bluez.notified.clear()
        self.sim.command(f"turn {moves}")
        wait_for(lambda: len(draft_moves(self.bluez.notified)) >= len(moves.split()), "the moves")
        seen = draft_moves(self.bluez.notified)
        self.assertEqual([move for move, _ in seen], moves.split())
        return seen[-1][1]


class Serving(ShareTest):
    def test_any_cube_becomes_a_standard_one(self):
        self.assertRegex(self.start_sharing(), "GANalpha .*draft.* hci0.*Anyone in range")
        self.assertEqual([self.bluez.advertisement[key] for key in ["Type", "ServiceUUIDs"]],
                         ["peripheral", ["c00be001-0000-1000-8000-00805f9b34fb"]])
        self.daemon.wait_for_gyroscope()
        phone = self.join()
        state = self.assert_passes_on("F' R R R R U U'")
        self.assertEqual(self.sim.command("state"), cube.SOLVED)
        self.assertEqual(state[:7].hex(), "00000000400000", "solved, white up and green in front")

        whole = self.bluez.read(phone)
        self.assertEqual((whole[:7], self.bluez.read(phone, offset=15)), (state[:7], whole[15:]))
        self.bluez.change(phone, DEVICE, Connected=False)
        self.says(f"Phone ({PHONE}) disconnected")
        self.assertEqual(self.program.interrupt(), 0)
        wait_for(lambda: not self.bluez.application and not self.bluez.advertisement)

    def test_a_gan_cubes_key_is_the_adapters_address(self):
        self.start_sharing("--as", "gan-gen2")
        self.assertRegex(self.bluez.advertisement["LocalName"], "^GAN")
        data, = self.bluez.advertisement["ManufacturerData"].values()
        self.assertEqual(bytes(data[3:9])[::-1].hex(":").upper(), OURS)

    def test_every_cube_on_offer_fits_an_advertisement(self):
        self.start_bluez()
        offered = re.search(r"(?s)3x3x3: (.*?)\n  \S", self.ctl("share", "--help"))[1].split()
        self.assertGreater(len(offered), 15)
        for model in offered:
            with self.subTest(model):
                self.share("--as", model)
                self.says("Sharing")
                self.assertEqual(self.program.interrupt(), 0)
                wait_for(lambda: not self.bluez.application)

    def stream_from(self, model):
        """Returns a function that reads the fields of faces in mid-turn and of fine orientation."""
        def read():
            message = self.bluez.read(phone)
            return int.from_bytes(message[13:15], "big") >> 1, message[17]

        self.address = self.add(model)
        self.daemon.connect(self.address)
        self.start_sharing(self.address)
        phone = self.join()
        self.bluez.write(phone, b"\3")
        return read

    def test_what_a_cube_cannot_tell_is_not_made_up(self):
        self.assertEqual(self.stream_from("qiyi")(), (31 << 10, 255))

    def test_a_face_in_mid_turn(self):
        read = self.stream_from("gan-gen1")
        angles = iter([8, 16] * 1000)  # a mode tells only of what changes once the daemon has it
        wait_for(lambda: self.sim.command(f"angle {self.address} R {next(angles)}")
                 or read()[0] & 1023, "the stream", pause_s=0.1)
        self.sim.command(f"angle {self.address} R 30")
        wait_for(lambda: read() == (9 << 10 | 21, 122), "R, 21/64 clockwise")

    def test_a_timer(self):
        timer = self.add("qiyi-timer")
        self.daemon.connect(timer)
        self.start_sharing("--as", "gan-timer")
        self.join()
        self.sim.command(f"timer {timer} running")
        self.sim.command(f"timer {timer} stopped 12345")
        wait_for(lambda: any(bytes([0, 12, 89, 1]) in value for value in self.bluez.notified))

    def test_the_highest_mode_of_any_central_holds(self):
        def mode():
            return self.bluez.read(tablet)[19] & 15

        self.start_sharing()
        phone, tablet = self.join(), self.join(TABLET)
        self.bluez.write(phone, b"\3")
        self.bluez.write(tablet, b"\1")
        self.assertEqual(mode(), 3)
        self.bluez.change(phone, DEVICE, Connected=False)
        self.assertEqual(mode(), 1)

        self.bluez.change(tablet, DEVICE, Connected=False)
        self.bluez.subscribe("StopNotify")
        self.join(TABLET)
        self.assertEqual(mode(), 0)

    def test_json_and_names_from_the_radio(self):
        self.start_bluez()
        self.share("--json")
        self.assertIn(f'"address":"{OURS}"', self.says('"type":"sharing"'))
        self.bluez.link(PHONE, "A\033[2J")
        self.bluez.subscribe()
        self.assertIn('"name":"A\ufffd[2J"', self.says('"type":"central-connected"'))

    def test_bad_requests_are_refused(self):
        self.start_sharing()
        phone = self.join()
        for request, error in [
                (lambda: self.bluez.read(phone, offset=21), "InvalidOffset"),
                (lambda: self.bluez.write(phone, b"\1", offset=1), "InvalidOffset"),
                (lambda: self.bluez.write(phone, bytes(513)), "InvalidValueLength")]:
            self.assertRaisesRegex(GLib.Error, error, request)
        self.bluez.write(phone, b"")

        other = Bluez(self.system.address, {})  # it does not get the name
        self.addCleanup(other.close)
        with self.assertRaisesRegex(GLib.Error, "AccessDenied"):
            other.bus.call_sync(self.bluez.owner, self.bluez.having("notify"), CHARACTERISTIC,
                                "StopNotify", None, None, 0, -1)
        self.assert_passes_on("R")


class Phones(ShareTest):
    def test_it_prints_the_address_and_advertises_fast(self):
        self.start_sharing("--as", "gan-gen2")
        self.assertIn(OURS, self.says("MAC address"))
        self.assertEqual([self.bluez.advertisement[key] for key in ["MinInterval", "MaxInterval"]],
                         [30, 60])

    def test_it_warns_of_an_alias_that_is_not_the_cubes_name(self):
        self.start_bluez()
        for alias, warned in ("laptop", True), ("GAN12uiFp-0304", False):
            self.bluez.objects[HCI0][ADAPTER]["Alias"] = alias
            self.share("--as", "gan-gen2")
            self.says("MAC address")
            self.assertEqual(self.program.interrupt(), 0)
            self.assertEqual(b"system-alias 'GAN12uiFp-0304'" in self.program.stderr.read(), warned)
            wait_for(lambda: not self.bluez.application)

    def test_it_goes_on_advertising_for_a_second_follower(self):
        self.start_sharing()
        application = self.bluez.application
        for address in PHONE, TABLET:
            self.join(address)
            wait_for(lambda: self.bluez.on_air, "a new advertisement")
        self.assertIs(self.bluez.application, application)
        self.assert_passes_on("R")

    def test_a_refusal_to_go_on_leaves_the_first_follower_alone(self):
        self.start_sharing()
        self.bluez.free_slots = 0
        self.bluez.read(self.join())
        wait_for(lambda: self.bluez.refusals, "the refusal")
        self.assert_passes_on("R")
        self.bluez.free_slots = 1
        wait_for(lambda: self.bluez.on_air, "another try")
        self.assertEqual(self.bluez.disconnected, [])

    def test_a_bonded_follower_returns_without_subscribing(self):
        self.start_sharing()
        phone = self.join()
        state = self.assert_passes_on("R")
        self.bluez.change(phone, DEVICE, Connected=False)
        self.says("disconnected")
        self.bluez.notified.clear()
        self.bluez.link(PHONE, "Phone")
        self.says(f"({PHONE}) connected")
        wait_for(lambda: len(self.bluez.notified) >= 2, "the state, and again")
        self.assertEqual({message[:7] for message in self.bluez.notified}, {state[:7]})
        self.assertEqual(draft_moves(self.bluez.notified), [])

    def test_no_follower_reads_moves_that_were_not_made(self):
        self.start_bluez()
        for protocol in "giiker", "giiker-plain", "heykube", "qiyi", "draft":
            with self.subTest(protocol):
                self.share("--as", protocol)
                self.says("Sharing")
                follower = Follower(self.bluez, self.bluez.link(PHONE, "Phone"))
                self.addCleanup(follower.close)
                self.turn("R U F")
                self.sim.command("sleep")
                self.says("is away")
                self.sim.command("turn D")
                self.says("is back")
                self.turn("L B")
                wait_for(lambda: follower.pump() == self.sim.command("state") and
                         follower.moves[-1] == "B", "the true state")
                self.assertIn(" ".join(follower.moves), ["R U F D L B", "R U F L B", "R U F B"])
                self.assertEqual(self.program.interrupt(), 0)
                wait_for(lambda: not self.bluez.application)


class Recovery(ShareTest):
    def test_a_restart_of_the_daemon_keeps_the_link(self):
        self.start_sharing()
        self.join()
        self.daemon.stop()
        self.says("GANalpha is away")
        self.daemon.start()
        self.says("GANalpha is back")
        self.assert_passes_on("R U")

    def test_a_restart_of_bluetoothd_keeps_to_the_adapter(self):
        self.start_sharing()
        self.join()
        self.bluez.close()
        self.says("bluetoothd) is not running")
        self.start_bluez({HCI0: adapter("00:AA:01:09:09:09"), HCI1: adapter()})
        self.assertIn("hci1", self.says("Sharing"))
        self.join()
        self.assert_passes_on("R U")

    def test_the_adapter_is_switched_off_or_unplugged_or_drops_the_advertisement(self):
        self.start_sharing()
        self.bluez.change(HCI0, ADAPTER, Powered=False)
        self.says("hci0 is switched off")
        self.bluez.change(HCI0, ADAPTER, Powered=True)
        self.says("Sharing")

        self.bluez.free_slots = 0
        self.bluez.release()
        self.says("no advertising slot")
        self.bluez.free_slots = 1
        self.says("Sharing")

        self.bluez.objects, self.bluez.application = {}, {}
        self.bluez.bus.emit_signal(None, "/", MANAGER, "InterfacesRemoved",
                                   GLib.Variant("(oas)", [HCI0, [ADAPTER]]))
        self.says("hci0 is gone")
        self.bluez.objects = {HCI0: adapter()}
        self.bluez.change(HCI0, ADAPTER, Powered=True)
        self.says("Sharing")
        self.join()
        self.assert_passes_on("R")

    def test_a_state_that_no_move_led_to_drops_only_those_who_used_the_cube(self):
        self.start_sharing("--as", "gan-gen2")
        phone = self.join()
        self.bluez.write(phone, bytes(20))
        self.join(TABLET, "Headphones")  # their link only came just before a subscription
        before = self.bluez.application
        self.daemon.call("Cube1.MarkSolved", CUBE)
        wait_for(lambda: self.bluez.application and self.bluez.application is not before)
        self.assertEqual(self.bluez.disconnected, [phone])

        self.join()
        self.bluez.notified.clear()
        self.sim.command("turn R")
        wait_for(lambda: self.bluez.notified, "a packet")


class Refusals(ShareTest):
    def test_without_bluetoothd(self):
        self.assertIn("bluetoothd) is not running", self.failure())

    def test_adapters_that_will_not_do(self):
        self.start_bluez()
        for objects, arguments, message in [
                ({}, [], "there is no Bluetooth adapter"),
                ({HCI0: adapter()}, ["--adapter=hci7"], "there is no Bluetooth adapter hci7"),
                ({HCI0: adapter(powered=False)}, [], "hci0 is switched off"),
                ({HCI0: adapter(advertises=False)}, [], "hci0 cannot advertise: that takes")]:
            self.bluez.objects = objects
            self.assertIn(message, self.failure(*arguments))

        self.bluez.objects = {HCI0: adapter(advertises=False), HCI1: adapter("00:AA:01:09:09:09")}
        self.bluez.free_slots = 0
        self.assertIn("hci1 cannot advertise: it has no advertising slot", self.failure())

    def test_gan_gen1_is_refused_with_the_reason(self):
        for model in "gan-gen1", "gan-gen1-plain":
            self.assertIn("Device Information", self.failure("--as", model))
        self.assertNotIn("gan-gen1", self.ctl("share", "--help"))

    def test_a_protocol_must_exist_and_suit_the_device(self):
        self.assertIn("no protocol is called 'rubik'", self.failure("--as=rubik", status=2))
        self.assertIn("GANalpha is a 3x3x3", self.failure(CUBE, "--as=gan-251"))
        self.assertIn("GANalpha is a 3x3x3", self.failure(CUBE, "--as=gan-timer"))
