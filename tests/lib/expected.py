# SPDX-License-Identifier: MIT
"""Replays a file from `smartcubectl verify` through the daemon, and holds it to its `expected`.

The daemon must tell what the owner was asked to do, whatever came when the file was made. So the
file of a run that a driver failed does not pass until that driver is mended.
"""

import json
import re
import subprocess
import time

import frames
import paths
from daemon import Daemon
from sim import Sim, SimError

NORMALS = {"red": (1, 0, 0), "orange": (-1, 0, 0), "white": (0, 1, 0), "yellow": (0, -1, 0),
           "green": (0, 0, 1), "blue": (0, 0, -1)}
ANY_TURNS = r"(?:\S+ )*?"
HELD_US = 400_000
LONGEST_REPAIR_S = 2
TIMER_TOLERANCE_MS = 900


class OtherDaemon(Daemon):
    def __init__(self, bus_address, program, **env):
        super().__init__(bus_address, "--auto-connect=none", start=False)
        self.program = program
        self.env.update(env)
        self.start()

    def command_line(self, *flags):
        return [self.program, *super().command_line(*flags)[1:]]


def read_trace(path):
    header, *steps = [json.loads(line) for line in path.read_text("utf-8-sig").split("\n")
                      if line.strip()]
    return header, steps


def replay(path, address, duration_s, program, env):
    """The frames that the daemon sends, and the device's properties at the end."""
    with Sim("--replay", path) as sim, OtherDaemon(sim.address, program, **env) as daemon:
        reader = daemon.reader()
        reader.command("mode custom 0 0 0 30")
        with subprocess.Popen([paths.CTL, "record", address], env=daemon.env,
                              stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as recorder:
            try:
                deadline = time.monotonic() + 3 * duration_s + frames.DEADLINE_S
                while recorder.poll() is None and not is_played(sim):
                    assert time.monotonic() < deadline, "the replay does not end"
                    reader.command("query")
                time.sleep(LONGEST_REPAIR_S)  # for what must not come
                reader.command("query")
                return reader.frames, daemon.devices().get(address, {})
            finally:
                recorder.terminate()


def is_played(sim):
    try:
        sim.command("wait played 1")
    except SimError:
        return False
    return True


def of_type(heard, *types):
    return [frame for frame in heard if frame.type % frames.POCKET in types]


def pattern_of(ask, is_pocket):
    """The moves that may answer it. Where the owner slipped or stopped, any may."""
    if ask["outcome"] in ("slip", "cut") or ("top" in ask and "came" in ask):
        return ANY_TURNS
    turns = ask.get("turns", "")
    moves = [f"(?:{move} |{move[0]} {move[0]} |{move[0]}' {move[0]}' )" if "2" in move
             else f"{move} "
             for move in (turns.translate(str.maketrans("DLB", "URF")) if is_pocket
                          else turns).split()]
    pattern = "".join(moves)
    if re.fullmatch(r"[UD]\S? [UD]\S?|[RL]\S? [RL]\S?|[FB]\S? [FB]\S?", turns):
        pattern = f"(?:{pattern}|{moves[1]}{moves[0]})"
    return pattern


def find_wrong_turns(asks, heard, is_pocket):
    moves = of_type(heard, frames.MOVE)
    told = "".join(f"{frame.move} " for frame in moves if not frame.flags & frames.INFERRED)
    pattern = ANY_TURNS  # those that woke the cube
    for ask in asks:
        pattern += pattern_of(ask, is_pocket)
        if not re.match(pattern, told):
            yield f"{ask.get('turns')} was asked for at {ask['t_us']} µs; all that came is {told}"
            return
    if not re.fullmatch(pattern, told):
        yield f"more came than was asked for: {told}"

    had_losses = any(ask["outcome"] in ("slip", "cut") and ask.get("state_disagreed")
                     for ask in asks)
    if not had_losses and (of_type(heard, frames.RESYNC) or
                           any(frame.flags & frames.INFERRED for frame in moves)):
        yield "the cube's state is not the one that its turns lead to"


def rotate(frame, vector):
    w, x, y, z = (part / 16384 for part in (frame.w, frame.x, frame.y, frame.z))
    rows = [(1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)),
            (2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)),
            (2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y))]
    return [dot(row, vector) for row in rows]


def dot(a, b):
    return sum(p * q for p, q in zip(a, b))


def held_tops(samples, up):
    tops = [max(NORMALS, key=lambda color: dot(rotate(frame, NORMALS[color]), up))
            for frame in samples]
    starts = [i for i in range(len(tops)) if i == 0 or tops[i] != tops[i - 1]]
    return [tops[start] for start, end in zip(starts, [*starts[1:], None])
            if end is None or samples[end].time - samples[start].time > HELD_US]


def has_in_order(items, wanted):
    remaining = iter(items)
    return all(item in remaining for item in wanted)


def find_wrong_tops(asks, heard):
    wanted = [ask["top"] for ask in asks if "top" in ask and ask["outcome"] not in ("slip", "cut")]
    samples = [frame for frame in of_type(heard, frames.MOVE, frames.STREAM_START,
                                          frames.STREAM_UPDATE, frames.CONNECTED)
               if frame.w or frame.x or frame.y or frame.z]
    if not samples and all(ask["outcome"] == "confirmed" for ask in asks if "top" in ask):
        return  # nobody knew that it has no gyroscope

    # Up is where white pointed at some time, since not every gyroscope knows gravity.
    ups = {tuple(round(part, 1) for part in rotate(frame, NORMALS["white"])) for frame in samples}
    if not any(has_in_order(held_tops(samples, up), wanted) for up in ups) and wanted:
        yield f"{wanted} were asked for on top, and there came {held_tops(samples, (0, 1, 0))}"


def find_wrong_clock(heard):
    moves = [frame for frame in of_type(heard, frames.MOVE)
             if not frame.flags & (frames.RECOVERED | frames.INFERRED)]
    if not moves:
        return
    cube_us = moves[-1].cube_time - moves[0].cube_time
    host_us = moves[-1].time + moves[-1].value - moves[0].time - moves[0].value
    if abs(cube_us - host_us) > 0.03 * host_us + 1e6:
        yield f"the cube's clock counted {cube_us} µs in {host_us}"
    if 2 * sum(bool(frame.flags & frames.TIME_GUESSED) for frame in moves) > len(moves):
        yield "most times were guessed"


def find_wrong_phases(asks, heard, results):
    names = ["idle", "hands-on", "ready", "running", "stopped", "inspection"]
    changes = of_type(heard, frames.TIMER)
    came = [names[frame.move_byte] for frame in changes]
    wanted = [ask for ask in asks if "phase" in ask and ask["outcome"] != "cut"]
    if not has_in_order(came, [ask["phase"] for ask in wanted]) or (
            "phases" in results and "ready" in came and "ready running" not in " ".join(came)):
        yield f"{[ask['phase'] for ask in wanted]} were asked for, and there came {came}"

    for ask in (ask for ask in wanted if "came_ms" in ask):
        ms, tolerance = ((ask["elapsed_ms"], TIMER_TOLERANCE_MS) if results["result"] == "failed"
                         else (ask["came_ms"], 0))
        if not any(abs(frame.value - ms) <= tolerance for frame in changes):
            yield f"no result of {ms} ms came"


def find_faults(path, program=paths.DAEMON, **env):
    """What is not as expected, in words."""
    header, steps = read_trace(path)
    if "expected" not in header:
        return ["it has no `expected`: it is not from smartcubectl verify"]
    expected, address = header["expected"], header["address"]
    asks, results = expected["asks"], {c["check"]: c["result"] for c in expected["checks"]}
    heard, device = replay(path, address, steps[-1]["t_us"] / 1e6 if steps else 0, program, env)
    if not device.get("Protocol") or expected["protocol"] not in (None, device["Protocol"]):
        return [f"it is not followed as {expected['protocol'] or 'anything'}: {device}"]

    faults = [*find_wrong_turns(asks, heard, device["Puzzle"] == "2x2x2"),
              *find_wrong_tops(asks, heard), *find_wrong_phases(asks, heard, results)]
    # The replay of a polled cube waits for the daemon, and so keeps no time.
    if results.get("clock") in ("ok", "failed") and any(step["op"] == "notify" for step in steps):
        faults += find_wrong_clock(heard)
    if (results.get("battery") == "ok" and device["Battery"] != expected["battery"]) or (
            results.get("battery") == "failed" and device["Battery"] < 0):
        faults.append(f"the battery is at {device['Battery']}, not {expected['battery']}")
    if results.get("state") in ("ok", "failed") and not device["Statistics"]["states"]:
        faults.append("no state came")
    return faults
