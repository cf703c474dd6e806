# SPDX-License-Identifier: MIT
"""smartcubectl bind from the package, with its keys read back from the kernel."""

import json
import os
import select
import signal
import struct
from pathlib import Path

import frames
import paths
from machine import MachineTest, run, until
from tools import Program

EVENT, EV_KEY = struct.Struct("llHHi"), 1
NAMES = {17: "W", 29: "Ctrl", 42: "Shift", 44: "Z", 57: "Space", 105: "Left", 164: "PlayPause"}
FILE = Path("/tmp/.config/smartcubed/bindings")  # the guest's own


def keyboards():
    return [name.parents[1].name for name in Path("/sys/class/input").glob("event*/device/name")
            if name.read_text() == "smartcubectl bind\n"]


class Bind(MachineTest):
    def write(self, text):
        FILE.parent.mkdir(parents=True, exist_ok=True)
        FILE.write_text(text)

    def bind(self, text):
        self.write(text)
        self.program = Program(["smartcubectl", "bind", f"--file={FILE}"])
        self.addCleanup(self.program.close)

    def open_keyboard(self):
        self.device = f"/dev/input/{until(keyboards, 'the keyboard')[0]}"
        until(Path(self.device).exists, "its node")
        self.fd = os.open(self.device, os.O_RDONLY)
        self.addCleanup(os.close, self.fd)

    def assert_keys(self, text):
        """Such as "+Z -Z". Returns the times, in seconds."""
        keys, times = [], []
        while len(keys) < len(text.split()):
            self.assertTrue(select.select([self.fd], [], [], frames.DEADLINE_S)[0], keys)
            seconds, micro, kind, code, down = EVENT.unpack(os.read(self.fd, EVENT.size))
            if kind == EV_KEY:
                keys.append("-+"[down] + NAMES.get(code, str(code)))
                times.append(seconds + micro / 1e6)
        self.assertEqual(" ".join(keys), text)
        return times

    def turn(self, moves, keys):
        self.sim.command(f"turn {moves}")
        return self.assert_keys(keys)

    def test_keys_reach_the_kernel_from_a_keyboard(self):
        self.connect("gan-i-carry")
        self.bind("U = run true")
        self.program.err.until(" is connected.")
        self.assertEqual(keyboards(), [])

        self.write("U = key left\nF2 = key Ctrl+Z\nD = hold Space 300ms\nR = hold Shift+W 60s\n"
                   "L = key Shift+Z\nB = pause")
        self.open_keyboard()
        until(lambda: "ID_INPUT_KEYBOARD=1" in run("udevadm", "info", self.device), "udev")
        self.assertNotRegex(run("udevadm", "info", self.device), "JOYSTICK|MOUSE")
        self.turn("U", "+Left -Left")
        self.turn("F' F'", "+Ctrl +Z -Z -Ctrl")
        down, up = self.turn("D", "+Space -Space")
        self.assertGreater(up - down, 0.25)
        self.turn("R R L B", "+Shift +W +Z -Z -W -Shift")
        self.write("R = run true")
        until(lambda: not keyboards(), "the keyboard to go")

    def test_no_key_stays_down(self):
        self.connect("gan-i-carry")
        self.bind("R = hold W 60s")
        self.open_keyboard()
        for upset in [lambda: self.sim.command("drop"),
                      lambda: run("systemctl", "kill", "--signal=KILL", "smartcubed.service")]:
            self.program.err.until(" is connected.")
            down, = self.turn("R", "+W")
            self.program.send_signal(signal.SIGTSTP)
            upset()
            self.assertLess(self.assert_keys("-W")[0] - down, 50)

        # Its last events cannot be read back: the kernel drops unread ones with the device.
        self.program.err.until(" is connected.")
        self.turn("R", "+W")
        self.assertEqual(self.program.interrupt(), 0)
        self.assertEqual(keyboards(), [])

    def sit_down(self):
        """Gives the guest the active session at the seat, and so a user manager."""
        Path("/etc/pam.d").mkdir(exist_ok=True)
        for service in "seat", "systemd-user":
            Path("/etc/pam.d", service).write_text(
                "account required pam_permit.so\nsession required pam_systemd.so\n")
        run("systemd-run", "--unit=seat", "--uid=guest", "-p", "PAMName=seat", "-p",
            "TTYPath=/dev/tty1", "-p", "StandardInput=tty", "-E", "XDG_SEAT=seat0", "-E",
            "XDG_VTNR=1", "sleep", "infinity")
        self.addCleanup(run, "loginctl", "terminate-user", "guest")
        until(Path("/run/user/1000/bus").exists, "the session")

    def as_guest(self, *command, **options):
        return run("env", "HOME=/tmp", "XDG_RUNTIME_DIR=/run/user/1000", *command, user="guest",
                   **options)

    def test_a_real_recording_runs_a_command_and_presses_a_key_through_the_user_unit(self):
        trace = paths.shared_file("captures/gan-gen4-i4.jsonl")
        moves = json.loads(trace.with_suffix(".expected.json").read_text())["moves"].split()
        ran = Path("/tmp/ran")
        self.write(f"{moves[0]} = key PlayPause\n{moves[0]} = run echo $SMARTCUBE_MOVE >>{ran}")
        self.sit_down()

        self.assertEqual(self.as_guest("systemctl", "--user", "is-enabled", "smartcubectl-bind",
                                       status=1), "disabled\n")
        allow = self.as_guest("smartcubectl", "bind", status=1).split("sudo ")[1].split()[0]
        run(allow)
        self.addCleanup(run, allow, "--undo")
        self.as_guest("systemctl", "--user", "start", "smartcubectl-bind")
        self.open_keyboard()
        until(lambda: "Waiting for a cube" in run("journalctl", "-t", "smartcubectl"), "the unit")

        run("smartcubectl", "connect", "--timeout=80", self.sim.command(f"replay {trace}"))
        count = moves.count(moves[0])
        self.assert_keys(" ".join(["+PlayPause -PlayPause"] * count))
        until(lambda: ran.exists() and ran.read_text().split() == [moves[0]] * count, "the command")
