# SPDX-License-Identifier: MIT
"""solve --follow, obeyed by someone who knows only its words; and solve --to."""

import json
import re

import cube
from offline import OfflineTest
from tools import A_CUBE, CUBE, ToolTest

FACES = dict(white="U", orange="L", green="F", red="R", blue="B", yellow="D",
             top="U", front="F", right="R")
SCRAMBLE = "R U2 F' L D B2 R' U F2 D' L2 B"


class Follow(ToolTest):
    def advice(self, follow):
        """The next quarter turn, or None at the end."""
        while not (found := re.search(r"Turn the (\w+) face, (anti)?clockwise|is solved|^Done",
                                      follow.out.line())):
            pass
        return found[1] and FACES[found[1]] + ("'" if found[2] else "")

    def obey(self, follow, slips=()):
        """The slips replace the first turns."""
        slips = list(slips)
        for _ in range(100):
            if not (move := self.advice(follow)):
                return self.assertEqual(follow.status(), 0)
            self.sim.command(f"turn {slips.pop(0) if slips else move}")
        self.fail("it never ends")

    def test_slips_are_mended_and_many_bring_a_new_way(self):
        for slips in [], ["D", "B'"], cube.random_turns(20, seed=3):
            self.start_cube(f"{A_CUBE},state={SCRAMBLE}")
            self.obey(self.spawn("solve", "--follow"), slips)
            self.assertEqual(self.sim.command("state"), cube.SOLVED)

    def test_a_message_is_written_and_read_back(self):
        self.start_cube(f"{A_CUBE},state={SCRAMBLE}")
        self.obey(self.spawn("solve", "--follow", "--from=text", "--to=Hi Zoë"))
        self.assertEqual(self.ctl("status", "--format=text"), "Hi Zoë\n")
        self.assertEqual(self.ctl("solve", "--from=text", "--to=Hi Zoë"), "\n")

    def test_a_pocket_cube_has_its_faces_named_by_place(self):
        self.start_cube(f"gan-251,address={CUBE},state=R U2 F' R U'")
        self.obey(self.spawn("solve", "--follow"), ["D"])
        self.assertEqual(self.ctl("solve"), "\n")

    def test_turns_made_while_the_link_is_down(self):
        self.start_cube(f"{A_CUBE},state=R")
        follow = self.spawn("solve", "--follow", "--json")
        self.assertEqual(json.loads(follow.out.line()),
                         dict(move="R'", text="the red face, anticlockwise", left=1))
        self.together("foreign on", "turn U F", "foreign off")
        follow.out.json(move="F'", left=3)
        self.sim.command("turn F' U' R'")
        self.assertEqual(follow.status(), 0)

    def test_on_a_terminal_it_shows_the_net_and_quitting_is_no_success(self):
        self.start_cube(f"{A_CUBE},state=F2")
        follow, terminal = self.spawn_on_terminal("solve", "--follow", NO_COLOR="1")
        self.assertRegex(terminal.until("Press q"),
                         r"(?s)the green face, clockwise, twice\..*W  W  W.*Y  Y  Y")
        self.turn("F'")
        self.assertNotIn("another turn", terminal.until("the green face, anticlockwise."))
        self.turn("U")
        self.assertIn("another turn", terminal.until("the white face, anticlockwise."))
        terminal.type(b"q")
        self.assertEqual((follow.status(), terminal.echoes()), (1, True))


class To(OfflineTest):
    def test_the_turns_lead_from_one_state_to_the_other(self):
        goal = cube.turn(cube.SOLVED, *cube.random_turns(30, seed=1))
        way, = self.lines("solve", SCRAMBLE, "--to", goal)
        self.assertEqual(cube.turn(cube.SOLVED, *SCRAMBLE.split(), *way.split()), goal)
        self.assertEqual(self.lines("solve", "--puzzle=2x2x2", "R", "--to=R U"), ["U"])

    def test_a_goal_that_cannot_be_is_refused_before_any_cube_is_needed(self):
        flipped = list(cube.SOLVED)
        flipped[7], flipped[19] = flipped[19], flipped[7]
        self.assert_refused("flip", "solve", "--follow", "--to", "".join(flipped))
        self.assert_refused("more than one cube", "solve", "--follow", "--from=text",
                            "--to=far too long for one")
        self.assert_refused("--to", "solve", "--follow", "R U", status=2)
