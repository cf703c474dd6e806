// SPDX-License-Identifier: MIT
// The page's end of the way to relay.js: calls, their answers, events, and bytes as text.

"use strict";

{
    // Taken now, since the page may declare names of its own that hide them.
    const { CustomEvent, DOMException, JSON, MutationObserver, Promise } = window;
    const listen = addEventListener.bind(window);
    const dispatch = dispatchEvent.bind(window);

    const EXTENSION_OFF = { name: "NetworkError", message: "The extension is switched off." };

    /** @param {BufferSource} source */
    const toHex = (source) => {
        const isView = ArrayBuffer.isView(source);
        if (!isView && Object.prototype.toString.call(source) !== "[object ArrayBuffer]")
            throw new TypeError("The value is neither an ArrayBuffer nor a view of one.");
        const bytes = isView
            ? new Uint8Array(source.buffer, source.byteOffset, source.byteLength)
            : new Uint8Array(source);
        return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
    };

    /** With a buffer of its own, since pages read `buffer` whole. @param {string} hex */
    const toView = (hex) => {
        const view = new DataView(new ArrayBuffer(hex.length / 2));
        for (let i = 0; i < view.byteLength; i++)
            view.setUint8(i, parseInt(hex.slice(2 * i, 2 * i + 2), 16));
        return view;
    };

    /** @param {string} name @param {string} message */
    const failure = (name, message) =>
        name === "TypeError" ? new TypeError(message) : new DOMException(message, name);

    class Channel {
        /** @type {Map<number, Reply>} */
        #waiting = new Map();
        #lastId = 0;
        #onEvent;

        /** @param {(event: PageEvent) => void} onEvent */
        constructor(onEvent) {
            this.#onEvent = onEvent;
        }

        #open() {
            const hear = (/** @type {Event} */ event) =>
                this.#take(JSON.parse(/** @type {CustomEvent} */ (event).detail));
            const attach = () => listen("smartcubed-message", hear);

            attach();
            // document.open() removes the window's listeners along with the document's children.
            new MutationObserver(attach).observe(document, { childList: true });
        }

        /** @param {HostMessage} message */
        #take({ id, page, ...answer }) {
            if (page) this.#onEvent(page);
            else if (id) this.#waiting.get(id)?.(answer);
            else for (const reply of [...this.#waiting.values()]) reply(answer);
        }

        /** @param {Call} message @returns {Promise<any>} */
        async call(message) {
            if (!this.#lastId) this.#open();
            const id = ++this.#lastId;
            const detail = `${id} ${JSON.stringify(message)}`;

            await null; // so that both ends listen again, if document.open() was just called
            return new Promise((resolve, reject) => {
                this.#waiting.set(id, ({ result, error }) => {
                    this.#waiting.delete(id);
                    if (error) reject(failure(error.name, error.message));
                    else resolve(result);
                });
                // The relay cancels the event. Firefox ends it without a word, with the extension.
                if (dispatch(new CustomEvent("smartcubed-call", { detail, cancelable: true }))) {
                    this.#take({ error: EXTENSION_OFF });
                    this.#onEvent({ event: "closed" });
                }
            });
        }
    }

    Object.assign(window.smartcubedParts, { Channel, failure, toHex, toView });
}
