// @ts-check
/**
 * @typedef {{ address: string, host: string, threads: number, busy: number, waiting: number, started: number, build: string, unwell: ?string }} Silo
 */

import { noteAnswer, noteSilence } from './outage.js';

export const root = 'api/v1';

export class Refusal extends Error {
  /** @param {number} status @param {string} detail @param {any} [answer] */
  constructor(status, detail, answer) {
    super(detail);
    this.status = status;
    this.answer = answer;
  }
}

/** The token lasts as long as the tab. */
export const token = {
  /** @returns {?string} */
  get: () => sessionStorage.getItem('token'),
  /** @param {?string} value */
  set: value => value === null ? sessionStorage.removeItem('token') : sessionStorage.setItem('token', value),
};

/**
 * @param {string} method
 * @param {string} route
 * @param {object} [body] A form or a file goes as it is, anything else as JSON.
 * @param {(share: number) => void} [onSent] Hears how much of the body has gone, which fetch would not tell.
 * @returns {Promise<any>}
 */
export async function call(method, route, body, onSent) {
  const request = new XMLHttpRequest();
  request.open(method, `${root}/${route}`);
  request.responseType = 'json';
  if (token.get() !== null) request.setRequestHeader('Authorization', `Bearer ${token.get()}`);
  request.setRequestHeader('X-RailGrid-Console', 'yes');
  const raw = body === undefined || body instanceof FormData || body instanceof Blob;
  if (!raw) request.setRequestHeader('Content-Type', 'application/json');
  if (onSent) request.upload.addEventListener('progress', event => onSent(event.loaded / event.total));
  request.send(raw ? body : JSON.stringify(body));
  await new Promise(resolve => request.addEventListener('loadend', resolve));

  // A proxy answers for a farm that is away, but not in the farm's form.
  const { status, response: answer } = request;
  if (status === 0 || (status >= 502 && !answer)) {
    noteSilence(() => get('session'));
    throw new Refusal(0, 'The farm does not answer. Try again when it is back.');
  }
  noteAnswer();
  if (status >= 400) throw new Refusal(status, answer?.detail ?? `The farm answered ${status}.`, answer);
  return answer;
}

/** @param {string} route @returns {Promise<any>} */
export const get = route => call('GET', route);

/** @param {string} collection @param {unknown} name */
export const routeOf = (collection, name) => `${collection}/${encodeURIComponent(String(name))}`;
