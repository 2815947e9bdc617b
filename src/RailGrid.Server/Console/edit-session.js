// @ts-check
import { call } from './api.js';
import { errorInWords } from './wording.js';

/** @import { Breach, Diagram, Edit, Edited, Trip } from './types.js' */

/** Milliseconds without an edit, after which the timetable is held to every rule. */
const PAUSE = 1200;

/** A plan and what has been done to it. The farm keeps no edits, so each question carries them all. */
export class EditSession {
  /** @type {Edit[]} */
  edits = [];
  /** @type {Edit[]} */
  undone = [];
  /** Of every rule. Null until that check has answered. @type {?Breach[]} */
  breaches = null;
  error = '';
  onChange = () => {};
  /** Keys may be pressed faster than the farm answers, and none is to be lost. */
  #turn = Promise.resolve();
  /** @type {number | undefined} */
  #timer;
  /** A check may take long, and the farm has few threads for it. */
  #checks = Promise.resolve();

  /**
   * @param {string} route  Of the job.
   * @param {Record<string, string>} which  The plan, and its folder.
   * @param {Diagram} diagram
   * @param {Edited} unedited
   */
  constructor(route, which, diagram, unedited) {
    this.route = route;
    this.which = which;
    this.diagram = diagram;
    this.unedited = unedited;
    this.edited = unedited;
  }

  /** As they now run, by departure. @returns {Trip[]} */
  trips() {
    const { changed, withdrawn } = this.edited;
    const gone = new Set([...withdrawn, ...changed.map(trip => trip.name)]);
    const kept = this.diagram.trips.filter(trip => !gone.has(trip.name));
    return [...kept, ...changed].sort((one, other) => one.calls[2] - other.calls[2]);
  }

  /** It does nothing if its train is gone when its turn comes. @param {Edit} edit */
  apply(edit) {
    const isRunning = () => this.trips().some(trip => trip.name === edit.trip);
    return this.#step(() => (isRunning() ? [[...this.edits, edit], []] : [this.edits, this.undone]));
  }

  undo() {
    return this.#step(() => [this.edits.slice(0, -1), [...this.undone, ...this.edits.slice(-1)]]);
  }

  redo() {
    return this.#step(() => [[...this.edits, ...this.undone.slice(-1)], this.undone.slice(0, -1)]);
  }

  /** @param {'save' | 'replan'} how @returns {Promise<string>} The new job's id. */
  async submit(how) {
    await this.#turn;
    const job = await this.#ask(`edits/${how}`, this.edits);
    return job.id;
  }

  /** @param {string} route @param {Edit[]} edits */
  #ask(route, edits) {
    return call('POST', `${this.route}/${route}`, { ...this.which, edits });
  }

  /** @param {() => Edit[][]} next  The edits that are to stand, and those that can then be redone. */
  #step(next) {
    clearTimeout(this.#timer);
    this.#turn = this.#turn.then(() => this.#goTo(next()));
    return this.#turn;
  }

  /** An edit that is refused changes nothing. @param {Edit[][]} next */
  async #goTo([edits, undone]) {
    try {
      this.edited = await this.#ask('edits', edits);
      this.edits = edits;
      this.undone = undone;
      this.breaches = null;
      this.error = '';
    } catch (refusal) {
      this.error = errorInWords(refusal);
    }
    this.onChange();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => (this.#checks = this.#checks.then(() => this.#check())), PAUSE);
  }

  async #check() {
    const { edits } = this;
    if (edits.length === 0 || this.breaches) return;
    try {
      const { figures, breaches } = await this.#ask('edits/check', edits);
      if (edits !== this.edits) return;
      this.breaches = breaches;
      Object.assign(this.edited.figures, figures);
    } catch (refusal) {
      this.error = errorInWords(refusal);
    }
    this.onChange();
  }
}
