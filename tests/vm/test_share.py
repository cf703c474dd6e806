# SPDX-License-Identifier: MIT
"""`smartcubectl share` through the real bluetoothd."""

import json
import os
import socket
from pathlib import Path

import cube
import frames
import paths
from daemon import Daemon
from machine import MachineTest, controllers, run, start_controllers, until
from sim import Sim
from tools import Program

LE_SET_ADVERTISING_ENABLE = bytes([1, 0x0a, 0x20, 1])


class Sharing(MachineTest):
    """A first daemon has the cube through the stand-in BlueZ, on a bus of its own. A plain user
    shares it on the second controller, and the system's daemon follows on the first."""

    def start_sim(self):
        config = Path("/tmp/bus.conf")
        config.write_text("""<busconfig><listen>unix:dir=/tmp</listen><policy context="default">
            <allow user="*"/><allow own="*"/><allow send_destination="*"/>
            <allow receive_sender="*"/></policy></busconfig>""")
        self.bus = Program(["dbus-daemon", "--nofork", "--print-address",
                            f"--config-file={config}"])
        self.sim = Sim("--bus", self.bus.out.line())

    def setUp(self):
        self.addCleanup(lambda: self.bus.close())
        super().setUp()
        start_controllers()  # so that BlueZ remembers nothing of the last test's cube
        until(lambda: self.adapter("Powered"), "the adapter")
        self.first = Daemon(self.sim.address)
        self.addCleanup(self.first.close)

    def connect_to_share(self, address):
        """btvirt sends an advertisement only as advertising is switched on, so we keep at it."""
        def has_ended():
            for enable in 0, 1:
                hci.send(LE_SET_ADVERTISING_ENABLE + bytes([enable]))
            return program.poll() is not None

        with socket.socket(socket.AF_BLUETOOTH, socket.SOCK_RAW, socket.BTPROTO_HCI) as hci:
            hci.bind((int(controllers()[1].name.removeprefix("hci")),))
            with Program(["smartcubectl", "connect", "--timeout=80", address]) as program:
                until(has_ended, "the connection")
                self.assertEqual(program.returncode, 0, program.stderr.read())

    def share(self, device, protocol):
        """Returns a reader of the second daemon, and the address that it follows."""
        self.source = self.sim.command(f"add {device}")
        self.first.connect(self.source)
        self.program = Program(
            ["smartcubectl", "share", "--json", "--bus=session", f"--as={protocol}",
             f"--adapter={controllers()[1].name}"], user="guest", group="guest", extra_groups=[],
            env=dict(os.environ, DBUS_SESSION_BUS_ADDRESS=self.sim.address), stderr=None)
        self.addCleanup(self.program.close)
        address = self.program.out.json(type="sharing")["address"]

        reader = self.reader()
        self.connect_to_share(address)
        self.assertEqual(reader.next(frames.CONNECTED).facelets, self.sim.command("state"))
        self.assertEqual(self.client.get("Device1.Protocol", address), protocol)
        self.assertEqual(self.program.out.json(type="central-connected")["address"],
                         self.adapter("Address"))
        return reader, address

    def assert_passes_on(self, reader, moves, final):
        start = len(reader.frames)
        self.assertEqual(reader.moves(len(moves)), moves)
        self.assertEqual(reader.frames[-1].facelets, final)
        self.assertEqual([frame for frame in reader.frames[start:] if frame.type == frames.RESYNC or
                          frame.flags & (frames.RECOVERED | frames.INFERRED)], [])

    def assert_turns_arrive(self, reader, seed):
        moves, state = cube.random_turns(20, seed), self.sim.command("state")
        self.sim.command(f"turn {' '.join(moves)} rate=5")
        self.assert_passes_on(reader, moves, cube.turn(state, *moves))

    def follow_a_recording(self, protocol):
        trace = paths.shared_file("captures/gan-gen4-i4.jsonl")
        truth = json.loads(trace.with_suffix(".expected.json").read_text())
        address = json.loads(trace.read_text().splitlines()[0])["address"]

        # A recording waits for nobody, so a virtual twin holds its place until the chain stands.
        reader, _ = self.share(f"gan-gen4,address={address},state={truth['initial']}", protocol)
        self.sim.command("remove")
        self.sim.command(f"replay {trace}")
        self.assert_passes_on(reader, truth["moves"].split(), truth["final"])

    def test_a_recording_as_draft(self):
        self.follow_a_recording("draft")

    def test_a_recording_as_gan_gen2(self):
        self.follow_a_recording("gan-gen2")

    def test_a_virtual_cube_as_draft_across_a_restart_of_bluetoothd(self):
        reader, address = self.share("qiyi,state=R U", "draft")
        self.assert_turns_arrive(reader, 1)
        run("systemctl", "restart", "bluetooth")
        self.program.out.json(type="sharing")
        self.connect_to_share(address)
        reader.next(frames.CONNECTED)
        self.assert_turns_arrive(reader, 2)

    def test_a_virtual_cube_as_gan_gen2_is_dropped_when_its_state_jumps(self):
        reader, _ = self.share("qiyi,state=R U", "gan-gen2")
        self.assert_turns_arrive(reader, 1)
        self.first.call("Cube1.MarkSolved", self.source)
        reader.next(frames.DISCONNECTED)
        self.program.out.json(type="sharing")
