# SPDX-License-Identifier: MIT
"""Cubes that hide their make are found, and what only looks like a cube is not in the way."""

from daemon import CUBE_PROTOCOLS, TIMER_PROTOCOLS, wait_for
from tools import ToolTest

BLANK = "no-services,no-data"


class FindingTest(ToolTest):
    def assert_untouched(self, address):
        self.assertEqual(self.sim.status(address)["attempts"], 0)


class ByAddress(FindingTest):
    def look_for(self, address):
        client = self.client()
        client.call("Gateway1.LookFor", None, address)
        return client

    def test_the_services_decide_whatever_it_advertises(self):
        self.start()
        for protocol in CUBE_PROTOCOLS + TIMER_PROTOCOLS + ["draft"]:
            for name in ["name=Mine", "no-name"]:
                with self.subTest(f"{protocol},{name}"):
                    address = self.add(f"{protocol},{name},{BLANK}")
                    client = self.look_for(address)
                    client.wait_device(address, Doubtful=True)
                    client.call("Device1.Connect", address)
                    client.close()
                    self.daemon.wait_device(address, Protocol=protocol, Doubtful=False)

                    self.sim.command(f"drop {address}")
                    wait_for(lambda: self.sim.status(address)["connections"] == 2)
                    self.daemon.wait_device(address, Status="ready")
                    self.sim.command(f"remove {address}")

    def test_looking_connects_nothing_and_lists_no_other(self):
        self.start(flags=["--auto-connect=any", "--always-on"])
        named, other = self.add("uart-gadget"), self.add("uart-gadget")
        client = self.look_for(named)
        client.wait_device(named, Status="available", Doubtful=True)
        cube, _ = self.connect("gan-gen2")
        self.assertEqual(set(client.devices()), {named, cube})

        client.call("Gateway1.LookFor", None, other)
        wait_for(lambda: set(client.devices()) == {other, cube}, "the other address")
        client.close()
        wait_for(lambda: set(self.daemon.devices()) == {cube}, "the gadget to go")
        self.assert_untouched(named)
        self.assert_untouched(other)

    def test_one_caller_leaving_does_not_end_the_search_of_another(self):
        self.start()
        address = self.add(f"moyu32,name=Mine,{BLANK},asleep")
        first, _ = self.look_for(address), self.look_for(address)
        first.call("Gateway1.StopDiscovery")
        self.sim.command("wake")
        self.daemon.wait_device(address, Status="available")

    def test_what_is_no_cube_is_unsupported_and_not_written_to(self):
        self.start()
        for device in ["xiaomi-sensor", f"gan-robot,name=Mine,{BLANK}", "gan-robot"]:
            with self.subTest(device):
                address = self.add(device)
                client = self.look_for(address)
                client.wait_device(address)
                self.assertEqual(client.refusal("Device1.Connect", address)[0], "NotSupported")
                self.sim.command(f"wait {address} disconnected")
                status = self.sim.status(address)
                self.assertEqual((status["connections"], status["writes"]), (1, 0))

    def test_headphones_are_not_listed_even_so(self):
        self.start()
        address = self.add("headphones,name=Mine,paired,class=0x240404")
        self.look_for(address)
        self.connect("gan-gen2")
        self.assertNotIn(address, self.daemon.devices())

    def test_a_bad_address_is_refused(self):
        self.start()
        for text in ["", "GAN", "AB:12:34:00:00", "AB:12:34:00:00:00:00"]:
            self.assertEqual(self.daemon.refusal("Gateway1.LookFor", None, text)[0],
                             "InvalidArgument")
        self.assertFalse(self.daemon.get("Gateway1.Discovering"))


class ByData(FindingTest):
    def test_a_makes_data_with_the_devices_own_address_is_evidence(self):
        self.start()
        self.daemon.call("Gateway1.StartDiscovery")
        for model in ["gan-gen2", "gan-gen3", "gan-gen4,company=0x1001", "moyu32",
                      "moyu32,company=0x1234", "qiyi", "qiyi-timer"]:
            for name in ["name=Mine", "no-name"]:
                with self.subTest(f"{model},{name}"):
                    address = self.add(f"{model},{name},no-services")
                    self.daemon.wait_device(address, Doubtful=False)
                    self.daemon.call("Device1.Connect", address)

    def test_another_address_or_another_form_is_not(self):
        self.start(flags=["--auto-connect=any", "--always-on"])
        addresses = [self.add(f"{model},name=Mine,no-services") for model in
                     ["gan-gen4,key=C4:01:02:03:04:05", "moyu32,key=C4:01:02:03:04:05",
                      "gan-gen4,company=0x004c"]]
        cube, _ = self.connect("gan-gen2")
        self.assertEqual(set(self.daemon.devices()), {cube})
        for address in addresses:
            self.assert_untouched(address)

    def connect_xiaomi_beside_a_sensor(self, version):
        self.start(f"--bluez=minor-version={version}")
        self.add("xiaomi-sensor")
        cube = self.add("xiaomi")
        self.ctl("connect")
        self.assertEqual({address: device["Model"] for address, device in
                          self.daemon.devices().items()}, {cube: "Xiaomi Mi Smart Magic Cube"})
        self.assert_follows(self.daemon.reader(), cube)

    def test_xiaomi_where_its_service_shows_only_in_the_data(self):
        self.connect_xiaomi_beside_a_sensor(66)

    def test_xiaomi_where_a_sensor_lists_the_same_service(self):
        self.connect_xiaomi_beside_a_sensor(87)

    def test_a_trace_of_a_xiaomi_cube_is_found_as_the_cube_was(self):
        self.start()
        address, _ = self.connect("xiaomi")
        trace = self.daemon.folder / "trace"
        with self.daemon.call("Device1.Record", address) as stream, stream.makefile() as lines:
            trace.write_text(lines.readline())
        self.together("remove", f"replay {trace},address=C4:01:02:03:04:05")
        self.daemon.call("Gateway1.StartDiscovery")
        self.daemon.wait_device("C4:01:02:03:04:05", Doubtful=False)

    def test_what_cannot_be_followed_does_not_block_connect(self):
        self.start()
        causes = {"gan-robot": "robot", "gan-robot,no-name": "robot", "gan-robot,no-data": "robot",
                  "giiker-2x2": "2×2×2"}
        addresses = [self.add(device) for device in causes]
        cube = self.add("gan-gen4")
        self.ctl("connect")
        self.daemon.wait_device(cube, Status="ready")
        for address, cause in zip(addresses, causes.values()):
            device = self.daemon.wait_device(address, Status="unsupported")
            self.assertIn(cause, device["LastError"])
            self.assert_untouched(address)

    def test_a_tornado_v4_le_is_greeted_by_the_address_in_its_name(self):
        self.start()
        address, reader = self.connect("tornado-v4,name=XMD-TornadoV4LE-1A2B,"
                                       "key=CC:A9:00:00:1A:2B,no-data")
        self.assert_follows(reader, address)
