# SPDX-License-Identifier: MIT
"""contrib/try --browser, in the real browsers, with nothing but the script to set them up."""

import http.server
import json
import os
import shutil
import signal
import subprocess
import threading

from daemon import wait_for
from paths import BUILD, SOURCE
from tools import CUBE, ToolTest

TOOLS = ("cat cksum cp cut dbus-daemon dirname grep head ls mkdir mkfifo mktemp realpath rm sleep "
         "tr")
FLAGS = {"chromium": "--headless --no-sandbox", "firefox-esr": "--headless"}

# Only the host knows of a device that the site was given before.
GRANT = dict(address=CUBE, persona="qiyi", name="QY-QYSC", number=1)
PAGE = b"""<script>
setInterval(async () => fetch(`/found/${(await navigator.bluetooth.getDevices())[0]?.name}`), 500);
</script>"""


class Site(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.paths.append(self.path)
        self.send_response(200)
        self.send_header("Content-Type", "text/html")
        self.end_headers()
        self.wfile.write(PAGE)

    def log_message(self, *arguments):
        pass


class Try(ToolTest):
    def hide_browsers(self):
        """Leaves only what the script itself needs in the PATH."""
        self.programs = self.daemon.folder / "bin"
        self.programs.mkdir()
        for name in TOOLS.split():
            (self.programs / name).symlink_to(shutil.which(name))
        self.daemon.env["PATH"] = str(self.programs)

    def install(self, name, script):
        (self.programs / name).write_text(f"#!/bin/sh\n{script}\n")
        (self.programs / name).chmod(0o700)

    def try_in(self, program, name):
        if not shutil.which(program):
            self.skipTest(f"needs {program}")
        self.start(start=False)
        scratch, home = self.daemon.folder / "tmp", self.daemon.folder / "home"
        scratch.mkdir()
        home.mkdir()
        self.hide_browsers()
        self.install(name, f'PATH={os.environ["PATH"]} exec {program} {FLAGS[program]} "$@"')

        site = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Site)
        self.addCleanup(site.server_close)
        site.paths, site.handle_error = [], lambda *request: None
        threading.Thread(target=site.serve_forever, daemon=True).start()
        self.addCleanup(site.shutdown)
        url = f"http://127.0.0.1:{site.server_port}"

        # As the browser's proxy, our site also keeps it off the network.
        script = self.launch(
            SOURCE / "contrib" / "try", "--virtual", "--browser", f"{url}/", "--built", BUILD,
            stdin=subprocess.PIPE, start_new_session=True,
            env=dict(TMPDIR=str(scratch), HOME=str(home), http_proxy=url, https_proxy=url,
                     no_proxy="127.0.0.1", G_DEBUG=""))
        wait_for(lambda: "/found/undefined" in site.paths, "the page to have the extension")
        folder = next(scratch.glob("*/home")) / ".config" / "smartcubed"
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "sites.json").write_text(
            json.dumps(dict(version=1, sites=[dict(origin=url, devices=[GRANT])])))
        wait_for(lambda: "/found/QY-QYSC" in site.paths, "the page to hear from the host")
        script.stdin.write(b"list\n")
        script.stdin.flush()
        self.assertRegex(script.out.line(), "^ok AB:12:34")

        os.killpg(script.pid, signal.SIGINT)
        self.assertEqual(script.status(), 0)
        self.assertEqual([*scratch.iterdir(), *home.iterdir()], [])

    def test_chromium(self):
        self.try_in("chromium", "chromium-browser")

    def test_firefox(self):
        self.try_in("firefox-esr", "firefox")

    def test_it_says_why_it_cannot_serve_a_browser(self):
        self.start(start=False)
        self.hide_browsers()
        self.install("chromium-browser", 'exec /snap/bin/chromium "$@"')
        self.install("google-chrome-stable", "")
        self.install("firefox", "")
        (self.programs / "omni.ja").write_text("\0 MOZ_REQUIRE_SIGNING: true,")
        (self.daemon.folder / "data" / "flatpak" / "app" / "com.brave.Browser").mkdir(parents=True)
        for option, reasons in [
            ("--browser", ["chromium-browser is a Snap", "firefox takes only signed",
                           "google-chrome-stable takes no extension", "com.brave.Browser is a Flat",
                           "No browser here will do"]),
            ("--browser=firefox", ["firefox takes only signed"]),
            ("--browser=vivaldi", ["vivaldi is not installed"]),
        ]:
            script = self.launch(SOURCE / "contrib" / "try", option, "--built", BUILD)
            for reason in reasons:
                script.err.until(reason)
            self.assertEqual(script.status(), 1)
