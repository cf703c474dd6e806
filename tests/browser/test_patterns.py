# SPDX-License-Identifier: MIT
"""What real sites ask for, of cubes and of other devices. Their side is in site/patterns.js."""

from daemon import wait_for
from sites import GEN2_OPTIONS, GEN2_SERVICE, MOYU, SiteTest, in_each_browser, request
from tools import CUBE

UART = "6e400001-b5a3-f393-e0a9-e50e24dcca9e"
MOYU32_SERVICE = "0783b03e-7735-b5a0-1760-a305d2795cb0"
OTHER_DEVICES = {
    "a terminal": {"filters": [{"services": [UART]}]},
    "a terminal for any device": {"acceptAllDevices": True, "optionalServices": [UART]},
    "a watch's loader": {"filters": [{"namePrefix": "Bangle.js"}, {"services": [UART]}]},
    "an OBD dongle": {"acceptAllDevices": True, "optionalServices": [0xfff0, 0x180a]},
    "a printer": {"filters": [{"services": [0xfff0]}]},
    "a battery's gauge": {"acceptAllDevices": True, "optionalServices": ["battery_service"]},
    "a heart rate monitor": {"filters": [{"services": ["heart_rate"]}]},
}


def long_uuid(alias):
    return f"{alias:08x}-0000-1000-8000-00805f9b34fb"


class Cubes(SiteTest):
    def assert_offer(self, page, options, name, service):
        given_name, services = page.run(f"patterns.offer({options})")
        self.assertRegex(given_name, f"^{name}")
        self.assertIn(service, services)

    def test_a_site_of_every_make_gets_the_cubes_own(self):
        self.assert_offer(self.allowed_page(), "requests.everyMake", "WCU_MY3", MOYU32_SERVICE)

    def test_a_filter_for_each_company(self):
        page = self.allowed_page()
        self.assertEqual(page.run("requests.aFilterForEachCompany(1).filters.length"), 272)
        for times in 1, 15:
            self.assert_offer(page, f"requests.aFilterForEachCompany({times})", "WCU_MY3",
                              MOYU32_SERVICE)

    def test_a_site_that_tells_generations_by_name(self):
        self.assert_offer(self.allowed_page(), "requests.generationByName", "MG3i", GEN2_SERVICE)

    def test_that_site_gets_a_giiker_as_it_is(self):
        self.assert_offer(self.allowed_page(f"giiker,address={CUBE}"), "requests.generationByName",
                          "Gi", long_uuid(0xaadb))

    def test_a_site_hears_only_the_manufacturer_data_that_it_asked_for(self):
        """One that asks only for GAN's would misread a MoYu's, and take a wrong key."""
        self.allowed_page()
        for asked, heard in ([1], []), ([0, 1], [0]), ([], [0]):
            self.assertEqual(self.browser.open().run(f"patterns.companiesHeard({asked})"), heard)

    def test_a_site_that_never_asks_for_the_state(self):
        page = self.allowed_page()
        page.press("patterns.onlyListen()")
        self.assertEqual(page.outcome(), "ok")
        self.assert_moves("R U F'", page)

    def test_a_site_that_asks_twice_of_a_user_who_is_slow_to_answer(self):
        page = self.allowed_page()
        self.sim.command("sleep")
        page.press("patterns.askRepeatedly()")
        self.browser.question()
        page.run("gestureOver()")
        self.sim.command("wake")
        # To look at the page meanwhile would be a gesture.
        wait_for(lambda: "/?asked" in self.browser.site.requested, "the page to finish")
        self.assertEqual((page.outcome(), page.run("made")),
                         ("ok", ["none", "none", "SecurityError"]))

    def test_a_site_that_waits_for_all_of_a_gen4s_hardware_records(self):
        page = self.allowed_page(f"gan-gen4,address={CUBE}")
        page.press("patterns.hasGyroscope()")
        self.assertEqual(page.outcome(), "ok")

    def test_a_cube_that_wakes_for_a_site_brings_its_gyroscope(self):
        page = self.allowed_page()
        self.sim.command("sleep")
        self.daemon.stop()
        self.daemon.start()
        page.press("patterns.hasGyroscope()")
        self.browser.question()
        self.sim.command("wake")
        self.assertEqual((page.outcome(), page.run("made")), ("ok", True))


class OtherDevices(SiteTest):
    def assert_left_alone(self, page, options):
        """The request goes to the browser's own Bluetooth, or finds nothing."""
        if self.kind == "chromium":
            page.do("emulateDevice", "Bangle.js", [UART, *map(long_uuid, [0xfff0, 0x180d])])
        page.press(request(options))
        if self.kind == "chromium":
            self.assertEqual((page.outcome(), page.run("made.name")), ("ok", "Bangle.js"))
        else:
            self.assert_fails(page, "NotFoundError")
        self.assertEqual(self.browser.questions(), [])

    def assert_all_left_alone(self):
        page = self.browser.open()
        for name, options in OTHER_DEVICES.items():
            with self.subTest(name):
                self.assert_left_alone(page, options)
        return page

    def test_on_a_new_site(self):
        self.start_cube(MOYU)
        self.assert_all_left_alone()

    def test_on_an_allowed_site(self):
        self.allowed_page()
        self.assert_all_left_alone()

    def test_with_no_host(self):
        self.start()
        self.browser.manifest_path.unlink()
        page = self.assert_all_left_alone()
        if self.kind == "chromium":
            self.assert_left_alone(page, {**GEN2_OPTIONS, "filters": [
                *GEN2_OPTIONS["filters"], {"services": [UART]}]})

        page.press(request(OTHER_DEVICES["a terminal"]), "Shift")
        self.browser.question().wait_text("smartcubectl browser setup")

    def test_shift_brings_up_the_window(self):
        page = self.allowed_page()
        page.press(request(OTHER_DEVICES["a heart rate monitor"]), "Shift")
        question = self.browser.question()
        question.wait_text("nothing for this request")
        question.click("#refuse")
        self.assert_fails(page, "NotFoundError")
        wait_for(lambda: not self.browser.questions(), "the window to close")

        page.press(request(OTHER_DEVICES["a terminal for any device"]), "Shift")
        self.browser.question().click(".primary.guarded:not(#allow)")
        self.assertEqual(page.outcome(), "ok")
        self.assertRegex(page.run("made.name"), "^GoCube")


in_each_browser(globals())
