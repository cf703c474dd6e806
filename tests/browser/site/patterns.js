// SPDX-License-Identifier: MIT
// The ways in which real sites ask for a cube and read it, for test_patterns.py.

import { connectGanCube } from "gan-web-bluetooth";

const GAN_GEN1 = [0xfff0, 0x180a];
const GAN_GEN2 = "6e400001-b5a3-f393-e0a9-e50e24dc4179";
const GAN_GEN3 = "8653000a-43e6-47b7-9cb0-5fc21d4ae340";
const GAN_GEN4 = "00000010-0000-fff7-fff6-fff5fff4fff0";
const GIIKER = 0xaadb;
const GOCUBE = "6e400001-b5a3-f393-e0a9-e50e24dcca9e";
const MOYU32 = "0783b03e-7735-b5a0-1760-a305d2795cb0";
const GAN_COMPANIES = Array.from({ length: 256 }, (_, i) => (i << 8) | 1);
const NAMES = [
    "Gi", "Mi Smart", "Hi-", "GAN", "MG", "AiCube", "GoCube", "Rubiks", "MHC", "WCU_MY3", "QY-QYSC",
    "XMD-TornadoV4-i",
];

const named = (...prefixes) => prefixes.map((namePrefix) => ({ namePrefix }));

const everyMake = {
    filters: named(...NAMES),
    optionalServices: [...GAN_GEN1, GAN_GEN2, GAN_GEN3, GAN_GEN4, GIIKER, GOCUBE, MOYU32],
    optionalManufacturerData: GAN_COMPANIES,
};

export const requests = {
    everyMake,
    aFilterForEachCompany: (times) => ({
        ...everyMake,
        filters: Array(times).fill([
            ...named(...NAMES, "GANic", "GANi3", "GoCubeX", "QY"),
            ...GAN_COMPANIES.map((id) => ({ manufacturerData: [{ companyIdentifier: id }] })),
        ]).flat(),
    }),
    /** For a page to which `GAN…` is the first generation, and only `MG…` the second. */
    generationByName: {
        filters: named("Gi", "GAN", "MG3i"),
        optionalServices: [GIIKER, ...GAN_GEN1, GAN_GEN2],
    },
};

export const patterns = {
    /** The name and the services that a request gets. */
    async offer(options) {
        const device = await navigator.bluetooth.requestDevice(options);
        const services = await (await device.gatt.connect()).getPrimaryServices();
        device.gatt.disconnect();
        return [device.name, services.map(({ uuid }) => uuid)];
    },

    /** The companies whose data a site hears, if it asks for these. */
    async companiesHeard(optionalManufacturerData) {
        const device = await navigator.bluetooth.requestDevice(
            { ...everyMake, optionalManufacturerData });
        await device.watchAdvertisements();
        const event = await new Promise((resolve) => (device.onadvertisementreceived = resolve));
        return [...event.manufacturerData.keys()];
    },

    /** Never asks for the state, without which the library passes over every move. */
    async onlyListen() {
        (await connectGanCube()).events$.subscribe(({ type, move, facelets }) => {
            if (type === "MOVE") window.seen.moves.push(move);
            if (type === "FACELETS") window.seen.facelets = facelets;
        });
    },

    /** Asks once whether there is a gyroscope. */
    async hasGyroscope() {
        const cube = await connectGanCube();
        return new Promise((resolve) => {
            cube.events$.subscribe((event) => event.type === "HARDWARE" && resolve(event));
            cube.sendCubeCommand({ type: "REQUEST_HARDWARE" });
        }).then(({ gyroSupported }) => gyroSupported);
    },

    /** Asks for the device, hands it to a library that asks again, and then tries a third time. */
    async askRepeatedly() {
        const ask = () => window.errorOf(navigator.bluetooth.requestDevice(everyMake));
        const errors = [await ask(), await ask(), await ask()];
        await fetch("/?asked");
        return errors;
    },

    /** Connects again whenever the link ends. `links` counts the connections. */
    async stayConnected() {
        const device = await navigator.bluetooth.requestDevice(everyMake);
        const connect = () => device.gatt.connect().then(() => window.links++);
        window.links = 0;
        device.addEventListener("gattserverdisconnected", connect);
        await connect();
        return device;
    },
};
