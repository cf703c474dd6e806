#!/usr/bin/env node
// SPDX-License-Identifier: MIT
// Turns each move's frame into a cubing.js KPattern: npm install cubing; node cubing.mjs [SOCKET]

import { connect } from "node:net";
import { experimentalTwizzleBinaryToReid3x3x3 as toPattern } from "cubing/protocol";

const FRAME_SIZE = 64;
const [QUERY_RESPONSE, MOVE, CONNECTED] = [0, 1, 17];
const LAYOUT_CUBINGJS = 2;

const daemon = connect(process.argv[2] ?? "/run/smartcubed/frames.sock");
daemon.write("layout cubingjs\nquery\n");

daemon.on("readable", () => {
    for (let frame; (frame = daemon.read(FRAME_SIZE))?.length === FRAME_SIZE; ) {
        const [type, layout, turn] = [frame[3], frame[4], frame[22]];
        // The opening snapshot comes before our request is read, in the default layout.
        if (layout !== LAYOUT_CUBINGJS || ![QUERY_RESPONSE, MOVE, CONNECTED].includes(type))
            continue;

        const pattern = toPattern(Uint8Array.from(frame.subarray(5, 16)));
        const move = type === MOVE ? "ULFRBD"[turn >> 2] + ["", "", "2", "'"][turn & 3] : null;
        const solved = pattern.experimentalIsSolved({
            ignorePuzzleOrientation: true,
            ignoreCenterOrientation: true,
        });
        console.log(JSON.stringify({ move, solved, edges: pattern.patternData.EDGES.pieces }));
    }
});
