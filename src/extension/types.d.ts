// SPDX-License-Identifier: MIT
// The messages of docs/browser-host.md, for the type checker.

interface Call {
    op: string;
    [member: string]: unknown;
}

interface Failure {
    name: string;
    message: string;
}

interface Answer {
    result?: any;
    error?: Failure;
}

type Reply = (answer: Answer) => void;

/** A device as one site knows it. */
interface SiteDevice {
    id: string;
    name: string;
}

interface CharacteristicEntry {
    uuid: string;
    properties: string[];
}

interface ServiceEntry {
    uuid: string;
    characteristics: CharacteristicEntry[];
}

interface Advertisement {
    name: string;
    uuids: string[];
    manufacturerData: { company: number; data: string }[];
}

/** `closed` is the extension's: the frame's host has gone, and every link with it. */
type PageEvent =
    | { event: "value"; device: string; service: string; characteristic: string; value: string }
    | { event: "disconnected"; device: string }
    | { event: "closed" };

interface RealDevice {
    address: string;
    name: string;
    model: string;
    kind: "cube" | "timer" | "";
    puzzle: string;
    known: boolean;
    status: "absent" | "available" | "connecting" | "ready" | "unsupported" | "failed";
    error: string;
    battery: number | null;
    offer: string | null;
}

interface Site {
    origin: string;
    devices: { name: string; address: string }[];
}

interface Status {
    event: "status";
    daemon: boolean;
    bluetooth: string;
    allowed: boolean;
    problem: string;
    devices: RealDevice[];
    sites: Site[];
}

interface CubeState {
    event: "state";
    address: string;
    facelets: string;
    solved: boolean;
    move: string | null;
}

interface TimerState {
    event: "timer";
    address: string;
    phase: string;
    result_ms: number;
}

/** `lost` is the extension's: the host did not start, or has ended. */
type OwnEvent =
    | Status
    | CubeState
    | TimerState
    | { event: "question" }
    | { event: "lost"; message: string };

interface HostMessage extends Answer {
    id?: number;
    page?: PageEvent;
    own?: OwnEvent;
}

// What only some browsers have.

interface Navigator {
    bluetooth?: any;
    userAgentData?: unknown;
}

interface Document {
    featurePolicy?: { features(): string[]; allowsFeature(name: string): boolean };
}

declare namespace chrome.runtime {
    interface Port {
        error?: Error;
    }
}
