# SPDX-License-Identifier: MIT
"""A cube that BlueZ remembers is used at once, and we do not make BlueZ forget it."""

import random
import time

from gi.repository import GLib

import bluez_client
import frames
from daemon import CUBE_PROTOCOLS, TIMER_PROTOCOLS, DaemonTest, device_path, wait_for


class WakingTest(DaemonTest):
    def watch_bluez(self):
        bluez = bluez_client.Client(self.sim.address)
        self.addCleanup(bluez.close)
        return bluez

    def assert_comes_back(self, reader, address):
        reader.next(frames.DISCONNECTED, address)
        reader.next(frames.CONNECTED, address)
        self.assert_follows(reader, address)


class Cache(WakingTest):
    def assert_all_wake_unresolved(self, bluez):
        self.start(f"--bluez={bluez}")
        addresses = [self.add(model) for model in CUBE_PROTOCOLS + TIMER_PROTOCOLS + ["draft"]]
        reader = self.daemon.reader()
        for address in addresses:
            self.daemon.connect(address)
        self.sim.command("bluez resolve-delay=3600s")
        for address in addresses:
            self.sim.command(f"drop {address}")
            wait_for(lambda: self.sim.status(address)["connections"] > 1, "the next link")
            device = self.daemon.wait_device(address, Status="ready")
            self.assertEqual(self.sim.status(address)["connections"], 2)
            if device["Kind"] == "cube":
                self.assert_follows(reader, address)

    def test_ready_before_the_services_resolve(self):
        self.assert_all_wake_unresolved("minor-version=66")

    def test_the_same_on_a_new_bluez_that_omits_a_signal(self):
        self.assert_all_wake_unresolved("purge,no-connected-signal")

    def test_a_greeting_neither_waits_for_the_subscription_nor_overtakes_it(self):
        """A GAN cube's is a request, which queues; a QiYi's is a command, which would not."""
        self.start()
        for model, writes in [("gan-gen2", True), ("qiyi", False)]:
            with self.subTest(model):
                address, reader = self.connect(model)
                bluez = self.watch_bluez()
                self.together(f"faults {address} hang", f"drop {address}")
                wait_for(lambda: self.sim.status(address)["connections"] == 2, "the next link")
                before = self.sim.status(address)["writes"]
                self.connect("giiker")  # for longer than the daemon takes to ask

                commands = next(path for path, found in bluez.objects().items()
                                if path.startswith(bluez_client.device_path(address)) and
                                "write" in found.get("Flags", []) and
                                (writes or "notify" in found["Flags"]))
                self.assertEqual(self.sim.status(address)["writes"], before)
                answer = bluez.call(commands, "WriteValue", "aya{sv}", b"\0",
                                    bluez_client.options(type="command"))
                self.assertEqual(answer.startswith("InProgress"), writes, answer)

    def test_a_stale_cache_costs_no_second_link(self):
        self.start("--bluez=resolve-delay=200ms")
        for before, after in [("gan-gen2", "gan-gen4"), ("giiker,without=aaac", "giiker"),
                              ("qiyi", "gocube")]:
            with self.subTest(after):
                address, reader = self.connect(before)
                self.together(f"remove {address}", f"add {after},address={address}")
                self.assert_comes_back(reader, address)
                self.assertEqual(self.sim.status(address)["connections"], 1)

    def test_a_cache_that_lacks_a_characteristic_costs_none_either(self):
        self.start("--bluez=resolve-delay=200ms")
        address, reader = self.connect("gan-gen4")
        self.together("remove", f"add gan-gen4,address={address},without=fff6")
        self.daemon.wait_device(address, Status="failed")
        self.together("remove", f"add gan-gen4,address={address}")
        self.assert_comes_back(reader, address)
        self.assertEqual(self.sim.status()["connections"], 1)

    def test_a_cache_that_goes_under_a_ready_cube_is_not_used_again(self):
        self.start()
        address, reader = self.connect("gan-gen4")
        self.together("bluez resolve-delay=3600s", "drop")
        self.assert_comes_back(reader, address)
        self.together("bluez resolve-delay=500ms", "service-changed")
        self.assert_comes_back(reader, address)

        bluez = self.watch_bluez()
        self.sim.command("drop")
        self.assert_comes_back(reader, address)
        self.assertTrue(bluez.objects()[bluez_client.device_path(address)]["ServicesResolved"])

    def test_too_small_an_mtu_is_still_the_cause_given(self):
        self.start()
        address, _ = self.connect("qiyi")
        self.together("remove", f"add qiyi,address={address},mtu=23")
        self.assertIn("MTU", self.daemon.wait_device(address, Status="failed")["LastError"])


class Mishaps(WakingTest):
    """One after another, at any point of connecting, and then the cube still comes back."""

    def assert_survives(self, bluez, seed):
        self.start(f"--bluez={bluez},resolve-delay=30ms,request-delay=8ms,stale-link=50ms")
        chance, other = random.Random(seed), self.watch_bluez()
        address, _ = self.connect("gan-gen2")
        for _ in range(150):
            model = chance.choice(["gan-gen2", "qiyi", "giiker", "moyu32"])
            self.together(*chance.choice(
                [["drop"], ["drop"], ["sleep"], ["wake"], ["wake"], ["service-changed"], ["vanish"],
                 ["remove", f"add {model},address={address}"], ["bluez crash", "bluez start"],
                 ["adapter block", "adapter unblock"]]))
            other.start(bluez_client.device_path(address), "Set", "ssv", "org.bluez.Device1",
                        "Trusted", GLib.Variant("b", chance.random() < 0.5),
                        interface=bluez_client.PROPERTIES)
            time.sleep(chance.random() * 0.08)

        self.together("remove", f"add gan-gen4,address={address}", "bluez restart")
        self.daemon.wait_device(address, Status="ready", Protocol="gan-gen4")
        self.assert_follows(self.daemon.reader(), address)

    def test_on_an_old_bluez(self):
        self.assert_survives("minor-version=71", 1)

    def test_on_a_new_bluez(self):
        self.assert_survives("purge,overtake", 2)


class Keeping(WakingTest):
    def assert_kept_through_sleep(self, settings, model, asked=False):
        self.start(f"--bluez={settings},connect-timeout=1200ms,temporary-timeout=2s")
        address, reader = self.connect(model)
        bluez = self.watch_bluez()
        self.sim.command("sleep")
        reader.next(frames.DISCONNECTED)
        if asked:
            self.daemon.bus.call("org.smartcubed.Gateway1", device_path(address),
                                 "org.smartcubed.Device1", "Connect", None, None, 0, -1, None, None)

        # Two strangers expire in turn, which takes longer than either timeout.
        for _ in range(2):
            stranger = self.add("gan-gen2")
            self.daemon.wait_device(stranger)
            self.sim.command(f"remove {stranger}")
            bluez.expect(bluez_client.device_path(stranger), "removed", None)
        self.assertEqual(bluez.seen(bluez_client.device_path(address), "removed"), [])

        self.together("bluez resolve-delay=3600s", "wake")
        reader.next(frames.CONNECTED)
        self.assert_follows(reader, address)

    def test_where_an_attempt_in_vain_makes_bluez_forget(self):
        self.assert_kept_through_sleep("purge", "gan-gen2", asked=True)
        self.assertEqual(self.sim.status()["attempts"], 2)

    def test_where_only_an_attempt_makes_bluez_remember(self):
        self.assert_kept_through_sleep("minor-version=66", "gan-gen2")

    def test_the_same_for_a_cube_that_says_it_goes_to_sleep(self):
        self.assert_kept_through_sleep("minor-version=66", "gan-gen4")
        self.assertNotIn("does not answer", self.daemon.log())
