// SPDX-License-Identifier: MIT
// Takes the ports of frames and of question windows. While a host runs, browsers keep this awake.

import { Frame } from "./frame.js";
import { Question } from "./question.js";

chrome.runtime.onConnect.addListener((port) => {
    const { origin, tab, url } = port.sender ?? {};

    if (url?.startsWith(chrome.runtime.getURL(""))) Question.takeWindow(port);
    else if (tab?.id !== undefined && origin?.startsWith("http"))
        new Frame(port, origin, tab.id, tab.incognito);
    else port.disconnect();
});
chrome.windows.onRemoved.addListener(Question.windowClosed);
