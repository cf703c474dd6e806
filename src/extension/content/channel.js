// SPDX-License-Identifier: MIT
// The page's end of the way to relay.js: calls, their answers, events, and bytes as text.

"use strict";

{
    // Taken now, since the page may declare names of its own that hide them.
    const { CustomEvent, DOMException, JSON, MutationObserver, Promise } = window;
    const listen = addEventListener.bind(window);
    const dispatch = dispatchEvent.bind(window);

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

    /** @type {Map<number, Reply>} */
    const waiting = new Map();
    let lastId = 0;

    /** @param {HostMessage} message */
    const take = ({ id, page, ...answer }) => {
        if (page) channel.onEvent?.(page);
        else if (id) waiting.get(id)?.(answer);
        else for (const reply of [...waiting.values()]) reply(answer);
    };

    /** @param {Event} event */
    const hear = (event) => take(JSON.parse(/** @type {CustomEvent} */ (event).detail));
    const attach = () => listen("smartcubed-message", hear);

    /** @type {Parts["channel"]} */
    const channel = {
        async call(message) {
            const id = ++lastId;
            const detail = `${id} ${JSON.stringify(message)}`;

            await null; // so that both ends listen again, if document.open() was just called
            return new Promise((resolve, reject) => {
                waiting.set(id, ({ result, error }) => {
                    waiting.delete(id);
                    if (error) reject(failure(error.name, error.message));
                    else resolve(result);
                });
                // The relay cancels the event. Firefox ends it without a word, with the extension.
                if (dispatch(new CustomEvent("smartcubed-call", { detail, cancelable: true }))) {
                    take({ error: { name: "NetworkError", message: "The extension is off." } });
                    take({ page: { event: "closed" } });
                }
            });
        },
    };

    attach();
    // document.open() removes the window's listeners along with the document's children.
    new MutationObserver(attach).observe(document, { childList: true });
    Object.assign(window.smartcubedParts, { channel, failure, toHex, toView });
}
