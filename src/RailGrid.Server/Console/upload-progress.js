// @ts-check
import { call } from './api.js';
import { el } from './dom.js';
import { duration } from './figures.js';

/** Says how far some files are sent, and then for how long the farm has been reading them. */
export class UploadProgress {
  node = el('div', { class: 'whole', role: 'status' });

  /** @param {string} method @param {string} route @param {FormData | File} body */
  async send(method, route, body) {
    const began = Date.now();
    let sent = 0;
    const draw = () => {
      const reading = `Reading and checking: ${duration((Date.now() - began) / 1000)} so far. A large file takes minutes.`;
      const bar = el('progress', { 'aria-label': 'Progress', value: sent < 1 && sent });
      this.node.replaceChildren(sent < 1 ? `Sending the files: ${Math.floor(100 * sent)}%` : reading, bar);
    };
    const timer = setInterval(draw, 500);
    draw();
    try {
      return await call(method, route, body, share => (sent = share));
    } finally {
      clearInterval(timer);
      this.node.replaceChildren();
    }
  }
}
