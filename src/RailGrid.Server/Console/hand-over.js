// @ts-check
import { call, get, root, routeOf } from './api.js';
import { options } from './catalogue.js';
import { el } from './dom.js';
import { field, form, input } from './forms.js';
import { filledIn, optionField } from './option-field.js';
import { aside, foldedLater, notes, refused } from './parts.js';
import { inWords } from './wording.js';

/**
 * @import { Child, Detail, Job, Option, Part } from './types.js'
 * @typedef {Record<string, string>} Which  A plan, and its folder.
 */

/** @param {string} route @param {string} label @param {string} style @returns {HTMLElement} */
const download = (route, label, style) => el('a', { class: style, href: `${root}/${route}`, download: true }, label);

/** What an export says of itself, with its drivers' duties. @param {string} route @param {URLSearchParams} query */
async function saidOf(route, query) {
  /** @type {{ parts: Part[][], has_duties: boolean }} */
  const { parts, has_duties } = await get(`${route}/notes?${query}`);
  const duties = download(`${route}/tods?${query}`, 'Download its duties (TODS)', 'button second');
  return el('div', {}, notes(parts.map(inWords)), has_duties && el('p', {}, duties));
}

/** @param {Job} job @param {Which} which @param {string} [style] @returns {HTMLElement} */
export function downloads(job, which, style = 'button second') {
  const query = new URLSearchParams(which);
  const [ofWorkbook, ofFeed] = style ? ['Download Excel', 'Download GTFS'] : ['Excel', 'GTFS'];
  const feed = download(`jobs/${job.id}/gtfs?${query}`, ofFeed, style);
  const said = el('div', { class: 'said', role: 'status' });
  const tell = async () => said.replaceChildren(await saidOf(`jobs/${job.id}/gtfs`, query).catch(refused));
  feed.addEventListener('click', tell);
  return el('div', { class: 'actions' }, download(`jobs/${job.id}/xlsx?${query}`, ofWorkbook, style), feed, said);
}

/**
 * What it says comes first, so that nobody takes the file without its warnings.
 * @param {string} route
 * @param {Which} which
 * @param {Option[]} fields
 * @param {string[]} labels  Of the button, and of the download.
 */
function feedForm(route, which, fields, [action, label]) {
  const outcome = el('div');
  const node = form('', action, fields.map(optionField), async data => {
    const query = new URLSearchParams([...Object.entries(which), ...filledIn(data)]);
    outcome.replaceChildren();
    outcome.replaceChildren(await saidOf(route, query), el('p', {}, download(`${route}?${query}`, label, 'button')));
  });
  node.addEventListener('input', () => outcome.replaceChildren());
  return el('div', {}, node, outcome);
}

/** @param {string} scenario @param {HTMLElement} then  Takes its place. */
function askForFeed(scenario, then) {
  const file = input('feed', { type: 'file', required: true });
  const fields = [field('Your feed', file, 'The GTFS zip that this scenario was imported from. The farm keeps it.')];
  const node = form('', 'Upload the feed', fields, async data => {
    await call('PUT', `scenarios/${scenario}/feed`, /** @type {File} */ (data.get('feed')));
    node.replaceWith(then);
  });
  return node;
}

/** A plan inside the operator's own feed, and as a feed of its own. @param {Job} job @param {Which} which */
export function feedFolds(job, which) {
  const whole = foldedLater('Put this plan into your own feed', async () => {
    /** @type {Detail} */
    const { scenario } = await get(routeOf('scenarios', job.request.scenario));
    const { export_dates } = await options();
    const labels = ['Put the plan in', 'Download the whole feed'];
    const offer = feedForm(`jobs/${job.id}/whole-feed`, which, export_dates, labels);
    const about = aside('Only the planned routes and dates are replaced. Other routes, fares and ids stay.');
    return [about, scenario.has_feed ? offer : askForFeed(scenario.id, offer)];
  });
  const alone = foldedLater('GTFS of the plan alone, with your dates and agency', async () => {
    const { export_dates, export_agency } = await options();
    const labels = ['Make the feed', 'Download this feed'];
    return [feedForm(`jobs/${job.id}/gtfs`, which, [...export_dates, ...export_agency], labels)];
  });
  return [whole, alone];
}
