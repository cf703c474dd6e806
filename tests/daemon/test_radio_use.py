# SPDX-License-Identifier: MIT
"""When the daemon scans and connects, and when it leaves the radio alone."""

import frames
from daemon import DaemonTest


class RadioUse(DaemonTest):
    def start_with_known_cube(self, *flags):
        self.start(flags=["--idle-timeout=0", *flags])
        self.address, reader = self.connect("gan-gen4")
        reader.close()
        self.sim.command("wait disconnected")

    def assert_left_alone(self, address):
        """For as long as it takes to find and connect another cube."""
        attempts = self.sim.status(address)["attempts"]
        self.connect("gan-gen2")
        self.assertEqual(self.sim.status(address)["attempts"], attempts)
        self.assertFalse(self.sim.status(address)["connected"])

    def test_a_reader_brings_the_cube_and_its_leaving_lets_it_go(self):
        self.start_with_known_cube()
        reader = self.daemon.reader()
        reader.next(frames.CONNECTED)
        self.sim.command("wait not-scanning")
        reader.close()
        self.sim.command("wait disconnected")
        self.assertIn("disconnected (idle)", self.daemon.log())

    def test_a_cube_that_this_machine_shares_is_connected_only_when_asked(self):
        self.start("--adapters=2", flags=["--adapter=hci0", "--auto-connect=any", "--always-on"])
        shared = self.add("gan-gen4,address=00:AA:01:01:00:01")  # hci1's
        self.daemon.wait_device(shared, Status="available")
        self.assert_left_alone(shared)

        reader = self.daemon.reader()
        self.daemon.call("Device1.Connect", shared)
        self.assert_follows(reader, shared)
        self.sim.command(f"drop {shared}")
        reader.next(frames.DISCONNECTED, shared)
        self.assert_left_alone(shared)

    def test_a_claim_ends_on_release_or_with_its_caller(self):
        self.start_with_known_cube()
        client = self.client()
        for end in [lambda: client.call("Gateway1.Release"), client.close]:
            client.call("Gateway1.Claim", None, "moves")
            client.call("Gateway1.Claim", None, "efficient")
            self.daemon.wait_device(self.address, Status="ready")
            end()
            self.sim.command("wait disconnected")

    def test_the_search_for_a_missing_cube_ends_with_the_last_client(self):
        self.start_with_known_cube()
        self.sim.command("sleep")
        reader = self.daemon.reader()
        self.daemon.wait_gateway("Discovering", True)
        reader.close()
        self.daemon.wait_gateway("Discovering", False)
        self.sim.command("wait not-scanning")

    def test_a_client_that_returns_within_the_idle_timeout_finds_the_cube(self):
        self.start()
        address, reader = self.connect("gan-gen4")
        reader.close()
        self.daemon.call("Gateway1.Release")
        self.assertEqual(self.daemon.reader().snapshot[0].address, address)
        self.assertEqual(self.sim.status(address)["connections"], 1)

    def test_always_on_needs_no_client(self):
        self.start_with_known_cube()
        self.daemon.stop()
        self.daemon.start("--always-on")
        self.daemon.wait_device(self.address, Status="ready")

    def test_discovery_is_per_caller(self):
        self.start()
        first, second = self.client(), self.client()
        for client in [first, first, second]:
            client.call("Gateway1.StartDiscovery")
        first.call("Gateway1.StopDiscovery")
        self.daemon.wait_device(self.add("gan-gen4"), Status="available")
        second.close()
        self.daemon.wait_gateway("Discovering", False)

    def test_a_strangers_cube_is_not_taken(self):
        self.start()
        self.assert_left_alone(self.add("gan-gen4"))

    def test_with_no_automatic_connection_even_a_known_cube_is_not_taken(self):
        self.start_with_known_cube("--auto-connect=none")
        self.assert_left_alone(self.address)

    def test_after_disconnect_it_stays_away_until_asked(self):
        self.start(flags=["--auto-connect=any"])
        address, reader = self.connect("gan-gen4")
        self.daemon.call("Device1.Disconnect", address)
        self.assertEqual(reader.next(frames.DISCONNECTED).value, frames.REQUESTED)
        self.sim.command("wait disconnected")
        self.assert_left_alone(address)

        self.daemon.stop()
        self.daemon.start()
        self.assert_left_alone(address)
        self.daemon.call("Device1.Connect", address)
        self.assert_follows(self.daemon.reader(), address)
