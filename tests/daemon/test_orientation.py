# SPDX-License-Identifier: MIT
"""Orientation in frames, calibration, and streaming to each client by its own mode."""

import math

import cube
import frames
from daemon import DaemonTest, wait_for

STREAM = (frames.STREAM_START, frames.STREAM_UPDATE, frames.STREAM_PAUSE)


def is_near(wxyz, wanted):
    return abs(sum(a * b for a, b in zip(wxyz, wanted))) > 0.999


def orientation(frame):
    return [part / 16384 for part in (frame.w, frame.x, frame.y, frame.z)]


def about_y(degrees):
    return (math.cos(math.radians(degrees / 2)), 0, math.sin(math.radians(degrees / 2)), 0)


class Orientation(DaemonTest):
    def connect_gyroscope(self, model="gan-gen4"):
        address, reader = self.connect(model)
        self.wait_until_held(reader, address, about_y(0))
        return address, reader

    def wait_until_held(self, reader, address, wanted):
        def query():
            frame = [f for f in reader.command("query") if f.address == address][-1]
            return is_near(orientation(frame), wanted) and frame
        return wait_for(query, "the orientation")

    def test_every_make_shares_one_frame_of_reference(self):
        self.start()
        tilted = (0.8, 0.2, 0.4, -0.4)
        for model in ["gan-gen1", "gan-gen2", "gan-gen4", "moyu32", "tornado-v4", "gocube"]:
            with self.subTest(model):
                address, reader = self.connect_gyroscope(model)
                self.sim.command(f"hold {address} {' '.join(map(str, tilted))}")
                self.wait_until_held(reader, address, tilted)
                self.assertIn("orientation", self.daemon.get("Device1.Capabilities", address))

    def test_the_pose_is_in_the_state_and_calibration_resets_it(self):
        self.start()
        address, reader = self.connect_gyroscope()
        self.sim.command("hold y -90")  # as the move y: green goes to the left
        frame = self.wait_until_held(reader, address, about_y(-90))
        fields = cube.twizzle_fields(frame.state)
        self.assertEqual((fields["po_u"], fields["po_l"]), (0, 1))
        self.assertEqual(bytes(self.daemon.get("Cube1.Twizzle", address)), frame.state)

        self.daemon.call("Cube1.Calibrate", address)
        fields = cube.twizzle_fields(self.wait_until_held(reader, address, about_y(0)).state)
        self.assertEqual((fields["po_u"], fields["po_l"]), (0, 0))

    def test_a_cube_with_no_gyroscope_cannot_be_calibrated(self):
        self.start()
        address, _ = self.connect("gan-i-carry")
        self.assertEqual(self.daemon.refusal("Cube1.Calibrate", address)[0], "NotSupported")

    def test_each_reader_has_its_own_mode(self):
        self.start()
        address, plain = self.connect_gyroscope()
        efficient, extreme = self.daemon.reader(), self.daemon.reader()
        self.assertEqual(efficient.command("mode efficient")[-1].mode, 1)
        self.assertEqual(extreme.command("mode extreme")[-1].mode, 3)

        self.sim.command("hold y 10")
        extreme.until(lambda f: f.type in STREAM and is_near(orientation(f), about_y(10)))
        self.sim.command("hold y 60")
        start = efficient.next(frames.STREAM_START)
        self.assertTrue(is_near(orientation(start), about_y(60)))
        self.assertEqual(efficient.until(lambda f: f.type in STREAM)[-1].type, frames.STREAM_PAUSE)

        self.assert_follows(efficient, address, "R")
        self.assertEqual(efficient.read().type, frames.STREAM_START)
        plain.command("query")
        self.assertFalse([frame for frame in plain.frames if frame.type in STREAM])

    def test_orientation_signals_go_only_to_those_who_stream(self):
        self.start()
        address, _ = self.connect_gyroscope()
        streamer, bystander = self.client(), self.client()
        heard, overheard = streamer.collect("Orientation"), bystander.collect("Orientation")
        moves = bystander.collect("Move")
        streamer.call("Gateway1.Claim", None, "custom 0.1 0.1 200 30")
        bystander.call("Gateway1.Claim", None, "moves")

        self.sim.command("hold y 30")
        self.assertTrue(is_near(wait_for(lambda: heard)[0][1], about_y(30)))
        self.sim.command("turn R")
        wait_for(lambda: moves)
        self.assertEqual(overheard, [])
