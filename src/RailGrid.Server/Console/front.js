// @ts-check
import { el } from './dom.js';
import { chartWidth, rules, scale, tickLabel, ticks } from './parts.js';

/**
 * @typedef {object} Dot
 * @property {number[]} at
 * @property {string} kind  A class: plan, before, recommended or today.
 * @property {string} [label]  Written beside it.
 * @property {boolean} [isChosen]
 * @property {() => void} [choose]
 */

const HEIGHT = 320;
const LEFT = 88;
const TOP = 24;
const BOTTOM = HEIGHT - 44;

/** Roughly, of a label's letters. */
const LETTER = 8;

/**
 * Today lies above and to the right of a front, so its label goes there, and a plan's goes below and to the left.
 * @param {Dot} dot
 * @param {number} x
 * @param {number} y
 * @param {number} width  Of the chart.
 */
function mark(dot, x, y, width) {
  const length = LETTER * (dot.label?.length ?? 0);
  const isToday = dot.kind === 'today';
  const wanted = isToday ? x + 10 : x - 10 - length;
  const place = { x: Math.max(LEFT, Math.min(wanted, width - length)), y: y + (isToday ? -10 : 22) };
  const shape = isToday
    ? el('svg:path', { d: `M${x} ${y - 8}l7 8l-7 8l-7 -8z` })
    : el('svg:circle', { cx: x, cy: y, r: dot.label ? 7 : 4.5 });
  return el(
    'svg:g',
    { class: `dot ${dot.kind}${dot.choose ? ' open' : ''}`, click: dot.choose ?? false },
    shape,
    dot.isChosen && el('svg:circle', { class: 'ring', cx: x, cy: y, r: 11 }),
    dot.label && el('svg:text', place, dot.label),
  );
}

/**
 * Plans by their two objectives.
 * @param {Dot[]} dots
 * @param {string[]} axes
 * @returns {SVGElement}
 */
export function frontChart(dots, axes) {
  const width = chartWidth();
  const right = width - 34;
  const across = ticks(
    dots.map(dot => dot.at[0]),
    width < 500 ? 2 : 6,
  );
  const up = ticks(
    dots.map(dot => dot.at[1]),
    4,
  );
  const x = scale(across, LEFT, right);
  const y = scale(up, BOTTOM, TOP);
  const middle = (LEFT + right) / 2;
  const labelledLast = dots.toSorted((one, other) => Number(Boolean(one.label)) - Number(Boolean(other.label)));
  return el(
    'svg:svg',
    { viewBox: `0 0 ${width} ${HEIGHT}`, role: 'img', 'aria-label': `Plans: ${axes[1]} against ${axes[0]}` },
    ...rules(up, y, [LEFT, right]),
    ...across.map(value => el('svg:text', { x: x(value), y: BOTTOM + 18, 'text-anchor': 'middle' }, tickLabel(value))),
    el('svg:text', { x: middle, y: HEIGHT - 6, 'text-anchor': 'middle' }, axes[0]),
    el('svg:text', { transform: `translate(11 ${BOTTOM / 2}) rotate(-90)`, 'text-anchor': 'middle' }, axes[1]),
    ...labelledLast.map(dot => mark(dot, x(dot.at[0]), y(dot.at[1]), width)),
  );
}
