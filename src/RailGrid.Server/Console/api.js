// @ts-check
/**
 * @typedef {{ address: string, host: string, threads: number, busy: number, waiting: number, started: number, build: string, unwell: ?string }} Silo
 */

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
 * @returns {Promise<any>}
 */
export async function call(method, route, body) {
  const headers = new Headers(token.get() === null ? {} : { Authorization: `Bearer ${token.get()}` });
  headers.set('X-RailGrid-Console', 'yes');
  const raw = body === undefined || body instanceof FormData || body instanceof Blob;
  if (!raw) headers.set('Content-Type', 'application/json');
  const response = await fetch(`${root}/${route}`, { method, headers, body: raw ? body : JSON.stringify(body) });
  const answer = await response.json().catch(() => null);
  if (!response.ok) throw new Refusal(response.status, answer?.detail ?? `The farm answered ${response.status}.`, answer);
  return answer;
}

/** @param {string} route @returns {Promise<any>} */
export const get = route => call('GET', route);

/** @param {string} collection @param {unknown} name */
export const routeOf = (collection, name) => `${collection}/${encodeURIComponent(String(name))}`;
