/**
 * @typedef {object} Dot  A point among the objectives.
 * @property {Row} row
 * @property {string} name
 * @property {string} colour
 * @property {d3.SymbolType} symbol
 * @property {number} area
 * @property {boolean} [chosen]
 * @property {string} [tag]  Written beside it.
 * @property {() => void} [choose]
 */

/**
 * Draws fronts, and lets the pointer choose the nearest point. Returns the height.
 * @param {Canvas} canvas @param {string[]} objectives @param {number} top @param {{ pen: Pen, rows: Row[] }[]} curves @param {Dot[]} all
 * @param {(row: Row) => boolean} within  The points that the axes must cover, beside the chosen one.
 */
function plotFronts(canvas, [first, second], top, curves, all, within) {
  const { svg, width, say } = canvas, bottom = top + Math.min(340, width * 0.7);
  const framed = [...all.filter(dot => dot.chosen || within(dot.row)).map(dot => dot.row), ...curves.flatMap(({ rows }) => rows.filter(within))];
  const y = scaleAround(framed.map(row => row[second]), [bottom, top]);
  const x = scaleAround(framed.map(row => row[first]), [axisUp(canvas, y, heading(second)), width - 16]);
  axisAcross(svg, x, top, bottom, heading(first));
  /** @param {Row} row @returns {Point} */
  const at = row => [x(row[first]), y(row[second])];
  const [start, end] = x.range(), dots = all.filter(({ row }) => [at(row)].every(([left, up]) => left >= start && left <= end && up >= top && up <= bottom));

  draw(draw(svg, 'clipPath', { id: 'front-plot' }), 'rect', { x: start, y: top, width: end - start, height: bottom - top });
  for (const { pen, rows } of curves) draw(svg, 'path',
    { d: d3.line().digits(1)(rows.map(at)), ...stroke(pen, 1.2), opacity: 0.6, 'clip-path': 'url(#front-plot)' });
  for (const dot of d3.sort(dots, ({ area }) => area)) {
    const [left, up] = at(dot.row), after = dot.name.startsWith(TODAY) ? left < width - 70 : left < start + 50;
    marker(svg, dot.symbol, left, up, dot.area, { fill: dot.colour, stroke: '#fff', 'stroke-width': 0.7, 'data-point': dot.name });
    if (dot.chosen) draw(svg, 'circle', { cx: left, cy: up, r: 11, ...stroke({ colour: INK }, 2), 'pointer-events': 'none' });
    if (!dot.tag) continue;
    const style = { 'text-anchor': after ? 'start' : 'end', 'font-weight': 600, 'pointer-events': 'none' };
    draw(svg, 'text', { x: left + (after ? 12 : -12), y: Math.min(bottom - 3, up + (dot.tag === TODAY ? -7 : 16)), ...style }, dot.tag);
  }

  /** Of points that coincide, one that can be chosen. @param {MouseEvent} event */
  function nearest(event) {
    const [left, up] = d3.pointer(event, svg);
    return d3.least(dots, dot => Math.hypot(at(dot.row)[0] - left, at(dot.row)[1] - up) + (dot.choose ? 0 : 0.5));
  }
  /** @param {Dot} [dot] */
  const describe = dot => say(dot ? `${dot.name}: ${[first, second].map(column => `${nameAndUnit(column)[0]} ${amount(column, dot.row[column])}`).join(', ')}` : '');
  svg.style.cursor = 'pointer';
  svg.addEventListener('pointermove', event => describe(nearest(event)));
  svg.addEventListener('pointerleave', () => say(''));
  svg.addEventListener('click', event => nearest(event)?.choose?.());

  // The keys count from the last one pressed, since a plan takes a moment to show.
  const open = all.filter(dot => dot.choose);
  let current = open.findIndex(dot => dot.chosen);
  /** @param {number} index */
  const go = index => {
    describe(open[current = Math.max(0, Math.min(open.length - 1, index))]);
    open[current].choose?.();
  };
  onKeys(canvas, { ArrowLeft: () => go(current - 1), ArrowRight: () => go(current + 1), Home: () => go(0), End: () => go(open.length - 1) });
  return bottom + AXIS_HEIGHT;
}

/**
 * The ends of a front can be many times the size of its useful part, and squeeze that into a corner. That part is then offered alone,
 * and shown first if there is a today to compare with.
 * @param {string[]} objectives @param {Row[]} plans @param {Row[]} anchors  What must be in view.
 * @param {(within: (row: Row) => boolean, note: string) => Content} build
 */
function rangeChooser(objectives, plans, anchors, build) {
  const limits = objectives.map(column => d3.max(anchors, row => row[column]) ?? 0);
  /** @param {Row} row */
  const near = row => objectives.every((column, i) => !(limits[i] > 0 && row[column] > 1.5 * limits[i]));
  const close = plans.filter(near), squeezed = plans.some(row => row[objectives[1]] > 5 * limits[1]) && close.length >= plans.length / 3;
  /** @type {[string, string][]} */
  const ranges = [['close', 'near the recommended plan'], ['whole', 'the whole front']];
  const hasToday = anchors.some(row => !row.plan && objectives[0] in row);
  return chooser('Range', !squeezed ? ranges.slice(1) : hasToday ? ranges : ranges.toReversed(), range =>
    [range === 'close' ? build(near, `, close up (${plans.length} plans in all)`) : build(() => true, '')]);
}

/** @param {Summary} summary @param {() => Row} chosen @param {(id: string) => void} choose */
function frontChart({ plans, today, recommended, objectives, today_is }, chosen, choose) {
  const anchors = [...plans.filter(row => row.plan === recommended), today ?? {}];
  return rangeChooser(objectives, plans, anchors, (within, note) => chart(`Pareto front${note}`, 'Click a point, or press ← and →.', canvas => {
    const id = chosen().plan, plain = { colour: PLAN_COLOUR, symbol: d3.symbolCircle }, best = { colour: INK, symbol: d3.symbolStar };
    const now = { colour: TODAY_COLOUR, symbol: d3.symbolDiamond };
    /** @type {Dot[]} */
    const dots = plans.map(row => ({
      row,
      name: row.plan,
      ...(row.plan === recommended ? { ...best, area: 110 } : { ...plain, area: plans.length > 60 ? 28 : 50 }),
      chosen: row.plan === id,
      tag: row.plan === id ? id : undefined,
      choose: hasPart(row.plan) ? () => choose(row.plan) : undefined,
    }));
    const keys = [{ label: 'plan', ...plain }, { label: 'recommended', ...best }];
    if (today && objectives.every(column => column in today)) {
      dots.push({ row: today, name: today_is ?? TODAY, ...now, area: 100, chosen: id === TODAY, tag: TODAY, choose: hasPart(TODAY) ? () => choose(TODAY) : undefined });
      keys.push({ label: today_is && today_is !== TODAY ? today_is : 'today’s timetable', ...now });
    }
    return plotFronts(canvas, objectives, legend(canvas, keys) + 4, [{ pen: plain, rows: plans }], dots, within);
  }));
}
