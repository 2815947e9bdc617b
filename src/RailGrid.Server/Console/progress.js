// @ts-check
import { call } from './api.js';
import { plannerNamed } from './catalogue.js';
import { count, el, state } from './dom.js';
import { duration, fileSize } from './figures.js';
import { frontChart } from './front.js';
import { actionButton, aside, notes } from './parts.js';

/** @import { Child, Job } from './types.js' */

/** A pace from less than this would jump about. */
const SECONDS_FOR_A_PACE = 1.5;

/** Tells the time that is left from the progress that it has seen itself, since a job may have resumed. */
export class Pace {
  /** @type {?{ done: number, reused: number, at: number }} */
  #first = null;

  /** @param {Job} job */
  words(job) {
    const now = Date.now();
    if (
      !this.#first ||
      job.reused_units > this.#first.reused ||
      job.done < this.#first.done ||
      job.state !== 'running'
    ) {
      this.#first = { done: job.done, reused: job.reused_units, at: now };
    }
    const gone = (now - Date.parse(job.started ?? job.submitted)) / 1000;
    const seconds = (now - this.#first.at) / 1000;
    const done = job.done - this.#first.done;
    if (job.state !== 'running') return `${duration(gone)} gone`;
    if (seconds < SECONDS_FOR_A_PACE || done <= 0) return `${duration(gone)} gone, time left not known yet`;
    const left = Math.min(((1 - job.done) / done) * seconds, (job.request.time_limit_s ?? Infinity) - gone);
    return `${duration(gone)} gone, about ${duration(Math.max(1, left))} left`;
  }
}

/** @param {Job} job */
function sizeOf({ size }) {
  if (!size || size.points === 1) return null;
  const smaller = `With “Plans to keep” set to recommended, it would be ${fileSize(size.recommended_bytes)}.`;
  const offer = size.recommended_bytes < size.bytes / 2 ? smaller : '';
  return aside(`${count(size.points)} combinations. The result will take roughly ${fileSize(size.bytes)}. ${offer}`);
}

/** A job that has not ended. @param {Job} job @param {string} times @returns {Child[]} */
export function progressView(job, times) {
  const axes = plannerNamed(job.request.problem)?.objectives ?? [];
  const isExplained = job.stage === 'waiting for memory' || / of \d+ done$/.test(job.stage);
  const plans = job.plans > 0 && `${count(job.plans)} ${job.plans === 1 ? 'plan' : 'plans'} so far`;
  return [
    el('p', {}, state(job), ` · ${[isExplained && job.stage, times, plans].filter(Boolean).join(' · ')}`),
    el('progress', { value: job.done, 'aria-label': 'Progress' }),
    sizeOf(job),
    job.state === 'queued' && notes(job.note ? [job.note] : []),
    job.stopping
      ? el('p', {}, 'Stopping, to write the best plans so far…')
      : el(
          'p',
          {},
          actionButton('Cancel', () => call('POST', `jobs/${job.id}/cancel`)),
        ),
    job.front?.length
      ? frontChart(
          job.front.map(at => ({ at, kind: 'plan' })),
          axes,
        )
      : null,
  ];
}
