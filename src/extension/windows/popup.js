// SPDX-License-Identifier: MIT
// The toolbar's popup: the devices as they are now, and the sites that may use them.

import { markIcon, readDisconnections } from "../disconnections.js";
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
/** The made-up addresses that the user has asked to see. @type {Set<string>} */
const revealed = new Set();

const host = Host.start({}, (event) => {
    if (event.event === "status") showStatus(event);
    if (event.event === "state" || event.event === "timer") states.set(event.address, event);
    if (event.event === "lost") showLoss(event.message);
    showLive();
});

function showLive() {
    fill("live", ready.flatMap(({ address, title }) => {
        const state = states.get(address);
        const caption = ready.length > 1 && element("figcaption", "name quiet", title);
        return state ? [element("figure", "", draw(state), caption)] : [];
    }));
}

async function showDisconnections() {
    /** @type {Intl.DateTimeFormatOptions} */
    const format = { weekday: "short", hour: "numeric", minute: "2-digit" };

    fill("disconnections", (await readDisconnections()).map(({ site, time, message }) =>
        element("li", "notice",
            element("strong", "", `${site} was disconnected`),
            element("time", "quiet", new Date(time).toLocaleString([], format)),
            element("p", "", message))));
    await markIcon();
}

/** @param {RealDevice} device */
function deviceControl(device) {
    const { address, kind, status } = device;
    if (status !== "ready" || kind !== "cube") return connectButton(host, device);
    return button("Mark as solved", "mark", () => perform(host, { op: "mark-solved", address }));
}

/** Some sites ask the user for the address. @param {Site["devices"][number]} device */
function seenDevice({ address, as_title, name, own_make, title }) {
    const text = own_make ? `Gets your ${title}.` : `Gets your ${title}, presented as ${as_title}.`;
    const line = element("p", "quiet seen", `${text} `);
    const answer = element("span", "", `To this site it is ${name}, at `,
        element("span", "address", address));
    const ask = button("Show address", "link", () => {
        revealed.add(address);
        ask.replaceWith(answer);
    });
    line.append(revealed.has(address) ? answer : ask);
    return line;
}

/** @param {Site} site @param {Status["makes"]} makes */
function makeMenu({ as, origin }, makes) {
    const all = [{ id: "auto", title: "Automatic" }, ...makes];
    if (!all.some(({ id }) => id === as)) all.push({ id: as, title: as });

    const menu = document.createElement("select");
    menu.append(...all.map(({ id, title }) => new Option(title, id)));
    menu.onchange = () => perform(host, { op: "prefer", origin, as: menu.value });
    return element("label", "quiet", "Present the cube as", menu);
}

/** @param {Site} site @param {Status["makes"]} makes */
function siteRow(site, makes) {
    const { devices, origin } = site;
    return element("li", "site",
        element("div", "row", element("span", "words origin", origin),
            button("Revoke", "revoke", () => perform(host, { op: "revoke", origin }))),
        ...devices.map(seenDevice), makeMenu(site, makes));
}

/** @param {Status} status */
function showStatus(status) {
    const { devices, makes, problem, sites } = status;
    const anyAwake = devices.some(({ status }) => status !== "absent" && status !== "unsupported");

    ready = devices.filter(({ status }) => status === "ready");
    showAdvice(obstacle(status) ?? (anyAwake ? undefined : NO_CUBE));
    fill("devices", devices.map((device) => deviceRow(device, deviceControl(device))));
    fill("sites", sites.map((site) => siteRow(site, makes)));
    // Apart from the rows, so that a choice leaves its row equal, and the focus in its menu.
    byId("sites").querySelectorAll("select").forEach((menu, i) => (menu.value = sites[i].as));
    byId("consent").hidden = false;
    byId("hint").textContent = problem || (sites.length
        ? "A make applies from the next time that you press the site’s Connect button, if the " +
          "site knows it. Hold Shift as you press it to be asked which device the site gets."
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
chrome.storage.session.onChanged.addListener(showDisconnections);
showDisconnections();
