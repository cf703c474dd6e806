// SPDX-License-Identifier: MIT
// turn.mjs DEFINITION SEQUENCE...: prints each sequence's pattern on cubing.js's puzzle and on ours.

import { readFileSync } from "node:fs";
import { KPuzzle } from "cubing/kpuzzle";
import { cube3x3x3 } from "cubing/puzzles";

const [path, ...sequences] = process.argv.slice(2);
const puzzles = [await cube3x3x3.kpuzzle(), new KPuzzle(JSON.parse(readFileSync(path, "utf8")))];

for (const sequence of sequences) {
    const patterns = puzzles.map((puzzle) => puzzle.defaultPattern().applyAlg(sequence));
    console.log(JSON.stringify(patterns.map((pattern) => pattern.patternData)));
}
