# SPDX-License-Identifier: MIT
"""A reader of the frame socket that checks the daemon's promises on every frame that it reads."""

import collections
import os
import socket
import struct
import time

import cube

DEADLINE_S = int(os.environ.get("SC_DEADLINE_S", 60))  # only there to end a test that has failed

QUERY_RESPONSE, MOVE, STREAM_START, STREAM_UPDATE, STREAM_PAUSE = range(5)
REPLY, CONNECTED, DISCONNECTED, RESYNC, OVERRUN, BATTERY, TIMER = range(16, 23)
POCKET = 64  # added to the type of a frame about a 2×2×2
SOLVED, RECOVERED, INFERRED, TIME_GUESSED, HAS_CLOCK, BATTERY_LOW = (1 << bit for bit in range(6))
ASSUMED = 64
LINK_LOST, REQUESTED, ASLEEP, IDLE, NO_BLUETOOTH, SHUTDOWN = range(1, 7)


class Frame(collections.namedtuple("Frame", """magic version type layout state raw_address move_byte
        battery time cube_time rate count w x y z value flags mode""")):
    @classmethod
    def unpack(cls, data):
        return cls(*struct.unpack(">2sBBB11s6sBBQQiI4hIHBx", data))

    @property
    def address(self):
        return self.raw_address.hex(":").upper()

    @property
    def move(self):
        return "ULFRBD"[self.move_byte // 4] + {1: "", 2: "2", 3: "'"}[self.move_byte % 4]

    @property
    def facelets(self):
        assert self.layout == 0
        return self.as_its_puzzle(cube.twizzle_facelets(self.state))

    def as_its_puzzle(self, facelets):
        return cube.corners(facelets) if self.type >= POCKET else facelets


class Reader:
    """Takes a path, or a connected socket. The opening snapshot is left in `snapshot`."""

    def __init__(self, source, read_snapshot=True):
        if isinstance(source, socket.socket):
            self.socket = source
        else:
            self.socket = socket.socket(socket.AF_UNIX)
            self.socket.connect(str(source))
        self.socket.settimeout(DEADLINE_S)
        self.frames = []
        self._last = {}
        self._times = {}
        if read_snapshot:
            self.snapshot = self.until(lambda frame: frame.type == REPLY)

    def close(self):
        self.socket.close()

    def forget_states(self):
        """For when frames have been missed with good reason."""
        self._last.clear()

    def read(self):
        """The next frame, or None at the end."""
        data = b""
        while len(data) < 64:
            more = self.socket.recv(64 - len(data))
            if not more:
                assert not data, "the stream ended within a frame"
                return None
            data += more
        frame = Frame.unpack(data)
        self._check(frame)
        self.frames.append(frame)
        return frame

    def _check(self, frame):
        assert (frame.magic, frame.version) == (b"TW", 1), frame
        assert frame.time <= time.monotonic_ns() // 1000, f"from the future: {frame}"
        if frame.type == OVERRUN:
            self.forget_states()
        if frame.type in (REPLY, OVERRUN):
            return
        assert frame.time >= self._times.get(frame.address, 0), f"time ran backwards: {frame}"
        self._times[frame.address] = frame.time
        if frame.type == TIMER:
            return

        kind = frame.type % POCKET
        if frame.type >= POCKET and frame.layout == 0:
            fields = cube.twizzle_fields(frame.state)
            assert fields["ep"] == fields["eo"] == fields["mo"] == 0, f"has edges: {frame}"

        last = self._last.pop(frame.address, None)
        if kind != DISCONNECTED:
            self._last[frame.address] = frame
        if kind == CONNECTED:
            assert last is None, f"connected twice: {frame}"
        elif kind != QUERY_RESPONSE:
            assert last, f"never announced: {frame}"
        if last and kind != RESYNC and last.layout == frame.layout == 0:
            moves = [frame.move] if kind == MOVE else []
            expected = frame.as_its_puzzle(cube.turn(cube.twizzle_facelets(last.state), *moves))
            assert frame.facelets == expected, f"unaccounted: {frame}"
            assert frame.count == last.count + len(moves), f"miscounted: {frame}"
            is_solved = frame.facelets == frame.as_its_puzzle(cube.SOLVED)
            assert bool(frame.flags & SOLVED) == is_solved, frame

    def until(self, condition):
        """The frames up to and including the first that meets the condition."""
        start, deadline = len(self.frames), time.monotonic() + DEADLINE_S
        while True:
            frame = self.read()
            assert frame, "the daemon closed the socket"
            if condition(frame):
                return self.frames[start:]
            assert time.monotonic() < deadline, "the awaited frame did not come"

    def next(self, frame_type, address=None):
        return self.until(lambda f: f.type == frame_type and address in (None, f.address))[-1]

    def moves(self, count, address=None):
        return [self.next(MOVE, address).move for _ in range(count)]

    def command(self, line):
        """The frames up to and including its reply."""
        self.socket.sendall((line if isinstance(line, bytes) else line.encode()) + b"\n")
        return self.until(lambda frame: frame.type == REPLY)
