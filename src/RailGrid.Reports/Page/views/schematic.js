/** The network with the plan's routings. @param {Scene} scene @returns {View | undefined} */
function schematicView(scene) {
  const { report, trips } = scene;
  if (!choices.has('layout')) choices.set('layout', layOut(report));
  const services = d3.groups(trips, trip => trip.line, trip => trip.direction).flatMap(([line, ways]) =>
    d3.sort(ways, ([direction]) => direction).map(([direction, own]) => {
    // Trains may start along the line, so gaps are measured at the first stop that most of them make.
    const busiest = d3.greatest(d3.group(own.flatMap(boardings), call => call.station).values(), calls => calls.length) ?? [];
    const times = d3.sort(own.map(trip => trip.calls[0].departure)), gaps = d3.pairs(d3.sort(busiest.map(call => call.departure)), (a, b) => (b - a) / 60);
    return [bound(report, line, direction), own.length, clock(times[0], true), clock(times[times.length - 1], true), d3.min(gaps), d3.median(gaps), d3.max(gaps)];
  }));
  return {
    id: 'network',
    title: 'Network',
    body: [
      chart('The network and its routings', 'Point at a station, or use the arrow keys.', canvas => paintSchematic(canvas, scene, choices.get('layout'))),
      table(['Routing', 'Trips', 'First', 'Last', 'Shortest headway (min)', 'Median (min)', 'Longest (min)'], services),
    ],
  };
}

/** @param {Canvas} canvas @param {Scene} scene @param {{ points: Map<number, Point>, mapped: boolean }} layout */
function paintSchematic(canvas, { report, trips, pen }, layout) {
  const { svg, width } = canvas, lines = [...new Set(trips.map(trip => trip.line))];
  /** The lines that run over each piece of track, whichever way. @type {Map<string, Set<string>>} */
  const track = new Map();
  /** @param {Call} a @param {Call} b */
  const linesOver = (a, b) => {
    const key = `${Math.min(a.station, b.station)} ${Math.max(a.station, b.station)}`;
    return track.get(key) ?? /** @type {Set<string>} */ (track.set(key, new Set()).get(key));
  };
  for (const pattern of report.patterns) d3.pairs(callsOf(pattern, 0), linesOver);
  for (const trip of trips) d3.pairs(trip.calls, (a, b) => linesOver(a, b).add(trip.line));
  const idle = { label: 'no trains', colour: '#c4c9cf' }, keys = lines.map(line => ({ label: line, ...pen(line) }));
  const top = legend(canvas, [...keys, ...([...track.values()].some(own => own.size === 0) ? [idle] : [])].map(key => ({ ...key, line: true })));
  const { at, bottom } = fitLayout(layout, width, top);

  /** @type {Map<number, { lines: Set<string>, sections: number, widest: number }>} */
  const stations = new Map([...layout.points.keys()].map(station => [station, { lines: new Set(), sections: 0, widest: 1 }]));
  const thickness = width < 500 ? 2.5 : 3.5, taken = /** @type {number[][]} */ ([]);
  for (const [key, own] of track) {
    const ends = key.split(' ').map(Number), [[x1, y1], [x2, y2]] = d3.sort(ends.map(at), ([x, y]) => x + y / 2), length = Math.hypot(x2 - x1, y2 - y1) || 1;
    const pens = own.size > 0 ? keys.filter(({ label: line }) => own.has(line)) : [idle];
    pens.forEach((style, i) => {
      const shift = (i - (pens.length - 1) / 2) * (thickness + 0.5) / length;
      draw(svg, 'path', { d: `M${x1 + shift * (y1 - y2)} ${y1 + shift * (x2 - x1)}l${x2 - x1} ${y2 - y1}`, ...stroke(style, thickness) });
    });
    for (const share of d3.range(0, 1, 8 / length)) taken.push([x1 + share * (x2 - x1) - 2, y1 + share * (y2 - y1) - 2, 4, 4]);
    for (const station of ends.flatMap(end => stations.get(end) ?? [])) {
      own.forEach(line => station.lines.add(line));
      station.sections++;
      station.widest = Math.max(station.widest, pens.length);
    }
  }

  const termini = new Set(report.patterns.filter(({ line }) => lines.includes(line)).flatMap(({ calls }) => [calls[0], calls[calls.length - 4]]));
  const dots = [...stations].map(([index, { lines: own, sections, widest }]) => {
    const major = sections !== 2 || termini.has(index);
    return { name: report.stations[index].name, own, major, point: at(index), radius: major ? 2.5 + widest * thickness / 2 + 0.5 : thickness * 0.7 };
  });
  readable(canvas, dots.map(({ name, own, major, point: [cx, cy], radius }) => [
    draw(svg, 'circle', { cx, cy, r: radius, fill: '#fff', stroke: INK, 'stroke-width': major ? 1.8 : 1 }),
    () => `${name}: ${[...own].join(', ') || 'no trains'}`,
  ]));
  for (const dot of d3.sort(dots, ({ major }) => !major)) nameStation(svg, dot, taken, [0, top, width, bottom - top]);
  return bottom;
}

/**
 * Scales a layout to the page. One that is not a map is turned upright on a narrow screen.
 * @param {{ points: Map<number, Point>, mapped: boolean }} layout @param {number} width @param {number} top
 */
function fitLayout({ points, mapped }, width, top) {
  const turned = new Map([...points].map(([station, [x, y]]) => [station, !mapped && width < 500 ? [y, x] : [x, y]]));
  const [[west = 0, east = 0], [north = 0, south = 0]] = [0, 1].map(axis => d3.extent(turned.values(), point => point[axis]));
  const margin = Math.min(110, width / 8), tallest = Math.max(240, Math.min(680, 16 * points.size));
  const scale = Math.min((width - 2 * margin) / (east - west || 1e-9), tallest / (south - north || 1e-9));
  /** @param {number} station @returns {Point} */
  function at(station) {
    const [x, y] = turned.get(station) ?? [west, north];
    return [width / 2 + (x - (west + east) / 2) * scale, top + 36 + (y - north) * scale];
  }
  return { at, bottom: top + 72 + (south - north) * scale };
}

/**
 * Writes a name on the first side of its station that is free. Termini and junctions may cover a little track, but no name covers another.
 * @param {Element} svg @param {{ name: string, major: boolean, point: Point, radius: number }} dot
 * @param {number[][]} taken  Boxes as x, y, width and height. @param {number[]} frame
 */
function nameStation(svg, { name, major, point: [x, y], radius }, taken, frame) {
  const size = major ? 11 : 10, length = textWidth(name, size) * (major ? 1.12 : 1), gap = radius + 4, high = size + 1;
  const boxes = [
    [gap, -high / 2], [-gap - length, -high / 2], [-length / 2, -gap - high], [-length / 2, gap],
    [gap / 2, -gap - high], [gap / 2, gap], [-gap / 2 - length, -gap - high], [-gap / 2 - length, gap],
    ...major ? [[-length / 2, -gap - 2 * high], [-length / 2, gap + high]] : [],
  ].map(([dx, dy]) => [Math.max(0, Math.min(frame[2] - length, x + dx)), y + dy, length, high]).filter(box =>
    box[1] >= frame[1] && box[1] + high <= frame[1] + frame[3]);
  /** @param {number[]} box */
  const clashes = box => d3.sum(taken, other => +(box[0] < other[0] + other[2] && other[0] < box[0] + box[2] && box[1] < other[1] + other[3]
    && other[1] < box[1] + box[3]) * other[3] ** 2);
  const box = d3.least(boxes, clashes);
  if (!box || clashes(box) >= (major ? size * size : 1)) return;
  taken.push([box[0] - 3, box[1], length + 6, high]);
  const halo = { stroke: '#fff', 'stroke-width': 2.5, 'paint-order': 'stroke', 'pointer-events': 'none' };
  draw(svg, 'text', { x: box[0], y: box[1] + size - 1, 'font-size': size, 'font-weight': major && 600, fill: major ? INK : QUIET, ...halo }, name);
}
