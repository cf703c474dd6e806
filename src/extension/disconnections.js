// SPDX-License-Identifier: MIT
// When and why sites were disconnected, for the popup and the toolbar's icon. The browser keeps
// this in memory until it closes, since the background sleeps once its last host has ended.

const MAX_KEPT = 8;
const BADGE_COLOR = "#b3261e";

/** @typedef {{site: string, time: number, message: string}} Disconnection */

let lastChange = Promise.resolve();

/** The latest of each site, newest first. */
export async function readDisconnections() {
    const { disconnections = [] } = await chrome.storage.session.get("disconnections");
    return /** @type {Disconnection[]} */ (disconnections);
}

/** Puts a badge and a reason on the icon, or takes them off. @param {Disconnection} [latest] */
export const markIcon = (latest) => Promise.all([
    chrome.action.setBadgeBackgroundColor({ color: BADGE_COLOR }),
    chrome.action.setBadgeText({ text: latest ? "!" : "" }),
    chrome.action.setTitle(
        { title: latest ? `${latest.site} was disconnected. ${latest.message}` : "smartcubed" }),
]);

/** @param {string} site @param {Disconnection} [latest] */
function replace(site, latest) {
    lastChange = lastChange.then(async () => {
        const all = await readDisconnections();
        const others = all.filter((each) => each.site !== site);
        if (!latest && others.length === all.length) return;

        const disconnections = (latest ? [latest, ...others] : others).slice(0, MAX_KEPT);
        if (latest || await chrome.action.getBadgeText({})) await markIcon(disconnections[0]);
        await chrome.storage.session.set({ disconnections });
    }).catch(console.error);
}

/** @param {string} site @param {string} message */
export const noteDisconnection = (site, message) =>
    replace(site, { site, time: Date.now(), message });

/** @param {string} site */
export const clearDisconnection = (site) => replace(site);
