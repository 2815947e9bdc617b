// @ts-check
import { call, get } from './api.js';
import { el } from './dom.js';
import { todayOf } from './figures.js';
import { actionButton, aside, beforeAndAfter, go, refused } from './parts.js';

/** @import { Edited, Job, Proposal, Result } from './types.js' */

/**
 * A plan's steps, of which some can be ticked and made into a timetable. Empty for a plan that has none.
 * @param {Job} job
 * @param {Result} result
 * @param {string} plan
 * @returns {HTMLElement}
 */
export function proposalsOf(job, result, plan) {
  const route = `jobs/${job.id}`;
  const place = el('div', { id: 'proposals' });
  const outcome = el('div', { 'aria-live': 'polite' });
  /** @type {Set<number>} */
  const ticked = new Set();
  let latest = 0;

  async function save() {
    const saved = await call('POST', `${route}/edits/save`, { plan, proposals: [...ticked] });
    go(`#job/${saved.id}`);
  }

  /** @returns {Promise<HTMLElement>} */
  async function together() {
    if (ticked.size === 0) return aside('Tick some, to see what they do together.');
    /** @type {Edited} */
    const { figures } = await call('POST', `${route}/edits`, { plan, proposals: [...ticked] });
    const compared = beforeAndAfter(['With those ticked', todayOf(result)], figures, result.today, result.currency);
    return el('div', {}, compared, el('p', {}, actionButton('Make this timetable', save)));
  }

  async function judge() {
    latest += 1;
    const own = latest;
    const shown = await together().catch(refused);
    if (own === latest) outcome.replaceChildren(shown);
  }

  /** @param {Proposal} step */
  function row({ proposal, text }) {
    const change = () => {
      if (!ticked.delete(proposal)) ticked.add(proposal);
      judge();
    };
    return el('label', { class: 'choice' }, el('input', { type: 'checkbox', change }), `${proposal}. ${text}`);
  }

  /** @param {Proposal[]} steps */
  function show(steps) {
    if (steps.length === 0) return;
    const hint = aside('The plan as steps, the best first. Each can be run alone, and its figures are for that.');
    place.append(el('h3', {}, 'Proposals'), hint, ...steps.map(row), outcome);
    judge();
  }

  get(`${route}/proposals?${new URLSearchParams({ plan })}`).then(show, refusal => place.append(refused(refusal)));
  return place;
}
