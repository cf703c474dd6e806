// SPDX-License-Identifier: MIT
// The objects that a page has of a device, from BluetoothDevice down, and their events.

"use strict";

{
    const { channel, failure, readUuid, toHex, toView } = window.smartcubedParts;
    const { Map, Promise, Set, setTimeout } = window;

    const MAX_VALUE_BYTES = 512;
    const ADVERTISING_INTERVAL_MS = 1000;
    const LOCK_NAME = "smartcubed";

    /**
     * @template {{uuid: string}} T
     * @param {T[]} all @param {AttributeKind} kind @param {UuidLike | undefined} wanted
     */
    const matching = (all, kind, wanted) => {
        const uuid = wanted === undefined ? undefined : readUuid(kind, wanted);
        const found = all.filter((each) => !uuid || each.uuid === uuid);
        if (!found.length) throw failure("NotFoundError", `No ${kind} ${uuid ?? "at all"} found.`);
        return found;
    };

    /** From JSON.stringify() and the like, as a browser's attributes are. @param {object} object */
    const hideMembers = (object) => {
        for (const name of Object.keys(object))
            Object.defineProperty(object, name, { enumerable: false });
    };

    // Events

    /** An event that bubbles through objects that the browser does not know for a tree. */
    class TreeEvent extends Event {
        #stopped = false;

        /** @param {string} type @param {EventTarget[]} path @param {object} [members] */
        static fire(type, path, members) {
            const event = Object.assign(new TreeEvent(type, { bubbles: true }), members);
            Object.defineProperty(event, "target", { value: path[0] });
            for (const target of [...path, root])
                if (!event.#stopped) target.dispatchEvent(event);
        }

        stopPropagation() {
            this.#stopped = true;
        }

        stopImmediatePropagation() {
            this.#stopped = true;
            super.stopImmediatePropagation();
        }
    }

    /** The targets in that tree, with their `on…` attributes. */
    class TreeNode extends EventTarget {
        constructor() {
            super();
            for (const type of ["advertisementreceived", "characteristicvaluechanged",
                                "gattserverdisconnected"]) {
                /** @type {any} */
                const node = Object.assign(this, { [`on${type}`]: null });
                this.addEventListener(type, (event) => node[`on${type}`]?.(event));
            }
            hideMembers(this);
        }
    }

    class Bluetooth extends TreeNode {}

    /** @type {EventTarget} */
    const root = navigator.bluetooth ?? new Bluetooth();

    // GATT

    const takeValue = Symbol("takeValue");
    const characteristics = Symbol("characteristics");
    const notifying = Symbol("notifying");

    /** By the device's ID. @type {Map<string, Link>} */
    const links = new Map();

    channel.onEvent = (event) => {
        if (event.event === "closed") links.forEach((link) => link.drop());
        else if (event.event === "disconnected") links.get(event.device)?.drop();
        else links.get(event.device)?.find(event)?.[takeValue](event.value);
    };

    /**
     * Chromium freezes a background tab, unless it uses the browser's Bluetooth or holds a lock.
     * @returns {() => void} lets go of the lock
     */
    const preventFreezing = () => {
        let release = () => {};
        const released = new Promise((resolve) => (release = () => resolve(null)));
        if ("onfreeze" in document)
            navigator.locks.request(LOCK_NAME, { mode: "shared" }, () => released).catch(release);
        return release;
    };

    /** What stands behind a device's public objects. */
    class Link {
        /** Null without a connection. @type {BluetoothRemoteGATTService[] | null} */
        services = null;
        /** The services that this page asked for, if it did. @type {Set<string> | null} */
        allowed = null;
        /** Whose manufacturer data it asked for. If nobody's, it gets all. @type {number[]} */
        companies = [];
        /** @type {Promise<void> | null} */
        #connecting = null;
        #allowFreezing = () => {};

        /** @param {SiteDevice} entry */
        constructor(entry) {
            this.entry = entry;
            this.device = new BluetoothDevice(this);
        }

        /** @param {string} op @param {object} [members] */
        call(op, members) {
            return channel.call({ op, device: this.entry.id, ...members });
        }

        connect() {
            if (this.services) return Promise.resolve();
            if (this.#connecting) return this.#connecting;

            /** @type {Promise<void>} */
            const attempt = this.call("connect")
                .then((/** @type {{services: ServiceEntry[]}} */ { services }) => {
                    if (this.#connecting !== attempt)
                        throw failure("AbortError", "The connection was cancelled.");
                    this.services = services.map(
                        (entry) => new BluetoothRemoteGATTService(this, entry));
                    this.#allowFreezing = preventFreezing();
                })
                .finally(() => {
                    if (this.#connecting === attempt) this.#connecting = null;
                });
            return (this.#connecting = attempt);
        }

        disconnect() {
            // It fails only where the link has gone already.
            if (this.services || this.#connecting) this.call("disconnect").catch(() => {});
            this.#connecting = null;
            this.drop();
        }

        drop() {
            if (!this.services) return;
            this.services = null;
            this.#allowFreezing();
            TreeEvent.fire("gattserverdisconnected", [this.device]);
        }

        /**
         * Throws unless connected, and by the connection that gave that service.
         * @param {BluetoothRemoteGATTService} [service]
         */
        check(service) {
            if (!this.services) throw failure("NetworkError", "The GATT server is disconnected.");
            if (service && !this.services.includes(service))
                throw failure("InvalidStateError", "That is from an earlier connection.");
            return this.services;
        }

        /** @param {{service: string, characteristic: string}} place */
        find({ service, characteristic }) {
            return this.services?.find(({ uuid }) => uuid === service)?.[characteristics]
                .find(({ uuid }) => uuid === characteristic);
        }
    }

    class BluetoothDevice extends TreeNode {
        #link;
        /** Stands for the watch that is on. @type {object | null} */
        #watch = null;

        /** @param {Link} link */
        constructor(link) {
            super();
            this.#link = link;
            this.gatt = new BluetoothRemoteGATTServer(link, this);
            hideMembers(this);
        }

        get id() {
            return this.#link.entry.id;
        }

        get name() {
            return this.#link.entry.name;
        }

        get watchingAdvertisements() {
            return this.#watch !== null;
        }

        /** @param {{signal?: AbortSignal}} [options] */
        async watchAdvertisements({ signal } = {}) {
            if (signal?.aborted) throw failure("AbortError", "The watch was aborted.");
            signal?.addEventListener("abort", () => (this.#watch = null));
            if (!this.#watch) this.#hear((this.#watch = {}));
        }

        /** @param {object} watch */
        async #hear(watch) {
            while (this.#watch === watch) {
                try {
                    /** @type {Advertisement} */
                    const { manufacturerData, ...rest } = await this.#link.call("advertisement");
                    if (this.#watch !== watch) return;
                    const { companies } = this.#link;
                    const given = manufacturerData.filter(
                        ({ company }) => !companies.length || companies.includes(company));
                    TreeEvent.fire("advertisementreceived", [this], {
                        ...rest, device: this, appearance: null, rssi: null, txPower: null,
                        manufacturerData: new Map(
                            given.map(({ company, data }) => [company, toView(data)])),
                        serviceData: new Map(),
                    });
                } catch (error) {
                    const isAway = /** @type {Error} */ (error).name === "NetworkError";
                    if (!isAway && this.#watch === watch) this.#watch = null;
                }
                await new Promise((resume) => setTimeout(resume, ADVERTISING_INTERVAL_MS));
            }
        }

        async forget() {
            this.#watch = null;
            this.#link.disconnect();
            if (links.delete(this.id)) await this.#link.call("forget");
        }
    }

    class BluetoothRemoteGATTServer {
        #link;

        /** @param {Link} link @param {BluetoothDevice} device */
        constructor(link, device) {
            this.#link = link;
            this.device = device;
            hideMembers(this);
        }

        get connected() {
            return this.#link.services !== null;
        }

        async connect() {
            await this.#link.connect();
            return this;
        }

        disconnect() {
            this.#link.disconnect();
        }

        /** @param {UuidLike} service */
        async getPrimaryService(service) {
            return (await this.getPrimaryServices(service ?? ""))[0];
        }

        /** @param {UuidLike} [service] */
        async getPrimaryServices(service) {
            const uuid = service === undefined ? undefined : readUuid("Service", service);
            const found = this.#link.services?.some((each) => each.uuid === uuid);
            if (uuid && !found && this.#link.allowed?.has(uuid) === false)
                throw failure("SecurityError", `Add ${uuid} to 'optionalServices' to use it.`);
            return matching(this.#link.check(), "Service", uuid);
        }
    }

    class BluetoothRemoteGATTService extends TreeNode {
        #link;

        /** @param {Link} link @param {ServiceEntry} entry */
        constructor(link, entry) {
            super();
            this.#link = link;
            this.device = link.device;
            this.uuid = entry.uuid;
            this.isPrimary = true;
            this[characteristics] = entry.characteristics.map(
                (each) => new BluetoothRemoteGATTCharacteristic(link, this, each));
            hideMembers(this);
        }

        /** @param {UuidLike} characteristic */
        async getCharacteristic(characteristic) {
            return (await this.getCharacteristics(characteristic ?? ""))[0];
        }

        /** @param {UuidLike} [wanted] */
        async getCharacteristics(wanted) {
            this.#link.check(this);
            return matching(this[characteristics], "Characteristic", wanted);
        }

        async getIncludedService() {
            return this.getIncludedServices();
        }

        async getIncludedServices() {
            this.#link.check(this);
            throw failure("NotFoundError", "The service includes no other.");
        }
    }

    class BluetoothCharacteristicProperties {
        /** @param {string[]} properties */
        constructor(properties) {
            this.read = properties.includes("read");
            this.write = properties.includes("write");
            this.writeWithoutResponse = properties.includes("write-without-response");
            this.notify = properties.includes("notify");
            this.indicate = properties.includes("indicate");
            this.authenticatedSignedWrites = this.broadcast = false;
            this.reliableWrite = this.writableAuxiliaries = false;
            Object.freeze(this);
        }
    }

    class BluetoothRemoteGATTCharacteristic extends TreeNode {
        #link;
        /** @type {BluetoothRemoteGATTDescriptor[]} */
        #descriptors;
        /** @type {DataView | null} */
        value = null;

        /**
         * @param {Link} link
         * @param {BluetoothRemoteGATTService} service
         * @param {CharacteristicEntry} entry
         */
        constructor(link, service, { uuid, properties }) {
            super();
            this.#link = link;
            this.service = service;
            this.uuid = uuid;
            this.properties = new BluetoothCharacteristicProperties(properties);
            this[notifying] = false;
            this.#descriptors = this.properties.notify || this.properties.indicate
                ? [new BluetoothRemoteGATTDescriptor(link, this)] : [];
            hideMembers(this);
        }

        /** @param {string} op @param {string} [value] */
        async #call(op, value) {
            this.#link.check(this.service);
            const place = { service: this.service.uuid, characteristic: this.uuid };
            return this.#link.call(op, { ...place, value });
        }

        /** @param {string} hex */
        [takeValue](hex) {
            const view = (this.value = toView(hex));
            TreeEvent.fire("characteristicvaluechanged", [this, this.service, this.service.device]);
            return view;
        }

        async readValue() {
            return this[takeValue]((await this.#call("read")).value);
        }

        /** @param {BufferSource} value */
        async writeValue(value) {
            if (value?.byteLength > MAX_VALUE_BYTES)
                throw failure("InvalidModificationError", "The value is too long.");
            const hex = toHex(value);
            await this.#call("write", hex);
            this.value = toView(hex);
        }

        /** @param {BufferSource} value */
        writeValueWithResponse(value) {
            return this.writeValue(value);
        }

        /** @param {BufferSource} value */
        writeValueWithoutResponse(value) {
            return this.writeValue(value);
        }

        async startNotifications() {
            await this.#call("subscribe");
            this[notifying] = true;
            return this;
        }

        async stopNotifications() {
            await this.#call("unsubscribe");
            this[notifying] = false;
            return this;
        }

        /** @param {UuidLike} descriptor */
        async getDescriptor(descriptor) {
            return (await this.getDescriptors(descriptor ?? ""))[0];
        }

        /** @param {UuidLike} [wanted] */
        async getDescriptors(wanted) {
            this.#link.check(this.service);
            return matching(this.#descriptors, "Descriptor", wanted);
        }
    }

    /** The one that every notifying characteristic has. The standard lets a page only read it. */
    class BluetoothRemoteGATTDescriptor {
        #link;
        uuid = readUuid("Descriptor", "gatt.client_characteristic_configuration");
        /** @type {DataView | null} */
        value = null;

        /** @param {Link} link @param {BluetoothRemoteGATTCharacteristic} characteristic */
        constructor(link, characteristic) {
            this.#link = link;
            this.characteristic = characteristic;
            hideMembers(this);
        }

        async readValue() {
            const { service, properties, [notifying]: isOn } = this.characteristic;
            this.#link.check(service);
            return (this.value = toView(!isOn ? "0000" : properties.notify ? "0100" : "0200"));
        }

        async writeValue() {
            throw failure("SecurityError", "Use startNotifications() and stopNotifications().");
        }
    }

    /** @type {Parts["deviceFor"]} */
    const deviceFor = (entry, services, companies = []) => {
        const link = links.get(entry.id) ?? new Link(entry);
        links.set(entry.id, link);
        link.entry = entry;
        if (services) link.allowed = new Set([...link.allowed ?? [], ...services]);
        link.companies = [...new Set([...link.companies, ...companies])];
        return link.device;
    };

    const interfaces = {
        Bluetooth, BluetoothCharacteristicProperties, BluetoothDevice,
        BluetoothRemoteGATTCharacteristic, BluetoothRemoteGATTDescriptor, BluetoothRemoteGATTServer,
        BluetoothRemoteGATTService,
    };
    Object.assign(window.smartcubedParts, { deviceFor, interfaces, root });
}
