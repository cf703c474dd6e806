// SPDX-License-Identifier: MIT
// navigator.bluetooth, in the page's own world. Nothing here is trusted, so nothing here guards.
// A content script cannot be a module, and two would share names with the page: hence one block.

"use strict";

{
    const MAX_VALUE_BYTES = 512;
    const ADVERTISING_INTERVAL_MS = 1000;

    // The assigned names that devices of this kind have use for.
    const SERVICE_NAMES = {
        generic_access: 0x1800,
        generic_attribute: 0x1801,
        device_information: 0x180a,
        battery_service: 0x180f,
    };
    const CHARACTERISTIC_NAMES = {
        "gap.device_name": 0x2a00,
        "gap.appearance": 0x2a01,
        battery_level: 0x2a19,
        system_id: 0x2a23,
        model_number_string: 0x2a24,
        serial_number_string: 0x2a25,
        firmware_revision_string: 0x2a26,
        hardware_revision_string: 0x2a27,
        software_revision_string: 0x2a28,
        manufacturer_name_string: 0x2a29,
        pnp_id: 0x2a50,
    };
    const DESCRIPTOR_NAMES = {
        "gatt.characteristic_user_description": 0x2901,
        "gatt.client_characteristic_configuration": 0x2902,
    };

    // Values

    /** @typedef {string | number} UuidLike */

    /** @param {number} alias */
    const canonicalUUID = (alias) =>
        `${(alias >>> 0).toString(16).padStart(8, "0")}-0000-1000-8000-00805f9b34fb`;

    /** @param {Record<string, number>} names @returns {(uuid: UuidLike) => string} */
    const uuidReader = (names) => (uuid) => {
        if (typeof uuid === "number") return canonicalUUID(uuid);
        if (Object.hasOwn(names, uuid)) return canonicalUUID(names[uuid]);
        if (/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(uuid)) return `${uuid}`;
        throw new TypeError(`'${uuid}' is not a UUID, an alias or a known name.`);
    };

    const BluetoothUUID = {
        canonicalUUID,
        getService: uuidReader(SERVICE_NAMES),
        getCharacteristic: uuidReader(CHARACTERISTIC_NAMES),
        getDescriptor: uuidReader(DESCRIPTOR_NAMES),
    };
    /** The browser's own knows every name. @type {typeof BluetoothUUID} */
    const uuids = Reflect.get(window, "BluetoothUUID") ?? BluetoothUUID;

    // The standard wants lower case, but there are pages that do not give it.
    /** @param {UuidLike} uuid */
    const lowerCase = (uuid) => (typeof uuid === "string" ? uuid.toLowerCase() : uuid);
    /** @param {UuidLike} uuid */
    const serviceUuid = (uuid) => uuids.getService(lowerCase(uuid));
    /** @param {UuidLike} uuid */
    const characteristicUuid = (uuid) => uuids.getCharacteristic(lowerCase(uuid));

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

    /**
     * @template {{uuid: string}} T
     * @param {T[]} all @param {string} kind @param {string | undefined} uuid
     */
    const matching = (all, kind, uuid) => {
        const found = all.filter((each) => !uuid || each.uuid === uuid);
        if (!found.length) throw failure("NotFoundError", `No ${kind} ${uuid ?? "at all"} found.`);
        return found;
    };

    // The way to the extension

    /** @type {Map<number, Reply>} */
    const waiting = new Map();
    let lastId = 0;

    /** @param {Call} message @returns {Promise<any>} */
    const call = (message) => new Promise((resolve, reject) => {
        const id = ++lastId;
        const detail = `${id} ${JSON.stringify(message)}`;
        waiting.set(id, ({ result, error }) => {
            waiting.delete(id);
            if (error) reject(failure(error.name, error.message));
            else resolve(result);
        });
        dispatchEvent(new CustomEvent("smartcubed-call", { detail }));
    });

    addEventListener("smartcubed-message", (event) => {
        /** @type {HostMessage} */
        const { id, page, ...answer } = JSON.parse(/** @type {CustomEvent} */ (event).detail);

        if (id) waiting.get(id)?.(answer);
        else if (!page) waiting.forEach((reply) => reply(answer));
        else if (page.event === "closed") links.forEach((link) => link.drop());
        else if (page.event === "disconnected") links.get(page.device)?.drop();
        else links.get(page.device)?.find(page)?.[takeValue](page.value);
    });

    // Events

    /** An event that bubbles through objects that the browser does not know for a tree. */
    class TreeEvent extends Event {
        #stopped = false;

        /** @param {string} type @param {EventTarget[]} path @param {object} [members] */
        static fire(type, path, members) {
            const event = Object.assign(new TreeEvent(type, { bubbles: true }), members);
            Object.defineProperty(event, "target", { value: path[0] });
            for (const target of [...path, bluetooth])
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
        }
    }

    // GATT

    const takeValue = Symbol("takeValue");
    const characteristics = Symbol("characteristics");

    /** By the device's ID. @type {Map<string, Link>} */
    const links = new Map();

    /** What stands behind a device's public objects. */
    class Link {
        /** Null without a connection. @type {BluetoothRemoteGATTService[] | null} */
        services = null;
        /** The services that this page asked for, if it did. @type {Set<string> | null} */
        allowed = null;
        /** @type {Promise<void> | null} */
        #connecting = null;

        /** @param {SiteDevice} entry */
        static of(entry) {
            const link = links.get(entry.id) ?? new Link(entry);
            links.set(entry.id, link);
            link.entry = entry;
            return link;
        }

        /** @param {SiteDevice} entry */
        constructor(entry) {
            this.entry = entry;
            this.device = new BluetoothDevice(this);
        }

        /** @param {string} op @param {object} [members] */
        call(op, members) {
            return call({ op, device: this.entry.id, ...members });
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
                    TreeEvent.fire("advertisementreceived", [this], {
                        ...rest, device: this, appearance: null, rssi: null, txPower: null,
                        manufacturerData: new Map(
                            manufacturerData.map(({ company, data }) => [company, toView(data)])),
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
            return (await this.getPrimaryServices(serviceUuid(service)))[0];
        }

        /** @param {UuidLike} [service] */
        async getPrimaryServices(service) {
            const uuid = service === undefined ? undefined : serviceUuid(service);
            const found = this.#link.services?.some((each) => each.uuid === uuid);
            if (uuid && !found && this.#link.allowed?.has(uuid) === false)
                throw failure("SecurityError", `Add ${uuid} to 'optionalServices' to use it.`);
            return matching(this.#link.check(), "service", uuid);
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
        }

        /** @param {UuidLike} characteristic */
        async getCharacteristic(characteristic) {
            return (await this.getCharacteristics(characteristicUuid(characteristic)))[0];
        }

        /** @param {UuidLike} [wanted] */
        async getCharacteristics(wanted) {
            const uuid = wanted === undefined ? undefined : characteristicUuid(wanted);
            this.#link.check(this);
            return matching(this[characteristics], "characteristic", uuid);
        }

        async getIncludedService() {
            return this.getIncludedServices();
        }

        async getIncludedServices() {
            this.#link.check(this);
            throw failure("NotFoundError", "The service includes no other.");
        }
    }

    class BluetoothRemoteGATTCharacteristic extends TreeNode {
        #link;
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
            this.properties = Object.freeze({
                read: properties.includes("read"),
                write: properties.includes("write"),
                writeWithoutResponse: properties.includes("write-without-response"),
                notify: properties.includes("notify"),
                indicate: properties.includes("indicate"),
                authenticatedSignedWrites: false,
                broadcast: false,
                reliableWrite: false,
                writableAuxiliaries: false,
            });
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
            return this;
        }

        async stopNotifications() {
            await this.#call("unsubscribe");
            return this;
        }

        async getDescriptor() {
            return this.getDescriptors();
        }

        async getDescriptors() {
            this.#link.check(this.service);
            throw failure("NotFoundError", "The characteristic has no descriptors.");
        }
    }

    // Finding devices

    /** @param {any} filter */
    const readData = ({ dataPrefix, mask }) =>
        ({ dataPrefix: dataPrefix && toHex(dataPrefix), mask: mask && toHex(mask) });

    /** @template T @param {Iterable<any> | undefined} list @param {(item: any) => T} read */
    const readList = (list, read) => list && [...list].map((item) => read(item));

    /** @param {any} filter */
    const readFilter = ({ name, namePrefix, services, manufacturerData, serviceData }) => {
        const rules = {
            namePrefix,
            services: readList(services, serviceUuid),
            manufacturerData: readList(manufacturerData,
                (item) => ({ companyIdentifier: item.companyIdentifier, ...readData(item) })),
            serviceData: readList(serviceData,
                (item) => ({ service: serviceUuid(item.service), ...readData(item) })),
        };
        const given = Object.values(rules).filter((rule) => rule !== undefined);
        if (given.some((rule) => rule.length === 0) || (!given.length && name === undefined))
            throw new TypeError("A filter, and each part of it, must restrict the devices.");
        return { name, ...rules };
    };

    /** Null if the request is for the browser's own Bluetooth. @param {any} options */
    const requestOurs = async (options) => {
        const filters = readList(options?.filters, readFilter);
        const exclusionFilters = readList(options?.exclusionFilters, readFilter);
        const optionalServices = readList(options?.optionalServices, serviceUuid) ?? [];
        const acceptAllDevices = Boolean(options?.acceptAllDevices);
        if (acceptAllDevices ? filters || exclusionFilters : !filters?.length)
            throw new TypeError("Give either 'filters' or 'acceptAllDevices'.");

        const { device } = await call(
            { op: "request", filters, exclusionFilters, optionalServices, acceptAllDevices });
        if (!device) return null;

        const link = Link.of(device);
        const filtered = filters?.flatMap(({ services }) => services ?? []) ?? [];
        link.allowed = new Set([...link.allowed ?? [], ...optionalServices, ...filtered]);
        return link.device;
    };

    /** On a platform called Linux, csTimer expects no advertisements and asks for an address. */
    const hidePlatformForOneTask = () => {
        if (!navigator.userAgentData || Object.hasOwn(navigator, "userAgentData")) return;
        Object.defineProperty(navigator, "userAgentData", { value: undefined, configurable: true });
        setTimeout(() => delete navigator.userAgentData);
    };

    const native = navigator.bluetooth;
    const nativeRequestDevice = native?.requestDevice?.bind(native);
    const nativeGetDevices = native?.getDevices?.bind(native);

    class Bluetooth extends TreeNode {}

    /** @type {EventTarget} */
    const bluetooth = Object.assign(native ?? new Bluetooth(), {
        // Always, since the answer would otherwise tell any page about this machine.
        async getAvailability() {
            return true;
        },

        /** @param {any} options */
        async requestDevice(options) {
            const device = await requestOurs(options).catch((error) => {
                // What we cannot read or may not serve, the browser may. It has rules of its own.
                if (native && ["TypeError", "SecurityError"].includes(error.name)) return null;
                throw error;
            });
            if (!device && native) return nativeRequestDevice(options);
            if (!device) throw failure("NotFoundError", "Only cubes and timers are on offer.");
            hidePlatformForOneTask();
            return device;
        },

        async getDevices() {
            /** @type {{devices: SiteDevice[]}} */
            const { devices } = await call({ op: "devices" }).catch((error) => {
                if (native || error.name === "NetworkError") return { devices: [] };
                throw error;
            });
            const others = await nativeGetDevices?.() ?? [];
            return [...devices.map((entry) => Link.of(entry).device), ...others];
        },
    });

    if (!native && isSecureContext) {
        Object.defineProperty(Navigator.prototype, "bluetooth",
            { get: () => bluetooth, enumerable: true, configurable: true });
        for (const [name, value] of Object.entries({
            Bluetooth, BluetoothDevice, BluetoothRemoteGATTCharacteristic,
            BluetoothRemoteGATTServer, BluetoothRemoteGATTService, BluetoothUUID,
        }))
            Object.defineProperty(window, name, { value, writable: true, configurable: true });
    }
}
