# SPDX-License-Identifier: MIT
"""navigator.bluetooth does as the standard says. The page's side is in site/standard.js."""

from daemon import wait_for
from sites import SiteTest, in_each_browser, request
from tools import CUBE

HEART_RATE = {"filters": [{"services": [0x180d]}]}


class Standard(SiteTest):
    def test_bad_requests(self):
        self.assertEqual(self.allowed_page().run("standard.badRequests()"), ["TypeError"] * 10)

    def test_objects(self):
        seen = self.allowed_page().run("standard.objects()")
        self.assertEqual(seen, dict.fromkeys(seen, True))

    def test_gatt_errors(self):
        self.assertEqual(self.allowed_page().run("standard.gattErrors()"), [
            ["NotFoundError", "SecurityError", "TypeError", "NotFoundError", "NotSupportedError",
             "NotSupportedError", "InvalidModificationError", "TypeError"],
            ["NetworkError", "NetworkError"], ["AbortError"], ["InvalidStateError"]])

    def test_writes(self):
        self.assertEqual(self.allowed_page().run("standard.writes()"), [73, 73, 73])

    def test_events(self):
        self.assertEqual(self.allowed_page().run("standard.events()"), [[True] * 4, 1, False])

    def test_a_device_from_an_earlier_visit(self):
        given = self.allowed_page().run(f"{request()}.then(({{id, name}}) => [id, name])")
        seen = self.browser.open().run("standard.returning()")
        self.assertEqual([seen["id"], seen["name"]], given)
        self.assertEqual((seen["watching"], seen["connected"], seen["left"]),
                         ([True, False], False, 0))
        self.assertNotIn(bytes.fromhex(CUBE.replace(":", ""))[::-1], bytes(seen["data"]))

    def test_the_platform_is_hidden_for_one_task(self):
        before, during, after = self.allowed_page().run(f"""(async () => {{
            const seen = [typeof navigator.userAgentData];
            await {request()};
            seen.push(typeof navigator.userAgentData);
            await new Promise((next) => setTimeout(next));
            return [...seen, typeof navigator.userAgentData];
        }})()""")
        self.assertEqual((during, after), ("undefined", before))

    def test_another_kind_of_device(self):
        page = self.allowed_page()
        if self.kind == "chromium":
            page.do("emulateDevice", "Pulse")
        page.press(request(HEART_RATE))
        if self.kind == "chromium":
            self.assertEqual((page.outcome(), page.run("made.name")), ("ok", "Pulse"))
        else:
            self.assert_fails(page, "NotFoundError")

    def test_the_user_hands_a_request_to_the_browser(self):
        page = self.allowed_page()
        if self.kind == "chromium":
            page.do("emulateDevice", "GAN of my own")
        page.press(request(), "Shift")
        question = self.browser.question()
        question.wait_text("Use")
        if self.kind != "chromium":
            return self.assertNotIn("browser’s Bluetooth", question.text())

        page.run("gestureOver()")  # the browser's chooser has only the click in our window to go by
        question.click("#hand-over")
        wait_for(lambda: question.do("isClosed"), "the window to close")
        self.assertEqual((page.outcome(), page.run("made.name")), ("ok", "GAN of my own"))


in_each_browser(globals())
