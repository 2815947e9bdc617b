// @ts-check
import { el } from './dom.js';

/** Round numbers that span some values. @param {number[]} values @param {number} wanted @returns {number[]} */
function ticks(values, wanted) {
  const low = Math.min(...values), high = Math.max(...values), rough = (high - low || Math.abs(high) / 10 || 1) / wanted;
  const power = 10 ** Math.floor(Math.log10(rough)), step = power * ([1, 2, 5].find(factor => factor * power >= rough) ?? 10);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.floor(high / step) + 2 - first }, (_, index) => (first + index) * step);
}

/**
 * The front as it stands.
 * @param {number[][]} plans
 * @param {string[]} axes
 * @returns {SVGElement}
 */
export function frontChart(plans, axes) {
  const width = Math.min(960, innerWidth - 60), height = 320, left = 88, right = width - 30, top = 10, bottom = height - 44;
  const across = ticks(plans.map(plan => plan[0]), width < 500 ? 2 : 6), up = ticks(plans.map(plan => plan[1]), 4);
  /** @type {(marks: number[], from: number, to: number) => (value: number) => number} */
  const scale = (marks, from, to) => value => from + (to - from) * (value - marks[0]) / (marks[marks.length - 1] - marks[0]);
  const x = scale(across, left, right), y = scale(up, bottom, top);
  const label = (/** @type {number} */ value) => value.toLocaleString('en', { maximumSignificantDigits: 8 });
  return el('svg:svg', { viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': `${plans.length} plans: ${axes[1]} against ${axes[0]}` },
    ...up.flatMap(mark => [
      el('svg:line', { x1: left, x2: right, y1: y(mark), y2: y(mark) }),
      el('svg:text', { x: left - 6, y: y(mark) + 4, 'text-anchor': 'end' }, label(mark)),
    ]),
    ...across.map(mark => el('svg:text', { x: x(mark), y: bottom + 18, 'text-anchor': 'middle' }, label(mark))),
    el('svg:text', { x: (left + right) / 2, y: height - 6, 'text-anchor': 'middle' }, axes[0]),
    el('svg:text', { transform: `translate(11 ${bottom / 2}) rotate(-90)`, 'text-anchor': 'middle' }, axes[1]),
    ...plans.map(plan => el('svg:circle', { cx: x(plan[0]), cy: y(plan[1]), r: 4 })));
}
