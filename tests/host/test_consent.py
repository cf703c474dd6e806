# SPDX-License-Identifier: MIT
"""Who may have a cube: the question, the file of sites, and what the extension's windows see."""

import json

import cube
from daemon import wait_for
from host import SITE, CRITERIA, HostTest, uuid, criteria
from paths import CTL
from tools import A_CUBE, ANOTHER, CUBE, OTHER

GEN2 = CRITERIA["gan-gen2"]


class ConsentTest(HostTest):
    def file(self):
        return self.daemon.folder / "config" / "smartcubed" / "sites.json"

    def ask(self, host, wanted=GEN2):
        """The ID of a request that has raised the question."""
        asked = len(host.events("own", "question"))
        request = host.send("page", "request", **wanted)
        wait_for(lambda: len(host.events("own", "question")) > asked, "the question")
        return request


class Question(ConsentTest):
    def test_allowing_is_enough_with_one_cube_and_is_remembered(self):
        self.start_cube()
        host = self.host()
        request = self.ask(host)
        host.own("allow")
        device = host.result(request)["device"]
        self.assertEqual(self.ctl("browser", "list"), f"{SITE}\n")

        later = self.host()
        self.assertEqual(later.page("devices"), dict(devices=[device]))
        self.assertEqual(later.page("request", **GEN2)["device"], device)
        self.assertEqual(later.events("own", "question"), [])

    def test_a_page_without_consent_learns_nothing_and_starts_no_radio(self):
        self.start_cube()
        _, device = self.grant(GEN2, self.host("https://other.example"))
        self.daemon.stop()
        self.daemon.start()
        host = self.host()
        request = self.ask(host)
        host.own("watch", scan=True)
        self.assertFalse(host.latest("status", lambda status: status["devices"])["allowed"])

        self.assertEqual(host.page("devices"), dict(devices=[]))
        for op in ("connect", "advertisement", "forget"):
            self.assert_refused("SecurityError", host.page, op, device=device["id"])
        self.assert_refused("SecurityError", host.own, "choose", address=CUBE)
        self.assert_refused("SecurityError", host.own, "connect", address=CUBE)
        self.assert_refused("InvalidStateError", host.page, "request", **GEN2)
        host.own("refuse")
        self.assert_refused("NotFoundError", host.result, request)
        self.assertEqual((self.sim.status()["scanning"], self.sim.status()["attempts"]), (False, 1))
        self.assertNotIn(SITE, self.ctl("browser", "list"))

    def test_sites_cannot_compare_notes(self):
        self.start_cube()
        host, ours = self.grant(GEN2)
        _, theirs = self.grant(GEN2, self.host("https://other.example"))
        self.assertNotEqual(ours["id"], theirs["id"])
        self.assert_refused("NotFoundError", host.page, "connect", device=theirs["id"])

    def test_the_user_picks_among_several(self):
        self.start_cube(A_CUBE, "--device", f"{ANOTHER},state=R")
        self.daemon.connect(OTHER)
        self.ctl("browser", "allow", SITE)
        host = self.host()
        request = self.ask(host)
        host.own("watch")
        offers = {each["address"]: each["offer"] for each in host.latest("status")["devices"]}
        host.own("choose", address=OTHER)
        device = host.result(request)["device"]
        self.assertEqual(device["name"], offers[OTHER])
        self.assertEqual(self.connect_app(host, device).facelets, cube.turn(cube.SOLVED, "R"))

    def test_the_user_can_be_asked_even_with_one(self):
        self.start_cube()
        host, _ = self.grant(GEN2)
        request = self.ask(host, dict(GEN2, ask=True))
        host.own("refuse")
        self.assert_refused("NotFoundError", host.result, request)

    def test_a_timer_does_not_get_in_the_way_of_a_cube_nor_a_cube_of_a_timer(self):
        self.start_cube(A_CUBE, "--device", f"qiyi-timer,address={OTHER}")
        self.daemon.connect(OTHER)
        host, device = self.grant(criteria("GAN", *GEN2["optionalServices"], uuid("fff0")))
        self.assertRegex(device["name"], "^GAN12")
        self.assertRegex(host.page("request", **CRITERIA["gan-timer"])["device"]["name"],
                         "^GAN-Tim")

    def test_waking_the_cube_answers_it(self):
        self.start_cube()
        self.sim.command("sleep")
        self.daemon.wait_device(CUBE, Status="absent")
        self.ctl("browser", "allow", SITE)
        host = self.host()
        request = self.ask(host)
        self.sim.command("wake")
        self.assertTrue(host.result(request)["device"])

    def test_a_new_cube_can_be_connected_there(self):
        self.start("--device", A_CUBE)
        host = self.host()
        request = self.ask(host)
        host.own("watch", scan=True)
        host.own("allow")
        nearby, = host.latest("status", lambda status: status["devices"])["devices"]
        self.assertEqual((nearby["known"], nearby["offer"]), (False, None))
        host.own("connect", address=CUBE)
        self.assertTrue(host.result(request)["device"])

    def test_another_gadget_is_left_to_the_browser(self):
        self.start(start=False)
        host = self.host()
        self.assertIsNone(host.page("request", filters=[dict(services=[uuid("180d")])])["device"])
        self.assertEqual(host.events("own", "question"), [])

    def test_origins_that_can_have_no_consent(self):
        self.start(start=False)
        for origin in ["http://timer.example", "null", "file://", "timer.example", f"{SITE}/x",
                       "http://localhost.example", "http://127.0.0.1.example"]:
            host = self.host(origin)
            self.assert_refused("SecurityError", host.page, "request", **GEN2)
            self.assert_refused("SecurityError", host.own, "allow")
        self.assert_refused("SecurityError", self.host(None).page, "devices")
        self.assertFalse(self.file().exists())

    def test_a_private_window_neither_stores_nor_inherits(self):
        self.start_cube()
        app = self.connect_app(*self.grant(GEN2, self.host(private=True)))
        self.assertFalse(self.file().exists())
        app.host.own("revoke", origin=SITE)
        wait_for(app.dropped, "the link to end")
        self.ctl("browser", "allow", SITE)
        self.ask(self.host(private=True))


class Revoking(ConsentTest):
    def assert_ends_connections(self, revoke):
        self.start_cube()
        apps = [self.app("gan-gen2"), self.app("qiyi")]
        bystander = self.connect_app(*self.grant(GEN2, self.host("http://localhost:8000")))
        revoke()
        for app in apps:
            wait_for(app.dropped, "the link to end")
        self.sim.command("turn R")
        wait_for(lambda: bystander.moves == ["R"], "another site's move")
        for app in apps:
            self.assert_refused("SecurityError", app.host.page, "connect", device=app.device)
            self.assertEqual((app.moves, app.why_dropped()), ([], ["revoked"]))

    def test_in_the_popup(self):
        self.assert_ends_connections(lambda: self.host(None).own("revoke", origin=SITE))

    def test_with_smartcubectl(self):
        self.assert_ends_connections(lambda: self.ctl("browser", "revoke", "timer.example"))

    def test_deleting_the_file(self):
        self.start_cube()
        app = self.app("giiker")
        self.file().unlink()
        wait_for(app.dropped, "the link to end")

    def test_a_page_forgets_its_device(self):
        self.start_cube()
        app = self.app("heykube")
        app.host.page("forget", device=app.device)
        self.assertEqual((app.dropped(), app.why_dropped()), (True, []))
        self.assertEqual(self.host().page("devices"), dict(devices=[]))


class Popup(ConsentTest):
    def test_it_shows_the_live_cube_and_the_sites(self):
        self.start_cube(f"{A_CUBE},state=F")
        popup = self.host(None)
        popup.own("watch")
        self.assertEqual(popup.latest("status")["devices"], [dict(
            address=CUBE, name="GANalpha", model="GAN12uiF", kind="cube", puzzle="3x3x3",
            known=True, status="ready", error="", battery=87, offer=None, offer_title=None,
            title="GAN Gen2 (GAN12uiF)")])
        self.assertEqual(popup.latest("state")["facelets"], cube.turn(cube.SOLVED, "F"))
        self.sim.command("turn F'")
        self.assertEqual(popup.latest("state", lambda state: state["solved"])["move"], "F'")

        host, device = self.grant(GEN2)
        site, = popup.latest("status", lambda s: s["sites"] and s["sites"][0]["devices"])["sites"]
        key = host.page("advertisement", device=device["id"])["manufacturerData"][0]["data"]
        self.assertEqual(site, {"origin": SITE, "as": "auto", "devices": [dict(
            name=device["name"], address=bytes.fromhex(key)[:2:-1].hex(":").upper(),
            title="GAN Gen2 (GAN12uiF)", as_title="GAN Gen2", own_make=True)]})

    def test_it_names_a_cube_by_make_and_model(self):
        titles = {"moyu32": "MoYu WeiLong V10 AI", "gan-i-carry": "GAN356 i Carry",
                  "tornado-v4": "X-Man Tornado V4 AI", "gocube": "GoCube"}
        self.start_cube()
        expected = {self.add(model): title for model, title in titles.items()}
        for address in expected:
            self.daemon.connect(address)
        popup = self.host(None)
        popup.own("watch")
        popup.latest("status", lambda status: expected.items() <= {
            (each["address"], each["title"]) for each in status["devices"]})

    def test_it_marks_a_cube_as_solved(self):
        self.start_cube(f"{A_CUBE},state=R U")
        popup, stranger = self.host(None), self.host()
        for host in popup, stranger:
            host.own("watch")
            host.latest("status", lambda status: status["devices"])
        self.assert_refused("SecurityError", stranger.own, "mark-solved", address=CUBE)
        self.assert_refused("NotFoundError", popup.own, "mark-solved", address=OTHER)
        self.assertFalse(popup.latest("state")["solved"])
        popup.own("mark-solved", address=CUBE)
        popup.latest("state", lambda state: state["solved"])

    def test_it_says_what_is_missing(self):
        self.start(start=False)
        popup = self.host(None)
        popup.own("watch")
        self.assertFalse(popup.latest("status")["daemon"])
        self.daemon.start()
        popup.latest("status", lambda status: status["daemon"] and status["bluetooth"] == "ready")
        self.sim.command("adapter off")
        popup.latest("status", lambda status: status["bluetooth"] == "off")


class File(ConsentTest):
    def setUp(self):
        self.start(start=False)
        self.file().parent.mkdir(parents=True)

    def test_allow_list_and_revoke(self):
        self.assertEqual(self.ctl_json("browser", "list"), dict(sites=[]))
        for typed in ["https://Timer.example:443/solve?x#y", "timer.example", "localhost:8000"]:
            self.ctl("browser", "allow", typed)
        self.assertEqual(self.ctl_json("browser", "list")["sites"], [SITE, "http://localhost:8000"])
        self.assertEqual(json.loads(self.file().read_text())["version"], 1)
        self.assertEqual(self.file().stat().st_mode & 0o777, 0o600)
        self.assertEqual(self.ctl_json("browser", "revoke", SITE), dict(origin=SITE, allowed=False))
        self.assertIn("not among the allowed", self.complaint("browser", "revoke", SITE))
        self.assertIn("only https", self.complaint("browser", "allow", "http://timer.example"))
        for wrong in [["allow"], ["grant", SITE], ["list", SITE], ["list", "--profile=x"]]:
            self.complaint("browser", *wrong, status=2)

    def test_one_that_was_written_by_hand(self):
        self.file().write_text('{"version": 1,\r\n "sites": [{"origin": "Timer.example/"}]}',
                               encoding="utf-16")
        self.assertEqual(self.ctl("browser", "list"), f"{SITE}\n")

    def test_one_that_cannot_be_read_allows_nobody_and_is_kept(self):
        site = dict(origin=SITE)
        for text, reason in [
            (json.dumps(dict(version=2, sites=[site])), "later smartcubed"),
            (json.dumps(dict(sites=[site])), "version: is missing"),
            (json.dumps(dict(version=1, sites=[site]))[:-2], "ends inside"),
            (json.dumps(dict(version=1, sites=[site, dict(origin="http://a.example")])), "https"),
        ]:
            self.file().write_text(text)
            self.assertIn(reason, self.complaint("browser", "allow", "https://new.example"))
            host = self.host()
            self.ask(host)
            host.own("watch")
            self.assertIn(reason, host.latest("status")["problem"])
            self.assertIn(reason, self.assert_refused("OperationError", host.own, "allow"))
            self.assertEqual(self.file().read_text(), text)

    def test_writers_at_once_lose_nothing(self):
        origins = {f"https://site{number}.example" for number in range(12)}
        for program in [self.launch(CTL, "browser", "allow", origin) for origin in origins]:
            self.assertEqual(program.status(), 0)
        self.assertEqual(set(self.ctl_json("browser", "list")["sites"]), origins)

    def test_the_limit(self):
        sites = [dict(origin=f"https://site{number}.example") for number in range(256)]
        self.file().write_text(json.dumps(dict(version=1, sites=sites)))
        self.assert_refused("QuotaExceededError", self.host().own, "allow")
        self.assertEqual(len(self.ctl_json("browser", "list")["sites"]), 256)
