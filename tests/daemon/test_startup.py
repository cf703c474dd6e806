# SPDX-License-Identifier: MIT
"""Flags, the configuration file, the socket's path, and being run by systemd."""

import os
import select
import signal
import socket
import subprocess

import frames
import paths
from daemon import DaemonTest, wait_for
from frames import DEADLINE_S


class Startup(DaemonTest):
    def setUp(self):
        self.start(start=False)

    def refusal(self, *flags, status):
        result = subprocess.run(self.daemon.command_line(*flags), env=self.daemon.env,
                                capture_output=True, text=True, timeout=DEADLINE_S)
        self.assertEqual(result.returncode, status, result.stderr)
        return result.stderr

    def config(self, content):
        path = self.daemon.folder / "smartcubed.conf"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return f"--config={path}"

    def test_version(self):
        printed = subprocess.check_output([paths.DAEMON, "--version"], text=True)
        self.daemon.start()
        self.assertEqual(printed, f"smartcubed {self.daemon.get('Gateway1.Version')}\n")

    def test_a_bad_flag_is_named(self):
        for flag in ["--bus=tram", "--auto-connect=all", "--idle-timeout=-1", "--idle-timeout=5m",
                     "--idle-timeout=99999999999", "--adapter=../x", "--socket=", "--always-on=2",
                     "--frobnicate", "stray"]:
            with self.subTest(flag):
                self.assertIn(flag.split("=")[0], self.refusal(flag, status=2))

    def test_a_bad_setting_is_named_with_its_file(self):
        for content, named in [("[smartcubed]\nidle-timeout=soon\n", "idle-timeout"),
                               ("[smartcubed]\ncolour=red\n", "colour"),
                               ("[General]\nverbose=true\n", "General"),
                               ("always on\n", "always on"),
                               ("#" * 70000, "limit")]:
            with self.subTest(named):
                message = self.refusal(self.config(content), status=2)
                self.assertIn(named, message)
                self.assertIn("smartcubed.conf", message)

    def test_a_missing_file_that_was_asked_for_is_an_error(self):
        self.assertIn("nowhere.conf", self.refusal("--config=nowhere.conf", status=2))

    def test_the_file_is_read_as_editors_save_it(self):
        text = '# Scan\r\n[smartcubed]\r\n  auto-connect = "any" \r\nAlways-On=Yes'
        for encoding in ["utf-8", "utf-8-sig", "utf-16"]:
            with self.subTest(encoding):
                self.daemon.start(self.config(text.encode(encoding)))
                self.daemon.wait_gateway("Discovering", True)
                self.daemon.stop()

    def test_the_flag_wins(self):
        self.daemon.start(self.config(f"socket={self.daemon.folder}/other.sock\nadapter=hci7\n"))
        self.assertEqual(self.daemon.get("Gateway1.SocketPath"), str(self.daemon.socket_path))
        self.assertEqual(self.daemon.get("Gateway1.Bluetooth"), "no-adapter")

    def test_a_live_socket_is_refused(self):
        self.daemon.start()
        self.assertIn("in use", self.refusal(status=1))
        self.assertEqual(self.daemon.reader().snapshot[-1].value, 0)

    def test_a_taken_name_is_refused(self):
        self.daemon.start()
        other = self.daemon.folder / "other.sock"
        self.assertIn("is taken", self.refusal(f"--socket={other}", status=1))
        self.assertFalse(other.exists())

    def test_a_stale_socket_is_replaced_and_ours_is_removed(self):
        self.daemon.start()
        self.daemon.stop(kill=True)
        self.assertTrue(self.daemon.socket_path.is_socket())
        self.daemon.start()
        self.assertEqual(self.daemon.reader().snapshot[-1].type, frames.REPLY)
        self.daemon.stop()
        self.assertFalse(self.daemon.socket_path.exists())

    def test_a_file_that_is_not_a_socket_is_left_alone(self):
        self.daemon.socket_path.write_text("precious")
        self.assertIn("not a socket", self.refusal(status=1))
        self.assertEqual(self.daemon.socket_path.read_text(), "precious")

    def test_a_path_too_long_for_a_socket_is_refused(self):
        self.assertIn("limit", self.refusal(f"--socket={self.daemon.folder}/{'x' * 120}", status=1))

    def test_it_waits_when_there_is_no_system_bus(self):
        self.daemon.env["DBUS_SYSTEM_BUS_ADDRESS"] = f"unix:path={self.daemon.folder}/none"
        self.daemon.start()
        self.assertEqual(self.daemon.get("Gateway1.Bluetooth"), "no-service")
        self.assertIn("bluetoothd) is not running", self.daemon.log())

    def listen(self, path):
        listener = socket.socket(socket.AF_UNIX)
        self.addCleanup(listener.close)
        listener.bind(str(path))
        listener.listen()
        return listener

    def activate(self, listener, *flags, **variables):
        """Starts the daemon as systemd does for a socket unit."""
        with open(self.daemon.folder / "log", "ab") as log:
            return subprocess.Popen(
                ["sh", "-c", 'LISTEN_PID=$$ exec "$@" 3<&0 </dev/null', "sh",
                 *self.daemon.command_line(*flags)],
                stdin=listener, stderr=log, env=dict(self.daemon.env, LISTEN_FDS="1", **variables))

    def test_it_takes_its_socket_from_systemd_and_reports_to_it(self):
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as notices:
            listener = self.listen(self.daemon.socket_path)
            notices.bind(str(self.daemon.folder / "notify"))
            notices.settimeout(DEADLINE_S)
            reader = self.daemon.reader(read_snapshot=False)

            self.daemon.process = self.activate(listener, WATCHDOG_USEC="100000",
                                                NOTIFY_SOCKET=notices.getsockname())

            self.assertEqual(reader.read().type, frames.REPLY)
            heard = set()
            expected = {b"READY=1", b"STATUS=0 connected, 0 known", b"WATCHDOG=1"}
            wait_for(lambda: heard.add(notices.recv(256)) or expected <= heard, expected)
        self.daemon.stop()
        self.assertTrue(os.path.exists(self.daemon.socket_path), "the socket is systemd's")

    def test_a_passed_socket_is_served_beside_the_one_that_is_set(self):
        own = self.daemon.folder / "own.sock"
        self.daemon.process = self.activate(self.listen(self.daemon.socket_path), f"--socket={own}")
        self.assertEqual(self.daemon.reader().snapshot[-1].type, frames.REPLY)
        reader = frames.Reader(own)
        self.addCleanup(reader.close)
        self.assertEqual(reader.snapshot[-1].type, frames.REPLY)
        wait_for(self.daemon.has_daemon)
        self.assertEqual(self.daemon.get("Gateway1.SocketPath"), str(own))

    def test_a_passed_socket_is_served_when_the_one_that_is_set_cannot_be_made(self):
        (self.daemon.folder / "file").touch()
        self.daemon.process = self.activate(self.listen(self.daemon.socket_path),
                                            f"--socket={self.daemon.folder}/file/own.sock")
        self.assertEqual(self.daemon.reader().snapshot[-1].type, frames.REPLY)
        wait_for(self.daemon.has_daemon)
        self.assertEqual(self.daemon.get("Gateway1.SocketPath"), str(self.daemon.socket_path))
        self.assertIn("own.sock", self.daemon.log())

    def test_a_bad_setting_leaves_no_client_waiting_to_start_it_again(self):
        listener = self.listen(self.daemon.socket_path)
        for _ in range(3):
            self.daemon.reader(read_snapshot=False)
        self.assertEqual(self.activate(listener, self.config("colour=red")).wait(DEADLINE_S), 2)
        self.assertEqual(select.select([listener], [], [], 0)[0], [])

    def test_each_signal_to_stop_lets_the_cube_go(self):
        for number in [signal.SIGHUP, signal.SIGINT, signal.SIGTERM]:
            with self.subTest(number.name):
                self.daemon.start()
                address, _ = self.connect("gan-gen2")
                process, self.daemon.process = self.daemon.process, None
                process.send_signal(number)
                self.assertEqual(process.wait(DEADLINE_S), 0)
                self.sim.command(f"wait {address} disconnected")
                self.sim.command(f"remove {address}")
                wait_for(lambda: not self.daemon.has_daemon())

    def test_under_nohup_it_outlives_its_terminal(self):
        self.daemon.start(preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))
        self.daemon.process.send_signal(signal.SIGHUP)
        address, reader = self.connect("gan-gen2")
        self.assert_follows(reader, address)
