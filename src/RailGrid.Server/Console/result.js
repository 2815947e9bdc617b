// @ts-check
import { root } from './api.js';
import { settingNamed } from './catalogue.js';
import { el, table } from './dom.js';
import { amount, heading } from './figures.js';
import { field, select } from './forms.js';
import { frontChart } from './front.js';
import { aside, beforeAndAfter, card, grid } from './parts.js';
import { plain } from './plain.js';
import { proposalsOf } from './proposals.js';
import { fromValue } from './setting-text.js';
import { wholeFeed } from './whole-feed.js';

/**
 * @import { Child, Figures, Job, Point, Result } from './types.js'
 * @import { Dot } from './front.js'
 */

/** @param {Job} job @param {Record<string, string>} which @param {string} [style] @returns {HTMLElement} */
function downloads(job, which, style = 'button second') {
  /** @param {string} route @param {string} label */
  const link = (route, label) =>
    el(
      'a',
      { class: style, href: `${root}/jobs/${job.id}/${route}?${new URLSearchParams(which)}`, download: true },
      label,
    );
  const verb = style ? 'Download ' : '';
  return el('span', { class: 'actions' }, link('xlsx', `${verb}Excel`), link('gtfs', `${verb}GTFS`));
}

/** @param {Result} result @param {Figures} plan */
export const placeOf = (result, plan) => result.objectives.map(column => plan[column]);

/** @param {Result} result */
export const axesOf = result => result.objectives.map(column => heading(column, result.currency));

/** @param {Result} result @returns {Dot[]} */
export const todayDot = result =>
  result.today && placeOf(result, result.today).every(value => typeof value === 'number')
    ? [{ at: placeOf(result, result.today), kind: 'today', label: 'today' }]
    : [];

/** @param {Result} result @param {string} id @returns {HTMLElement} */
export const servicesOf = (result, id) =>
  el('ul', {}, ...(result.in_words?.[id]?.services ?? []).map(text => el('li', {}, text)));

/** @param {Job} job */
const isOfDay = job => job.request.problem === 'day';

/** @param {Job} job @param {Record<string, string>} which @param {string} label @param {string} [style] */
const editLink = (job, which, label, style = 'button second') =>
  isOfDay(job) && el('a', { class: style, href: `#edit/${job.id}/${new URLSearchParams(which)}` }, label);

/** @param {Job} job @param {Result} result @returns {Child} */
function todayCard(job, result) {
  if (!isOfDay(job) || !result.today) return null;
  const which = { plan: 'today' };
  const edit = editLink(job, which, 'Edit today’s by hand', '');
  return card('Today’s timetable', el('p', { class: 'actions' }, downloads(job, which, ''), edit));
}

/** One front, of which any plan can be chosen. @param {Job} job @param {Result} result @param {Figures[]} plans */
function frontCard(job, result, plans) {
  // Results of the first release have no words, and all their plans' files.
  const kept = plans.filter(({ plan }) => !result.in_words || plan in result.in_words);
  const options = kept.map(({ plan }) => [plan, plan === result.recommended ? `${plan} (recommended)` : plan]);
  const menu = /** @type {HTMLSelectElement} */ (select('plan', options, result.recommended ?? undefined));
  const chart = el('div');
  const chosen = el('div');

  /** @param {Figures} plan @returns {Dot} */
  const dotOf = plan => ({
    at: placeOf(result, plan),
    ...(plan.plan === result.recommended ? { kind: 'recommended', label: 'recommended' } : { kind: 'plan' }),
    isChosen: plan.plan === menu.value,
    choose: kept.includes(plan) ? () => show(plan.plan) : undefined,
  });

  /** @param {string} id */
  function show(id) {
    menu.value = id;
    chart.replaceChildren(frontChart([...plans.map(dotOf), ...todayDot(result)], axesOf(result)));
    const figures = beforeAndAfter([id, 'Today'], kept[menu.selectedIndex], result.today, result.currency);
    chosen.replaceChildren(
      el('p', { class: 'actions' }, downloads(job, { plan: id }), editLink(job, { plan: id }, 'Edit by hand')),
      wholeFeed(job, { plan: id }),
      el('div', { class: 'pair' }, figures, servicesOf(result, id)),
      isOfDay(job) ? proposalsOf(job, result, id) : '',
    );
  }

  menu.addEventListener('change', () => show(menu.value));
  show(menu.value);
  const hint = aside(
    'Each dot is a timetable. Lower is better on both axes, so each gains on one by giving up on the other.',
  );
  return card('The plans', hint, chart, grid([field('Plan', menu)]), chosen);
}

/** @param {Point} point */
export const valuesOf = point => Object.values(point.values).map(fromValue);

/** @param {Point[]} points */
export const keysOf = points =>
  Object.keys(points[0].values).map(key => settingNamed(key)?.label ?? (key === 'day' ? 'Day' : key));

/** A sweep, or several days. @param {Job} job @param {Result} result @param {Point[]} points */
function pointsCard(job, result, points) {
  /** @param {Point} point @returns {Child} */
  function links({ folder, error, recommended }) {
    if (!folder) return el('span', { class: 'error' }, plain(error ?? 'Not run'));
    const report = el('a', { href: `${root}/jobs/${job.id}/files/${folder}/report.html`, target: '_blank' }, 'Report');
    const timetable = recommended?.plan === 'today' ? 'Keep today’s' : downloads(job, { folder }, '');
    const edit = recommended?.plan && editLink(job, { folder, plan: recommended.plan }, 'Edit', '');
    return el('span', { class: 'actions' }, report, timetable, edit);
  }
  const rows = points.map(point => [
    ...valuesOf(point),
    ...result.objectives.map(column => amount(point.recommended?.[column])),
    links(point),
  ]);
  return card(
    'The recommended plan of each',
    result.days && el('p', {}, downloads(job, {})),
    result.days && wholeFeed(job, {}),
    table([...keysOf(points), ...axesOf(result), 'Files'], rows, ''),
  );
}

/** @param {Job} job @param {Result} result @returns {Child} */
export function resultCards(job, result) {
  const points = result.points ?? result.days;
  if (points) return pointsCard(job, result, points);
  return el('div', {}, frontCard(job, result, result.plans ?? []), todayCard(job, result));
}
