# SPDX-License-Identifier: MIT
"""A cube comes back after BlueZ has misjudged it, or has spoilt its link in silence."""

import bluez_client
import frames
from daemon import CUBE_PROTOCOLS, DaemonTest, wait_for


class Returning(DaemonTest):
    def assert_comes_back(self, reader, address):
        self.assertEqual(reader.next(frames.DISCONNECTED, address).value, frames.LINK_LOST)
        reader.next(frames.CONNECTED, address)
        self.assert_follows(reader, address)

    def test_a_failed_discovery_is_tried_again(self):
        self.start("--bluez=failed-discoveries=1")
        address, reader = self.connect("gan-gen2")
        self.together("bluez failed-discoveries=1", "drop")
        self.assert_comes_back(reader, address)
        self.assertEqual(self.sim.status()["connections"], 4)

    def test_a_proven_cube_that_seems_to_lack_a_characteristic_is_tried_again(self):
        self.start()
        address, reader = self.connect("gan-gen4")
        self.together("remove", f"add gan-gen4,address={address},without=fff6")
        self.assertIn("fff6", self.daemon.wait_device(address, Status="failed")["LastError"])
        self.together("remove", f"add gan-gen4,address={address}")
        self.assert_comes_back(reader, address)

    def test_the_services_are_replaced_under_a_live_link(self):
        self.start()
        for protocol in CUBE_PROTOCOLS:
            with self.subTest(protocol):
                address, reader = self.connect(protocol)
                self.sim.command(f"service-changed {address}")
                self.assert_comes_back(reader, address)
                self.sim.command(f"remove {address}")

    def test_requests_keep_failing(self):
        self.start()
        for model in ["gan-gen1", "gan-gen3", "qiyi"]:
            with self.subTest(model):
                address, reader = self.connect(model)
                self.together(f"faults {address} fail", f"lose {address} 1",
                              f"turn {address} R U F D L B R U F D")
                self.assertEqual(reader.next(frames.DISCONNECTED, address).value, frames.LINK_LOST)
                self.sim.command(f"faults {address} none")
                self.daemon.call("Device1.Connect", address)
                reader.next(frames.CONNECTED, address)
                self.assert_follows(reader, address)

    def test_a_cube_wakes_a_little_fainter_while_another_program_scans(self):
        self.start("--bluez=rssi-steps")
        other = bluez_client.Client(self.sim.address)
        self.addCleanup(other.close)
        other.discover()
        address, reader = self.connect("gan-gen4,rssi=-50")
        self.sim.command("sleep")
        self.daemon.wait_device(address, Status="absent")
        self.together("remove", f"add gan-gen4,address={address},rssi=-55")
        reader.next(frames.CONNECTED, address)

    def test_what_we_knew_of_a_device_outlasts_bluetooth_being_off(self):
        self.start()
        self.daemon.call("Gateway1.StartDiscovery")
        address = self.add("gan-gen4,name=GANi4_mine,key=C4:01:02:03:04:05")
        self.daemon.wait_device(address, Status="available", Name="GANi4_mine")
        self.sim.command("adapter off")
        self.daemon.wait_gateway("Bluetooth", "off")
        wait_for(lambda: self.daemon.devices().get(address, {}).get("Status") != "available")
        self.sim.command("adapter on")
        self.assertEqual(self.daemon.wait_device(address, Status="available")["Name"], "GANi4_mine")
        self.daemon.call("Device1.Connect", address)
