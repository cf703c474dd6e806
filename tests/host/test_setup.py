# SPDX-License-Identifier: MIT
"""The host's manifests: as installed, from smartcubectl browser setup, and under the doctor."""

import base64
import hashlib
import json
import subprocess
from pathlib import Path

from host import HOST
from paths import BUILD, CTL, SOURCE
from tools import ToolTest

FILE = "org.smartcubed.host.json"


def callers():
    """What each browser calls the extension, worked out from its own manifest."""
    manifest = json.loads((SOURCE / "src" / "extension" / "manifest.json").read_text())
    digest = hashlib.sha256(base64.b64decode(manifest["key"])).hexdigest()[:32]
    letters = "".join(chr(ord("a") + int(digit, 16)) for digit in digest)
    return dict(
        chromium=dict(allowed_origins=[f"chrome-extension://{letters}/"]),
        firefox=dict(allowed_extensions=[manifest["browser_specific_settings"]["gecko"]["id"]]))


class Setup(ToolTest):
    def setUp(self):
        self.start(start=False)
        self.home = self.daemon.folder
        self.daemon.env.update(HOME=str(self.home), PATH=str(self.home / "bin"))
        (self.home / "bin").mkdir()
        self.chromium = self.home / "config" / "chromium" / "NativeMessagingHosts" / FILE

    def install(self, program):
        (self.home / "bin" / program).touch(0o755)

    def assert_manifest(self, path, browser):
        """Returns the host's path."""
        manifest = json.loads(Path(path).read_text())
        host = Path(manifest.pop("path"))
        self.assertEqual(manifest, dict(name="org.smartcubed.host", type="stdio",
                                        description=manifest["description"], **callers()[browser]))
        return host

    def finding(self, check):
        report = subprocess.run([CTL, "doctor", "--json"], env=self.daemon.env, capture_output=True)
        found, = [each for each in json.loads(report.stdout)["checks"] if each["check"] == check]
        return found["result"], found["message"]

    def test_the_installed_manifests_admit_the_extension(self):
        for browser in callers():
            host = self.assert_manifest(BUILD / "src" / "host" / browser / FILE, browser)
            self.assertEqual((host.is_absolute(), host.name), (True, HOST.name))

    def test_setup_serves_both_browsers_and_any_other_that_is_there(self):
        self.install("google-chrome")
        self.assertIn("chrome://extensions", self.ctl("browser", "setup"))
        chrome = self.home / "config" / "google-chrome" / "NativeMessagingHosts" / FILE
        firefox = self.home / ".mozilla" / "native-messaging-hosts" / FILE
        self.assertEqual(self.ctl_json("browser", "setup")["manifests"], {
            "Chromium": str(self.chromium), "Firefox": str(firefox), "Google Chrome": str(chrome)})
        for path, browser in [(self.chromium, "chromium"), (chrome, "chromium"),
                              (firefox, "firefox")]:
            self.assertEqual(self.assert_manifest(path, browser), HOST.resolve())

    def test_setup_of_one_profile(self):
        self.ctl("browser", "setup", "--profile", self.home / "profile")
        self.assert_manifest(self.home / "profile" / "NativeMessagingHosts" / FILE, "chromium")
        self.assertFalse(self.chromium.exists())

    def test_the_doctor_finds_each_broken_link_and_setup_mends_it(self):
        self.install("chromium")
        self.ctl("browser", "setup")
        sound = json.loads(self.chromium.read_text())
        for damage, reason in [(dict(path="/nonexistent/host"), "/nonexistent/host"),
                               (dict(path="/bin/true"), "is not the host"),
                               (dict(allowed_origins=[]), "lacks chrome-extension://")]:
            self.chromium.write_text(json.dumps({**sound, **damage}))
            result, message = self.finding("browser")
            self.assertEqual((result, reason in message), ("failed", True), message)
            self.ctl("browser", "setup")
            self.assertIn("Chromium finds the host", self.finding("browser")[1])

    def test_the_doctor_reads_the_sites(self):
        self.ctl("browser", "allow", "timer.example")
        self.assertEqual(self.finding("sites"), ("ok", "1 allowed"))
        (self.home / "config" / "smartcubed" / "sites.json").write_text("{")
        self.assertEqual(self.finding("sites")[0], "failed")
