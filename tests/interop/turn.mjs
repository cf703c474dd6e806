// SPDX-License-Identifier: MIT
// turn.mjs PUZZLE DEFINITION SEQUENCE...: prints each pattern on cubing.js's puzzle and on ours.

import { readFileSync } from "node:fs";
import { KPuzzle } from "cubing/kpuzzle";
import { puzzles as known } from "cubing/puzzles";

const [name, path, ...sequences] = process.argv.slice(2);
const puzzles = [await known[name].kpuzzle(), new KPuzzle(JSON.parse(readFileSync(path, "utf8")))];

for (const sequence of sequences) {
    const patterns = puzzles.map((puzzle) => puzzle.defaultPattern().applyAlg(sequence));
    console.log(JSON.stringify(patterns.map((pattern) => pattern.patternData)));
}
