# SPDX-License-Identifier: MIT
"""What is installed beside the programs: man pages, completion, settings and units."""

import os
import re
import shutil
import subprocess

import paths
from tools import ToolTest


def output(*command, **options):
    return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                          check=True, **options).stdout


def options_of(*command):
    return set(re.findall(r"^  (?:-., )?(--[a-z-]+)", output(*command, "--help"), re.M))


def man_page(name):
    return (paths.BUILD / "docs" / "man" / name).read_text().replace("\\-", "-")


def words_in(text):
    return set(re.findall(r"--[a-z-]+", text))


class Files(ToolTest):
    def need(self, program):
        if not shutil.which(program):
            self.skipTest(f"needs {program}")

    def test_the_man_pages_have_every_command_and_option(self):
        self.assertEqual(options_of(paths.DAEMON), words_in(man_page("smartcubed.8")))
        self.assertEqual(options_of(paths.SIM), words_in(man_page("smartcube-sim.1")))

        entries = dict(re.findall(r"^\.TP\n\\fB([a-z-]+)\\fR(.*?)(?=^\.)",
                                  man_page("smartcubectl.1"), re.M | re.S))
        self.assertEqual(set(entries),
                         set(re.findall(r"^  ([a-z][a-z-]+) ", output(paths.CTL, "--help"), re.M)))
        for command, entry in entries.items():
            self.assertEqual(options_of(paths.CTL, command) - {"--help", "--bus", "--json"},
                             words_in(entry), command)

    def test_the_man_pages_are_well_formed(self):
        self.need("groff")
        pages = list((paths.BUILD / "docs" / "man").glob("*.[1-8]"))
        self.assertEqual(len(pages), 6)
        # Where lines break depends on the length of the prefix.
        self.assertEqual(output("groff", "-man", "-Tutf8", "-ww", "-Wbreak", "-z", *pages), "")

    def test_the_default_configuration_has_every_key_and_each_works(self):
        text = (paths.SOURCE / "contrib" / "smartcubed.conf").read_text()
        keys = re.findall(r"^#([a-z-]+)=", text, re.M)
        self.assertEqual({f"--{key}" for key in keys},
                         options_of(paths.DAEMON) - {"--config", "--help", "--version"})
        for key in keys:
            self.assertIn(f" {key}= ", man_page("smartcubed.conf.5"))

        self.start(start=False)
        uncommented = self.daemon.folder / "smartcubed.conf"
        uncommented.write_text(re.sub(r"^#(?=[a-z])", "", text, flags=re.M))
        self.daemon.start(f"--config={uncommented}")
        self.daemon.wait_gateway("Bluetooth", "ready")

    def test_the_sandbox_has_an_exposure_of_at_most_one(self):
        self.need("systemd-analyze")
        if "--offline" not in output("systemd-analyze", "--help"):
            self.skipTest("needs systemd 250")
        output("systemd-analyze", "security", "--offline=true", "--threshold=10",
               paths.BUILD / "systemd" / "system" / "smartcubed.service")

    def test_the_programs_need_no_more_than_systemd_249(self):
        """GLib's own headers hold the code to its oldest version, and libsystemd's cannot."""
        symbols = output("nm", "-D", paths.DAEMON, paths.CTL, paths.SIM)
        self.assertLessEqual(max(map(int, re.findall(r"@LIBSYSTEMD_(\d+)", symbols))), 249)

    def complete(self, *words):
        script = '''. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
            _smartcubed "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}"'''
        env = {**self.daemon.env, "PATH": f"{paths.BUILD}:{os.environ['PATH']}"}
        return output("bash", "-c", script, paths.SOURCE / "contrib" / "completion.bash", *words,
                      env=env, cwd=self.daemon.folder).split()

    def test_completion(self):
        self.start_cube()
        self.daemon.connect(self.add("gan-gen4,name=GAN$(touch ran)"))
        self.ctl("browser", "allow", "cstimer.net")
        for words, expected in [
            (["smartcubectl", "con"], ["connect", "convert"]),
            (["smartcubectl", "--json", "list", "--s"], ["--scan"]),
            (["smartcubectl", "convert", "--to", "cub"], ["cubies", "cubecode"]),
            (["smartcubectl", "status", "--format", "=", "fa"], ["facelets"]),
            (["smartcubectl", "browser", "re"], ["revoke"]),
            (["smartcubectl", "browser", "revoke", ""], ["https://cstimer.net"]),
            (["smartcubectl", "forget", ""], ["GANalpha"]),
            (["smartcubed", "--auto-connect", "="], ["known", "any", "none"]),
            (["smartcube-sim", "--device", "qi"], ["qiyi", "qiyi-timer", "qiyi-timer-v2"]),
        ]:
            self.assertEqual(self.complete(*words), expected, words)
        self.assertFalse((self.daemon.folder / "ran").exists())
