/* exported EMPTY_RUN_PEN, emptyRunsOf, emptyRunsTable */

const EMPTY_RUN_PEN = { colour: '#59616b' };

/**
 * A plan's empty runs, as trips of no line.
 * @param {ReportData} report
 * @param {Plan} plan
 * @returns {Trip[]}
 */
function emptyRunsOf(report, plan) {
  const places = new Map(report.stations.map((station, index) => [station.id, index]));
  /**
   * @param {Row} row
   * @returns {Call}
   */
  const callOf = row => ({
    station: places.get(row.station) ?? 0,
    arrival: secondsOf(row.arrival),
    departure: secondsOf(row.departure),
    stops: false,
    load: undefined,
    left: undefined,
  });
  const runs = d3.groups(plan.sheets['empty_runs.csv'] ?? [], row => row.trip);
  return runs.map(([name, rows]) => ({
    name,
    line: '',
    direction: 1,
    days: EVERY_DAY,
    calls: rows.map(callOf),
    capacity: 0,
    trainset: rows[0].trainset,
  }));
}

/**
 * @param {ReportData} report
 * @param {Trip[]} runs
 */
function emptyRunsTable(report, runs) {
  /** @param {Trip} run */
  const cells = run => [
    `${run.trainset}`,
    report.stations[run.calls[0].station].name,
    clock(run.calls[0].departure),
    report.stations[lastCall(run).station].name,
    clock(lastCall(run).arrival),
  ];
  const inOrder = d3.sort(runs, run => run.calls[0].departure);
  const header = ['Trainset', 'From', 'Leaves', 'To', 'Arrives'];
  return folded(`${count(runs.length, 'empty run')} as a table`, () => table(header, inOrder.map(cells)));
}
