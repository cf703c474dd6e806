# SPDX-License-Identifier: MIT
"""The manual says what the code does."""

import collections
import functools
import graphlib
import re
import subprocess
import sys
import unittest
from pathlib import Path

import paths


SOURCE = paths.SOURCE / "src"


def folder_of(file):
    return file.parts[0]


@functools.cache
def symbols():
    """For each C file, the global names that its object defines, and those that it needs."""
    found = {}
    for path in SOURCE.rglob("*.c"):
        file = path.relative_to(SOURCE)
        folder = paths.BUILD / "src" / file.parent
        objects = [each for pattern in (f"{file.stem}.o", f"*_*-{file.stem}.o")
                   for each in [*folder.glob(pattern), *folder.glob(f".libs/{pattern}")]]
        if not objects:
            continue  # it is for a library that configure did not find
        listing = subprocess.check_output(
            ["nm", "-gP", max(objects, key=lambda each: each.stat().st_mtime)], text=True)
        ours = re.findall(r"^((?:sc|smartcube)_\w+) (\w)", listing, re.M)
        found[file] = ({name for name, kind in ours if kind != "U"},
                       {name for name, kind in ours if kind == "U"})
    return found


def files_used():
    homes = {name: file for file, (defined, _) in symbols().items() for name in defined}
    return {file: {homes[name] for name in needed} for file, (_, needed) in symbols().items()}


@functools.cache
def code():
    return {path.relative_to(SOURCE): re.sub(r"/\*.*?\*/", "", path.read_text(), flags=re.S)
            for path in SOURCE.rglob("*.[ch]")}


def doubles(names_by_file):
    homes = collections.defaultdict(list)
    for file, names in names_by_file.items():
        for name in names:
            homes[name].append(str(file))
    return {name: files for name, files in homes.items() if len(files) > 1}


class Tree(unittest.TestCase):
    maxDiff = None

    def test_folders_use_what_the_architecture_page_shows(self):
        page = (paths.SOURCE / "docs" / "architecture.md").read_text()
        shown = {folder: set(re.findall(r"`(\w+)/`", others))
                 for folder, others in re.findall(r"^\| `(\w+)/` \|.*\|(.*)\|$", page, re.M)}
        self.assertEqual(set(shown), {path.name for path in SOURCE.iterdir() if path.is_dir()})

        used = {folder: set() for folder in shown}
        for file, text in code().items():
            used[folder_of(file)] |= set(re.findall(r'^#include "(\w+)/', text, re.M))
        for file, others in files_used().items():
            used[folder_of(file)] |= set(map(folder_of, others))

        above = set()
        for folder, others in used.items():
            above.add(folder)
            with self.subTest(folder):
                self.assertLessEqual(others, above, "it may use only the rows above its own")
                self.assertEqual(others - {folder, "base", "terms"}, shown[folder])

    def test_no_files_call_each_other_in_a_circle(self):
        calls = files_used()
        self.assertIn(Path("bluez/remote.c"), calls[Path("bluez/link.c")])
        graphlib.TopologicalSorter(calls).prepare()

    def test_no_function_or_variable_is_defined_twice(self):
        inline = r"^static inline .*?\b(sc_\w+)\("
        defined = {file: set(re.findall(inline, text, re.M)) | symbols().get(file, [set()])[0]
                   for file, text in code().items()}
        self.assertIn("sc_device_new", defined[Path("gateway/device.c")])
        self.assertEqual(doubles(defined), {})

    def test_no_type_has_two_meanings(self):
        typedef = r"^(?:\} |typedef [^;{(]*\(\*|typedef [^;{(]*[ *])((?:Sc|Smartcube)\w+)[;)\[]"
        # A header may announce a structure that another header announces too.
        announcement = r"^typedef struct _?(\w+) \1;"
        defined = {file: set(re.findall(typedef, re.sub(announcement, "", text, flags=re.M), re.M) +
                             re.findall(r"^struct _?((?:Sc|Smartcube)\w+) \{", text, re.M))
                   for file, text in code().items()}
        self.assertLessEqual({"ScPump", "ScPumpFunc", "ScKind"}, set().union(*defined.values()))
        self.assertEqual(doubles(defined), {})

    def test_no_function_is_there_for_the_tests_alone(self):
        needed = set().union(*(needed for _, needed in symbols().values()))
        unused = [name for file, (defined, _) in symbols().items() for name in defined - needed
                  if name.startswith("sc_") and len(re.findall(rf"\b{name}\b", code()[file])) == 1]
        self.assertEqual(unused, [])

    def test_the_dbus_page_is_up_to_date(self):
        subprocess.run([sys.executable, paths.SOURCE / "contrib" / "dbus-reference", "--check"],
                       check=True)

    def test_the_daemon_page_has_every_flag(self):
        usage = subprocess.run([paths.DAEMON, "--help"], capture_output=True, text=True).stdout
        page = (paths.SOURCE / "docs" / "daemon.md").read_text()
        self.assertEqual(set(re.findall(r"(--[a-z-]+)", usage)),
                         set(re.findall(r"`(--[a-z-]+)", page)))

    def test_links_between_pages_lead_somewhere(self):
        for page in [*paths.SOURCE.glob("*.md"), *(paths.SOURCE / "docs").rglob("*.md")]:
            for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)", page.read_text()):
                target = page.parent / file if file else page
                self.assertTrue(target.exists(), f"{page.name}: {file}")
                if anchor:
                    headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
                    self.assertIn(anchor, [re.sub(r"[^\w -]", "", heading).replace(" ", "-")
                                           for heading in headings], f"{page.name}: {file}")
