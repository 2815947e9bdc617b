/* exported changesView */

/** A longer list of losses is folded away. */
const LOSSES_SHOWN = 8;

/**
 * What a plan changes against today: each line's service, the ends of the day, and the trainsets' nights.
 * @param {Scene} scene
 * @returns {View | undefined}
 */
function changesView({ report, plan }) {
  const lines = plan.sheets['line_changes.csv'];
  if (!lines) return undefined;
  const losses = plan.sheets['span_changes.csv'];
  const nights = plan.sheets['overnight.csv'];
  return {
    id: 'changes',
    title: 'Against today',
    body: [
      aside('Today’s figures are in brackets. A gap is between any two trains over a section of the line.'),
      lineChangesTable(report, lines),
      losses && spanLosses(report, plan, losses),
      nights && nights.length > 0 && nightsTable(report, nights),
    ],
  };
}

/**
 * A column's value with today's after it.
 * @param {Row} row
 * @param {string} column
 * @param {(value: any) => string} [format]
 */
function besideToday(row, column, format = number) {
  /** @param {unknown} value */
  const text = value => (value === null || value === undefined ? '–' : format(value));
  return `${text(row[column])}\u00a0(${text(row[`today_${column}`])})`;
}

/** @param {string} time */
function shortClock(time) {
  return clock(secondsOf(time));
}

/**
 * @param {ReportData} report
 * @param {Row[]} lines
 */
function lineChangesTable(report, lines) {
  /** @param {Row} row */
  const cells = row => [
    `${bound(report, row.line, row.direction)}${row.trips === 0 ? ', withdrawn' : ''}`,
    besideToday(row, 'trips'),
    besideToday(row, 'first', shortClock),
    besideToday(row, 'last', shortClock),
    besideToday(row, 'longest_gap_s', seconds => number(seconds / 60)),
    besideToday(row, 'headway_changes'),
  ];
  const header = ['Line', 'Trips', 'First train', 'Last train', 'Longest gap (min)', 'Changes of headway'];
  return table(header, lines.map(cells));
}

/**
 * The sections that open later, and the pairs of stations whose last journey leaves earlier.
 * @param {ReportData} report
 * @param {Plan} plan
 * @param {Row[]} losses
 */
function spanLosses(report, plan, losses) {
  const title = html('h3', {}, 'First trains and last journeys');
  if (losses.length === 0) {
    return html('div', { id: 'span' }, title, paragraph('No section opens later, and no last journey leaves earlier.'));
  }

  /** @param {Row} row */
  const cells = row => [
    capital(row.what),
    stationName(report, row.from),
    stationName(report, row.to),
    besideToday(row, 'departure', shortClock),
    row.lost_s === null ? 'all' : row.lost_s / 60,
  ];
  /** @param {Row[]} rows */
  const listOf = rows => table(['What', 'From', 'To', 'Leaves', 'Lost (min)'], rows.map(cells));
  const worstFirst = d3.sort(losses, row => -(row.lost_s ?? Number.MAX_VALUE));
  const rest = worstFirst.slice(LOSSES_SHOWN);
  const later = count(plan.figures.later_first_trains, 'section');
  const earlier = count(plan.figures.earlier_last_journeys, 'pair');
  return html(
    'div',
    { id: 'span' },
    title,
    paragraph(`Opening later: ${later}. Losing today’s last journey: ${earlier} of stations.`),
    listOf(worstFirst.slice(0, LOSSES_SHOWN)),
    rest.length > 0 && folded(`The next ${number(rest.length)}`, () => listOf(rest)),
  );
}

/**
 * @param {ReportData} report
 * @param {Row[]} nights
 */
function nightsTable(report, nights) {
  /** @param {Row} row */
  const cells = row => [
    stationName(report, row.station),
    besideToday(row, 'trainsets'),
    row.trainsets_at_end,
    row.room ?? 'not given',
  ];
  const header = ['Station', 'Trainsets in the morning', 'At night', 'Room'];
  return html('div', { id: 'nights' }, html('h3', {}, 'Where trainsets stand'), table(header, nights.map(cells)));
}
