# SPDX-License-Identifier: MIT
"""The command line, and the commands that manage devices."""

import json
import re

import cube
import frames
from daemon import wait_for
from tools import A_CUBE, ANOTHER, CUBE, OTHER, ToolTest

NO_BUS = "unix:path=/nonexistent"


class CommandLine(ToolTest):
    def test_every_command_has_help_that_fits_a_terminal(self):
        self.start(start=False)
        names = re.findall(r"^  ([a-z-]+)  +[A-Z]", self.ctl("--help"), re.M)
        self.assertLessEqual({"connect", "mark-solved", "timer", "record"}, set(names))
        for name in names[:11]:
            text = self.ctl(name, "--help")
            self.assertIn(f"smartcubectl {name}", text)
            self.assertLessEqual(max(map(len, text.splitlines())), 80, text)
        self.assertRegex(self.ctl("--version"), r"^smartcubectl \d")

    def test_mistakes_are_named(self):
        self.start()
        for arguments, named in [
            (["lst"], "lst"), (["list", "--sacn"], "--sacn"), (["list", "extra"], "extra"),
            (["--bus=user", "list"], "user"), (["monitor", "--moves=0"], "--moves"),
            (["monitor", "--mode=fast"], "fast"), (["monitor", "--mode=moves\nquery"], "mode"),
            (["connect", "--timeout=0"], "--timeout"), (["timer", "--scramble=R Q"], "Q"),
            (["timer", "--scramble=R R'"], "solved"), (["timer", "--inspection=-1"], "inspection"),
            (["watch", "--socket", self.daemon.socket_path, "GAN"], "address"),
        ]:
            with self.subTest(arguments):
                self.assertIn(named, self.complaint(*arguments, status=2))

    def test_without_a_daemon(self):
        self.start(start=False)
        self.assertIn("systemctl start smartcubed", self.complaint("list", status=3))
        self.assertIn("gone", self.complaint("monitor", "--socket", self.daemon.folder / "gone",
                                             status=3))

    def test_the_session_bus_comes_first_and_is_never_launched(self):
        self.start()
        self.assertEqual(self.ctl_json("status")["bus"], "session")
        self.assertEqual(self.ctl_json("status", "--bus=system")["bus"], "system")
        for address in (NO_BUS, "autolaunch:", ""):
            env = dict(DBUS_SESSION_BUS_ADDRESS=address, XDG_RUNTIME_DIR=self.daemon.folder)
            self.assertIn("on the system bus", self.ctl("status", **env))
            self.assertNotIn("launch", self.complaint("--bus=session", "status", status=3, **env))


class Connecting(ToolTest):
    def test_the_only_cube_is_taken_and_let_go(self):
        self.start("--device", A_CUBE)
        self.assertIn("smartcubectl connect", self.ctl("list"))
        self.assertEqual(self.ctl_json("list"), [])

        self.assertIn(f"GANalpha ({CUBE}) is connected", self.ctl("connect"))
        self.daemon.wait_device(CUBE, Battery=87)
        self.assertEqual(self.ctl("list").splitlines()[1].split(),
                         [CUBE, "ready", "yes", "87%", "gan-gen2", "GANalpha"])

        self.assertEqual(self.ctl_json("disconnect"), {"address": CUBE, "name": "GANalpha"})
        self.sim.command("wait disconnected")
        self.assertNotIn("facelets", self.ctl_json("list")[0])
        self.ctl("forget")
        self.assertFalse(any(device["known"] for device in self.ctl_json("list")))
        self.assertIn("smartcubectl connect", self.complaint("forget"))

    def test_a_low_battery_is_warned_of(self):
        self.start()
        for model, percent, warned in [("gan-gen2", 10, True), ("qiyi", 4, True),
                                       ("gocube", 11, False)]:
            with self.subTest(model):
                said = self.run_ctl("--json", "connect", self.add(f"{model},battery={percent}"))
                self.assertEqual(f"is low ({percent}%)" in said.stderr, warned)
                self.assertEqual(set(json.loads(said.stdout)), {"address", "name"})

    def test_several_cubes_are_a_choice(self):
        self.start("--device", A_CUBE, "--device", ANOTHER)
        choices = self.complaint("connect")
        self.assertIn(f"  {CUBE}  GANalpha\n  {OTHER}  GANbeta\n", choices)
        self.assertEqual(self.sim.status(CUBE)["attempts"], 0)

        self.assertEqual(self.ctl_json("connect", "ganb")["address"], OTHER)
        self.assertEqual(self.ctl_json("connect", CUBE.lower())["address"], CUBE)
        for command in (["disconnect"], ["calibrate"], ["watch"], ["status", "gan"]):
            self.assertIn(OTHER, self.complaint(*command))
        self.assertEqual([d["name"] for d in self.ctl_json("status", "GANbeta")["devices"]],
                         ["GANbeta"])

    def test_a_device_not_yet_seen_is_scanned_for(self):
        self.start("--device", f"{A_CUBE},asleep")
        self.assertIn("found no cube", self.complaint("connect", "--timeout=1"))
        connect = self.spawn("connect", CUBE)
        connect.err.until("Scanning")
        self.sim.command("wake")
        self.assertEqual(connect.status(), 0)
        self.daemon.wait_device(CUBE, Status="ready", Known=True)

    def test_a_scan_goes_on_past_a_doubtful_device(self):
        self.start("--device", f"headphones,address={OTHER},no-services",
                   "--device", f"{A_CUBE},asleep")
        connect = self.spawn("connect")
        self.daemon.wait_device(OTHER, Doubtful=True)
        self.ctl("list", "--scan")  # which lasts longer than the wait for a second device
        self.sim.command(f"wake {CUBE}")
        self.assertIn(f"({CUBE}) is connected", connect.out.line())
        self.assertEqual(self.sim.status(OTHER)["attempts"], 0)

    def test_a_scan_lists_strangers(self):
        self.start("--device", A_CUBE)
        self.assertEqual([(d["address"], d["status"], d["known"], d["battery"])
                          for d in self.ctl_json("list", "--scan")],
                         [(CUBE, "available", False, None)])

    def test_failures_say_why(self):
        self.start("--device", f"giiker-2x2,address={CUBE}")
        message = self.complaint("connect", CUBE)
        self.assertIn(self.daemon.wait_device(CUBE, Status="unsupported")["LastError"], message)
        self.assertNotIn("GDBus", message)
        self.sim.command("adapter off")
        self.daemon.wait_gateway("Bluetooth", "off")
        self.assertIn("bluetoothctl power on", self.complaint("connect"))

    def test_a_name_stays_text(self):
        self.start_cube(f'gan-gen2,address={CUBE},name=GAN\x1b[2J"%s\u202e')
        for command in ("list", "status", "disconnect"):
            self.assertIn('GAN\ufffd[2J"%s\ufffd', self.ctl(command))
        self.assertEqual(self.ctl_json("list")[0]["name"], 'GAN\ufffd[2J"%s\ufffd')


class LiveCube(ToolTest):
    def test_status(self):
        self.start_cube()
        self.turn("R U")
        wait_for(lambda: "orientation" in self.daemon.get("Device1.Capabilities", CUBE))
        facelets = cube.turn(cube.SOLVED, "R", "U")
        status = self.ctl_json("status")
        device = status["devices"][0]
        self.assertEqual((status["socket"], status["bluetooth"]),
                         (str(self.daemon.socket_path), "ready"))
        self.assertEqual((device["facelets"], device["solved"], device["count"]),
                         (facelets, False, 2))
        self.assertEqual(cube.twizzle_facelets(bytes.fromhex(device["twizzle"])), facelets)
        self.assertIn("orientation", device["capabilities"])
        self.assertGreater(device["statistics"]["packets"], 2)
        self.assertIn("scrambled, 2 turns", self.ctl("status"))

        self.assertEqual(self.ctl("status", "--format", "facelets"), f"{facelets}\n")
        self.assertEqual(self.ctl_json("status", "-f", "cubies")["state"] + "\n",
                         self.ctl("convert", "--to", "cubies", "R U"))
        self.assertIn("kpattern", self.complaint("status", "--format", "nonsense"))

    def test_a_known_cube_is_waited_for(self):
        self.start_cube()
        self.daemon.stop()
        self.sim.command("sleep")
        self.daemon.start()
        status = self.spawn("status", "--format=facelets")
        status.err.until("Waiting for GANalpha")
        self.sim.command("wake")
        self.assertEqual(status.out.line(), cube.SOLVED)

    def test_no_cube_at_all(self):
        self.start()
        self.assertIn("smartcubectl connect", self.complaint("mark-solved"))
        self.assertIn("no device 'mine'", self.complaint("calibrate", "mine"))

    def test_mark_solved_tells_the_cube_only_if_asked(self):
        self.start_cube()
        self.turn("R")
        for flags, believed in ([], cube.turn(cube.SOLVED, "R")), (["--hardware"], cube.SOLVED):
            self.ctl("mark-solved", *flags)
            self.assertTrue(self.daemon.get("Cube1.Solved", CUBE))
            self.assertEqual(self.sim.command("state"), believed)

    def test_calibrate(self):
        self.start_cube(f"{A_CUBE},gyro=20")
        reader = self.daemon.reader()

        def tilt():
            return abs(reader.command("query")[-2].x) / 16384

        self.assertEqual(reader.snapshot[0].type, frames.QUERY_RESPONSE)
        self.sim.command("hold x 90")
        wait_for(lambda: tilt() > 0.7, "the cube to tilt")
        self.ctl("calibrate")
        wait_for(lambda: tilt() < 0.01, "the tilt to be the new upright")
