# SPDX-License-Identifier: MIT
"""npm's gan-web-bluetooth and cubing, unchanged, follow cubes of other makes."""

import math
import os
import signal

import cube
from daemon import wait_for
from frames import CONNECTED, DISCONNECTED, MOVE, RECOVERED
from sites import MOYU, SiteTest, in_each_browser
from tools import CUBE

SCRAMBLE = "R U F' L D D B' R'"
SCRAMBLED = cube.turn(cube.SOLVED, *SCRAMBLE.split())
EVERY_MOVE = "U R F D L B U' R' F' D' L' B'"
GOCUBE = f"gocube,address={CUBE},battery=73"


def degrees_between(a, b):
    cosine = abs(sum(x * y for x, y in zip(a, b))) / math.hypot(*a) / math.hypot(*b)
    return math.degrees(2 * math.acos(min(cosine, 1)))


class Personas(SiteTest):
    def connect_as(self, client, device, name, service):
        page = self.allowed_page(f"{device},state={SCRAMBLE}")
        page.run(f"narrow('{name}', '{service}')")
        self.follow(page, client)
        self.assertRegex(page.run("device.name"), f"^{name}")
        return page

    def assert_orientation(self, page, expected):
        """`expected` is the library's quaternion for a cube turned 60° about x."""
        page.wait("seen.wxyz")
        self.sim.command("hold x 60")
        wait_for(lambda: degrees_between(page.run("seen.wxyz"), expected) < 3,
                 "the orientation", pause_s=0.05)

    def check_gan(self, device, name, service, has_gyroscope=True):
        page = self.connect_as("gan", device, name, service)
        self.assertEqual(page.run("seen.facelets"), SCRAMBLED)
        self.assertEqual(page.wait("seen.battery"), 73)
        self.assert_moves(EVERY_MOVE, page)
        page.run("made.sendCubeCommand({type: 'REQUEST_FACELETS'})")
        page.wait(f"seen.facelets === '{self.sim.command('state')}'")
        if has_gyroscope:
            self.assert_orientation(page, [math.cos(math.pi / 6), 0.5, 0, 0])

    def test_gan_gen2(self):
        self.check_gan(MOYU, "GAN", "6e400001")

    def test_gan_gen2_from_a_gocube(self):
        self.check_gan(GOCUBE, "MG", "6e400001")

    def test_gan_gen2_with_moyus_key(self):
        self.check_gan(MOYU, "AiCube", "6e400001", has_gyroscope=False)

    def test_gan_gen3(self):
        self.check_gan(GOCUBE, "GAN", "8653000a", has_gyroscope=False)

    def test_gan_gen4(self):
        self.check_gan(MOYU, "GAN", "00000010")

    def check_cubing(self, name, device=MOYU, has_pattern=True):
        page = self.connect_as("cubing", device, name, "")
        if has_pattern:
            page.wait(f'hasPattern("{SCRAMBLE}")')
        self.assert_moves(EVERY_MOVE, page)
        if has_pattern:
            page.wait(f'hasPattern("{SCRAMBLE} {EVERY_MOVE}")')
        return page

    def test_cubing_gan_gen1(self):
        page = self.check_cubing("GAN")
        self.assertEqual(page.run("made.getBattery()"), 73)
        self.assert_orientation(page, [math.cos(math.pi / 6), 0.5, 0, 0])

    def test_cubing_gocube(self):
        page = self.check_cubing("GoCube", has_pattern=False)  # the library keeps none for it
        self.assert_orientation(page, [math.cos(math.pi / 6), 0.5, 0, 0])

    def test_cubing_heykube(self):
        self.check_cubing("HEYKUBE")

    def test_cubing_qiyi(self):
        self.assertEqual(self.check_cubing("QY").run("made.getBattery()"), 73)

    def test_cubing_giiker(self):
        self.check_cubing("Gi")

    def test_cubing_with_its_whole_request(self):
        page = self.follow(self.allowed_page(f"{MOYU},state={SCRAMBLE}"), "cubing")
        page.wait(f'hasPattern("{SCRAMBLE}")')
        self.assert_moves(EVERY_MOVE, page)

    def test_a_page_of_its_own_that_speaks_the_draft(self):
        page = self.follow(self.allowed_page(), "draft")
        self.assert_moves(EVERY_MOVE, page)

    def check_timer(self, client):
        page = self.follow(self.allowed_page(f"qiyi-timer,address={CUBE}"), client)
        for count, result in enumerate([12345, 71008], 1):
            for phase in "ready", "running":
                self.sim.command(f"timer {phase}")
            page.wait("seen.running")
            self.sim.command(f"timer stopped {result}")
            page.wait(f"seen.results.length >= {count}")
            self.sim.command("timer idle")
            page.wait("!seen.running")
        self.assertEqual(page.run("seen.results"), [12345, 71008])

    def test_cubing_timer(self):
        self.check_timer("cubingTimer")

    def test_gan_timer(self):
        self.check_timer("ganTimer")


class Trouble(SiteTest):
    def test_two_tabs_and_a_socket_client(self):
        first, second = self.follow(self.allowed_page()), self.follow(self.browser.open())
        reader = self.daemon.reader()
        self.assert_moves(EVERY_MOVE, first, second)
        self.assertEqual(reader.moves(12), EVERY_MOVE.split())

        # A reset is for that tab alone, and so is closing it.
        first.run("made.sendCubeCommand({type: 'REQUEST_RESET'})")
        for page, facelets in (first, cube.SOLVED), (second, self.sim.command("state")):
            page.run("seen.facelets = null; made.sendCubeCommand({type: 'REQUEST_FACELETS'})")
            self.assertEqual(page.wait("seen.facelets"), facelets)
        self.assertEqual(self.sim.command("state"), cube.turn(cube.SOLVED, *EVERY_MOVE.split()))
        first.do("close")
        self.assert_moves("R U", second)

    def test_a_fifth_of_the_packets_lost(self):
        page = self.follow(self.allowed_page(f"gan-gen4,address={CUBE}"))
        reader, moves = self.daemon.reader(), cube.random_turns(100, seed=1)
        self.sim.command("faults lose=20%")
        self.sim.command(f"turn {' '.join(moves)} rate=25")
        page.wait("seen.moves.length >= 100")
        self.assertEqual(page.run("[seen.moves, seen.drops]"), [moves, 0])

        # The page's clock is the daemon's, in milliseconds.
        frames = [reader.next(MOVE) for _ in moves]
        self.assertTrue(any(frame.flags & RECOVERED for frame in frames))
        times = page.run("seen.times")
        self.assertAlmostEqual(times[-1] - times[0], (frames[-1].time - frames[0].time) / 1000,
                               delta=2)

    def test_the_cube_sleeps_and_wakes(self):
        page, reader = self.follow(self.allowed_page()), self.daemon.reader()
        self.assert_moves("R U", page)
        self.sim.command("sleep")
        reader.next(DISCONNECTED)
        self.sim.command("wake")
        reader.next(CONNECTED)
        self.assert_moves("F D'", page)
        self.assertEqual(page.run("seen.drops"), 0)

    def turn_asleep(self, moves):
        reader = self.daemon.reader()
        self.sim.command("sleep")
        reader.next(DISCONNECTED)
        self.sim.command(f"turn {moves}")

    def test_the_turns_that_wake_a_cube_reach_the_page(self):
        page = self.follow(self.allowed_page())
        self.turn_asleep("R U'")
        page.wait("seen.moves.length >= 2")
        self.assertEqual(page.run("[seen.moves, seen.drops]"), [["R", "U'"], 0])
        self.assert_moves("F D'", page)

    def test_a_cube_that_comes_back_scrambled_leads_the_page_there(self):
        page = self.follow(self.allowed_page())
        self.turn_asleep(SCRAMBLE)
        wait_for(lambda: cube.turn(cube.SOLVED, *page.run("seen.moves")) == SCRAMBLED,
                 "the page to catch up", pause_s=0.05)
        self.assert_moves("F D'", page)
        self.assertEqual(page.run("seen.drops"), 0)

    def test_a_cube_that_comes_back_solved_drops_the_link(self):
        page = self.follow(self.allowed_page(f"{MOYU},state={SCRAMBLE}"))
        self.turn_asleep("R B D' D' L' F U' R'")
        page.wait("seen.drops")
        self.assertEqual(page.run("seen.moves"), [])
        self.assertEqual(self.follow(page).run("seen.facelets"), cube.SOLVED)

    def test_the_daemon_restarts(self):
        page = self.follow(self.allowed_page())
        self.assert_moves("R U", page)
        self.daemon.stop()
        self.daemon.start()
        self.daemon.wait_device(CUBE, Status="ready")  # which only the page's host wants
        page.run("seen.wxyz = null")
        page.wait("seen.wxyz")
        self.assert_moves("F D'", page)
        self.assertEqual(page.run("seen.drops"), 0)

    def test_the_host_dies(self):
        page = self.follow(self.allowed_page())
        os.kill(*self.browser.hosts(), signal.SIGKILL)
        page.wait("seen.drops")
        self.assert_moves("R U", self.follow(page))


in_each_browser(globals())
