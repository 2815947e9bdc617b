/** How a train of the line plan fared. */
const OUTCOMES = {
  runs: { label: 'as planned', colour: PALETTE.blue, symbol: d3.symbolCircle },
  shifted: { label: 'shifted', colour: PALETTE.orange, symbol: d3.symbolTriangle },
  cancelled: { label: 'cancelled', colour: INK, symbol: d3.symbolCross },
};

/** The days of a row of trains.csv or changes.csv. @param {Row} row @returns {string[]} */
const daysOf = row => row.days ? row.days.split(' ') : DAYS;

/** One day of a week, with that day's passengers. @param {ReportData} report @param {Plan} plan @param {string} day @returns {Trip[]} */
function tripsOn(report, plan, day) {
  const outcomes = new Map(plan.sheets['trains.csv']?.map(row => [row.train, row.outcome]));
  const trips = plan.trips.filter(trip => runsOn(trip, day)).map(trip => ({
    ...trip,
    calls: trip.calls.map(call => ({ ...call })),
    shifted: (outcomes.get(trip.name) ?? outcomes.get(trip.name.replace(/@\d+$/, ''))) === 'shifted',
  }));
  attachLoads(report, trips, plan.sheets['loads.csv']?.filter(row => row.day === day) ?? []);
  return trips;
}

/** The week day by day, and what was given up. @param {Scene} scene @returns {View | undefined} */
function weekView(scene) {
  const { report, plan, day: chosen, chooseDay } = scene, trains = plan.sheets['trains.csv'], changes = plan.sheets['changes.csv'] ?? [];
  if (!chosen || !trains) return undefined;
  const week = DAYS.map(day => ({ day, trips: tripsOn(report, plan, day) })), loads = d3.group(plan.sheets['loads.csv'] ?? [], row => row.day);

  const days = table(['Day', 'Trains run', 'Shifted', 'Cancelled', 'Boardings', 'Found no seat'], week.map(({ day, trips }) => [
    html('button', { type: 'button', name: day, 'aria-pressed': `${day === chosen}`, click: () => chooseDay(day) }, day),
    trips.length,
    trips.filter(trip => trip.shifted).length,
    d3.sum(trains.filter(row => row.outcome === 'cancelled' && daysOf(row).includes(day)), row => row.train_days / daysOf(row).length),
    ...['boarded', 'left_behind'].map(column => Math.round(d3.sum(loads.get(day) ?? [], row => row[column]))),
  ]));
  return {
    id: 'week',
    title: 'The week',
    body: [
      aside('Choose a day to see its trains and loads below.'),
      html('div', { class: 'pair uneven' }, chart('Departures, day by day', 'Point at a mark, or use the arrow keys.', canvas =>
        paintWeek(canvas, scene, week, changes)), days),
      html('h3', {}, 'Cancelled and shifted trains'),
      changes.length === 0 ? paragraph('Every train runs in its own period.')
        : table(['Train', 'Change', 'Days', 'Planned period', 'Leaves', 'Clearest path in its period', 'Blocked by'],
        changes.map(row => [row.train, row.change, row.days || 'every day', row.period ?? 'each', row.departure, row.clearest_departure, row.blocked_by])),
    ],
  };
}

/**
 * A cancelled train is marked where it came nearest to fitting.
 * @param {Canvas} canvas @param {Scene} scene @param {{ day: string, trips: Trip[] }[]} week @param {Row[]} changes
 */
function paintWeek(canvas, { report, day: chosen }, week, changes) {
  const { svg, width } = canvas, top = legend(canvas, Object.values(OUTCOMES)), height = 36, bottom = top + height * week.length;
  const left = namesDown(canvas, week.map(({ day }, i) => [top + (i + 0.5) * height, day])) + 4;
  const x = d3.scaleLinear([report.start, report.end], [left, width - 16]);
  draw(svg, 'rect', { x: left - 4, y: top + DAYS.indexOf(chosen ?? '') * height, width: width - left - 8, height, fill: '#eaf3fa' });
  timeAxis(svg, x, top, bottom);
  for (const y of d3.range(top, bottom, height)) draw(svg, 'path', { d: `M0 ${y}H${width - 12}`, stroke: RULE });
  readable(canvas, week.flatMap(({ day, trips }, i) => {
    const departures = [
      ...trips.map(trip => ({
        time: trip.calls[0].departure, kind: trip.shifted ? OUTCOMES.shifted : OUTCOMES.runs, lane: trip.direction, words: journey(report, trip),
      })),
      ...changes.filter(row => row.change === 'cancelled' && daysOf(row).includes(day)).map(row => ({
        time: secondsOf(row.clearest_departure), kind: OUTCOMES.cancelled, lane: 2,
        words: `${row.train}, ${row.period ? `planned for ${row.period}` : 'in every period'}`,
      })),
    ];
    return d3.sort(departures, ({ time }) => time).map(({ time, kind, lane, words }) => /** @type {Mark} */ ([
      marker(svg, kind.symbol, x(time), top + i * height + 10 + 9 * lane, kind === OUTCOMES.runs ? 9 : 42,
        { fill: kind.colour, class: kind.label.split(' ').pop() }),
      () => `${day}, ${kind.label}: ${words}`,
    ]));
  }));
  return bottom + AXIS_HEIGHT;
}
