// @ts-check
// A setting's value as it is typed in a form, and as the farm is sent it.

/** @import { Setting } from './types.js' */

/** @param {Setting} setting */
export const isList = setting => ['numbers', 'texts', 'times'].includes(setting.kind);

/** @param {unknown} value */
export const toText = value => (Array.isArray(value) ? value.join(', ') : String(value ?? ''));

/** In the form of scenario.toml. Blank unsets it. @param {Setting} setting @param {string} typed */
export function toValue(setting, typed) {
  const text = typed.trim();
  if (text === '' || ['whole', 'number', 'flag'].includes(setting.kind)) return text;
  if (!isList(setting)) return JSON.stringify(text);
  const items = text
    .split(',')
    .map(item => item.trim())
    .filter(item => item);
  const written = items.map(item => (setting.kind === 'numbers' && !isNaN(Number(item)) ? item : JSON.stringify(item)));
  return `[${written.join(', ')}]`;
}

/** The other way, for what the console or a command line has sent. @param {string} value */
export function fromValue(value) {
  try {
    return toText(JSON.parse(value));
  } catch {
    return value;
  }
}

/** @param {string} assignment @returns {[string, string]} */
export function keyAndValue(assignment) {
  const [key, ...rest] = assignment.split('=');
  return [key.trim(), rest.join('=').trim()];
}

/** The values of a sweep, each as it is typed. @param {string} values */
export const fromValues = values =>
  (values.match(/(?:\[[^\]]*\]|"[^"]*"|[^,])+/g) ?? []).map(value => fromValue(value.trim()));
