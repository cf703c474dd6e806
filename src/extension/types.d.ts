// SPDX-License-Identifier: MIT
// For the type checker: the messages of docs/internal/host-messages.md, and what scripts share.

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
    title: string;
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
    as: string;
    devices: { name: string; address: string; title: string; as_title: string; own_make: boolean }[];
}

interface Status {
    event: "status";
    daemon: boolean;
    bluetooth: string;
    allowed: boolean;
    problem: string;
    devices: RealDevice[];
    sites: Site[];
    makes: { id: string; title: string }[];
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
    | { event: "question"; fits: boolean }
    | { event: "linked" }
    | { event: "dropped"; message: string }
    | { event: "lost"; message: string };

interface HostMessage extends Answer {
    id?: number;
    page?: PageEvent;
    own?: OwnEvent;
}

type UuidLike = string | number;
type AttributeKind = "Service" | "Characteristic" | "Descriptor";

/** What the scripts in the page's world hand on, in the order in which they run. */
interface Parts {
    BluetoothUUID: Function;
    readUuid(kind: AttributeKind, uuid: UuidLike): string;

    channel: { call(message: Call): Promise<any>; onEvent?(event: PageEvent): void };
    failure(name: string, message: string): Error;
    toHex(source: BufferSource): string;
    toView(hex: string): DataView;

    /** The lists are what a request has named. */
    deviceFor(entry: SiteDevice, services?: string[], companies?: number[]): EventTarget;
    interfaces: Record<string, Function>;
    root: EventTarget;
}

interface Window {
    smartcubedParts: Parts;
}

// What only some browsers have.

interface Navigator {
    bluetooth?: any;
    userAgentData?: unknown;
}

interface Document {
    prerendering?: boolean;
    featurePolicy?: { features(): string[]; allowsFeature(name: string): boolean };
}

declare namespace chrome.runtime {
    interface Port {
        error?: Error;
    }
}
