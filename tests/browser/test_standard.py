# SPDX-License-Identifier: MIT
"""navigator.bluetooth does as the standard says. The page's side is in site/standard.js."""

import json
import re

from browser import EXTENSION
from daemon import wait_for
from sites import SiteTest, in_each_browser, request
from tools import CUBE


class Standard(SiteTest):
    def test_bad_requests(self):
        self.assertEqual(self.allowed_page().run("standard.badRequests()"), ["TypeError"] * 16)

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

    def test_the_platform_is_another_for_one_task(self):
        seen = self.allowed_page().run(f"""(async () => {{
            const platform = () => navigator.userAgentData?.platform ?? null;
            const seen = [platform()];
            await {request()};
            seen.push(platform(), Boolean(navigator.userAgentData?.brands));
            await new Promise((next) => setTimeout(next));
            return [...seen, platform()];
        }})()""")
        self.assertEqual(seen, ["Linux", "Unknown", True, "Linux"] if self.kind == "chromium"
                         else [None, None, False, None])

    def test_in_a_frameworks_reactive_state(self):
        self.assertTrue(self.allowed_page().run("standard.inReactiveState()"))

    def test_interfaces(self):
        seen = self.allowed_page().run("standard.interfaces()")
        for each in seen:
            self.assertEqual((each["isInstance"], each["instances"], each["tag"]),
                             (True, 1, f"[object {each['name']}]"))
        self.assertEqual([each["json"] for each in seen[:-1]], ["{}"] * 6)

    def test_descriptors(self):
        self.assertEqual(self.allowed_page().run("standard.descriptors()"),
                         [True, [0, 1, 0], ["SecurityError", "NotFoundError", "NotFoundError"]])

    def test_assigned_names(self):
        page = self.allowed_page()
        self.assertEqual(page.run("standard.assignedNames()"), ["NotFoundError"] * 2)
        self.assertEqual(page.run("BluetoothUUID.getCharacteristic('heart_rate_measurement')"),
                         "00002a37-0000-1000-8000-00805f9b34fb")

    def test_our_names_are_the_browsers_own(self):
        if self.kind != "chromium":
            self.skipTest("only Chromium has names of its own")
        page, source = self.allowed_page(), (EXTENSION / "content" / "uuids.js").read_text()
        page.run(f"{source}; 0")
        tables = re.findall(r"const [A-Z]+ = `(.*?)`", source, re.DOTALL)
        for kind, table in zip(["Service", "Characteristic", "Descriptor"], tables, strict=True):
            names = json.dumps([word for word in table.split() if not word.startswith("0x")])
            self.assertEqual(*(page.run(f"{names}.map((name) => {owner}.get{kind}(name))")
                               for owner in ("smartcubedParts.BluetoothUUID", "BluetoothUUID")))

    def test_a_page_whose_globals_hide_the_browsers(self):
        page = self.allowed_page()
        self.assertFalse(page.run("'smartcubedParts' in window"))
        page.run("var dispatchEvent = addEventListener = CustomEvent = null")
        self.assertEqual(page.run("standard.writes()"), [73, 73, 73])

    def test_a_page_that_opens_its_document_anew(self):
        page = self.follow(self.allowed_page())
        self.assertEqual(page.run("""document.open();
            document.write("<button>Connect</button>");
            document.close();
            navigator.bluetooth.getDevices().then((devices) => devices.length)"""), 1)
        self.assert_moves("R U", page)
        self.assertEqual(len(self.browser.hosts()), 1)

    def test_the_user_hands_a_request_to_the_browser(self):
        page = self.allowed_page()
        if self.kind == "chromium":
            page.do("emulateDevice", "GAN of my own", [])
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
