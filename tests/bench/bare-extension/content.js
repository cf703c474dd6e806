// SPDX-License-Identifier: MIT

chrome.runtime.connect().onMessage.addListener(() => dispatchEvent(new Event("bare")));
