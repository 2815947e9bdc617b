// @ts-check
import { call } from './api.js';
import { el, table, when } from './dom.js';
import { amount, change, columnsOf, heading } from './figures.js';
import { errorInWords } from './wording.js';

/** @import { Child, Figures } from './types.js' */

/** @param {string} title @param {...Child} children @returns {HTMLElement} */
export const card = (title, ...children) => el('section', {}, el('h2', {}, title), ...children);

/** @param {string} title @param {...Child} children @returns {HTMLDetailsElement} */
export const folded = (title, ...children) => el('details', {}, el('summary', {}, title), ...children);

/** @param {Child[]} fields @returns {HTMLElement} */
export const grid = fields => el('div', { class: 'fields' }, ...fields);

/** Across all the columns of a grid. @param {...Child} children @returns {HTMLElement} */
export const across = (...children) => el('div', { class: 'whole' }, ...children);

/** In place of what could not be had. @param {Error} error @returns {HTMLElement} */
export const refused = error => el('p', { class: 'error' }, errorInWords(error));

/** Its contents are asked for when it is first opened. @param {string} title @param {() => Promise<Child[]>} load */
export function foldedLater(title, load) {
  const box = el('div', {}, aside('Loading…'));
  const fold = folded(title, box);
  const fill = async () => box.replaceChildren(el('div', {}, ...(await load().catch(error => [refused(error)]))));
  fold.addEventListener('toggle', fill, { once: true });
  return fold;
}

/** @param {string} text @returns {HTMLElement} */
export const aside = text => el('p', { class: 'soft' }, text);

/** The farm's own sentences. @param {string[]} texts @returns {Child} */
export const notes = texts =>
  texts.length > 0 && el('ul', { class: 'notes' }, ...texts.map(text => el('li', {}, text)));

/** @param {string} label @param {string} href @param {boolean} [isMain] @returns {HTMLElement} */
export const linkButton = (label, href, isMain) => el('a', { class: isMain ? 'button' : 'button second', href }, label);

/**
 * A button that says beside itself why it did not work.
 * @param {string} label
 * @param {() => Promise<unknown>} act
 * @returns {HTMLElement}
 */
export function actionButton(label, act) {
  const error = el('span', { class: 'error', role: 'alert' });
  const click = () => act().catch(refusal => (error.textContent = ` ${errorInWords(refusal)}`));
  return el('span', {}, el('button', { type: 'button', class: 'second', click }, label), error);
}

/**
 * Asks first.
 * @param {string} name
 * @param {() => string} route
 * @param {string} [verb]
 * @param {string} [next]  The page to go to, if not the same again.
 */
export function removeButton(name, route, verb = 'Remove', next) {
  const button = actionButton(verb, async () => {
    if (!confirm(`${verb} ${name}?`)) return;
    await call('DELETE', route());
    go(next ?? location.hash);
  });
  button.firstElementChild?.setAttribute('aria-label', `${verb} ${name}`);
  return button;
}

/** @param {string} time @param {?string} user @returns {HTMLElement} */
export const madeBy = (time, user) => el('div', {}, when(time), user && el('div', { class: 'soft' }, `by ${user}`));

/**
 * A timetable's figures, beside another's if there is one.
 * @param {string[]} names  Of the two.
 * @param {Figures} figures
 * @param {?Figures | undefined} before
 * @param {unknown} currency
 */
export function beforeAndAfter(names, figures, before, currency) {
  const rows = columnsOf([figures]).map(column => [
    heading(column, currency),
    amount(figures[column]),
    ...(before ? [amount(before[column]), change(figures[column], before[column])] : []),
  ]);
  return table(['Figure', ...(before ? [...names, 'Change'] : [names[0]])], rows, '');
}

/** Draws a page, even if it is the one that is shown. @param {string} hash */
export function go(hash) {
  if (location.hash === hash) dispatchEvent(new Event('hashchange'));
  else location.hash = hash;
}

/** As wide as a card is, since a chart's letters must not shrink with the screen. */
export const chartWidth = () => Math.min(960, innerWidth - 60);

/** Round numbers that span some values. @param {number[]} values @param {number} wanted */
export function ticks(values, wanted) {
  const low = Math.min(...values);
  const high = Math.max(...values);
  const rough = (high - low || Math.abs(high) / 10 || 1) / wanted;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find(factor => factor * power >= rough) ?? 10);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.floor(high / step) + 2 - first }, (_, index) => (first + index) * step);
}

/** @param {number[]} marks @param {number} from @param {number} to @returns {(value: number) => number} */
export const scale = (marks, from, to) => value =>
  from + ((to - from) * (value - marks[0])) / (marks[marks.length - 1] - marks[0]);

/** @param {number} value */
export const tickLabel = value => value.toLocaleString('en', { maximumSignificantDigits: 8 });

/** Lines across a chart, with their values. @param {number[]} marks @param {(value: number) => number} y @param {number[]} across */
export const rules = (marks, y, [left, right]) =>
  marks.flatMap(mark => [
    el('svg:line', { x1: left, x2: right, y1: y(mark), y2: y(mark) }),
    el('svg:text', { x: left - 6, y: y(mark) + 4, 'text-anchor': 'end' }, tickLabel(mark)),
  ]);
