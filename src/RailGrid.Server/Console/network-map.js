// @ts-check
import { el } from './dom.js';
import { labelsFor } from './map-labels.js';
import { chartWidth } from './parts.js';

/** @import { Child, Detail, Line } from './types.js' */

/** Okabe and Ito's, which colour-blind readers tell apart. */
const COLOURS = ['#0072b2', '#009e73', '#d55e00', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
const DASHES = ['none', '8 7', '1 7', '12 6 1 6'];
const MARGIN = 26;

/** A line that is called after a colour has it. Others take dashes once the colours run out. @param {Line[]} lines */
function pensOf(lines) {
  let unnamed = -1;
  return lines.map(({ name }) => {
    const word = name.split(/\W/)[0].toLowerCase();
    if (word !== 'white' && /^[a-z]+$/.test(word) && CSS.supports('color', word))
      return { stroke: word, 'stroke-dasharray': DASHES[0] };
    unnamed += 1;
    const round = Math.floor(unnamed / COLOURS.length) % DASHES.length;
    return { stroke: COLOURS[unnamed % COLOURS.length], 'stroke-dasharray': DASHES[round] };
  });
}

/** Lines that are drawn alike share an entry. @param {Line[]} lines @param {Record<string, string>[]} pens */
function legendOf(lines, pens) {
  const looks = pens.map(pen => JSON.stringify(pen));
  const entries = [...new Set(looks)].map(look => {
    const sample = el('svg:polyline', { points: '2,5 22,5', 'stroke-width': 4, ...pens[looks.indexOf(look)] });
    const names = lines.filter((_, index) => looks[index] === look).map(line => line.name);
    return el('span', {}, el('svg:svg', { viewBox: '0 0 24 10', 'aria-hidden': 'true' }, sample), names.join(', '));
  });
  return el('div', { class: 'legend' }, ...entries);
}

/** Termini, and then interchanges, are named first. @param {Line[]} lines @returns {(id: string) => number} */
function importanceOn(lines) {
  const ends = new Set(lines.flatMap(line => [line.stations[0], line.stations.at(-1)]));
  const calls = lines.map(line => new Set(line.stations));
  return id => calls.filter(own => own.has(id)).length + (ends.has(id) ? lines.length : 0);
}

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
  const zoom = Math.min((width - 2 * MARGIN) / wide, 520 / high);
  const indent = (width - zoom * wide) / 2;
  const places = new Map(
    stations.map(({ id }, index) => [id, [indent + zoom * (east[index] - left), MARGIN + zoom * (south[index] - top)]]),
  );

  const pens = pensOf(lines);

  // Lines that share track lie on each other, so the earlier ones are wider.
  const paths = lines.map((line, index) =>
    el('svg:polyline', {
      points: line.stations.map(id => places.get(id)).join(' '),
      ...pens[index],
      'stroke-width': 2.5 + (4 * (lines.length - 1 - index)) / lines.length,
    }),
  );
  const importance = importanceOn(lines);
  const named = stations
    .toSorted((one, other) => importance(other.id) - importance(one.id))
    .map(({ id, name }) => ({ name, x: places.get(id)?.[0] ?? 0, y: places.get(id)?.[1] ?? 0 }));
  const radius = stations.length > 100 ? 2 : 4;
  const dots = named.map(({ name, x, y }) =>
    el('svg:circle', { class: 'station', cx: x, cy: y, r: radius }, el('svg:title', {}, name)),
  );
  const height = zoom * high + 2 * MARGIN;
  const frame = { viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': 'Map of the lines' };
  const map = el('svg:svg', frame, ...paths, ...dots, ...labelsFor(named, width, height));
  return el('div', {}, map, legendOf(lines, pens));
}
