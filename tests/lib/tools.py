# SPDX-License-Identifier: MIT
"""Running smartcubectl and other clients against the daemon, in pipes and on a terminal."""

import fcntl
import json
import os
import pty
import select
import signal
import struct
import subprocess
import termios
import time

from daemon import DaemonTest
from frames import DEADLINE_S
from paths import CTL

CUBE = "AB:12:34:00:00:01"
OTHER = "AB:12:34:00:00:02"
A_CUBE = f"gan-gen2,address={CUBE},name=GANalpha,battery=87"
ANOTHER = f"gan-gen4,address={OTHER},name=GANbeta"


class Output:
    """What a running program writes to one file descriptor."""

    def __init__(self, fd):
        self.fd = fd
        self.unread = b""

    def until(self, text):
        """All that is new, up to and including the text."""
        wanted, deadline = text.encode(), time.monotonic() + DEADLINE_S
        while wanted not in self.unread:
            ready = select.select([self.fd], [], [], max(deadline - time.monotonic(), 0))[0]
            more = os.read(self.fd, 65536) if ready else b""
            assert more, f"{text!r} did not come; there was {self.unread[-2000:]!r}"
            self.unread += more
        before, _, self.unread = self.unread.partition(wanted)
        return before.decode() + text

    def line(self):
        return self.until("\n")[:-1]

    def json(self, **wanted):
        """The next object that has these values."""
        while not wanted.items() <= (found := json.loads(self.line())).items():
            pass
        return found


class Program(subprocess.Popen):
    def __init__(self, command, **options):
        streams = dict(stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        super().__init__(command, **{**streams, **options})
        self.out = self.stdout and Output(self.stdout.fileno())
        self.err = self.stderr and Output(self.stderr.fileno())

    def status(self):
        return self.wait(DEADLINE_S)

    def interrupt(self):
        self.send_signal(signal.SIGINT)
        return self.status()

    def close(self):
        self.terminate()
        self.communicate(timeout=DEADLINE_S)


class Terminal(Output):
    def __init__(self):
        fd, self.device = pty.openpty()
        super().__init__(fd)
        self.resize(80, 24)

    def resize(self, columns, rows):
        fcntl.ioctl(self.fd, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))

    def echoes(self):
        return bool(termios.tcgetattr(self.device)[3] & termios.ECHO)

    def type(self, keys):
        os.write(self.fd, keys)

    def close(self):
        os.close(self.fd)
        os.close(self.device)


class ToolTest(DaemonTest):
    def start_cube(self, description=A_CUBE, *more):
        self.start("--device", description, *more)
        self.daemon.connect(CUBE)

    def turn(self, moves):
        """Returns once the daemon has seen them. They must be quarter turns."""
        reader = self.daemon.reader()
        self.sim.command(f"turn {CUBE} {moves}")
        reader.moves(len(moves.split()))

    def run_ctl(self, *arguments, status=0, **env):
        result = subprocess.run([CTL, *arguments], env={**self.daemon.env, **env}, text=True,
                                capture_output=True, timeout=DEADLINE_S)
        self.assertEqual(result.returncode, status, result.stderr)
        return result

    def ctl(self, *arguments, **env):
        return self.run_ctl(*arguments, **env).stdout

    def ctl_json(self, *arguments):
        return json.loads(self.ctl("--json", *arguments))

    def complaint(self, *arguments, status=1, **env):
        return self.run_ctl(*arguments, status=status, **env).stderr

    def launch(self, *command, env=(), **options):
        program = Program(command, env={**self.daemon.env, **dict(env)}, **options)
        self.addCleanup(program.close)
        return program

    def spawn(self, *arguments, **options):
        return self.launch(CTL, *arguments, **options)

    def spawn_on_terminal(self, *arguments, **env):
        terminal = Terminal()
        self.addCleanup(terminal.close)
        program = self.spawn(
            *arguments, env={"TERM": "xterm", "LC_ALL": "C.UTF-8", "NO_COLOR": "", **env},
            stdin=terminal.device, stdout=terminal.device, start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))
        return program, terminal
