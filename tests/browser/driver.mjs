// SPDX-License-Identifier: MIT
// Drives a real browser for browser.py: driver.mjs chromium|firefox PROGRAM PROFILE EXTENSION.
// Each line of input is [COMMAND, ARGUMENT...], and is answered with {value} or {error}.

import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import puppeteer from "puppeteer-core";

const [kind, executablePath, userDataDir, extension] = process.argv.slice(2);

const OPTIONS = {
    chromium: {
        browser: "chrome",
        enableExtensions: true,
        pipe: true,
        // A background that is being debugged is never put to sleep.
        targetFilter: (target) => target.type() !== "service_worker",
        args: [
            `--load-extension=${extension}`,
            `--disable-extensions-except=${extension}`, // such as an installed copy of ours
            ...process.env.SC_OWN_BLUETOOTH ? ["--enable-features=WebBluetooth"] : [],
            "--disable-gpu",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
            ...process.getuid() === 0 ? ["--no-sandbox"] : [],
        ],
    },
    firefox: {
        browser: "firefox",
        args: ["--remote-allow-system-access"], // for the extension's own windows
        extraPrefsFirefox: {
            "extensions.webextensions.uuids": process.env.SC_EXTENSION_UUIDS,
            "network.dns.forceResolve": "127.0.0.1",
            "privacy.reduceTimerPrecision": false,
        },
    },
};

const browser = await puppeteer.launch({
    executablePath, userDataDir, defaultViewport: null, timeout: 0, handleSIGTERM: false,
    ...OPTIONS[kind],
});
if (kind === "firefox") await browser.installExtension(extension);

const stop = () => browser.close().then(() => process.exit());
process.on("SIGTERM", stop);

const pages = [];
const handle = (page) => (pages.includes(page) ? pages.indexOf(page) : pages.push(page) - 1);

// Firefox reports no navigation of an extension's page, so pages are asked where they are.
const address = (page) => page.evaluate("document.readyState === 'complete' ? location.href : ''")
    .catch(() => "");

async function arrive(page, url) {
    while (await address(page) !== url) await setTimeout(20);
    return handle(page);
}

function go(page, url) {
    page.goto(url).catch(() => {});
    return arrive(page, url);
}

const commands = {
    open: async (url, type) => go(await browser.newPage({ type }), url),
    go: (page, url) => go(pages[page], url),
    arrive: (page, url) => arrive(pages[page], url),
    async find(part) {
        const all = await browser.pages();
        const addresses = await Promise.all(all.map(address));
        return all.filter((_, i) => addresses[i].includes(part)).map(handle);
    },
    evaluate: (page, code) => pages[page].evaluate(code),
    async click(page, selector, modifier) {
        const { keyboard, mouse } = pages[page];
        const { x, y } = await pages[page].$eval(selector, (target) => {
            target.scrollIntoView({ block: "nearest" });
            const box = target.getBoundingClientRect();
            return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
        });
        if (modifier) await keyboard.down(modifier);
        // A window that closes under the click leaves it unconfirmed.
        await mouse.click(x, y).catch(() => {});
        if (modifier) await keyboard.up(modifier);
    },
    isClosed: (page) => pages[page].isClosed(),
    /** Gives Chromium's own Bluetooth a device, and picks it in the next chooser. */
    async emulateDevice(page, name, services) {
        const { bluetooth } = pages[page];
        await bluetooth.emulateAdapter("powered-on");
        await bluetooth.simulatePreconnectedPeripheral({
            address: "09:09:09:09:09:09", name, manufacturerData: [], knownServiceUuids: services,
        });
        pages[page].waitForDevicePrompt()
            .then(async (prompt) => prompt.select(await prompt.waitForDevice(() => true)));
    },
    installExtension: () => browser.installExtension(extension),
    removeExtension: (id) => browser.uninstallExtension(id),
    raise: (page) => pages[page].bringToFront(),
    close: (page) => pages[page].close().catch(() => {}),
    async screenshot(page, path) {
        await pages[page].screenshot({ path, fullPage: true });
    },
};

for await (const line of createInterface(process.stdin)) {
    const [command, ...rest] = JSON.parse(line);
    try {
        console.log(JSON.stringify({ value: await commands[command](...rest) ?? null }));
    } catch (error) {
        console.log(JSON.stringify({ error: `${error}` }));
    }
}
await stop();
