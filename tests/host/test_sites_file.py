# SPDX-License-Identifier: MIT
"""The file of sites where users keep it, and while they edit it."""

import json
import re
import shutil
from pathlib import Path

from daemon import wait_for
from host import CRITERIA, SITE, HostTest
from paths import CTL

ELSEWHERE = "https://other.example"
RELEASED = Path(__file__).parents[1] / "released" / "data" / "sites.json"


def count_pauses(program):
    status = Path(f"/proc/{program.pid}/status").read_text()
    return int(re.search(r"\nvoluntary_ctxt_switches:\s*(\d+)", status)[1])


class FileTest(HostTest):
    def setUp(self):
        self.start_cube()
        self.config = self.daemon.folder / "config"
        self.file = self.config / "smartcubed" / "sites.json"
        self.dotfiles = self.daemon.folder / "dotfiles"
        self.file.parent.mkdir(parents=True)
        self.dotfiles.mkdir()
        self.file.write_text(json.dumps(dict(version=1, sites=[dict(origin=ELSEWHERE)])))

    def remove_site(self, path):
        """As an editor does that saves atomically."""
        stored = json.loads(path.read_text())
        stored["sites"] = [site for site in stored["sites"] if site["origin"] != SITE]
        path.with_suffix(".new").write_text(json.dumps(stored))
        path.with_suffix(".new").rename(path)

    def assert_alive(self, app):
        expected = [*app.moves, "R"]
        self.sim.command("turn R")
        wait_for(lambda: app.moves == expected, "a move")
        self.assertFalse(app.dropped())


class Places(FileTest):
    def test_a_symlink_is_written_through_and_watched(self):
        target = self.file.rename(self.dotfiles / "sites.json")
        (self.dotfiles / "between").symlink_to("sites.json")
        self.file.symlink_to("../../dotfiles/between")
        app = self.app("gan-gen2")
        self.assertTrue(self.file.is_symlink())
        self.assertIn(SITE, target.read_text())
        self.remove_site(target)
        wait_for(app.dropped, "the link to end")

    def test_a_symlink_to_a_file_that_is_yet_to_be(self):
        self.file.unlink()
        self.file.symlink_to(self.dotfiles / "new" / "sites.json")
        self.ctl("browser", "allow", SITE)
        self.assertIn(SITE, (self.dotfiles / "new" / "sites.json").read_text())

    def test_a_symlink_to_itself(self):
        self.file.unlink()
        self.file.symlink_to("sites.json")
        self.assertIn("symbolic links", self.complaint("browser", "allow", SITE))
        self.assertEqual(self.host().page("devices"), dict(devices=[]))

    def test_a_folder_on_the_way_is_moved(self):
        for folder in self.file.parent, self.config:
            with self.subTest(folder.name):
                app = self.app("gan-gen2")
                folder.rename(self.dotfiles / folder.name)
                wait_for(app.dropped, "the link to end")

    def test_the_folder_is_moved_and_linked_back(self):
        app = self.app("gan-gen2")
        self.file.parent.rename(self.dotfiles / "smartcubed")
        self.file.parent.symlink_to(self.dotfiles / "smartcubed")
        self.assert_alive(app)
        self.remove_site(self.dotfiles / "smartcubed" / "sites.json")
        wait_for(app.dropped, "the link to end")

    def test_the_folder_is_replaced(self):
        app = self.app("gan-gen2")
        shutil.copytree(self.file.parent, self.dotfiles / "copy")
        self.file.parent.rename(self.dotfiles / "old")
        (self.dotfiles / "copy").rename(self.file.parent)
        self.assert_alive(app)
        self.remove_site(self.file)
        wait_for(app.dropped, "the link to end")


class Editing(FileTest):
    def test_links_outlast_a_save(self):
        app, text = self.app("gan-gen2"), self.file.read_text()
        for unfinished in None, "", text[:40]:
            self.file.unlink()
            if unfinished is not None:
                self.file.write_text(unfinished)
            devices = app.host.page("devices")["devices"]  # which has it read the file
            self.file.write_text(text)
            self.assertEqual(len(devices), 1)
            self.assert_alive(app)

    def test_a_file_that_stays_damaged_ends_them_and_says_so(self):
        app = self.app("gan-gen2")
        self.file.write_text("{")
        wait_for(app.dropped, "the link to end")
        self.assertEqual(app.why_dropped(), ["unreadable"])

    def test_allowing_a_site_waits_for_the_save(self):
        text = self.file.read_text()
        with self.file.open("w") as editor:
            program = self.launch(CTL, "browser", "allow", SITE)
            wait_for(lambda: program.poll() is not None or count_pauses(program) > 10)
            editor.write(text)
        self.assertEqual(program.status(), 0)
        self.assertEqual(self.ctl_json("browser", "list")["sites"], [ELSEWHERE, SITE])

    def test_members_that_we_do_not_know_are_kept(self):
        self.grant(CRITERIA["qiyi"])
        stored = json.loads(self.file.read_text())
        stored["note"] = dict(text="würfel", values=[1.5, None, 2 ** 40])
        for site in stored["sites"]:
            site["note"] = site["origin"]
        stored["sites"][1]["devices"][0]["note"] = True
        self.file.write_text(json.dumps(stored))

        self.ctl("browser", "allow", "https://third.example")
        self.grant(CRITERIA["qiyi"])
        self.ctl("browser", "revoke", "https://third.example")
        self.assertEqual(json.loads(self.file.read_text()), stored)


class Released(FileTest):
    def test_a_file_of_the_last_release(self):
        """The IDs are those that its host gave to the page."""
        shutil.copy(RELEASED, self.file)
        host = self.host()
        devices = host.page("devices")["devices"]
        self.assertEqual(devices, [
            dict(id="f8b6c639a196dc2b56e5df33cbdace89", name="GAN12uiFp-3153"),
            dict(id="73617ea2ca2896bf15d0b728edaab061", name="GiC3153")])
        self.assertEqual(self.connect_app(host, devices[0]).driver, "gan-gen2")
        self.ctl("browser", "allow", SITE)
        self.assertEqual(json.loads(self.file.read_text()), json.loads(RELEASED.read_text()))
