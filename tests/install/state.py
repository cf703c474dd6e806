# SPDX-License-Identifier: MIT
"""A daemon that was configured with the prefix $SC_PREFIX keeps its state below it."""

import os
from pathlib import Path

import paths
from daemon import wait_for
from tools import A_CUBE, CUBE, ToolTest


class State(ToolTest):
    def test_it_is_in_localstatedir(self):
        self.start("--device", A_CUBE, start=False)
        self.daemon.command_line = lambda: [paths.DAEMON, "--bus=system", "--config=/dev/null",
                                            f"--socket={self.daemon.socket_path}"]
        self.daemon.start()
        self.daemon.connect(CUBE)
        devices = Path(os.environ["SC_PREFIX"], "var/lib/smartcubed/devices")
        wait_for(lambda: devices.exists() and CUBE in devices.read_text(), "the known device")
