# SPDX-License-Identifier: MIT
"""The standard protocol, and faces in mid-turn, through the daemon."""

import json
import re
import struct
import tempfile

import cube
import frames
import paths
from daemon import DaemonTest, wait_for

PAGE = (paths.SOURCE / "docs" / "draft.md").read_text()
SERVICE, CHARACTERISTIC = re.findall(r"`(c00be00.-[-0-9a-f]+)`", PAGE)


class Firmware:
    """The least cube of the manual's page, made from that page's tables and none of our code."""

    TURNS = {face: [[int(n) for n in cell.split()] for cell in re.findall("`(.*?)`", cells)]
             for face, cells in re.findall(r"^\| ([ULFRBD]) (\| `.*)$", PAGE, re.M)}

    def __init__(self):
        self.edges = [(i, 0) for i in range(12)]
        self.corners = [(i, 0) for i in range(8)]
        self.moves = [0, 0]

    def turn(self, move):
        def turned(slots, sources, twists, base):
            return [(slots[i][0], (slots[i][1] + add) % base) for i, add in zip(sources, twists)]

        table, turns = self.TURNS[move[0]], {"": 1, "2": 2, "'": 3}[move[1:]]
        for _ in range(turns):
            self.edges = turned(self.edges, *table[:2], 2)
            self.corners = turned(self.corners, *table[2:], 3)
        self.moves.append(4 * "ULFRBD".index(move[0]) + turns)

    def message(self, kind, centiseconds):
        def rank(slots):
            value = 0
            for i, (piece, _) in enumerate(slots):
                value = value * (len(slots) - i) + sum(later < piece for later, _ in slots[i:])
            return value

        def digits(slots, base):
            return int("".join(str(twist) for _, twist in slots), base)

        fields = [(29, rank(self.edges)), (3, 7), (2, 3), (1, 0), (5, digits(self.corners[:3], 3)),
                  (8, digits(self.corners[3:], 3)), (16, rank(self.corners)),
                  (12, digits(self.edges, 2)), (12, 0), (16, centiseconds % 65536), (5, 31),
                  (10, 0), (1, 1), (5, self.moves[-1]), (5, self.moves[-2]), (6, 63), (8, 255),
                  (8, (len(self.moves) - 2) % 256), (4, kind), (4, 0)]
        return f"{int(''.join(f'{value:0{bits}b}' for bits, value in fields), 2):040x}"


def angles(frame):
    """The axis, and the degrees of its two faces."""
    return struct.unpack(">Bxbb", frame.value.to_bytes(4, "big"))


class Draft(DaemonTest):
    def test_a_cube_made_from_the_manual(self):
        firmware, address = Firmware(), "C0:00:00:00:00:01"
        header = dict(format="smartcube-trace", version=1, name="Kitchen table", address=address,
                      advertised_services=[SERVICE],
                      characteristics=[dict(service=SERVICE, uuid=CHARACTERISTIC,
                                            flags=["read", "notify", "write"])])
        first = dict(t_us=0, op="read", uuid=CHARACTERISTIC, data=firmware.message(0, 65000))
        trace = self.enterContext(tempfile.NamedTemporaryFile("w"))
        print(json.dumps(header), json.dumps(first), sep="\n", file=trace, flush=True)
        self.start("--replay", trace.name)
        self.daemon.connect(address)
        self.assertEqual(self.daemon.wait_device(address, Protocol="draft")["Capabilities"],
                         ["moves", "state", "clock"])

        reader, turns = self.daemon.reader(), cube.random_turns(300, 1) + ["R2"]
        for index, move in enumerate(turns):
            firmware.turn(move)
            if index % 10 != 5:
                self.sim.command(f"send {firmware.message(1, 65000 + 7 * index)}")
        self.assertEqual(reader.moves(len(turns)), turns)
        reader.command("query")
        self.assertNotIn(frames.RESYNC, [frame.type for frame in reader.frames])
        statistics = self.daemon.get("Device1.Statistics", address)
        self.assertEqual((statistics["recovered"], statistics["bad-packets"]), (30, 0))

    def test_the_cube_streams_only_while_a_client_wants_it(self):
        self.start()
        address = self.add("draft")
        early, late = self.daemon.reader(), self.daemon.reader()
        early.command("mode efficient")
        self.daemon.connect(address)
        link = self.enterContext(self.daemon.call("Device1.Record", address))
        link.settimeout(frames.DEADLINE_S)
        trace = self.enterContext(link.makefile())

        def await_mode(mode):
            for line in trace:
                step = json.loads(line)
                if step.get("op") == "notify" and step["data"][-2:] == f"0{mode}":
                    return
            self.fail(f"the cube never confirmed mode {mode}")

        await_mode(1)
        late.command("mode custom 1/4 1/8 500 30")
        await_mode(2)
        self.daemon.call("Gateway1.Claim", None, "extreme")
        await_mode(3)
        self.daemon.call("Gateway1.Release")
        await_mode(2)
        late.close()
        await_mode(1)
        early.command("mode moves")
        await_mode(0)


class Angles(DaemonTest):
    def follow_a_turn(self, protocol):
        self.start()
        address = self.add(protocol)
        self.daemon.connect(address)
        plain, streaming = self.daemon.reader(), self.daemon.reader()
        streaming.command("mode extreme")
        signals = self.daemon.collect("Angles", address)
        self.daemon.call("Gateway1.Claim", None, "extreme")

        def show(face, degrees, expected, signalled):
            def is_shown():
                streaming.command("query")
                return angles(streaming.frames[-2]) == expected

            self.sim.command(f"angle {face} {degrees}")
            wait_for(is_shown, f"{face} at {degrees}")
            wait_for(lambda: signals and signals[-1][1:] == signalled, "the signal")

        show("R", 30, (2, 0, 30), (0, "LR", (0, 30)))
        show("L", -30, (2, -30, 30), (0, "LR", (-30, 30)))
        self.sim.command("turn R")
        streaming.moves(1)
        show("R", -30, (2, -30, -30), (1, "LR", (-30, -30)))
        show("D", 30, (1, 0, 30), (1, "UD", (0, 30)))
        show("D", 0, (0, 0, 0), (1, "", (0, 0)))
        self.assertIn("angles", self.daemon.get("Device1.Capabilities", address))

        streamed = [f for f in streaming.frames
                    if f.type in (frames.STREAM_START, frames.STREAM_UPDATE)]
        self.assertIn((2, 0, 30), map(angles, streamed))
        for frame in streamed:
            if frame.count == 1 and angles(frame)[0] == 2:
                self.assertLessEqual(angles(frame)[2], 0, "R is past halfway once it has counted")

        plain.command("query")
        self.assertEqual([f.type for f in plain.frames if f.type != frames.BATTERY][2:-2],
                         [frames.MOVE])

    def test_draft(self):
        self.follow_a_turn("draft")

    def test_moyu_mhc(self):
        self.follow_a_turn("moyu-mhc")

    def test_gan_gen1(self):
        self.follow_a_turn("gan-gen1")
