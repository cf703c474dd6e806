// SPDX-License-Identifier: MIT
// Asks whether a site may have a device, and then which.

import { Host } from "../host.js";
import { disarm } from "./guard.js";
import {
    NO_CUBE, button, byId, connectButton, deviceRow, element, fill, noHost, obstacle, perform,
    showAdvice,
} from "./view.js";

const MAX_HEIGHT = 640;
const NO_MAKE_FITS = {
    title: "smartcubed has nothing for this request",
    text: "The site asks for a device that is no smart cube or timer that smartcubed can present.",
};

const query = new URLSearchParams(location.search);
const host = new Host(chrome.runtime.connect({ name: query.get("port") ?? "" }), (event) => {
    if (event.event === "status") showStatus(event);
    if (event.event === "lost") show("is looking for a Bluetooth device", noHost(event.message));
});

/**
 * @param {string} heading what follows the site's name
 * @param {import("./view.js").Advice | undefined} advice
 * @param {HTMLElement[]} rows
 */
function show(heading, advice, rows = [], needsConsent = false) {
    byId("heading").textContent = heading;
    const buttonsMoved = [showAdvice(advice), fill("devices", rows)].includes(true);
    if (buttonsMoved || byId("allow").hidden === needsConsent) disarm();
    byId("allow").hidden = byId("terms").hidden = !needsConsent;
    byId("refuse").textContent = needsConsent ? "Don’t allow" : "Cancel";
}

/** @param {RealDevice} device */
function control(device) {
    const { address, offer, status } = device;
    if (offer)
        return button("Use", "primary guarded", () => perform(host, { op: "choose", address }));
    if (status === "ready") return element("span", "quiet aside", "Not for this site");

    const connect = connectButton(host, device);
    if (connect) connect.classList.add("guarded");
    return connect;
}

/** @param {Status} status */
function showStatus(status) {
    const { allowed, devices, problem } = status;
    if (problem) byId("error").textContent = problem;
    if (query.get("fits") === "false") return show("is looking for another device", NO_MAKE_FITS);
    if (!allowed) return show("wants to use your smart cube or timer", undefined, [], true);

    const anyAwake = devices.some(({ status, offer }) =>
        status === "ready" ? offer : status !== "absent" && status !== "unsupported");
    const anyOffered = devices.some(({ offer }) => offer);
    show(anyOffered ? "is allowed. Choose a device for it" : "is allowed, and waits for a device",
         obstacle(status) ?? (anyAwake ? undefined : NO_CUBE),
         devices.map((device) => deviceRow(device, control(device))));
}

async function fitWindow() {
    const [{ id = 0, height = 0, tabs }, zoom] = await Promise.all(
        [chrome.windows.getCurrent({ populate: true }), chrome.tabs.getZoom()]);
    const frame = height - (tabs?.[0].height ?? height);
    const content = Math.min(document.body.getBoundingClientRect().height * zoom, MAX_HEIGHT);
    await chrome.windows.update(id, { height: frame + Math.ceil(content) });
}

byId("origin").textContent = query.get("origin");
byId(query.get("private") === "true" ? "stored" : "private").hidden = true;
byId("hand-over").hidden = !navigator.bluetooth;
for (const op of ["allow", "refuse", "hand-over"]) byId(op).onclick = () => perform(host, { op });
addEventListener("keydown", ({ key }) => key === "Escape" && perform(host, { op: "refuse" }));
new ResizeObserver(fitWindow).observe(document.body);

host.send("own", { op: "watch", scan: true });
