# SPDX-License-Identifier: MIT
"""What a page sees of a real cube through the host: every persona, and every promise."""

import os

import cube
from daemon import wait_for
from frames import CONNECTED, DISCONNECTED, INFERRED, MOVE
from host import CRITERIA, HostTest, uuid, criteria
from tools import A_CUBE, CUBE

CUBE_PERSONAS = [name for name in CRITERIA if "timer" not in name]
WITH_GYROSCOPE = {"gan-gen1", "gan-gen2", "gan-gen4", "moyu32", "gocube"}
WITHOUT_CLOCK = {"gocube", "giiker"}
SCRAMBLE = "R U F' L D B'"


class BridgeTest(HostTest):
    def assert_moves(self, app, moves):
        wait_for(lambda: len(app.moves) >= len(moves), "the page's moves")
        self.assertEqual(app.moves, moves)
        self.assertEqual([flags for flags in app.flags if flags & INFERRED], [])

    def follow(self, app, moves="R U' F D' L B'"):
        expected = app.moves + moves.split()
        self.sim.command(f"turn {moves}")
        self.assert_moves(app, expected)


class Personas(BridgeTest):
    def test_each_tells_a_cube_of_another_make(self):
        self.start_cube(f"tornado-v4,address={CUBE},battery=60,state={SCRAMBLE}")
        for seed, persona in enumerate(CUBE_PERSONAS):
            with self.subTest(persona):
                self.sim.command("hold y 0")
                app = self.app(persona)
                self.assertEqual((app.driver, app.facelets), (persona, self.sim.command("state")))
                wait_for(lambda: abs(app.battery - 60) <= 1, "the battery")

                self.follow(app, " ".join(cube.random_turns(40, seed)))
                self.assertEqual(app.facelets, self.sim.command("state"))
                if persona in WITH_GYROSCOPE:
                    self.sim.command("hold x 90")
                    wait_for(lambda: abs(app.pose[0] + app.pose[1]) > 1.41, "the orientation")
                self.assertNotIn(CUBE[-5:].replace(":", ""), app.advert["name"])
                app.close()
                app.host.close()

    def test_each_timer_stands_for_the_other(self):
        for real, persona in [("qiyi-timer", "gan-timer"), ("gan-timer", "qiyi-timer")]:
            with self.subTest(persona):
                self.start_cube(f"{real},address={CUBE}")
                app = self.app(persona)
                for phase in ["ready", "running", "stopped 12345"]:
                    self.sim.command(f"timer {phase}")
                    wait_for(lambda: app.phase == phase.split()[0], phase)
                wait_for(lambda: app.result == 12345, "the result")

    def test_a_timer_that_is_polled_has_its_last_result(self):
        self.start_cube(f"qiyi-timer,address={CUBE}")
        self.together("timer running", "timer stopped 61234")
        wait_for(lambda: self.daemon.get("Timer1.LastResult", CUBE) == 61234)
        host, device = self.grant(CRITERIA["gan-timer"])
        host.page("connect", device=device["id"])
        stored = host.page("read", device=device["id"], service=uuid("fff0"),
                           characteristic=uuid("fff2"))
        self.assertEqual(stored["value"][:8], "0101ea00")


class PocketCubes(BridgeTest):
    def test_a_site_that_knows_them_gets_one(self):
        for real, wanted in [
                ("gan-251", criteria("WCU_MY22", *CRITERIA["moyu32"]["optionalServices"])),
                ("moyu-2x2", criteria("GAN251", *CRITERIA["gan-gen4"]["optionalServices"]))]:
            with self.subTest(real):
                self.start_cube(f"{real},address={CUBE},state=R U F'")
                app = self.connect_app(*self.grant(wanted))
                self.assertEqual((len(app.facelets), app.facelets), (24, self.sim.command("state")))
                self.follow(app, "R U' F R' U")
                self.assertEqual(app.facelets, self.sim.command("state"))

    def test_one_is_never_offered_as_a_larger_cube(self):
        self.start_cube(f"gan-251,address={CUBE}")
        host = self.host()
        host.own("allow")
        host.own("watch")
        self.assertEqual(len(host.latest("state")["facelets"]), 24)
        all_criteria = [CRITERIA[persona] for persona in CUBE_PERSONAS]
        services = [service for each in all_criteria for service in each["optionalServices"]]
        for wanted in [*all_criteria, dict(acceptAllDevices=True, optionalServices=services)]:
            request = host.send("page", "request", **wanted)
            self.assert_refused("NotFoundError", host.own, "choose", address=CUBE)
            host.own("refuse")
            self.assert_refused("NotFoundError", host.result, request)


class Promises(BridgeTest):
    def test_moves_are_dated_as_the_daemon_dates_them(self):
        self.start_cube(f"{A_CUBE},gyro=50,interval=45ms")
        for persona in sorted(set(CUBE_PERSONAS) - WITHOUT_CLOCK):
            with self.subTest(persona):
                app, reader = self.app(persona), self.daemon.reader()
                moves = cube.random_turns(12, 3)
                self.sim.command(f"turn {' '.join(moves)} rate=30")
                frames = []
                for step in range(len(moves)):
                    self.sim.command(f"hold y {25 * step}")
                    frames.append(reader.next(MOVE))
                self.assert_moves(app, moves)
                errors = sorted(
                    abs(app.times[i] - app.times[i - 1] - (1 + frames[i].rate / 1e6)
                        * (frames[i].cube_time - frames[i - 1].cube_time))
                    for i in range(2, len(moves)))
                # QiYi's clock orders its packets: no move is dated before the last state.
                self.assertLessEqual(errors[len(errors) // 2 if persona == "qiyi" else -1],
                                     10_000 if persona == "draft" else 2000)
                app.close()
                app.host.close()

    def test_recovered_moves_arrive_once_and_in_order(self):
        self.start_cube(f"{A_CUBE},lose=20%,duplicate=10%")
        apps = [self.app("gocube"), self.app("moyu32")]
        moves = cube.random_turns(100, 1)
        self.sim.command(f"turn {' '.join(moves)} rate=50")
        for app in apps:
            self.assert_moves(app, moves)

    def test_a_gocubes_centres_turn_though_the_real_cube_tells_none(self):
        self.start_cube()
        app = self.app("gocube")
        self.follow(app, "R R R R")
        values = [bytes.fromhex(event["value"]) for event in app.host.events("page", "value")]
        self.assertEqual(sorted(value[4] for value in values if value[2] == 1), [0, 3, 6, 9])

    def test_a_page_that_polls_late_loses_nothing(self):
        self.start_cube()
        app, moves = self.app("gan-gen1"), cube.random_turns(30, 2)
        self.follow(app, "R")
        app.awake.clear()
        self.turn(" ".join(moves))
        app.awake.set()
        self.assert_moves(app, ["R", *moves])

    def test_a_reset_changes_that_pages_view_alone(self):
        self.start_cube(f"{A_CUBE},state={SCRAMBLE}")
        app, other, truth = self.app("moyu32"), self.app("gan-gen3"), self.sim.command("state")
        app.tell("reset")
        wait_for(lambda: app.facelets == cube.SOLVED, "the reset")
        self.follow(app, "F")
        self.assert_moves(other, ["F"])
        self.assertEqual(app.facelets, cube.turn(cube.SOLVED, "F"))
        self.assertEqual({other.facelets, self.sim.command("state"),
                          self.daemon.get("Cube1.Facelets", CUBE)}, {cube.turn(truth, "F")})

    def test_the_real_address_is_never_shown(self):
        self.start_cube()
        app = self.app("gan-gen2")
        seen, raw = app.host.page_saw().upper(), bytes.fromhex(CUBE.replace(":", ""))
        self.assertIn(app.advert["manufacturerData"][0]["data"].upper(), seen)
        for secret in [CUBE, raw.hex().upper(), raw[::-1].hex().upper(), "GANALPHA"]:
            self.assertNotIn(secret, seen)

    def test_the_battery_follows(self):
        self.start_cube()
        app = self.app("gan-gen4")
        self.sim.command("battery 33")
        wait_for(lambda: app.battery == 33, "the new level")

    def test_the_link_outlasts_sleep_and_a_restart_of_the_daemon(self):
        self.start_cube()
        app, reader = self.app("gan-gen3"), self.daemon.reader()
        self.follow(app)
        self.sim.command("sleep")
        reader.next(DISCONNECTED)
        self.sim.command("wake")
        reader.next(CONNECTED)
        self.follow(app)

        for kill, level in (False, 50), (True, 40):
            self.daemon.stop(kill)
            self.daemon.start()
            self.daemon.wait_device(CUBE, Status="ready")
            # A link that outlived a kill is ready even before the host is back.
            self.sim.command(f"battery {level}")
            wait_for(lambda: app.battery == level, "news through the host")
            self.follow(app)
        self.assertFalse(app.dropped())
        self.assertEqual(app.times, sorted(app.times))


class Footprint(BridgeTest):
    def test_two_devices_of_a_page_share_one_client(self):
        self.start_cube()
        host, first = self.grant(CRITERIA["gan-gen2"])
        host.page("connect", device=first["id"])
        before = len(os.listdir(f"/proc/{host.process.pid}/fd"))
        host.page("connect", device=host.page("request", **CRITERIA["qiyi"])["device"]["id"])
        self.assertEqual(len(os.listdir(f"/proc/{host.process.pid}/fd")), before)

    def test_a_closed_tab_leaves_no_process_and_no_claim(self):
        self.start("--device", A_CUBE, flags=["--idle-timeout=1"])
        reader = self.daemon.reader()
        self.daemon.connect(CUBE)
        app = self.app("moyu32")
        reader.close()
        self.follow(app)
        app.host.close()
        self.sim.command("wait disconnected")

    def test_a_page_that_has_disconnected_holds_no_claim(self):
        self.start("--device", A_CUBE, flags=["--idle-timeout=1"])
        reader = self.daemon.reader()
        self.daemon.connect(CUBE)
        app = self.app("gan-gen3")
        reader.close()
        app.host.page("disconnect", device=app.device)
        self.sim.command("wait disconnected")
        self.assertFalse(app.dropped())
