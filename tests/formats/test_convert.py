# SPDX-License-Identifier: MIT
"""smartcubectl convert."""

import json
import subprocess

import cube
from offline import DEADLINE_S, OfflineTest, run
from paths import CTL

R_U = cube.turn(cube.SOLVED, "R", "U")
SOLVED_CUBIES = {"cp": [*range(8)], "co": [0] * 8, "ep": [*range(12)], "eo": [0] * 12}
TWISTED = json.dumps({**SOLVED_CUBIES, "co": [1] + [0] * 7})


class Values(OfflineTest):
    def test_moves_agree_with_a_model_built_on_geometry(self):
        sequences = [cube.random_turns(30, seed) for seed in range(20)]
        self.assertEqual(self.convert(map(" ".join, sequences), "--to", "facelets"),
                         [cube.turn(cube.SOLVED, *moves) for moves in sequences])

    def test_the_arguments_are_one_value(self):
        for value in ["R U"], ["R", "U"], ["R // first\nU"]:
            self.assertEqual(self.lines("convert", "--to", "facelets", *value), [R_U])

    def test_an_empty_value_needs_its_format(self):
        self.assertEqual(self.lines("convert", "--from=moves", "--to=cubecode", ""), ["0"])
        self.assert_refused("empty", "convert", "--to=cubecode", "")

    def test_mistakes_on_the_command_line(self):
        self.assert_refused("twizzle-cubingjs", "convert", "R", status=2)
        self.assert_refused('unknown format "hex"', "convert", "--to=hex", "R", status=2)
        self.assert_refused("--join", "convert", "--to=moves", "--join", "R", status=2)

    def test_json(self):
        [line] = self.lines("convert", "--json", "--to=facelets", "R U")
        self.assertEqual(json.loads(line), {"format": "facelets", "state": R_U, "puzzle": "3x3x3"})

    def test_the_mirror_swaps_left_and_right_in_centres_and_pose_too(self):
        self.assertEqual(self.convert(["R U M F2 Rw y z' x"], "--mirror", "--to=twizzle"),
                         self.convert(["L' U' M F2 Lw' y' z x"], "--to=twizzle"))

    def test_an_illegal_state_passes_unless_checked(self):
        there = self.convert([TWISTED], "--to=facelets")
        self.assertEqual(json.loads(*self.convert(there, "--to=cubies")), json.loads(TWISTED))
        for options in ["--check", "--to=facelets"], ["--to=cubecode"], ["--to=moves"]:
            self.assert_refused("corner twists do not sum to 0", "convert", *options, TWISTED)

    def test_hex_in_another_layout_points_to_the_layouts(self):
        values = self.convert([" ".join(cube.random_turns(30, seed)) for seed in range(5)],
                              "--to=twizzle-cubingjs")
        for value in values:
            self.assertIn("twizzle-cubingjs", run("convert", "--to=facelets", value)[2])


class Text(OfflineTest):
    def there_and_back(self, text, *options):
        cubes = self.lines("convert", "--from=text", "--to=cubecode", text)
        return self.convert(cubes, "--to=text", *options)

    def test_long_text_fills_a_cube_every_eight_bytes(self):
        self.assertEqual(self.lines("convert", "--from=text", "--to=cubecode", "Hello, world"),
                         [str(int.from_bytes(piece, "big")) for piece in (b"Hello, w", b"orld")])
        self.assertEqual(self.there_and_back("Hello, world"), ["Hello, w", "orld"])

    def test_a_character_cut_in_two_comes_back_whole(self):
        self.assertEqual(self.there_and_back("1234567€x"), ["1234567", "€x"])
        for text in "1234567€x", " 魔方’s\u00a0🧊🧊🧊 ", "12345678", "{ // no JSON":
            self.assertEqual(self.there_and_back(text, "--join"), [text])

    def test_half_a_character_is_reported_and_spoils_no_other_line(self):
        half = int.from_bytes("1234567€".encode()[:8], "big")
        status, lines, errors = run("convert", "--to=text", stdin=f"{half}\n65\n")
        self.assertEqual((status, lines), (1, ["1234567", "A"]))
        self.assertIn("line 1: the text ends inside a character", errors)

    def test_most_states_hold_no_text(self):
        self.assert_refused("holds no text", "convert", "--to=text", "R U")


class Streams(OfflineTest):
    def test_any_encoding_and_line_end(self):
        for encoding in "utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "cp1252":
            for end in "\n", "\r\n", "\r":
                text = end.join(["R U", "", "\u00a0 ", "// a note", "R’R2\u00a0U", "Q", R_U])
                with self.subTest(encoding=encoding, end=end):
                    self.assertEqual(
                        run("convert", "--to=facelets", stdin=text.encode(encoding)),
                        (1, [R_U] * 3, "smartcubectl: line 6: unknown move Q at column 1\n"))

    def test_no_input_is_no_output(self):
        for data in b"", b"\n", b"\xef\xbb\xbf", b"\xff\xfe":
            self.assertEqual(self.lines("convert", "--to=facelets", stdin=data), [])

    def test_json_may_span_lines(self):
        pattern = json.loads(*self.convert(["R U x"], "--to=kpattern"))
        braces_below = json.dumps(pattern, indent=0).replace(": {", ":\n{").replace(": [", ":\n[")
        values = [json.dumps(pattern, indent=2), "R U", braces_below,
                  json.dumps(SOLVED_CUBIES, indent="\t")]
        self.assertEqual(self.convert(values, "--to=facelets"), [R_U] * 3 + [cube.SOLVED])

    def test_a_bad_line_costs_only_itself(self):
        good = json.dumps(SOLVED_CUBIES)
        bad_lines = [good[:5], good[:6], good[:20], good[:3], "{", TWISTED, "R\0U", "R" * 70000,
                     "{" + "[" * 60000, "((R)999999)999999"]
        for bad in bad_lines:
            for following in good, "R R'", "0000000700000000000000":
                with self.subTest(bad=bad[:30], following=following[:10]):
                    status, lines, errors = run("convert", "--to=cubecode",
                                                stdin=f"123\n{bad}\n{following}\n")
                    self.assertEqual((status, lines), (1, ["123", "0"]))
                    self.assertRegex(errors, r"\Asmartcubectl: line 2: .*\n\Z")

    def test_endless_json_is_one_error(self):
        status, lines, errors = run("convert", "--to=cubecode",
                                    stdin='{"cp":[\n' + "0,\n" * 50000 + "0]}\n123\n")
        self.assertEqual((status, lines), (1, ["123"]))
        self.assertRegex(errors, r"\Asmartcubectl: line 1: .* limit .*\n\Z")

    def test_each_line_is_answered_at_once_and_a_closed_pipe_ends_it(self):
        for restore_signals in True, False:  # with SIGPIPE, and with it ignored
            with subprocess.Popen([CTL, "convert", "--to=facelets"], stdin=subprocess.PIPE,
                                  stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, bufsize=0,
                                  restore_signals=restore_signals) as process:
                process.stdin.write(b"R U\n")
                self.assertEqual(process.stdout.readline().decode(), f"{R_U}\n")
                process.stdout.close()
                process.stdin.write(b"R U\n")
                self.assertNotEqual(process.wait(DEADLINE_S), 0)
