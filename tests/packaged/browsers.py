# SPDX-License-Identifier: MIT
"""Browsers on a machine that has the package, with no flag or driver to help the extension in.

Only tests/packaged/run starts this, as root in namespaces of its own.
"""

import contextlib
import http.server
import json
import os
import shutil
import subprocess
import tempfile
import threading
import urllib.request
from pathlib import Path

from daemon import wait_for
from tools import CUBE, ToolTest

PACKAGE, OLD_PACKAGE = Path(os.environ["SC_PACKAGE"]), Path(os.environ["SC_OLD_PACKAGE"])
EXTENSION = Path("/usr/share/smartcubed/extension")
STATE = Path("/var/lib/smartcube-browsers")
DEBUG_PORT = 9222
CHROMIUM_FLAGS = ["--no-sandbox", "--no-first-run", "--disable-gpu", "--password-store=basic",
                  "--window-position=0,0", "--window-size=800,600",
                  f"--remote-debugging-port={DEBUG_PORT}"]
BARE, DEBIANS, FIREFOX = "/usr/lib/chromium/chromium", "chromium", "firefox-esr"

# No welcome over the page, no hidden copy of it for a thumbnail, and no question on quitting.
FIREFOX_SETTINGS = {"browser.aboutwelcome.enabled": False, "termsofuse.bypassNotification": True,
                    "browser.preonboarding.enabled": False, "browser.startup.page": 0,
                    "browser.pagethumbnails.capturing_disabled": True, "browser.warnOnQuit": False}

# A browser takes in a new extension while the page loads, so the page reloads until it connects.
PAGE = b"""<!DOCTYPE html><body style="height: 100vh"><script>
const tell = (news) => fetch("/news", { method: "POST", body: news });
tell(navigator.bluetooth ? `extension ${window.marker}` : "no extension");
if (!navigator.bluetooth) setTimeout(() => location.reload(), 500);
else onclick = async () => {
    onclick = null;
    const retry = setTimeout(() => location.reload(), 10000);
    const filters = [{ services: [0xc00be001] }];
    const device = await navigator.bluetooth.requestDevice({ filters });
    const service = await (await device.gatt.connect()).getPrimaryService(0xc00be001);
    const [cube] = await service.getCharacteristics();
    cube.oncharacteristicvaluechanged = ({ target: { value } }) => {
        const move = value.getUint8(15) >> 3;
        if (value.getUint8(19) >> 4 === 1) tell("ULFRBD"[move >> 2] + ["", "", "2", "'"][move % 4]);
    };
    await cube.startNotifications();
    clearTimeout(retry);
    tell("connected");
};
</script>"""


def run(*command, **options):
    done = subprocess.run(command, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          **options)
    assert done.returncode == 0, f"{command}:\n{done.stdout}"
    return done.stdout


def setUpModule():
    assert os.getpid() == 1, "this changes the system, so only tests/packaged/run may start it"
    run("ip", "link", "set", "lo", "up")
    run("mount", "-t", "tmpfs", "tmpfs", "/run")  # hides the machine's systemd and bus


class Site(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.send_header("Content-Type", "text/html")
        self.end_headers()
        self.wfile.write(PAGE)

    def do_POST(self):
        self.server.news.append(self.rfile.read(int(self.headers["Content-Length"])).decode())
        self.send_response(204)
        self.end_headers()

    def log_message(self, *arguments):
        pass


class Packaged(ToolTest):
    def setUp(self):
        self.home = Path(tempfile.mkdtemp(dir="/run"))
        self.addCleanup(shutil.rmtree, self.home, ignore_errors=True)
        for name in "etc", "opt", "usr", "var":
            upper, work = self.home / f"{name}-upper", self.home / f"{name}-work"
            upper.mkdir()
            work.mkdir()
            run("mount", "-t", "overlay", "overlay", f"/{name}",
                "-o", f"lowerdir=/{name},upperdir={upper},workdir={work}")
            self.addCleanup(run, "umount", "--lazy", f"/{name}")

        screen = subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", "800x600x24",
                                   "-nolisten", "unix"], stdout=subprocess.PIPE, text=True)
        self.addCleanup(screen.communicate)
        self.addCleanup(screen.terminate)
        self.env = dict(PATH="/usr/bin:/bin", HOME=self.home, TMPDIR=self.home, LANG="C.UTF-8",
                        DISPLAY=f":{screen.stdout.readline().strip()}")

        self.site = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Site)
        self.site.handle_error = lambda *request: None
        threading.Thread(target=self.site.serve_forever, daemon=True).start()
        self.addCleanup(self.site.server_close)
        self.addCleanup(self.site.shutdown)
        self.origin = f"http://127.0.0.1:{self.site.server_port}"

    def install(self, package=PACKAGE):
        if not package.exists():
            self.skipTest("needs a clone whose history has 79e478c")
        run("dpkg", "--force-depends", "--install", package)

    def start_cube_for_site(self):
        self.start_cube()
        self.env.update({name: value for name, value in self.daemon.env.items()
                         if name.startswith(("DBUS_", "XDG_CONFIG_"))})
        self.ctl("browser", "allow", self.origin)

    def profile(self, program):
        return self.home / program.replace("/", "-")

    @contextlib.contextmanager
    def browser(self, program, *flags, url=None):
        profile = self.profile(program)
        profile.mkdir(exist_ok=True)
        if program == FIREFOX:
            (profile / "user.js").write_text("".join(
                f'user_pref("{name}", {json.dumps(value)});\n'
                for name, value in FIREFOX_SETTINGS.items()))
            flags = ["--profile", profile, *flags]
        else:
            flags = [f"--user-data-dir={profile}", *CHROMIUM_FLAGS, *flags]
        self.site.news = []
        with subprocess.Popen([program, *flags, url or self.origin], env=self.env,
                              stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            try:
                yield
                if program == FIREFOX:
                    wait_for(lambda: self.quit(process), "Firefox to quit", pause_s=0.5)
            finally:
                process.terminate()

    def quit(self, process):
        """A signal would end Firefox before it has saved what it knows of its add-ons."""
        run("xdotool", "mousemove", "100", "450", "click", "1", "key", "ctrl+q", env=self.env)
        return process.poll() is not None

    def wait_news(self, news):
        wait_for(lambda: news in self.site.news, f"the page to say {news!r}")

    def assert_gets_a_move(self):
        def press():
            run("xdotool", "mousemove", "100", "450", "click", "1", env=self.env)
            return "connected" in self.site.news

        wait_for(lambda: any(news.startswith("extension") for news in self.site.news),
                 "the extension")
        wait_for(press, "the page to connect", pause_s=0.3)
        self.sim.command(f"turn {CUBE} F'")
        self.wait_news("F'")

    def assert_runs_the_installed_code_once(self, program):
        manifest = json.loads((EXTENSION / "manifest.json").read_text())
        if program == FIREFOX:
            wait_for(lambda: self.firefox_versions() == [manifest["version"]], "the add-on")
            return
        with urllib.request.urlopen(f"http://127.0.0.1:{DEBUG_PORT}/json") as targets:
            scripts = [each["url"] for each in json.load(targets) if "/background/" in each["url"]]
        self.assertEqual(scripts, [f"chrome-extension://{(STATE / 'id').read_text().strip()}/"
                                   + manifest["background"]["service_worker"]])

    def firefox_versions(self):
        file = self.profile(FIREFOX) / "extensions.json"
        return file.exists() and [each["version"] for each in json.loads(file.read_text())["addons"]
                                  if each["id"] == "extension@smartcubed.org"]

    def assert_works(self, program, *flags):
        with self.subTest(program), self.browser(program, *flags):
            self.assert_gets_a_move()
            self.assert_runs_the_installed_code_once(program)

    def assert_is_gone(self, program, *flags):
        with self.subTest(program), self.browser(program, *flags):
            wait_for(lambda: self.site.news[-1:] == ["no extension"] and not (
                self.firefox_versions() if program == FIREFOX else self.is_in_chromium(program)),
                "the extension to go")

    def is_in_chromium(self, program):
        settings = json.loads((self.profile(program) / "Default" / "Preferences").read_text())
        return any(each.get("manifest", {}).get("name") == "smartcubed"
                   for each in settings["extensions"]["settings"].values())

    def change_the_code(self):
        """As another build of the same version would."""
        script = next(EXTENSION.glob("background/main-*.js"))
        script.rename(script.with_name("main-0.js"))
        manifest = EXTENSION / "manifest.json"
        manifest.write_text(manifest.read_text().replace(script.name, "main-0.js"))
        with open(EXTENSION / "content" / "bluetooth.js", "a") as file:
            file.write("\nwindow.marker = 'new';\n")
        self.ctl("browser", "install")

    def test_a_first_install_and_its_removal(self):
        self.install()
        self.start_cube_for_site()
        self.assertEqual([each["message"] for each in self.ctl_json("doctor")["checks"]
                          if each["check"] == "browser"],
                         [f"{name} finds the host and the extension"
                          for name in ("Chromium", "Firefox")])
        for program in BARE, DEBIANS, FIREFOX:
            self.assert_works(program)

        run("dpkg", "--remove", "smartcubed")
        for program in BARE, DEBIANS, FIREFOX:
            self.assert_is_gone(program)
        run("dpkg", "--purge", "smartcubed")
        self.assertEqual([path for path in self.home.glob("*-upper/**/*")
                          if "smartcube" in path.name or path.match("extensions/*.json")], [])

    def test_an_upgrade_from_79e478c(self):
        self.install(OLD_PACKAGE)
        self.start_cube_for_site()
        for program in DEBIANS, FIREFOX:
            with self.browser(program):
                self.assert_gets_a_move()
        with self.browser(BARE):
            self.wait_news("no extension")

        self.install()
        self.let_firefox_notice()
        for program in BARE, DEBIANS, FIREFOX:
            self.assert_works(program)

    def test_later_upgrades_keep_the_key_and_bring_their_code(self):
        self.install()
        self.start_cube_for_site()
        key = (STATE / "key.pem").read_bytes()
        self.assert_works(BARE)
        self.assert_works(FIREFOX)
        self.install()
        self.change_the_code()
        self.assertEqual((STATE / "key.pem").read_bytes(), key)
        self.assert_takes_new_code()
        self.let_firefox_notice()
        self.assert_works(FIREFOX)
        self.assertIn("extension new", self.site.news)

    def unpack(self, script, *flags):
        """On a page that rests, since Chromium puts a policy's download off while one loads."""
        settings = self.profile(BARE) / "Default" / "Preferences"
        with self.browser(BARE, *flags, url="data:text/plain,Hello"):
            wait_for(lambda: settings.exists() and f"background/{script}" in settings.read_text(),
                     f"Chromium to have installed {script}", pause_s=0.2)

    def let_firefox_notice(self):
        """It looks for changes only once it has started, and then cuts its pages off."""
        file = self.profile(FIREFOX) / "extensions.json"

        def date():
            return [each["updateDate"] for each in json.loads(file.read_text())["addons"]
                    if each["id"] == "extension@smartcubed.org"]

        before = date()
        with self.browser(FIREFOX, url="about:blank"):
            wait_for(lambda: date() != before, "Firefox to notice the upgrade")

    def assert_takes_new_code(self, *flags):
        self.unpack("main-0.js", *flags)
        self.assert_works(BARE, *flags)
        self.assertIn("extension new", self.site.news)

    def test_the_folder_that_chromium_reads_outside_debian(self):
        Path("/etc/debian_version").unlink()
        self.install()
        self.assertFalse(Path("/usr/lib/chromium/extensions").exists())
        self.start_cube_for_site()
        self.assert_works(BARE)

    def test_braves_policy_in_a_chromium_that_is_as_strict(self):
        strict = "--extensions-install-verification=enforce"
        self.install()
        self.start_cube_for_site()
        shutil.rmtree("/etc/chromium/policies", ignore_errors=True)
        Path("/etc/chromium/policies").symlink_to("/etc/brave/policies")
        shutil.rmtree("/usr/lib/chromium/extensions")
        self.unpack("main-", strict)
        self.assert_works(BARE, strict)

        self.change_the_code()
        shutil.rmtree("/usr/lib/chromium/extensions")
        self.assert_takes_new_code(strict)
        self.ctl("browser", "uninstall")
        self.assert_is_gone(BARE, strict)

    def test_the_doctor_finds_a_users_manifest_that_hides_the_new_one(self):
        self.install(OLD_PACKAGE)
        self.start_cube_for_site()
        self.ctl("browser", "setup", "--profile", self.daemon.folder / "config" / "chromium")
        self.install()
        self.assertIn(f"lacks chrome-extension://{(STATE / 'id').read_text().strip()}/",
                      self.run_ctl("doctor", status=1).stdout)
        self.ctl("browser", "setup")
        self.assertIn("Chromium finds the host and the extension", self.ctl("doctor"))
