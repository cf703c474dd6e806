# SPDX-License-Identifier: MIT
"""The library's public names: its version script, its headers and its introspection agree."""

import re
import subprocess
import unittest
from xml.etree import ElementTree

import library
from paths import BUILD, SOURCE

FOLDER = SOURCE / "src" / "client"
SECTIONS = {version: re.findall(r"(?m)^ +(\w+);", names) for version, names in
            re.findall(r"(?ms)^(\S+) {(.*?)}", (FOLDER / "libsmartcube.sym").read_text())}
LISTED = {name for names in SECTIONS.values() for name in names}
CORE, C = (f"{{http://www.gtk.org/introspection/{name}/1.0}}" for name in ("core", "c"))
GET_TYPE = "{http://www.gtk.org/introspection/glib/1.0}get-type"


def output(*command):
    return subprocess.check_output([*command, library.LIBRARY], text=True)


class Exports(unittest.TestCase):
    def test_only_the_listed_names_are_exported(self):
        exported = {line.split()[-1] for line in output("nm", "-D", "--defined-only").splitlines()}
        self.assertEqual(exported - set(SECTIONS),
                         {f"{name}@@{node}" for node in SECTIONS for name in SECTIONS[node]})

    def test_the_headers_declare_those_and_no_others(self):
        text = "".join(header.read_text() for header in FOLDER.glob("smartcube*.h"))
        code = re.sub(r"(?s)/\*.*?\*/", "", text)
        self.assertEqual(set(re.findall(r"\b(smartcube_\w+)\(", code)), LISTED)

    def test_it_brings_none_of_the_daemons_libraries(self):
        needed = set(re.findall(r"NEEDED.*\[lib([a-z-]+?)(?:-\d.*)?\.so", output("readelf", "-d")))
        self.assertIn("gio", needed)
        self.assertFalse(needed & {"nettle", "systemd"})

    def test_bindings_get_every_name_with_its_documentation(self):
        library.needs_typelib()
        found = set()
        for element in ElementTree.parse(BUILD / "Smartcube-1.0.gir").iter():
            kind = element.tag.removeprefix(CORE)
            name = element.get(f"{C}identifier") or element.get(GET_TYPE)
            if name and (name in LISTED or kind == "member"):
                found.add(name)
                self.assertNotEqual(element.get("introspectable"), "0", name)
                self.assertTrue(element.find(f"{CORE}doc") is not None or
                                element.find(f"{CORE}return-value/{CORE}doc") is not None, name)
        self.assertLessEqual(LISTED, found)
