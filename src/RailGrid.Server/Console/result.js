// @ts-check
import { root } from './api.js';
import { settingNamed } from './catalogue.js';
import { el, table } from './dom.js';
import { amount, change, heading, todayOf, withCutOff } from './figures.js';
import { firstAndLast } from './first-and-last.js';
import { field, select } from './forms.js';
import { frontChart } from './front.js';
import { downloads, feedFolds } from './hand-over.js';
import { aside, beforeAndAfter, card, grid } from './parts.js';
import { proposalsOf } from './proposals.js';
import { fromValue } from './setting-text.js';
import { errorInWords } from './wording.js';

/**
 * @import { Child, Figures, Job, Point, Result } from './types.js'
 * @import { Dot } from './front.js'
 */

/** Results of format 1 may have no words, and then all their plans' files. @param {Result} result */
export const keptPlans = result => (result.plans ?? []).filter(({ plan }) => !result.in_words || plan in result.in_words);

/** @param {Result} result @param {Figures} plan */
export const placeOf = (result, plan) => result.objectives.map(column => plan[column]);

/** @param {Result} result */
export const axesOf = result => result.objectives.map(column => heading(column, result.currency));

/** @param {Result} result @returns {Dot[]} */
export const todayDot = result =>
  result.today && placeOf(result, result.today).every(value => typeof value === 'number')
    ? [{ at: placeOf(result, result.today), kind: 'today', label: result.today_is ?? 'today' }]
    : [];

/** @param {Result} result @param {string} id @returns {HTMLElement} */
export const servicesOf = (result, id) =>
  el('ul', {}, ...(result.in_words?.[id]?.services ?? []).map(text => el('li', {}, text)));

/** @param {Job} job */
const isOfDay = job => job.request.problem === 'day';

/** @param {Job} job @param {Record<string, string>} which @param {string} label @param {string} [style] */
const editLink = (job, which, label, style = 'button second') =>
  isOfDay(job) && el('a', { class: style, href: `#edit/${job.id}/${new URLSearchParams(which)}` }, label);

/** @param {Job} job @param {Record<string, string>} which @param {string} label @param {string} [style] */
const dutiesLink = (job, which, label, style = 'button second') =>
  isOfDay(job) && el('a', { class: style, href: `#duties/${job.id}/${new URLSearchParams(which)}` }, label);

/** @param {Job} job @param {Result} result @returns {Child} */
function todayCard(job, result) {
  if (!isOfDay(job) || !result.today) return null;
  const which = { plan: 'today' };
  const edit = editLink(job, which, 'Edit today’s by hand', '');
  const duties = dutiesLink(job, which, 'Make today’s duties', '');
  return card('Today’s timetable', downloads(job, which, ''), el('p', { class: 'actions' }, edit, duties));
}

/**
 * One front, of which any plan can be chosen.
 * @param {Job} job
 * @param {Result} result
 * @param {string | undefined} first  The plan to open on.
 * @param {(plan: string) => void} onChoice
 */
function frontCard(job, result, first, onChoice) {
  const plans = result.plans ?? [];
  const kept = keptPlans(result);
  const options = kept.map(({ plan }) => [plan, plan === result.recommended ? `${plan} (recommended)` : plan]);
  const menu = /** @type {HTMLSelectElement} */ (select('plan', options, first));
  const chart = el('div');
  const chosen = el('div');

  /** @param {Figures} plan @returns {Dot} */
  const dotOf = plan => ({
    at: placeOf(result, plan),
    ...(plan.plan === result.recommended ? { kind: 'recommended', label: 'recommended' } : { kind: 'plan' }),
    isChosen: plan.plan === menu.value,
    choose: kept.includes(plan) ? () => choose(plan.plan) : undefined,
  });

  /** @param {string} id */
  function show(id) {
    menu.value = id;
    chart.replaceChildren(frontChart([...plans.map(dotOf), ...todayDot(result)], axesOf(result)));
    const which = { plan: id };
    const own = withCutOff(result, kept[menu.selectedIndex]) ?? {};
    const figures = beforeAndAfter([id, todayOf(result)], own, withCutOff(result, result.today), result.currency);
    const further = [editLink(job, which, 'Edit by hand'), dutiesLink(job, which, 'Make drivers’ duties')];
    const parts = [
      el('div', { class: 'pair' }, figures, servicesOf(result, id)),
      el('p', { class: 'actions' }, ...further),
      downloads(job, which),
      isOfDay(job) && proposalsOf(job, result, id),
      firstAndLast(job, which),
      ...feedFolds(job, which),
    ];
    chosen.replaceChildren(el('div', {}, ...parts));
  }

  /** @param {string} id */
  function choose(id) {
    show(id);
    onChoice(id);
  }

  menu.addEventListener('change', () => choose(menu.value));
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
  function links({ folder, error, faults, recommended }) {
    if (!folder) return el('span', { class: 'error' }, errorInWords({ faults, message: error ?? 'Not run' }));
    const report = el('a', { href: `${root}/jobs/${job.id}/files/${folder}/report.html`, target: '_blank' }, 'Report');
    const timetable = recommended?.plan === 'today' ? 'Keep today’s' : downloads(job, { folder }, '');
    const which = { folder, plan: recommended?.plan };
    const further = which.plan ? [editLink(job, which, 'Edit', ''), dutiesLink(job, which, 'Duties', '')] : [];
    return el('div', { class: 'actions' }, report, ...further, timetable);
  }

  /** @param {{ recommended: ?Figures, today?: ?Figures }} point */
  const figuresOf = ({ recommended, today }) =>
    result.objectives.map(column => {
      const against = change(recommended?.[column], today?.[column]);
      return el('div', {}, amount(recommended?.[column]), against && el('div', { class: 'soft' }, against));
    });
  const { totals, days } = result;
  const rows = points.map(point => [...valuesOf(point), ...figuresOf(point), links(point)]);
  if (totals) rows.push([el('strong', {}, `All ${totals.days} days`), ...figuresOf(totals), '']);
  return card(
    'The recommended plan of each',
    aside(`Under each figure is its change against today.${days ? ' A group of days shows its average day.' : ''}`),
    table([...keysOf(points), ...axesOf(result), 'Files'], rows, ''),
    days && el('h3', {}, 'The whole timetable'),
    days && el('div', {}, downloads(job, {}), firstAndLast(job, {}), ...feedFolds(job, {})),
  );
}

/**
 * @param {Job} job
 * @param {Result} result
 * @param {string | undefined} first  The plan to open on.
 * @param {(plan: string) => void} onChoice
 * @returns {Child}
 */
export function resultCards(job, result, first, onChoice) {
  const points = result.points ?? result.days;
  if (points) return pointsCard(job, result, points);
  return el('div', {}, frontCard(job, result, first, onChoice), todayCard(job, result));
}
