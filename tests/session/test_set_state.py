# SPDX-License-Identifier: MIT
"""MarkSolved and SetState, through the whole daemon."""

from concurrent.futures import ThreadPoolExecutor

import cube
import frames
from daemon import DaemonTest, wait_for

SCRAMBLE = ["R", "U", "F'", "L", "D", "B'", "R", "U'", "L", "F"]


def after(*moves):
    return cube.turn(cube.SOLVED, *moves)


def rotate(facelets, *places):
    """Moves each of these stickers to the next one's place."""
    changed = list(facelets)
    for place, before in zip(places, places[-1:] + places[:-1]):
        changed[place] = facelets[before]
    return "".join(changed)


class SetState(DaemonTest):
    def setUp(self):
        self.start()

    def test_it_is_announced_and_outlasts_a_crash(self):
        address, reader = self.connect("gan-gen4,state=R U F")
        signals = self.daemon.collect("Resync", address)
        self.daemon.call("Cube1.SetState", address, "facelets", after(*SCRAMBLE))
        self.assertEqual(self.daemon.get("Cube1.Facelets", address), after(*SCRAMBLE))
        frame = reader.next(frames.RESYNC)
        self.assertEqual((frame.value, frame.facelets), (2, after(*SCRAMBLE)))
        self.assertEqual(wait_for(lambda: signals), [("reset", after(*SCRAMBLE))])
        self.assertEqual(self.sim.command("state"), after("R", "U", "F"))

        self.daemon.stop(kill=True)
        self.sim.command("turn D")
        self.daemon.start()
        self.daemon.call("Gateway1.Claim", None, "moves")
        self.daemon.wait_device(address, Status="ready")
        self.assertEqual(self.daemon.get("Cube1.Facelets", address), after(*SCRAMBLE, "D"))

    def test_every_format_that_is_written_is_taken(self):
        for model, interface in ("qiyi", "Cube1"), ("gan-251", "PocketCube1"):
            address = self.add(f"{model},state=R U' F")
            self.daemon.connect(address)
            truth = self.sim.command(f"state {address}")
            texts = {name: self.daemon.call(f"{interface}.GetState", address, name)
                     for name in ["facelets", "cubies", "kpattern", "twizzle"]}
            for name, text in {**texts, "moves": "R U' F"}.items():
                with self.subTest(f"{model} {name}"):
                    self.daemon.call(f"{interface}.MarkSolved", address)
                    self.assertTrue(self.daemon.get(f"{interface}.Solved", address))
                    self.daemon.call(f"{interface}.SetState", address, name, text)
                    self.assertEqual(self.daemon.get(f"{interface}.Facelets", address), truth)

    def test_a_cube_that_tells_no_state_takes_it_for_the_connection(self):
        address, reader = self.add("gocube-2x2"), self.daemon.reader()
        with ThreadPoolExecutor() as pool:
            connecting = pool.submit(self.client().connect, address)
            wait_for(lambda: self.sim.command("turn R") and connecting.done(), pause_s=0.3)
        self.daemon.call("PocketCube1.SetState", address, "moves", "U")
        self.assertFalse(reader.next(frames.POCKET + frames.RESYNC).flags & frames.ASSUMED)
        self.sim.command("turn U'")
        self.assertTrue(reader.next(frames.POCKET + frames.MOVE).flags & frames.SOLVED)

    def test_a_lost_turn_is_not_corrected_for_good(self):
        for model in "gan-i-carry", "gan-gen3", "moyu33", "qiyi", "gocube-x", "giiker":
            with self.subTest(model):
                address, reader = self.connect(f"{model},state=R' U',battery=50")
                self.daemon.wait_device(address, Battery=50)
                self.together(f"turn {address} U", f"lose {address} 1", f"turn {address} R")
                self.daemon.call("Cube1.MarkSolved", address)
                self.assertEqual(reader.moves(2, address), ["U", "R"])
                reader.next(frames.RESYNC, address)
                self.assert_follows(reader, address)
        self.assertNotIn("Correction", self.daemon.state_file.read_text())

    def test_an_illegal_state_is_refused_with_its_cause(self):
        address, _ = self.connect(f"gan-gen4,state={' '.join(SCRAMBLE)}")
        scrambled = after(*SCRAMBLE)
        for text, name, cause in [
                (rotate(cube.SOLVED, 7, 19), "IllegalState", "the edge at UF is flipped"),
                (rotate(after("D"), 7, 19), "IllegalState", "the edge at UF is flipped"),
                (rotate(scrambled, 23, 12), "IllegalState", "the edge at FR is flipped"),
                (rotate(scrambled, 8, 9, 20), "IllegalState", "the corner at URF is twisted"),
                (rotate(cube.SOLVED, 10, 19), "IllegalState", "edges at UR and UF are swapped"),
                (rotate(after(*SCRAMBLE[::-1], "U", "D", "R", "L"), 7, 19), "IllegalState",
                 "edge flips do not sum to 0"),
                (cube.SOLVED[1:], "InvalidArgument", "53"),
                ("UUUURRRRFFFFDDDDLLLLBBBB", "InvalidArgument", "24")]:
            with self.subTest(cause):
                refusal = self.daemon.refusal("Cube1.SetState", address, "facelets", text)
                self.assertEqual(refusal[0], name)
                self.assertIn(cause, refusal[1])
        self.assertIn("jpeg", self.daemon.refusal("Cube1.SetState", address, "jpeg", "")[1])
        self.assertEqual(self.daemon.get("Cube1.Facelets", address), scrambled)

    def test_a_twisted_corner_of_a_pocket_cube_is_named(self):
        address = self.add("moyu-2x2")
        self.daemon.connect(address)
        twisted = rotate("UUUURRRRFFFFDDDDLLLLBBBB", 3, 4, 9)
        self.assertIn("the corner at URF is twisted",
                      self.daemon.refusal("PocketCube1.SetState", address, "facelets", twisted)[1])

    def test_a_cube_that_does_not_answer_or_leaves_is_not_corrected(self):
        address, _ = self.connect("qiyi,state=R")
        self.sim.command("faults ignore=100%")
        self.assertEqual(self.daemon.refusal("Cube1.MarkSolved", address)[0], "NoAnswer")

        self.sim.command("faults sleep-after=2s")
        self.sim.command("turn U")
        self.assertIn(self.daemon.refusal("Cube1.SetState", address, "moves", "F")[0],
                      ["LinkFailed", "NotReady"])
        self.assertEqual(self.daemon.refusal("Cube1.SetState", address, "moves", "F")[0],
                         "NotReady")
        self.assertNotIn("Correction", self.daemon.state_file.read_text())


class Watching(DaemonTest):
    def test_a_lost_turn_after_a_look_comes_and_then_the_cube_is_left_alone(self):
        self.start()
        address, reader = self.connect("gan-i-carry")
        self.assert_follows(reader, address, "R U F")
        states = self.daemon.get("Device1.Statistics", address)["states"]
        wait_for(lambda: self.daemon.get("Device1.Statistics", address)["states"] > states + 1)
        self.together("lose 1", "turn D")
        self.assertEqual(reader.moves(1), ["D"])

        def is_left_alone():
            writes = self.sim.status()["writes"]
            self.sim.command("pause 2")
            return self.sim.status()["writes"] == writes

        wait_for(is_left_alone, "the requests to end")


class Kind(DaemonTest):
    def test_it_is_empty_until_proven_and_then_remembered(self):
        self.start()
        kinds = {self.add("gan-gen4"): "cube", self.add("gan-251"): "cube",
                 self.add("gan-timer"): "timer"}
        self.daemon.call("Gateway1.StartDiscovery")
        for address, kind in kinds.items():
            self.assertEqual(self.daemon.wait_device(address, Status="available")["Kind"], "")
            self.daemon.call("Device1.Connect", address)
            self.assertEqual(self.daemon.get("Device1.Kind", address), kind)

        self.daemon.stop()
        for address in kinds:
            self.sim.command(f"remove {address}")
        self.daemon.start()
        self.assertEqual({address: device["Kind"]
                          for address, device in self.daemon.devices().items()}, kinds)
