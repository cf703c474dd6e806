# SPDX-License-Identifier: MIT
"""The live commands with a 2×2×2, alone and beside a 3×3×3."""

import json

import cube
import released
from daemon import wait_for
from tools import A_CUBE, CUBE, OTHER, ToolTest

A_POCKET = f"gan-251,address={OTHER},name=GAN251ui_beta"
AFTER_R = "UFUFRRRRFDFDDBDBLLLLUBUB"
NET_AFTER_R = """\
      W G
      W G
 O O  G Y  R R  W B
 O O  G Y  R R  W B
      Y B
      Y B
"""


class PocketTest(ToolTest):
    def start_pocket(self, *more):
        self.start("--device", A_POCKET, *more)
        self.daemon.connect(OTHER)

    def turn_cube(self, moves, address=CUBE, counter="Cube1.MoveCount"):
        count = self.daemon.get(counter, address) + len(moves.split())
        self.sim.command(f"turn {address} {moves}")
        wait_for(lambda: self.daemon.get(counter, address) == count, moves)

    def turn_pocket(self, moves):
        self.turn_cube(moves, OTHER, "PocketCube1.MoveCount")


class ForPeople(PocketTest):
    def test_monitor_watch_and_status_show_it_unasked(self):
        self.start_pocket()
        monitor, watch = self.spawn("monitor", "--until-solved"), self.spawn("watch")
        self.assertRegex(monitor.out.line(), "connected, solved.*, 2x2x2$")
        watch.out.until("solved")
        self.turn_pocket("R")
        self.assertIn(NET_AFTER_R, watch.out.until("Moves  R\n"))
        self.assertRegex(self.ctl("status"), r"(?s)Puzzle +2x2x2.*scrambled, 1 turn")
        self.assertEqual(self.ctl("solve"), "R'\n")
        self.turn_pocket("R'")
        monitor.out.until("R'  solved\n")
        self.assertEqual(monitor.status(), 0)

    def test_mark_solved(self):
        self.start_pocket()
        self.turn_pocket("R")
        self.ctl("mark-solved")
        self.assertTrue(self.daemon.get("PocketCube1.Solved", OTHER))

    def test_a_trace_replays(self):
        self.start("--device", A_POCKET)
        trace = self.daemon.folder / "pocket.jsonl"
        record = self.spawn("record", "-o", trace, OTHER)
        self.daemon.wait_device(OTHER, Status="ready")
        self.turn_pocket("R")
        self.sim.command("sleep")
        self.assertEqual(record.status(), 0)

        self.start("--replay", trace, flags=["--auto-connect=any"], start=False)
        self.sim.command("adapter off")
        self.daemon.start()
        monitor = self.spawn("monitor", "--json", "--puzzle=2x2x2")
        monitor.err.line()
        self.sim.command("adapter on")
        self.assertEqual(monitor.out.json(type="move")["facelets"], AFTER_R)


class ForPrograms(PocketTest):
    def test_events_come_only_when_asked_for(self):
        self.start_pocket("--device", A_CUBE)
        self.daemon.connect(CUBE)
        asking = {(): CUBE, ("--puzzle=3x3x3",): CUBE, ("--puzzle=2x2x2",): OTHER, (OTHER,): OTHER}
        programs = [(self.spawn(command, "--json", *flags), address)
                    for flags, address in asking.items() for command in ("monitor", "watch")]
        for program, address in programs:
            self.assertEqual(program.out.json()["address"], address)

        self.turn_pocket("R")
        self.turn_cube("R")
        self.turn_pocket("U")
        expected = {CUBE: ("3x3x3", cube.turn(cube.SOLVED, "R")), OTHER: ("2x2x2", AFTER_R)}
        for program, address in programs:
            event = program.out.json(type="move")
            self.assertEqual((event["address"], event["puzzle"], event["facelets"]),
                             (address, *expected[address]))

    def test_lists_have_the_device_and_not_its_state(self):
        self.start_pocket("--device", A_CUBE)
        self.daemon.connect(CUBE)
        self.turn_pocket("R")
        for large, small in self.ctl_json("list"), self.ctl_json("status")["devices"]:
            self.assertEqual((large["puzzle"], large["facelets"]), ("3x3x3", cube.SOLVED))
            self.assertEqual(small["puzzle"], "2x2x2")
            self.assertFalse({"facelets", "twizzle", "solved", "count"} & small.keys())

        wait_for(lambda: self.daemon.get("PocketCube1.Twizzle", OTHER)[3] & 7 != 7, "a pose")
        twizzle = bytes(self.daemon.get("PocketCube1.Twizzle", OTHER)).hex()
        for devices in (self.ctl_json("list", "--puzzle=2x2x2"),
                        self.ctl_json("status", OTHER)["devices"]):
            self.assertEqual([(d["facelets"], d["twizzle"]) for d in devices], [(AFTER_R, twizzle)])
        self.assertEqual(self.ctl("status", "-f", "facelets"), f"{cube.SOLVED}\n")
        self.assertEqual(self.ctl_json("solve")["puzzle"], "3x3x3")

    def test_a_state_is_refused_with_the_way_to_ask(self):
        self.start_pocket()
        self.turn_pocket("R")
        for command in (["status", "--format=twizzle"], ["solve", "--json"]):
            self.assertIn("--puzzle=2x2x2", self.complaint(*command))
        self.assertIn("--puzzle=2x2x2", self.spawn("monitor", "--json").err.line())
        for command in (["status"], ["status", "-f", "facelets"], ["monitor"]):
            self.assertIn("not a 3x3x3", self.complaint(*command, "--puzzle=3x3x3", OTHER))

        self.assertEqual(self.ctl("status", "-f", "facelets", "GAN251"), f"{AFTER_R}\n")
        self.assertEqual(json.loads(self.ctl("solve", "--json", "--puzzle=2x2"))["solution"], "R'")


class Timing(PocketTest):
    def solves(self, name):
        lines = (self.daemon.folder / "data" / "smartcubed" / name).read_text().splitlines()
        return [json.loads(line) for line in lines]

    def test_a_random_scramble_is_one_for_its_size(self):
        self.start_pocket()
        timer = self.spawn("timer", "--json", "--puzzle=2x2x2", "--inspection=0", "--solves=1")
        timer.err.until("Scramble  ")
        scramble = timer.err.line()
        self.assertRegex(scramble, r"^([RUF][2']? ){3,10}[RUF][2']?$")
        self.sim.command(f"turn {scramble} rate=100")
        timer.err.until("Inspect")
        self.sim.command(f"turn {self.ctl('solve').strip()} rate=50")
        solve = timer.out.json()
        self.assertEqual((solve["puzzle"], solve["scramble"]), ("2x2x2", scramble))
        self.assertEqual(timer.status(), 0)
        self.assertEqual(self.solves("solves-2x2x2.jsonl"), [solve])

        old = self.launch(released.file("smartcubectl"), "timer", "--history", "--json", "--file",
                          self.daemon.folder / "data" / "smartcubed" / "solves-2x2x2.jsonl")
        self.assertEqual(old.out.json()["results_ms"], [])

    def test_changing_cubes_changes_the_file_and_the_averages(self):
        def solve(turn):
            timer.out.until("Scramble  R U\n")
            turn("R U")
            timer.out.until("Inspect")
            turn("U' R'")
            return timer.out.until("twizzle.net")

        self.start_cube()
        timer = self.spawn("timer", "--scramble=R U", "--inspection=0")
        for _ in range(4):
            solve(self.turn_cube)
        timer.out.until("Scramble")
        self.ctl("disconnect")
        self.daemon.connect(self.add(A_POCKET))
        self.assertIn("ao5 -", solve(self.turn_pocket))
        timer.out.until("Scramble")
        self.ctl("disconnect", OTHER)
        self.daemon.connect(CUBE)
        self.assertRegex(solve(self.turn_cube), r"ao5 \d")
        self.assertEqual([len(self.solves(f"solves{size}.jsonl")) for size in ("", "-2x2x2")],
                         [5, 1])

    def test_a_program_gets_no_solve_of_it_unasked(self):
        self.start_pocket()
        timer = self.spawn("timer", "--json", "--scramble=R U", "--inspection=0")
        timer.err.until("--puzzle=2x2x2")
        self.turn_pocket("R U U' R'")
        self.daemon.connect(self.add(A_CUBE))
        timer.err.until("Scramble")
        self.turn_cube("R U U' F F' R'")
        self.assertLessEqual(dict(puzzle="3x3x3", turns=4).items(), timer.out.json().items())
