// SPDX-License-Identifier: MIT
// Carries a frame's calls to the background, and answers and events back. It runs in a world that
// the page cannot touch, so it can be believed about gestures and about the frame's ancestors.

"use strict";

{
    const MAX_CALL_BYTES = 480 * 1024;
    const MAX_WAITING = 64;
    const GESTURE_MS = 5000;
    const TOO_LONG = `A call may have ${MAX_CALL_BYTES} bytes.`;

    /** @type {chrome.runtime.Port | null} */
    let port = null;
    let waiting = 0;
    let shiftHeld = false;
    // Some sites ask twice for one press, whose gesture has run out if the user was slow to answer.
    // So a device that was asked for with a gesture counts as one. The ID is of such a request.
    let gestureId = 0;
    let gestureEnd = 0;
    let isShown = true;
    /** The calls of a page that is prerendered, or kept for the Back button. @type {object[]} */
    const postponed = [];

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
        if (call.op === "request" && !navigator.userActivation.isActive &&
            performance.now() >= gestureEnd)
            return ["SecurityError", "Must be handling a user gesture to ask for a device."];
        if (new TextEncoder().encode(JSON.stringify(call)).length > MAX_CALL_BYTES)
            return ["TypeError", TOO_LONG];
        if (waiting >= MAX_WAITING)
            return ["QuotaExceededError", `${MAX_WAITING} operations are already in progress.`];
        return null;
    };

    const tellPageOfLoss = () => {
        // In this order, or it would also fail the call with which the page connects again.
        tellPage({ error: { name: "NetworkError", message: "The extension has stopped." } });
        tellPage({ page: { event: "closed" } });
    };

    const hangUp = () => {
        if (!port) return;
        port.disconnect();
        port = null;
        waiting = 0;
        tellPageOfLoss();
    };

    const connect = () => {
        const opened = chrome.runtime.connect();
        opened.onMessage.addListener((/** @type {HostMessage} */ message) => {
            if (!message.page) waiting--;
            if (message.id === gestureId) {
                if (message.result?.device) gestureEnd = performance.now() + GESTURE_MS;
                gestureId = 0;
            }
            tellPage(message);
        });
        opened.onDisconnect.addListener(hangUp);
        return opened;
    };

    const sendPostponed = () => {
        if (!isShown || document.prerendering) return;
        for (const message of postponed.splice(0)) (port ??= connect()).postMessage(message);
    };

    /** @param {Event} event with an ID, a space, and JSON */
    const takeCall = (event) => {
        const { detail } = /** @type {CustomEvent} */ (event);
        const id = typeof detail === "string" && parseInt(detail.slice(0, 15));
        if (!id) return;

        event.preventDefault();
        try {
            if (detail.length > MAX_CALL_BYTES) throw new Error(TOO_LONG);
            const call = { ...JSON.parse(detail.slice(detail.indexOf(" "))) };
            const [name, message = ""] = objection(call) ?? [];
            if (name) return void tellPage({ id, error: { name, message } });

            if (call.op === "request") {
                Object.assign(call, { ask: shiftHeld, hasNative: "bluetooth" in navigator });
                gestureId = navigator.userActivation.isActive ? id : 0;
                gestureEnd = 0;
            }
            postponed.push({ id, call });
            sendPostponed();
            waiting++;
        } catch (error) {
            // Without an ID, this script has outlived its extension.
            const name = chrome.runtime?.id ? "TypeError" : "NetworkError";
            tellPage({ id, error: { name, message: /** @type {Error} */ (error).message } });
        }
    };

    /** @param {Event} event */
    const noteShift = (event) => {
        if (event.isTrusted) shiftHeld = /** @type {MouseEvent} */ (event).shiftKey;
    };

    /** A page that is kept for the Back button must not keep its host. @param {Event} event */
    const noteTransition = ({ isTrusted, type }) => {
        if (!isTrusted) return;
        isShown = type === "pageshow";
        if (isShown) sendPostponed();
        else hangUp();
    };

    const attach = () => {
        addEventListener("smartcubed-call", takeCall);
        for (const type of ["click", "keydown", "pointerdown"])
            addEventListener(type, noteShift, { capture: true });
        for (const type of ["pagehide", "pageshow"]) addEventListener(type, noteTransition);
        document.addEventListener("prerenderingchange", sendPostponed);
    };

    attach();
    // document.open() removes the window's listeners along with the document's children.
    new MutationObserver(attach).observe(document, { childList: true });
    // When Firefox reloads the extension, the page still counts on the relay before this one.
    tellPageOfLoss();
}
