/* exported paintNetwork, paintStation */

/** Between lines that run side by side, with room for their minutes. */
const LEG_SPACING = 15;

/** What the two minutes at one end take. */
const MINUTES_LENGTH = 62;

/**
 * @param {Canvas} canvas
 * @param {Scene} scene
 * @param {Leg[]} legs
 */
function paintNetwork(canvas, scene, legs) {
  const nodes = [...new Set(legs.flatMap(leg => leg.ends))];
  const edges = legs.map(leg => leg.ends.map(end => nodes.indexOf(end)));

  // Every leg gets the same length, since it needs room for its minutes however short it is on the ground.
  const points = nodes.length > 1 ? relax(stopsBetween(nodes.length, edges)) : [[0, 0]];
  const upright = points.map(([x, y]) => (canvas.width < 500 ? [y, x] : [x, y]));
  return paintLegs(
    canvas,
    scene,
    legs,
    new Map(d3.zip(nodes, /** @type {any[]} */ (upright)).map(([id, at]) => [id, at])),
  );
}

/**
 * One station, with its neighbours around it.
 * @param {Canvas} canvas
 * @param {Scene} scene
 * @param {Leg[]} legs
 * @param {string} id
 */
function paintStation(canvas, scene, legs, id) {
  const others = [...new Set(legs.flatMap(leg => leg.ends))].filter(end => end !== id);
  const first = canvas.width < 500 ? Math.PI / 2 : 0;
  const places = new Map([[id, [0, 0]]]);

  // A neighbour with more lines gets more of the circle.
  const widths = others.map(other => 3 + legs.filter(leg => leg.ends.includes(other)).length);
  others.forEach((other, n) => {
    const before = d3.sum(widths.slice(0, n)) + (widths[n] - widths[0]) / 2;
    const angle = first + (2 * Math.PI * before) / d3.sum(widths);
    places.set(other, [Math.cos(angle), Math.sin(angle)]);
  });
  return paintLegs(canvas, scene, legs, places);
}

/**
 * @param {Canvas} canvas
 * @param {Scene} scene
 * @param {Leg[]} legs
 * @param {Map<string, number[]>} places  On any scale.
 */
function paintLegs(canvas, { report }, legs, places) {
  const lines = d3.rollup(
    legs,
    own => own[0].trains,
    leg => leg.line,
  );
  const pen = linePens({ ...report, shapes: [...lines.keys()].map(line => ({ line, direction: 0, calls: [] })) });
  const keys = [...lines].map(([line, trains]) => ({
    label: `${lineName(line)} ×${trains}`,
    line: true,
    ...pen(line),
  }));
  const top = legend(canvas, keys, 'Trains in a period');

  const bundles = d3.groups(legs, leg => JSON.stringify(leg.ends)).map(([, own]) => own);
  const { at, height, unit } = fitNodes(places, canvas.width, top, d3.max(bundles, own => own.length) ?? 1);
  const spacing = unit > 2 * MINUTES_LENGTH ? LEG_SPACING : 2;
  const radii = d3.rollup(
    bundles.flatMap(own => own[0].ends.map(end => ({ end, radius: 4 + (own.length * spacing) / 2 }))),
    all => d3.max(all, own => own.radius) ?? 0,
    own => own.end,
  );

  /** @param {Leg} leg @param {number} side @returns {Mark} */
  function paintLeg(leg, side) {
    const [near, far] = d3.sort(
      leg.ends,
      end => at(end)[0],
      end => at(end)[1],
    );
    const [dx, dy] = d3.zip(at(far), at(near)).map(([to, from]) => to - from);
    const length = Math.hypot(dx, dy);
    const transform = `translate(${at(near)}) rotate(${(Math.atan2(dy, dx) * 180) / Math.PI}) translate(0 ${side * spacing})`;
    const group = draw(canvas.svg, 'g', { transform });
    const path = draw(group, 'path', {
      class: 'leg',
      d: `M0 0H${length}`,
      ...stroke(pen(leg.line), spacing > 2 ? 2.5 : 1.5),
    });
    const [start, end] = [radii.get(near) ?? 0, length - (radii.get(far) ?? 0)];
    if (spacing > 2 && end - start > MINUTES_LENGTH) {
      const clear = Math.min(22, Math.max(2, (end - start - 2 * MINUTES_LENGTH) / 2));
      writeMinutes(group, leg.minutes.get(near), start + clear, 1);
      writeMinutes(group, leg.minutes.get(far), end - clear, -1);
    }
    return [path, () => describeLeg(report, leg)];
  }

  readable(
    canvas,
    bundles.flatMap(own => own.map((leg, n) => paintLeg(leg, n - (own.length - 1) / 2))),
  );
  for (const [id, r] of radii) {
    const [cx, cy] = at(id);
    draw(canvas.svg, 'circle', { cx, cy, r, fill: '#fff', stroke: INK, 'stroke-width': 1.5 });
  }
  for (const [id, radius] of radii) nameNode(canvas, stationName(report, id), at(id), radius);
  return height;
}

/**
 * @param {Map<string, number[]>} places
 * @param {number} width
 * @param {number} top
 * @param {number} widest  The most lines side by side.
 */
function fitNodes(places, width, top, widest) {
  const [[west = 0, east = 0], [north = 0, south = 0]] = [0, 1].map(axis =>
    d3.extent(places.values(), place => place[axis]),
  );
  const margin = 30 + Math.min(width / 10, (widest * LEG_SPACING) / 2);
  const across = Math.min(420, (width - 2 * margin) / (east - west || 1e-9));
  const down = Math.min(200 + widest * LEG_SPACING, 760 / (south - north || 1e-9));

  /** @param {string} id */
  function at(id) {
    const [x, y] = places.get(id) ?? [0, 0];
    return [width / 2 + (x - (west + east) / 2) * across, top + margin + (y - north) * down];
  }
  return { at, height: top + 2 * margin + (south - north) * down, unit: Math.min(across, down) };
}

/**
 * @param {Element} group  Whose x axis is the line.
 * @param {Minutes | undefined} minutes
 * @param {number} x  Next to the station.
 * @param {number} outwards  1 or -1.
 */
function writeMinutes(group, minutes, x, outwards) {
  const style = { y: -3, 'font-size': 10.5, 'text-anchor': outwards > 0 ? 'start' : 'end', 'pointer-events': 'none' };
  const arrival = pastTheHour(minutes?.arrival);
  draw(group, 'text', { ...style, x, fill: QUIET }, arrival);
  draw(
    group,
    'text',
    { ...style, x: x + outwards * (textWidth(arrival, 10.5) + 5), 'font-weight': 700 },
    pastTheHour(minutes?.departure),
  );
}

/** As on a poster, a train is never earlier than it says. @param {number} [minute] */
const pastTheHour = minute => (minute === undefined ? '' : String(Math.floor(minute)).padStart(2, '0'));

/**
 * @param {Canvas} canvas
 * @param {string} name
 * @param {number[]} point
 * @param {number} radius
 */
function nameNode({ svg, width }, name, [x, y], radius) {
  const half = textWidth(name) * 0.56;
  const halo = { stroke: '#fff', 'stroke-width': 3, 'paint-order': 'stroke', 'pointer-events': 'none' };
  const place = { x: Math.max(half, Math.min(width - half, x)), y: half < radius ? y + 4 : y + radius + 13 };
  draw(svg, 'text', { ...place, 'text-anchor': 'middle', 'font-weight': 600, ...halo }, name);
}

/**
 * @param {ReportData} report
 * @param {Leg} leg
 */
function describeLeg(report, { line, ends, minutes }) {
  const ways = [ends, ends.toReversed()].filter(([from]) => minutes.get(from)?.departure !== undefined);
  const words = ways.map(
    ([from, to]) =>
      `${stationName(report, from)} ${pastTheHour(minutes.get(from)?.departure)} to ` +
      `${stationName(report, to)} ${pastTheHour(minutes.get(to)?.arrival)}`,
  );
  return `${capital(lineName(line))}: ${words.join('; ')}`;
}
