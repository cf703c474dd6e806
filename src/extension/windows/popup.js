// SPDX-License-Identifier: MIT
// The toolbar's popup: the devices as they are now, and the sites that may use them.

import { Host } from "../host.js";
import { draw } from "./live.js";
import {
    NO_CUBE, button, byId, connectButton, deviceRow, element, fill, noHost, obstacle, perform,
    showAdvice,
} from "./view.js";

/** @type {RealDevice[]} */
let ready = [];
/** By address. @type {Map<string, CubeState | TimerState>} */
const states = new Map();

const host = Host.start({}, (event) => {
    if (event.event === "status") showStatus(event);
    if (event.event === "state" || event.event === "timer") states.set(event.address, event);
    if (event.event === "lost") showLoss(event.message);
    showLive();
});

function showLive() {
    fill("live", ready.flatMap(({ address, name }) => {
        const state = states.get(address);
        const caption = ready.length > 1 && element("figcaption", "name quiet", name || address);
        return state ? [element("figure", "", draw(state), caption)] : [];
    }));
}

/** @param {Site} site */
function siteRow({ origin, devices }) {
    // Some sites ask the user for the address of the device that they see.
    const seen = devices.map(
        ({ name, address }) => element("span", "quiet", `Sees ${name}, at ${address}`));
    return element("li", "row",
        element("div", "words", element("span", "origin", origin), ...seen),
        button("Revoke", "revoke", () => perform(host, { op: "revoke", origin })));
}

/** @param {Status} status */
function showStatus(status) {
    const { devices, problem, sites } = status;
    const anyAwake = devices.some(({ status }) => status !== "absent" && status !== "unsupported");

    ready = devices.filter(({ status }) => status === "ready");
    showAdvice(obstacle(status) ?? (anyAwake ? undefined : NO_CUBE));
    fill("devices", devices.map((device) => deviceRow(device, connectButton(host, device))));
    fill("sites", sites.map(siteRow));
    byId("consent").hidden = false;
    byId("hint").textContent = problem || (sites.length
        ? "To be asked which device a site gets, hold Shift as you press its Connect button."
        : "None yet. Open a cubing site, and press its Connect button.");
}

/** @param {string} message */
function showLoss(message) {
    ready = [];
    showAdvice(noHost(message));
    fill("devices", []);
    byId("consent").hidden = true;
}

host.send("own", { op: "watch", scan: true });
