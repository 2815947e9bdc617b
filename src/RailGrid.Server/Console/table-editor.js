// @ts-check
import { el } from './dom.js';
import { input, select } from './forms.js';
import { aside, folded } from './parts.js';
import { TABLE_TITLES } from './wording.js';

/**
 * @import { Detail, Row } from './types.js'
 * @typedef {{ name: string, label: string, options?: string[][], example?: string, isNeeded?: boolean }} Column
 */

/** @param {Detail} detail @returns {Record<string, { hint: string, columns: Column[] }>} */
const tablesOf = ({ stations, lines }) => ({
  stabling: {
    hint: 'Where trainsets may spend the night, and how many fit there: depot, sidings and platforms together.',
    columns: [
      { name: 'station', label: 'Station', options: stations.map(station => [station.id, station.name]) },
      { name: 'trainsets', label: 'Trainsets', isNeeded: true },
    ],
  },
  standards: {
    hint: 'The longest gap between trains, and the fullest train, in some hours. Give either or both.',
    columns: [
      { name: 'line', label: 'Line', options: [['', 'all lines'], ...lines.map(line => [line.name, line.name])] },
      { name: 'start', label: 'From', example: '07:00', isNeeded: true },
      { name: 'end', label: 'Until', example: '09:00', isNeeded: true },
      { name: 'days', label: 'Days', example: 'every day' },
      { name: 'max_gap_s', label: 'Longest gap (seconds)' },
      { name: 'max_load_pct', label: 'Fullest train (%)' },
    ],
  },
  line_limits: {
    hint: 'A line keeps to these in place of the general settings. Where a cell is blank, the general one holds.',
    columns: [
      { name: 'line', label: 'Line', options: lines.map(line => [line.name, line.name]) },
      { name: 'days', label: 'Days', example: 'every day' },
      { name: 'first_departure', label: 'First train' },
      { name: 'last_departure', label: 'Last train' },
      { name: 'min_headway_s', label: 'Least headway (s)' },
      { name: 'max_headway_s', label: 'Longest headway (s)' },
    ],
  },
});

/** The planners that keep to each. No other is offered it. @type {Record<string, string[]>} */
export const KEPT_BY = {
  stabling: ['day', 'week', 'crews'],
  standards: ['day', 'routes'],
  line_limits: ['day', 'routes', 'first-train'],
};

/** @param {Column} column @param {Row} row @param {string} place */
function cell(column, row, place) {
  const text = row[column.name];
  const options = column.options?.some(([value]) => value === text)
    ? column.options
    : [...(column.options ?? []), [text, text]];
  const control = /** @type {HTMLInputElement} */ (
    column.options ? select('', options, text) : input('', { value: text, placeholder: column.example ?? '', size: 8 })
  );
  control.required = Boolean(column.isNeeded);
  control.ariaLabel = `${column.label}, ${place}`;
  control.addEventListener('input', () => (row[column.name] = control.value));
  return el('label', {}, el('span', {}, column.label), control);
}

/**
 * A small table of the scenario's, whose rows can be changed, added and removed.
 * @param {string} name
 * @param {Row[]} rows  They are changed in place.
 * @param {Detail} detail
 */
export function tableEditor(name, rows, detail) {
  const { hint, columns } = tablesOf(detail)[name];
  const title = TABLE_TITLES[`${name}.csv`];
  const body = el('div', { class: 'rows' });

  /** @param {Row} row @param {number} index */
  function line(row, index) {
    const place = `row ${index + 1} of ${title.toLowerCase()}`;
    const click = () => {
      rows.splice(index, 1);
      draw();
      adding.focus();
    };
    const remove = el('button', { type: 'button', class: 'second', 'aria-label': `Remove ${place}`, click }, 'Remove');
    return el('div', { class: 'row' }, ...columns.map(column => cell(column, row, place)), remove);
  }

  function draw() {
    body.replaceChildren(...rows.map(line));
  }

  function add() {
    rows.push(Object.fromEntries(columns.map(column => [column.name, column.options?.[0][0] ?? ''])));
    draw();
    body.lastElementChild.querySelector('select').focus();
  }

  const adding = el('button', { type: 'button', class: 'second', click: add }, `Add a row to ${title.toLowerCase()}`);
  draw();
  return { node: folded(title, aside(hint), body, el('p', {}, adding)), draw };
}
