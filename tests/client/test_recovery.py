# SPDX-License-Identifier: MIT
"""A C client outlives whatever befalls the daemon, says so, and ends without a leak."""

import re
import signal
import socket
import tempfile
from pathlib import Path

import cube
import frames
from daemon import wait_for
from paths import BUILD
from tools import A_CUBE, ANOTHER, CUBE, OTHER, Program, ToolTest

THERE = f"connected {CUBE}", f"query-response {CUBE}"  # whichever of the two was first
BUS = """<busconfig>
  <listen>unix:path={folder}/bus</listen>
  <policy context="default">
    <allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>{rule}
  </policy>
</busconfig>"""


class Listening(ToolTest):
    def listen(self, *socket_path, **env):
        self.listener = self.launch(BUILD / "tests/client/listener", *socket_path, env=env)
        self.addCleanup(self.assert_ends_cleanly, self.listener)
        self.hear("ready")

    def assert_ends_cleanly(self, listener):
        listener.send_signal(signal.SIGCONT)
        listener.terminate()
        self.assertEqual((listener.communicate(timeout=frames.DEADLINE_S)[1], listener.returncode),
                         (b"", 0))

    def hear(self, *starts):
        """The lines until each has come. The bus and the socket keep no order between them."""
        missing, lines = set(starts), []
        while missing:
            lines.append(self.listener.out.line())
            missing = {start for start in missing if not lines[-1].startswith(start)}
        return lines

    def assert_hears_a_move(self):
        self.sim.command(f"turn {CUBE} R")
        self.assertEqual(self.hear("move")[-1],
                         f"move R {CUBE} {self.sim.command(f'state {CUBE}')}")

    def start_bus(self, folder, rule=""):
        Path(folder, "bus.conf").write_text(BUS.format(folder=folder, rule=rule))
        bus = Program(["dbus-daemon", f"--config-file={folder}/bus.conf", "--print-address"])
        self.addCleanup(bus.close)
        return bus, bus.out.line().split(",")[0]


class OnTheBus(Listening):
    def test_a_daemon_that_comes_later(self):
        self.start("--device", A_CUBE, flags=["--auto-connect=any"], start=False)
        self.listen()
        self.hear("error=smartcubed is not running on the session or the system bus")
        self.daemon.start()
        self.hear("error=none", "connected=yes", "live=yes", f"added {CUBE}", THERE)
        self.assert_hears_a_move()

    def test_restarts(self):
        self.start_cube()
        self.listen()
        self.hear("live=yes")
        for kill, reason in (False, "shutdown"), (True, "unseen"), (False, "shutdown"):
            self.daemon.stop(kill)
            lines = self.hear("connected=no", "live=no", "error=smartcubed", f"removed {CUBE}",
                              f"disconnected {reason} {CUBE}")
            self.daemon.start()
            lines += self.hear("connected=yes", "live=yes", "error=none", f"added {CUBE}", THERE)
            self.assertEqual(sum(line.startswith("disconnected") for line in lines), 1)
            self.assert_hears_a_move()

    def test_the_system_bus_comes_second(self):
        self.start_cube()
        self.listen(DBUS_SESSION_BUS_ADDRESS=self.start_bus(self.daemon.folder)[1])
        self.hear("live=yes")
        self.assert_hears_a_move()

    def test_a_bus_that_comes_later_and_goes(self):
        self.start(start=False)
        address = f"unix:path={self.daemon.folder}/bus"
        self.listen(DBUS_SESSION_BUS_ADDRESS=address, DBUS_SYSTEM_BUS_ADDRESS=address)
        self.hear("error=smartcubed is not running")
        for _ in range(2):
            bus, _ = self.start_bus(self.daemon.folder)
            daemon = self.launch(*self.daemon.command_line(),
                                 env=dict(DBUS_SESSION_BUS_ADDRESS=address))
            self.hear("connected=yes", "live=yes")
            bus.terminate()
            bus.status()
            self.hear("connected=no", "live=no")
            daemon.status()

    def test_a_sandbox_that_lacks_the_sockets_path(self):
        self.start_cube()
        self.daemon.socket_path.unlink()
        self.listen()
        self.hear("live=yes")
        self.sim.command("turn F")
        self.hear("move F")

    def test_a_bus_that_passes_no_stream(self):
        folder = tempfile.TemporaryDirectory(prefix="smartcubed-")
        self.addCleanup(folder.cleanup)
        rule = '<deny send_interface="org.smartcubed.Gateway1" send_member="OpenStream"/>'
        _, address = self.start_bus(folder.name, rule)
        self.start("--bus", address, "--device", A_CUBE, flags=["--auto-connect=any"])
        self.assertIn("AccessDenied", self.daemon.refusal("Gateway1.OpenStream")[0])
        self.listen()
        self.hear("live=yes", THERE)
        self.assert_hears_a_move()

    def test_an_overrun_gives_the_state_and_what_was_missed(self):
        self.start_cube(A_CUBE, "--device", ANOTHER)
        self.daemon.connect(OTHER)
        self.listen()
        self.hear("live=yes")
        self.listener.send_signal(signal.SIGSTOP)
        for turns in range(500, 12001, 500):
            self.sim.command(f"scramble {CUBE} 500")
            wait_for(lambda: self.daemon.get("Cube1.MoveCount", CUBE) == turns, "the turns")
        self.daemon.call("Device1.Disconnect", OTHER)
        self.daemon.wait_device(OTHER, Status="absent")
        self.listener.send_signal(signal.SIGCONT)

        lines = self.hear("overrun")
        moves = [line.split() for line in lines if line.startswith("move")]
        self.assertEqual(moves[-1][-1], cube.turn(cube.SOLVED, *(words[1] for words in moves)))
        self.assertGreaterEqual(int(lines[-1].split()[1]), turns - len(moves))
        self.hear(f"query-response {CUBE} {self.sim.command(f'state {CUBE}')}",
                  f"disconnected unseen {OTHER}")
        self.assert_hears_a_move()


class OnASocket(Listening):
    def test_a_daemon_that_comes_later_and_restarts(self):
        self.start("--device", A_CUBE, flags=["--auto-connect=any"], start=False)
        self.listen(self.daemon.socket_path)
        self.hear(f"error=cannot reach smartcubed at {self.daemon.socket_path}")
        for kill in True, False:
            self.daemon.start()
            lines = self.hear("connected=yes", "live=yes", "error=none", THERE)
            self.assertFalse([line for line in lines if line.startswith("added")])
            self.assert_hears_a_move()
            self.daemon.stop(kill)
            self.hear("connected=no", "live=no", "error=smartcubed has stopped", "disconnected")

    def test_frames_in_pieces_of_later_versions_and_spoilt(self):
        def frame(kind, move=0, state=bytes(11)):
            return (b"TW\1" + bytes([kind, 0]) + state + bytes.fromhex(CUBE.replace(":", "")) +
                    bytes([move])).ljust(64, b"\0")

        self.start(start=False)
        server = socket.create_server(str(self.daemon.socket_path), family=socket.AF_UNIX)
        self.addCleanup(server.close)
        server.settimeout(frames.DEADLINE_S)
        self.listen(self.daemon.socket_path)
        for spoilt, error in [(b"x" * 64, "not a frame"), (frame(frames.MOVE, 255), "illegal"),
                              (frame(frames.RESYNC, state=b"\xff" * 11), "illegal"),
                              (frame(frames.MOVE, 1)[:40], "has stopped")]:
            with server.accept()[0] as peer:
                for byte in frame(frames.REPLY) + frame(63) + frame(frames.CONNECTED) + spoilt:
                    peer.sendall(bytes([byte]))
            told = "\n".join(self.hear("live=yes", "live=no", "disconnected unseen"))
            self.assertRegex(told, f"error=.*{error}")
            self.assertEqual(re.findall(f"(?m)^(.*) {CUBE}", told),
                             ["connected", "disconnected unseen"])
