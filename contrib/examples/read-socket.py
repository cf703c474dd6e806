#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Prints each move from the frame socket: read-socket.py [SOCKET]"""

import socket
import struct
import sys

FRAME = struct.Struct(">2sBBB11s6sBBQQiI4hIHBx")
QUERY_RESPONSE, MOVE, CONNECTED = 0, 1, 17
SOLVED = 1

with socket.socket(socket.AF_UNIX) as daemon:
    daemon.connect(sys.argv[1] if len(sys.argv) > 1 else "/run/smartcubed/frames.sock")
    stream = daemon.makefile("rb")

    while len(frame := stream.read(FRAME.size)) == FRAME.size:
        _, _, kind, _, state, address, move, *_, flags, _ = FRAME.unpack(frame)
        if kind in (QUERY_RESPONSE, CONNECTED):
            print("connected", address.hex(":").upper(), flush=True)
        elif kind == MOVE:
            name = "ULFRBD"[move // 4] + ("", "", "2", "'")[move % 4]
            print(name, state.hex(), "solved" if flags & SOLVED else "scrambled", flush=True)
