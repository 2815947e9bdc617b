// @ts-check
import { el, table } from './dom.js';
import { amount, change, columnsOf, heading } from './figures.js';
import { frontChart } from './front.js';
import { aside, card, notes } from './parts.js';
import { axesOf, placeOf, servicesOf, todayDot, valuesOf } from './result.js';

/**
 * @import { Child, Figures, Result } from './types.js'
 * @import { Dot } from './front.js'
 */

/** Where no plan beats today, today is what is recommended. @param {Result} result @returns {?Figures | undefined} */
const recommendedOf = result => result.plans?.find(({ plan }) => plan === result.recommended) ?? result.today;

/** @param {Result} result @param {Result} axes @param {string} kind @param {string} label @returns {Dot[]} */
const dotsOf = (result, axes, kind, label) =>
  (result.plans ?? [])
    .map(plan => ({ at: placeOf(axes, plan), kind, label: plan.plan === result.recommended ? label : undefined }))
    .filter(dot => dot.at.every(value => typeof value === 'number'));

/** @param {Result} before @param {Result} after @returns {Child[]} */
function twoFronts(before, after) {
  const [old, now] = [recommendedOf(before), recommendedOf(after)];
  const rows = columnsOf([old, now]).map(column => [
    heading(column, after.currency),
    amount(old?.[column]),
    amount(now?.[column]),
    change(now?.[column], old?.[column]),
  ]);
  const today = todayDot(after).map(dot => ({ ...dot, label: 'today’s trains, what if' }));
  /** @param {string} title @param {Result} result */
  const services = (title, result) =>
    el(
      'div',
      {},
      el('h3', {}, title),
      result.recommended ? servicesOf(result, result.recommended) : aside('Keep today’s timetable.'),
    );
  return [
    table(['Recommended plan', 'Before', 'What if', 'Change'], rows, ''),
    frontChart(
      [...dotsOf(before, after, 'before', 'before'), ...dotsOf(after, after, 'plan', 'what if'), ...today],
      axesOf(after),
    ),
    el('div', { class: 'pair' }, services('Before', before), services('What if', after)),
  ];
}

/**
 * Each point beside the earlier one with the same values, or beside an earlier result's one plan.
 * @param {Result} before
 * @param {Result} after
 */
function twoTables(before, after) {
  /** @param {Result} result @returns {Map<string, ?Figures | undefined>} */
  const byValues = result =>
    new Map(
      (result.points ?? result.days)?.map(point => [valuesOf(point).join(', '), point.recommended]) ?? [
        ['', recommendedOf(result)],
      ],
    );
  const [old, now] = [byValues(before), byValues(after)];
  const names = [...new Set([...old.keys(), ...now.keys()])].filter(name => name);
  const rows = names.flatMap(name =>
    after.objectives.map(column => {
      const [was, is] = [old, now].map(plans => (plans.get(name) ?? plans.get(''))?.[column]);
      return [name, heading(column, after.currency), amount(was), amount(is), change(is, was)];
    }),
  );
  return table(['For', 'Recommended plan', 'Before', 'What if', 'Change'], rows, '');
}

/**
 * A what-if beside the result that it was asked of.
 * @param {Result} before
 * @param {Result} after
 * @param {string} earlier  The id of that job.
 */
export const sideBySide = (before, after, earlier) =>
  card(
    'Side by side',
    notes((after.notes ?? []).filter(note => note.startsWith('What if:'))),
    ...(before.plans && after.plans ? twoFronts(before, after) : [twoTables(before, after)]),
    el('p', {}, el('a', { href: `#job/${earlier}` }, 'Go to the run before')),
  );
