# SPDX-License-Identifier: MIT
"""Flags, the configuration file, the socket's path, and being run by systemd."""

import os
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

    def test_it_takes_its_socket_from_systemd_and_reports_to_it(self):
        with socket.socket(socket.AF_UNIX) as listener, \
                socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as notices:
            listener.bind(str(self.daemon.socket_path))
            listener.listen()
            notices.bind(str(self.daemon.folder / "notify"))
            notices.settimeout(DEADLINE_S)
            reader = self.daemon.reader(read_snapshot=False)

            self.daemon.process = subprocess.Popen(
                ["sh", "-c", 'LISTEN_PID=$$ exec "$@" 3<&0 </dev/null', "sh",
                 *self.daemon.command_line()],
                stdin=listener, stderr=subprocess.DEVNULL,
                env=dict(self.daemon.env, LISTEN_FDS="1", WATCHDOG_USEC="100000",
                         NOTIFY_SOCKET=notices.getsockname()))

            self.assertEqual(reader.read().type, frames.REPLY)
            heard = set()
            expected = {b"READY=1", b"STATUS=0 connected, 0 known", b"WATCHDOG=1"}
            wait_for(lambda: heard.add(notices.recv(256)) or expected <= heard, expected)
        self.daemon.stop()
        self.assertTrue(os.path.exists(self.daemon.socket_path), "the socket is systemd's")
