// @ts-check
import { call, get, root } from './api.js';
import { el } from './dom.js';
import { field, form, input } from './forms.js';
import { aside, folded, notes } from './parts.js';

/** @import { Job, Scenario } from './types.js' */

/** @param {string} scenario @param {HTMLElement} box @param {() => void} then */
function askForFeed(scenario, box, then) {
  const file = input('feed', { type: 'file', required: true });
  const fields = [field('Your feed', file, 'The GTFS zip that this scenario was imported from. The farm keeps it.')];
  box.replaceChildren(
    form('', 'Upload the feed', fields, async data => {
      await call('PUT', `scenarios/${scenario}/feed`, /** @type {File} */ (data.get('feed')));
      then();
    }),
  );
}

/** @param {Job} job @param {Record<string, string>} which @param {HTMLElement} box */
function offerFeed(job, which, box) {
  const outcome = el('div');
  const fields = [
    field('First date', input('from', { type: 'date' }), 'Blank is the start of the imported timetable, or a schedule’s week.'),
    field('Last date', input('to', { type: 'date' })),
    field('Days', input('days'), 'Such as Mon-Fri, to run one day’s plan on more. Blank is the planned days.'),
  ];

  /** What it says comes first, so that nobody takes the file without its warnings. @param {FormData} data */
  async function make(data) {
    const given = [...data].map(([name, value]) => [name, String(value).trim()]).filter(([, value]) => value);
    const query = new URLSearchParams([...Object.entries(which), ...given]);
    const route = `jobs/${job.id}/whole-feed`;
    outcome.replaceChildren();
    const said = await get(`${route}/notes?${query}`);
    const link = el('a', { class: 'button', href: `${root}/${route}?${query}`, download: true }, 'Download the whole feed');
    outcome.replaceChildren(notes([...said.warnings, ...said.notes]) || '', el('p', {}, link));
  }
  box.replaceChildren(form('', 'Put the plan in', fields, make), outcome);
}

/** Hands a plan over inside the operator's own feed. @param {Job} job @param {Record<string, string>} which */
export function wholeFeed(job, which) {
  const box = el('div');
  const about = aside('Only the planned routes and dates are replaced. Other routes, fares and ids stay.');
  const fold = folded('Put this plan into your own feed', about, box);

  async function open() {
    /** @type {Scenario[]} */
    const scenarios = await get('scenarios');
    const { scenario } = job.request;
    const offer = () => offerFeed(job, which, box);
    if (scenarios.find(({ id }) => id === scenario)?.has_feed) offer();
    else askForFeed(scenario, box, offer);
  }
  fold.addEventListener('toggle', open, { once: true });
  return fold;
}
