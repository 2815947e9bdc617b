// @ts-check
import { get } from './api.js';
import { plannerNamed, planners } from './catalogue.js';
import { el, live, state, table } from './dom.js';
import { linkButton, madeBy } from './parts.js';

/** @import { Child, Job } from './types.js' */

const PAGE = 25;

/** @param {Job} job */
function kindOf({ request, schedule }) {
  const kinds = [
    schedule && 'Scheduled.',
    request.what_if_of && 'What if.',
    request.vary.length > 0 && 'Several values.',
  ];
  return [...kinds, plannerNamed(request.problem)?.question].filter(Boolean).join(' ');
}

/** @param {Job[]} jobs */
export function jobsTable(jobs) {
  const rows = jobs.map(job => [
    el('div', {}, el('a', { href: `#job/${job.id}` }, job.name), el('div', { class: 'soft' }, kindOf(job))),
    el('div', {}, state(job), job.state === 'running' && el('progress', { value: job.done, 'aria-label': 'Progress' })),
    madeBy(job.submitted, job.made_by),
  ]);
  return table(['Run', 'State', 'Started'], rows, 'Nothing has been planned yet.');
}

/** @param {string} [skipped]  How many newer ones are on earlier pages. @returns {Promise<Child[]>} */
export async function jobsPage(skipped) {
  await planners();
  const skip = Math.max(0, Math.floor(Number(skipped)) || 0);

  /** One more is asked for, to know whether there is another page. @param {Job[]} jobs */
  const draw = jobs => [
    jobsTable(jobs.slice(0, PAGE)),
    el(
      'p',
      { class: 'actions' },
      linkButton('Start a new one', jobs.length > 0 ? '#scenarios' : '#start', true),
      skip > 0 && linkButton('Newer', `#jobs/${Math.max(0, skip - PAGE)}`),
      jobs.length > PAGE && linkButton('Older', `#jobs/${skip + PAGE}`),
    ),
  ];
  return [el('h1', {}, 'Runs'), await live(() => get(`jobs?skip=${skip}&take=${PAGE + 1}`), draw, 1500)];
}
