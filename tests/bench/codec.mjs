// SPDX-License-Identifier: MIT
// Measures cubing.js's Twizzle codec, as bench-formats does ours.

import {
    experimentalReid3x3x3ToTwizzleBinary as encode,
    experimentalTwizzleBinaryToReid3x3x3 as decode,
} from "cubing/protocol";
import { cube3x3x3 } from "cubing/puzzles";

const N_STATES = 4096;
const N_ROUNDS = 8;

let pattern = (await cube3x3x3.kpuzzle()).defaultPattern();
let seed = 1;
const patterns = Array.from({ length: N_STATES }, () => {
    for (let turns = 0; turns < 20; turns++) {
        seed = (seed * 48271) % 2147483647;
        pattern = pattern.applyMove("ULFRBD"[seed % 6]);
    }
    return pattern;
});

function measure(name, codec, inputs) {
    const outputs = inputs.map((input) => codec(input)); // which also warms the compiler up
    const start = performance.now();
    for (let round = 0; round < N_ROUNDS; round++) inputs.forEach((input) => codec(input));
    console.log(name, ((1e6 * (performance.now() - start)) / N_ROUNDS / N_STATES).toFixed(0), "ns");
    return outputs;
}

measure("twizzle decode", decode, measure("twizzle encode", encode, patterns));
