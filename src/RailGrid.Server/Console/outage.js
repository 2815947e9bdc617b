// @ts-check
const RETRY_MS = 1500;
const banner = /** @type {HTMLElement} */ (document.getElementById('outage'));

/** The event that is sent when the farm answers again. */
export const BACK = 'farm-is-back';

export function noteAnswer() {
  if (banner.hidden) return;
  banner.hidden = true;
  dispatchEvent(new Event(BACK));
}

/** It keeps trying by itself, since the page that is shown may never ask again. @param {() => Promise<unknown>} ask */
export async function noteSilence(ask) {
  if (!banner.hidden) return;
  banner.hidden = false;
  while (!banner.hidden) {
    await new Promise(resolve => setTimeout(resolve, RETRY_MS));
    await ask().catch(() => null);
  }
}
