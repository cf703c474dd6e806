// SPDX-License-Identifier: MIT
// A site that uses other people's libraries, unchanged. Tests read what they tell it in `seen`.

import { connectSmartPuzzle, connectSmartTimer } from "cubing/bluetooth";
import { cube3x3x3 } from "cubing/puzzles";
import { GanTimerState, connectGanCube, connectGanTimer } from "gan-web-bluetooth";
import { patterns, requests } from "./patterns.js";
import { standard } from "./standard.js";

const seen = {};
const forget = () => Object.assign(seen, {
    moves: [], times: [], results: [], facelets: null, battery: null, wxyz: null, drops: 0,
});
const wxyz = ({ w, x, y, z }) => [w, x, y, z];

/** Leaves one make in the next request, by the start of its name and of its service. */
function narrow(name, service) {
    const { requestDevice } = navigator.bluetooth;

    navigator.bluetooth.requestDevice = async (options) => {
        navigator.bluetooth.requestDevice = requestDevice;
        return (window.device = await navigator.bluetooth.requestDevice({
            ...options,
            filters: options.filters.filter(({ namePrefix }) => namePrefix?.startsWith(name)),
            optionalServices: options.optionalServices.filter((id) => `${id}`.startsWith(service)),
        }));
    };
}

const clients = {
    async gan() {
        const cube = await connectGanCube();
        cube.events$.subscribe((event) => {
            if (event.type === "MOVE") seen.moves.push(event.move);
            if (event.type === "MOVE") seen.times.push(event.cubeTimestamp);
            if (event.type === "FACELETS") seen.facelets = event.facelets;
            if (event.type === "BATTERY") seen.battery = event.batteryLevel;
            if (event.type === "GYRO") seen.wxyz = wxyz(event.quaternion);
            if (event.type === "DISCONNECT") seen.drops++;
        });
        await cube.sendCubeCommand({ type: "REQUEST_FACELETS" });
        await cube.sendCubeCommand({ type: "REQUEST_BATTERY" });
        return cube;
    },
    async ganTimer() {
        const timer = await connectGanTimer();
        timer.events$.subscribe(({ state, recordedTime }) => {
            if (state === GanTimerState.IDLE) seen.running = false;
            if (state === GanTimerState.RUNNING) seen.running = true;
            if (state === GanTimerState.STOPPED) seen.results.push(recordedTime.asTimestamp);
        });
        return timer;
    },
    async cubing() {
        const cube = await connectSmartPuzzle();
        cube.addAlgLeafListener(({ latestAlgLeaf }) => seen.moves.push(`${latestAlgLeaf}`));
        cube.addOrientationListener(({ quaternion }) => (seen.wxyz = wxyz(quaternion)));
        return cube;
    },
    async cubingTimer() {
        const timer = await connectSmartTimer();
        timer.addEventListener("reset", () => (seen.running = false));
        timer.addEventListener("start", () => (seen.running = true));
        timer.addEventListener("stop", ({ detail }) => seen.results.push(detail.currentTime));
        return timer;
    },
    /** No library speaks it yet, so this follows docs/draft.md. */
    async draft() {
        const filters = [{ services: [0xc00be001] }];
        const server = await (await navigator.bluetooth.requestDevice({ filters })).gatt.connect();
        const [cube] = await (await server.getPrimaryService(0xc00be001)).getCharacteristics();
        cube.oncharacteristicvaluechanged = ({ target: { value } }) => {
            const move = value.getUint8(15) >> 3;
            if (value.getUint8(19) >> 4 === 1)
                seen.moves.push("ULFRBD"[move >> 2] + ["", "", "2", "'"][move % 4]);
        };
        return cube.startNotifications();
    },
};

/** Whether cubing.js's pattern of the cube is what these moves make of a solved one. */
async function hasPattern(moves) {
    // For a Giiker it writes a corner's twist of 2 as -1.
    const pieces = ({ patternData: { CORNERS, EDGES } }) => JSON.stringify(
        [CORNERS, EDGES].map((orbit) => [orbit.pieces, orbit.orientation.map((n) => (n + 3) % 3)]));
    const expected = (await cube3x3x3.kpuzzle()).defaultPattern().applyAlg(moves);
    return pieces(await window.made.getPattern()) === pieces(expected);
}

/** Gives the button its action. `outcome` is then "ok" or the error, and `made` the result. */
function onPress(action) {
    forget();
    window.outcome = null;
    document.querySelector("button").onclick = async () => {
        try {
            window.made = await action();
            window.outcome = "ok";
        } catch (error) {
            window.outcome = `${error.name}: ${error.message}`;
        }
    };
}

/** The name of the error that a promise ends in. */
const errorOf = (promise) => promise.then(() => "none", (error) => error.name);

/** Speaks to the extension past navigator.bluetooth. Gives the name of the error, or the result. */
let lastId = 1e9;
const call = (message) => new Promise((resolve) => {
    const id = ++lastId;
    addEventListener("smartcubed-message", ({ detail }) => {
        const answer = JSON.parse(detail);
        if (answer.id === id) resolve(answer.error?.name ?? answer.result);
    });
    const text = typeof message === "string" ? message : JSON.stringify(message);
    dispatchEvent(new CustomEvent("smartcubed-call", { detail: `${id} ${text}` }));
});

/** Resolves once the last gesture no longer counts. */
async function gestureOver() {
    while (navigator.userActivation.isActive) await new Promise((next) => setTimeout(next, 50));
}

const addFrame = (src, attributes) => new Promise((resolve) => {
    const frame = Object.assign(document.createElement("iframe"), { src, ...attributes });
    frame.onload = () => resolve(frame.contentWindow);
    document.body.append(frame);
});

/** Has a frame of any origin run an expression. */
const inFrame = (frame, code) => new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = ({ data }) => resolve(data);
    frame.postMessage(code, "*", [port2]);
});
addEventListener("message", async ({ data, ports: [port] }) => {
    port?.postMessage(await (0, eval)(data));
});

Object.assign(window, {
    addFrame, call, clients, errorOf, gestureOver, hasPattern, inFrame, narrow, onPress, patterns,
    requests, seen, standard,
});
