// SPDX-License-Identifier: MIT
// The least that carries a native host's messages to a page.

chrome.runtime.onConnect.addListener((port) => {
    const host = chrome.runtime.connectNative("org.smartcubed.host");
    host.onMessage.addListener((message) => port.postMessage(message));
    port.onDisconnect.addListener(() => host.disconnect());
});
