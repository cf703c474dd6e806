# SPDX-License-Identifier: MIT
"""The popup and the question. With $SC_SCREENSHOTS, that folder gets a picture of each state."""

import os
import signal

import cube
from daemon import wait_for
from sites import MOYU, SiteTest, in_each_browser
from tools import CUBE, OTHER

STICKERS = "[...document.querySelectorAll('.face i')].map(sticker => sticker.className).join('')"
PLACES = """[...document.querySelectorAll('.face')].map((face) => {
    const net = face.parentNode.getBoundingClientRect(), box = face.getBoundingClientRect();
    return [box.x - net.x, box.y - net.y].map((offset) => Math.round(offset / box.width));
})"""
FITS = """document.body.matches('.popup') ||
    Math.abs(document.body.getBoundingClientRect().height - innerHeight) < 2"""
BADGE = "chrome.action.getBadgeText({})"
MARKUP = "GAN<img src=x><b>&amp;"


class Windows(SiteTest):
    def shows(self, window, state, text):
        window.wait_text(text)
        window.wait(FITS)
        folder = os.environ.get("SC_SCREENSHOTS")
        for scheme in ("light", "dark") if folder else ():
            window.do("raise")
            window.wait("document.body.matches('.popup, .armed')")
            window.run(f"document.documentElement.style.colorScheme = '{scheme}'")
            name = window.run("document.body.classList[0]")
            window.do("screenshot", f"{folder}/{self.kind}-{name}-{state}-{scheme}.png")

    def onlooker(self):
        """A page that may look at the toolbar's icon, and leaves it as it is."""
        return self.browser.open(f"{self.browser.extension_url}windows/style.css")

    def ask(self, modifier=None):
        page = self.browser.open()
        page.press("clients.gan()", modifier)
        return page, self.browser.question()

    def test_no_host(self):
        self.start()
        self.browser.manifest_path.unlink()
        page, question = self.ask("Shift" if self.kind == "chromium" else None)
        for window in question, self.browser.open_popup():
            self.shows(window, "no-host", "smartcubectl browser setup")
        question.click("#refuse")
        self.assert_fails(page, "NotFoundError")
        self.assertEqual(page.run("navigator.bluetooth.getDevices()"), [])

    def test_from_no_daemon_to_a_first_cube(self):
        self.start(start=False)
        page, question = self.ask()
        self.shows(question, "consent", "Allow")
        self.assertIn("wants to use", question.text())
        self.assertIn("not pinned", question.text())
        question.click("#allow")
        question.wait_text("is allowed")
        self.assertNotIn("wants to use", question.text())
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

    def test_the_popup_marks_a_cube_as_solved_and_says_whom_that_disconnected(self):
        page = self.follow(self.allowed_page(f"{MOYU},state=R U F L D B R"))
        onlooker = self.onlooker()
        popup = self.browser.open_popup()
        popup.click(".mark")
        popup.wait(f"{STICKERS} === '{cube.SOLVED}'")
        page.wait("seen.drops")
        self.shows(popup, "disconnected", f"{self.origin} was disconnected")
        self.assertRegex(popup.run("document.querySelector('.notice').innerText"),
                         r"(?s)\d:\d\d.*solved")
        onlooker.wait(f"{BADGE}.then((text) => !text)")

        self.follow(page)
        popup.wait(f"!document.body.innerText.includes('{self.origin} was disconnected')")

    def test_the_icon_has_a_badge_until_the_popup_is_opened(self):
        page = self.follow(self.allowed_page())
        onlooker = self.onlooker()
        onlooker.run("chrome.action.setBadgeText({text: ''})")
        os.kill(*self.browser.hosts(), signal.SIGKILL)
        page.wait("seen.drops")
        self.assertEqual(onlooker.wait(BADGE), "!")
        self.assertIn(self.origin, onlooker.wait("chrome.action.getTitle({})"))
        self.browser.open_popup().wait_text("has ended")
        onlooker.wait(f"{BADGE}.then((text) => !text)")

    def test_the_popup_says_what_a_site_gets_and_chooses_its_make(self):
        page = self.follow(self.allowed_page())
        popup = self.browser.open_popup()
        self.shows(popup, "site", "presented as GAN")
        self.assertIn("Gets your MoYu", popup.text())
        address = page.run("made.deviceMAC")
        self.assertNotIn(address, popup.text())
        popup.click(".seen button")
        self.shows(popup, "address", address)
        page.run("made.disconnect()")

        for make, name in ("gocube", "GoCube"), ("auto", "WCU_MY3"):
            popup.run(f"""{{
                const menu = Object.assign(document.querySelector("select"), {{value: "{make}"}});
                menu.dispatchEvent(new Event("change"));
            }}""")
            wait_for(lambda: page.run("patterns.offer(requests.everyMake)")[0].startswith(name),
                     name, pause_s=0.05)
        self.ctl("browser", "allow", self.origin, "--as", "qiyi")
        popup.wait("document.querySelector('select').value === 'qiyi'")

    def test_the_popup_follows_a_2x2x2(self):
        self.start_cube(f"gan-251,address={CUBE}")
        popup = self.browser.open_popup()
        self.assertEqual(popup.wait(STICKERS), "".join(face * 4 for face in cube.FACES))
        self.sim.command("turn R")
        popup.wait(f"{STICKERS} === 'UFUFRRRRFDFDDBDBLLLLUBUB'")
        self.shows(popup, "pocket", "2×2×2")


in_each_browser(globals())
