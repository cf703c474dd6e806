# SPDX-License-Identifier: MIT
"""Devices and links that are other programs' are left alone; our own are always released."""

import subprocess

import bluez_client
import frames
from bluez_client import device_path as bluez_path
from daemon import DaemonTest, device_path, wait_for

HEADSET_CLASS = "class=0x240404"


class OtherProgramTest(DaemonTest):
    def other_program(self):
        other = bluez_client.Client(self.sim.address)
        self.addCleanup(other.close)
        return other

    def connect_elsewhere(self, address):
        other = self.other_program()
        other.discover()
        other.wait(lambda: bluez_path(address) in other.objects())
        other.connect(bluez_path(address))
        other.call(bluez_client.ADAPTER, "StopDiscovery")

    def let_the_daemon_act(self):
        """For as long as it takes to find, connect and drop a cube, with no client left after."""
        address = self.add("gan-gen3")
        self.daemon.connect(address)
        self.daemon.call("Device1.Forget", address)
        self.sim.command(f"wait {address} disconnected")

    def assert_still_theirs(self, address, **wanted):
        self.let_the_daemon_act()
        wanted = {"connected": True, "connections": 1, **wanted}
        status = self.sim.status(address)
        self.assertEqual({key: status[key] for key in wanted}, wanted)


class Strangers(OtherProgramTest):
    def assert_ignored(self, devices, daemon_first):
        self.start(flags=["--auto-connect=any", "--always-on"], start=False)
        addresses = [self.add(device) for device in devices]
        if daemon_first:
            self.daemon.start()
        for address in addresses:
            self.connect_elsewhere(address)
        if not daemon_first:
            self.daemon.start()

        for device, address in zip(devices, addresses):
            with self.subTest(device):
                self.assert_still_theirs(address, writes=0, reads=0, subscribed=False)
                self.assertNotIn(address, self.daemon.devices())

    def test_headphones_that_are_playing(self):
        self.assert_ignored([f"headphones,name={name},paired,{HEADSET_CLASS}"
                             for name in ["Giant Buds", "Gander Headset", "GAN356 i"]] +
                            ["headphones,name=GAN356 i,no-services"], daemon_first=False)

    def test_a_watch_whose_services_are_told_without_its_name(self):
        self.assert_ignored(["uart-gadget,name=Bangle.js 1a2b,no-services"], daemon_first=True)

    def test_a_nameless_gadget_that_its_own_app_has_connected(self):
        self.assert_ignored(["uart-gadget,no-name"], daemon_first=False)

    def test_class_pairing_or_services_alone_outweigh_a_weak_name(self):
        self.start(flags=["--auto-connect=any", "--always-on"])
        addresses = [self.add(f"headphones,{sign}") for sign in
                     [f"no-services,{HEADSET_CLASS}", "no-services,paired", "name=MG Buds"]]
        self.let_the_daemon_act()
        self.assertFalse(set(addresses) & set(self.daemon.devices()))
        self.assertEqual([self.sim.status(address)["attempts"] for address in addresses], [0] * 3)

    def test_a_device_leaves_the_list_when_its_name_shows_it_to_be_no_cube(self):
        self.start()
        self.daemon.call("Gateway1.StartDiscovery")
        address = self.add("uart-gadget,no-name")
        self.daemon.wait_device(address, Doubtful=True)
        self.together(f"remove {address}", f"add uart-gadget,address={address}")
        wait_for(lambda: address not in self.daemon.devices(), "the gadget to go")

    def test_a_cube_that_its_owner_has_paired_still_works(self):
        self.start()
        for model in ["gan-gen4", "giiker", "gocube", "qiyi"]:
            with self.subTest(model):
                address, reader = self.connect(f"{model},paired")
                self.assert_follows(reader, address)


class TheirLinks(OtherProgramTest):
    def start_with_borrowed_cube(self, model="gan-gen2"):
        self.start(flags=["--idle-timeout=0"])
        known, _ = self.connect(model)
        self.daemon.stop()
        self.sim.command("remove")
        address = self.add(f"{model},address={known}")
        self.connect_elsewhere(address)
        self.daemon.start()
        return address

    def test_with_no_client_a_known_cube_is_left_alone(self):
        address = self.start_with_borrowed_cube()
        self.daemon.wait_device(address, Status="available")
        self.assertEqual(self.sim.status(address)["writes"], 0)
        self.assert_still_theirs(address)

    def test_a_client_may_use_the_link_but_nothing_ends_it(self):
        address = self.start_with_borrowed_cube()
        for end in [lambda: reader.close(), lambda: self.daemon.call("Device1.Disconnect", address),
                    self.daemon.stop]:
            reader = self.daemon.reader()
            self.daemon.call("Device1.Connect", address)
            self.assert_follows(reader, address)
            end()
            wait_for(lambda: not self.sim.status(address)["subscribed"], "the daemon to let go")
        self.daemon.start()
        self.assert_still_theirs(address)

    def test_nor_one_whose_coming_bluez_did_not_signal(self):
        self.start("--bluez=no-connected-signal,resolve-delay=3600s")
        address = self.add("gan-gen2")
        self.daemon.call("Gateway1.StartDiscovery")
        self.daemon.wait_device(address, Status="available")
        self.assertEqual(self.other_program().call(bluez_path(address), "Connect"), "ok")
        self.sim.command("bluez resolve-delay=10ms")

        self.daemon.bus.call("org.smartcubed.Gateway1", device_path(address),
                             "org.smartcubed.Device1", "Connect", None, None, 0, -1, None, None)
        wait_for(lambda: f"{address}: connecting" in self.daemon.log(), "our attempt")
        self.let_the_daemon_act()
        self.daemon.call("Device1.Disconnect", address)
        self.assert_still_theirs(address)

    def test_their_attempt_is_not_called_off(self):
        self.start()
        address = self.add("gan-gen2")
        self.daemon.call("Gateway1.StartDiscovery")
        self.daemon.wait_device(address)
        self.sim.command("sleep")
        other = self.other_program()
        other.start(bluez_path(address), "Connect")
        wait_for(lambda: self.sim.status()["attempts"], "their attempt")

        self.daemon.stop()
        self.daemon.start("--auto-connect=any")
        other.discover()
        self.daemon.bus.call("org.smartcubed.Gateway1",
                             "/org/smartcubed/device/" + address.replace(":", "_"),
                             "org.smartcubed.Device1", "Connect", None, None, 0, -1, None, None)
        wait_for(lambda: f"{address}: connecting" in self.daemon.log(), "our attempt")
        self.let_the_daemon_act()
        self.daemon.call("Device1.Disconnect", address)
        self.let_the_daemon_act()
        self.sim.command(f"wake {address}")
        self.assertEqual(other.take(bluez_path(address), "Connect"), "ok")

    def test_a_note_of_our_links_from_another_bluetoothd_counts_for_nothing(self):
        self.start(flags=["--idle-timeout=0", "--auto-connect=none"])
        address, _ = self.connect("gan-gen2")
        self.daemon.stop(kill=True)
        self.sim.command("bluez restart")
        other = self.other_program()
        other.wait(lambda: other.objects()[bluez_client.ADAPTER]["Powered"])
        self.connect_elsewhere(address)
        self.daemon.start()
        self.assert_still_theirs(address, connections=2)

    def test_a_second_daemon_that_is_refused_leaves_the_links_of_the_first(self):
        self.start()
        address, reader = self.connect("gan-gen2")
        second = subprocess.run(
            self.daemon.command_line(f"--socket={self.daemon.folder}/2", "--auto-connect=none"),
            env=self.daemon.env, capture_output=True, timeout=frames.DEADLINE_S)
        self.assertEqual(second.returncode, 1)
        self.assert_still_theirs(address)
        self.assert_follows(reader, address)


class OurLinks(OtherProgramTest):
    def test_a_link_from_before_a_crash_is_released(self):
        self.start(flags=["--idle-timeout=0"], start=False)
        for policy in ["known", "any", "none"]:
            with self.subTest(policy):
                self.daemon.start(f"--auto-connect={policy}")
                address, _ = self.connect("gocube,gap-name=nRF5x")
                self.daemon.stop(kill=True)
                self.assertTrue(self.sim.status(address)["connected"])
                self.daemon.start(f"--auto-connect={policy}")
                self.sim.command(f"wait {address} disconnected")
                self.sim.command(f"remove {address}")
                self.daemon.stop()
        self.assertEqual([path.name for path in self.daemon.state_file.parent.iterdir()],
                         ["devices"])

    def test_so_is_one_to_a_device_that_had_yet_to_prove_itself(self):
        self.start()
        address = self.add("gocube,gap-name=nRF5x,hang")
        self.daemon.stop()
        self.daemon.start("--auto-connect=any", "--always-on")
        self.sim.command("wait connected")
        self.daemon.stop(kill=True)
        self.daemon.start()
        self.sim.command(f"wait {address} disconnected")

    def test_an_attempt_from_before_a_crash_is_called_off(self):
        self.start()
        address, _ = self.connect("giiker")
        self.sim.command("sleep")
        wait_for(lambda: self.sim.status()["attempts"] == 2, "the next attempt")
        self.daemon.stop(kill=True)
        self.daemon.start("--auto-connect=none")
        self.let_the_daemon_act()
        self.sim.command(f"wake {address}")
        self.let_the_daemon_act()
        self.assertEqual(self.sim.status(address)["connections"], 1)
