// SPDX-License-Identifier: MIT
// What the two windows share. Text goes into them as text nodes alone, never as markup.

/** @import { Host } from "../host.js" */

/** @typedef {{title: string, text: string, command?: string, detail?: string}} Advice */

/** @type {Record<string, Advice>} */
const BLUETOOTH_ADVICE = {
    "off": { title: "Bluetooth is off", text: "Switch it on in your system’s settings." },
    "no-adapter": { title: "There is no Bluetooth adapter", text: "Plug one in." },
    "no-service": {
        title: "BlueZ is not running",
        text: "Start it:",
        command: "sudo systemctl start bluetooth",
    },
};

/** @type {Advice} */
export const NO_CUBE = {
    title: "Turn a face to wake your cube",
    text: "If it does not show up, close any app that holds it, on your phone too.",
};

/** @param {string} message the browser's or the host's @returns {Advice} */
export const noHost = (message) => ({
    title: "The browser cannot reach smartcubed",
    text: "Install smartcubed, run this in a terminal, and restart the browser:",
    command: "smartcubectl browser setup",
    detail: message,
});

/**
 * What keeps every device away, if anything.
 * @param {Status} status @returns {Advice | undefined}
 */
export function obstacle({ daemon, bluetooth }) {
    if (daemon) return BLUETOOTH_ADVICE[bluetooth];
    return {
        title: "The smartcubed daemon is not running",
        text: "Start it. This window will notice.",
        command: "sudo systemctl start smartcubed",
    };
}

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @param {string} tag @param {string} className
 * @param {...(Node | string | false | undefined)} children
 */
export function element(tag, className, ...children) {
    const made = Object.assign(document.createElement(tag), { className });
    made.append(...children.filter((child) => child !== false && child !== undefined));
    return made;
}

/** @param {string} label @param {string} className @param {() => void} action */
export function button(label, className, action) {
    return Object.assign(element("button", className, label), { onclick: action });
}

/**
 * Leaves equal content alone, so that an update takes away neither the focus nor half a click.
 * @param {string} id @param {HTMLElement[]} children
 * @returns {boolean} whether anything changed
 */
export function fill(id, children) {
    const { children: old } = byId(id);
    if (old.length === children.length && children.every((child, i) => child.isEqualNode(old[i])))
        return false;
    byId(id).replaceChildren(...children);
    return true;
}

/** @param {Advice | undefined} advice */
export function showAdvice(advice) {
    return fill("advice", advice ? [
        element("strong", "", advice.title),
        element("p", "", advice.text),
        element("code", "", advice.command),
        element("p", "quiet", advice.detail),
    ] : []);
}

/**
 * Makes one of the extension's own calls, and shows its error if it fails.
 * @param {Host} host @param {Call} call
 */
export function perform(host, call) {
    byId("error").textContent = "";
    host.send("own", call, ({ error }) => {
        if (error) byId("error").textContent = error.message;
    });
}

/** @param {RealDevice} device */
function describeLink({ status, known, kind, error }) {
    return {
        ready: "Connected",
        connecting: "Connecting…",
        available: known ? "Nearby" : "Nearby, and new",
        absent: kind === "timer" ? "Switched off" : "Asleep: turn a face",
        unsupported: error || "Not supported",
        failed: error || "Connecting failed",
    }[status];
}

/** @param {RealDevice} device @param {...(HTMLElement | false)} controls */
export function deviceRow(device, ...controls) {
    const { address, battery, name, puzzle, status, title } = device;
    const facts = [describeLink(device)];
    if (puzzle === "2x2x2") facts.push("2×2×2");
    if (status === "ready" && battery !== null) facts.push(`battery ${battery} %`);

    const row = element("li", "row",
        element("span", `light ${status}`),
        element("div", "words", element("bdi", "name", title || address),
                name !== title && element("bdi", "name quiet", name),
                element("span", "quiet", facts.join(" · "))),
        ...controls);
    row.dataset.address = address;
    return row;
}

/** False for a device that needs none. @param {Host} host @param {RealDevice} device */
export function connectButton(host, { address, status }) {
    return (status === "available" || status === "failed") &&
        button("Connect", "connect", () => perform(host, { op: "connect", address }));
}
