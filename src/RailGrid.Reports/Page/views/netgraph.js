/* exported netgraphView */

/**
 * @typedef {{ arrival?: number, departure?: number }} Minutes  Of a line's first train of the period, at one end.
 * @typedef {{ line: string, trains: number, ends: string[], minutes: Map<string, Minutes> }} Leg  A line between two nodes.
 */

/** With more nodes than this, the whole network has no room for minutes, so one station is shown first. */
const LEGIBLE_NODES = 12;

/**
 * The repeating period as schedulers draw it: stations, lines, the minutes at each end, and the waits at interchanges.
 * @param {Scene} scene
 * @returns {View | undefined}
 */
function netgraphView(scene) {
  const events = scene.plan.sheets['minutes.csv'];
  if (!events) return undefined;
  const changes = scene.plan.sheets['interchanges.csv'] ?? [];
  const legs = legsOf(events);
  const changing = d3.rollup(
    changes,
    rows => d3.sum(rows, row => row.passengers),
    row => row.station,
  );
  const nodes = d3.sort(new Set(legs.flatMap(leg => leg.ends)), id => -(changing.get(id) ?? 0));

  /** @type {[string, string][]} */
  const stations = d3
    .sort(d3.union(nodes, changing.keys()), id => -(changing.get(id) ?? 0))
    .map(id => [`at ${id}`, stationName(scene.report, id)]);
  /** @type {[string, string]} */
  const whole = ['all', 'the whole network'];
  const hint = 'Point at a line, or use the arrow keys.';

  /** @param {string} choice */
  function build(choice) {
    if (choice === 'all') {
      const figure = chart('Netgraph', hint, canvas => paintNetwork(canvas, scene, legs));
      return [figure, changesTable(scene.report, d3.sort(changes, row => -row.passengers).slice(0, 15))];
    }
    const id = choice.slice('at '.length);
    const around = legsOf(events, id).filter(leg => leg.ends.includes(id));
    return [
      chart(`Netgraph around ${stationName(scene.report, id)}`, hint, canvas =>
        paintStation(canvas, scene, around, id),
      ),
      changesTable(
        scene.report,
        changes.filter(row => row.station === id),
      ),
    ];
  }

  const options = nodes.length > LEGIBLE_NODES ? [...stations, whole] : [whole, ...stations];
  const words =
    'At each end of a line are the minutes of its first train in the period: the arrival next to the ' +
    'station, and the departure in bold. Its other trains follow at even gaps.';
  return { id: 'netgraph', title: 'Netgraph', body: [aside(words), chooser('Netgraph of', options, build)] };
}

/**
 * Both directions of each line, from one node to the next. A node is where lines end, meet or part.
 * @param {Row[]} events
 * @param {string} [alsoAt]  A station that is to be a node anyway.
 * @returns {Leg[]}
 */
function legsOf(events, alsoAt) {
  const services = d3
    .flatGroup(
      events,
      row => row.line,
      row => row.direction,
    )
    .map(([, , rows]) => ({
      trains: new Set(rows.map(row => row.train)).size,
      rows: rows.filter(row => row.train === rows[0].train),
    }));
  const runs = services.flatMap(({ rows }) => d3.pairs(rows.map(row => row.station))).filter(([a, b]) => a !== b);
  const neighbours = d3.rollup(
    runs.flatMap(run => [run, run.toReversed()]),
    all => new Set(all.map(run => run[1])).size,
    run => run[0],
  );
  const termini = new Set(services.flatMap(({ rows }) => [rows[0].station, rows[rows.length - 1].station]));
  /** @param {Row} row */
  const isAtNode = row => row.station === alsoAt || termini.has(row.station) || neighbours.get(row.station) !== 2;

  /** @type {Map<string, Leg>} */
  const legs = new Map();
  for (const { trains, rows } of services) {
    for (const [from, to] of d3.pairs(rows.filter(isAtNode)).filter(([first]) => first.type === 'departure')) {
      const ends = d3.sort([from.station, to.station]);
      const key = JSON.stringify([from.line, ends]);
      const leg = legs.get(key) ?? { line: from.line, trains, ends, minutes: new Map() };
      leg.minutes.set(from.station, { ...leg.minutes.get(from.station), departure: from.minute });
      leg.minutes.set(to.station, { ...leg.minutes.get(to.station), arrival: to.minute });
      legs.set(key, leg);
    }
  }
  return [...legs.values()];
}

/**
 * @param {ReportData} report
 * @param {Row[]} changes
 */
function changesTable(report, changes) {
  if (changes.length === 0) return aside('Nobody changes here.');
  const rows = changes.map(row => [
    stationName(report, row.station),
    bound(report, row.from_line, row.from_direction),
    bound(report, row.to_line, row.to_direction),
    row.passengers,
    row.change_min,
  ]);
  return table(['Change at', 'From', 'On to', 'Passengers', 'Walk and wait (min)'], rows);
}
