// @ts-check
import { get, routeOf } from './api.js';
import { plannerNamed, planners, settingNamed } from './catalogue.js';
import { count, el, table } from './dom.js';
import { field, form, select } from './forms.js';
import { aside, card, foldedLater, go } from './parts.js';
import { fromValue, keyAndValue, toText } from './setting-text.js';
import { sideBySide } from './side-by-side.js';
import { TABLE_TITLES } from './wording.js';

/** @import { Child, Detail, Differences, Job, OwnRows, Scenario } from './types.js' */

const NAMES = ['First', 'Second'];

/** @param {string} time */
const dated = time => new Date(time).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

/** @param {'scenarios' | 'jobs'} kind @param {string} id  Of the one that is shown. */
export function comparePicker(kind, id) {
  const noun = kind === 'jobs' ? 'run' : 'scenario';
  return foldedLater(`Compare with another ${noun}`, async () => {
    /** @type {(Scenario & Job)[]} */
    const all = await get(kind);
    const others = all.filter(other => other.id !== id && other.has_result !== false);
    if (others.length === 0) return [aside(`There is no other ${noun}.`)];
    const choices = others.map(other => [other.id, `${other.name}, ${dated(other.uploaded ?? other.submitted)}`]);
    const fields = [field(`Other ${noun}`, select('other', choices))];
    return [form('', 'Compare', fields, async data => go(`#differences/${kind}/${id}/${data.get('other')}`))];
  });
}

/** @param {?OwnRows} rows @param {number} at  Which of the two. */
function ownRows(rows, at) {
  if (!rows) return el('p', {}, `${NAMES[at]}: no such table.`);
  const words = `${NAMES[at]}: ${count(rows.count)} ${rows.count === 1 ? 'row' : 'rows'} of its own.`;
  return el('p', {}, words, ...rows.some.map(row => el('div', { class: 'soft quoted' }, row)));
}

/** @param {Differences} differences */
function filesCard({ files }) {
  const parts = files.flatMap(({ file, first, second }) => [
    el('h3', {}, TABLE_TITLES[file] ?? file),
    el('div', { class: 'pair' }, ...[first, second].map(ownRows)),
  ]);
  return card('Tables', ...parts, files.length === 0 && aside('Their tables are the same.'));
}

/** @param {Map<string, string>[]} both  The settings that each gives, by key. @param {string[][]} [others]  Rows. */
function settingsCard(both, others = []) {
  const keys = new Set(both.flatMap(given => [...given.keys()]));
  const rows = [...keys].map(key => {
    const setting = settingNamed(key);
    const usual = toText(setting?.default) || (setting?.unset ?? '');
    return [setting?.label ?? key, ...both.map(given => given.get(key) || usual)];
  });
  const differing = [...others, ...rows].filter(([, first, second]) => first !== second);
  return card('Settings', table(['Setting', ...NAMES], differing, 'Their settings are the same.'));
}

/** @param {Detail} detail @param {string[]} [assignments] */
const givenBy = ({ settings }, assignments = []) =>
  new Map([
    ...Object.entries(settings).map(([key, value]) => /** @type {const} */ ([key, toText(value)])),
    ...assignments.map(keyAndValue).map(([key, value]) => /** @type {const} */ ([key, fromValue(value)])),
  ]);

/** @param {string[]} ids @returns {Promise<[Differences, ...Detail[]]>} */
const scenariosOf = ids =>
  Promise.all([
    get(`${routeOf('scenarios', ids[0])}/${routeOf('differences', ids[1])}`),
    ...ids.map(id => get(routeOf('scenarios', id))),
  ]);

/** @param {string} page @param {{ id: string, name: string }[]} both */
const lead = (page, both) =>
  el(
    'ul',
    {},
    ...both.map(({ id, name }, at) => el('li', {}, `${NAMES[at]}: `, el('a', { href: `#${page}/${id}` }, name))),
  );

/** @param {string[]} ids @returns {Promise<Child[]>} */
async function ofScenarios(ids) {
  const [differences, ...details] = await scenariosOf(ids);
  const scenarios = details.map(detail => detail.scenario);
  const demand = ['Demand', ...scenarios.map(scenario => scenario.demand_from ?? 'its own')];
  const given = details.map(detail => givenBy(detail));
  return [lead('scenario', scenarios), settingsCard(given, [demand]), filesCard(differences)];
}

/** @param {string[]} ids @returns {Promise<Child[]>} */
async function ofRuns(ids) {
  /** @type {Job[]} */
  const jobs = await Promise.all(ids.map(id => get(routeOf('jobs', id))));
  const [first, second] = await Promise.all(jobs.map(job => get(`jobs/${job.id}/files/result.json`)));
  const [differences, ...details] = await scenariosOf(jobs.map(job => job.request.scenario));
  const given = jobs.map(({ request }, at) => givenBy(details[at], [...request.set, ...request.vary]));
  const others = [
    ['Question', ...jobs.map(job => plannerNamed(job.request.problem)?.question ?? '')],
    ['Demand', ...jobs.map(job => job.demand_from)],
    ['Seed', ...jobs.map(job => `${job.request.seed}`)],
    ['Time limit (seconds)', ...jobs.map(job => `${job.request.time_limit_s ?? 'none'}`)],
  ];
  return [lead('job', jobs), settingsCard(given, others), filesCard(differences), sideBySide(first, second, NAMES)];
}

/** @param {string} kind @param {...string} ids @returns {Promise<Child[]>} */
export async function differencesPage(kind, ...ids) {
  await planners();
  return [el('h1', {}, 'What differs'), ...(await (kind === 'jobs' ? ofRuns : ofScenarios)(ids))];
}
