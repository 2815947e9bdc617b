// @ts-check
import { el } from './dom.js';
import { clock } from './figures.js';
import { chartWidth, scale } from './parts.js';

/**
 * @import { Station, Trip } from './types.js'
 * @typedef {{ station: number, arrival: number, departure: number, stops: boolean }} Call
 */

const TOP = 12;
const ROW = 15;
const LEAST_HEIGHT = 300;
const TIME_STEPS = [60, 300, 600, 900, 1800, 3600, 7200, 14_400];
/** Roughly, of a name's letters. */
const LETTER = 6.4;

/** @param {Trip} trip @returns {Call[]} */
export const callsOf = ({ calls }) =>
  Array.from({ length: calls.length / 4 }, (_, index) => {
    const [station, arrival, departure, stops] = calls.slice(4 * index);
    return { station, arrival, departure, stops: stops === 1 };
  });

/** Where trains are drawn: time across, and one line's stations down. */
export class TrainGraph {
  /** @param {Station[]} stations @param {Trip} line @param {number[]} hours  From and to, in seconds. */
  constructor(stations, line, hours) {
    const calls = callsOf(line);
    const longest = Math.max(...calls.map(call => stations[call.station].name.length));
    this.stations = stations;
    this.hours = hours;
    this.width = chartWidth();
    this.left = Math.min(this.width / 3, LETTER * longest) + 8;
    this.right = this.width - 20;
    this.bottom = TOP + Math.max(LEAST_HEIGHT, ROW * calls.length);
    this.x = scale(hours, this.left, this.right);
    const y = scale([0, calls.length - 1], TOP, this.bottom);
    /** A ring's first station has two. */
    this.rows = calls.map((call, index) => ({ station: call.station, y: y(index) }));
  }

  /** @param {number} pixels */
  secondsOf(pixels) {
    return (pixels * (this.hours[1] - this.hours[0])) / (this.right - this.left);
  }

  /** Empty if the train is not in view. @param {Trip} trip */
  pathOf(trip) {
    if (trip.calls[2] > this.hours[1] || trip.calls[trip.calls.length - 3] < this.hours[0]) return '';
    const calls = callsOf(trip);
    return calls
      .slice(1)
      .map((call, index) => this.#stretch(calls[index], call))
      .join('');
  }

  /** The stations and the hours. @returns {SVGElement[]} */
  backdrop() {
    const letters = Math.floor((this.left - 8) / LETTER);
    const across = this.rows.flatMap(({ station, y }) => {
      const { name } = this.stations[station];
      const shown = name.length > letters ? `${name.slice(0, letters - 1)}…` : name;
      return [
        el('svg:line', { x1: this.left, x2: this.right, y1: y, y2: y }),
        el('svg:text', { x: this.left - 6, y: y + 4, 'text-anchor': 'end', 'font-size': 11 }, shown),
      ];
    });
    const down = this.#times().flatMap(time => [
      el('svg:line', { x1: this.x(time), x2: this.x(time), y1: TOP, y2: this.bottom + 4 }),
      el('svg:text', { x: this.x(time), y: this.bottom + 18, 'text-anchor': 'middle' }, clock(time)),
    ]);
    return [...across, ...down];
  }

  #times() {
    const [from, to] = this.hours;
    const step = TIME_STEPS.find(seconds => seconds >= this.secondsOf(60)) ?? 21_600;
    const first = Math.ceil(from / step);
    return Array.from({ length: Math.floor(to / step) + 1 - first }, (_, index) => (first + index) * step);
  }

  /** Between the nearest rows of its two stations. @param {Call} from @param {Call} to */
  #stretch(from, to) {
    /** @param {Call} call */
    const rowsOf = call => this.rows.filter(row => row.station === call.station).map(row => row.y);
    const pairs = rowsOf(from).flatMap(start => rowsOf(to).map(end => [start, end]));
    const [nearest] = pairs.sort((one, other) => Math.abs(one[0] - one[1]) - Math.abs(other[0] - other[1]));
    if (!nearest || to.departure < this.hours[0] || from.departure > this.hours[1]) return '';
    return `M${this.x(from.departure)} ${nearest[0]}L${this.x(to.arrival)} ${nearest[1]}H${this.x(to.departure)}`;
  }
}
