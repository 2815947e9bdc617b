/** The fewest seconds that the diagram can be zoomed to. */
const CLOSEST_ZOOM = 300;

/** The time–distance diagram. @param {Scene} scene @returns {View} */
function diagramView(scene) {
  const { corridor, trips, day } = scene, stretches = trips.flatMap(corridor.stretches);
  const view = { id: 'diagram', title: 'Trains' };
  if (stretches.length === 0) return { ...view, body: [paragraph(`No train of this plan runs along ${corridor.name}${day ? ` on ${day}` : ''}.`)] };

  /** @type {[string, string][]} */
  const colourings = hasLoads(trips) ? [['load', 'load'], ['line', 'routing']] : [['line', 'routing']];
  if (worthsOf(scene.plan).size > 0) colourings.push(['worth', 'worth']);
  if (day) colourings.push(['outcome', 'shifted or not']);
  const moves = { zoom: (/** @type {number} */ _) => {}, pan: (/** @type {number} */ _) => {} };
  const title = `Time–distance diagram along ${corridor.name}${day ? `, ${day}` : ''}`;
  const hint = 'Drag to move; pinch, or hold Ctrl and turn the wheel, to zoom. Keys: + − ← →, and ↑ ↓ for each train.';
  return {
    ...view,
    body: [
      aside('Each line is a train, in either direction and of any routing that shares this track. The steeper, the faster.'),
      chooser('Colour by', colourings, colouring => [chart(title, hint, canvas => paintDiagram(canvas, scene, [...stretches, ...emptyStretches(scene)], colouring, moves))],
        button('Zoom in', () => moves.zoom(2)), button('Zoom out', () => moves.zoom(0.5)),
        button('Earlier', () => moves.pan(0.5)), button('Later', () => moves.pan(-0.5)), button('Show all', () => moves.zoom(1e-6))),
    ],
  };
}

/**
 * @param {Canvas} canvas @param {Scene} scene @param {Stretch[]} stretches @param {string} colouring
 * @param {{ zoom: (factor: number) => void, pan: (share: number) => void }} moves  Filled in, for the buttons.
 */
function paintDiagram(canvas, scene, stretches, colouring, moves) {
  const { svg, width } = canvas, { report, corridor } = scene, { places } = corridor;
  const { title, keys, keyOf } = withEmptyRuns(trainColours(scene, stretches.filter(({ trip }) => trip.line), colouring), stretches), layers = d3.group(stretches, keyOf);
  const top = legend(canvas, [...keys.map(({ label: text, colour, dash }) => ({ label: text, colour, dash, line: true })), ...railwayKeys(scene)], title) + 4;
  const bottom = top + Math.max(260, Math.min(600, 20 * places.length), 13 * places.length);
  const y = d3.scaleLinear([0, places[places.length - 1]], [top, bottom - 6]), rows = places.map(y);

  const left = namesDown(canvas, corridor.stations.map((station, i) => [rows[i], report.stations[station].name])), right = width - 44;
  for (const row of rows) draw(svg, 'path', { d: `M${left} ${row}H${right}`, stroke: RULE });
  for (const [value, text] of numberTicks(y, 55)) draw(svg, 'text', { x: right + 5, y: y(value) + 4, fill: QUIET }, text);
  draw(svg, 'text', { transform: `translate(${width - 12} ${(top + bottom) / 2}) rotate(90)`, 'text-anchor': 'middle' }, corridor.measure);
  draw(draw(svg, 'clipPath', { id: 'diagram-plot' }), 'rect', { x: left, y: top - 3, width: right - left, height: bottom - top + 3 });
  const axis = draw(svg, 'g', { class: 'times' }), plot = draw(svg, 'g', { 'clip-path': 'url(#diagram-plot)' });
  const paths = keys.map(key => draw(plot, 'path', { class: 'trains', ...stroke(key, 1.5) })), picked = draw(plot, 'path', stroke({ colour: INK }, 3));

  const whole = d3.scaleLinear(timeSpan(scene), [left, right]), [first, last] = whole.domain();
  let x = whole, visible = stretches;
  /** @param {Stretch[]} some */
  const outline = some => some.map(({ from, to, a, b }, i) =>
    (i > 0 && some[i - 1].to === from && some[i - 1].b === a ? '' : `M${x(from.departure).toFixed(1)} ${rows[a].toFixed(1)}`)
    + `L${x(to.arrival).toFixed(1)} ${rows[b].toFixed(1)}H${x(to.departure).toFixed(1)}`).join('');

  const zoom = /** @type {d3.ZoomBehavior<SVGSVGElement, unknown>} */ (d3.zoom())
    .scaleExtent([1, Math.max(1, (last - first) / CLOSEST_ZOOM)]).extent([[left, top], [right, bottom]]).translateExtent([[left, top], [right, bottom]])
    // The plain wheel and one finger still scroll the page.
    .filter(event => event.type === 'wheel' ? event.ctrlKey : event.touches ? event.touches.length > 1 : !event.button)
    .wheelDelta(event => -Math.sign(event.deltaY) * Math.min(0.5, Math.abs(event.deltaY) * 0.02))
    .on('zoom', ({ transform }) => {
      x = transform.rescaleX(whole);
      const [from, until] = x.domain(), inView = (/** @type {Stretch} */ stretch) => stretch.to.departure >= from && stretch.from.departure <= until;
      visible = stretches.filter(inView);
      axis.replaceChildren();
      railwayBackdrop(axis, scene, x, rows);
      timeAxis(axis, x, top, bottom);
      const thickness = Math.max(0.7, Math.min(1.8, 0.3 * (right - left) * places.length / visible.length));
      keys.forEach((key, i) => fill(paths[i], { d: outline(layers.get(key)?.filter(inView) ?? []), 'stroke-width': thickness.toFixed(1) }, []));
      picked.removeAttribute('d');
    });
  const area = d3.select(svg).call(zoom), [from, until] = choices.get('window') ?? openingWindow(scene, stretches, right - left);
  const scale = Math.max(1, (last - first) / (until - from)), start = Math.max(first, Math.min(from, last - (last - first) / scale));
  area.call(zoom.transform, d3.zoomIdentity.translate(left - scale * whole(start), 0).scale(scale));
  zoom.on('zoom.remember', () => choices.set('window', x.domain()));
  moves.zoom = factor => zoom.scaleBy(area, factor);
  moves.pan = share => zoom.translateBy(area, share * (right - left) / d3.zoomTransform(svg).k, 0);

  /** @param {Stretch} [stretch] */
  function pick(stretch) {
    picked.setAttribute('d', stretch ? outline(visible.filter(({ trip }) => trip === stretch.trip)) : '');
    canvas.say(stretch ? describeStretch(report, stretch) + worthInWords(scene.plan, stretch.trip) : '');
  }
  /** @param {PointerEvent} event */
  const point = event => pick(stretchAt(visible, x, rows, d3.pointer(event, svg)));
  fill(svg, { pointermove: point, pointerdown: point, pointerleave: (/** @type {PointerEvent} */ event) => event.pointerType === 'touch' || pick() }, []);
  let place = -1;
  /** Each train in view, where it is fullest. @param {number} step */
  function stepTrain(step) {
    const trains = d3.sort(d3.group(visible, ({ trip }) => trip).values(), own => own[0].from.departure);
    place = Math.max(0, Math.min(trains.length - 1, place + step));
    pick(d3.greatest(trains[place] ?? [], stretch => stretch.from.load ?? 0));
  }
  onKeys(canvas, {
    '+': () => moves.zoom(2), '=': () => moves.zoom(2), '-': () => moves.zoom(0.5), ArrowLeft: () => moves.pan(0.25), ArrowRight: () => moves.pan(-0.25),
    ArrowUp: () => stepTrain(-1), ArrowDown: () => stepTrain(1),
  });
  return bottom + AXIS_HEIGHT;
}

/**
 * @param {Scene} scene @param {Stretch[]} stretches @param {string} colouring
 * @returns {{ title?: string, keys: LegendKey[], keyOf: (stretch: Stretch) => LegendKey | undefined }}
 */
function trainColours({ pen, plan }, stretches, colouring) {
  if (colouring === 'worth') return worthColours(plan);
  if (colouring === 'outcome') return { keys: [OUTCOMES.runs, OUTCOMES.shifted], keyOf: ({ trip }) => trip.shifted ? OUTCOMES.shifted : OUTCOMES.runs };
  if (colouring === 'line') {
    const keys = [...new Set(stretches.map(({ trip }) => trip.line))].map(line => ({ label: line, ...pen(line) }));
    return { title: 'Routing:', keys, keyOf: ({ trip }) => keys.find(key => key.label === trip.line) };
  }
  const unknown = { label: 'not known', colour: '#9aa2ab' };
  return {
    title: 'Load:',
    keys: stretches.some(({ from }) => from.load === undefined) ? [unknown, ...LOAD_KEYS] : LOAD_KEYS,
    keyOf: ({ trip, from }) => from.load === undefined ? unknown : LOAD_KEYS[d3.bisectRight(LOAD_LIMITS, from.load / trip.capacity)],
  };
}

/**
 * Everything, if the trains can then be told apart. Otherwise the busiest hour, or without loads the first.
 * @param {Scene} scene @param {Stretch[]} stretches @param {number} pixels
 */
function openingWindow(scene, stretches, pixels) {
  const [first, last] = timeSpan(scene), trains = new Set(stretches.map(({ trip }) => trip)).size;
  const length = Math.max(1800, (last - first) * pixels / 16 / trains);
  if (length > 0.6 * (last - first)) return [first, last];
  if (!hasLoads(scene.trips)) return [first, first + length];
  const hours = d3.rollup(stretches, own => d3.sum(own, ({ from }) => from.load), ({ from }) => Math.floor(from.departure / 3600));
  const middle = 3600 * (d3.greatest(hours, ([, passengers]) => passengers)?.[0] ?? 0) + 1800;
  return [middle - length / 2, middle + length / 2];
}

/** The train within a few pixels of a point. @param {Stretch[]} stretches @param {Scale} x @param {number[]} rows @param {Point} point */
function stretchAt(stretches, x, rows, [left, up]) {
  /** @param {Stretch} stretch */
  function distance({ from, to, a, b }) {
    const along = (up - rows[a]) / (rows[b] - rows[a]);
    return along >= 0 && along <= 1 ? Math.abs(x(from.departure + along * (to.arrival - from.departure)) - left) : Infinity;
  }
  const nearest = d3.least(stretches, distance);
  return nearest && distance(nearest) < 14 ? nearest : undefined;
}

/** @param {ReportData} report @param {Stretch} stretch */
function describeStretch(report, { trip, from, to }) {
  return `${trip.name}: ${report.stations[from.station].name} ${clock(from.departure)} to ${report.stations[to.station].name} ${clock(to.arrival)}`
    + (from.load === undefined ? '' : `, ${number(Math.round(from.load))} aboard (${percent(from.load / trip.capacity)})`)
    + (from.left ? `, ${number(from.left)} left behind` : '');
}
