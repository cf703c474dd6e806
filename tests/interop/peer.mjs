// SPDX-License-Identifier: MIT
// cubing.js as a client: peer.mjs SOCKET DEFINITION. For each move from the daemon, it prints the
// frame as cubing.js decodes it, and the moves so far on its own puzzle and on our definition.

import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { KPuzzle } from "cubing/kpuzzle";
import { experimentalTwizzleBinaryToReid3x3x3 as decode } from "cubing/protocol";
import { cube3x3x3 } from "cubing/puzzles";

const [MOVE, REPLY] = [1, 16];

let theirs = (await cube3x3x3.kpuzzle()).defaultPattern();
let ours = new KPuzzle(JSON.parse(readFileSync(process.argv[3], "utf8"))).defaultPattern();

const daemon = connect(process.argv[2]);
daemon.write("layout cubingjs\n");
daemon.on("readable", () => {
    for (let frame; (frame = daemon.read(64))?.length === 64; ) {
        if (frame[3] === REPLY) console.log(JSON.stringify({ layout: frame[4] }));
        if (frame[3] !== MOVE) continue;

        const move = "ULFRBD"[frame[22] >> 2] + ["", "", "2", "'"][frame[22] & 3];
        [theirs, ours] = [theirs.applyMove(move), ours.applyMove(move)];
        const decoded = decode(Uint8Array.from(frame.subarray(5, 16)));
        const data = (pattern) => pattern.patternData;
        console.log(
            JSON.stringify({ move, decoded: data(decoded), theirs: data(theirs), ours: data(ours) }),
        );
    }
});
