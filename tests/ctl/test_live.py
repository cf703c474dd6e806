# SPDX-License-Identifier: MIT
"""monitor, watch and record."""

import json
import os
import re
import signal

import cube
from tools import A_CUBE, ANOTHER, CUBE, OTHER, ToolTest

NET_AFTER_R = """\
        W W G
        W W G
        W W G
 O O O  G G Y  R R R  W B B
 O O O  G G Y  R R R  W B B
 O O O  G G Y  R R R  W B B
        Y Y B
        Y Y B
        Y Y B
"""


class Monitor(ToolTest):
    def test_lines_reach_a_pipe_at_once(self):
        self.start_cube()
        monitor = self.spawn("monitor", "--until-solved")
        self.assertIn("GANalpha  connected, solved", monitor.out.line())
        self.sim.command("turn R")
        monitor.out.until("GANalpha  R\n")
        self.sim.command("drop")
        monitor.out.until("disconnected (link-lost)\n")
        monitor.out.until("connected, scrambled")
        self.sim.command("turn R'")
        monitor.out.until("R'  solved\n")
        self.assertEqual(monitor.status(), 0)

    def test_json_for_one_device_without_a_bus(self):
        self.start_cube(A_CUBE, "--device", ANOTHER)
        self.daemon.connect(OTHER)
        monitor = self.spawn("monitor", "--json", "-n", "2", CUBE,
                             "--socket", self.daemon.socket_path,
                             env={"DBUS_SESSION_BUS_ADDRESS": "unix:path=/nonexistent",
                                  "DBUS_SYSTEM_BUS_ADDRESS": "unix:path=/nonexistent"})
        self.assertEqual(monitor.out.json()["address"], CUBE)
        reader = self.daemon.reader()
        self.sim.command(f"turn {OTHER} D")
        reader.moves(1)
        self.sim.command(f"turn {CUBE} F U' L")
        for count, move in enumerate(["F", "U'"], 1):
            frame, event = reader.next(1), monitor.out.json(type="move")
            self.assertLessEqual(
                dict(address=CUBE, move=move, count=count, facelets=frame.facelets, solved=False,
                     time_us=frame.time, cube_time_us=frame.cube_time, rate_ppm=frame.rate,
                     delay_us=frame.value, twizzle=frame.state.hex()).items(), event.items())
            self.assertIn("cube-clock", event["flags"])
        self.assertEqual(monitor.status(), 0)

    def test_a_mode_streams_orientation(self):
        self.start_cube(f"{A_CUBE},gyro=20")
        monitor = self.spawn("monitor", "--json", "--mode=extreme")
        monitor.out.json()
        self.sim.command("turn U")
        for degrees in (30, 60, 90):
            self.sim.command(f"hold x {degrees}")
            self.sim.command("pause 0.1")
        while abs(monitor.out.json(type="stream-update")["orientation"][1]) < 0.7:
            pass

    def test_how_it_ends(self):
        self.start()
        monitors = [self.spawn("monitor", *flags) for flags in ([], ["--until-solved"], [])]
        for monitor in monitors:
            monitor.err.until("Waiting for a cube")
        self.assertEqual(monitors[0].interrupt(), 0)
        self.assertEqual(monitors[1].interrupt(), 1)
        self.daemon.stop()
        self.assertEqual(monitors[2].status(), 3)


class Watch(ToolTest):
    def test_a_pipe_gets_plain_views(self):
        self.start_cube()
        watch = self.spawn("watch")
        watch.out.until("solved")
        self.sim.command("turn R")
        view = watch.out.until("Moves  R\n")
        self.assertIn(NET_AFTER_R, view)
        self.assertNotIn("\x1b", view)
        self.sim.command("battery 9")
        watch.out.until("battery 9%")
        self.sim.command("sleep")
        watch.out.until("disconnected")

    def test_the_terminal_is_restored_however_it_ends(self):
        self.start_cube()
        for end, status in [(lambda: terminal.type(b"q"), 0), (lambda: terminal.type(b"\x03"), 0),
                            (lambda: watch.terminate(), 0), (self.daemon.stop, 3)]:
            watch, terminal = self.spawn_on_terminal("watch")
            self.assertIn("\x1b[38;5;208m", terminal.until("Press q"))
            self.assertFalse(terminal.echoes())
            end()
            terminal.until("\x1b[?1049l\x1b[?25h")
            self.assertEqual(watch.status(), status)
            self.assertTrue(terminal.echoes())

    def test_suspending_gives_the_terminal_back(self):
        self.start_cube()
        watch, terminal = self.spawn_on_terminal("watch")
        terminal.until("Press q")
        watch.send_signal(signal.SIGTSTP)
        os.waitpid(watch.pid, os.WUNTRACED)
        echoed = terminal.echoes()
        watch.send_signal(signal.SIGCONT)
        self.assertTrue(echoed)
        terminal.until("Press q")
        self.assertFalse(terminal.echoes())

    def test_no_color_and_a_smaller_window(self):
        self.start_cube()
        self.turn("R")
        _, terminal = self.spawn_on_terminal("watch", NO_COLOR="1")
        self.assertNotRegex(terminal.until("Press q"), r"\x1b\[[\d;]*m")
        terminal.resize(30, 12)
        self.assertIn(NET_AFTER_R, re.sub(r"\x1b\[K|\r", "", terminal.until("Y Y B\r\n\x1b[K Mov")))


class Record(ToolTest):
    def test_a_trace_replays_to_the_same_frames(self):
        self.start("--device", A_CUBE)
        trace, moves = self.daemon.folder / "cube.jsonl", cube.random_turns(12, seed=1)
        reader = self.daemon.reader()
        record = self.spawn("record", "-o", trace, "GANalpha")
        self.daemon.wait_device(CUBE, Status="ready")
        self.sim.command(f"turn {' '.join(moves)} rate=50")
        live = [reader.next(1) for _ in moves]
        self.sim.command("sleep")
        self.assertEqual(record.status(), 0)
        record.err.until("address")

        self.start("--replay", trace, flags=["--auto-connect=any"])
        reader = self.daemon.reader()
        replayed = [reader.next(1) for _ in moves]
        self.assertEqual([frame.move for frame in replayed], moves)
        self.assertEqual(*[[(f.address, f.facelets, f.count, f.cube_time - frames[0].cube_time)
                            for f in frames] for frames in (live, replayed)])

    def test_a_connected_cube_is_recorded_from_a_new_connection(self):
        self.start_cube()
        record = self.spawn("record")
        self.assertEqual(record.out.json(format="smartcube-trace")["address"], CUBE)
        record.out.json(op="write")
        record.out.json(op="notify")
        self.assertEqual(record.interrupt(), 0)
        self.assertEqual(self.sim.status()["connections"], 2)

    def test_an_unsupported_device_is_recorded(self):
        self.start("--device", f"giiker-2x2,address={CUBE}")
        result = self.run_ctl("record", CUBE)
        self.assertIn(self.daemon.wait_device(CUBE, Status="unsupported")["LastError"],
                      result.stderr)
        self.assertEqual(json.loads(result.stdout.splitlines()[0])["address"], CUBE)

    def test_files_are_neither_overwritten_nor_left_empty(self):
        self.start()
        path = self.daemon.folder / "cube.jsonl"
        self.complaint("record", "-o", path, "--timeout=1")
        self.assertFalse(path.exists())
        path.write_text("precious")
        self.assertIn("exists", self.complaint("record", "-o", path))
        self.assertEqual(path.read_text(), "precious")
