// @ts-check
import { el } from './dom.js';
import { chartWidth } from './parts.js';

/** @import { Child, Detail } from './types.js' */

/** Okabe and Ito's, which colour-blind readers tell apart. */
const COLOURS = ['#0072b2', '#009e73', '#d55e00', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
const MARGIN = 22;
const MOST_NAMED = 30;

/** A line that is called after a colour has it. @param {string} name @param {number} index */
const colourOf = (name, index) => {
  const word = name.split(/\W/)[0].toLowerCase();
  return word !== 'white' && /^[a-z]+$/.test(word) && CSS.supports('color', word)
    ? word
    : COLOURS[index % COLOURS.length];
};

/**
 * The lines, as they lie. There is no map unless every station has coordinates.
 * @param {Detail} detail
 * @returns {Child}
 */
export function networkMap({ stations, lines }) {
  if (stations.some(station => station.lat === null || station.lon === null)) return null;
  const squeeze = Math.cos((Number(stations[0].lat) * Math.PI) / 180);
  const east = stations.map(station => Number(station.lon) * squeeze);
  const south = stations.map(station => -Number(station.lat));
  const [left, top] = [Math.min(...east), Math.min(...south)];
  const [wide, high] = [Math.max(...east) - left, Math.max(...south) - top];
  if (wide + high === 0) return null;

  const width = chartWidth();
  const zoom = Math.min((width - 2 * MARGIN) / wide, 380 / high);
  const indent = (width - zoom * wide) / 2;
  const places = new Map(
    stations.map(({ id }, index) => [id, [indent + zoom * (east[index] - left), MARGIN + zoom * (south[index] - top)]]),
  );

  // Lines that share track lie on each other, so the earlier ones are wider.
  const paths = lines.map((line, index) =>
    el('svg:polyline', {
      points: line.stations.map(id => places.get(id)).join(' '),
      stroke: colourOf(line.name, index),
      'stroke-width': 2.5 + (4 * (lines.length - 1 - index)) / lines.length,
    }),
  );
  const ends = new Set(lines.flatMap(line => [line.stations[0], line.stations.at(-1)]));
  const dots = stations.map(({ id, name }) => {
    const [x, y] = places.get(id) ?? [];
    const anchor = x < width / 4 ? 'start' : x > (3 * width) / 4 ? 'end' : 'middle';
    return el(
      'svg:g',
      {},
      el('svg:circle', { class: 'station', cx: x, cy: y, r: stations.length > 100 ? 2 : 4 }, el('svg:title', {}, name)),
      ends.has(id) &&
        ends.size <= MOST_NAMED &&
        el('svg:text', { class: 'place', x, y: y - 9, 'text-anchor': anchor }, name),
    );
  });
  const frame = { viewBox: `0 0 ${width} ${zoom * high + 2 * MARGIN}`, role: 'img', 'aria-label': 'Map of the lines' };
  return el('svg:svg', frame, ...paths, ...dots);
}
