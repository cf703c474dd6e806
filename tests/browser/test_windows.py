# SPDX-License-Identifier: MIT
"""The popup and the question. With $SC_SCREENSHOTS, that folder gets a picture of each state."""

import os

import cube
from sites import MOYU, SiteTest, in_each_browser
from tools import CUBE, OTHER

STICKERS = "[...document.querySelectorAll('.face i')].map(sticker => sticker.className).join('')"
PLACES = """[...document.querySelectorAll('.face')].map((face) => {
    const net = face.parentNode.getBoundingClientRect(), box = face.getBoundingClientRect();
    return [box.x - net.x, box.y - net.y].map((offset) => Math.round(offset / box.width));
})"""
MARKUP = "GAN<img src=x><b>&amp;"


class Windows(SiteTest):
    def shows(self, window, state, text):
        window.wait_text(text)
        folder = os.environ.get("SC_SCREENSHOTS")
        for scheme in ("light", "dark") if folder else ():
            window.do("raise")
            window.wait("document.body.matches('.popup, .armed')")
            window.run(f"document.documentElement.style.colorScheme = '{scheme}'")
            name = window.run("document.body.classList[0]")
            window.do("screenshot", f"{folder}/{self.kind}-{name}-{state}-{scheme}.png")

    def ask(self):
        page = self.browser.open()
        page.press("clients.gan()")
        return page, self.browser.question()

    def test_no_host(self):
        self.start()
        self.browser.manifest_path.unlink()
        page, question = self.ask()
        for window in question, self.browser.open_popup():
            self.shows(window, "no-host", "smartcubectl browser setup")
        question.click("#refuse")
        self.assert_fails(page, "NotFoundError")
        self.assertEqual(page.run("navigator.bluetooth.getDevices()"), [])

    def test_from_no_daemon_to_a_first_cube(self):
        self.start(start=False)
        page, question = self.ask()
        self.shows(question, "consent", "Allow")
        question.click("#allow")
        windows = question, self.browser.open_popup()

        def show(state, text):
            for window in windows:
                self.shows(window, state, text)

        show("no-daemon", "systemctl start smartcubed")
        self.daemon.start()
        show("no-cube", "Turn a face")
        self.sim.command("adapter off")
        show("off", "Bluetooth is off")
        self.sim.command("adapter on")
        self.add(MOYU)
        show("nearby", "Nearby, and new")
        question.click(".connect")
        self.assertEqual(page.outcome(), "ok")

    def test_a_sleeping_cube(self):
        page = self.allowed_page()
        self.sim.command("sleep")
        self.daemon.wait_device(CUBE, Status="absent")
        page.press("clients.gan()")
        for window in self.browser.question(), self.browser.open_popup():
            self.shows(window, "asleep", "Turn a face")
        self.sim.command("wake")
        self.assertEqual(page.outcome(), "ok")

    def test_a_choice_of_cubes(self):
        self.allowed_page(f"gan-gen2,address={CUBE},name={MARKUP},battery=5")
        self.daemon.connect(self.add(f"gocube,address={OTHER},state=R"))
        self.daemon.connect(self.add("qiyi-timer"))
        page, question = self.ask()
        self.sim.command("timer @qiyi-timer stopped 71008")
        popup = self.browser.open_popup()
        question.wait_text("Not for this site")
        popup.wait_text("1:11.008")
        for window in question, popup:
            self.shows(window, "several", MARKUP)
            self.assertFalse(window.run("Boolean(document.querySelector('main img, main b'))"))

        question.click(f"[data-address='{OTHER}'] button")
        self.assertEqual(page.wait("seen.facelets"), cube.turn(cube.SOLVED, "R"))

    def test_the_popup_connects_a_cube_and_follows_it(self):
        self.start("--device", MOYU)
        popup = self.browser.open_popup()
        popup.click(".connect")
        self.shows(popup, "solved", "battery 73 %")
        self.assertEqual(popup.wait(STICKERS), cube.SOLVED)
        self.assertEqual(popup.run(PLACES), [[1, 0], [2, 1], [1, 1], [1, 2], [0, 1], [3, 1]])

        self.ctl("browser", "allow", "https://cstimer.net")
        self.sim.command("turn R U F' L D")
        popup.wait(f"{STICKERS} === '{self.sim.command('state')}'")
        self.shows(popup, "live", "https://cstimer.net")
        self.sim.command("sleep")
        popup.wait(f"{STICKERS} === ''")

    def test_the_popup_follows_a_2x2x2(self):
        self.start_cube(f"gan-251,address={CUBE}")
        popup = self.browser.open_popup()
        self.assertEqual(popup.wait(STICKERS), "".join(face * 4 for face in cube.FACES))
        self.sim.command("turn R")
        popup.wait(f"{STICKERS} === 'UFUFRRRRFDFDDBDBLLLLUBUB'")
        self.shows(popup, "pocket", "2×2×2")


in_each_browser(globals())
