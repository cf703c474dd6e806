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
    def try_in(self, program):
        if not shutil.which(program):
            self.skipTest(f"needs {program}")
        self.start(start=False)
        scratch, home = self.daemon.folder / "tmp", self.daemon.folder / "home"
        scratch.mkdir()
        home.mkdir()
        headless = self.daemon.folder / program
        headless.write_text(f'#!/bin/sh\nexec {program} {FLAGS[program]} "$@"\n')
        headless.chmod(0o700)

        site = self.enterContext(http.server.ThreadingHTTPServer(("127.0.0.1", 0), Site))
        site.paths, site.handle_error = [], lambda *request: None
        threading.Thread(target=site.serve_forever, daemon=True).start()
        self.addCleanup(site.shutdown)
        url = f"http://127.0.0.1:{site.server_port}"

        # As the browser's proxy, our site also keeps it off the network.
        script = self.launch(
            SOURCE / "contrib" / "try", "--virtual", f"--browser={headless}", f"{url}/", "--built",
            BUILD, stdin=subprocess.PIPE, start_new_session=True,
            env=dict(TMPDIR=str(scratch), HOME=str(home), http_proxy=url, https_proxy=url,
                     no_proxy="127.0.0.1", G_DEBUG=""))
        folder, = wait_for(lambda: list(scratch.glob("*/home/.config/smartcubed")), "the host")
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
        self.try_in("chromium")

    def test_firefox(self):
        self.try_in("firefox-esr")
