# SPDX-License-Identifier: MIT
"""The library's objects as a binding sees them, which also tries their annotations."""

import itertools
import json
import math
import os
import signal
import time
from unittest import mock

from gi.repository import Gio, GLib

import cube
import library
import paths
from daemon import wait_for
from frames import DEADLINE_S
from tools import A_CUBE, CUBE, OTHER, ToolTest

Smartcube = library.load()

A_POCKET = f"gan-251,address={OTHER}"
POCKET_AFTER_R = "UFUFRRRRFDFDDBDBLLLLUBUB"


class LibraryTest(ToolTest):
    def setUp(self):
        library.needs_typelib()

    def open(self, ready="live", **properties):
        """Sets self.events, which gains those that come during wait_for()."""
        patch = mock.patch.dict(os.environ, self.daemon.env)
        patch.start()
        self.addCleanup(patch.stop)
        self.events = events = []
        self.library = Smartcube.Client(**properties)
        self.addCleanup(setattr, self, "library", None)
        self.library.connect("event", lambda _, event: events.append(event))
        if ready:
            wait_for(lambda: self.library.get_property(ready), f"the client to be {ready}")

    def next(self, kind):
        def take():
            while self.events:
                if (event := self.events.pop(0)).get_kind() == getattr(Smartcube.EventKind, kind):
                    return event
        return wait_for(take, kind)

    def device(self, address=CUBE):
        return wait_for(lambda: self.library.find_device(address), address)

    def begin(self, device, method, cancellable=None):
        """Returns what waits for the result."""
        results = []
        getattr(device, f"{method}_async")(cancellable, lambda _, result: results.append(result))
        return lambda: getattr(device, f"{method}_finish")(wait_for(lambda: results, method)[0])

    def call(self, device, method):
        return self.begin(device, method)()

    def assert_fails(self, code, function, *arguments):
        with self.assertRaises(GLib.Error) as caught:
            function(*arguments)
        self.assertTrue(caught.exception.matches(Smartcube.error_quark(),
                                                 getattr(Smartcube.Error, code)), caught.exception)


class Events(LibraryTest):
    def test_moves_have_what_the_frames_have(self):
        self.start_cube(f"{A_CUBE},skew=8000")
        self.open()
        self.assertEqual(self.next("SNAPSHOT").get_facelets(), cube.SOLVED)
        moves, reader = [], self.daemon.reader()
        self.library.connect("move", lambda client, event: moves.append(
            (event, client.find_device(CUBE).get_state().to_string("facelets"))))
        self.sim.command("turn R U U' R' rate=20")
        reader.moves(4)
        wait_for(lambda: len(moves) == 4, "the moves")

        sent = [frame for frame in reader.frames if frame.move_byte]
        for (event, of_device), frame in zip(moves, sent, strict=True):
            self.assertEqual(
                [getattr(event, f"get_{name}")() for name in
                 "address move facelets time cube_time clock_rate move_count battery delay flags"
                 .split()],
                [CUBE, frame.move, frame.facelets, frame.time, frame.cube_time, frame.rate,
                 frame.count, 87, frame.value, frame.flags])
            self.assertEqual(of_device, frame.facelets)
        self.assertAlmostEqual(
            moves[-1][0].get_time_since(moves[0][0]),
            (sent[-1].cube_time - sent[0].cube_time) * (1 + sent[-1].rate / 1e6), delta=1)

    def test_battery_resync_and_leaving(self):
        self.start_cube()
        self.open()
        self.sim.command("battery 9")
        self.sim.command("drop")
        self.assertEqual(self.next("DISCONNECTED").get_reason(), "link-lost")
        wait_for(lambda: any(event.get_battery() == 9 and event.get_flags() &
                             Smartcube.EventFlags.BATTERY_LOW for event in self.events), "9 %")
        wait_for(lambda: self.device().props.battery == 9, "the device's battery")
        self.turn("R")
        self.call(self.device(), "mark_solved")
        resync = self.next("RESYNC")
        self.assertEqual((resync.get_reason(), resync.get_move(), resync.get_state().is_solved()),
                         ("reset", None, True))

    def test_a_mode_streams_orientation_and_outlasts_a_restart(self):
        def is_turned(event):
            known, *parts = event.get_orientation()
            return (known and event.get_kind() == Smartcube.EventKind.STREAM_UPDATE and
                    math.dist(parts, [math.cos(angle / 2), 0, math.sin(angle / 2), 0]) < 0.01)

        def keep_turning():
            self.sim.command(f"hold y {math.degrees(angle) + len(self.events) % 2 / 2}")
            return any(map(is_turned, self.events))

        self.start_cube()
        self.open()
        self.library.set_mode("extreme")
        for bad in "fast", "moves\nquery", "x" * 300:
            self.assert_fails("INVALID_ARGUMENT", self.library.set_mode, bad)
        self.assertEqual(self.library.props.mode, "extreme")
        for angle in 1.0, 2.0:
            self.daemon.stop()
            self.sim.command("hold y 0")
            self.daemon.start()
            self.next("CONNECTED")
            reader = self.daemon.reader()
            wait_for(lambda: reader.command("query")[0].w, "the gyroscope")
            reader.close()
            self.call(self.device(), "calibrate")
            wait_for(keep_turning, "the orientation")

    def test_the_mode_is_a_property_that_can_be_set(self):
        self.start_cube()
        self.open(mode="extreme")
        changes, angles = [], itertools.cycle((10, 40))
        wait_for(lambda: self.sim.command(f"hold y {next(angles)}") or any(
            event.get_kind() == Smartcube.EventKind.STREAM_UPDATE for event in self.events))
        self.library.connect("notify::mode", lambda client, _: changes.append(client.props.mode))
        for mode in "efficient", "efficient", "fast", "moves":
            self.library.props.mode = mode
        self.assertEqual(changes, ["efficient", "moves"])

    def test_a_smart_timer(self):
        self.start_cube(f"gan-timer,address={CUBE}")
        self.open()
        for command, expected in ("running", ("running", 0)), ("stopped 9870", ("stopped", 9870)):
            self.sim.command(f"timer {command}")
            event = self.next("TIMER")
            self.assertEqual((event.get_phase(), event.get_result()), expected)
        self.assertEqual((event.get_state(), event.get_facelets()), (None, None))
        timer = self.device()
        wait_for(lambda: (timer.get_phase(), timer.get_last_result()) == expected, "its result")
        self.assert_fails("NOT_SUPPORTED", self.call, timer, "mark_solved")


class Enums(LibraryTest):
    def test_a_timer_comes_and_goes_and_is_remembered_as_one(self):
        def note(client, device):
            news.append((device.get_kind(), device.get_status_code() == Smartcube.Status.READY))

        came, went, news = (Smartcube.Kind.TIMER, True), (Smartcube.Kind.TIMER, False), []
        self.start("--device", f"gan-timer,address={CUBE}")
        self.open(scanning=True)
        self.library.connect("ready-changed", note)
        self.assertEqual(self.device().props.kind, Smartcube.Kind.UNKNOWN)
        for method in "connect", "disconnect", "connect":
            self.call(self.device(), method)
        self.call(self.device(), "refresh")
        self.daemon.stop(kill=True)
        wait_for(lambda: not self.library.get_connected(), "the daemon to go")
        self.assertEqual(news, [came, went, came, went])

        self.sim.command("sleep")
        self.daemon.start()
        self.assertEqual(self.device().get_kind(), Smartcube.Kind.TIMER)
        self.assertNotIn("Waiting", self.complaint("solve"))
        self.assertIn("is a timer", self.complaint("mark-solved", CUBE))

    def test_phases_are_the_names_as_numbers(self):
        self.start_cube(f"gan-timer,address={CUBE}")
        self.open()
        for name in "hands-on", "ready", "running", "stopped 9870", "idle":
            self.sim.command(f"timer {name}")
            event = self.next("TIMER")
            self.assertEqual(event.get_phase_code().value_nick, name.split()[0])
            wait_for(lambda: self.device().props.phase_code == event.get_phase_code(), name)
        self.assertEqual(event.get_reason_code(), Smartcube.Reason.UNKNOWN)

    def test_reasons_are_the_names_as_numbers(self):
        self.start_cube()
        self.open()
        self.assertEqual(self.next("SNAPSHOT").get_phase_code(), Smartcube.Phase.UNKNOWN)
        self.turn("R")
        self.call(self.device(), "mark_solved")
        self.assertEqual(self.next("RESYNC").get_reason_code(), Smartcube.Reason.RESET)
        self.sim.command("drop")
        self.assertEqual(self.next("DISCONNECTED").get_reason_code(), Smartcube.Reason.LINK_LOST)
        self.next("CONNECTED")
        self.daemon.stop(kill=True)
        self.assertEqual(self.next("DISCONNECTED").get_reason_code(), Smartcube.Reason.UNSEEN)


class Pocket(LibraryTest):
    def test_a_program_sees_its_state_only_by_asking(self):
        self.start_cube(A_CUBE, "--device", A_POCKET)
        self.daemon.connect(OTHER)
        self.open()
        pocket = self.device(OTHER)
        self.sim.command(f"turn {OTHER} R")
        wait_for(lambda: self.daemon.get("PocketCube1.MoveCount", OTHER), "its turn")
        self.sim.command(f"turn {CUBE} U")
        wait_for(lambda: any(event.get_move() for event in self.events), "a move")
        self.assertEqual({event.get_address() for event in self.events}, {CUBE})
        self.assertEqual((pocket.get_puzzle(), pocket.get_state()), ("2x2x2", None))

        self.events.clear()
        self.library.props.any_puzzle = True
        self.assertEqual(pocket.props.state.to_string("facelets"), POCKET_AFTER_R)
        wait_for(lambda: POCKET_AFTER_R in [event.get_facelets() for event in self.events])
        self.sim.command(f"turn {OTHER} L L' L'")  # R L' rotates the whole
        states = [self.next("MOVE").get_state() for _ in range(3)]
        self.assertEqual([(state.get_puzzle(), state.is_solved()) for state in states],
                         [("2x2x2", False), ("2x2x2", False), ("2x2x2", True)])
        self.assertTrue(self.call(pocket, "mark_solved"))

    def test_the_recordings_of_a_real_one(self):
        for name in "moyu22-a", "moyu22-b":
            trace = paths.shared_file(f"captures/{name}.jsonl")
            truth = json.loads(trace.with_suffix(".expected.json").read_text())
            self.start("--replay", trace, "--speed=max", flags=["--auto-connect=any"])
            self.open(any_puzzle=True)
            self.assertEqual(self.next("CONNECTED").get_facelets(), truth["initial"])
            moves = [self.next("MOVE") for _ in truth["moves"].split()]
            self.assertEqual((" ".join(move.get_move() for move in moves),
                              moves[-1].get_facelets()), (truth["moves"], truth["final"]))
            self.doCleanups()


class Devices(LibraryTest):
    def test_from_scanning_to_forgetting(self):
        self.start("--device", f"{A_CUBE},state=R")
        self.open(scanning=True)
        device, statuses = self.device(CUBE.lower()), []
        device.connect("notify::status", lambda device, _: statuses.append(device.get_status()))
        self.assertEqual(self.library.get_devices(), [device])
        self.assert_fails("NOT_READY", self.call, device, "calibrate")

        self.call(device, "connect")
        self.call(device, "refresh")
        self.assertEqual((device.props.name, device.props.protocol, device.props.known),
                         ("GANalpha", "gan-gen2", True))
        self.assertEqual((statuses[0], statuses[-1]), ("connecting", "ready"))
        self.assertIn("orientation", device.get_capabilities())
        self.assertGreater(device.get_statistics()["packets"], 0)
        self.call(device, "reset_hardware")
        self.assertEqual(self.sim.command("state"), cube.SOLVED)

        trace = Gio.DataInputStream.new(self.call(device, "record"))
        self.assertEqual(json.loads(trace.read_line()[0])["address"], CUBE)
        trace.close()
        self.call(device, "disconnect")
        self.sim.command("wait disconnected")
        self.call(device, "forget")
        wait_for(lambda: not device.get_known(), "it to be forgotten")

    def test_set_state(self):
        def set_state(*arguments):
            results = []
            device.set_state_async(*arguments, None, lambda _, result: results.append(result))
            return device.set_state_finish(wait_for(lambda: results, "the answer")[0])

        self.start_cube()
        self.open()
        device = self.device()
        flipped = cube.SOLVED[:7] + "F" + cube.SOLVED[8:19] + "U" + cube.SOLVED[20:]
        self.assert_fails("ILLEGAL_STATE", set_state, "facelets", flipped)
        self.assert_fails("INVALID_ARGUMENT", set_state, "jpeg", "R")
        self.assertTrue(set_state("moves", "R U"))
        self.assertEqual(self.next("RESYNC").get_facelets(), cube.turn(cube.SOLVED, "R", "U"))

    def test_cubes_are_wanted_only_while_a_client_lives_and_is_not_passive(self):
        self.start_cube()
        self.daemon.stop()
        self.daemon.start("--idle-timeout=0")
        self.open("connected", passive=True)
        self.call(self.device(), "refresh")
        self.assertEqual((self.library.get_live(), self.library.get_discovering(),
                          self.sim.status()["connected"]), (False, False, False))
        self.library.set_passive(False)
        self.next("CONNECTED")
        self.library = None
        wait_for(lambda: not self.sim.status()["connected"], "the cube to be let go")

    def test_a_stalled_daemon_never_holds_up_the_loop(self):
        self.start_cube()
        self.open()
        device, cancellable = self.device(), Gio.Cancellable()
        self.daemon.process.send_signal(signal.SIGSTOP)
        self.addCleanup(self.daemon.process.send_signal, signal.SIGCONT)
        for mode in ["extreme", "moves"] * 5000:  # more than the socket holds
            self.library.set_mode(mode)
        cancelled = self.begin(device, "refresh", cancellable)
        orphaned = self.begin(device, "forget")
        late = Smartcube.Client.new()
        GLib.timeout_add(50, cancellable.cancel)
        with self.assertRaises(GLib.Error) as caught:
            cancelled()
        self.assertTrue(caught.exception.matches(Gio.io_error_quark(), Gio.IOErrorEnum.CANCELLED))
        self.assertFalse(late.get_connected())

        self.daemon.stop(kill=True)
        self.assert_fails("NO_DAEMON", orphaned)
        wait_for(lambda: device.get_status() == "absent", "the device to go")
        self.assert_fails("NOT_FOUND", self.call, device, "connect")

    def test_a_client_keeps_to_the_bus_that_it_was_made_for(self):
        self.start()
        self.daemon.env["DBUS_SESSION_BUS_ADDRESS"] = f"unix:path={self.daemon.folder}/none"
        self.open(bus_type=Gio.BusType.SYSTEM)
        other = Smartcube.Client.new_for_bus(Gio.BusType.SESSION)
        self.assertIn("on the session bus", wait_for(other.get_error, "its error").message)
        self.assertEqual(self.library.get_socket_path(), str(self.daemon.socket_path))


class Contexts(LibraryTest):
    def test_a_client_keeps_the_context_of_its_making(self):
        def run_until(condition, what):
            deadline = time.monotonic() + DEADLINE_S
            while not condition():
                self.assertLess(time.monotonic(), deadline, what)
                if not context.iteration(False):
                    time.sleep(0.005)

        self.start_cube()
        for properties in {}, dict(socket_path=str(self.daemon.socket_path)):
            context = GLib.MainContext()
            context.push_thread_default()
            self.open(None, passive=True, **properties)
            context.pop_thread_default()
            self.library.set_passive(False)
            run_until(self.library.get_live, "it never went live")
            self.daemon.stop()
            run_until(lambda: not self.library.get_live(), "it missed the daemon's going")
            self.daemon.start()
            run_until(self.library.get_live, "it missed the daemon's return")
            self.library = None


class States(LibraryTest):
    def test_every_format_there_and_back_as_convert_has_it(self):
        self.start(start=False)
        formats = ("facelets moves cubies cubecode kpattern twizzle twizzle-cubingjs twizzle-draft "
                   "twizzle-fixed-center").split()
        for puzzle in "3x3x3", "2x2x2":
            state = Smartcube.State.new_solved(puzzle).apply_moves("R U2 F'")
            for name in formats:
                with self.subTest(f"{puzzle} {name}"):
                    if (puzzle, name) == ("2x2x2", "cubecode"):
                        self.assertRaisesRegex(GLib.Error, "2.2.2", state.to_string, name)
                        continue
                    text = state.to_string(name)
                    self.assertTrue(state.equal(state.new_from_string(puzzle, name, text)))
                    self.assertEqual(
                        self.ctl("convert", "--puzzle", puzzle, "--from", name, "--to=facelets",
                                 text), f"{state.to_string('facelets')}\n")

    def test_it_is_a_value(self):
        solved = Smartcube.State.new_solved(None)
        turned = solved.apply_moves("R U")
        self.assertEqual(turned.to_string("facelets"), cube.turn(cube.SOLVED, "R", "U"))
        self.assertEqual((solved.is_solved(), turned.is_solved()), (True, False))
        self.assertTrue(turned.apply_moves("U' R'").is_solved())
        self.assertTrue(Smartcube.State.new_from_string(None, None, "R U").equal(turned.copy()))
        self.assertFalse(solved.equal(turned))
        self.assertFalse(solved.equal(Smartcube.State.new_solved("2x2x2")))

    def test_bad_input(self):
        solved, read = Smartcube.State.new_solved(None), Smartcube.State.new_from_string
        flipped = cube.SOLVED[:7] + "F" + cube.SOLVED[8:19] + "U" + cube.SOLVED[20:]
        self.assert_fails("ILLEGAL_STATE", read, None, "facelets", flipped)
        self.assert_fails("INVALID_ARGUMENT", read, "4x4x4", None, "R")
        self.assert_fails("INVALID_ARGUMENT", read, None, "facelets", "UUU")
        self.assert_fails("INVALID_ARGUMENT", solved.apply_moves, "R Q")
        self.assert_fails("INVALID_ARGUMENT", solved.to_string, "jpeg")


class Held(LibraryTest):
    def turn_and_wait(self, text, count):
        def moves():
            return [event for event in self.events if event.get_move()]

        before = len(moves())
        self.sim.command(f"turn {text}")
        wait_for(lambda: len(moves()) == before + count, "the moves")
        return moves()

    def test_slices(self):
        self.start_cube(f"gan-i-carry,address={CUBE}")
        self.open()
        self.assertEqual(Smartcube.moves_as_held(self.events), "")
        self.turn_and_wait("U R+L' F", 4)
        self.assertEqual(Smartcube.moves_as_held(self.events), "U M D")

    def test_a_gyroscope_tells_of_rotations(self):
        self.start_cube()
        self.open()
        self.library.set_mode("custom 0 0 0 30")
        self.daemon.wait_for_gyroscope()
        for command in "turn R U R'", "pause 0.5", "hold y 90", "pause 0.5":  # a cuber's pace
            self.sim.command(command)
        self.sim.command("turn F U F'")
        wait_for(lambda: sum(bool(event.get_move()) for event in self.events) == 6, "the moves")
        self.assertEqual(Smartcube.moves_as_held(self.events), "R U R' y' R U R'")

    def test_a_missing_move_is_an_error(self):
        self.start_cube()
        self.open()
        first, _, third = self.turn_and_wait("R U F", 3)
        with self.assertRaisesRegex(GLib.Error, "missing after the first 1"):
            Smartcube.moves_as_held([first, third])
