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
PACKED_ID = Path("/var/lib/smartcube-browsers/id")  # where the tests' machine has the package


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
        self.daemon.env.update(HOME=str(self.home), PATH=str(self.home / "bin"),
                               FLATPAK_SYSTEM_DIR=str(self.home / "flatpak"))
        (self.home / "bin").mkdir()
        self.chromium = self.home / "config" / "chromium" / "NativeMessagingHosts" / FILE

    def install(self, program, text=""):
        (self.home / "bin" / program).write_text(text)
        (self.home / "bin" / program).chmod(0o755)

    def install_firefox(self, folder, options):
        """As Fedora and Arch do, with a script in front of it."""
        self.install("firefox", "#!/bin/sh\n")
        (self.home / folder / "firefox").mkdir(parents=True, exist_ok=True)
        (self.home / folder / "firefox" / "omni.ja").write_text(
            f"PK\3\4\0\0 MOZ_REQUIRE_SIGNING: true, {options}")

    def assert_told(self, *texts):
        """That both commands say it, and neither takes the browser for one that works."""
        report = json.loads(subprocess.run([CTL, "doctor", "--json"], env=self.daemon.env,
                                           capture_output=True).stdout)
        told, = [each for each in report["checks"] if texts[0] in each["message"]]
        self.assertEqual((told["check"], told["result"]), ("browser", "note"))
        for text in texts:
            self.assertIn(text, told["message"] + told["advice"])
            self.assertIn(text, self.ctl("browser", "setup"))
        self.assertIn(told, self.ctl_json("browser", "setup")["checks"])

    def assert_manifest(self, path, browser):
        """Returns the host's path."""
        manifest = json.loads(Path(path).read_text())
        host = Path(manifest.pop("path"))
        if PACKED_ID.exists():
            del manifest.get("allowed_origins", [])[1:]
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
        self.assertIn("Chrome finds the host and" if PACKED_ID.exists() else "chrome://extensions",
                      self.ctl("browser", "setup"))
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

    def test_the_doctor_tells_an_old_host(self):
        self.install("chromium")
        self.install("old-host", "#!/bin/sh\necho smartcube-host 0.1.0\n")
        self.ctl("browser", "setup")
        self.chromium.write_text(json.dumps({**json.loads(self.chromium.read_text()),
                                             "path": str(self.home / "bin" / "old-host")}))
        result, message = self.finding("browser")
        self.assertEqual((result, "is of version 0.1.0, not" in message), ("failed", True), message)

    def test_snaps(self):
        self.install("firefox", '#!/bin/sh\nexec /snap/bin/firefox "$@"\n')
        self.assert_told("Firefox is a Snap", "Mozilla sign")
        self.install("snap")
        (self.home / "bin" / "chromium").symlink_to("snap")
        self.assert_told("Chromium is a Snap", "maker's own package")
        self.assertEqual(list(self.ctl_json("browser", "setup")["manifests"]), ["Firefox"])

    def test_flatpaks_of_the_user_and_of_the_system(self):
        (self.home / "data" / "flatpak" / "app" / "org.mozilla.firefox").mkdir(parents=True)
        (self.home / "flatpak" / "app" / "com.google.Chrome").mkdir(parents=True)
        self.assert_told("Firefox is a Flatpak", "xdg-native-messaging-proxy")
        self.assert_told("Google Chrome is a Flatpak", "your system's packages")

        self.install("google-chrome-stable")
        self.assert_told("Google Chrome is a Flatpak")
        self.assertIn("Google Chrome finds the host", self.ctl("browser", "setup"))

    def test_a_firefox_is_judged_by_its_build(self):
        self.install("firefox")
        self.assert_told("Firefox may keep only signed", "about:addons")
        scopes = "--with-unsigned-addon-scopes=app,system"
        for options in "", f"{scopes} MOZ_ALLOW_ADDON_SIDELOAD: false,":
            self.install_firefox("lib64", options)
            self.assert_told("Firefox keeps only signed", "Mozilla sign", "about:debugging")
        self.install_firefox("lib", f"{scopes} MOZ_ALLOW_ADDON_SIDELOAD: true,")
        self.assertIn("Firefox finds the host", self.finding("browser")[1])

    def test_a_site_is_given_a_make_until_auto(self):
        site = "https://timer.example"
        self.assertIn("as qiyi", self.ctl("browser", "allow", site, "--as", "qiyi"))
        self.ctl("browser", "allow", site)
        self.assertIn("gan-gen2", self.complaint("browser", "allow", site, "--as=gan", status=2))
        self.complaint("browser", "revoke", site, "--as=auto", status=2)
        self.assertEqual(self.ctl_json("browser", "list"), {"sites": [site], "as": {site: "qiyi"}})
        self.assertEqual(self.ctl("browser", "list"), f"{site}\n")
        self.spawn_on_terminal("browser", "list")[1].until(f"{site}  as qiyi")

        self.ctl("browser", "allow", site, "--as", "auto")
        self.assertEqual(self.ctl_json("browser", "list"), {"sites": [site]})

    def test_the_doctor_reads_the_sites(self):
        self.ctl("browser", "allow", "timer.example")
        self.assertEqual(self.finding("sites"), ("ok", "1 allowed"))
        (self.home / "config" / "smartcubed" / "sites.json").write_text("{")
        self.assertEqual(self.finding("sites")[0], "failed")
