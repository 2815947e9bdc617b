// @ts-check
import { el } from './dom.js';
import { errorInWords } from './wording.js';

/** @param {string} label @param {HTMLElement} control @param {string} [hint] @returns {HTMLElement} */
export const field = (label, control, hint) => el('label', {}, label, control, hint && el('small', {}, hint));

/** @param {string} name @param {Record<string, string | number | boolean>} [attributes] @returns {HTMLElement} */
export const input = (name, attributes = {}) => el('input', { name, ...attributes });

/** @param {string} name @param {string[][]} options Each a value and its label. @param {string} [chosen] @returns {HTMLElement} */
export const select = (name, options, chosen) =>
  el('select', { name }, ...options.map(([value, label]) => el('option', { value, selected: value === chosen }, label)));

/**
 * A form that shows the farm's refusal beside its button, and keeps what was typed.
 * @param {string} title
 * @param {string} action
 * @param {HTMLElement[]} fields
 * @param {(data: FormData) => Promise<unknown>} send
 * @returns {HTMLElement}
 */
export function form(title, action, fields, send) {
  const button = el('button', {}, action), error = el('p', { class: 'error', role: 'alert' });
  const submit = async (/** @type {Event} */ event) => {
    event.preventDefault();
    [button.disabled, error.textContent] = [true, ''];
    await send(new FormData(node)).catch(refusal => error.textContent = errorInWords(refusal));
    button.disabled = false;
  };
  const node = el('form', { submit }, title && el('h2', {}, title), el('div', { class: 'fields' }, ...fields), button, error);
  return node;
}
