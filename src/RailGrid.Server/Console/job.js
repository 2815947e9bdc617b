// @ts-check
import { call, get, root } from './api.js';
import { plannerNamed, planners, settingNamed } from './catalogue.js';
import { count, el, live, state, table } from './dom.js';
import { duration } from './figures.js';
import { actionButton, aside, folded, go, linkButton, notes } from './parts.js';
import { plain } from './plain.js';
import { Pace, progressView } from './progress.js';
import { resultCards } from './result.js';
import { fromValue, keyAndValue } from './setting-text.js';
import { sideBySide } from './side-by-side.js';

/** @import { Child, Job, Result } from './types.js' */

/** @param {Job} job */
const canResume = job => !job.schedule && (['cancelled', 'failed'].includes(job.state) || job.failed_points > 0);

/** @param {Job} job */
async function resume(job) {
  const again = await call('POST', 'jobs', job.request);
  go(`#job/${again.id}`);
}

/** @param {Job} job */
function askedFor({ request, id, evaluations }) {
  const rows = [...request.set, ...request.vary]
    .map(keyAndValue)
    .map(([key, value]) => [settingNamed(key)?.label ?? key, fromValue(value) || 'not set']);
  return el(
    'section',
    {},
    folded('What was changed from the scenario', table(['Setting', 'Value'], rows, 'No setting was changed.')),
    folded('Advanced', aside(`Job ${id}, seed ${request.seed}, ${count(evaluations)} evaluations.`)),
  );
}

/** @param {Job} job @param {?Result} result */
function outcome(job, result) {
  const route = `${root}/jobs/${job.id}`;
  const seconds = job.started && (Date.parse(job.ended ?? '') - Date.parse(job.started)) / 1000;
  return el(
    'section',
    {},
    el('p', {}, state(job), seconds ? ` after ${duration(seconds)}` : null),
    el('p', { class: 'error' }, job.error && plain(job.error.message)),
    result?.answer && el('p', { class: 'answer' }, result.answer),
    job.comparison && el('p', {}, job.comparison.answer),
    el(
      'p',
      { class: 'actions' },
      result && el('a', { class: 'button', href: `${route}/files/report.html`, target: '_blank' }, 'Open the report'),
      canResume(job) && actionButton(job.state === 'cancelled' ? 'Resume' : 'Try again', () => resume(job)),
      linkButton(result ? 'What if…' : 'Change and run again', `#new/${job.request.scenario}/${job.id}`),
      job.comparison?.has_report &&
        el('a', { class: 'button second', href: `${route}/comparison.html`, target: '_blank' }, 'Open the comparison'),
      result && el('a', { class: 'button second', href: `${route}/result`, download: true }, 'Download all files'),
    ),
  );
}

/** @param {Job} job @returns {Promise<Child[]>} */
async function endedView(job) {
  /** @param {string} id @returns {Promise<Result>} */
  const resultOf = id => get(`jobs/${id}/files/result.json`);
  const result = job.has_result ? await resultOf(job.id) : null;

  // The earlier job may have had no result, or may have been pruned since.
  const { what_if_of: earlier } = job.request;
  const before = result && earlier ? await resultOf(earlier).catch(() => null) : null;
  const said = [...new Set([...(result?.notes ?? []), ...(job.note ? [job.note] : []), ...job.warnings])];
  return [
    outcome(job, result),
    result && before && earlier && sideBySide(before, result, earlier),
    result && resultCards(job, result),
    said.length > 0 && el('section', {}, el('h2', {}, 'Notes'), notes(said)),
    askedFor(job),
  ];
}

/** @param {string} id @returns {Promise<Child[]>} */
export async function jobPage(id) {
  const route = `jobs/${encodeURIComponent(id)}`;
  /** @type {[Job, unknown]} */
  const [first] = await Promise.all([get(route), planners()]);
  const { request } = first;
  const top = [
    el('h1', {}, el('a', { href: `#scenario/${request.scenario}` }, first.name)),
    el('p', { class: 'lead' }, request.what_if_of && 'What if. ', plannerNamed(request.problem)?.question),
    first.made_by && aside(`Asked for by ${first.made_by}.`),
  ];
  if (first.ended) return [...top, ...(await endedView(first))];

  const pace = new Pace();
  async function load() {
    /** @type {Job} */
    const job = await get(route);
    if (job.ended && location.hash === `#job/${id}`) go(location.hash);
    return { job, times: pace.words(job) };
  }
  return [...top, await live(load, ({ job, times }) => progressView(job, times))];
}
