// @ts-check
import { answerOf, leadOf, notesOf } from './answer.js';
import { call, get, root } from './api.js';
import { plannerNamed, planners, settingNamed } from './catalogue.js';
import { comparePicker } from './differences.js';
import { count, el, live, state, table } from './dom.js';
import { duration } from './figures.js';
import { actionButton, aside, folded, go, linkButton } from './parts.js';
import { Pace, progressView } from './progress.js';
import { keptPlans, resultCards } from './result.js';
import { fromValue, keyAndValue } from './setting-text.js';
import { sideBySide } from './side-by-side.js';
import { errorInWords } from './wording.js';

/** @import { Child, Job, Result } from './types.js' */

/** @param {Job} job */
const canResume = job => !job.schedule && (['cancelled', 'failed'].includes(job.state) || job.failed_points > 0);

/** @param {Job} job */
async function resume(job) {
  const again = await call('POST', 'jobs', { ...job.request, demand_of: job.id });
  go(`#job/${again.id}`);
}

/** @param {Job} job */
function askedFor({ request, id, evaluations, has_result }) {
  const rows = [...request.set, ...request.vary]
    .map(keyAndValue)
    .map(([key, value]) => [settingNamed(key)?.label ?? key, fromValue(value) || 'not set']);
  return el(
    'section',
    {},
    folded('What was changed from the scenario', table(['Setting', 'Value'], rows, 'No setting was changed.')),
    has_result && comparePicker('jobs', id),
    folded('Advanced', aside(`Job ${id}, seed ${request.seed}, ${count(evaluations)} evaluations.`)),
  );
}

/** @param {Job} job @param {?Result} result @param {string | undefined} chosen */
function outcome(job, result, chosen) {
  const route = `${root}/jobs/${job.id}`;
  const report = `${route}/files/report.html${chosen ? `?plan=${chosen}` : ''}`;
  const seconds = job.started && (Date.parse(job.ended ?? '') - Date.parse(job.started)) / 1000;
  return el(
    'section',
    {},
    el('p', {}, state(job), seconds ? ` after ${duration(seconds)}` : null),
    el('p', { class: 'error' }, job.error && errorInWords(job.error)),
    ...(result ? answerOf(result, chosen) : []),
    job.comparison && el('p', {}, job.comparison.answer),
    el(
      'p',
      { class: 'actions' },
      result && el('a', { class: 'button', href: report, target: '_blank' }, 'Open the report'),
      canResume(job) && actionButton(job.state === 'cancelled' ? 'Resume' : 'Try again', () => resume(job)),
      linkButton(result ? 'What if…' : 'Change and run again', `#new/${job.request.scenario}/${job.id}`),
      job.comparison?.has_report &&
        el('a', { class: 'button second', href: `${route}/comparison.html`, target: '_blank' }, 'Open the comparison'),
      result && el('a', { class: 'button second', href: `${route}/result`, download: true }, 'Download all files'),
    ),
  );
}

/** @param {Job} job @param {string} [plan]  That the address names. @returns {Promise<Child[]>} */
async function endedView(job, plan) {
  /** @param {string} id @returns {Promise<Result>} */
  const resultOf = id => get(`jobs/${id}/files/result.json`);
  const result = job.has_result ? await resultOf(job.id) : null;

  // The earlier job may have had no result, or may have been pruned since.
  const { what_if_of: earlier } = job.request;
  const before = result && earlier ? await resultOf(earlier).catch(() => null) : null;
  const backLink = el('p', {}, el('a', { href: `#job/${earlier}` }, 'Go to the run before'));
  const top = el('div');
  const said = el('div');

  /** @param {string | undefined} chosen */
  function tell(chosen) {
    top.replaceChildren(outcome(job, result, chosen));
    said.replaceChildren(el('div', {}, ...notesOf(job, result, chosen)));
  }

  /** The address keeps it, for a reload and for whoever is sent the link. @param {string} chosen */
  function onChoice(chosen) {
    history.replaceState(null, '', `#job/${job.id}/${chosen}`);
    tell(chosen);
  }

  const first = result ? (keptPlans(result).find(own => own.plan === plan)?.plan ?? leadOf(result)) : undefined;
  tell(first);
  return [
    top,
    result && before && sideBySide(before, result, ['Before', 'What if'], backLink),
    result && resultCards(job, result, first, onChoice),
    said,
    askedFor(job),
  ];
}

/** @param {string} id @param {string} [plan] @returns {Promise<Child[]>} */
export async function jobPage(id, plan) {
  const route = `jobs/${encodeURIComponent(id)}`;
  /** @type {[Job, unknown]} */
  const [first] = await Promise.all([get(route), planners()]);
  const { request } = first;
  const top = [
    el('h1', {}, el('a', { href: `#scenario/${request.scenario}` }, first.name)),
    el('p', { class: 'lead' }, request.what_if_of && 'What if. ', plannerNamed(request.problem)?.question),
    aside(`Demand: ${first.demand_from}.${first.made_by ? ` Asked for by ${first.made_by}.` : ''}`),
  ];
  if (first.ended) return [...top, ...(await endedView(first, plan))];

  const pace = new Pace();
  async function load() {
    /** @type {Job} */
    const job = await get(route);
    if (job.ended && location.hash === `#job/${id}`) go(location.hash);
    return { job, times: pace.words(job) };
  }
  return [...top, await live(load, ({ job, times }) => progressView(job, times))];
}
