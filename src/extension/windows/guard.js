// SPDX-License-Identifier: MIT
// Keeps the buttons of class "guarded" from a click or a key that was meant for something else.
// A page chooses when this window opens, and can have the user clicking at that very spot.

const QUIET_MS = 800;

let armed = false;
let timer = 0;

/** @param {boolean} value */
function setArmed(value) {
    armed = value;
    document.body.classList.toggle("armed", value);
}

/** The buttons work again once the window has had the focus, and been left alone, for a moment. */
export function disarm() {
    setArmed(false);
    clearTimeout(timer);
    timer = setTimeout(() => setArmed(document.hasFocus() && !document.hidden), QUIET_MS);
}

for (const type of ["focus", "blur", "resize", "visibilitychange"]) addEventListener(type, disarm);

// Whoever is still hammering on the page's button or key never gets through.
for (const type of ["pointerdown", "pointerup", "keydown", "keyup"])
    addEventListener(type, () => armed || disarm(), { capture: true });

addEventListener("click", (event) => {
    const target = /** @type {Element} */ (event.target);
    if (!armed && target.closest(".guarded")) event.stopPropagation();
}, { capture: true });

disarm();
