// SPDX-License-Identifier: MIT
// The window that asks the user about one requestDevice(), and its way to that frame's host.

/** @import { Host } from "../host.js" */

const SIZE = { width: 460, height: 300 }; // until the window knows its content
const KEEP_AWAKE_MS = 10_000;
// In Chromium's words, by which sites tell a refusal from a failure.
const REFUSED = {
    error: { name: "NotFoundError", message: "User cancelled the requestDevice() chooser." },
};
export const HANDED_OVER = { result: { device: null } };

/** Those that are open, by the name of their window's port. @type {Map<string, Question>} */
const questions = new Map();

/** @param {string} url */
async function openWindow(url) {
    const { left = 0, top = 0, width = 0 } = await chrome.windows.getLastFocused();
    const place = { left: Math.max(left + Math.round((width - SIZE.width) / 2), 0), top: top + 80 };
    const open = (/** @type {object} */ where) =>
        chrome.windows.create({ url, type: "popup", ...SIZE, ...where });
    // Chromium refuses a place that is mostly off the screen.
    return open(place).catch(() => open({}));
}

export class Question {
    #name = crypto.randomUUID();
    #host;
    #end;
    /** @type {number | undefined} */
    #windowId;
    /** @type {chrome.runtime.Port | undefined} */
    #port;
    /** @type {OwnEvent | undefined} */
    #loss;
    // With no host running, a browser ends a background that has called nothing for 30 s.
    #keepAwake = setInterval(() => chrome.runtime.getPlatformInfo(), KEEP_AWAKE_MS);

    /** @param {chrome.runtime.Port} port */
    static takeWindow(port) {
        const question = questions.get(port.name);
        if (!question || question.#port) return port.disconnect();

        question.#port = port;
        port.onMessage.addListener(({ id, own }) => question.#take(id, own));
        port.onDisconnect.addListener(() => question.#decide(REFUSED));
        if (question.#loss) question.tell(question.#loss);
    }

    /** For a window that was closed before it had a port. @param {number} windowId */
    static windowClosed(windowId) {
        for (const question of questions.values())
            if (question.#windowId === windowId) question.#decide(REFUSED);
    }

    /**
     * @param {Record<string, string>} subject what the window is told in its address
     * @param {Host | null} host
     * @param {Reply} end called if the user takes the request away from the host
     */
    constructor(subject, host, end) {
        this.#host = host;
        this.#end = end;
        questions.set(this.#name, this);

        const query = new URLSearchParams({ port: this.#name, ...subject });
        openWindow(chrome.runtime.getURL(`windows/question.html?${query}`)).then(
            (opened) => {
                this.#windowId = opened?.id;
                if (!this.#isOpen) this.close();
            },
            () => this.#decide(REFUSED),
        );
    }

    get #isOpen() {
        return questions.has(this.#name);
    }

    /** @param {OwnEvent} event */
    tell(event) {
        if (event.event === "lost") this.#loss = event;
        this.#post({ own: event });
    }

    raise() {
        if (this.#windowId !== undefined) chrome.windows.update(this.#windowId, { focused: true });
    }

    close() {
        questions.delete(this.#name);
        clearInterval(this.#keepAwake);
        // It fails if the user has closed the window.
        if (this.#windowId !== undefined) chrome.windows.remove(this.#windowId).catch(() => {});
    }

    /** @param {HostMessage} message */
    #post(message) {
        if (this.#isOpen) this.#port?.postMessage(message);
    }

    /** @param {number} id @param {Call} call */
    #take(id, call) {
        if (!this.#isOpen) return;
        // Answered within this event, the page inherits the click that the browser's chooser needs.
        if (call.op === "hand-over") this.#decide(HANDED_OVER);
        else if (call.op === "refuse") this.#decide(REFUSED);
        else this.#host?.send("own", call, (answer) => this.#post({ id, ...answer }));
    }

    /** @param {Answer} answer */
    #decide(answer) {
        if (this.#isOpen) this.#end(answer);
    }
}
