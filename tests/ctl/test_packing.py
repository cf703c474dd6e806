# SPDX-License-Identifier: MIT
"""What is made of the extension: the .crx and the files that offer it, and the stores' archives."""

import hashlib
import io
import json
import os
import shutil
import struct
import subprocess
import tempfile
import unittest
import zipfile
from pathlib import Path

from paths import BUILD, CTL

SCRIPT = BUILD / "src" / "ctl" / "browser" / "smartcube-browsers"
VERSION = subprocess.check_output([CTL, "--version"], text=True).split()[-1]


def fields(message):
    """Of a protobuf message whose fields all have a length."""
    def number():
        value = shift = 0
        while (byte := stream.read(1)[0]) & 128:
            value, shift = value | (byte & 127) << shift, shift + 7
        return value | byte << shift

    stream, found = io.BytesIO(message), {}
    while stream.tell() < len(message):
        tag = number() >> 3
        found[tag] = stream.read(number())
    return found


class Packing(unittest.TestCase):
    def setUp(self):
        if not shutil.which("zip") or not shutil.which("openssl"):
            self.skipTest("needs zip and openssl")
        self.root = Path(tempfile.mkdtemp(prefix="smartcubed-"))
        self.addCleanup(shutil.rmtree, self.root)

    def make(self, *arguments):
        subprocess.run(["make", "-s", "-C", BUILD, *arguments], check=True,
                       env={"PATH": os.environ["PATH"]}, stdout=subprocess.DEVNULL)

    def assert_is_whole(self, archive):
        """Returns its manifest."""
        manifest = json.loads(archive.read("manifest.json"))
        self.assertEqual(("key" in manifest, manifest["version"][:len(VERSION)]), (False, VERSION))
        self.assertEqual({name for name in archive.namelist() if not name.endswith("/")},
                         {str(path.relative_to(BUILD / "extension"))
                          for path in (BUILD / "extension").rglob("*.*")})
        return manifest


class Install(Packing):
    def setUp(self):
        super().setUp()
        self.make("install-extension", "install-pkgdataDATA", f"DESTDIR={self.root}")
        for name in "etc/opt", "opt", "usr/lib", "usr/share":
            (self.root / name).mkdir(parents=True, exist_ok=True)

    def script(self, action, status=0):
        done = subprocess.run(["sh", SCRIPT, action], text=True, capture_output=True, umask=0o077,
                              env={**os.environ, "DESTDIR": str(self.root)})
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stderr

    def find(self, name):
        found, = self.root.rglob(name)
        return found

    def packed_id(self):
        return self.find("id").read_text().strip()

    def offers(self):
        return {str(path.parent.relative_to(self.root)): json.loads(path.read_text())
                for path in self.root.rglob(f"{self.packed_id()}.json")}

    def test_the_crx_is_signed_by_the_key_that_gives_its_id(self):
        self.script("install")
        crx = self.find("*.crx").read_bytes()
        magic, version, size = struct.unpack_from("<4sII", crx)
        header, archive = fields(crx[12:12 + size]), crx[12 + size:]
        proof, signed = fields(header[2]), header[10000]
        digest = hashlib.sha256(proof[1]).digest()[:16]
        self.assertEqual((magic, version, fields(signed)), (b"Cr24", 3, {1: digest}))
        self.assertEqual(self.packed_id(),
                         "".join(chr(97 + int(digit, 16)) for digit in digest.hex()))

        (self.root / "public").write_bytes(proof[1])
        (self.root / "signature").write_bytes(proof[2])
        prefix = b"CRX3 SignedData\0" + struct.pack("<I", len(signed))
        subprocess.run("openssl dgst -sha256 -keyform DER -verify public -signature signature",
                       shell=True, cwd=self.root, check=True, stdout=subprocess.DEVNULL,
                       input=prefix + signed + archive)
        self.assert_is_whole(zipfile.ZipFile(io.BytesIO(archive)))

    def test_every_browser_is_served_and_only_the_key_is_secret(self):
        before = set(self.root.rglob("*"))
        self.script("install")
        self.assertEqual(set(self.offers()), {f"usr/share/{name}/extensions" for name in
                                              ("chromium", "google-chrome", "microsoft-edge")})
        for name in "chromium", "opt/chrome", "opt/edge":
            manifest = self.root / "etc" / name / "native-messaging-hosts/org.smartcubed.host.json"
            self.assertIn(f"chrome-extension://{self.packed_id()}/",
                          json.loads(manifest.read_text())["allowed_origins"])
        self.assertEqual({path.name: path.stat().st_mode & 0o777
                          for path in set(self.root.rglob("*")) - before
                          if not path.stat().st_mode & 0o004}, {"key.pem": 0o600})

    def test_debians_chromium_and_vivaldi_find_it_beside_their_binaries(self):
        (self.root / "etc" / "debian_version").touch()
        (self.root / "opt" / "vivaldi").mkdir()
        self.script("install")
        self.assertLess({"usr/lib/chromium/extensions", "opt/vivaldi/extensions"},
                        set(self.offers()))
        self.assertFalse((self.root / "usr/share/chromium").exists())

    def test_the_version_rises_only_with_the_code(self):
        versions, manifest = [], self.find("manifest.json")
        for change in "", "", "\n", "", "\n":
            manifest.write_text(manifest.read_text() + change)
            self.script("install")
            offer = self.offers()["usr/share/chromium/extensions"]
            packed = self.assert_is_whole(zipfile.ZipFile(f"{self.root}{offer['external_crx']}"))
            self.assertEqual(packed["version"], offer["external_version"])
            versions.append(packed["version"].removeprefix(VERSION))
        self.assertEqual(versions, ["", "", ".1", ".1", ".2"])

    def test_removal_leaves_the_key_and_what_others_put_there(self):
        others = self.root / "etc/opt/chrome/native-messaging-hosts/other.json"
        others.parent.mkdir(parents=True)
        others.touch()
        before = set(self.root.rglob("*"))
        self.script("uninstall")
        self.script("install")
        first, state = self.packed_id(), self.find("key.pem").parent
        self.script("uninstall")
        self.assertEqual(set(self.root.rglob("*")),
                         {*before, *(state / name for name in ("", "key.pem", "version")),
                          *(folder for folder in state.parents if self.root in folder.parents)})
        self.script("install")
        self.assertEqual(self.packed_id(), first)

    def test_a_damaged_key_is_kept_and_a_new_one_leaves_no_second_copy(self):
        self.script("install")
        first, key = self.packed_id(), self.find("key.pem")
        key.write_text("not a key")
        self.assertIn("Remove it", self.script("install", status=1))
        self.assertEqual((key.read_text(), len(self.offers())), ("not a key", 3))
        key.unlink()
        self.script("install")
        self.assertEqual((list(self.root.rglob(f"{first}.json")), len(self.offers())), ([], 3))

    def test_firefox_gets_a_link(self):
        self.assertEqual(self.find("extension@smartcubed.org").resolve(),
                         self.find("manifest.json").parent.resolve())


class Stores(Packing):
    def archive(self, store):
        self.make("store-archives")
        return BUILD / f"smartcubed-{VERSION}-{store}.zip"

    def test_each_archive_has_its_own_browsers_keys(self):
        for store, start, has_id in [("chrome", "service_worker", False),
                                     ("firefox", "scripts", True)]:
            with zipfile.ZipFile(self.archive(store)) as archive:
                manifest = self.assert_is_whole(archive)
            self.assertEqual((set(manifest["background"]), "browser_specific_settings" in manifest),
                             ({start, "type"}, has_id))

    def test_mozillas_linter_finds_no_error(self):
        linter = Path(os.environ.get("SC_NODE_MODULES", "/nonexistent"), ".bin", "web-ext")
        if not linter.exists():
            self.skipTest("needs web-ext in $SC_NODE_MODULES")
        report = subprocess.run(
            [linter, "lint", "--no-config-discovery", "--output=json", "--source-dir",
             self.archive("firefox")], env={**os.environ, "NO_UPDATE_NOTIFIER": "1"},
            capture_output=True).stdout
        self.assertEqual(json.loads(report)["errors"], [])
