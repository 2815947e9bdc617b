// @ts-check
import { el } from './dom.js';
import { field, input, select } from './forms.js';
import { isList, toText } from './setting-text.js';

/** @import { Detail, Setting } from './types.js' */

/** @param {Setting} setting @param {unknown} currency */
export function labelOf(setting, currency) {
  const unit = setting.unit === 'currency' ? currency : setting.unit;
  const isSaid = !unit || setting.label.toLowerCase().split(' ').includes(String(unit));
  return isSaid ? setting.label : `${setting.label} (${unit})`;
}

/** Undefined for a setting that is typed. @param {Setting} setting @param {Detail} detail */
function optionsOf(setting, detail) {
  const blank = setting.default === null ? [['', setting.unset ?? '']] : [];
  if (setting.kind === 'flag')
    return [
      ['true', 'yes'],
      ['false', 'no'],
    ];
  if (setting.choices) return [...blank, ...setting.choices.map(word => [word, word])];
  if (setting.kind !== 'station') return undefined;
  const stations = detail.stations.toSorted((one, other) => one.name.localeCompare(other.name));
  return [...blank, ...stations.map(station => [station.id, station.name])];
}

/** @param {Setting} setting @param {Detail} detail @param {string} text */
function controlOf(setting, detail, text) {
  const options = optionsOf(setting, detail);
  if (options) {
    const isKnown = options.some(([value]) => value === text);
    return select(setting.key, isKnown ? options : [...options, [text, text]], text);
  }
  const typed = { value: text, placeholder: setting.unset ?? toText(setting.default), autocomplete: 'off' };
  if (setting.least === null || setting.most === null) return input(setting.key, typed);
  const step = setting.kind === 'whole' ? 1 : 'any';
  return input(setting.key, { ...typed, type: 'number', step, min: setting.least, max: setting.most });
}

/**
 * The control for one setting, with what it means.
 * @param {Setting} setting
 * @param {Detail} detail
 * @param {string} text
 * @param {(text: string) => void} onEdit
 * @param {string} [more]  To say of it.
 */
export function settingField(setting, detail, text, onEdit, more) {
  const control = /** @type {HTMLInputElement} */ (controlOf(setting, detail, text));
  control.addEventListener('input', () => onEdit(control.value));
  const howToWrite = [setting.kind.startsWith('time') && 'Write 08:30.', isList(setting) && 'Put commas between them.'];
  const hint = [setting.meaning, ...howToWrite, more].filter(Boolean).join(' ');
  const labelled = field(labelOf(setting, detail.settings['cost.currency']), control, hint);
  labelled.title = setting.key;
  return labelled;
}

/** The names of the tables of scenario.toml. @type {Record<string, string>} */
const GROUPS = {
  name: 'Scenario',
  period: 'Period',
  trains: 'Trains',
  standards: 'Service',
  passengers: 'Passengers',
  cost: 'Prices',
  result: 'Result',
  what_if: 'What if',
  reliability: 'Delays',
  crews: 'Drivers',
  search: 'Search',
  input: 'Files',
};

/** @param {Setting[]} settings @returns {[string, Setting[]][]} */
export function inGroups(settings) {
  /** @param {Setting} setting */
  const groupOf = setting => GROUPS[setting.key.split('.')[0]] ?? 'This planner';
  return [...new Set(settings.map(groupOf))].map(name => [name, settings.filter(setting => groupOf(setting) === name)]);
}

/** @param {string} title @param {...import('./types.js').Child} children @returns {HTMLElement} */
export const fieldset = (title, ...children) => el('fieldset', {}, el('legend', {}, title), ...children);
