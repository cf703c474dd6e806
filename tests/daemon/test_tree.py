# SPDX-License-Identifier: MIT
"""The manual says what the code does."""

import graphlib
import re
import subprocess
import sys
import unittest

import paths


class Tree(unittest.TestCase):
    def test_includes_run_as_the_architecture_page_shows(self):
        page = (paths.SOURCE / "docs" / "architecture.md").read_text()
        allowed = {folder: {folder, "base", "terms", *re.findall(r"`(\w+)/`", others)}
                   for folder, others in re.findall(r"^\| `(\w+)/` \|.*\|(.*)\|$", page, re.M)}
        source = paths.SOURCE / "src"
        self.assertEqual(set(allowed), {path.name for path in source.iterdir() if path.is_dir()})

        seen = {"terms"}
        for folder, others in allowed.items():
            seen.add(folder)
            self.assertLessEqual(others, seen, f"{folder}/ may include only the rows above it")
            for path in (source / folder).rglob("*.[ch]"):
                included = set(re.findall(r'^#include "(\w+)/', path.read_text(), re.M))
                self.assertLessEqual(included, others, path)

    def test_no_files_call_each_other_in_a_circle(self):
        code = {str(path.relative_to(paths.SOURCE)):
                re.sub(r"/\*.*?\*/", "", path.read_text(), flags=re.S)
                for path in (paths.SOURCE / "src").rglob("*.c")}
        definition = r"^(?!static)(?:\w.*[ *])?((?:sc|smartcube)_\w+)\([^;{]*\)\n\{"
        homes = {}
        for file, text in code.items():
            for name in re.findall(definition, text, re.M):
                homes.setdefault(name, []).append(file)

        def callees(file):
            """The daemon and its clients share a few names; the folder tells them apart."""
            return {home for name in set(re.findall(r"\w+", code[file]))
                    for home in homes.get(name, [])
                    if home != file and home.split("/")[1] == file.split("/")[1]}

        calls = {file: callees(file) for file in code}
        self.assertIn("src/bluez/remote.c", calls["src/bluez/link.c"])
        graphlib.TopologicalSorter(calls).prepare()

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
