const SLOTS = [300, 600, 900, 1200, 1800, 3600, 7200];

/** @typedef {{ section: number, slot: number, trains: number, load: number, room: number, fullest: number, left: number }} HeatCell */

/** Load by section and time, one map a direction. @param {Scene} scene @returns {View | undefined} */
function heatView(scene) {
  const { report, corridor, trips, day } = scene;
  const stretches = trips.flatMap(corridor.stretches).filter(({ from }) => from.load !== undefined);
  if (stretches.length === 0) return undefined;

  // Slots are no shorter than most gaps between trains, or the map would be full of holes.
  const [first, last] = timeSpan(scene);
  const gaps = [...d3.group(stretches, ({ a, b }) => a * 1e4 + b).values()].flatMap(own =>
    d3.pairs(d3.sort(own.map(({ from }) => from.departure)), (a, b) => b - a));
  const slot = SLOTS.find(seconds => seconds >= (last - first) / 44 && seconds >= (d3.quantile(gaps, 0.9) ?? 0)) ?? 3600;
  const ways = [true, false].map(down => ({ down, cells: heatCells(stretches.filter(({ a, b }) => a < b === down), slot) })).filter(way =>
    way.cells.length > 0);
  const mostLeft = d3.max(ways.flatMap(way => way.cells), cell => cell.left) ?? 0,
    ends = [corridor.stations[0], corridor.stations[corridor.stations.length - 1]];

  /** @type {[string, string][]} */
  const measures = [['mean', 'average load'], ['fullest', 'fullest train']];
  if (mostLeft > 0) measures.push(['left', 'passengers left behind']);
  /** @param {boolean} down */
  const way = down => ends[0] === ends[1] ? `${down ? 'down' : 'up'} the chart` : `towards ${report.stations[ends[+down]].name}\u00a0${down ? '↓' : '↑'}`;
  return {
    id: 'load',
    title: 'Load',
    body: [
      aside(`Along ${corridor.name}${day ? ` on ${day}` : ''}, by section and by the ${slot / 60} minutes in which trains enter it. White means no train.`),
      chooser('Show', measures, measure => [html('div', { class: 'pair' }, ...ways.map(({ down, cells }) =>
        chart(`${capital(new Map(measures).get(measure) ?? '')} ${way(down)}`, 'Point at a cell, or use the arrow keys.',
          canvas => paintHeat(canvas, scene, cells, { down, slot, measure, mostLeft }))))]),
    ],
  };
}

/** @param {Stretch[]} stretches @param {number} seconds @returns {HeatCell[]} */
function heatCells(stretches, seconds) {
  /** @type {Map<number, HeatCell>} */
  const cells = new Map();
  for (const { trip, from, a, b } of stretches) {
    const slot = Math.floor(from.departure / seconds), load = from.load ?? 0;
    for (let section = Math.min(a, b); section < Math.max(a, b); section++) {
      const key = section * 1e4 + slot, cell = cells.get(key) ?? { section, slot, trains: 0, load: 0, room: 0, fullest: 0, left: 0 };
      cell.trains++;
      cell.load += load;
      cell.room += trip.capacity;
      cell.fullest = Math.max(cell.fullest, load / trip.capacity);
      if (section === (a < b ? a : a - 1)) cell.left += from.left ?? 0;
      cells.set(key, cell);
    }
  }
  return d3.sort(cells.values(), cell => cell.section, cell => cell.slot);
}

/** @param {Canvas} canvas @param {Scene} scene @param {HeatCell[]} cells @param {{ down: boolean, slot: number, measure: string, mostLeft: number }} map */
function paintHeat(canvas, scene, cells, { down, slot, measure, mostLeft }) {
  const { svg, width } = canvas, names = scene.corridor.stations.map(station => scene.report.stations[station].name);
  const step = d3.tickStep(0, mostLeft || 1, 3), limits = d3.range(1, Math.min(RAMP.length, Math.ceil(mostLeft / step))).map(i => i * step);
  const leftKeys = [...limits.map(limit => `under ${number(limit)}`), `${limits.length > 0 ? `${number(limits.length * step)} or more` : 'some'}`]
    .map((text, i, all) => ({ label: text, colour: RAMP[RAMP.length - all.length + i] }));
  const loadKeys = d3.range(0, 1.1, 0.2).map(share => ({ label: percent(share), colour: loadColour(share) }));
  const none = { label: 'none', colour: '#eceef1' };
  const top = (measure === 'left' ? legend(canvas, [none, ...leftKeys], 'Passengers:') : legend(canvas, loadKeys, 'Of capacity:')) + 4;
  /** @param {HeatCell} cell */
  const colour = cell => measure !== 'left' ? loadColour(measure === 'mean' ? cell.load / cell.room : cell.fullest)
    : cell.left > 0 ? leftKeys[d3.bisectRight(limits, cell.left)].colour : none.colour;

  const height = Math.max(12, Math.min(36, 260 / names.length)), bottom = top + height * (names.length - 1), [first, last] = timeSpan(scene);
  const left = namesDown(canvas, names.map((name, i) => [top + i * height, name]));
  const x = d3.scaleLinear([Math.floor(first / slot) * slot, (Math.floor(last / slot) + 1) * slot], [left, width - 16]);
  timeAxis(svg, x, bottom, bottom + 3);
  const across = x(slot) - x(0);
  readable(canvas, cells.map(cell => [
    draw(svg, 'rect', { class: 'cell', x: x(cell.slot * slot).toFixed(1), y: top + cell.section * height, width: (across - 0.5).toFixed(1),
      height: height - 0.5, fill: colour(cell) }),
    () => `${names[cell.section + +!down]} to ${names[cell.section + +down]}, ${clock(cell.slot * slot)}–${clock((cell.slot + 1) * slot)}: ${count(cell.trains, 'train')}, `
      + `${count(Math.round(cell.load), 'passenger')}, ${percent(cell.load / cell.room)} of capacity on average and ${percent(cell.fullest)} in the fullest train${cell.left > 0 ? `, ${number(cell.left)} left behind` : ''}`,
  ]));
  return bottom + 3 + AXIS_HEIGHT;
}
