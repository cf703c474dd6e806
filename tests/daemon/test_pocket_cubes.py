# SPDX-License-Identifier: MIT
"""2×2×2 cubes on the socket and on the bus."""

import cube
import frames
from daemon import NAME, DaemonTest, device_path, wait_for
from frames import POCKET
from sim import SimError


def after(moves):
    return cube.corners(cube.turn(cube.SOLVED, *moves.split()))


class PocketCubes(DaemonTest):
    def setUp(self):
        self.start()

    def connect(self, device):
        address, reader = self.add(device), self.daemon.reader()
        self.daemon.connect(address)
        reader.next(POCKET + frames.CONNECTED, address)
        return address, reader

    def turn(self, reader, address, moves):
        self.sim.command(f"turn {address} {moves}")
        return [reader.next(POCKET + frames.MOVE, address) for _ in moves.split()]

    def interfaces(self, address):
        objects = self.daemon.bus.call_sync(
            NAME, "/org/smartcubed", "org.freedesktop.DBus.ObjectManager", "GetManagedObjects",
            None, None, 0, -1)[0]
        return {name.split(".")[-1] for name in objects[device_path(address)]}

    def test_every_frame_has_a_type_of_its_own(self):
        for model in ["gan-251", "moyu-2x2"]:
            with self.subTest(model):
                address, reader = self.connect(f"{model},state={after('F')}")
                reader.command(f"device {address}")
                reader.command("mode efficient")
                moves = self.turn(reader, address, "R U' D L'")
                self.assertEqual([frame.move for frame in moves], ["R", "U'", "U", "R'"])
                self.assertEqual(moves[0].facelets, after("F R"))
                self.assertTrue(self.turn(reader, address, "F'")[0].flags & frames.SOLVED)

                reader.next(POCKET + frames.STREAM_PAUSE)
                self.assertEqual(reader.command("query")[-2].type, POCKET + frames.QUERY_RESPONSE)
                self.daemon.call("PocketCube1.MarkSolved", address)
                reader.next(POCKET + frames.RESYNC)
                self.daemon.call("Device1.Disconnect", address)
                reader.next(POCKET + frames.DISCONNECTED)
                self.assertEqual({frame.type for frame in reader.frames if frame.type < POCKET},
                                 {frames.REPLY})

    def test_the_simulator_scrambles_with_the_faces_that_are_reported(self):
        address, reader = self.connect("moyu-2x2")
        moves = self.sim.command("scramble 30").split()
        self.assertEqual([reader.next(POCKET + frames.MOVE).move for _ in moves], moves)
        self.assertEqual(reader.frames[-1].facelets, self.sim.command("state"))
        with self.assertRaisesRegex(SimError, "no 2x2x2"):
            self.add(f"gan-gen4,state={after('R')}")

    def test_solved_looks_at_the_corners_alone(self):
        address, reader = self.connect("gan-251")
        moves = " ".join(["R R U U"] * 3)
        self.assertNotEqual(cube.turn(cube.SOLVED, *moves.split()), cube.SOLVED)
        self.assertTrue(self.turn(reader, address, moves)[-1].flags & frames.SOLVED)
        self.assertTrue(self.daemon.get("PocketCube1.Solved", address))

    def test_the_bus(self):
        address, reader = self.connect("moyu-2x2")
        self.daemon.wait_for_gyroscope()
        signals = self.daemon.collect("Move", address)
        frame, = self.turn(reader, address, "R")
        self.assertEqual(wait_for(lambda: signals)[0][-1], "UFUFRRRRFDFDDBDBLLLLUBUB")
        self.assertEqual(self.interfaces(address), {"Device1", "PocketCube1"})
        self.assertEqual(self.daemon.get("Device1.Puzzle", address), "2x2x2")
        self.assertEqual(bytes(self.daemon.get("PocketCube1.Twizzle", address)), frame.state)
        self.assertEqual(self.daemon.get("PocketCube1.Facelets", address), after("R"))
        self.assertEqual(self.daemon.call("PocketCube1.GetState", address, "facelets"), after("R"))
        for call in [("GetState", address, "cubecode"), ("ResetHardware", address)]:
            self.assertIn(self.daemon.refusal(f"PocketCube1.{call[0]}", *call[1:])[0],
                          ["NotSupported", "InvalidArgument"])

    def test_other_devices_have_their_own_puzzle(self):
        for model, puzzle in {"gan-gen4": "3x3x3", "gan-timer": ""}.items():
            address = self.add(model)
            self.daemon.connect(address)
            self.assertEqual(self.daemon.get("Device1.Puzzle", address), puzzle)
            self.assertNotIn("PocketCube1", self.interfaces(address))

    def test_the_size_and_the_correction_are_stored(self):
        address, reader = self.connect("moyu-2x2,state=R")
        self.daemon.call("PocketCube1.MarkSolved", address)
        self.daemon.stop()
        self.sim.command("turn U")
        self.daemon.start()
        self.assertEqual(self.daemon.get("Device1.Puzzle", address), "2x2x2")
        self.assertEqual(self.daemon.reader().next(POCKET + frames.CONNECTED).facelets, after("U"))

    def test_another_size_at_the_same_address(self):
        address, reader = self.connect("gan-251,state=R")
        self.daemon.call("PocketCube1.MarkSolved", address)
        self.sim.command("remove")
        reader.next(POCKET + frames.DISCONNECTED)
        self.add(f"gan-gen4,address={address}")
        self.assertEqual(reader.next(frames.CONNECTED).facelets, cube.SOLVED)
        self.daemon.wait_device(address, Puzzle="3x3x3")
        self.assertEqual(self.interfaces(address), {"Device1", "Cube1"})
