# SPDX-License-Identifier: MIT
"""A page is led to the true state after a gap, and never to a solve that nobody timed."""

import signal
import time

import cube
from daemon import wait_for
from frames import DISCONNECTED, INFERRED, OVERRUN, RESYNC
from host import CRITERIA, HostTest
from tools import A_CUBE, CUBE

CUBE_PERSONAS = [name for name in CRITERIA if "timer" not in name]
SCRAMBLE = "R U F' L D B'"


class GapTest(HostTest):
    def every_persona(self):
        return [self.connect_app(*self.grant(CRITERIA[name], self.host(f"https://{name}.example")))
                for name in CUBE_PERSONAS]

    def turn_unseen(self, moves):
        """The cube's link is down meanwhile."""
        self.sim.command("foreign on")
        self.daemon.wait_device(CUBE, Status="absent")
        self.sim.command(f"turn {moves}")
        self.sim.command("foreign off")

    def assert_counts_up_to(self, app, start, state):
        """The page, by counting moves alone, comes to that state. Returns those on the way."""
        def states():
            passed = [start]
            for move in list(app.moves):
                passed.append(cube.turn(passed[-1], move))
            return passed

        wait_for(lambda: states()[-1] == state, "the page to count its way to the true state")
        self.assertEqual([flags for flags in app.flags if flags & INFERRED], [])
        return states()[1:]

    def assert_in_step(self, app, start=cube.SOLVED):
        self.assertFalse(app.dropped())
        return self.assert_counts_up_to(app, start, self.sim.command("state"))


class ShortGaps(GapTest):
    def test_a_waking_turn_reaches_every_persona(self):
        self.start_cube()
        apps, reader = self.every_persona(), self.daemon.reader()
        self.sim.command("sleep")
        reader.next(DISCONNECTED)
        self.sim.command("turn R'")
        for app in apps:
            self.assert_in_step(app)
        self.turn("U")
        for app in apps:
            self.assert_in_step(app)
            self.assertEqual(app.moves, ["R'", "U"])

    def test_the_turns_are_dated_evenly_within_the_gap(self):
        self.start_cube()
        app = self.app("gan-gen3")
        start = time.monotonic()
        self.turn("B")
        self.turn_unseen("R U F' L")
        self.assert_in_step(app)
        self.assertEqual(app.moves, ["B", "R", "U", "F'", "L"])
        steps = [later - earlier for earlier, later in zip(app.times[1:], app.times[2:])]
        self.assertLessEqual(max(steps) - min(steps), 1000)
        self.assertGreater(min(steps), 1000, "more than the tick that keeps any two apart")
        self.assertLess(app.times[-1] - app.times[0], (time.monotonic() - start) * 1e6)

    def test_the_end_of_a_solve(self):
        self.start_cube(f"{A_CUBE},state=R U")
        app = self.app("moyu32")
        self.turn_unseen("U' R'")
        self.assert_in_step(app, cube.turn(cube.SOLVED, "R", "U"))
        self.assertEqual(app.moves, ["U'", "R'"])

    def test_a_pages_own_reset_outlasts_a_gap_but_not_marking_solved(self):
        self.start_cube(f"{A_CUBE},state={SCRAMBLE}")
        app = self.app("moyu32")
        app.tell("reset")
        wait_for(lambda: app.facelets == cube.SOLVED, "the reset")
        self.turn_unseen("F")
        self.assert_counts_up_to(app, cube.SOLVED, cube.turn(cube.SOLVED, "F"))
        self.ctl("mark-solved")
        self.assert_counts_up_to(app, cube.SOLVED, cube.SOLVED)
        self.assertEqual(app.moves, ["F", "F'"])


class LongGaps(GapTest):
    def test_every_persona_across_a_restart_of_the_daemon(self):
        self.start_cube()
        apps = self.every_persona()
        self.daemon.stop()
        self.sim.command("scramble 25")
        self.daemon.start()
        for app in apps:
            self.assert_in_step(app)

    def test_moves_that_come_meanwhile_wait(self):
        self.start_cube()
        app, later = self.app("gan-gen4"), cube.random_turns(10, 1)
        self.turn_unseen(SCRAMBLE)
        self.daemon.wait_device(CUBE, Status="ready")
        self.turn(" ".join(later))
        self.assert_in_step(app)
        self.assertEqual(app.moves[-10:], later)
        self.assertEqual(app.times, sorted(app.times))

    def test_lost_packets(self):
        self.start_cube(f"gocube-x,address={CUBE}")
        reader, app = self.daemon.reader(), self.app("gan-gen2")
        self.together("lose 6", f"turn {SCRAMBLE} R")
        reader.next(RESYNC)
        self.assert_in_step(app)

    def test_an_overrun(self):
        self.start_cube()
        app, reader = self.app("gan-gen3"), self.daemon.reader()
        app.host.process.send_signal(signal.SIGSTOP)
        try:
            for _ in range(60):
                self.sim.command("turn " + "R R' " * 100)
                reader.moves(200)
            self.turn("U F")
        finally:
            app.host.process.send_signal(signal.SIGCONT)
        self.assertNotIn(OVERRUN, [frame.type for frame in reader.frames])
        wait_for(lambda: app.facelets == self.sim.command("state"), "the true state")
        self.assertLess(len(app.moves), 12000)
        self.assert_in_step(app)

    def test_the_end_of_one_solve_and_the_next_scramble_make_no_solve(self):
        self.start_cube(f"{A_CUBE},state=F")
        app = self.app("moyu32")
        self.turn_unseen(f"F' {SCRAMBLE}")
        self.assertNotIn(cube.SOLVED, self.assert_in_step(app, cube.turn(cube.SOLVED, "F")))


class Solved(GapTest):
    def assert_hands_over_no_solve(self, change):
        """Of two pages, one only counts moves, and the other has the state in each packet."""
        self.start_cube(f"{A_CUBE},state={SCRAMBLE}")
        counting, telling = self.app("gan-gen4"), self.app("qiyi")
        change()
        wait_for(counting.dropped, "the link to be dropped")
        self.assertEqual((counting.moves, counting.why_dropped()), ([], ["solved"]))

        again = self.connect_app(counting.host, dict(id=counting.device))
        self.assertEqual((again.facelets, len(again.host.events("own", "linked"))),
                         (cube.SOLVED, 2))
        self.assertEqual(telling.moves, [])
        self.turn("D")
        self.assert_counts_up_to(again, cube.SOLVED, cube.turn(cube.SOLVED, "D"))
        wait_for(lambda: telling.facelets == again.facelets, "the state in a packet")
        self.assertFalse(telling.dropped())

    def test_out_of_sight(self):
        self.assert_hands_over_no_solve(lambda: self.turn_unseen("B D' L' F U' R'"))

    def test_by_marking(self):
        self.assert_hands_over_no_solve(lambda: self.ctl("mark-solved"))
