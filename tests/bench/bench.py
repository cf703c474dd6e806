# SPDX-License-Identifier: MIT
"""Measures the real daemon beside its baselines: bench.py [NAME...]. See docs/performance.md."""

import re
import socket
import statistics
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

import bindings
import browsers
import frames
import paths
import solves
from cubing_js import node_command
from daemon import wait_for
from rig import PROGRAMS, Rig

QUIET_CUBE = "gan-i-carry"  # encrypted, and sends nothing between turns


def report(measure, result, target=None, met=None):
    verdict = "" if target is None else f"  [{'met' if met else 'MISSED'}: {target}]"
    print(f"  {measure}: {result}{verdict}", flush=True)


def probe(rig, rounds, *targets):
    """Each target is a cube's address and a socket, "signal" or "library". Their delays in µs."""
    pipes = [rig.sim.process.stdin.fileno(), rig.sim.process.stdout.fileno()]
    words = [word if isinstance(word, str) else word.fileno() for pair in targets for word in pair]
    fds = [word for word in words if isinstance(word, int)]
    output = subprocess.run([PROGRAMS / "probe", *map(str, [*pipes, rounds, *words])], check=True,
                            env=rig.daemon.env, pass_fds=pipes + fds, stdout=subprocess.PIPE).stdout
    delays = [[] for _ in targets]
    for target, delay in (map(int, line.split()) for line in output.splitlines()):
        delays[target].append(delay)
    return delays


def compare(measure, ours, baseline, limit=None):
    def summary(delays):
        return (f"{statistics.median(delays):.0f} µs "
                f"(99th percentile {statistics.quantiles(delays, n=100)[-1]:.0f})")

    ratio = statistics.median(ours) / statistics.median(baseline)
    report(measure, f"{summary(ours)} against {summary(baseline)}, {ratio:.2f}×",
           limit and f"{limit}× at most", limit and ratio <= limit)


def latency():
    """From BlueZ's notification to a client, against a bare sd-bus subscriber"""
    for way, limit in [("socket", 1.15), ("signal", 1.3)]:
        with Rig(flags=["--always-on"]) as rig:
            cube, = rig.connect(QUIET_CUBE)
            twin, characteristic = rig.subscribe_by_hand(QUIET_CUBE)
            near, far = map(rig.enter_context, socket.socketpair())
            rig.run("floor", characteristic, way, stdin=far)
            readers = (rig.open_socket(), near) if way == "socket" else (way, way)
            compare(way, *probe(rig, 2000, *zip((cube, twin), readers)), limit)


def crowd():
    """Latency to the socket while scanning, with 200 unrelated devices nearby and with none"""
    delays = {200: [], 0: []}
    with Rig() as rig:
        target = (*rig.connect(QUIET_CUBE), rig.open_socket())
        rig.daemon.call("Gateway1.StartDiscovery")
        for size in list(delays) * 10:
            rig.sim.command(f"crowd {size}")
            delays[size] += probe(rig, 400, target)[0]
    compare("socket", delays[200], delays[0], 1.1)


def library():
    """From BlueZ's notification to a C client's move handler, against a bare socket reader"""
    ours, bare = [], []
    with Rig(flags=["--always-on"]) as rig:
        cube, = rig.connect(QUIET_CUBE)
        for _ in range(40):  # never both at once: the daemon would have to serve one first
            ours += probe(rig, 100, (cube, "library"))[0]
            with rig.open_socket() as reader:
                bare += probe(rig, 100, (cube, reader))[0]
        compare("move", ours, bare, 1.1)

        listener, sizes = rig.run(paths.BUILD / "tests/client/listener"), []
        while listener.stdout.readline() != "live=yes\n":
            pass
        for turns in range(500, 1_000_001, 500):
            rig.sim.command(f"scramble {cube} 500")
            for _ in range(500):
                while not listener.stdout.readline().startswith("move"):
                    pass
            if turns in (10_000, 100_000, 1_000_000):
                sizes.append(rig.resident_mib(listener.pid, "RssAnon"))
    report("heap and stacks after 10,000, 100,000 and 1,000,000 events",
           ", ".join(f"{size:.2f}" for size in sizes) + " MiB", "flat", sizes[-1] - sizes[0] < 0.1)


def bind():
    """From BlueZ's notification to a line from bind --dry-run, against a bare library client's"""
    ours, bare = [], []
    with Rig(flags=["--always-on"]) as rig:
        cube, = rig.connect(QUIET_CUBE)
        for _ in range(20):  # never both at once: the daemon would have to serve one first
            for delays, start in (ours, bindings.bind), (bare, bindings.listen):
                with start(rig) as program:
                    delays += probe(rig, 100, (cube, program.stdout))[0]
        compare("a turn, with 1,000 bindings", ours, bare, 1.2)

        rig.connect("gan-gen4,gyro=60")
        with bindings.bind(rig, "top yellow = run true") as program:
            time.sleep(5)
            before = rig.wakeups(program.pid)
            time.sleep(10)
            wakeups, size = rig.wakeups(program.pid) - before, rig.resident_mib(program.pid)
    report("wake-ups in 10 s beside a resting cube with a gyroscope", wakeups, "none", not wakeups)
    report("resident", f"{size:.1f} MiB", "10 MiB at most", size <= 10)


def carry(n_cubes, n_readers, seconds=10):
    """The share of a core that the daemon takes, and the frames it sends in a second."""
    with Rig() as rig:
        cubes = rig.connect(*["gan-gen4,gyro=60"] * n_cubes)
        turns = 20 * seconds
        readers = rig.run("readers", rig.daemon.socket_path, n_readers, n_cubes * turns)
        cpu_s, start = rig.cpu_s(), time.monotonic()
        for cube in cubes:
            rig.sim.command(f"scramble {cube} {turns} rate=20")
            time.sleep(0.05 / n_cubes)  # cubers do not turn in step
        moves, breaks = map(int, readers.stdout.readline().split())
        cpu_s, elapsed = rig.cpu_s() - cpu_s, time.monotonic() - start

    lost = n_readers * n_cubes * turns - moves
    report(f"{n_cubes} cubes, {n_readers} readers",
           f"{cpu_s / elapsed:.2f} of a core for {moves / elapsed:.0f} frames/s, "
           f"{1e6 * cpu_s / moves:.1f} µs each; {lost} lost, {breaks} breaks",
           "nothing lost", lost == breaks == 0)
    return cpu_s / elapsed, cpu_s / moves


def load():
    """Cubes at 20 turns and 60 gyroscope samples a second each"""
    (_, few_readers), (share, usual), (_, many_cubes) = (
        carry(*size) for size in [(16, 10), (16, 100), (160, 100)])
    report("16 cubes, 100 readers", f"{share:.2f} of a core", "under 0.5", share < 0.5)
    for change, ratio in [("readers", usual / few_readers), ("cubes", many_cubes / usual)]:
        report(f"cost of a frame with ten times the {change}", f"{ratio:.2f}×", "1× at most",
               ratio <= 1)


def memory():
    """Resident memory with one cube and one reader"""
    with Rig() as rig:
        cube, = rig.connect(QUIET_CUBE)
        reader = rig.open_socket()
        received = reader.makefile("rb")

        def skip_to(frame_type):
            while received.read(64)[3] != frame_type:
                pass

        def turn(count):
            for _ in range(count // 500):
                rig.sim.command(f"scramble {cube} 500")
                for _ in range(500):
                    skip_to(frames.MOVE)
            return rig.resident_mib()

        def reconnect(count):
            for _ in range(count):
                rig.sim.command(f"drop {cube}")
                skip_to(frames.CONNECTED)
            return rig.resident_mib()

        report("threads", rig.threads(), "one", rig.threads() == 1)
        sizes = {"connected": rig.resident_mib(), "after 10,000 turns": turn(10_000),
                 "after 100,000": turn(90_000), "after 1,000,000": turn(900_000),
                 "after 10 reconnects": reconnect(10), "after 1,000": reconnect(990)}
    report(", ".join(sizes), ", ".join(f"{size:.2f}" for size in sizes.values()) + " MiB",
           "7 MiB at most", max(sizes.values()) <= 7)


def flood():
    """Resident memory before and after a flood"""
    def count_packets():
        return rig.daemon.get("Device1.Statistics", cube)["packets"]

    with Rig() as rig:
        cube, = rig.connect(QUIET_CUBE)
        rig.daemon.call("Gateway1.Claim", None, "moves")
        rig.daemon.call("Gateway1.StartDiscovery")
        for measure, packets, commands in [
                ("200,000 junk packets", 200_000, [f"flood {cube} 200000 junk"]),
                ("200,000 turns at once", 200_000, [f"scramble {cube} 5000"] * 40),
                ("20 s of passing addresses", 0, ["crowd 1000 passing", "pause 20"]),
                ("60 s more", 0, ["pause 20"] * 3 + ["crowd 0"])]:
            before, total = rig.resident_mib(), count_packets() + packets
            for command in commands:
                rig.sim.command(command)
            while count_packets() < total:
                time.sleep(0.5)
            report(measure, f"{before:.2f} and {rig.resident_mib():.2f} MiB")


def idle():
    """Wake-ups in 20 s, of all threads, without the watchdog"""
    def count(measure):
        time.sleep(35)  # BlueZ drops a released cube's object after 30 s, and tells us
        before = rig.wakeups()
        time.sleep(20)
        wakeups = rig.wakeups() - before
        report(measure, wakeups, "none", wakeups == 0)

    with Rig(flags=["--idle-timeout=0"]) as rig:
        rig.connect(QUIET_CUBE)
        count("a known cube and no client")
        rig.daemon.reader().next(frames.CONNECTED)
        count("a reader and a resting cube")


def starting():
    """From starting the process to the first answer, with a known cube"""
    with Rig() as rig:
        rig.connect(QUIET_CUBE)
        rig.daemon.stop()
        times = {"on the socket": [], "on D-Bus": []}
        for _ in range(21):
            start = time.monotonic()
            rig.daemon.process = subprocess.Popen(rig.daemon.command_line(), env=rig.daemon.env,
                                                  stderr=subprocess.DEVNULL)
            with socket.socket(socket.AF_UNIX) as reader:
                while reader.connect_ex(str(rig.daemon.socket_path)):
                    time.sleep(0.0002)
                reader.recv(64)
            times["on the socket"].append(time.monotonic() - start)
            wait_for(rig.daemon.has_daemon, pause_s=0.0002)
            rig.daemon.get("Gateway1.Version")
            times["on D-Bus"].append(time.monotonic() - start)
            rig.daemon.stop()
    for way, seconds in times.items():
        median = 1000 * statistics.median(seconds)
        report(way, f"{median:.1f} ms", "under 50 ms", median < 50)


def codecs():
    """A state to and from Twizzle binary, against cubing.js, and to and from CubeCode"""
    def measure(*command):
        lines = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
        return {name: float(ns) for name, ns in re.findall(r"^(\w+ \w+) +(\d+) ns", lines, re.M)}

    ours, theirs = measure(paths.BUILD / "tests/formats/bench-formats"), {}
    try:
        with tempfile.TemporaryDirectory() as folder:
            theirs = measure(*node_command(Path(__file__).with_name("codec.mjs"), folder))
    except unittest.SkipTest as reason:
        report("cubing.js", f"skipped: {reason}")

    for name, ns in ours.items():
        if name in theirs:
            ratio = theirs[name] / ns
            report(name, f"{ns:.0f} ns against {theirs[name]:.0f}, {ratio:.0f}× faster", "200×",
                   ratio >= 200)
        else:
            report(name, f"{ns:.0f} ns", "under 200 ns" if "cubecode" in name else None, ns < 200)


def solver():
    """The two-phase solver, and whole commands for a 2×2×2 from a cold start"""
    def run(*arguments):
        start = time.monotonic()
        done = subprocess.run([paths.CTL, *arguments], check=True, stdout=subprocess.PIPE)
        return 1000 * (time.monotonic() - start), done.stdout.strip()

    subprocess.run([paths.BUILD / "tests/solver/bench-solver"], check=True)
    scrambles = [run("scramble", "--puzzle=2x2x2", f"--seed={seed}") for seed in range(200)]
    solves = [run("solve", "--puzzle=2x2x2", scramble) for _, scramble in scrambles]
    baseline = statistics.median(run("--version")[0] for _ in range(200))
    for name, runs in ("scramble", scrambles), ("solve", solves):
        times = [ms for ms, _ in runs]
        report(f"2×2×2 {name}", f"{statistics.median(times):.1f} ms (slowest {max(times):.1f}) "
               f"against {baseline:.1f} for --version", "under 100 ms", max(times) < 100)


def browser():
    """From a frame to a page's event, against a bare native host and extension"""
    for kind in "chromium", "firefox":
        ours, bare, resident_mib = browsers.measure(kind)
        compare(kind, ours, bare, 1.5)
        report("its host", f"{resident_mib:.1f} MiB", "10 MiB at most", resident_mib <= 10)


def history():
    """timer --history over 10,000 solves"""
    for analysed, name in (True, "saved with stages"), (False, "analysed as they are read"):
        size_mb, seconds, cpu_seconds = solves.time_history(10_000, analysed)
        report(name, f"{seconds:.2f} s ({cpu_seconds:.2f} s of CPU) for {size_mb:.0f} MB",
               "under 1 s", seconds < 1)


BENCHMARKS = {function.__name__: function for function in [
    latency, crowd, library, bind, browser, load, memory, flood, idle, starting,
    codecs, solver, history]}


def main(names):
    if unknown := set(names) - BENCHMARKS.keys():
        sys.exit(f"No benchmark is called {', '.join(unknown)}. There are: {' '.join(BENCHMARKS)}")
    for name in names or BENCHMARKS:
        print(f"{name}: {BENCHMARKS[name].__doc__}", flush=True)
        BENCHMARKS[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
