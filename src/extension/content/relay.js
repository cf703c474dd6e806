// SPDX-License-Identifier: MIT
// Carries a frame's calls to the background, and answers and events back. It runs in a world that
// the page cannot touch, so it can be believed about gestures and about the frame's ancestors.

"use strict";

{
    const MAX_CALL_BYTES = 16384;
    const MAX_WAITING = 64;
    const TOO_LONG = `A call may have ${MAX_CALL_BYTES} bytes.`;

    /** @type {chrome.runtime.Port | null} */
    let port = null;
    let waiting = 0;
    let shiftHeld = false;

    /** As text, which crosses between worlds in every browser. @param {HostMessage} message */
    const tellPage = (message) =>
        dispatchEvent(new CustomEvent("smartcubed-message", { detail: JSON.stringify(message) }));

    const mayUseBluetooth = () => {
        const policy = document.featurePolicy;
        if (policy?.features().includes("bluetooth") && !policy.allowsFeature("bluetooth"))
            return false;
        try {
            for (let frame = /** @type {Window} */ (window); frame !== top; frame = frame.parent)
                if (frame.parent.origin !== origin) return false;
        } catch {
            return false;
        }
        return origin !== "null";
    };

    /** @param {Call} call @returns {[string, string] | null} an error's name and message */
    const objection = (call) => {
        if (!port && !mayUseBluetooth())
            return ["SecurityError", "This frame may not use Bluetooth."];
        if (call.op === "request" && !navigator.userActivation.isActive)
            return ["SecurityError", "Must be handling a user gesture to ask for a device."];
        if (new TextEncoder().encode(JSON.stringify(call)).length > MAX_CALL_BYTES)
            return ["TypeError", TOO_LONG];
        if (waiting >= MAX_WAITING)
            return ["QuotaExceededError", `${MAX_WAITING} operations are already in progress.`];
        return null;
    };

    const hangUp = () => {
        if (!port) return;
        port.disconnect();
        port = null;
        waiting = 0;
        tellPage({ page: { event: "closed" } });
        tellPage({ error: { name: "NetworkError", message: "The extension has stopped." } });
    };

    const connect = () => {
        const opened = chrome.runtime.connect();
        opened.onMessage.addListener((/** @type {HostMessage} */ message) => {
            if (!message.page) waiting--;
            tellPage(message);
        });
        opened.onDisconnect.addListener(hangUp);
        return opened;
    };

    addEventListener("smartcubed-call", (event) => {
        // An ID, a space, and JSON.
        const { detail } = /** @type {CustomEvent} */ (event);
        const id = typeof detail === "string" && parseInt(detail.slice(0, 15));
        if (!id) return;

        try {
            if (detail.length > MAX_CALL_BYTES) throw new Error(TOO_LONG);
            const call = { ...JSON.parse(detail.slice(detail.indexOf(" "))) };
            const [name, message = ""] = objection(call) ?? [];
            if (name) return void tellPage({ id, error: { name, message } });

            if (call.op === "request") call.ask = shiftHeld;
            (port ??= connect()).postMessage({ id, call });
            waiting++;
        } catch (error) {
            // Without an ID, this script has outlived its extension.
            const name = chrome.runtime?.id ? "TypeError" : "NetworkError";
            tellPage({ id, error: { name, message: /** @type {Error} */ (error).message } });
        }
    });

    addEventListener("click", (event) => {
        if (event.isTrusted) shiftHeld = event.shiftKey;
    }, { capture: true });

    // A page that is kept for the Back button must not keep its host.
    addEventListener("pagehide", hangUp);
}
