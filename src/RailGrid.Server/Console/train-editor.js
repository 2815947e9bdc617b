// @ts-check
import { el } from './dom.js';
import { clock } from './figures.js';
import { field, select } from './forms.js';
import { callsOf, TrainGraph } from './train-graph.js';
import { TrainPens } from './train-pens.js';

/**
 * @import { EditSession } from './edit-session.js'
 * @import { Edit, Trip } from './types.js'
 */

const HOUR = 3600;
const DAY = 24 * HOUR;
/** With Shift, a key moves a train by this many steps. */
const LEAP = 10;
/** Fewer pixels are a click, and no drag. */
const LEAST_DRAG = 3;
const KEYS =
  'Drag a train to move it, or with Shift to hold it at the stop that you grip. In the diagram, ↑ and ↓ choose a ' +
  'train, ← and → move it, H holds it, A adds another, Delete withdraws it, L locks it, and Ctrl+Z undoes.';

/** The diagram of a plan, in which trains are chosen and edited. */
export class TrainEditor {
  chosen = '';
  /** The place among the chosen train's calls at which it is held. */
  call = 0;
  /** @type {SVGSVGElement} */
  svg = el('svg:svg', {
    class: 'graph',
    tabindex: 0,
    role: 'application',
    'aria-label': 'Trains, by time and station',
  });
  /** @type {HTMLSelectElement} */
  trainMenu = el('select', { name: 'train' });
  /** @type {HTMLSelectElement} */
  stopMenu = el('select', { name: 'stop' });
  /** @type {HTMLElement} */
  readout = el('p', { class: 'readout', 'aria-live': 'polite' });

  /** @param {EditSession} session */
  constructor(session) {
    const { lines, trips } = session.diagram;
    this.session = session;
    this.pens = new TrainPens(session);
    this.lines = lines.filter((line, index) => lines.findIndex(other => other.line === line.line) === index);
    this.line = this.lines.find(line => trips.some(trip => trip.line === line.line)) ?? this.lines[0];
    const first = Math.min(...trips.map(trip => trip.calls[2]));
    const last = Math.max(...trips.map(trip => trip.calls[2]));
    const from = first <= 7 * HOUR && last > 9 * HOUR ? 7.5 * HOUR : first;
    this.graph = new TrainGraph(session.diagram.stations, this.line, [from, from + 1.5 * HOUR]);
    this.svg.addEventListener('keydown', event => this.#press(event));
    this.trainMenu.addEventListener('change', () => this.#choose(this.trainMenu.value));
    this.stopMenu.addEventListener('change', () => (this.call = Number(this.stopMenu.value)));
  }

  /** @returns {HTMLElement[]} */
  parts() {
    /** @param {string} label @param {() => unknown} click */
    const button = (label, click) => el('button', { type: 'button', class: 'second', click }, label);
    const lineMenu = /** @type {HTMLSelectElement} */ (
      select(
        'line',
        this.lines.map(({ line }) => [line, line]),
        this.line.line,
      )
    );
    lineMenu.addEventListener('change', () => {
      this.line = this.lines[lineMenu.selectedIndex];
      this.#look(0, 1);
    });
    const step = this.session.diagram.step_s;
    return [
      el(
        'div',
        { class: 'row' },
        field('Line', lineMenu),
        button('Earlier hours', () => this.#look(-0.5, 1)),
        button('Later hours', () => this.#look(0.5, 1)),
        button('Zoom in', () => this.#look(0, 0.5)),
        button('Zoom out', () => this.#look(0, 2)),
      ),
      this.pens.legend(),
      el('div', {}, this.svg),
      this.readout,
      el(
        'div',
        { class: 'row' },
        field('Train', this.trainMenu),
        button(`${step} s earlier`, () => this.#edit('move', -step)),
        button(`${step} s later`, () => this.#edit('move', step)),
        button('Add one after it', () => this.#add()),
        button('Withdraw', () => this.#edit('withdraw')),
      ),
      el(
        'div',
        { class: 'row' },
        field('Stop', this.stopMenu),
        button(`Hold it there for ${step} s`, () => this.#edit('hold', step)),
        button('Lock or unlock', () => this.#lock()),
        button('Undo', () => this.session.undo()),
        button('Redo', () => this.session.redo()),
      ),
      el('p', { class: 'soft' }, KEYS),
    ];
  }

  draw() {
    const { graph } = this;
    const shown = this.#inView();
    const trip = this.#trip();
    const plot = el('svg:g', { 'clip-path': 'url(#plot)' }, ...shown.map(own => this.#train(own)));
    const area = el('svg:rect', { x: graph.left, width: graph.right - graph.left, height: graph.bottom + 4 });
    this.svg.setAttribute('viewBox', `0 0 ${graph.width} ${graph.bottom + 26}`);
    this.svg.replaceChildren(el('svg:clipPath', { id: 'plot' }, area), ...graph.backdrop(), plot);

    const listed = trip && !shown.includes(trip) ? [trip, ...shown] : shown;
    this.trainMenu.replaceChildren(
      new Option('None', ''),
      ...listed.map(own => new Option(this.#journey(own), own.name)),
    );
    this.trainMenu.value = trip?.name ?? '';
    const stops = trip ? this.#stops(trip) : [];
    this.call = (stops.find(stop => stop.call === this.call) ?? stops[0])?.call ?? this.call;
    this.stopMenu.replaceChildren(...stops.map(stop => new Option(this.#nameOf(stop.station), `${stop.call}`)));
    this.stopMenu.value = `${this.call}`;
    this.readout.textContent = trip ? `${this.#journey(trip)}. ${this.pens.wordsOf(trip)}` : 'Choose a train.';
  }

  #trip() {
    return this.session.trips().find(trip => trip.name === this.chosen);
  }

  #inView() {
    return this.session.trips().filter(trip => this.graph.pathOf(trip));
  }

  /** @param {number} station */
  #nameOf(station) {
    return this.session.diagram.stations[station].name;
  }

  /** @param {Trip} trip */
  #journey(trip) {
    const calls = callsOf(trip);
    const ends = [calls[0], calls[calls.length - 1]].map(call => this.#nameOf(call.station));
    return `${clock(calls[0].departure)} ${trip.line}, ${ends.join(' to ')}`;
  }

  /** Where it can be held. @param {Trip} trip */
  #stops(trip) {
    const calls = callsOf(trip).map((own, call) => ({ ...own, call }));
    return calls.slice(1, -1).filter(own => own.stops);
  }

  /** @param {Trip} trip @returns {SVGElement} */
  #train(trip) {
    const { conflicts, locked } = this.session.edited;
    const d = this.graph.pathOf(trip);
    const inConflict = conflicts.some(conflict => conflict.trips.includes(trip.name));
    const halo = ['halo', inConflict && 'conflict', trip.name === this.chosen && 'chosen'].filter(Boolean);
    const group = el(
      'svg:g',
      { 'data-trip': trip.name },
      el('svg:path', { d, class: halo.join(' ') }),
      el('svg:path', {
        d,
        class: locked.includes(trip.name) ? 'train locked' : 'train',
        stroke: this.pens.colourOf(trip),
      }),
    );
    group.addEventListener('pointerdown', (/** @type {PointerEvent} */ event) => this.#grip(event, trip, group));
    return group;
  }

  /** @param {PointerEvent} down @param {Trip} trip @param {SVGElement} group */
  #grip(down, trip, group) {
    const box = this.svg.getBoundingClientRect();
    const zoom = this.graph.width / box.width;
    const step = this.session.diagram.step_s;
    /** @param {PointerEvent} event */
    const dragged = event => zoom * (event.clientX - down.clientX);
    group.setPointerCapture(down.pointerId);
    group.onpointermove = event => group.setAttribute('transform', `translate(${dragged(event)} 0)`);
    group.onpointercancel = () => this.draw();
    group.onpointerup = event => {
      const seconds = step * Math.round(this.graph.secondsOf(dragged(event)) / step);
      this.call = this.#stopNear(trip, zoom * (down.clientY - box.top));
      this.#choose(trip.name);
      this.svg.focus({ preventScroll: true });
      if (seconds !== 0 && Math.abs(dragged(event)) >= LEAST_DRAG) this.#edit(down.shiftKey ? 'hold' : 'move', seconds);
    };
  }

  /** @param {Trip} trip @param {number} y */
  #stopNear(trip, y) {
    /** @param {{ station: number }} stop */
    const distance = stop =>
      Math.min(...this.graph.rows.filter(row => row.station === stop.station).map(row => Math.abs(row.y - y)));
    return this.#stops(trip).sort((one, other) => distance(one) - distance(other))[0]?.call ?? 0;
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const step = this.session.diagram.step_s * (event.shiftKey ? LEAP : 1);
    /** @type {Record<string, () => unknown>} */
    const actions =
      event.ctrlKey || event.metaKey
        ? { z: () => (event.shiftKey ? this.session.redo() : this.session.undo()), y: () => this.session.redo() }
        : {
            arrowup: () => this.#chooseNext(-1),
            arrowdown: () => this.#chooseNext(1),
            arrowleft: () => this.#edit('move', -step),
            arrowright: () => this.#edit('move', step),
            h: () => this.#edit('hold', step),
            a: () => this.#add(),
            delete: () => this.#edit('withdraw'),
            l: () => this.#lock(),
          };
    const action = actions[event.key.toLowerCase()];
    if (!action || event.altKey) return;
    event.preventDefault();
    action();
  }

  /** @param {string} name */
  #choose(name) {
    this.chosen = name;
    this.draw();
  }

  /** @param {number} step */
  #chooseNext(step) {
    const names = this.#inView().map(trip => trip.name);
    this.#choose(names[names.indexOf(this.chosen) + step] ?? this.chosen);
  }

  /** @param {number} share  Of the hours in view, by which they move on. @param {number} factor  Of their length. */
  #look(share, factor) {
    const [from, to] = this.graph.hours;
    const length = Math.max(HOUR / 6, Math.min(DAY, factor * (to - from)));
    const start = Math.max(0, (from + to - length) / 2 + share * length);
    this.graph = new TrainGraph(this.session.diagram.stations, this.line, [start, start + length]);
    this.draw();
  }

  /** @param {Edit['kind']} kind @param {number} [seconds] */
  async #edit(kind, seconds = 0) {
    if (this.chosen) await this.session.apply({ kind, trip: this.chosen, seconds, call: this.call });
  }

  #lock() {
    return this.#edit(this.session.edited.locked.includes(this.chosen) ? 'unlock' : 'lock');
  }

  /** Halfway to the next train of its line from there. The new one is then the chosen one. */
  async #add() {
    const trip = this.#trip();
    if (!trip) return;
    const before = this.session.trips();
    const step = this.session.diagram.step_s;
    const next = before.find(
      own =>
        own.line === trip.line &&
        own.calls[0] === trip.calls[0] &&
        own.direction === trip.direction &&
        own.calls[2] > trip.calls[2],
    );
    const gap = next ? next.calls[2] - trip.calls[2] : HOUR / 2;
    await this.#edit('add', step * Math.max(1, Math.round(gap / 2 / step)));
    const names = new Set(before.map(own => own.name));
    this.#choose(this.session.edited.changed.find(own => !names.has(own.name))?.name ?? this.chosen);
  }
}
