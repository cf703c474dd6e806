# SPDX-License-Identifier: MIT
"""The manual says what the code does."""

import re
import subprocess
import sys
import unittest

import paths


class Tree(unittest.TestCase):
    def test_includes_run_as_the_architecture_page_shows(self):
        page = (paths.SOURCE / "docs" / "architecture.md").read_text()
        allowed = {folder: {folder, "base", *re.findall(r"`(\w+)/`", others)}
                   for folder, others in re.findall(r"^\| `(\w+)/` \|.*\|(.*)\|$", page, re.M)}
        source = paths.SOURCE / "src"
        self.assertEqual(set(allowed), {path.name for path in source.iterdir() if path.is_dir()})

        seen = set()
        for folder, others in allowed.items():
            seen.add(folder)
            self.assertLessEqual(others, seen, f"{folder}/ may include only the rows above it")
            for path in (source / folder).rglob("*.[ch]"):
                included = set(re.findall(r'^#include "(\w+)/', path.read_text(), re.M))
                self.assertLessEqual(included, others, path)

    def test_the_dbus_page_is_up_to_date(self):
        subprocess.run([sys.executable, paths.SOURCE / "contrib" / "dbus-reference", "--check"],
                       check=True)

    def test_the_daemon_page_has_every_flag(self):
        usage = subprocess.run([paths.DAEMON, "--help"], capture_output=True, text=True).stdout
        page = (paths.SOURCE / "docs" / "daemon.md").read_text()
        self.assertEqual(set(re.findall(r"(--[a-z-]+)", usage)),
                         set(re.findall(r"`(--[a-z-]+)", page)))

    def test_links_between_pages_lead_somewhere(self):
        for page in [paths.SOURCE / "README.md", *(paths.SOURCE / "docs").glob("*.md")]:
            for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
