# SPDX-License-Identifier: MIT
"""A client that stops reading cannot silence the daemon, on a bus with the system bus's limits."""

import os
import resource
import signal
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

from gi.repository import Gio, GLib

import frames
import paths
from daemon import NAME, ROOT, DaemonTest, device_path, wait_for
from tools import Program

PER_CLIENT, PER_USER, UNREAD_SIGNALS = 4, 24, 128

# As the system bus, no call passes but what our own policy allows. Bytes run out sooner.
BUS = """<busconfig>
  <listen>unix:dir={folder}</listen>
  <policy context="default">
    <allow own="org.bluez"/>
    <allow send_destination="org.bluez"/>
    <allow send_destination="org.freedesktop.DBus"/>
    <allow send_type="signal"/>
    <allow send_requested_reply="true" send_type="method_return"/>
    <allow send_requested_reply="true" send_type="error"/>
    <allow receive_sender="*"/>
  </policy>
  <include>{folder}/ours.conf</include>
  <limit name="max_incoming_unix_fds">64</limit>
  <limit name="max_replies_per_connection">128</limit>
  <limit name="max_incoming_bytes">65536</limit>
</busconfig>"""

STREAMING_APP = """
import sys
from gi.repository import GLib
from daemon import Client
client = Client(sys.argv[1])
client.bus.signal_subscribe(None, None, "Orientation", None, None, 0,
                            lambda *event: print(event[-1][0], flush=True))
client.call("Gateway1.Claim", None, "extreme")
print("claimed", flush=True)
GLib.MainLoop().run()
"""


class BareClient:
    """Reads only when told to, and answers no ping. GDBus would do both on its own thread."""

    def __init__(self, bus_address):
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.settimeout(frames.DEADLINE_S)
        self.socket.connect(bus_address.removeprefix("unix:path=").split(",")[0])
        for line in [b"\0AUTH EXTERNAL\r\n", b"DATA\r\n", b"NEGOTIATE_UNIX_FD\r\n"]:
            self.socket.sendall(line)
            self.socket.recv(100)
        self.socket.sendall(b"BEGIN\r\n")
        self.serial = 0
        self.send("org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus.Hello")
        self.reply()

    def send(self, destination, path, member, descriptors=()):
        call = Gio.DBusMessage.new_method_call(destination, path, *member.rsplit(".", 1))
        if descriptors:
            call.set_unix_fd_list(Gio.UnixFDList.new_from_array(list(map(os.dup, descriptors))))
        self.serial += 1
        call.set_serial(self.serial)
        blob = call.to_blob(Gio.DBusCapabilityFlags.UNIX_FD_PASSING)
        assert socket.send_fds(self.socket, [blob], descriptors) == len(blob)

    def open_streams(self, count):
        for _ in range(count):
            self.send(NAME, ROOT, f"{NAME}.OpenStream")

    def fill_socket(self):
        """With the bus's own replies, which are not charged to the daemon."""
        for _ in range(120):
            self.send("org.freedesktop.DBus", "/org/freedesktop/DBus",
                      "org.freedesktop.DBus.Introspectable.Introspect")

    def _read(self, size):
        data, sockets = b"", []
        while len(data) < size:
            more, fds, *_ = socket.recv_fds(self.socket, size - len(data), 1)
            assert more, "the bus has closed"
            data += more
            sockets += [socket.socket(fileno=fd) for fd in fds]
        return data, sockets

    def reply(self):
        """The next reply: its socket, the last part of its error's name, or None."""
        while True:
            head, sockets = self._read(16)
            rest, _ = self._read(Gio.DBusMessage.bytes_needed(head) - 16)
            message = Gio.DBusMessage.new_from_blob(head + rest,
                                                    Gio.DBusCapabilityFlags.UNIX_FD_PASSING)
            if message.get_error_name():
                return message.get_error_name().split(".")[-1]
            if message.get_reply_serial():
                return sockets[0] if sockets else None

    def outcomes(self, count):
        """Of so many calls for a descriptor. Other replies are passed over."""
        found = []
        while len(found) < count:
            if reply := self.reply():
                found.append(reply if isinstance(reply, str) else reply.close() or "stream")
        return found


class TightBus(DaemonTest):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="smartcubed-")
        self.addCleanup(folder.cleanup)
        policy = (paths.SOURCE / "dbus" / f"{NAME}.conf").read_text()
        Path(folder.name, "ours.conf").write_text(
            policy.replace('user="smartcubed"', 'context="default"'))
        Path(folder.name, "bus.conf").write_text(BUS.format(folder=folder.name))
        bus = Program(["dbus-daemon", "--nofork", "--nosyslog", "--print-address",
                       f"--config-file={folder.name}/bus.conf"], stderr=subprocess.DEVNULL)
        self.addCleanup(bus.close)
        self.start("--bus", bus.out.line())
        self.address, self.reader = self.connect("gan-gen2,gyro=200")

    def bare_client(self):
        client = BareClient(self.sim.address)
        self.addCleanup(client.socket.close)
        return client

    def stuck_client(self):
        client = self.bare_client()
        client.fill_socket()
        return client

    def wait_for_calls(self, member, count, make):
        """Returns once the daemon has had time to run them: it has answered later ones."""
        monitor = Program(["dbus-monitor", "--address", self.sim.address, f"member={member}"])
        self.addCleanup(monitor.close)
        monitor.out.until("member=NameLost")
        made = make()
        for _ in range(count):
            monitor.out.until(f"member={member}")
        self.client().call("Gateway1.Release")
        return made

    def assert_signals_flow(self):
        signalled = self.daemon.collect("Move")
        self.assert_follows(self.reader, self.address, "R U")
        wait_for(lambda: [move for move, *_ in signalled] == ["R", "U"], "the signals")

    def test_a_client_that_collects_no_stream(self):
        stuck = self.stuck_client()
        self.wait_for_calls("OpenStream", 70, lambda: stuck.open_streams(70))
        self.assert_signals_flow()
        with self.daemon.call("Gateway1.OpenStream") as stream:
            self.assertEqual(frames.Reader(stream).snapshot[0].address, self.address)
        self.assertEqual(stuck.outcomes(PER_CLIENT), ["stream"] * PER_CLIENT)

    def test_many_such_clients_of_one_user(self):
        def open_streams():
            for client in stuck:
                client.open_streams(PER_CLIENT)

        stuck = [self.stuck_client() for _ in range(20)]
        self.wait_for_calls("OpenStream", 20 * PER_CLIENT, open_streams)
        self.assert_signals_flow()
        for member, address in [("Gateway1.OpenStream", None), ("Device1.Record", self.address)]:
            self.assertEqual(self.daemon.refusal(member, address)[0], "LimitExceeded")

        outcomes = [outcome for client in stuck for outcome in client.outcomes(PER_CLIENT)]
        self.assertEqual(outcomes.count("stream"), PER_USER)
        self.daemon.call("Gateway1.OpenStream").close()

    def test_a_trace_counts_as_a_stream(self):
        def call():
            stuck.send(NAME, device_path(self.address), "org.smartcubed.Device1.Record")
            stuck.open_streams(PER_CLIENT)

        stuck = self.stuck_client()
        self.wait_for_calls("OpenStream", PER_CLIENT, call)
        later = self.bare_client()  # its last call runs out of time after the other's
        later.open_streams(PER_CLIENT + 1)
        held = [later.reply() for _ in range(PER_CLIENT)]
        self.assertEqual(later.reply(), "LimitExceeded")
        self.assertEqual(stuck.outcomes(PER_CLIENT + 1),
                         ["stream"] * PER_CLIENT + ["LimitExceeded"])
        for stream in held:
            stream.close()

    def test_calls_that_wait_hold_none_of_the_callers_descriptors(self):
        def call():
            client.open_streams(1)  # it waits, and all later calls wait behind it
            for _ in range(64):
                client.send(NAME, ROOT, f"{NAME}.Release", [writer] * 16)

        resource.prlimit(self.daemon.process.pid, resource.RLIMIT_NOFILE, (1024, 1024))
        client = self.bare_client()
        client.open_streams(PER_CLIENT)
        unread = [client.reply() for _ in range(PER_CLIENT)]
        reader, writer = os.pipe()
        self.addCleanup(os.close, reader)
        self.addCleanup(os.close, writer)

        self.wait_for_calls("Release", 64, call)
        held = [os.readlink(path) for path in Path(f"/proc/{self.daemon.process.pid}/fd").iterdir()]
        self.assertNotIn(os.readlink(f"/proc/self/fd/{writer}"), held)
        for stream in unread:
            stream.close()
        self.assertEqual(client.outcomes(1), ["stream"])
        self.assertEqual([client.reply() for _ in range(64)], [None] * 64)
        self.assert_signals_flow()

    def test_a_huge_argument_is_not_kept(self):
        name, message = self.daemon.refusal("Gateway1.Claim", None, "moves" + " " * 8188)
        self.assertEqual(name, "InvalidArgument")
        self.assertIn("over 8192 bytes", message)
        self.daemon.call("Gateway1.Claim", None, "moves" + " " * 8187)

    def test_a_client_that_uses_its_streams_need_not_answer_pings(self):
        client = self.bare_client()
        for _ in range(3 * PER_CLIENT):
            client.open_streams(1)
            stream = client.reply()
            self.addCleanup(stream.close)
            self.assertEqual(frames.Reader(stream).snapshot[0].address, self.address)

    def test_a_client_that_answers_pings_may_leave_its_streams_unread(self):
        for _ in range(2 * PER_USER):
            self.addCleanup(self.daemon.call("Gateway1.OpenStream").close)
        self.assertNotIn("forbids us to ping", self.daemon.log())

    def test_an_app_that_is_stopped_while_it_streams(self):
        app = Program([sys.executable, "-B", "-c", STREAMING_APP, self.sim.address],
                      cwd=paths.SOURCE / "tests" / "lib")
        self.addCleanup(app.close)
        self.addCleanup(app.send_signal, signal.SIGCONT)
        app.out.until("claimed\n")
        self.reader.command("mode extreme")
        self.rotate(1)
        app.out.line()

        app.send_signal(signal.SIGSTOP)
        os.waitpid(app.pid, os.WUNTRACED)
        stopped_us = self.rotate(1)
        self.rotate(900)  # as signals, more than the bus and the app's socket would hold
        self.assert_signals_flow()

        resumed_us = self.rotate(1)
        app.send_signal(signal.SIGCONT)
        times = []
        while (time_us := int(app.out.line())) < resumed_us:
            times.append(time_us)
        self.assertLessEqual(sum(time_us > stopped_us for time_us in times), UNREAD_SIGNALS)

    def rotate(self, samples):
        """Returns the time of the last."""
        for _ in range(samples):
            self.sim.command(f"hold y {10 + len(self.reader.frames) % 300}")
            frame = self.reader.until(
                lambda frame: frame.type in (frames.STREAM_START, frames.STREAM_UPDATE))[-1]
        return frame.time


class NoMachineId(DaemonTest):
    def test_a_call_that_cannot_be_served_gets_an_error(self):
        prefix = ["unshare", "--map-root-user"] if os.getuid() else ["unshare"]
        prefix += ["-m", "sh", "-c", 'mount --bind /dev/null /etc/machine-id && exec "$@"', "-"]
        if subprocess.run([*prefix, "true"], capture_output=True).returncode:
            self.skipTest("needs a mount namespace, and an /etc/machine-id to hide")
        self.start(start=False)
        self.daemon.prefix = prefix
        self.daemon.start()
        address, reader = self.connect("gan-gen2")

        def ask(name, path, member, *texts):
            return self.daemon.bus.call_sync(
                name, path, *member.rsplit(".", 1), GLib.Variant(f"({'s' * len(texts)})", texts),
                None, Gio.DBusCallFlags.NONE, frames.DEADLINE_S * 1000, None)[0]

        bus = "org.freedesktop.DBus"
        ours = [name for name in ask(bus, "/", f"{bus}.ListNames") if name.startswith(":") and
                ask(bus, "/", f"{bus}.GetConnectionUnixProcessID", name) == self.daemon.process.pid]
        self.assertEqual(len(ours), 2, "one connection for clients, and one for BlueZ")
        for name in ours:
            with self.assertRaises(GLib.Error) as raised:
                ask(name, "/", f"{bus}.Peer.GetMachineId")
            self.assertNotIn(Gio.DBusError.get_remote_error(raised.exception),
                             [None, f"{bus}.Error.NoReply"])
        self.assert_follows(reader, address)
