/** Speed profiles and traction energy, from runs.csv. @param {Scene} scene @returns {View | undefined} */
function energyView(scene) {
  const { report, plan, trips, corridor } = scene, runs = d3.group(plan.sheets['runs.csv'] ?? [], row => row.trip);
  if (runs.size === 0) return undefined;
  const view = { id: 'energy', title: 'Speed and energy' };
  const along = trips.filter(trip => runs.has(trip.name) && corridor.stretches(trip).length > 0);
  if (along.length === 0) return { ...view, body: [paragraph(`No train of this plan runs along ${corridor.name}.`)] };

  /** @param {string} name */
  function train(name) {
    const own = runs.get(name) ?? [];
    return [
      chart(`Speed profile of ${name}`, 'Point at a run, or use the arrow keys.', canvas => paintSpeeds(canvas, report, own)),
      table(['From', 'To', 'Leaves', 'Run (s)', 'Scheduled (s)', 'Top speed (km/h)', 'Load (passengers)', 'Energy (kWh)'], own.map(run => [
        stationName(report, run.from), stationName(report, run.to), run.departure, run.run_s, run.scheduled_run_s, run.top_speed_kmh, Math.round(run.load),
          run.energy_kwh,
      ])),
    ];
  }
  return {
    ...view,
    body: [
      aside('Each run is full acceleration, a steady speed, and full braking. Energy is net of what braking gives back.'),
      chooser('Train', d3.sort(along, trip => -trip.calls.length).map(trip => [trip.name, trip.name]), train),
      chart(`Traction energy by section along ${corridor.name}`, 'Point at a bar, or use the arrow keys.', canvas => paintEnergy(canvas, scene, along, runs)),
    ],
  };
}

/** @param {Canvas} canvas @param {ReportData} report @param {Row[]} runs */
function paintSpeeds(canvas, report, runs) {
  const { svg, width } = canvas, top = 12, bottom = top + 220, starts = [0, ...d3.cumsum(runs, run => run.metres / 1000)];
  const y = d3.scaleLinear([0, 1.05 * (d3.max(runs, run => run.top_speed_kmh) ?? 1)], [bottom, top]).nice();
  const x = d3.scaleLinear([0, starts[runs.length]], [axisUp(canvas, y, 'Speed (km/h)'), width - 16]);
  axisAcross(svg, x, bottom, bottom, 'Distance (km)', numberTicks(x, 60));

  readable(canvas, runs.map((run, i) => {
    // At a constant acceleration, distance goes with the square of the speed.
    const [rise, fall] = [run.accelerate_s, run.brake_s].map(time => time * run.top_speed_kmh / 7200), shares = d3.range(11).map(n => n / 10);
    /** @type {Point[]} */
    const points = [...shares.map(s => [starts[i] + rise * s * s, s]), ...shares.toReversed().map(s => [starts[i + 1] - fall * s * s, s])]
      .map(([km, share]) => [x(km), y(share * run.top_speed_kmh)]);
    return [
      draw(svg, 'path', { class: 'run', d: d3.line().digits(1)(points), ...stroke({ colour: PLAN_COLOUR }, 2), fill: PLAN_COLOUR, 'fill-opacity': 0.08 }),
      () => `${stationName(report, run.from)} to ${stationName(report, run.to)}: ${run.run_s} s, up to ${number(run.top_speed_kmh)} km/h, ${number(run.energy_kwh)} kWh`,
    ];
  }));

  const names = [...runs.map(run => run.from), runs[runs.length - 1].to].map(id => stationName(report, id)), places = spread(starts.map(x), 11);
  const room = Math.min(150, Math.max(...names.map(name => textWidth(name, 11))) + 1), under = bottom + AXIS_HEIGHT + 4;
  names.forEach((name, i) => label(svg, name, { transform: `translate(${places[i] + 4} ${under}) rotate(-90)`, 'text-anchor': 'end', 'font-size': 11 }, room));
  return under + room + 4;
}

/** @param {Canvas} canvas @param {Scene} scene @param {Trip[]} trips @param {Map<string, Row[]>} runs */
function paintEnergy(canvas, { report, corridor }, trips, runs) {
  const { svg, width } = canvas, names = corridor.stations.map(station => report.stations[station].name);
  const bars = d3.sort(d3.flatRollup(trips.flatMap(corridor.stretches),
    own => d3.sum(own, ({ trip, from }) => runs.get(trip.name)?.[trip.calls.indexOf(from)]?.energy_kwh), ({ a }) => a, ({ b }) => b), ([a, b]) => a + b);
  const ways = [{ label: 'down the chart ↓', colour: PALETTE.blue }, { label: 'up the chart ↑', colour: PALETTE.orange }]
    .filter((_, up) => bars.some(([a, b]) => +(a > b) === up));
  const top = legend(canvas, ways, 'Trains running:') + 4, height = Math.max(16, Math.min(32, 260 / names.length)), bottom = top + height * (names.length - 1);
  const left = namesDown(canvas, names.map((name, i) => [top + i * height, name])), thickness = (height - 4) / ways.length;
  const x = d3.scaleLinear(/** @type {number[]} */ (d3.extent([0, ...bars.map(([, , energy]) => energy)])), [left, width - 16]).nice();
  axisAcross(svg, x, top, bottom + 3, 'Energy of all runs (kWh)', numberTicks(x, 60));
  readable(canvas, bars.map(([a, b, energy]) => {
    const way = a > b ? ways.length - 1 : 0;
    const box = { x: x(Math.min(0, energy)), y: top + Math.min(a, b) * height + 2 + way * thickness, width: Math.abs(x(energy) - x(0)), height: thickness };
    return [draw(svg, 'rect', { ...box, fill: ways[way].colour }), () => `${names[a]} to ${names[b]}: ${number(energy)} kWh`];
  }));
  return bottom + 3 + AXIS_HEIGHT;
}
