# SPDX-License-Identifier: MIT
"""Virtual devices through the real bluetoothd and kernel, and what can befall their links."""

import json

import cube
import frames
import paths
from daemon import CUBE_PROTOCOLS, TIMER_PROTOCOLS
from machine import MachineTest, controllers, run, start_controllers, unit, until


class Devices(MachineTest):
    def test_connect_finds_the_only_cube(self):
        address = self.sim.command("add gan-gen3")
        run("smartcubectl", "connect", "--timeout=80")
        self.assert_follows(self.reader(), address)
        run("smartcubectl", "doctor")

    def test_a_link_that_another_program_made_is_used_and_left(self):
        address = self.sim.command("add gan-i-carry")
        self.reader()
        until(self.client.has_daemon, "its name on the bus")
        self.client.call("Gateway1.StartDiscovery")
        self.client.wait_device(address)
        run("bluetoothctl", "connect", address)
        self.client.call("Device1.Connect", address)
        self.assert_follows(self.reader(), address)
        run("systemctl", "stop", "smartcubed.service")

        until(lambda: not self.sim.status()["subscribed"], "the daemon to let go")
        self.connect("gan-gen3")  # for longer than a Disconnect would take
        status = self.sim.status(address)
        self.assertEqual((status["connected"], status["connections"]), (True, 1))

    def test_every_cube(self):
        reader = self.reader()
        for protocol in CUBE_PROTOCOLS:
            with self.subTest(protocol):
                address = self.connect(f"{protocol},gyro=2")
                self.assertEqual(self.client.get("Device1.Protocol", address), protocol)
                self.assert_follows(reader, address)
                self.remove(address)

    def test_every_timer(self):
        reader = self.reader()
        for protocol in TIMER_PROTOCOLS:
            with self.subTest(protocol):
                address = self.connect(protocol)
                self.sim.command("timer running")
                self.sim.command("timer stopped 12345")
                reader.until(lambda frame: (frame.type, frame.value) == (frames.TIMER, 12345))
                self.assertEqual(self.client.get("Timer1.LastResult", address), 12345)
                self.remove(address)

    def test_a_recording(self):
        trace = paths.shared_file("captures/gan-gen4-i4.jsonl")
        truth = json.loads(trace.with_suffix(".expected.json").read_text())
        moves, reader = truth["moves"].split(), self.reader()
        address = self.sim.command(f"replay {trace}")
        signals = self.client.collect("Move", address)
        run("smartcubectl", "connect", "--timeout=80", address)
        self.assertEqual(reader.moves(len(moves)), moves)
        self.assertEqual(reader.frames[-1].facelets, truth["final"])
        until(lambda: [signal[0] for signal in signals] == moves, "the signals")

    def test_two_cubes_at_once(self):
        reader = self.reader()
        turns = {self.connect(protocol): cube.random_turns(30, seed)
                 for seed, protocol in enumerate(["gan-gen4,gyro=2", "qiyi"])}
        for address, moves in turns.items():
            self.sim.command(f"turn {address} {' '.join(moves)} rate=5")
        seen = [reader.next(frames.MOVE) for _ in range(60)]
        for address, moves in turns.items():
            self.assertEqual([frame.move for frame in seen if frame.address == address], moves)


class Recovery(MachineTest):
    def setUp(self):
        super().setUp()
        self.attached = self.reader()
        self.address = self.connect("gan-i-carry")
        self.attached.next(frames.CONNECTED)

    def assert_comes_back(self):
        self.attached.next(frames.CONNECTED)
        self.assert_follows(self.attached, self.address)

    def test_link_loss(self):
        self.sim.command("drop")
        self.assertEqual(self.attached.next(frames.DISCONNECTED).value, frames.LINK_LOST)
        self.assert_comes_back()

    def test_rfkill(self):
        switch = next(controllers()[0].glob("rfkill*/soft"))
        switch.write_text("1")
        self.client.wait_gateway("Bluetooth", "off")
        self.assertIn("rfkill unblock", run("smartcubectl", "doctor", status=1))
        self.sim.command("drop")  # an emulated link has no timeout of its own
        switch.write_text("0")
        self.assert_comes_back()

    def test_adapter_removal(self):
        run("systemctl", "stop", "btvirt")
        self.client.wait_gateway("Bluetooth", "no-adapter")
        self.sim.process.communicate(timeout=frames.DEADLINE_S)
        start_controllers()
        self.start_sim()
        self.sim.command(f"add gan-i-carry,address={self.address}")
        self.assert_comes_back()

    def test_bluetoothd_is_restarted(self):
        run("systemctl", "restart", "bluetooth")
        self.attached.next(frames.DISCONNECTED)
        self.assert_comes_back()

    def test_bluetoothd_is_killed(self):
        run("systemctl", "kill", "--signal=KILL", "bluetooth")
        self.attached.next(frames.DISCONNECTED)
        run("systemctl", "start", "bluetooth")
        self.assert_comes_back()

    def test_a_killed_daemon_comes_back_and_takes_its_cube_over(self):
        run("systemctl", "kill", "--signal=KILL", "smartcubed.service")
        until(lambda: unit("smartcubed.service", "NRestarts") == "1" and self.client.has_daemon(),
              "the restart")
        reader = self.reader()
        self.client.wait_device(self.address, Status="ready")
        self.assert_follows(reader, self.address)
        self.assertEqual(self.sim.status()["connections"], 1)
        run("systemctl", "stop", "smartcubed.service")
        self.sim.command("wait disconnected")
