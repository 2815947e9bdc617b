// @ts-check
import { el } from './dom.js';
import { field, input, select } from './forms.js';

/** @import { Option } from './types.js' */

/** @type {Record<string, string>} */
const TYPES = { whole: 'number', date: 'date', file: 'file' };

/** @param {Option} option @returns {HTMLElement} */
function controlOf({ name, kind, form, repeatable, choices }) {
  if (kind === 'flag') return select(name, [['', 'no'], ['true', 'yes']]);
  if (choices) return select(name, [['', 'not stated'], ...choices.map(word => [word, word])]);
  if (kind === 'file') return input(name, { type: 'file', multiple: repeatable });
  const example = { placeholder: kind === 'text' ? (form ?? '') : '' };
  if (repeatable) return el('textarea', { name, rows: 2, ...example });
  return input(name, { type: TYPES[kind] ?? 'text', ...example });
}

/** The control for one option of an import or an export, with what it means. @param {Option} option */
export function optionField(option) {
  const oneALine = option.repeatable && option.kind === 'text' && 'Write one on each line.';
  const hint = [option.meaning, oneALine, option.unset && `Otherwise: ${option.unset}.`];
  return field(option.label, controlOf(option), hint.filter(Boolean).join(' '));
}

/** What a form's fields say, without those that are blank. @param {FormData} data */
export const filledIn = data => [...data].map(([name, value]) => [name, `${value}`.trim()]).filter(([, value]) => value);
