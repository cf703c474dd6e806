# SPDX-License-Identifier: MIT
"""Consent, and what a page cannot do."""

import json

from daemon import wait_for
from sites import GEN2_OPTIONS, MOYU, SiteTest, in_each_browser, request
from tools import CUBE

RAW_REQUEST = json.dumps({"op": "request", **GEN2_OPTIONS})


class Consent(SiteTest):
    def ask(self):
        self.start_cube(MOYU)
        page = self.browser.open()
        page.press("clients.gan()")
        return page, self.browser.question()

    def wait_no_question(self):
        wait_for(lambda: not self.browser.questions(), "the window to close")

    def test_given_and_then_revoked(self):
        page, question = self.ask()
        question.wait_text(self.origin)
        question.click("#allow")
        self.assertEqual(page.outcome(), "ok")
        self.wait_no_question()
        self.assertIn(self.origin, self.ctl("browser", "list"))

        second = self.follow(self.browser.open())  # unasked
        page.wait("seen.facelets")
        self.assert_moves("R U", page, second)

        popup = self.browser.open_popup()
        popup.click(".revoke")
        popup.wait_text("None yet")
        for tab in page, second:
            tab.wait("seen.drops")
            self.assertEqual(tab.run("navigator.bluetooth.getDevices()"), [])
        self.assertNotIn(self.origin, self.ctl("browser", "list"))
        page.press("clients.gan()")
        self.browser.question()

    def test_refused(self):
        page, question = self.ask()
        question.click("#refuse")
        self.assertEqual(page.outcome(),
                         "NotFoundError: User cancelled the requestDevice() chooser.")
        self.wait_no_question()

        page.press("clients.gan()")
        self.browser.question().do("close")
        self.assert_fails(page, "NotFoundError")
        self.assertNotIn(self.origin, self.ctl("browser", "list"))

    def test_one_question_in_a_tab_and_none_once_it_has_gone(self):
        page, _ = self.ask()
        self.assertEqual(page.run(f"errorOf({request()})"), "InvalidStateError")
        page.run("addFrame('/').then(() => {})")
        page.press(f"frames[0].{request()}")
        self.assert_fails(page, "InvalidStateError")
        self.assertEqual(len(self.browser.questions()), 1)
        page.do("close")
        self.wait_no_question()

    def test_clicks_that_were_meant_for_the_page(self):
        page, question = self.ask()
        question.wait("document.body.classList.contains('armed')")
        # As on coming to the front, under a finger that goes on clicking for over the delay.
        self.assertEqual(question.run("""(async () => {
            const allow = document.querySelector("#allow");
            let heeded = 0;
            allow.addEventListener("click", () => heeded++);
            dispatchEvent(new Event("focus"));
            for (let i = 0; i < 15; i++) {
                allow.dispatchEvent(new PointerEvent("pointerdown", { bubbles: true }));
                allow.click();
                await new Promise((next) => setTimeout(next, 100));
            }
            return [heeded, document.activeElement.tagName];
        })()"""), [0, "BODY"])
        question.click("#allow")
        self.assertEqual(page.outcome(), "ok")

    def test_a_private_window_stores_nothing(self):
        self.start_cube(MOYU)
        self.browser.open_popup().run(
            f"void chrome.windows.create({{incognito: true, url: '{self.origin}/#private'}})")
        page, = wait_for(lambda: self.browser.find("#private"), "the private window")
        page.press("clients.gan()")
        question = self.browser.question()
        question.wait_text("In a private window")
        question.click("#allow")
        self.assertEqual(page.outcome(), "ok")
        self.assertNotIn(self.origin, self.ctl("browser", "list"))


class Pages(SiteTest):
    def restart_idle(self):
        """The cube is known, and nobody wants it."""
        self.daemon.stop()
        self.daemon.start("--idle-timeout=0")
        self.sim.command("wait disconnected")

    def test_without_consent_it_learns_nothing_and_starts_no_radio(self):
        self.start_cube(MOYU)
        self.restart_idle()
        self.ctl("browser", "allow", self.browser.site.other_origin)
        attempts, page = self.sim.status()["attempts"], self.browser.open()
        self.assertEqual(page.run("navigator.bluetooth.getDevices()"), [])
        self.assertEqual(page.run(f"call({{op: 'connect', device: '{CUBE}'}})"), "SecurityError")

        # Nor can it borrow another's name.
        lie = {"op": "request", **GEN2_OPTIONS, "origin": self.browser.site.other_origin}
        page.press(f"call({json.dumps(lie)})")
        question = self.browser.question()
        question.wait("document.body.classList.contains('armed')")
        self.assertIn(self.origin, question.text())
        status = self.sim.status()
        self.assertEqual((status["scanning"], status["attempts"]), (False, attempts))

    def test_the_windows_operations_are_not_for_pages(self):
        self.start_cube(MOYU)
        page = self.browser.open()
        page.press(request())
        self.browser.question()
        for op in ["hello", "allow", "choose", "watch", "revoke", "connect", "hand-over",
                   "constructor", None]:
            message = {"op": op, "origin": self.origin, "address": CUBE, "own": {"op": "allow"}}
            self.assertEqual(page.run(f"call({json.dumps(message)})"), "TypeError", op)
        self.assertIsNone(page.run("outcome"))
        self.assertNotIn(self.origin, self.ctl("browser", "list"))

    def test_a_gesture_cannot_be_feigned(self):
        page = self.allowed_page()
        self.assertEqual(page.run(f"""gestureOver().then(() => {{
            Object.defineProperty(navigator, "userActivation", {{ value: {{ isActive: true }} }});
            document.querySelector("button").click();
            return Promise.all([errorOf({request()}), call({RAW_REQUEST})]);
        }})"""), ["SecurityError", "SecurityError"])

    def test_frames(self):
        page, other = self.allowed_page(), self.browser.site.other_origin
        self.ctl("browser", "allow", other)
        count = "call({op: 'devices'}).then(answer => answer.devices?.length ?? answer)"
        nested = f"addFrame('{self.origin}/').then(frame => inFrame(frame, {json.dumps(count)}))"

        def in_frame(url, code):
            return page.run(f"addFrame('{url}/', {{allow: 'bluetooth'}})"
                            f".then(frame => inFrame(frame, {json.dumps(code)}))")

        self.follow(page)
        self.assertEqual(in_frame(self.origin, count), 1)
        self.assertEqual(in_frame(other, count), "SecurityError")
        self.assertEqual(in_frame(other, nested), "SecurityError")
        self.assertEqual(len(self.browser.hosts()), 2)

    def test_limits(self):
        page = self.follow(self.allowed_page())
        for message in "'{'", "'null'", "{op: 'devices', more: 'x'.repeat(480 * 1024)}", \
                "{op: 'devices', more: '€'.repeat(170000)}":
            self.assertEqual(page.run(f"call({message})"), "TypeError", message)

        flood = page.run("Promise.all(Array.from({length: 200}, () => call({op: 'devices'})))")
        self.assertEqual(flood.count("QuotaExceededError"), 200 - 64)

        framed = [page.run("addFrame('/').then(frame => frame.call({op: 'devices'}))")
                  for _ in range(5)]
        self.assertEqual([answer == "QuotaExceededError" for answer in framed],
                         [False, False, False, True, True])
        self.assert_moves("R U", page)

    def test_a_page_that_has_gone_leaves_no_process_and_no_claim(self):
        page = self.allowed_page()
        self.restart_idle()
        for leave in ("go", f"{self.origin}/index.html"), ("close",):
            self.follow(page)
            self.assertEqual(len(self.browser.hosts()), 1)
            page.do(*leave)
            wait_for(lambda: not self.browser.hosts(), "the host to end")
            self.sim.command("wait disconnected")


in_each_browser(globals())
