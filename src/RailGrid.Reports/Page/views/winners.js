/* exported winnersView */

/** The bounds between the colours, in seconds a journey. */
const CHANGE_LIMITS = [-120, -60, -15, 15, 60, 120];

/** Blue for a gain and orange for a loss, which colour-blind readers can tell apart. */
const CHANGE_KEYS = [
  { label: 'over 2 min quicker', colour: '#08519c' },
  { label: '1–2 min', colour: '#4f9bd0' },
  { label: '15–60 s', colour: '#bcd9ee' },
  { label: 'much the same', colour: '#e6e8eb' },
  { label: '15–60 s', colour: '#fdd3a5' },
  { label: '1–2 min', colour: '#f5883d' },
  { label: 'over 2 min slower', colour: '#a63603' },
];

/** A map with more names of stations than this would hide its colours. */
const NAMED_ON_THE_MAP = 12;

/** A network with more stations has its rows in a chart that is folded away, but for those that lose most. */
const STATIONS_SHOWN = 100;

/**
 * Whose journeys a plan makes quicker, and whose slower.
 * @param {Scene} scene
 * @returns {View | undefined}
 */
function winnersView({ report, plan }) {
  const rows = plan.sheets['by_station.csv'];
  if (!rows?.length) return undefined;
  const worstFirst = d3.groupSort(rows, own => -(d3.max(own, row => row.change_s) ?? 0), row => row.station);
  const shown = new Set(worstFirst.slice(0, STATIONS_SHOWN));
  const others = rows.filter(row => !shown.has(row.station));
  const title = others.length > 0 ? `The ${STATIONS_SHOWN} stations with the greatest losses` : 'Each station';
  return {
    id: 'winners',
    title: 'Winners and losers',
    body: [
      aside('The change from today in the mean journey, door to door and with every train on time, by where it starts.'),
      winnersMap(report, rows),
      stationHoursChart(report, rows.filter(row => shown.has(row.station)), `${title}, hour by hour`),
      others.length > 0 && folded('The other stations', () => drawn(stationHoursChart(report, others, 'The others'))),
      linesHit(plan.sheets['by_line.csv'] ?? []),
    ],
  };
}

/**
 * For a chart that joins the page after the others.
 * @param {HTMLElement} figure
 */
function drawn(figure) {
  drawCharts(figure, document.querySelector('#winners')?.clientWidth);
  return figure;
}

/** @param {number} seconds */
function changeColour(seconds) {
  return CHANGE_KEYS[d3.bisectRight(CHANGE_LIMITS, seconds)].colour;
}

/** @param {number} seconds */
function signedSeconds(seconds) {
  return `${d3.format('+,.0f')(seconds)}\u00a0s`;
}

/**
 * @param {ReportData} report
 * @param {Row[]} rows  Of by_station.csv.
 */
function winnersMap(report, rows) {
  if (!choices.has('layout')) choices.set('layout', layOut(report));
  const hint = 'A larger dot has more passengers. Point at one, or use the arrow keys.';
  return chart('The change in the journey from each station', hint, canvas => paintWinners(canvas, report, rows));
}

/**
 * @param {Canvas} canvas
 * @param {ReportData} report
 * @param {Row[]} rows
 */
function paintWinners(canvas, report, rows) {
  const { svg, width } = canvas;
  const top = legend(canvas, CHANGE_KEYS);
  const { at, bottom } = fitLayout(choices.get('layout'), width, top);
  for (const pattern of report.patterns) {
    const points = callsOf(pattern, 0).map(call => at(call.station));
    draw(svg, 'path', { d: d3.line()(points), ...stroke({ colour: '#c4c9cf' }, 1.5) });
  }

  const byStation = d3.group(rows, row => row.station);
  const stations = report.stations.flatMap(({ id, name }, index) => {
    const own = byStation.get(id) ?? [];
    const passengers = d3.sum(own, row => row.passengers);
    const lost = d3.sum(own, row => row.passengers * row.change_s);
    return passengers > 0 ? [{ name, point: at(index), passengers, lost, mean: lost / passengers }] : [];
  });
  const largest = Math.max(6, Math.min(14, width / 10 / Math.sqrt(stations.length)));
  const radius = d3.scaleSqrt([0, d3.max(stations, station => station.passengers) ?? 1], [2.5, largest]);
  /** @type {Mark[]} */
  const marks = d3.sort(stations, station => -station.passengers).map(({ name, point: [cx, cy], passengers, mean }) => [
    draw(svg, 'circle', { cx, cy, r: radius(passengers), fill: changeColour(mean), stroke: QUIET, 'stroke-width': 0.6 }),
    () => `${name}: ${signedSeconds(mean)} for ${count(Math.round(passengers), 'passenger')}`,
  ]);
  readable(canvas, marks);

  const taken = stations.map(({ point: [x, y] }) => [x - 3, y - 3, 6, 6]);
  const losersFirst = d3.sort(stations, station => -station.lost);
  const named = new Set([...losersFirst.slice(0, NAMED_ON_THE_MAP / 2), ...losersFirst.slice(-NAMED_ON_THE_MAP / 2)]);
  for (const { name, point, passengers, mean } of named) {
    const dot = { name: `${name} ${signedSeconds(mean)}`, major: true, point, radius: radius(passengers) };
    nameStation(svg, dot, taken, [0, top, width, bottom - top]);
  }
  return bottom;
}

/**
 * @param {ReportData} report
 * @param {Row[]} rows
 * @param {string} title
 */
function stationHoursChart(report, rows, title) {
  const hint = 'White means that nobody sets out. Point at a cell, or use the arrow keys.';
  return chart(title, hint, canvas => paintStationHours(canvas, report, rows));
}

/**
 * Stations come in the order of the lines, so that neighbours are together.
 * @param {Canvas} canvas
 * @param {ReportData} report
 * @param {Row[]} rows
 */
function paintStationHours(canvas, report, rows) {
  const { svg, width } = canvas;
  const byStation = d3.group(rows, row => row.station);
  const along = report.patterns.flatMap(pattern => callsOf(pattern, 0).map(call => report.stations[call.station]));
  const stations = [...new Set([...along, ...report.stations])].filter(station => byStation.has(station.id));
  const top = legend(canvas, CHANGE_KEYS);
  const height = Math.max(12, Math.min(24, 300 / stations.length));
  const bottom = top + height * stations.length;
  const left = namesDown(canvas, stations.map(({ name }, row) => [top + (row + 0.5) * height, name]));
  const [first = 0, last = 0] = d3.extent(rows, row => Number(row.hour));
  const x = d3.scaleLinear([3600 * first, 3600 * (last + 1)], [left, width - 16]);
  timeAxis(svg, x, bottom, bottom + 3);

  const size = { width: x(3600) - x(0) - 0.5, height: height - 0.5 };
  /**
   * @param {Station} station
   * @param {number} place
   * @returns {Mark[]}
   */
  const cellsOf = ({ id, name }, place) =>
    (byStation.get(id) ?? []).map(({ hour, change_s: seconds, passengers }) => [
      draw(svg, 'rect', { class: 'change', x: x(3600 * hour), y: top + place * height, ...size, fill: changeColour(seconds) }),
      () => `${name} at ${clock(3600 * hour)}: ${signedSeconds(seconds)} for ${count(passengers, 'passenger')}`,
    ]);
  readable(canvas, stations.flatMap(cellsOf));
  return bottom + 3 + AXIS_HEIGHT;
}

/** @param {Row[]} rows  Of by_line.csv. */
function linesHit(rows) {
  const losing = d3.sort(rows.filter(row => row.change_s > 0), row => -row.change_s * row.passengers);
  if (losing.length === 0) return undefined;
  /** @param {Row} row */
  const cells = row => [
    capital(lineName(row.line)),
    clock(3600 * row.hour),
    Math.round(row.passengers),
    d3.format('+,.0f')(row.change_s),
    besideToday(row, 'trains'),
  ];
  const header = ['Line', 'Hour', 'Its own passengers', 'Journey (s)', 'Trains an hour (today)'];
  const title = html('h3', {}, 'The lines and hours that lose most');
  return html('div', { id: 'lines-hit' }, title, table(header, losing.slice(0, LOSSES_SHOWN).map(cells)));
}
