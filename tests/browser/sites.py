# SPDX-License-Identifier: MIT
"""What the browser tests share. Each runs once in each browser, with a daemon of its own."""

import atexit
import functools
import json
import os
import unittest

from browser import PROGRAMS, Browser
from daemon import wait_for
from tools import CUBE, ToolTest

MOYU = f"moyu32,address={CUBE},battery=73"
GEN2_SERVICE = "6e400001-b5a3-f393-e0a9-e50e24dc4179"
GEN2_OPTIONS = {"filters": [{"namePrefix": "GAN"}], "optionalServices": [GEN2_SERVICE]}


@functools.cache
def shared_browser(kind):
    browser = Browser(kind)
    atexit.register(browser.close)
    return browser


def in_each_browser(namespace):
    """Replaces each test class of a module by one for each browser in $SC_BROWSERS, or all."""
    classes = {name: namespace.pop(name) for name, value in list(namespace.items())
               if isinstance(value, type) and issubclass(value, unittest.TestCase)}
    for kind in os.environ.get("SC_BROWSERS", "").split() or PROGRAMS:
        for name, base in classes.items():
            name = kind.title() + name
            namespace[name] = type(name, (base,), {"kind": kind, "__module__": base.__module__})


def request(options=GEN2_OPTIONS):
    return f"navigator.bluetooth.requestDevice({json.dumps(options)})"


class SiteTest(ToolTest):
    kind = None

    def setUp(self):
        self.browser = shared_browser(self.kind)
        self.origin = self.browser.site.origin

    def start(self, *arguments, **options):
        super().start(*arguments, **options)
        self.browser.use_host(self.daemon.env)
        self.addCleanup(self.close_pages)

    def close_pages(self):
        self.browser.close_pages()
        wait_for(lambda: not self.browser.hosts(), "the hosts to end")

    def allowed_page(self, device=MOYU):
        self.start_cube(device)
        self.ctl("browser", "allow", self.origin)
        return self.browser.open()

    def follow(self, page, client="gan"):
        page.press(f"clients.{client}()")
        self.assertEqual(page.outcome(), "ok")
        if client == "gan":
            page.wait("seen.facelets")
        return page

    def assert_moves(self, moves, *pages):
        """Turns the cube. The pages must get just these moves."""
        for page in pages:
            page.run("seen.moves = []")
        self.sim.command(f"turn {CUBE} {moves}")
        for page in pages:
            page.wait(f"seen.moves.length >= {len(moves.split())}")
            self.assertEqual(page.run("seen.moves"), moves.split())

    def assert_fails(self, page, name):
        self.assertRegex(page.outcome(), f"^{name}: ")
