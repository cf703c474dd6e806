// SPDX-License-Identifier: MIT
// navigator.bluetooth, in the page's own world. Nothing there is trusted, so nothing there guards.
// Content scripts cannot be modules. Those before this one leave their parts on the window, and it
// takes them away before the page's own scripts run.

"use strict";

{
    const {
        BluetoothUUID, channel, deviceFor, failure, interfaces, readUuid, root, toHex,
    } = window.smartcubedParts;
    const { Set, setTimeout } = window;
    Reflect.deleteProperty(window, "smartcubedParts");

    const INSTALLED = Symbol.for("smartcubed");

    /** @param {UuidLike} uuid */
    const serviceUuid = (uuid) => readUuid("Service", uuid);

    /** @param {any} filter */
    const readData = (filter) => {
        const [dataPrefix, mask] = [filter.dataPrefix, filter.mask].map(
            (bytes) => (bytes === undefined ? undefined : toHex(bytes)));
        if (dataPrefix === "" || (mask !== undefined && mask.length !== dataPrefix?.length))
            throw new TypeError("'dataPrefix' must not be empty, and 'mask' must be as long.");
        return { dataPrefix, mask };
    };

    /** @template T @param {Iterable<any> | undefined} list @param {(item: any) => T} read */
    const readList = (list, read) => (list ? [...list].map((item) => read(item)) : undefined);

    /** @param {any} filter */
    const readFilter = ({ name, namePrefix, services, manufacturerData, serviceData }) => {
        const rules = {
            namePrefix: namePrefix?.toString(),
            services: readList(services, serviceUuid),
            manufacturerData: readList(manufacturerData, (item) =>
                ({ companyIdentifier: Number(item.companyIdentifier), ...readData(item) })),
            serviceData: readList(serviceData,
                (item) => ({ service: serviceUuid(item.service), ...readData(item) })),
        };
        const given = Object.values(rules).filter((rule) => rule !== undefined);
        if (given.some((rule) => rule.length === 0) || (!given.length && name === undefined))
            throw new TypeError("A filter, and each part of it, must restrict the devices.");

        const companies = rules.manufacturerData?.map((item) => item.companyIdentifier) ?? [];
        if (companies.includes(NaN) || new Set(companies).size < companies.length)
            throw new TypeError("Each 'manufacturerData' of a filter needs a company of its own.");
        return { name: name?.toString(), ...rules };
    };

    /** Null if the request is not for a cube or a timer. @param {any} options */
    const requestOurs = async (options) => {
        const filters = readList(options?.filters, readFilter);
        const exclusionFilters = readList(options?.exclusionFilters, readFilter);
        const optionalServices = readList(options?.optionalServices, serviceUuid) ?? [];
        const companies = readList(options?.optionalManufacturerData, Number);
        const acceptAllDevices = Boolean(options?.acceptAllDevices);
        if (acceptAllDevices ? filters || exclusionFilters : !filters?.length)
            throw new TypeError("Give either 'filters' or 'acceptAllDevices'.");
        if (exclusionFilters?.length === 0)
            throw new TypeError("'exclusionFilters' must not be empty.");

        const { device } = await channel.call(
            { op: "request", filters, exclusionFilters, optionalServices, acceptAllDevices });
        const filtered = filters?.flatMap(({ services }) => services ?? []) ?? [];
        return device && deviceFor(device, [...optionalServices, ...filtered], companies);
    };

    /** On a platform called Linux, csTimer expects no advertisements and asks for an address. */
    const hidePlatformForOneTask = () => {
        const prototype = navigator.userAgentData && Object.getPrototypeOf(navigator.userAgentData);
        const original = prototype && Object.getOwnPropertyDescriptor(prototype, "platform");
        if (!original?.get || !original.configurable) return;
        Object.defineProperty(prototype, "platform", { value: "Unknown" });
        setTimeout(() => Object.defineProperty(prototype, "platform", original));
    };

    const native = navigator.bluetooth;
    const nativeRequestDevice = native?.requestDevice?.bind(native);
    const nativeGetDevices = native?.getDevices?.bind(native);

    const methods = {
        [INSTALLED]: true,

        // Always, since the answer would otherwise tell any page about this machine.
        async getAvailability() {
            return true;
        },

        /** @param {any} options */
        async requestDevice(options) {
            const device = await requestOurs(options).catch((error) => {
                // What we cannot read or serve, the browser may, unless the user was asked.
                if (native && !["NotFoundError", "InvalidStateError"].includes(error.name))
                    return null;
                throw error;
            });
            if (!device && native) return nativeRequestDevice(options);
            if (!device) throw failure("NotFoundError", "Only cubes and timers are on offer.");
            hidePlatformForOneTask();
            return device;
        },

        async getDevices() {
            /** @type {{devices: SiteDevice[]}} */
            const { devices } = await channel.call({ op: "devices" }).catch((error) => {
                if (native || error.name === "NetworkError") return { devices: [] };
                throw error;
            });
            const others = await nativeGetDevices?.() ?? [];
            return [...devices.map((entry) => deviceFor(entry)), ...others];
        },
    };

    /** @param {string} name @param {Function} ours */
    const publishInterface = (name, ours) => {
        // Vue, for one, puts any object without a tag of its own behind a proxy.
        Object.defineProperty(ours.prototype, Symbol.toStringTag, { value: name });

        const theirs = Reflect.get(window, name);
        if (!theirs)
            Object.defineProperty(window, name,
                { value: ours, writable: true, configurable: true });
        else
            Object.defineProperty(theirs, Symbol.hasInstance, {
                value: (/** @type {unknown} */ object) => [ours, theirs].some(
                    (type) => Function.prototype[Symbol.hasInstance].call(type, object)),
                configurable: true,
            });
    };

    // Firefox runs these scripts again when it reloads the extension. The page keeps the first.
    if (isSecureContext && !native?.[INSTALLED]) {
        Object.assign(root, methods);
        for (const [name, ours] of Object.entries({ ...interfaces, BluetoothUUID }))
            publishInterface(name, ours);
        if (!native)
            Object.defineProperty(Navigator.prototype, "bluetooth",
                { get: () => root, enumerable: true, configurable: true });
    }
}
