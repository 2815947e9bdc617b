// @ts-check
import { isBeingPressed } from './press.js';

/** @typedef {Node | string | null | undefined | false} Child */

/**
 * Builds an element. Strings become text nodes, so a user's text is never read as markup.
 * @param {string} tag With the prefix `svg:` for SVG.
 * @param {Record<string, string | number | boolean | ((event: Event) => unknown)>} [attributes]
 * @param {...Child} children
 * @returns {any}
 */
export function el(tag, attributes = {}, ...children) {
  const node = tag.startsWith('svg:') ? document.createElementNS('http://www.w3.org/2000/svg', tag.slice(4)) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') node.addEventListener(name, value);
    else if (value !== false) node.setAttribute(name, value === true ? '' : String(value));
  }
  for (const child of children) if (child) node.append(child);
  return node;
}

/** @param {string[]} header @param {Child[][]} rows @param {string} ifNone @returns {HTMLElement} */
export const table = (header, rows, ifNone) => rows.length === 0 ? el('p', { class: 'soft' }, ifNone) : el('div', { class: 'scroll' }, el('table', {},
  el('thead', {}, el('tr', {}, ...header.map(name => el('th', { scope: 'col' }, name)))),
  el('tbody', {}, ...rows.map(row => el('tr', {}, ...row.map(cell => el('td', {}, cell)))))));

/** @param {number} value @returns {string} */
export const count = value => value.toLocaleString('en');

/** @param {?string} time @returns {Child} */
export const when = time => time && el('time', { datetime: time }, new Date(time).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' }));

/** @param {{ state: string }} job @returns {HTMLElement} */
export const state = job => el('span', { class: `state ${job.state}` }, job.state.replaceAll('-', ' '));

/**
 * Keeps a box up to date for as long as it is on the page. It is redrawn only when its data changes, and keeps the keyboard's place.
 * @template T
 * @param {() => Promise<T>} load
 * @param {(data: T) => Child[]} draw
 * @param {number} [every] Milliseconds.
 * @returns {Promise<HTMLElement>}
 */
export async function live(load, draw, every = 600) {
  /** @type {HTMLElement} */
  const box = el('section');
  const trouble = el('p', { class: 'error', role: 'alert' });
  let shown = '';
  const refresh = async () => {
    const data = await load();
    if (JSON.stringify(data) === shown || (shown && isBeingPressed())) return;
    shown = JSON.stringify(data);
    const controls = () => /** @type {HTMLElement[]} */ ([...box.querySelectorAll('a, button')]);
    const focused = controls().findIndex(control => control === document.activeElement);
    const scrolled = box.querySelector('.scroll')?.scrollLeft ?? 0;
    box.replaceChildren(...el('div', {}, ...draw(data)).childNodes);
    box.querySelector('.scroll')?.scrollTo(scrolled, 0);
    controls()[focused]?.focus();
  };
  const again = async () => {
    if (!box.isConnected) return;
    trouble.textContent = await refresh().then(() => '', error => error.status === 0 ? '' : error.message);
    if (trouble.textContent) box.prepend(trouble);
    setTimeout(again, every);
  };
  await refresh();
  setTimeout(again, every);
  return box;
}
