// SPDX-License-Identifier: MIT
// A cube as a net of its stickers, and a timer as its display.

import { element } from "./view.js";

const FACES = "URFDLB";

/** @type {Record<string, string>} */
const PHASES = {
    "idle": "Idle",
    "inspection": "Inspection",
    "hands-on": "Hands on",
    "ready": "Ready",
    "running": "Running",
};

/** @param {CubeState} state */
function drawCube({ facelets, move, solved }) {
    const perFace = facelets.length / FACES.length;
    const faces = [...FACES].map((face, i) => {
        const letters = [...facelets.slice(i * perFace, (i + 1) * perFace)];
        return element("div", `face at-${face}`, ...letters.map((letter) => element("i", letter)));
    });
    const caption = element("span", "caption", solved ? "Solved" : move ?? "");
    const net = element("div", "net", ...faces, caption);
    net.style.setProperty("--size", `${Math.sqrt(perFace)}`);
    net.role = "img";
    net.ariaLabel = solved ? "A solved cube" : "A scrambled cube";
    return net;
}

/** @param {TimerState} state */
function drawTimer({ phase, result_ms }) {
    const minutes = Math.floor(result_ms / 60_000);
    const seconds = (result_ms % 60_000 / 1000).toFixed(3);
    const time = minutes ? `${minutes}:${seconds.padStart(6, "0")}` : seconds;
    return element("div", "display", PHASES[phase] ?? time);
}

/** @param {CubeState | TimerState} state */
export const draw = (state) => (state.event === "state" ? drawCube(state) : drawTimer(state));
