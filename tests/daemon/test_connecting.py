# SPDX-License-Identifier: MIT
"""Finding and connecting cubes, with nothing configured."""

import frames
from daemon import CUBE_PROTOCOLS, DaemonTest, wait_for

KEYED = ["gan-gen2", "moyu-ai-2023", "gan-gen3", "gan-gen4", "moyu32", "qiyi"]


class Connecting(DaemonTest):
    def assert_all_connect(self, devices, *sim_arguments):
        self.start(*sim_arguments, flags=["--auto-connect=any"])
        addresses = [self.add(device) for device in devices]
        reader = self.daemon.reader()
        for device, address in zip(devices, addresses):
            with self.subTest(device):
                self.daemon.wait_device(address, Status="ready")
                self.assert_follows(reader, address)
        return addresses

    def test_the_advertised_key_address_differs_from_the_link_address(self):
        self.assert_all_connect([f"{model},key=C4:01:02:03:04:05" for model in KEYED])

    def test_no_key_address_is_advertised(self):
        self.assert_all_connect([f"{model},no-data" for model in KEYED])

    def test_the_company_is_unusual(self):
        self.assert_all_connect(["gan-gen4,key=C4:01:02:03:04:05,company=0x7701",
                                 "moyu32,key=C4:01:02:03:04:05,company=0x1234"])

    def test_the_first_requests_are_ignored(self):
        self.start()
        for protocol in CUBE_PROTOCOLS:
            with self.subTest(protocol):
                address = self.add(protocol)
                self.sim.command(f"ignore {address} 2")
                self.daemon.connect(address)
                self.assert_follows(self.daemon.reader(), address)

    def test_a_name_and_no_service(self):
        self.assert_all_connect([f"{protocol},no-services" for protocol in CUBE_PROTOCOLS])

    def test_a_service_and_no_name(self):
        self.assert_all_connect([f"{protocol},no-name,advertise-services" for protocol in
                                 ["gan-gen2", "gan-gen3", "gan-gen4", "moyu32", "giiker",
                                  "heykube"]])

    def test_a_new_name_on_a_known_service(self):
        self.assert_all_connect([f"{protocol},name=My cube,advertise-services" for protocol in
                                 ["gan-gen2", "gan-gen3", "gan-gen4", "moyu32", "giiker",
                                  "heykube"]])

    def test_the_name_comes_late(self):
        self.assert_all_connect(["gan-gen4,no-services,name-delay=300ms,key=C4:01:02:03:04:05"])

    def test_the_advertised_name_outlasts_the_gap_name(self):
        address, = self.assert_all_connect([r"qiyi,name=QY-QYSC-S-1234\040\040,gap-name=nRF52"])
        self.assertEqual(self.daemon.get("Device1.Name", address), "QY-QYSC-S-1234")

    def test_services_resolved_overtakes_the_characteristics(self):
        self.assert_all_connect(["gan-gen2", "giiker"], "--bluez=overtake,no-connected-signal")

    def test_an_optional_characteristic_is_missing(self):
        self.assert_all_connect(["giiker,without=aaac", "giiker,without=aaab"])

    def test_a_second_adapter(self):
        self.assert_all_connect(["gan-gen4,adapter=hci1", "gan-gen2,adapter=hci0", "moyu32"],
                                "--adapters=2")

    def test_only_the_named_adapter_is_used(self):
        self.start("--adapters=2", flags=["--adapter=hci1"])
        self.add("gan-gen2,adapter=hci0")
        address, _ = self.connect("gan-gen4,adapter=hci1")
        self.assertEqual(list(self.daemon.devices()), [address])

    def test_a_name_that_sd_bus_cannot_read_hides_no_other_device(self):
        self.start(r"--device=gan-gen2,name=GAN\357\277\277")
        scanner = self.client()
        scanner.bus.call_sync("org.bluez", "/org/bluez/hci0", "org.bluez.Adapter1",
                              "StartDiscovery", None, None, 0, -1)
        address, reader = self.connect("gan-gen4")
        self.assert_follows(reader, address)

        self.daemon.stop(kill=True)
        self.daemon.start()
        self.daemon.wait_device(address, Status="ready")

    def test_refused_connections_are_retried_and_the_reason_shows(self):
        self.start()
        address = self.add("gan-gen4,refuse=3")
        changes = self.daemon.collect("PropertiesChanged", address)
        self.daemon.connect(address)
        self.assertEqual(self.sim.status(address)["attempts"], 4)
        wait_for(lambda: any("cannot connect" in values.get("LastError", "")
                             for _, values, _ in changes), "the reason")
        self.assertEqual(self.daemon.get("Device1.LastError", address), "")

    def test_the_object_vanishes_while_connecting(self):
        self.start("--device=gan-gen4,hang", flags=["--auto-connect=any"])
        reader = self.daemon.reader()
        wait_for(lambda: self.sim.status("@1")["attempts"], "an attempt")
        self.sim.command("vanish")
        self.sim.command("faults none")
        self.assert_follows(reader, reader.next(frames.CONNECTED).address)

    def test_what_cannot_be_followed_is_unsupported_and_left_alone(self):
        self.start(flags=["--auto-connect=any"])
        causes = {"giiker-2x2": "2×2×2", "gan-robot": "", "gan-gen4,without=fff6": "fff6"}
        addresses = [self.add(device) for device in causes]
        reader = self.daemon.reader()
        for address, cause in zip(addresses, causes.values()):
            device = self.daemon.wait_device(address, Status="unsupported")
            self.assertTrue(device["LastError"])
            self.assertIn(cause, device["LastError"])
            self.sim.command(f"wait {address} disconnected")
            self.sim.command(f"vanish {address}")

        # By the time that a later cube has connected twice, a loop would have shown.
        cube = self.add("gan-gen4")
        reader.next(frames.CONNECTED)
        self.sim.command(f"drop {cube}")
        reader.next(frames.CONNECTED)
        self.assertEqual([self.sim.status(address)["attempts"] for address in addresses],
                         [0, 0, 1])
        self.assertEqual({frame.address for frame in reader.frames[1:]}, {cube})
        self.assertEqual(self.daemon.refusal("Device1.Connect", addresses[0])[0], "NotSupported")

    def test_too_small_an_mtu_is_the_cause_given(self):
        self.start(flags=["--auto-connect=any", "--always-on"])
        for protocol in ["qiyi", "gocube"]:
            device = self.daemon.wait_device(self.add(f"{protocol},mtu=23"), Status="failed")
            self.assertIn("MTU", device["LastError"])
