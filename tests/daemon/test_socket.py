# SPDX-License-Identifier: MIT
"""The frame socket and its commands."""

import socket

import cube
import frames
from daemon import DaemonTest
from frames import Reader


class Socket(DaemonTest):
    def setUp(self):
        self.start()
        self.address, self.reader = self.connect("gan-i-carry,state=R U,battery=80")
        self.daemon.wait_device(self.address, Battery=80)
        self.reader.command("query")

    def test_a_newcomer_gets_each_cube_and_a_reply(self):
        state, reply = self.daemon.reader().snapshot
        self.assertEqual((state.type, state.address, state.facelets, state.battery, state.flags),
                         (frames.QUERY_RESPONSE, self.address, cube.turn(cube.SOLVED, "R", "U"), 80,
                          frames.HAS_CLOCK))
        self.assertEqual((state.move_byte, state.w, state.x, state.y, state.z), (0, 0, 0, 0, 0))
        self.assertEqual((reply.type, reply.value, reply.raw_address), (frames.REPLY, 0, bytes(6)))

    def test_every_reader_gets_every_move(self):
        others = [self.daemon.reader() for _ in range(3)]
        self.assert_follows(self.reader, self.address, "U' R' L F B' D")
        for other in others:
            self.assertEqual([other.next(frames.MOVE) for _ in range(6)], self.reader.frames[-6:])
        self.assertEqual([bool(frame.flags & frames.SOLVED) for frame in self.reader.frames[-6:]],
                         [False, True, False, False, False, False])

    def test_each_layout_is_the_format_of_that_name(self):
        other = self.daemon.reader()
        for number, name in enumerate(["full", "fixed-center", "cubingjs", "draft"]):
            self.assertEqual(self.reader.command(f"LAYOUT {name.upper()}\r")[-1].value, 0)
            self.sim.command("turn F")
            frame = self.reader.next(frames.MOVE)
            state = self.daemon.call("Cube1.GetState", self.address,
                                     f"twizzle-{name}".removesuffix("-full"))
            self.assertEqual((frame.layout, frame.state.hex()), (number, state.ljust(22, "0")))
            self.assertEqual(other.next(frames.MOVE).layout, 0)

    def test_a_reader_can_choose_one_device(self):
        second, _ = self.connect("gan-gen4,battery=70")
        self.daemon.wait_device(second, Battery=70)
        self.reader.command(f"device {second.lower()}")
        self.assertEqual([frame.address for frame in self.reader.command("query")[:-1]], [second])
        self.sim.command(f"turn {self.address} R")
        self.sim.command(f"turn {second} L")
        self.assertEqual(self.reader.next(frames.MOVE).address, second)

        self.reader.command("device all")
        self.reader.forget_states()
        self.assertEqual({frame.address for frame in self.reader.command("query")[:-1]},
                         {self.address, second})

    def test_a_bad_command_gets_an_error_and_changes_nothing(self):
        for line, error in [(b"dance", 1), (b"\xff\xfe", 1), (b"query\0", 1), (b"query all", 2),
                            (b"layout", 2), (b"layout round", 2), (b"device 12:34", 2),
                            (b"mode fast", 2), (b"mode custom 1 1", 2), (b"mode custom 1 1 1 0", 2),
                            (b"mode custom nan 1 1 1", 2), (b"query".ljust(257), 3),
                            (b"x" * 100000, 3)]:
            with self.subTest(line[:30]):
                reply, = self.reader.command(line)
                self.assertEqual((reply.value, reply.layout, reply.mode), (error, 0, 0))
        self.assert_follows(self.reader, self.address)

    def test_lines_come_in_any_pieces(self):
        for piece in [b"\n\r\n  qu", b"ery \r", b"\n" + b"query".ljust(256) + b"\r\n"]:
            self.reader.socket.sendall(piece)
        self.assertEqual([self.reader.read().type for _ in range(4)],
                         [frames.QUERY_RESPONSE, frames.REPLY] * 2)

    def test_a_reader_that_stops_sending_keeps_receiving(self):
        self.reader.socket.sendall(b"query")
        self.reader.socket.shutdown(socket.SHUT_WR)
        self.assertEqual(self.reader.next(frames.REPLY).value, 0)
        self.assert_follows(self.reader, self.address)

    def test_a_stream_can_be_had_over_the_bus(self):
        reader = Reader(self.daemon.call("Gateway1.OpenStream"))
        self.addCleanup(reader.close)
        self.assertEqual(reader.snapshot[0].address, self.address)
        self.assert_follows(reader, self.address)

    def test_a_low_battery_is_announced(self):
        address, reader = self.connect("qiyi,battery=11")
        self.assertFalse(reader.frames[-1].flags & frames.BATTERY_LOW)
        self.sim.command(f"battery {address} 10")
        self.sim.command(f"turn {address} R")
        frame = reader.next(frames.BATTERY, address)
        self.assertEqual(frame.battery, 10)
        self.assertTrue(frame.flags & frames.BATTERY_LOW)
        self.daemon.wait_device(address, Battery=10)

    def test_readers_are_told_when_the_daemon_stops(self):
        self.daemon.stop()
        self.assertEqual(self.reader.next(frames.DISCONNECTED).value, frames.SHUTDOWN)
        self.assertIsNone(self.reader.read())
        self.sim.command("wait disconnected")
