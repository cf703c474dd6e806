# SPDX-License-Identifier: MIT
"""A Stackmat behind a bridge that poses as a GAN timer. One test waits for Connect's time limit."""

import binascii
import json
import struct

from daemon import DaemonTest, wait_for

ADDRESS = "C0:00:00:00:00:07"
READY, RUNNING, STOPPED, IDLE, HANDS_ON = 1, 3, 4, 5, 6


def uuid(short):
    return f"0000{short}-0000-1000-8000-00805f9b34fb"


class Stackmat(DaemonTest):
    def add_bridge(self, name):
        trace = self.daemon.folder / "bridge.jsonl"
        trace.write_text(json.dumps({
            "format": "smartcube-trace", "version": 1, "name": name, "address": ADDRESS,
            "advertised_services": [uuid("fff0")],
            "characteristics": [{"service": uuid("fff0"), "uuid": uuid("fff5"),
                                 "flags": ["notify"]}]}) + "\n")
        self.sim.command(f"replay {trace}")
        self.count = 0
        self.daemon.call("Gateway1.Claim", None, "moves")
        self.daemon.call("Gateway1.StartDiscovery")
        self.daemon.wait_device(ADDRESS)

    def send(self, *events):
        commands = []
        for state, ms in events:
            self.count += 1
            body = struct.pack("<4BH", self.count, state, ms // 60000, ms // 1000 % 60, ms % 1000)
            frame = b"\xfe\x01" + body + struct.pack("<H", binascii.crc_hqx(body, 0xffff))
            commands.append(f"send {frame.hex()}")
        self.together(*commands)

    def test_it_is_waited_for_and_each_solve_has_one_true_result(self):
        self.start()
        self.add_bridge("GAN-Timer")
        signals = self.daemon.collect("PhaseChanged", ADDRESS)
        self.assertIn("touch the timer", self.daemon.refusal("Device1.Connect", ADDRESS)[1])
        self.assertEqual(self.daemon.get("Device1.Status", ADDRESS), "connecting")

        self.send((HANDS_ON, 0), (READY, 0), (RUNNING, 0), (STOPPED, 62250), (STOPPED, 62345))
        wait_for(lambda: len(signals) >= 4, "the first solve")
        self.assertEqual(self.daemon.get("Timer1.LastResult", ADDRESS), 62345)

        # A mat that stops once, and is reset at once.
        self.send((RUNNING, 0), (STOPPED, 9870), (IDLE, 0))
        wait_for(lambda: len(signals) >= 7, "the second solve")
        self.assertEqual([(phase, result) for phase, _, result in signals],
                         [("hands-on", 0), ("ready", 0), ("running", 0), ("stopped", 62345),
                          ("running", 0), ("stopped", 9870), ("idle", 0)])
        self.assertEqual(self.sim.status()["connections"], 1)

    def test_a_silent_gadget_without_that_name_is_let_go(self):
        self.start()
        self.add_bridge("")
        self.assertIn("stayed silent", self.daemon.refusal("Device1.Connect", ADDRESS)[1])
        self.sim.command("wait disconnected")
