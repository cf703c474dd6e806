// SPDX-License-Identifier: MIT
// Uses Web Bluetooth as the standard allows, beyond what the two libraries do. Each function gives
// what it saw, for test_standard.py to judge. The device is a GoCube, whose packets are plain.

const SERVICE = "6e400001-b5a3-f393-e0a9-e50e24dcca9e";
const WRITE = "6e400002-b5a3-f393-e0a9-e50e24dcca9e";
const NOTIFY = "6e400003-b5a3-f393-e0a9-e50e24dcca9e";
const [GET_BATTERY, BATTERY] = [0x32, 5];

const { bluetooth } = navigator;
const next = (target, type) => new Promise((resolve) => {
    target.addEventListener(type, resolve, { once: true });
});
const errors = async (promises) => Promise.all(promises.map(window.errorOf));

/** What Vue 3 makes of state: it wraps the objects that have no tag of their own. */
const reactive = (value) => (Object.prototype.toString.call(value) !== "[object Object]" ? value
    : new Proxy(value, { get: (...access) => reactive(Reflect.get(...access)) }));

async function connect() {
    const device = await bluetooth.requestDevice({
        filters: [{ namePrefix: "GoCube" }],
        optionalServices: [SERVICE.toUpperCase(), "battery_service", 0x1234],
    });
    const service = await (await device.gatt.connect()).getPrimaryService(SERVICE);
    const [write, notify] = await Promise.all([WRITE, NOTIFY].map(
        (uuid) => service.getCharacteristic(uuid)));
    return { device, service, write, notify };
}

export const standard = {
    connect,

    badRequests: () => errors([
        undefined, {}, { filters: [] }, { filters: [{}] }, { filters: [{ services: [] }] },
        { filters: [{ namePrefix: "" }] }, { filters: [{ name: "x".repeat(249) }] },
        { filters: [{ services: ["nonsense"] }] }, { filters: [], acceptAllDevices: true },
        { acceptAllDevices: true, exclusionFilters: [{ name: "x" }] },
        { filters: [{ namePrefix: "GAN" }], exclusionFilters: [] },
        ...[
            [{ companyIdentifier: 1, dataPrefix: new Uint8Array(2), mask: new Uint8Array(1) }],
            [{ companyIdentifier: 1, mask: new Uint8Array(1) }],
            [{ companyIdentifier: 1, dataPrefix: new Uint8Array(0) }],
            [{ companyIdentifier: 1 }, { companyIdentifier: 1 }],
            [{}],
        ].map((manufacturerData) => ({ filters: [{ manufacturerData }] })),
    ].map((options) => bluetooth.requestDevice(options))),

    async objects() {
        const { device, service, write, notify } = await connect();
        const { gatt } = device;
        return {
            available: await bluetooth.getAvailability(),
            connected: gatt.connected && await gatt.connect() === gatt,
            parents: gatt.device === device && service.device === device &&
                write.service === service,
            sameDevice: (await connect()).device === device,
            listed: (await bluetooth.getDevices())[0] === device,
            sameService: (await gatt.getPrimaryServices())[0] === service,
            sameCharacteristic: (await service.getCharacteristics()).includes(notify),
            properties: notify.properties.notify && write.properties.write &&
                !write.properties.notify,
        };
    },

    async inReactiveState() {
        const { gatt } = (await connect()).device;
        const { server } = reactive({ server: gatt });
        return server.connected && (await server.getPrimaryService(SERVICE)).uuid === SERVICE;
    },

    /** For each interface: whether our object is an instance, its tag, and its JSON. */
    async interfaces() {
        const { device, service, notify } = await connect();
        const objects = {
            Bluetooth: bluetooth,
            BluetoothDevice: device,
            BluetoothRemoteGATTServer: device.gatt,
            BluetoothRemoteGATTService: service,
            BluetoothRemoteGATTCharacteristic: notify,
            BluetoothRemoteGATTDescriptor: await notify.getDescriptor(0x2902),
            BluetoothCharacteristicProperties: notify.properties,
        };
        return Object.entries(objects).map(([name, object]) => ({
            name,
            instances: Object.values(objects).filter((each) => each instanceof window[name]).length,
            isInstance: object instanceof window[name],
            tag: `${object}`,
            json: JSON.stringify(object),
        }));
    },

    async descriptors() {
        const { write, notify } = await connect();
        const descriptor = await notify.getDescriptor("gatt.client_characteristic_configuration");
        const read = async () => (await descriptor.readValue()).getUint16(0, true);
        const values = [await read()];
        await notify.startNotifications();
        values.push(await read());
        await notify.stopNotifications();
        values.push(await read());
        return [
            descriptor.characteristic === notify &&
                (await notify.getDescriptors())[0] === descriptor,
            values,
            await errors([descriptor.writeValue(Uint8Array.of(1, 0)), notify.getDescriptor(0x2901),
                          write.getDescriptors()]),
        ];
    },

    async assignedNames() {
        const device = await bluetooth.requestDevice({
            filters: [{ namePrefix: "GoCube" }, { services: ["heart_rate"] }],
            optionalServices: [SERVICE, "tx_power"],
        });
        const service = await (await device.gatt.connect()).getPrimaryService(SERVICE);
        return errors([device.gatt.getPrimaryService("tx_power"),
                       service.getCharacteristic("heart_rate_measurement")]);
    },

    async gattErrors() {
        const { device: { gatt }, service, write, notify } = await connect();
        const connected = await errors([
            gatt.getPrimaryService("battery_service"), gatt.getPrimaryService("generic_access"),
            gatt.getPrimaryService("nonsense"), service.getCharacteristic(0x2a19),
            write.startNotifications(), notify.writeValue(new Uint8Array(1)),
            write.writeValue(new Uint8Array(513)), write.writeValue([1]),
        ]);
        gatt.disconnect();
        const apart = await errors([gatt.getPrimaryServices(), notify.startNotifications()]);
        const cancelled = errors([gatt.connect()]);
        gatt.disconnect();
        await gatt.connect();
        return [connected, apart, await cancelled, await errors([notify.startNotifications()])];
    },

    /** The battery level that each kind of write, with each kind of buffer, is answered by. */
    async writes() {
        const { write, notify } = await connect();
        const padded = Uint8Array.of(0xff, GET_BATTERY, 0xff);
        const levels = [];
        notify.oncharacteristicvaluechanged = ({ target: { value } }) => {
            const bytes = new Uint8Array(value.buffer);
            if (bytes[2] === BATTERY) levels.push(bytes[3]);
        };
        const ask = async () => {
            await write.writeValue(padded.slice(1, 2).buffer);
            await write.writeValueWithResponse(padded.subarray(1, 2));
            await write.writeValueWithoutResponse(new DataView(padded.buffer, 1, 1));
        };
        await notify.startNotifications();
        await ask();
        while (levels.length < 3) await next(notify, "characteristicvaluechanged");
        await notify.stopNotifications();
        await ask();
        return levels;
    },

    /** Where a value's event is heard, and then the end of the link. */
    async events() {
        const { device, service, write, notify } = await connect();
        const heard = Promise.all([notify, service, device, bluetooth].map(
            (target) => next(target, "characteristicvaluechanged")));
        await notify.startNotifications();
        await write.writeValue(Uint8Array.of(GET_BATTERY));
        const targets = (await heard).map(({ target }) => target === notify);

        let drops = 0;
        device.ongattserverdisconnected = () => drops++;
        device.gatt.disconnect();
        device.gatt.disconnect();
        return [targets, drops, device.gatt.connected];
    },

    /** With no gesture, as after a reload. */
    async returning() {
        const [device] = await bluetooth.getDevices();
        const stop = new AbortController();
        await device.watchAdvertisements({ signal: stop.signal });
        const { name, manufacturerData } = await next(device, "advertisementreceived");
        const watching = [device.watchingAdvertisements];
        stop.abort();
        watching.push(device.watchingAdvertisements);

        await device.gatt.connect();
        await device.forget();
        const [data] = manufacturerData.values();
        return {
            id: device.id, name, watching, connected: device.gatt.connected,
            data: [...new Uint8Array(data.buffer)], left: (await bluetooth.getDevices()).length,
        };
    },
};
