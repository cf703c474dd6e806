# SPDX-License-Identifier: MIT
"""The last release's programs see no state or move of a 2×2×2. A 3×3×3 shows that they listen."""

import json
import subprocess
import sys

import cube
import frames
import released
from daemon import wait_for
from tools import A_CUBE, CUBE, OTHER, ToolTest


class PocketCubes(ToolTest):
    def setUp(self):
        self.old_ctl = released.file("smartcubectl")
        self.start_cube(A_CUBE, "--device", f"gan-251,address={OTHER},state=U")
        self.daemon.connect(OTHER)

    def turn_both(self):
        """The 2×2×2 first: F, a resync and U, then away and back. Then the 3×3×3: R and R'."""
        reader = self.daemon.reader()
        self.sim.command(f"turn {OTHER} F")
        reader.next(frames.POCKET + frames.MOVE)
        self.daemon.call("PocketCube1.MarkSolved", OTHER)
        self.sim.command(f"turn {OTHER} U")
        reader.next(frames.POCKET + frames.MOVE)
        self.sim.command(f"drop {OTHER}")
        reader.next(frames.POCKET + frames.CONNECTED)
        self.sim.command(f"turn {CUBE} R R'")

    def run_old(self, *arguments):
        return subprocess.run([self.old_ctl, *arguments], env=self.daemon.env, text=True,
                              capture_output=True, timeout=frames.DEADLINE_S)

    def test_monitor(self):
        monitor = self.launch(self.old_ctl, "--json", "monitor")
        seen = monitor.out.until(CUBE)
        self.turn_both()
        self.assertNotIn(OTHER, seen + monitor.out.until("R'"))

    def test_the_socket_example(self):
        example = self.launch(sys.executable, released.file("contrib/examples/read-socket.py"),
                              self.daemon.socket_path)
        self.assertEqual(example.out.line(), f"connected {CUBE}")
        self.turn_both()
        self.assertEqual([example.out.line().split()[0] for _ in range(2)], ["R", "R'"])

    def test_a_listener_to_cube1(self):
        heard = []
        self.daemon.bus.signal_subscribe(None, "org.smartcubed.Cube1", None, None, None, 0,
                                         lambda *event: heard.append(event[-1][0]))
        self.daemon.has_daemon()
        self.turn_both()
        wait_for(lambda: "R'" in heard, "the 3×3×3's moves")
        self.assertEqual(heard, ["R", "R'"])

    def test_commands_that_show_a_state(self):
        self.assertIn(cube.SOLVED, self.run_old("--json", "status", CUBE).stdout)
        listed = {entry["address"] for entry in json.loads(self.run_old("--json", "list").stdout)}
        self.assertEqual(listed, {CUBE, OTHER})
        for arguments in [("status", OTHER), ("status",), ("list",)]:
            with self.subTest(arguments):
                result = self.run_old("--json", *arguments)
                self.assertIn(result.returncode, [0, 1], result.stderr)
                self.assertNotRegex(result.stdout.replace(cube.SOLVED, ""), "[URFDLB]{24}")
