// SPDX-License-Identifier: MIT
// One frame of a site, and the host that serves it. All that comes from the frame is untrusted.

import { clearDisconnection, noteDisconnection } from "../disconnections.js";
import { Host } from "../host.js";
import { HANDED_OVER, Question } from "./question.js";

const PAGE_OPERATIONS = new Set([
    "request", "devices", "forget", "advertisement", "connect", "disconnect",
    "read", "write", "subscribe", "unsubscribe",
]);
const MAX_HOSTS_PER_TAB = 4;
const MAX_STARTS_PER_TAB = 30;
const STARTS_PERIOD_MS = 30_000;
const HOST_ENDED = "smartcube-host, the program that serves the site, has ended.";
const CUBE_NAME = /^(GAN|MG|AiCube|WCU_|MHC|QY-|XMD-|GoCube|Rubik|HEYKUBE|Gi($|[\dCS])|Mi Smart M)/;

/** @type {Set<Frame>} */
const frames = new Set();
/** The tab of each host that was started within the period. @type {number[]} */
const recentStarts = [];

/** @param {string} name @param {string} message @returns {Answer} */
const failure = (name, message) => ({ error: { name, message } });

/**
 * Without a host to judge a request, whether our window should say how to get one. The browser's
 * own Bluetooth comes first, and a site that names no cube is not troubled with it.
 * @param {Call} request
 */
const deservesAdvice = ({ ask, hasNative, filters }) => ask ||
    (!hasNative && Array.isArray(filters) &&
     filters.some((filter) => CUBE_NAME.test(filter?.namePrefix ?? filter?.name)));

export class Frame {
    #port;
    #origin;
    #tabId;
    #private;
    /** @type {Host | null} */
    #host = null;
    /** The IDs of the devices that the page is connected to. @type {Set<unknown>} */
    #linked = new Set();
    /** The requestDevice() that is under way. @type {{call: Call, reply: Reply} | null} */
    #request = null;
    /** @type {Question | null} */
    #question = null;

    /**
     * @param {chrome.runtime.Port} port
     * @param {string} origin as the browser tells it
     * @param {number} tabId
     * @param {boolean} isPrivate
     */
    constructor(port, origin, tabId, isPrivate) {
        this.#port = port;
        this.#origin = origin;
        this.#tabId = tabId;
        this.#private = isPrivate;
        frames.add(this);
        port.onMessage.addListener(({ id, call }) => {
            this.#take(call, (answer) => this.#post({ id, ...answer }));
        });
        port.onDisconnect.addListener(() => {
            void chrome.runtime.lastError; // Chromium logs one that nobody has read
            frames.delete(this);
            this.#question?.close();
            this.#host?.close();
        });
    }

    /** @param {HostMessage} message */
    #post(message) {
        if (frames.has(this)) this.#port.postMessage(message);
    }

    #framesOfTab() {
        return [...frames].filter((frame) => frame.#tabId === this.#tabId);
    }

    /** @param {Call} call @param {Reply} reply */
    #take(call, reply) {
        if (!PAGE_OPERATIONS.has(call?.op))
            return reply(failure("TypeError", "That is no Web Bluetooth operation."));

        const asking = call.op === "request" && this.#framesOfTab().find((frame) => frame.#request);
        if (asking) {
            asking.#question?.raise();
            return reply(failure("InvalidStateError", "This tab is already asking for a device."));
        }

        const host = (this.#host ??= this.#startHost());
        if (!host) return reply(failure("QuotaExceededError", "This tab uses too many frames."));
        if (call.op === "disconnect" || call.op === "forget") this.#linked.delete(call.device);
        if (call.op !== "request") {
            return host.send("page", call, (answer) => {
                if (call.op === "connect" && answer.result) this.#linked.add(call.device);
                reply(answer);
            });
        }

        this.#request = { call, reply };
        host.send("page", call, (answer) => {
            // Without a host the request stays open, while the window says what to do.
            if (this.#host === host && this.#request?.call === call) this.#endRequest(answer);
        });
    }

    #startHost() {
        const running = this.#framesOfTab().filter((frame) => frame.#host).length;
        const started = recentStarts.filter((tabId) => tabId === this.#tabId).length;
        if (running >= MAX_HOSTS_PER_TAB || started >= MAX_STARTS_PER_TAB) return null;

        recentStarts.push(this.#tabId);
        setTimeout(() => recentStarts.shift(), STARTS_PERIOD_MS);
        return Host.start(
            { origin: this.#origin, private: this.#private },
            (event) => this.#takeOwnEvent(event),
            (page) => {
                if (page.event === "disconnected") this.#linked.delete(page.device);
                this.#post({ page });
            },
        );
    }

    /** @param {OwnEvent} event */
    #takeOwnEvent(event) {
        if (event.event === "question") this.#ask(event.fits !== false);
        if (event.event === "linked") clearDisconnection(this.#site);
        if (event.event === "dropped") noteDisconnection(this.#site, event.message);
        if (event.event === "lost") this.#loseHost();
        this.#question?.tell(event);
    }

    /** Its name in what outlasts the page. */
    get #site() {
        return this.#private ? "A site in a private window" : this.#origin;
    }

    #loseHost() {
        if (this.#linked.size) noteDisconnection(this.#site, HOST_ENDED);
        this.#linked.clear();
        this.#host = null;
        this.#post({ page: { event: "closed" } });

        if (!this.#request || this.#question) return;
        if (deservesAdvice(this.#request.call)) this.#ask(true);
        else this.#endRequest(HANDED_OVER);
    }

    /** @param {boolean} fits whether any make suits the request */
    #ask(fits) {
        if (!this.#request) return;
        const subject = { origin: this.#origin, private: `${this.#private}`, fits: `${fits}` };
        this.#question ??= new Question(subject, this.#host, (answer) => {
            this.#host?.send("own", { op: "refuse" });
            this.#endRequest(answer);
        });
    }

    /** @param {Answer} answer */
    #endRequest(answer) {
        if (this.#question) this.#host?.send("own", { op: "unwatch" });
        this.#question?.close();
        this.#request?.reply(answer);
        this.#question = this.#request = null;
    }
}
