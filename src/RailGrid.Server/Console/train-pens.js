// @ts-check
import { el } from './dom.js';
import { amount } from './figures.js';

/**
 * @import { EditSession } from './edit-session.js'
 * @import { Trip } from './types.js'
 */

/** A trip's share of the time lost, over its share of the cost. Below 1 it does not earn its keep. */
const WORTHS = [
  { below: 0.5, label: 'under half', colour: '#f3cf58' },
  { below: 1, label: 'half to even', colour: '#f5983d' },
  { below: 2, label: 'even to double', colour: '#d9566b' },
  { below: 4, label: '2 to 4 times', colour: '#97209b' },
  { below: Infinity, label: 'more', colour: '#1d0c6b' },
];
const EDITED = { label: 'edited', colour: '#00714f' };

/** How each train is drawn and told. */
export class TrainPens {
  /** @param {EditSession} session */
  constructor(session) {
    this.session = session;
    this.worths = new Map(session.diagram.worths.map(row => [row.trip, row]));
  }

  /** @param {Trip} trip */
  colourOf(trip) {
    const worth = this.#worthOf(trip);
    if (!worth) return EDITED.colour;
    const { cost, passenger_min: lost } = this.session.unedited.figures;
    const ratio = (worth.worth_min * cost) / (worth.cost * lost);
    return (WORTHS.find(({ below }) => ratio < below) ?? WORTHS[WORTHS.length - 1]).colour;
  }

  /** @param {Trip} trip */
  wordsOf(trip) {
    const worth = this.#worthOf(trip);
    const lock = this.session.edited.locked.includes(trip.name) ? ' It is locked.' : '';
    if (!worth) return `It has been edited.${lock}`;
    const cost = `${amount(worth.cost)} ${this.session.diagram.currency ?? ''}`.trim();
    const riders = `${amount(worth.boardings)} passengers board it`;
    return `${riders}. It costs ${cost}, and without it they would lose ${amount(worth.worth_min)} minutes.${lock}`;
  }

  /** @returns {HTMLElement} */
  legend() {
    /** @param {string} label @param {Record<string, string>} style */
    const key = (label, style) =>
      el(
        'span',
        {},
        el('svg:svg', { viewBox: '0 0 24 8', 'aria-hidden': 'true' }, el('svg:path', { d: 'M0 4h24', ...style })),
        label,
      );
    return el(
      'p',
      { class: 'legend' },
      'Worth for its cost:',
      ...[...WORTHS, EDITED].map(({ label, colour }) => key(label, { stroke: colour, class: 'train' })),
      key('locked', { stroke: '#56626f', class: 'train locked' }),
      key('in conflict', { class: 'halo conflict' }),
    );
  }

  /** @param {Trip} trip */
  #worthOf(trip) {
    return this.session.edited.changed.includes(trip) ? undefined : this.worths.get(trip.name);
  }
}
