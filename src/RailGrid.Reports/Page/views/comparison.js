/* exported showComparison */

const HEADLINE_COLUMNS = ['expected_passenger_min', 'passenger_min', 'cost'];

/**
 * The page of two timetables side by side.
 * @param {HTMLElement} main
 * @param {ReportData} report
 * @param {Row} comparison  As compare --json prints it, with the tables that only the page shows.
 */
function showComparison(main, report, comparison) {
  const { a, b, days } = comparison;
  const series = [
    { label: 'B', column: 'passenger_min', onPaper: b.figures.passenger_min },
    { label: 'A', column: 'today_passenger_min', onPaper: a.figures.passenger_min },
  ];
  const onFirstDay = days.length > 1 ? `, on ${days[0].day}` : '';

  /** @type {(View | false)[]} */
  const views = [
    { id: 'figures', title: 'Figures', body: [differencesTable(a.figures, b.figures)] },
    days.length > 1 && { id: 'by-day', title: 'Day by day', body: [comparedDaysTable(days)] },
    {
      id: 'real-days',
      title: 'Real days',
      body: [
        realDaysChart(comparison.real_days, series, 'passenger_min'),
        missedConnections(report, b.missed, `Connections of B most often missed${onFirstDay}`),
        missedConnections(report, a.missed, `Connections of A most often missed${onFirstDay}`),
      ],
    },
    {
      id: 'changes',
      title: `Lines${onFirstDay}`,
      body: [aside('B’s figures, with A’s in brackets.'), lineChangesTable(report, comparison.lines)],
    },
  ];

  main.append(
    aside(`Comparison · A is ${a.name} · B is ${b.name}`),
    answerBox([comparison.answer], comparison.notes),
    ...views.filter(view => view !== false).map(section),
    footer(report.summary),
  );
  drawCharts(main);
}

/**
 * @param {Row} a
 * @param {Row} b
 */
function differencesTable(a, b) {
  const columns = [...new Set([...HEADLINE_COLUMNS, ...Object.keys(a)])];
  /** @param {string} column */
  const cells = column => [heading(column), a[column], b[column], change(b[column], a[column])];
  return table(['Figure', 'A', 'B', 'Change'], columns.map(cells));
}

/** @param {Row[]} days */
function comparedDaysTable(days) {
  /** @param {Row} row */
  const cells = ({ day, a, b }) => [day, a.passengers, ...HEADLINE_COLUMNS.map(column => change(b[column], a[column]))];
  return table(['Day', 'Passengers', 'Expected time lost', 'With trains on time', 'Cost'], days.map(cells));
}
