# SPDX-License-Identifier: MIT
"""How little the daemon scans for a cube that lies in a drawer, and the desktop's batteries."""

import time

import bluez_client
import frames
from bluez_client import ADAPTER, device_path
from daemon import DaemonTest, wait_for


class MannersTest(DaemonTest):
    def start(self, *arguments, **keywords):
        super().start(*arguments, **keywords)
        self.bluez = bluez_client.Client(self.sim.address)
        self.addCleanup(self.bluez.close)


class Rests(MannersTest):
    """tests/daemon/test-search.c has the times."""

    def next_scan_change(self, on):
        deadline = time.monotonic() + 30 + frames.DEADLINE_S
        while self.sim.status("@1")["scanning"] != on:
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.02)

    def test_with_one_cube_ready_the_scan_rests_and_still_finds_the_other(self):
        self.start("--bluez=purge")
        self.connect("gan-gen2")
        missing, reader = self.connect("gan-gen4")
        left = time.monotonic()
        self.sim.command(f"sleep {missing}")
        self.next_scan_change(True)
        self.next_scan_change(False)
        self.assertGreaterEqual(time.monotonic() - left, 30)
        self.next_scan_change(True)
        self.next_scan_change(False)

        self.sim.command(f"wake {missing}")
        reader.next(frames.CONNECTED, missing)
        self.sim.command("wait not-scanning")

    def test_a_cube_that_is_connected_is_not_scanned_for(self):
        self.start()
        address, _ = self.connect("gan-gen2")
        self.together(f"faults {address} hang", f"drop {address}")
        wait_for(lambda: self.sim.status(address)["connections"] == 2, "the next link")
        self.sim.command("wait not-scanning 5")
        self.assertEqual(self.sim.status(address)["connections"], 2)


class Trusted(MannersTest):
    def start_with_trusted_cube(self, bluez="purge", *flags):
        self.start(f"--bluez={bluez},connect-timeout=1200ms", flags=flags)
        self.address, self.reader = self.connect("gan-gen4")
        self.bluez.set(device_path(self.address), "Trusted", True)
        self.sim.command("wait not-scanning")
        self.bluez.objects()
        self.bluez.events.clear()

    def let_attempts_run_out(self, count):
        attempts = self.sim.status()["attempts"]
        wait_for(lambda: self.sim.status()["attempts"] > attempts + count, "more attempts")

    def assert_wakes_with_no_scan(self):
        self.sim.command("wake")
        self.reader.next(frames.CONNECTED)
        self.assert_follows(self.reader, self.address)
        self.bluez.objects()
        self.assertNotIn(True, self.bluez.seen(ADAPTER, "Discovering"))

    def assert_is_awaited(self, bluez):
        self.start_with_trusted_cube(bluez)
        self.sim.command("sleep")
        self.let_attempts_run_out(3)
        self.daemon.wait_device(self.address, Status="absent", LastError="")
        self.assert_wakes_with_no_scan()

    def test_it_is_awaited_with_no_scan(self):
        self.assert_is_awaited("minor-version=66")

    def test_the_same_on_a_new_bluez(self):
        self.assert_is_awaited("purge")

    def test_so_it_is_after_failures_and_restarts(self):
        self.start_with_trusted_cube()
        self.together("refuse 2", "drop")
        self.reader.next(frames.CONNECTED)
        for trouble in [["bluez restart"], ["adapter off", "adapter on"]]:
            self.together("sleep", *trouble)
            self.let_attempts_run_out(1)
            self.assert_wakes_with_no_scan()

    def test_the_scan_is_back_when_the_trust_is_taken_away(self):
        self.start_with_trusted_cube()
        self.sim.command("sleep")
        self.let_attempts_run_out(0)
        self.bluez.set(device_path(self.address), "Trusted", False)
        self.sim.command("wait scanning")
        self.sim.command("wake")
        self.reader.next(frames.CONNECTED)

    def test_the_attempt_ends_with_the_last_client(self):
        self.start_with_trusted_cube("purge", "--idle-timeout=0")
        self.sim.command("bluez connect-timeout=3600s")
        self.sim.command("sleep")
        wait_for(lambda: self.sim.status()["attempts"] == 2, "the next attempt")
        self.reader.close()

        # Ours would be refused while the daemon's is under way.
        def is_free():
            self.bluez.start(device_path(self.address), "Connect")
            self.bluez.objects()
            return not self.bluez.seen(device_path(self.address), "Connect") or \
                not self.bluez.take(device_path(self.address), "Connect")
        wait_for(is_free, "the attempt to be called off")
        self.assertFalse(self.sim.status()["scanning"])

    def test_we_trust_nothing_ourselves(self):
        self.start(flags=["--always-on"])
        address, _ = self.connect("gan-gen4")
        self.assertFalse(self.bluez.objects()[device_path(address)]["Trusted"])
        self.assertTrue(self.daemon.get("Gateway1.AlwaysOn"))


class Batteries(MannersTest):
    def wait_level(self, address, level):
        def shown():
            answer = self.bluez.call(device_path(address), "Get", "ss", "org.bluez.Battery1",
                                     "Percentage", interface=bluez_client.PROPERTIES)
            return answer if isinstance(answer, int) else None
        wait_for(lambda: shown() == level, f"a level of {level}")

    def test_each_level_is_shown_and_goes_with_its_link(self):
        self.start("--bluez=minor-version=71")
        first, _ = self.connect("qiyi,battery=64")
        second, _ = self.connect("gan-gen4,battery=0")
        timer = self.add("qiyi-timer-v2,battery=33")
        self.daemon.connect(timer)
        for address, level in [(first, 64), (second, 0), (timer, 33)]:
            self.wait_level(address, level)

        self.together(f"battery {first} 9", f"turn {first} R")
        self.wait_level(first, 9)
        self.sim.command(f"sleep {first}")
        self.wait_level(first, None)
        self.daemon.call("Device1.Disconnect", timer)
        self.wait_level(timer, None)
        self.wait_level(second, 0)

        self.together(f"battery {first} 100", f"wake {first}")
        self.wait_level(first, 100)
        self.daemon.stop(kill=True)
        self.wait_level(first, None)

    def test_it_is_back_after_bluetoothd(self):
        self.start("--bluez=purge")
        address, reader = self.connect("gan-gen2,battery=50")
        self.wait_level(address, 50)
        self.together("bluez crash", "battery 49", "bluez start")
        self.wait_level(address, 49)

    def test_nothing_is_said_where_bluez_takes_none(self):
        self.start()
        address, reader = self.connect("gan-gen2,battery=50")
        self.daemon.wait_device(address, Battery=50)
        self.assert_follows(reader, address)
        self.wait_level(address, None)
        self.daemon.stop()
        self.assertNotRegex(self.daemon.log(), "(?i)battery|provider|warning")
