# SPDX-License-Identifier: MIT
"""A page goes and returns, is prerendered or waits, and the extension is reloaded under it."""

import time

from daemon import wait_for
from sites import SiteTest, in_each_browser, request

BACKGROUND_IDLE_S = 30
LOCKS = "navigator.locks.query().then(({held}) => held.length)"


class Life(SiteTest):
    def test_back_to_a_page_that_reconnects(self):
        page = self.allowed_page()
        page.press("patterns.stayConnected()")
        self.assertEqual(page.outcome(), "ok")
        page.do("go", f"{self.origin}/index.html")
        wait_for(lambda: not self.browser.hosts(), "the host to end")

        page.run("history.back()")
        page.do("arrive", f"{self.origin}/")
        page.wait("window.links === 2")  # so this is the same page, from the browser's cache
        self.assertTrue(page.run("made.gatt.connected"))
        self.assertEqual(len(self.browser.hosts()), 1)

    def test_a_prerendered_page_waits_until_it_is_shown(self):
        if self.kind != "chromium":
            self.skipTest("only Chromium prerenders")
        page = self.allowed_page()
        page.run(f"{request()}.then(() => localStorage.clear())")
        page.run("""document.head.append(Object.assign(document.createElement("script"), {
            type: "speculationrules",
            text: JSON.stringify({ prerender: [{ urls: ["/prerendered.html"] }] }),
        }))""")
        self.assertEqual(page.wait("localStorage.wasPrerendered"), "true")
        self.assertEqual(len(self.browser.hosts()), 1)

        onlooker = self.browser.open()  # since the driver loses a tab that changes its page so
        page.do("raise")
        page.run("void setTimeout(() => (location.href = '/prerendered.html'))")
        self.addCleanup(page.do, "close")
        self.assertEqual(onlooker.wait("localStorage.outcome"), "ok")

    def test_a_connected_tab_holds_a_lock_against_freezing(self):
        page = self.follow(self.allowed_page())
        page.wait(f"{LOCKS}.then((count) => count === {int(self.kind == 'chromium')})")
        page.run("made.disconnect()")
        page.wait(f"{LOCKS}.then((count) => count === 0)")

    def test_a_question_outlasts_an_idle_background(self):
        self.start()
        self.browser.manifest_path.unlink()
        page = self.browser.open()
        page.press(request(), "Shift")
        question = self.browser.question()
        question.wait_text("smartcubectl browser setup")
        time.sleep(BACKGROUND_IDLE_S + 10)  # what is tested is that nothing happens
        self.assertIsNone(page.run("outcome"))
        question.click("#refuse")
        self.assert_fails(page, "NotFoundError")

    def test_the_extension_is_reloaded(self):
        if self.kind != "firefox":
            self.skipTest("only Firefox gives an open page the new scripts")
        page = self.follow(self.allowed_page())
        self.browser.do("installExtension")
        page.wait("seen.drops")
        self.assert_moves("R U", self.follow(page))
        self.assertEqual(len(self.browser.hosts()), 1)

    def test_the_extension_is_removed(self):
        if self.kind != "firefox":
            self.skipTest("only Firefox ends the relay without a word")
        page = self.follow(self.allowed_page())
        self.addCleanup(self.browser.do, "installExtension")
        self.browser.do("removeExtension", *self.browser.manifest["allowed_extensions"])
        self.assertEqual(page.run("errorOf(made.sendCubeCommand({type: 'REQUEST_BATTERY'}))"),
                         "NetworkError")
        page.wait("seen.drops")


in_each_browser(globals())
