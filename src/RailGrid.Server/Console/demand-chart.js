// @ts-check
import { el } from './dom.js';
import { amount } from './figures.js';
import { chartWidth, rules, scale, ticks } from './parts.js';

const HEIGHT = 220;
const LEFT = 58;
const BOTTOM = HEIGHT - 26;

/** @param {number} hour */
const clock = hour => `${String(hour).padStart(2, '0')}:00`;

/**
 * A bar for the passengers of each hour.
 * @param {{ hour: number, passengers: number }[]} hours
 * @returns {SVGElement}
 */
export function demandChart(hours) {
  const width = chartWidth();
  const step = Math.min(90, (width - LEFT - 20) / hours.length);
  const up = ticks([0, ...hours.map(hour => hour.passengers)], 4);
  const y = scale(up, BOTTOM, 10);
  const labelEvery = Math.ceil(48 / step);
  const bars = hours.flatMap(({ hour, passengers }, index) => {
    const x = LEFT + index * step;
    const title = el('svg:title', {}, `From ${clock(hour)}: ${amount(passengers)} passengers`);
    return [
      el('svg:rect', { x: x + 1, y: y(passengers), width: step - 2, height: BOTTOM - y(passengers) }, title),
      index % labelEvery === 0 && el('svg:text', { x, y: BOTTOM + 17, 'text-anchor': 'middle' }, clock(hour)),
    ];
  });
  const frame = {
    viewBox: `0 0 ${width} ${HEIGHT}`,
    role: 'img',
    'aria-label': 'Passengers by the hour in which they set out',
  };
  return el('svg:svg', frame, ...rules(up, y, [LEFT, LEFT + step * hours.length]), ...bars);
}
