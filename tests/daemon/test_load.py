# SPDX-License-Identifier: MIT
"""Clients and devices that misbehave. Whatever they do, the other clients miss nothing."""

import os
import resource
import signal
import socket
import threading

from gi.repository import GLib

import frames
from daemon import Daemon, DaemonTest, wait_for
from sim import Sim

MAX_CLIENTS = 256
MAX_DEVICES = 512
MAX_BACKLOG = 16384


class Load(DaemonTest):
    def setUp(self):
        self.start()
        self.address, self.reader = self.connect("gan-i-carry")

    def turn(self, count):
        """Checks that the good reader gets every one."""
        for _ in range(count // 100):
            moves = self.sim.command(f"scramble {self.address} 100").split()
            self.assertEqual(self.reader.moves(100, self.address), moves)

    def test_a_stalled_reader_is_told_what_it_missed(self):
        wait_for(lambda: self.daemon.get("Device1.Battery", self.address) >= 0, "the battery")
        self.reader.command("query")
        stalled = self.daemon.reader()
        start = len(self.reader.frames)
        self.turn(9000)
        self.reader.command("query")
        sent = len(self.reader.frames) - start - 2

        *kept, overrun = stalled.until(lambda frame: frame.type == frames.OVERRUN)
        self.assertGreaterEqual(len(kept), 256 * 1024 // 64)
        self.assertEqual(len(kept) + overrun.value, sent)
        state, reply = stalled.read(), stalled.read()
        self.assertEqual((state.type, state.facelets, reply.type),
                         (frames.QUERY_RESPONSE, self.sim.command("state"), frames.REPLY))
        self.assert_follows(stalled, self.address)

    def test_readers_that_vanish_mid_frame_or_mid_command(self):
        for _ in range(5):
            leavers = [self.daemon.reader() for _ in range(6)]
            self.turn(100)
            for index, leaver in enumerate(leavers):
                leaver.socket.recv(17)
                leaver.socket.sendall(b"mode extreme\nque")
                leaver.socket.shutdown(socket.SHUT_RD) if index % 2 else leaver.close()
            self.turn(100)

    def test_a_flood_of_commands(self):
        flooder = self.daemon.reader()
        done = threading.Event()

        def flood():
            while not done.is_set():
                flooder.socket.sendall(b"query\nnonsense\nmode extreme\n" * 5000)

        thread = threading.Thread(target=flood)
        thread.start()
        try:
            self.turn(1000)
        finally:
            done.set()
            thread.join()
        self.assertGreater(flooder.next(frames.OVERRUN).value, 0)

    def test_one_client_too_many(self):
        others = [self.daemon.reader() for _ in range(MAX_CLIENTS - 1)]
        self.assertEqual({other.snapshot[-1].value for other in others}, {0})
        refused = self.daemon.reader()
        self.assertEqual([frame.value for frame in refused.snapshot], [4])
        self.assertIsNone(refused.read())
        self.assertEqual(self.daemon.refusal("Gateway1.OpenStream")[0], "LimitExceeded")

        self.assert_follows(self.reader, self.address)
        self.assertEqual(len(others[-1].moves(6)), 6)
        others[0].close()
        wait_for(lambda: self.daemon.reader().snapshot[-1].value == 0, "a free place")

    def test_running_out_of_file_descriptors(self):
        pid = self.daemon.process.pid
        hard = resource.prlimit(pid, resource.RLIMIT_NOFILE)[1]
        highest = max(map(int, os.listdir(f"/proc/{pid}/fd")))
        resource.prlimit(pid, resource.RLIMIT_NOFILE, (highest + 4, hard))
        waiting = [self.daemon.reader(read_snapshot=False) for _ in range(20)]
        wait_for(lambda: "will have to wait" in self.daemon.log(), "the complaint")

        self.turn(100)
        self.assertEqual(self.daemon.refusal("Gateway1.OpenStream")[0], "LimitExceeded")
        self.assertEqual(self.daemon.refusal("Cube1.MarkSolved", self.address)[0], "NotSaved")
        self.assertIn(self.address, self.daemon.state_file.read_text())

        for reader in waiting[:-1]:
            reader.close()
        self.assertEqual(waiting[-1].read().address, self.address)
        self.assertEqual(self.daemon.log().count("will have to wait"), 1)
        resource.prlimit(pid, resource.RLIMIT_NOFILE, (hard, hard))

    def test_a_device_that_floods_disturbs_neither_its_neighbour_nor_the_log(self):
        noisy, _ = self.connect("gan-gen4")
        self.sim.command(f"flood {noisy} 20000 junk")
        self.turn(500)
        wait_for(lambda: self.daemon.get("Device1.Statistics", noisy)["bad-packets"] == 20000)
        self.assertLess(len(self.daemon.log().splitlines()), 20)

    def test_a_link_that_keeps_dropping_does_not_flood_the_log(self):
        self.daemon.stop()
        self.daemon.start("--verbose=no")
        reader = self.daemon.reader()
        before = len(self.daemon.log().splitlines())
        for _ in range(30):
            self.daemon.wait_device(self.address, Status="ready")
            self.sim.command("drop")
            reader.next(frames.DISCONNECTED)
        self.assertLessEqual(len(self.daemon.log().splitlines()) - before, 21)

    def test_passing_strangers_are_not_kept(self):
        added = self.daemon.collect("InterfacesAdded")
        self.daemon.call("Gateway1.StartDiscovery")
        self.sim.command("crowd 500 passing")
        wait_for(lambda: len(added) > 2000, "the crowd")
        self.turn(100)
        self.assertEqual(list(self.daemon.devices()), [self.address])

    def test_there_is_a_limit_to_the_cubes_that_are_listed(self):
        bluez = self.client()
        added = bluez.collect("InterfacesAdded")
        self.daemon.call("Gateway1.StartDiscovery")
        for _ in range(MAX_DEVICES + 20):
            self.add("gan-gen4")
        wait_for(lambda: sum("/dev_" in path for path, _ in added) >= MAX_DEVICES + 20)
        wait_for(lambda: len(self.daemon.devices()) == MAX_DEVICES)

        # The known cube keeps its place.
        self.sim.command(f"drop {self.address}")
        self.reader.next(frames.CONNECTED)
        self.assertEqual(len(self.daemon.devices()), MAX_DEVICES)


class StalledBus(DaemonTest):
    """The daemon serves on a second bus, so that moves keep coming while that one is stopped."""

    def setUp(self):
        self.sim, other = Sim(), Sim()
        self.addCleanup(self.sim.close)
        self.addCleanup(other.close)
        self.daemon = Daemon(other.address, "--verbose=no", start=False)
        self.addCleanup(self.daemon.close)
        self.daemon.env["DBUS_SYSTEM_BUS_ADDRESS"] = self.sim.address
        self.daemon.start()
        self.address, self.reader = self.connect("gan-gen2")
        self.daemon.call("Gateway1.Claim", None, "extreme")
        self.orientations = self.daemon.collect("Orientation")
        self.signalled = self.daemon.collect("Move")
        self.resyncs = self.daemon.collect("Resync")
        self.changes = self.daemon.collect("PropertiesChanged", self.address)

        bus = "org.freedesktop.DBus"
        self.bus_pid, = self.daemon.bus.call_sync(bus, "/", bus, "GetConnectionUnixProcessID",
                                                  GLib.Variant("(s)", [bus]), None, 0, -1).unpack()
        os.kill(self.bus_pid, signal.SIGSTOP)
        self.addCleanup(os.kill, self.bus_pid, signal.SIGCONT)

    def test_readers_carry_on_and_the_signals_come_later(self):
        moves = self.sim.command(f"scramble {self.address} 2000").split()
        self.assertEqual(self.reader.moves(2000), moves)
        os.kill(self.bus_pid, signal.SIGCONT)
        wait_for(lambda: len(self.signalled) == 2000, "the signals")
        self.assertEqual([move for move, *_ in self.signalled], moves)

    def test_orientation_is_dropped_first_and_made_up_for(self):
        moves = self.sim.command(f"scramble {self.address} 2000").split()
        self.reader.moves(2000)
        self.reader.command("mode extreme")
        for degrees in range(10, 60, 10):
            self.sim.command(f"hold {self.address} y {degrees}")
            last = self.reader.until(
                lambda frame: frame.type in (frames.STREAM_START, frames.STREAM_UPDATE))[-1]
        os.kill(self.bus_pid, signal.SIGCONT)

        (_, (_, _, y, _)), = wait_for(lambda: self.orientations, "the current orientation")
        self.assertAlmostEqual(y, last.y / 16384, 3)
        self.assertEqual(([move for move, *_ in self.signalled], self.resyncs), (moves, []))

    def overflow(self):
        """Returns the moves, all of which the socket has carried."""
        moves = []
        while len(moves) <= MAX_BACKLOG + 1000:
            moves += self.sim.command(f"scramble {self.address} 2000").split()
            self.assertEqual(self.reader.moves(2000), moves[-2000:])
        self.assertEqual(self.daemon.log().count("the bus is not taking our messages"), 1)
        return moves

    def test_past_the_limit_signals_give_way_to_a_resync(self):
        moves = self.overflow()
        self.sim.command(f"battery {self.address} 7")
        self.reader.until(lambda frame: frame.type == frames.BATTERY and frame.battery == 7)
        os.kill(self.bus_pid, signal.SIGCONT)

        state = self.sim.command(f"state {self.address}")
        self.assertEqual(wait_for(lambda: self.resyncs), [("lost", state)])
        kept = [move for move, *_ in self.signalled]
        self.assertEqual(kept, moves[:len(kept)])
        self.assertTrue(MAX_BACKLOG / 2 < len(kept) < len(moves), len(kept))
        latest = {name: value for _, values, _ in self.changes for name, value in values.items()}
        self.assertEqual([latest[name] for name in ["Facelets", "MoveCount", "Battery"]],
                         [state, len(moves), 7])

        self.assert_follows(self.reader, self.address, "R")
        wait_for(lambda: len(self.signalled) == len(kept) + 1, "signals to flow again")
        self.assertNotIn(frames.RESYNC, [frame.type for frame in self.reader.frames])

    def test_sigterm_does_not_wait_for_the_bus(self):
        self.sim.command(f"scramble {self.address} 2000")
        self.reader.moves(2000)
        process, self.daemon.process = self.daemon.process, None
        self.addCleanup(process.kill)
        process.terminate()
        self.assertEqual(process.wait(frames.DEADLINE_S), 0)
        self.assertIn("connected=no", self.sim.command(f"status {self.address}"))
