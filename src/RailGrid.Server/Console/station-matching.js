// @ts-check
import { count, el, table } from './dom.js';
import { select } from './forms.js';
import { aside } from './parts.js';

/**
 * @import { Station } from './types.js'
 * @typedef {{ name: string, passengers: number, nearest: string, is_likely: boolean }} Unmatched
 * @typedef {{ unmatched: Unmatched[], blank_passengers: number, stations: Station[] }} Question
 */

const LEAVE_OUT = ['-', 'Leave out'];

/** @param {string} text */
const quoted = text => `"${text.replaceAll('"', '""')}"`;

/** Asks which station each unknown name means. A doubtful guess is not filled in, and none is left out unasked. */
export class StationMatching {
  node = el('div', { class: 'whole' });

  /** By the name in the ridership, which is blank for rows without one. @type {Map<string, HTMLSelectElement>} */
  #menus = new Map();

  /** @param {Question} question */
  ask({ unmatched, blank_passengers, stations }) {
    const sorted = stations.toSorted((one, other) => one.name.localeCompare(other.name));
    const choices = [LEAVE_OUT, ...sorted.map(one => [`=${one.id}`, `${one.name} (${one.id})`])];
    const rows = unmatched.map(({ name, passengers, nearest, is_likely }) =>
      this.#row(name, passengers, choices, is_likely ? `=${nearest}` : ''),
    );
    if (blank_passengers > 0) rows.push(this.#row('', blank_passengers, [LEAVE_OUT], ''));
    const click = () => this.#menus.forEach(menu => (menu.value ||= LEAVE_OUT[0]));
    this.node.replaceChildren(
      el('h2', {}, 'Match the station names'),
      aside('The ridership has names that the feed lacks. Check each guess, or leave those passengers out.'),
      table(['Name in the ridership', 'Passengers', 'Station'], rows, ''),
      el('p', {}, el('button', { type: 'button', class: 'second', click }, 'Leave out all that have no station')),
    );
    this.node.querySelector('select').focus();
  }

  /** Other files or options may bring other names, which must not be left out on the strength of these answers. */
  withdraw() {
    this.#menus.clear();
    this.node.replaceChildren();
  }

  /** @param {FormData} data */
  answerIn(data) {
    const matched = [...this.#menus].filter(([, menu]) => menu.value !== LEAVE_OUT[0]);
    const rows = matched.map(([name, menu]) => `${quoted(menu.value.slice(1))},${quoted(name)}\n`);
    if (rows.length > 0) data.append('aliases', new File(['station,alias\n', ...rows], 'matched names.csv'));
    if (matched.length < this.#menus.size) data.set('drop_unmatched', 'true');
  }

  /** @param {string} name @param {number} passengers @param {string[][]} choices @param {string} guess */
  #row(name, passengers, choices, guess) {
    const label = name || 'rows with a blank station';
    const menu = /** @type {HTMLSelectElement} */ (select('', [['', 'Choose…'], ...choices], guess));
    menu.required = true;
    menu.ariaLabel = `Station for ${label}`;
    this.#menus.set(name, menu);
    return [name || el('em', {}, label), count(Math.round(passengers)), menu];
  }
}
