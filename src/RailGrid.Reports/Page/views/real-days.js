/* exported realDaysView, realDaysChart, missedConnections, gainsByDayView, onPaperColumn, expectedColumn */

const EXPECTED = 'expected_';

/** A longer list of missed connections is folded away. */
const MISSES_SHOWN = 8;

/** @param {string} column */
function onPaperColumn(column) {
  return column.replace(EXPECTED, '');
}

/**
 * The column for disturbed days, if a plan has one.
 * @param {string} column
 * @param {?Row} [plan]
 */
function expectedColumn(column, plan) {
  const expected = EXPECTED + onPaperColumn(column);
  return typeof plan?.[expected] === 'number' ? expected : column;
}

/**
 * How a plan fares when trains run late: each sampled day, and the changes that are missed.
 * @param {Scene} scene
 * @returns {View | undefined}
 */
function realDaysView({ report, plan }) {
  const samples = plan.sheets['real_days.csv'];
  if (!samples) return undefined;

  const column = 'travel_min' in samples[0] ? 'travel_min' : 'passenger_min';
  const own = plan.id === TODAY || report.summary.timetable ? plan.id : `plan ${plan.id}`;
  const series = [
    { label: own, column, onPaper: plan.figures[column] },
    { label: TODAY, column: `today_${column}`, onPaper: report.summary.today?.[column] },
  ];
  const missed = plan.sheets['missed_connections.csv'];
  return {
    id: 'real-days',
    title: 'Real days',
    body: [
      aside('Each sample is a day on which trains run a little late, and people walk faster or slower than planned.'),
      realDaysChart(samples, series, column),
      missed && missedConnections(report, missed, 'Connections most often missed'),
    ],
  };
}

/**
 * @typedef {{ label: string, column: string, onPaper: number }} SampleSeries
 * @param {Row[]} samples
 * @param {SampleSeries[]} offered  A plan, then what it is set against. One that has no figures is left out.
 * @param {string} column
 */
function realDaysChart(samples, offered, column) {
  const styles = [
    { colour: PLAN_COLOUR, symbol: d3.symbolCircle },
    { colour: TODAY_COLOUR, symbol: d3.symbolDiamond },
  ];
  const series = offered
    .map((one, index) => ({ ...one, ...styles[index] }))
    .filter(one => typeof samples[0][one.column] === 'number');

  const title = `${capital(nameAndUnit(column)[0])} on ${count(samples.length, 'sampled day')}`;
  return chart(title, 'Point at a mark, or use the arrow keys.', canvas => {
    const { svg, width } = canvas;
    const keys = series.flatMap(one => [one, { label: `${one.label}, on time`, colour: one.colour, dash: DASHES[1], line: true }]);
    const top = legend(canvas, keys);
    const bottom = top + Math.min(240, width * 0.6);
    const values = series.flatMap(one => [one.onPaper, ...samples.map(row => row[one.column])]);
    const y = scaleAround(values, [bottom, top]);
    const x = scaleAround(samples.map(row => row.walk_pct), [axisUp(canvas, y, heading(column)), width - 16]);
    axisAcross(svg, x, top, bottom, 'Time taken by each walk (% of that planned)');

    /** @type {Mark[]} */
    const marks = [];
    for (const one of series) {
      const level = `M${x.range()[0]} ${y(one.onPaper)}H${x.range()[1]}`;
      draw(svg, 'path', { d: level, ...stroke({ colour: one.colour, dash: DASHES[1] }, 1.5) });
      for (const row of samples) {
        const mark = marker(svg, one.symbol, x(row.walk_pct), y(row[one.column]), 55, { fill: one.colour });
        marks.push([mark, () => `${one.label}, sample ${row.sample}: ${amount(column, row[one.column])}`]);
      }
    }
    readable(canvas, marks);
    return bottom + AXIS_HEIGHT;
  });
}

/**
 * @param {ReportData} report
 * @param {Row[]} missed  Worst first.
 * @param {string} title
 */
function missedConnections(report, missed, title) {
  /** @param {Row} row */
  const cells = row => [
    stationName(report, row.station),
    capital(bound(report, row.from_line, row.from_direction)),
    row.arrival,
    capital(bound(report, row.to_line, row.to_direction)),
    row.margin_s,
    Math.round(row.passengers),
    percent(row.missed_pct / 100),
  ];
  const header = ['Station', 'From', 'Arrives', 'On to', 'Margin (s)', 'Passengers', 'Days missed'];
  const rest = missed.slice(MISSES_SHOWN);

  if (missed.length === 0) return html('div', {}, html('h3', {}, title), paragraph('None is missed in any sample.'));
  return html(
    'div',
    {},
    html('h3', {}, title),
    aside('Those that most passengers miss come first. A margin is the time to spare after the walk.'),
    table(header, missed.slice(0, MISSES_SHOWN).map(cells)),
    rest.length > 0 && folded(`The next ${number(rest.length)}`, () => table(header, rest.map(cells))),
  );
}

/**
 * What a timetable of several days gains on each of them.
 * @param {Row[] | undefined} days
 * @returns {View | undefined}
 */
function gainsByDayView(days) {
  const compared = days?.filter(row => row.today_cost !== null) ?? [];
  if (compared.length === 0) return undefined;

  const columns = ['expected_passenger_min', 'passenger_min', 'cost'];
  /** @param {Row} row */
  const cells = row => [
    row.day,
    `${row.demand_pct}%`,
    row.passengers,
    ...columns.map(column => change(row[column], row[`today_${column}`])),
  ];
  const header = ['Day', 'Demand', 'Passengers', 'Expected time lost', 'With trains on time', 'Cost'];
  return {
    id: 'by-day',
    title: 'Day by day',
    body: [aside('Against today, on each day’s own demand and on 5% more.'), table(header, compared.map(cells))],
  };
}
