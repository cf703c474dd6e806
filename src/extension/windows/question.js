// SPDX-License-Identifier: MIT
// Asks whether a site may have a device, and then which.

import { Host } from "../host.js";
import { disarm } from "./guard.js";
import {
    NO_CUBE, button, byId, connectButton, deviceRow, element, fill, noHost, obstacle, perform,
    showAdvice,
} from "./view.js";

const query = new URLSearchParams(location.search);
const host = new Host(chrome.runtime.connect({ name: query.get("port") ?? "" }), (event) => {
    if (event.event === "status") showStatus(event);
    if (event.event === "lost") show(false, noHost(event.message), []);
});

/**
 * @param {boolean} needsConsent
 * @param {import("./view.js").Advice | undefined} advice
 * @param {HTMLElement[]} rows
 */
function show(needsConsent, advice, rows) {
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
    if (!allowed) return show(true, undefined, []);

    const anyAwake = devices.some(({ status, offer }) =>
        status === "ready" ? offer : status !== "absent" && status !== "unsupported");
    show(false, obstacle(status) ?? (anyAwake ? undefined : NO_CUBE),
         devices.map((device) => deviceRow(device, control(device))));
}

byId("origin").textContent = query.get("origin");
byId(query.get("private") === "true" ? "stored" : "private").hidden = true;
byId("hand-over").hidden = !navigator.bluetooth;
for (const op of ["allow", "refuse", "hand-over"]) byId(op).onclick = () => perform(host, { op });
addEventListener("keydown", ({ key }) => key === "Escape" && perform(host, { op: "refuse" }));

host.send("own", { op: "watch", scan: true });
