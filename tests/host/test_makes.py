# SPDX-License-Identifier: MIT
"""Which make a page gets of a live cube, and what it hears without asking."""

from daemon import wait_for
from host import CRITERIA, SITE, HostTest, criteria, uuid
from tools import CUBE

EVERY_MAKE = dict(
    filters=[each for wanted in CRITERIA.values() for each in wanted["filters"]],
    optionalServices=[each for wanted in CRITERIA.values() for each in wanted["optionalServices"]])
GEN2 = CRITERIA["gan-gen2"]


class Choice(HostTest):
    def test_a_cube_keeps_its_own_protocol(self):
        for protocol in "giiker", "gan-gen3", "qiyi":
            with self.subTest(protocol):
                self.start_cube(f"{protocol},address={CUBE}")
                self.assertEqual(self.connect_app(*self.grant(EVERY_MAKE)).driver, protocol)

    def test_the_users_choice_comes_first_until_it_is_undone(self):
        self.start_cube(f"qiyi,address={CUBE}")
        host, own = self.grant(EVERY_MAKE)
        popup = self.host(None)
        popup.own("watch")
        self.assertIn(dict(id="moyu32", title="MoYu"), popup.latest("status")["makes"])

        popup.own("prefer", origin=SITE, **{"as": "moyu32"})
        self.assertEqual(host.page("devices"), dict(devices=[]))
        self.ctl("browser", "allow", SITE)
        self.assertRegex(host.page("request", **EVERY_MAKE)["device"]["name"], "^WCU_MY3")
        popup.latest("status", lambda status: [
            (site["as"], each["title"], each["as_title"], each["own_make"])
            for site in status["sites"] for each in site["devices"]
        ] == [("moyu32", "QiYi Smart Cube", "MoYu", False)])

        popup.own("prefer", origin=SITE, **{"as": "auto"})
        self.assertEqual(host.page("request", **EVERY_MAKE)["device"], own)

    def test_what_cannot_be_chosen(self):
        self.start(start=False)
        popup = self.host(None)
        self.assert_refused("NotFoundError", popup.own, "prefer", origin=SITE, **{"as": "qiyi"})
        self.ctl("browser", "allow", SITE)
        for make in "moyu-mhc", "rubik", "":
            self.assertIn("auto, draft, gan-gen2", self.assert_refused(
                "TypeError", popup.own, "prefer", origin=SITE, **{"as": make}))

    def test_a_cube_brings_its_gyroscope_before_the_first_sample(self):
        for model, name in [("moyu32", "^GAN12"), ("tornado-v4", "^GAN12"), ("moyu33", "^GANic"),
                            ("qiyi", "^GANic")]:
            with self.subTest(model):
                self.start_cube(f"{model},address={CUBE},gyro=1")
                self.sim.command("sleep")
                self.daemon.stop()
                self.daemon.start()
                host = self.host()
                host.own("allow")
                request = host.send("page", "request", **GEN2)
                self.sim.command("wake")
                self.assertRegex(host.result(request)["device"]["name"], name)

    def test_a_filter_for_each_company(self):
        self.start_cube()
        filters = [dict(manufacturerData=[dict(companyIdentifier=high << 8 | low)])
                   for low in range(16) for high in range(256)]
        self.assertTrue(self.grant(dict(GEN2, filters=filters))[1])


class OtherDevices(HostTest):
    TERMINAL = dict(filters=[dict(services=CRITERIA["gocube"]["optionalServices"])])
    DONGLE = dict(acceptAllDevices=True, optionalServices=[uuid("fff0")])

    def test_they_are_left_to_the_browser_with_or_without_consent(self):
        self.start_cube()
        for allowed in False, True:
            host = self.host()
            if allowed:
                host.own("allow")
            for wanted in self.TERMINAL, self.DONGLE:
                self.assertIsNone(host.page("request", **wanted)["device"])
            self.assertEqual(host.events("own", "question"), [])

    def test_unless_the_user_wants_to_be_asked(self):
        self.start_cube()
        host, _ = self.grant(GEN2)
        request = host.send("page", "request", ask=True, **self.TERMINAL)
        self.assertTrue(host.latest("question")["fits"])
        host.own("watch")
        host.latest("status", lambda status: status["devices"][0]["offer_title"] == "GoCube")
        host.own("choose", address=CUBE)
        self.assertRegex(host.result(request)["device"]["name"], "^GoCube")

        host.send("page", "request", ask=True, **criteria("Polar", uuid("180d")))
        host.latest("question", lambda question: not question["fits"])


class Greeting(HostTest):
    def subscribe(self, wanted):
        """Returns a function that gives the packets so far."""
        host, device = self.grant(wanted)
        for service in host.page("connect", device=device["id"])["services"]:
            for entry in service["characteristics"]:
                if "notify" in entry["properties"]:
                    host.page("subscribe", device=device["id"], service=service["uuid"],
                              characteristic=entry["uuid"])
        return lambda: [event["value"] for event in host.events("page", "value")]

    def test_the_state_comes_unasked(self):
        """The page's drivers would ask, so what they write is kept from the host."""
        self.start_cube(f"qiyi,address={CUBE},state=R U")
        for protocol in "gan-gen2", "gan-gen3", "gan-gen4", "moyu32", "qiyi":
            with self.subTest(protocol):
                host, device = self.grant(CRITERIA[protocol])
                send = host.send
                host.send = lambda side, op, *id, send=send, **members: send(
                    side, "devices" if op == "write" else op, *id, **members)
                app = self.connect_app(host, device)
                self.assertEqual(app.facelets, self.sim.command("state"))

    def test_a_monster_go_tells_its_serial_before_the_first_move(self):
        self.start_cube(f"qiyi,address={CUBE}")
        packets = self.subscribe(dict(GEN2, filters=[dict(namePrefix="MG3i")]))
        wait_for(lambda: len(packets()) == 2, "the state, and a packet of old moves")
        app = self.connect_app(*self.grant(dict(GEN2, filters=[dict(namePrefix="MG3i")])))
        self.turn("R")
        wait_for(lambda: app.moves == ["R"], "one move")
