# SPDX-License-Identifier: MIT
"""What the timer makes of a solves file: statistics, and exports."""

import csv
import io
import json
import tempfile
from datetime import datetime
from pathlib import Path

import cube
from offline import OfflineTest, run

# The last release wrote it, with simulated devices: a smart timer alone, CFOP, Roux, a late
# start, a very late one, a cube left one turn out, and a lost link.
RELEASED = Path(__file__).parents[1] / "released" / "data" / "solves.jsonl"
SOLVES = [json.loads(line) for line in RELEASED.read_text().splitlines()]


def solve(result_ms, **more):
    return {"format": "smartcube-solve", "version": 1, "result_ms": result_ms, **more}


class FileTest(OfflineTest):
    def file(self, solves):
        folder = self.enterContext(tempfile.TemporaryDirectory(prefix="smartcubed-"))
        path = Path(folder, "solves.jsonl")
        path.write_text("".join(f"{json.dumps(one)}\n" for one in solves))
        return path

    def timer(self, file, *options):
        return "\n".join(self.lines("timer", "--file", file, *options))

    def history(self, file, *options):
        return json.loads(self.timer(file, "--history", "--json", *options))

    def rows(self, file, *options):
        return list(csv.DictReader(io.StringIO(self.timer(file, "--export=csv", *options))))

    def session(self, file, *options):
        text = self.timer(file, "--export=cstimer", *options)
        self.assertTrue(text.startswith('{"session1"') and "\n" not in text)
        exported = json.loads(text)
        self.assertEqual(json.loads(exported["properties"]["sessionData"])["1"]["rank"], 1)
        return exported["session1"]


class History(FileTest):
    def test_the_last_releases_file_opens_whole_and_stays_as_it_is(self):
        before = RELEASED.read_bytes()
        history = self.history(RELEASED)
        self.assertEqual((history["results_ms"], history["ao5_ms"]),
                         ([one["result_ms"] for one in SOLVES[:-1]], SOLVES[-1]["ao5_ms"]))
        self.assertEqual([stage["turns"] for stage in history["means"]["roux"]["stages"]],
                         [6, 14, 7, 22])
        self.assertEqual(history["means"]["cfop"]["solves"], 3)
        self.assertEqual([(row["date"], int(row["time_ms"]), row["scramble"] or None)
                          for row in self.rows(RELEASED)],
                         [(one["date"], one["time_ms"], one["scramble"]) for one in SOLVES])
        self.assertEqual(RELEASED.read_bytes(), before)

    def test_whole_numbers_may_have_become_floats(self):
        floats = [json.loads(json.dumps(one), parse_int=float) for one in SOLVES]
        self.assertEqual(self.history(self.file(floats)), self.history(RELEASED))

    def test_an_older_solve_has_the_splits_that_were_stored_with_it(self):
        means = self.history(self.file(SOLVES[1:2]))["means"]["cfop"]["stages"]
        times = [stage["time_ms"] for stage in means]
        self.assertEqual([times[0], sum(times[1:5]), *times[5:]],
                         [split["time_ms"] for split in SOLVES[1]["splits"]])

    def test_stored_stages_count_unless_another_method_is_named(self):
        stages = [{"stage": name, "time_ms": 900, "recognition_ms": 100, "turns": 5, "moves": "]"}
                  for name in ["first-block", "second-block", "cmll", "lse"]]
        file = self.file([{**SOLVES[1], "method": "roux", "stages": stages}])
        self.assertEqual(self.history(file)["means"]["roux"]["stages"][3],
                         {"stage": "lse", "time_ms": 900, "recognition_ms": 100, "turns": 5})
        self.assertEqual(list(self.history(file, "--method=cfop")["means"]), ["cfop"])

    def test_turns_that_make_no_sense_cost_only_the_stages(self):
        times = SOLVES[1]["move_times_ms"]
        flaws = [{"moves": "R X"}, {"moves": "R " * 3000}, {"facelets": "UU"}, {"moves": 7},
                 {"move_times_ms": times[1:]}, {"move_times_ms": times + [9999]},
                 {"move_times_ms": times[::-1]}, {"move_times_ms": None}]
        history = self.history(self.file({**SOLVES[1], **flaw} for flaw in flaws))
        self.assertEqual((history["solves"], history["means"]), (len(flaws), {}))

    def test_records_come_from_the_whole_file(self):
        results = [5009] * 100 + [-1] * 4 + [20000] * 2000 + [-1] * 4
        file = self.file(solve(ms, note="x" * 1000) for ms in results)
        self.assertLessEqual(
            dict(solves=2108, dnfs=8, best_ms=5009, best_ao5_ms=5009, best_ao100_ms=5009,
                 ao12_ms=-1, ao50_ms=-1, ao100_ms=20000, results_ms=results[-12:]).items(),
            self.history(file).items())
        shown = self.timer(file, "--history")
        self.assertRegex(shown, r"(?s)Single +DNF +5\.00\n.*ao100 +20\.00 +5\.00\n")
        self.assertRegex(shown, r"Trend +20\.00 {5}\S{48}\n")

    def test_each_discipline_has_its_own(self):
        file = self.file([solve(1000), solve(2000, format="smartcube-solve-2x2x2"),
                          *(solve(ms, format="smartcube-solve-blind") for ms in (10, 20, 60))])
        self.assertEqual(self.history(file)["results_ms"], [1000])
        self.assertEqual(self.history(file, "--puzzle=2x2x2")["results_ms"], [2000])
        self.assertEqual(self.history(file, "--blind")["mo3_ms"], 30)

    def test_options_that_make_no_sense(self):
        for message, *options in [("cstimer or csv", "--export=xls"), ("cfop, roux", "--method=zz"),
                                  ("exclude", "--export=csv", "--history"),
                                  ("exclude", "--blind", "--inspection=5"),
                                  ("exclude", "--blind", "--method=roux")]:
            self.assert_refused(message, "timer", *options, status=2)


class Export(FileTest):
    def test_cstimer_gets_penalties_stages_and_timed_moves(self):
        session = self.session(RELEASED)
        self.assertEqual([entry[0][:2] for entry in session],
                         [[-1 if one["result_ms"] < 0 else one["penalty_ms"], one["time_ms"]]
                          for one in SOLVES])
        self.assertEqual([len(entry) for entry in session], [4, 5, 5, 5, 5, 4, 4])
        self.assertEqual(session[-1][2], "interrupted: disconnect")

        stored, (times, scramble, _, start, (moves, puzzle)) = SOLVES[1], session[1]
        cross, f2l, oll, _ = (split["time_ms"] for split in stored["splits"])
        self.assertEqual(times[2:], [cross + f2l + oll, cross + f2l, cross])
        self.assertEqual((scramble, puzzle), (stored["scramble"], "333"))
        self.assertAlmostEqual(start + times[1] / 1000,
                               datetime.fromisoformat(stored["date"]).timestamp(), delta=0.5)
        self.assertEqual(moves.split(" "), [f"{move}@{ms}" for move, ms in
                                            zip(stored["moves"].split(), stored["move_times_ms"])])

    def test_two_penalties_keep_their_result_in_cstimer(self):
        entry, = self.session(self.file([solve(9000, time_ms=5000, penalty_ms=4000)]))
        self.assertEqual(entry[0], [2000, 7000])

    def test_csv_has_stages_and_moves_as_held(self):
        _, cfop, roux, _, dnf, *_ = self.rows(RELEASED)
        self.assertEqual((cfop["method"], cfop["pair-1_turns"], cfop["lse_ms"], dnf["result_ms"]),
                         ("cfop", "3", "", "DNF"))
        self.assertRegex(cfop["moves"], r"^F\[0\] F\[\d+\] L'\[")
        self.assertRegex(cfop["as_held"], "^z2 F2 R' B L2 R U R' ")
        self.assertRegex(roux["as_held"], "M' U M U' M2 U M' U2 M U M2$")
        self.assertEqual(self.convert([f"{roux['scramble']} {roux['as_held']}"], "--to=facelets"),
                         [cube.SOLVED])

    def test_text_stays_text(self):
        texts = {"=1+1": "'=1+1", " @SUM(A1)": "'@SUM(A1)", "-2": "'-2", "+2": "'+2",
                 'a "b", c\\': 'a "b", c\\', "\x1b[2J\r\n=é": "\ufffd[2J\ufffd\ufffd=é"}
        file = self.file(solve(1, scramble=text, date=text, address=text) for text in texts)
        rows = self.rows(file)
        self.assertEqual([(row["scramble"], row["date"], row["address"]) for row in rows],
                         [(cell,) * 3 for cell in texts.values()])
        self.assertEqual([entry[1] for entry in self.session(file)],
                         [cell.lstrip("'") for cell in texts.values()])

    def test_no_solves_are_an_empty_export(self):
        self.assertEqual((self.session(self.file([])), self.rows(self.file([]))), ([], []))

    def test_a_file_that_cannot_be_read_gives_no_half_export(self):
        self.assertEqual(run("timer", "--export=cstimer", "--file", RELEASED.parent)[:2], (1, []))
