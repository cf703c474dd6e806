# SPDX-License-Identifier: MIT
"""The installed package under the real systemd and bluetoothd. It runs only in the test machine."""

import json
import os
import re
import socket
import subprocess
import time
import unittest
from pathlib import Path

from gi.repository import Gio, GLib

import cube
import frames
import paths
from daemon import CUBE_PROTOCOLS, TIMER_PROTOCOLS, Client, Daemon, wait_for
from sim import Sim
from tools import Program

assert "smartcubed-test" in Path("/proc/cmdline").read_text(), "this is for tests/vm/run to start"

BUS = os.environ["DBUS_SYSTEM_BUS_ADDRESS"] = "unix:path=/run/dbus/system_bus_socket"
SOCKET = "/run/smartcubed/frames.sock"
CONFIGURATION = Path("/etc/smartcubed.conf")
LE_SET_ADVERTISING_ENABLE = bytes([1, 0x0a, 0x20, 1])
MOVES = "R U' F D' L B'".split()


def run(*command, status=0, user=None):
    identity = dict(user=user, group=user, extra_groups=[]) if user else {}
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                            timeout=2 * frames.DEADLINE_S, **identity)
    assert status in (None, result.returncode), f"{command}: {result.returncode}\n{result.stdout}"
    return result.stdout


def run_python_as_guest(code):
    return run("env", "PYTHONPATH=/source/tests/lib", "python3", "-c", code, user="guest").strip()


def unit(name, field):
    return run("systemctl", "show", "--value", "-p", field, name).strip()


def until(condition, what):
    return wait_for(condition, what, pause_s=0.2)


def controllers():
    """The host's and the simulator's. After replugging, their numbers may be others."""
    return sorted(path for path in Path("/sys/class/bluetooth").iterdir() if ":" not in path.name)


def start_controllers():
    """The kernel gives a new controller 2 s to answer, which a busy host can miss."""
    for _ in range(5):
        run("systemctl", "restart", "btvirt")
        deadline = time.monotonic() + 20
        while time.monotonic() < deadline:
            if run("bluetoothctl", "list").count("Controller") == 2:
                return
    raise AssertionError("the controllers do not start")


def setUpModule():
    # Its dependencies are in /usr, but this machine's dpkg has no record of them.
    run("dpkg", "--force-depends", "--install", "/smartcubed.deb")
    start_controllers()


class MachineTest(unittest.TestCase):
    """Each test starts with the service stopped, and with no device known."""

    def setUp(self):
        self.client = Client(BUS)
        self.addCleanup(self.client.close)
        self.addCleanup(self.assert_bluetoothd_has_not_crashed)
        self.addCleanup(lambda: self.sim.close())
        self.start_sim()
        self.addCleanup(self.reset_service)

    def start_sim(self):
        self.sim = Sim("--controller", controllers()[1].name)
        self.sim.command("list")
        until(lambda: self.adapter("Powered"), "the adapter")

    def reset_service(self):
        run("systemctl", "stop", "smartcubed.service")
        self.assertEqual(unit("smartcubed.service", "Result"), "success")
        run("systemctl", "reset-failed")
        Path("/var/lib/smartcubed/devices").unlink(missing_ok=True)

    def assert_bluetoothd_has_not_crashed(self):
        self.assertNotRegex(run("dmesg"), "segfault|general protection|traps:")
        ends = re.findall(r"Main process exited, (.*)", run("journalctl", "-u", "bluetooth"))
        self.assertLessEqual(set(ends), {"code=killed, status=9/KILL"})

    def adapter(self, name):
        try:
            return self.client.bus.call_sync(
                "org.bluez", f"/org/bluez/{controllers()[0].name}",
                "org.freedesktop.DBus.Properties", "Get",
                GLib.Variant("(ss)", ["org.bluez.Adapter1", name]), None,
                Gio.DBusCallFlags.NO_AUTO_START, -1, None).unpack()[0]
        except GLib.Error:
            return None

    def reader(self):
        reader = frames.Reader(SOCKET)
        self.addCleanup(reader.close)
        return reader

    def connect(self, device):
        address = self.sim.command(f"add {device}")
        run("smartcubectl", "connect", "--timeout=80", address)
        return address

    def assert_follows(self, reader, address):
        signals = self.client.collect("Move", address)
        for move in MOVES:
            self.sim.command(f"turn {address} {move}")
            self.assertEqual(reader.moves(1, address), [move])
        truth = self.sim.command(f"state {address}")
        self.assertEqual(reader.frames[-1].facelets, truth)
        until(lambda: len(signals) >= len(MOVES), "the signals")
        self.assertEqual(([signal[0] for signal in signals], signals[-1][-1]), (MOVES, truth))

    def remove(self, address):
        self.sim.command(f"remove {address}")
        run("smartcubectl", "forget", address)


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


class Devices(MachineTest):
    def test_connect_finds_the_only_cube(self):
        address = self.sim.command("add gan-gen3")
        run("smartcubectl", "connect", "--timeout=80")
        self.assert_follows(self.reader(), address)
        run("smartcubectl", "doctor")

    def test_a_link_that_another_program_made_is_used_and_left(self):
        address = self.sim.command("add gan-i-carry")
        self.reader()
        until(self.client.has_daemon, "its name on the bus")
        self.client.call("Gateway1.StartDiscovery")
        self.client.wait_device(address)
        run("bluetoothctl", "connect", address)
        self.client.call("Device1.Connect", address)
        self.assert_follows(self.reader(), address)
        run("systemctl", "stop", "smartcubed.service")

        until(lambda: not self.sim.status()["subscribed"], "the daemon to let go")
        self.connect("gan-gen3")  # for longer than a Disconnect would take
        status = self.sim.status(address)
        self.assertEqual((status["connected"], status["connections"]), (True, 1))

    def test_every_cube(self):
        reader = self.reader()
        for protocol in CUBE_PROTOCOLS:
            with self.subTest(protocol):
                address = self.connect(f"{protocol},gyro=2")
                self.assertEqual(self.client.get("Device1.Protocol", address), protocol)
                self.assert_follows(reader, address)
                self.remove(address)

    def test_every_timer(self):
        reader = self.reader()
        for protocol in TIMER_PROTOCOLS:
            with self.subTest(protocol):
                address = self.connect(protocol)
                self.sim.command("timer running")
                self.sim.command("timer stopped 12345")
                reader.until(lambda frame: (frame.type, frame.value) == (frames.TIMER, 12345))
                self.assertEqual(self.client.get("Timer1.LastResult", address), 12345)
                self.remove(address)

    def test_a_recording(self):
        trace = paths.shared_file("captures/gan-gen4-i4.jsonl")
        truth = json.loads(trace.with_suffix(".expected.json").read_text())
        moves, reader = truth["moves"].split(), self.reader()
        address = self.sim.command(f"replay {trace}")
        signals = self.client.collect("Move", address)
        run("smartcubectl", "connect", "--timeout=80", address)
        self.assertEqual(reader.moves(len(moves)), moves)
        self.assertEqual(reader.frames[-1].facelets, truth["final"])
        until(lambda: [signal[0] for signal in signals] == moves, "the signals")

    def test_two_cubes_at_once(self):
        reader = self.reader()
        turns = {self.connect(protocol): cube.random_turns(30, seed)
                 for seed, protocol in enumerate(["gan-gen4,gyro=2", "qiyi"])}
        for address, moves in turns.items():
            self.sim.command(f"turn {address} {' '.join(moves)} rate=5")
        seen = [reader.next(frames.MOVE) for _ in range(60)]
        for address, moves in turns.items():
            self.assertEqual([frame.move for frame in seen if frame.address == address], moves)


class Recovery(MachineTest):
    def setUp(self):
        super().setUp()
        self.attached = self.reader()
        self.address = self.connect("gan-i-carry")
        self.attached.next(frames.CONNECTED)

    def assert_comes_back(self):
        self.attached.next(frames.CONNECTED)
        self.assert_follows(self.attached, self.address)

    def test_link_loss(self):
        self.sim.command("drop")
        self.assertEqual(self.attached.next(frames.DISCONNECTED).value, frames.LINK_LOST)
        self.assert_comes_back()

    def test_rfkill(self):
        switch = next(controllers()[0].glob("rfkill*/soft"))
        switch.write_text("1")
        self.client.wait_gateway("Bluetooth", "off")
        self.assertIn("rfkill unblock", run("smartcubectl", "doctor", status=1))
        self.sim.command("drop")  # an emulated link has no timeout of its own
        switch.write_text("0")
        self.assert_comes_back()

    def test_adapter_removal(self):
        run("systemctl", "stop", "btvirt")
        self.client.wait_gateway("Bluetooth", "no-adapter")
        self.sim.process.communicate(timeout=frames.DEADLINE_S)
        start_controllers()
        self.start_sim()
        self.sim.command(f"add gan-i-carry,address={self.address}")
        self.assert_comes_back()

    def test_bluetoothd_is_restarted(self):
        run("systemctl", "restart", "bluetooth")
        self.attached.next(frames.DISCONNECTED)
        self.assert_comes_back()

    def test_bluetoothd_is_killed(self):
        run("systemctl", "kill", "--signal=KILL", "bluetooth")
        self.attached.next(frames.DISCONNECTED)
        run("systemctl", "start", "bluetooth")
        self.assert_comes_back()

    def test_a_killed_daemon_comes_back_and_takes_its_cube_over(self):
        run("systemctl", "kill", "--signal=KILL", "smartcubed.service")
        until(lambda: unit("smartcubed.service", "NRestarts") == "1" and self.client.has_daemon(),
              "the restart")
        reader = self.reader()
        self.client.wait_device(self.address, Status="ready")
        self.assert_follows(reader, self.address)
        self.assertEqual(self.sim.status()["connections"], 1)
        run("systemctl", "stop", "smartcubed.service")
        self.sim.command("wait disconnected")


class Sharing(MachineTest):
    """A first daemon has the cube through the stand-in BlueZ, on a bus of its own. A plain user
    shares it on the second controller, and the system's daemon follows on the first."""

    def start_sim(self):
        config = Path("/tmp/bus.conf")
        config.write_text("""<busconfig><listen>unix:dir=/tmp</listen><policy context="default">
            <allow user="*"/><allow own="*"/><allow send_destination="*"/>
            <allow receive_sender="*"/></policy></busconfig>""")
        self.bus = Program(["dbus-daemon", "--nofork", "--print-address",
                            f"--config-file={config}"])
        self.sim = Sim("--bus", self.bus.out.line())

    def setUp(self):
        self.addCleanup(lambda: self.bus.close())
        super().setUp()
        start_controllers()  # so that BlueZ remembers nothing of the last test's cube
        until(lambda: self.adapter("Powered"), "the adapter")
        self.first = Daemon(self.sim.address)
        self.addCleanup(self.first.close)

    def connect_to_share(self, address):
        """btvirt sends an advertisement only as advertising is switched on, so we keep at it."""
        def has_ended():
            for enable in 0, 1:
                hci.send(LE_SET_ADVERTISING_ENABLE + bytes([enable]))
            return program.poll() is not None

        with socket.socket(socket.AF_BLUETOOTH, socket.SOCK_RAW, socket.BTPROTO_HCI) as hci:
            hci.bind((int(controllers()[1].name.removeprefix("hci")),))
            with Program(["smartcubectl", "connect", "--timeout=80", address]) as program:
                until(has_ended, "the connection")
                self.assertEqual(program.returncode, 0, program.stderr.read())

    def share(self, device, protocol):
        """Returns a reader of the second daemon, and the address that it follows."""
        self.source = self.sim.command(f"add {device}")
        self.first.connect(self.source)
        self.program = Program(
            ["smartcubectl", "share", "--json", "--bus=session", f"--as={protocol}",
             f"--adapter={controllers()[1].name}"], user="guest", group="guest", extra_groups=[],
            env=dict(os.environ, DBUS_SESSION_BUS_ADDRESS=self.sim.address), stderr=None)
        self.addCleanup(self.program.close)
        address = self.program.out.json(type="sharing")["address"]

        reader = self.reader()
        self.connect_to_share(address)
        self.assertEqual(reader.next(frames.CONNECTED).facelets, self.sim.command("state"))
        self.assertEqual(self.client.get("Device1.Protocol", address), protocol)
        self.assertEqual(self.program.out.json(type="central-connected")["address"],
                         self.adapter("Address"))
        return reader, address

    def assert_passes_on(self, reader, moves, final):
        start = len(reader.frames)
        self.assertEqual(reader.moves(len(moves)), moves)
        self.assertEqual(reader.frames[-1].facelets, final)
        self.assertEqual([frame for frame in reader.frames[start:] if frame.type == frames.RESYNC or
                          frame.flags & (frames.RECOVERED | frames.INFERRED)], [])

    def assert_turns_arrive(self, reader, seed):
        moves, state = cube.random_turns(20, seed), self.sim.command("state")
        self.sim.command(f"turn {' '.join(moves)} rate=5")
        self.assert_passes_on(reader, moves, cube.turn(state, *moves))

    def follow_a_recording(self, protocol):
        trace = paths.shared_file("captures/gan-gen4-i4.jsonl")
        truth = json.loads(trace.with_suffix(".expected.json").read_text())
        address = json.loads(trace.read_text().splitlines()[0])["address"]

        # A recording waits for nobody, so a virtual twin holds its place until the chain stands.
        reader, _ = self.share(f"gan-gen4,address={address},state={truth['initial']}", protocol)
        self.sim.command("remove")
        self.sim.command(f"replay {trace}")
        self.assert_passes_on(reader, truth["moves"].split(), truth["final"])

    def test_a_recording_as_draft(self):
        self.follow_a_recording("draft")

    def test_a_recording_as_gan_gen2(self):
        self.follow_a_recording("gan-gen2")

    def test_a_virtual_cube_as_draft_across_a_restart_of_bluetoothd(self):
        reader, address = self.share("qiyi,state=R U", "draft")
        self.assert_turns_arrive(reader, 1)
        run("systemctl", "restart", "bluetooth")
        self.program.out.json(type="sharing")
        self.connect_to_share(address)
        reader.next(frames.CONNECTED)
        self.assert_turns_arrive(reader, 2)

    def test_a_virtual_cube_as_gan_gen2_is_dropped_when_its_state_jumps(self):
        reader, _ = self.share("qiyi,state=R U", "gan-gen2")
        self.assert_turns_arrive(reader, 1)
        self.first.call("Cube1.MarkSolved", self.source)
        reader.next(frames.DISCONNECTED)
        self.program.out.json(type="sharing")
