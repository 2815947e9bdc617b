// @ts-check
// The farm gives faults and notes as data. These are the console's words for them.

/** @import { Fault, Part } from './types.js' */

/** The files whose rows are edited in a form, by what it calls them. @type {Record<string, string>} */
export const TABLE_TITLES = {
  'stabling.csv': 'Stabling',
  'standards.csv': 'Service standards',
  'line_limits.csv': 'Each line’s hours and headways',
};

/** Where a form has a better way out than the command line's. @type {Record<string, string>} */
const FIXES = {
  'unmatched-stations': 'Match the names below',
  'too-large-for-memory': 'Plan fewer lines or hours, or ask for a farm with more memory',
};

/** @param {string} text */
const capital = text => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {Part} part */
function partInWords({ text, label, value }) {
  if (!label) return text;
  return value ? `“${label}” = ${value}` : `“${label}”`;
}

/** @param {Part[]} parts */
export const inWords = parts => parts.map(partInWords).join('');

/** Blank where the cause says it, or where it is a file that nobody here has seen. @param {Fault} fault */
function placeOf({ place, line, cause_parts }) {
  if (place.label) return cause_parts.some(part => part.label === place.label) ? '' : `“${place.label}”`;
  if (place.text === 'scenario.toml' && line === 0) return '';
  const title = TABLE_TITLES[place.text];
  if (title) return line > 1 ? `${title}, row ${line - 1}` : title;
  return line > 0 ? `${place.text}, line ${line}` : place.text;
}

/** @param {Fault} fault */
export function faultInWords(fault) {
  const place = placeOf(fault);
  const cause = inWords(fault.cause_parts);
  return `${place ? `${place}: ${cause}` : capital(cause)}. ${FIXES[fault.code] ?? inWords(fault.fix_parts)}.`;
}

/** Of a call that was refused, or a run that failed. @param {any} error @returns {Fault[]} */
export const faultsOf = error => error.answer?.faults ?? error.faults ?? [];

/** @param {any} error @returns {string} */
export function errorInWords(error) {
  // One answer settles every cell that reads two ways, so the first stands for them all.
  const told = faultsOf(error).filter(
    ({ code }, at, all) => !code.startsWith('ambiguous-') || all.findIndex(other => other.code === code) === at,
  );
  return told.map(faultInWords).join('\n') || error.message;
}

/** The options and settings that some faults name. @param {Fault[]} faults */
export const namedIn = faults =>
  faults
    .flatMap(fault => [fault.place, ...fault.cause_parts, ...fault.fix_parts])
    .flatMap(part => part.option ?? part.setting ?? []);
