# SPDX-License-Identifier: MIT
"""The time from a frame to a page's event, through our extension and through a bare one."""

import bisect
import json
import shutil
import subprocess
import time
from pathlib import Path

import paths
from browser import EXTENSION, Browser
from daemon import wait_for
from frames import MOVE
from rig import PROGRAMS, Rig
from sites import GEN2_SERVICE, request

BLOCKS, TURNS, PAUSE_S = 5, 60, 0.02
NOTE = "() => heard.push(performance.timeOrigin + performance.now())"
LISTEN_BARE = f"addEventListener('bare', {NOTE})"
LISTEN = f"""{request()}.then(async (device) => {{
    const service = await (await device.gatt.connect()).getPrimaryService("{GEN2_SERVICE}");
    const moves = (await service.getCharacteristics()).find((each) => each.properties.notify);
    (await moves.startNotifications()).addEventListener("characteristicvaluechanged", {NOTE});
}})"""


def make_bare_extension(folder):
    """It has our IDs, so that the same manifest of the host serves."""
    shutil.copytree(Path(__file__).with_name("bare-extension"), folder)
    manifest = json.loads((EXTENSION / "manifest.json").read_text())
    del manifest["icons"], manifest["action"]
    manifest["background"] = {"service_worker": "background.js", "scripts": ["background.js"]}
    manifest["content_scripts"] = [{**manifest["content_scripts"][0], "js": ["content.js"]}]
    (folder / "manifest.json").write_text(json.dumps(manifest))
    return folder


def time_turns(rig, reader, page):
    """The delays in µs. The cube has no clock, so a frame's time is when the daemon got it."""
    for _ in range(TURNS):
        rig.sim.command("turn R")
        time.sleep(PAUSE_S)
    starts = [reader.next(MOVE).time for _ in range(TURNS)]
    page.wait(f"heard.length >= {TURNS}")
    epoch_us = (time.time_ns() - time.monotonic_ns()) / 1000
    heard = [ms * 1000 - epoch_us for ms in page.run("heard")]
    return [heard[bisect.bisect(heard, start)] - start for start in starts]


def measure(kind):
    """Our delays, the bare ones, and our host's resident MiB. The two take turns."""
    with Rig() as rig:
        rig.connect("giiker")
        reader, env = rig.daemon.reader(), rig.daemon.env
        ours = rig.enter_context(Browser(kind))
        ours.use_host(env)
        subprocess.run([paths.CTL, "browser", "allow", ours.site.origin], env=env, check=True,
                       stdout=subprocess.DEVNULL)
        bare = rig.enter_context(Browser(kind, make_bare_extension(rig.daemon.folder / "bare")))
        bare.use_host({"SC_SOCKET": str(rig.daemon.socket_path)}, PROGRAMS / "bare-host")

        delays = {ours: [], bare: []}
        for browser, listen in [(ours, LISTEN), (bare, LISTEN_BARE)] * BLOCKS:
            page = browser.open()
            page.run(f"window.heard = []; {listen}")
            host, = wait_for(browser.hosts, "the host")
            time.sleep(1)  # for the new tab to settle
            delays[browser] += time_turns(rig, reader, page)
            if browser is ours:
                peak_mib = rig.resident_mib(host, "VmHWM")
            page.do("close")
            wait_for(lambda: not browser.hosts(), "the host to end")
        return delays[ours], delays[bare], peak_mib
