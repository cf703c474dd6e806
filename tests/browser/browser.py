# SPDX-License-Identifier: MIT
"""A real browser with the extension, in a temporary profile, and a site for it on loopback."""

import contextlib
import functools
import http.server
import json
import os
import select
import shlex
import shutil
import subprocess
import tempfile
import threading
import unittest
import uuid
from pathlib import Path

import paths
from cubing_js import node_command
from daemon import wait_for
from frames import DEADLINE_S

HERE = Path(__file__).parent
EXTENSION = paths.SOURCE / "src" / "extension"
HOST = paths.BUILD / "smartcube-host"
PROGRAMS = {"chromium": "chromium", "firefox": "firefox-esr"}
MANIFEST_FOLDERS = {"chromium": "profile/NativeMessagingHosts",
                    "firefox": ".mozilla/native-messaging-hosts"}


class Site(http.server.ThreadingHTTPServer):
    """Serves site/, bundled with its libraries, at two origins."""

    class Handler(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *arguments):
            self.server.requested.add(getattr(self, "path", None))

    def __init__(self, folder):
        self.requested = set()
        root = shutil.copytree(HERE / "site", folder / "site")
        subprocess.run([folder / "node_modules/.bin/esbuild", root / "site.js", "--bundle",
                        "--format=esm", "--log-level=error", f"--outfile={root}/bundle.js"],
                       check=True)
        super().__init__(("127.0.0.1", 0), functools.partial(self.Handler, directory=root))
        self.origin = f"http://localhost:{self.server_port}"
        self.other_origin = f"http://127.0.0.1:{self.server_port}"
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def handle_error(self, request, address):
        pass  # a tab closed while it loaded

    def __exit__(self, *exception):
        self.shutdown()
        self.server_close()


class Page:
    """A tab, or a window of the extension's. Running code in it counts as a user's gesture."""

    def __init__(self, browser, handle):
        self.do = lambda command, *arguments: browser.do(command, handle, *arguments)

    def run(self, code):
        return self.do("evaluate", code)

    def wait(self, code):
        return wait_for(lambda: self.run(code), code, pause_s=0.03)

    def text(self):
        return self.run("document.body.innerText")

    def wait_text(self, text):
        self.wait(f"document.body.innerText.includes({json.dumps(text)})")

    def click(self, selector):
        """Waits until that button is there and heeds clicks."""
        self.do("raise")
        self.wait(f"document.querySelector({json.dumps(selector)})?.checkVisibility() && "
                  f"!document.querySelector({json.dumps(selector)})"
                  ".matches('body:not(.armed) .guarded')")
        self.do("click", selector)

    def press(self, action, modifier=None):
        """Presses the site's button, which runs that expression."""
        self.do("raise")
        self.run(f"onPress(async () => {action})")
        self.do("click", "button", modifier)

    def outcome(self):
        return self.wait("outcome")


class Browser(contextlib.ExitStack):
    def __init__(self, kind, extension=EXTENSION, has_bluetooth=True):
        """Chromium has Bluetooth of its own only behind a flag, and Firefox has none."""
        super().__init__()
        program = shutil.which(PROGRAMS[kind])
        if not program:
            raise unittest.SkipTest(f"needs {PROGRAMS[kind]}")
        self.kind = kind
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="smartcubed-")))
        command = node_command(HERE / "driver.mjs", self.folder)
        self.site = self.enter_context(Site(self.folder))

        self.manifest = json.loads(
            (paths.BUILD / "src" / "host" / kind / "org.smartcubed.host.json").read_text())
        self.manifest["path"] = str(self.folder / "host")
        self.manifest_path = self.folder / MANIFEST_FOLDERS[kind] / "org.smartcubed.host.json"
        self.manifest_path.parent.mkdir(parents=True)

        self._allow_in_private_windows()
        uuids = {name: str(uuid.uuid4()) for name in self.manifest.get("allowed_extensions", [])}
        self.extension_url, = (self.manifest.get("allowed_origins") or
                               [f"moz-extension://{each}/" for each in uuids.values()])

        # The browser has no bus and no home of the user's. Only its hosts get a test's bus.
        env = {"PATH": os.environ["PATH"], "HOME": self.folder, "TMPDIR": self.folder,
               "SC_EXTENSION_UUIDS": json.dumps(uuids), "LANG": "C.UTF-8",
               "SC_OWN_BLUETOOTH": "yes" if has_bluetooth else "",
               **{f"DBUS_{bus}_BUS_ADDRESS": "unix:path=/nonexistent"
                  for bus in ("SYSTEM", "SESSION")}}
        self.driver = subprocess.Popen(
            [*command, kind, program, self.folder / "profile", extension], env=env, text=True,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.callback(self.driver.wait)
        self.callback(self.driver.terminate)  # on which it ends the browser

    def _allow_in_private_windows(self):
        if self.kind == "chromium":
            name = self.manifest["allowed_origins"][0].split("/")[2]
            file, settings = "Default/Preferences", {
                "extensions": {"settings": {name: {"incognito": True}}}}
        else:
            name = self.manifest["allowed_extensions"][0]
            file, settings = "extension-preferences.json", {
                name: {"permissions": ["internal:privateBrowsingAllowed"], "origins": []}}
        path = self.folder / "profile" / file
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(settings))

    def do(self, *command):
        print(json.dumps(command), file=self.driver.stdin, flush=True)
        assert select.select([self.driver.stdout], [], [], DEADLINE_S)[0], f"stuck in {command}"
        answer = json.loads(self.driver.stdout.readline())
        assert "error" not in answer, f"{command}: {answer['error']}"
        return answer["value"]

    def use_host(self, env, program=HOST):
        """Hosts that start from now on have this environment."""
        settings = shlex.join(f"{name}={value}" for name, value in env.items())
        script = Path(self.manifest["path"])
        script.write_text(f"#!/bin/sh\necho $$ >>{self.folder}/hosts\n"
                          f'exec env {settings} {shlex.quote(str(program))} "$@"\n')
        script.chmod(0o700)
        (self.folder / "hosts").write_text("")
        self.manifest_path.write_text(json.dumps(self.manifest))

    def hosts(self):
        """The IDs of the host processes that run."""
        return [int(pid) for pid in (self.folder / "hosts").read_text().split()
                if Path("/proc", pid).exists()]

    def open(self, url=None):
        return Page(self, self.do("open", url or f"{self.site.origin}/", "tab"))

    def open_popup(self):
        """In a window of its own, since Firefox would add a tab to the question's."""
        return Page(self, self.do("open", f"{self.extension_url}windows/popup.html", "window"))

    def find(self, part):
        return [Page(self, handle) for handle in self.do("find", part)]

    def questions(self):
        return self.find("windows/question.html")

    def question(self):
        window, = wait_for(self.questions, "the question", pause_s=0.05)
        return window

    def close_pages(self):
        for part in "http://", self.extension_url:
            for page in self.find(part):
                page.do("close")
