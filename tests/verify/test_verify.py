# SPDX-License-Identifier: MIT
"""smartcubectl verify, with a program for an owner. Its runs take real time, so they overlap."""

import json
import math
import os
import signal
import subprocess
import tempfile
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import expected
import paths
from frames import DEADLINE_S
from sim import Sim

FAULTY_DAEMON = paths.BUILD / "tests" / "verify" / "faulty-smartcubed"
AT_ONCE = 15
SCRAMBLED = "state=R U2 F' R U"

# With the fronts that are asked for.
HOLDS = {"white": "x 0", "red": "z 90", "green": "x -90", "orange": "0.5 -0.5 0.5 -0.5"}


class Run:
    """One device, with a simulator and a daemon of its own. @meddle may answer an ask instead."""

    def __init__(self, folder, device, *arguments, fault=None, meddle=None):
        self.folder = Path(tempfile.mkdtemp(dir=folder))
        self.file = self.folder / "smartcube-verify-1.jsonl"
        self.lines, self.asks = [], []
        with Sim("--device", device) as self.sim, expected.OtherDaemon(
                self.sim.address, FAULTY_DAEMON if fault else paths.DAEMON,
                SC_DRIVER_FAULT=fault or "") as daemon:
            self.is_cube = "timer" not in device
            before = self.is_cube and self.sim.command("state")
            with subprocess.Popen(
                    [paths.CTL, "--json", "verify", self.sim.command("list"), *arguments],
                    env=daemon.env, cwd=self.folder, text=True, stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE, stderr=subprocess.PIPE) as self.process:
                for line in map(json.loads, self.process.stdout):
                    self.lines.append(line)
                    if line["type"] == "ask":
                        self.asks.append(line)
                        if not (meddle and meddle(self, line)):
                            self.obey(line)
                self.errors = self.process.stderr.read()
            self.is_as_it_was = not self.is_cube or self.sim.command("state") == before
            self.has_stored = daemon.state_file.exists() and "Correction" in \
                daemon.state_file.read_text()

    def obey(self, ask):
        if "turns" in ask:
            self.sim.command(f"turn {ask['turns']}")
        elif "top" in ask:
            self.sim.command(f"hold {HOLDS[ask['top']]}")
        elif ask["phase"] == "running":
            for phase in "hands-on", "ready", "running":
                self.sim.command(f"timer {phase}")
            self.started = time.monotonic()
        else:
            time.sleep(2.5)  # the solve
            self.sim.command(f"timer stopped {int((time.monotonic() - self.started) * 1000)}")

        if ask["text"].endswith("press Enter."):
            print(file=self.process.stdin, flush=True)

    def messages(self, result, check=None):
        return [line["message"] for line in self.lines
                if line.get("result") == result and check in (None, line["check"])]

    def passed(self):
        return {line["check"] for line in self.lines if line.get("result") == "ok"}


class Verify(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = folder.name

    def for_each(self, check, cases):
        with ThreadPoolExecutor(AT_ONCE) as pool:
            for case, done in [(case, pool.submit(check, case)) for case in cases]:
                with self.subTest(case):
                    done.result()

    def assert_verdict(self, run, ok):
        self.assertEqual((run.lines[-1]["type"], run.lines[-1]["ok"], run.process.returncode),
                         ("verdict", ok, 0 if ok else 1), run.messages("failed"))

    def test_every_model_passes_and_its_file_replays(self):
        def hesitate(run, ask):
            if len(run.asks) == 1:
                time.sleep(16)  # the recording must outlast the 24 s of the daemon's request

        def check(model):
            run = Run(self.folder, model if "timer" in model else f"{model},{SCRAMBLED}",
                      meddle=hesitate if model == "moyu-mhc-mute" else None)
            self.assert_verdict(run, True)
            self.assertTrue(run.is_as_it_was and not run.has_stored)
            self.assertLessEqual({"face", "half-turn", "burst"} if run.is_cube
                                 else {"phases", "result"}, run.passed())
            self.assertEqual(expected.find_faults(run.file), [])

        listing = subprocess.check_output([paths.SIM, "--list-models"], text=True)
        models = [line.split()[0] for line in listing.splitlines()]
        self.assertGreater(models.index("gan-robot"), 25)  # the first that is no cube or timer
        self.for_each(check, [model for model in models[:models.index("gan-robot")]
                              if model != "giiker-2x2"])

    def test_what_is_measured_and_saved(self):
        run = Run(self.folder, "gan-gen4,skew=8000,interval=45ms,battery=37")
        self.assert_verdict(run, True)
        self.assertEqual(run.passed() - {"interval"}, {"face", "half-turn", "slice", "burst",
                                                       "gyroscope", "state", "battery", "clock"})
        self.assertIn("37 %", run.messages("ok", "battery")[0])
        self.assertRegex(run.messages("ok", "clock")[0], r"runs [01]\.\d % fast")
        self.assertIn("name and address", run.errors)

        header, steps = expected.read_trace(run.file)
        self.assertEqual((header["version"], header["expected"]["simulated"]), (1, True))
        self.assertEqual(header["versions"]["kernel"], os.uname().release)
        self.assertTrue(all(header["versions"][name] for name in
                            ["smartcubed", "bluez", "firmware"]))
        times = [ask["t_us"] for ask in header["expected"]["asks"]]
        self.assertTrue(0 < times[0] and times == sorted(times) and times[-1] < steps[-1]["t_us"])

        arrivals = [step["t_us"] for step in steps if step["op"] == "notify"]
        errors = [abs(math.remainder(b - a, 45000)) for a, b in zip(arrivals, arrivals[1:])]
        if sum(error > 3000 for error in errors) > len(errors) / 20:
            self.skipTest("the machine is too busy for packets to show their interval")
        self.assertIn("45 ms", run.messages("ok", "interval")[0])

    def test_a_faulty_driver_is_named_and_its_file_fails_until_it_is_mended(self):
        def check(case):
            model, fault, words = case
            run = Run(self.folder, f"{model},{SCRAMBLED}", fault=fault)
            self.assert_verdict(run, False)
            self.assertRegex(" ".join(run.messages("failed")), words)
            self.assertTrue(run.is_as_it_was)
            self.assertTrue(expected.find_faults(run.file, FAULTY_DAEMON, SC_DRIVER_FAULT=fault))
            self.assertEqual(expected.find_faults(run.file), [])

        swapped = r"orange \(L\) and blue \(B\) swapped"
        self.for_each(check, [
            ("gan-gen2", "swap", swapped), ("moyu32", "swap", swapped), ("gocube", "swap", swapped),
            ("giiker", "swap", "for orange .* for blue "),
            ("qiyi", "swap", "for orange .* for blue "),
            ("gan-gen4", "x", "The x axis, through red and orange, is reversed.$"),
            ("moyu32", "y", r"came\. The y axis, through white and yellow, is reversed.$"),
            ("tornado-v4", "z", r"came\. The z axis, through green and blue, is reversed.$")])

    def test_slips_and_lost_packets_are_not_blamed_on_the_driver(self):
        def meddle(run, ask):
            commands = {1: ["turn U'"], 8: ["turn B R"], 13: ["lose 1", f"turn {ask.get('turns')}"]}
            for command in commands.get(len(run.asks), []):
                run.sim.command(command)
            return len(run.asks) in commands

        def check(model):
            run = Run(self.folder, model, meddle=meddle)
            self.assert_verdict(run, True)
            self.assertEqual(run.asks[0]["turns"], run.asks[1]["turns"])
            self.assertTrue(run.is_as_it_was)
            self.assertEqual(expected.find_faults(run.file), [])

        self.for_each(check, ["gan-i-carry", "qiyi", "gocube-x"])

    def test_an_early_end_is_explained_and_saved(self):
        def check(case):
            end, words = case

            def meddle(run, ask):
                if len(run.asks) == 4:
                    run.sim.command(end) if end == "sleep" else run.process.send_signal(end)
                return len(run.asks) == 4

            run = Run(self.folder, "gan-gen3", meddle=meddle)
            self.assert_verdict(run, False)
            self.assertRegex(" ".join(run.messages("failed")), f"^{words}")
            self.assertIn("red anticlockwise", run.messages("skipped", "put-back")[0])
            self.assertEqual([ask["outcome"] for ask in
                              expected.read_trace(run.file)[0]["expected"]["asks"]],
                             ["right", "right", "right", "cut"])
            self.assertEqual(expected.find_faults(run.file), [])

        self.for_each(check, [(signal.SIGINT, "Stopped"), (signal.SIGHUP, "Stopped"),
                              ("sleep", "The connection ended")])

    def test_a_device_without_a_driver_is_led_by_the_enter_key(self):
        def meddle(run, ask):
            time.sleep(0.3)  # an owner's pace, so that packets fall between the labels
            return "top" in ask and print(file=run.process.stdin, flush=True) is None

        def check(case):
            device, cause = case
            run = Run(self.folder, device, meddle=meddle)
            self.assert_verdict(run, False)
            self.assertRegex(run.messages("failed", "connection")[0], cause)
            self.assertTrue(run.is_as_it_was)

            header, steps = expected.read_trace(run.file)
            asks = header["expected"]["asks"]
            self.assertEqual({ask["outcome"] for ask in asks}, {"confirmed"})
            self.assertEqual([ask["turns"] for ask in asks[:3]], ["U", "U'", "R"])
            self.assertFalse([step for step in steps
                              if step["op"] == "write" and step["t_us"] > asks[0]["t_us"]])
            for ask, later in zip(asks[:6], asks[2:]):
                self.assertTrue([step for step in steps if step["op"] == "notify" and
                                 ask["t_us"] < step["t_us"] < later["t_us"]])
            self.assertTrue(expected.find_faults(run.file))

        self.for_each(check, [("giiker-2x2", "2×2×2|2x2"),
                              ("gan-i-carry,key=AB:00:00:00:00:09,no-data,name=GANx", "gan-gen2")])

    def test_no_file_is_overwritten(self):
        taken = Path(self.folder) / "taken"
        taken.write_text("mine")
        run = Run(self.folder, "qiyi", "-o", taken)
        self.assertEqual((run.process.returncode, run.lines, taken.read_text()), (1, [], "mine"))

        with Sim("--device", "qiyi") as sim, expected.OtherDaemon(sim.address,
                                                                  paths.DAEMON) as daemon:
            taken = taken.rename(taken.with_name("smartcube-verify-1.jsonl"))
            with subprocess.Popen([paths.CTL, "verify"], env=daemon.env, cwd=self.folder, text=True,
                                  stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
                self.assertIn("Turn white clockwise (U).", process.stdout.readline())
                process.send_signal(signal.SIGINT)
                self.assertIn("Saved smartcube-verify-2.jsonl",
                              process.communicate(timeout=DEADLINE_S)[1])
        self.assertEqual(taken.read_text(), "mine")
