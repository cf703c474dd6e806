// SPDX-License-Identifier: MIT
// Calls to smartcube-host and its events. The messages are in docs/internal/host-messages.md.

const HOST_NAME = "org.smartcubed.host";
const PROTOCOL = 1;

export class Host {
    #port;
    #onOwnEvent;
    /** @type {Map<number, Reply>} */
    #waiting = new Map();
    #lastId = 0;
    /** @type {Failure | null} */
    #failure = null;

    /**
     * Starts a host process.
     * @param {{origin?: string, private?: boolean}} frame the one that it is to serve, if any
     * @param {(event: OwnEvent) => void} onOwnEvent
     * @param {(event: PageEvent) => void} [onPageEvent]
     */
    static start(frame, onOwnEvent, onPageEvent) {
        const host = new Host(chrome.runtime.connectNative(HOST_NAME), onOwnEvent, onPageEvent);
        host.send("own", { op: "hello", protocol: PROTOCOL, ...frame }, ({ error }) => {
            if (error?.name === "NotSupportedError") host.#lose(error.message);
        });
        return host;
    }

    /**
     * @param {chrome.runtime.Port} port to a host, or to something that speaks for one
     * @param {(event: OwnEvent) => void} onOwnEvent
     * @param {(event: PageEvent) => void} [onPageEvent]
     */
    constructor(port, onOwnEvent, onPageEvent) {
        this.#port = port;
        this.#onOwnEvent = onOwnEvent;
        port.onMessage.addListener((/** @type {HostMessage} */ { id, page, own, ...answer }) => {
            if (page) onPageEvent?.(page);
            else if (own) onOwnEvent(own);
            else if (id) this.#answer(id, answer);
            else this.#lose(answer.error?.message); // some call will never be answered
        });
        port.onDisconnect.addListener(() => {
            this.#lose((port.error ?? chrome.runtime.lastError)?.message);
        });
    }

    /**
     * Takes a callback because a promise would let a later event overtake the answer.
     * @param {"page" | "own"} whose
     * @param {Call} call
     * @param {Reply} [reply]
     */
    send(whose, call, reply = () => {}) {
        if (this.#failure) return reply({ error: this.#failure });
        this.#waiting.set(++this.#lastId, reply);
        this.#port.postMessage({ id: this.#lastId, [whose]: call });
    }

    /** Ends the process. Calls that wait are never answered. */
    close() {
        this.#failure = { name: "NetworkError", message: "smartcube-host is not running." };
        this.#port.disconnect();
        return this.#failure;
    }

    /** @param {number} id @param {Answer} answer */
    #answer(id, answer) {
        const reply = this.#waiting.get(id);
        this.#waiting.delete(id);
        reply?.(answer);
    }

    #lose(message = "") {
        if (this.#failure) return;
        const error = this.close();
        this.#onOwnEvent({ event: "lost", message });
        for (const id of this.#waiting.keys()) this.#answer(id, { error });
    }
}
