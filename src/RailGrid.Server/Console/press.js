// @ts-check

/** A touch becomes a click a moment after the finger has lifted. */
const CLICK_FOLLOWS_MS = 100;
let heldUntil = 0;

const hold = () => (heldUntil = Infinity);
const release = () => (heldUntil = Math.min(heldUntil, Date.now() + CLICK_FOLLOWS_MS));

addEventListener('pointerdown', event => event.button === 0 && isOnControl(event) && hold());
addEventListener('keydown', event => event.key === ' ' && isOnControl(event) && hold());
for (const name of ['pointerup', 'pointercancel', 'keyup', 'blur']) addEventListener(name, release);

/** @param {Event} event */
function isOnControl({ target }) {
  return target instanceof Element && target.closest('a, button') !== null;
}

/** A control that is drawn anew between the press and the release gets no click. */
export const isBeingPressed = () => Date.now() < heldUntil;
