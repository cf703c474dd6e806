# SPDX-License-Identifier: MIT
"""The installed package under the real systemd and polkit."""

import json
import os
import re
import socket
import time
from pathlib import Path

import cube
import frames
import paths
from machine import CONFIGURATION, SOCKET, MachineTest, run, run_python_as_guest, unit, until


class Service(MachineTest):
    def test_a_socket_client_starts_it(self):
        self.assertEqual(unit("smartcubed.service", "ActiveState"), "inactive")
        self.assertEqual([frame.type for frame in self.reader().snapshot], [frames.REPLY])
        self.assertEqual(unit("smartcubed.service", "ActiveState"), "active")

    def test_a_dbus_call_starts_it_in_its_sandbox(self):
        self.assertEqual(unit("smartcubed.service", "ActiveState"), "inactive")
        self.assertEqual(json.loads(run("smartcubectl", "status", "--json"))["bluetooth"], "ready")

        process = Path("/proc") / unit("smartcubed.service", "MainPID")
        self.assertEqual(process.owner(), "smartcubed")
        self.assertRegex((process / "status").read_text(), r"(?s)CapBnd:\s0+\n.*Seccomp:\s2")
        self.assertNotEqual(os.readlink(process / "ns/net"), os.readlink("/proc/1/ns/net"))
        run("systemd-analyze", "security", "--threshold=10", "smartcubed.service")

    def test_it_reports_to_systemd_and_lets_go_when_stopped(self):
        address = self.connect("gan-gen2")
        until(lambda: unit("smartcubed.service", "StatusText").startswith("1 connected, 1 known"),
              "the status line")
        until(lambda: "ready" in run("journalctl", f"SMARTCUBE_ADDRESS={address}"), "the entry")
        petted = unit("smartcubed.service", "WatchdogTimestampMonotonic")
        until(lambda: unit("smartcubed.service", "WatchdogTimestampMonotonic") != petted,
              "the watchdog")

        run("systemctl", "stop", "smartcubed.service")
        self.sim.command("wait disconnected")

    def test_the_user_units(self):
        runtime = "XDG_RUNTIME_DIR=/run/guest"
        run("systemd-run", "--unit=guest", "--uid=guest", "--service-type=notify", "-E", runtime,
            "-p", "Delegate=yes", "-p", "RuntimeDirectory=guest", "/lib/systemd/systemd", "--user")
        self.addCleanup(run, "systemctl", "stop", "guest")
        session = ["env", "-u", "DBUS_SESSION_BUS_ADDRESS", runtime]
        run(*session, "systemctl", "--user", "start", "smartcubed.service", user="guest")

        address = self.sim.command("add gan-i-carry")
        run(*session, "smartcubectl", "connect", "--timeout=80", user="guest")
        reader = frames.Reader("/run/guest/smartcubed/frames.sock")
        self.addCleanup(reader.close)
        self.sim.command("turn R")
        self.assertEqual(reader.moves(1, address), ["R"])
        self.assertEqual(unit("smartcubed.service", "ActiveState"), "inactive")

    def test_clients_work_again_once_a_typo_is_mended(self):
        original = CONFIGURATION.read_text()
        self.addCleanup(CONFIGURATION.write_text, original)
        CONFIGURATION.write_text(original.replace("#idle-timeout=300", "idle-timout=300"))
        for _ in range(25):  # past systemd's usual limits on starts and on triggers
            with socket.socket(socket.AF_UNIX) as client:
                client.settimeout(frames.DEADLINE_S)
                client.connect(SOCKET)
                self.assertEqual(client.recv(64), b"")
        self.assertIn("idle-timout", run("journalctl", "-u", "smartcubed.service"))
        self.assertEqual(unit("smartcubed.socket", "ActiveState"), "active")

        CONFIGURATION.write_text(original)
        self.assertEqual([frame.type for frame in self.reader().snapshot], [frames.REPLY])
        self.assertEqual(json.loads(run("smartcubectl", "status", "--json"))["bluetooth"], "ready")

    def test_the_radio_is_let_go_after_the_idle_timeout(self):
        original = CONFIGURATION.read_text()
        self.addCleanup(CONFIGURATION.write_text, original)
        CONFIGURATION.write_text(original.replace("#idle-timeout=300", "idle-timeout=5"))
        reader = self.reader()
        held, missing = self.connect("gan-gen2"), self.connect("gan-gen4")
        self.sim.command(f"remove {missing}")
        until(lambda: self.adapter("Discovering"), "a scan for the missing cube")

        reader.close()
        left = time.monotonic()
        self.sim.command(f"wait {held} disconnected 60")
        self.assertGreaterEqual(time.monotonic() - left, 5)
        until(lambda: self.adapter("Discovering") is False, "the end of the scan")


class Permissions(MachineTest):
    def test_anyone_may_read_but_forgetting_takes_a_rule(self):
        address = self.connect("gan-gen2,state=R")
        self.assertEqual(run("smartcubectl", "status", "-f", "facelets", user="guest").strip(),
                         cube.turn(cube.SOLVED, "R"))
        read = f"import frames; print(frames.Reader('{SOCKET}').snapshot[0].address)"
        self.assertEqual(run_python_as_guest(read), address)
        refusal = run("smartcubectl", "forget", user="guest", status=1)
        self.assertIn("org.smartcubed.manage", refusal)
        self.assertIn("but not connect", run("smartcubectl", "doctor", user="guest"))
        self.assertTrue(self.client.get("Device1.Known", address))

        page = (paths.SOURCE / "docs" / "service.md").read_text()
        rule = Path("/etc/polkit-1/rules.d/50-smartcubed.rules")
        rule.parent.mkdir(parents=True, exist_ok=True)
        rule.write_text(re.search(r"```js\n(.*?)```", page, re.S)[1])
        self.addCleanup(run, "systemctl", "restart", "polkit")
        self.addCleanup(rule.unlink)
        run("systemctl", "restart", "polkit")
        run("smartcubectl", "forget", user="guest")
        self.assertFalse(self.client.devices().get(address, {}).get("Known"))

    def test_without_polkit_only_root_may_forget(self):
        self.connect("gan-gen2")
        run("systemctl", "mask", "--now", "polkit")
        self.addCleanup(run, "systemctl", "unmask", "polkit")
        self.assertIn("only root", run("smartcubectl", "forget", user="guest", status=1))
        run("smartcubectl", "forget")

    def test_one_user_cannot_take_every_place(self):
        self.reader()
        hoard = (f"import frames; readers = [frames.Reader('{SOCKET}') for _ in range(256)];"
                 "print(sum(reader.snapshot[-1].value == 0 for reader in readers))")
        self.assertEqual(run_python_as_guest(hoard), "128")
