// @ts-check
import { el, table } from './dom.js';
import { amount, change, columnsOf, heading, withCutOff } from './figures.js';
import { frontChart } from './front.js';
import { aside, card } from './parts.js';
import { axesOf, placeOf, servicesOf, todayDot, valuesOf } from './result.js';

/**
 * @import { Child, Figures, Result } from './types.js'
 * @import { Dot } from './front.js'
 */

/** Where no plan beats today, today is what is recommended. @param {Result} result @returns {?Figures | undefined} */
const recommendedOf = result =>
  withCutOff(result, result.plans?.find(({ plan }) => plan === result.recommended) ?? result.today);

/** @param {Result} result @param {Result} axes @param {string} kind @param {string} label @returns {Dot[]} */
const dotsOf = (result, axes, kind, label) =>
  (result.plans ?? [])
    .map(plan => ({ at: placeOf(axes, plan), kind, label: plan.plan === result.recommended ? label : undefined }))
    .filter(dot => dot.at.every(value => typeof value === 'number'));

/** @param {Result} before @param {Result} after @param {string[]} names @returns {Child[]} */
function twoFronts(before, after, names) {
  const [old, now] = [recommendedOf(before), recommendedOf(after)];
  const rows = columnsOf([old, now]).map(column => [
    heading(column, after.currency),
    amount(old?.[column]),
    amount(now?.[column]),
    change(now?.[column], old?.[column]),
  ]);
  const today = todayDot(after).map(dot => ({ ...dot, label: `${dot.label} (${names[1]})` }));
  /** @param {string} title @param {Result} result */
  const services = (title, result) =>
    el(
      'div',
      {},
      el('h3', {}, title),
      result.recommended ? servicesOf(result, result.recommended) : aside('Keep today’s timetable.'),
    );
  return [
    table(['Recommended plan', ...names, 'Change'], rows, ''),
    frontChart(
      [...dotsOf(before, after, 'before', names[0]), ...dotsOf(after, after, 'plan', names[1]), ...today],
      axesOf(after),
    ),
    el('div', { class: 'pair' }, services(names[0], before), services(names[1], after)),
  ];
}

/**
 * Each point beside the earlier one with the same values, or beside an earlier result's one plan.
 * @param {Result} before
 * @param {Result} after
 * @param {string[]} names
 */
function twoTables(before, after, names) {
  /** @param {Result} result @returns {Map<string, ?Figures | undefined>} */
  const byValues = result =>
    new Map(
      (result.points ?? result.days)?.map(point => [valuesOf(point).join(', '), point.recommended]) ?? [
        ['', recommendedOf(result)],
      ],
    );
  const [old, now] = [byValues(before), byValues(after)];
  const points = [...new Set([...old.keys(), ...now.keys()])].filter(name => name);
  const rows = points.flatMap(name =>
    after.objectives.map(column => {
      const [was, is] = [old, now].map(plans => (plans.get(name) ?? plans.get(''))?.[column]);
      return [name, heading(column, after.currency), amount(was), amount(is), change(is, was)];
    }),
  );
  return table(['For', 'Recommended plan', ...names, 'Change'], rows, '');
}

/**
 * Two results, such as a what-if and the one that it was asked of.
 * @param {Result} before
 * @param {Result} after
 * @param {string[]} names  Of the two.
 * @param {Child} [ending]
 */
export const sideBySide = (before, after, names, ending) =>
  card(
    'Side by side',
    (before.cut_off_passengers ?? 0) !== (after.cut_off_passengers ?? 0) &&
      aside('The times are not of the same passengers, since those whom a closure cuts off are left out.'),
    ...(before.plans && after.plans ? twoFronts(before, after, names) : [twoTables(before, after, names)]),
    ending,
  );
