/** @typedef {[number, number]} Point */

/**
 * Where to draw each station: on the map if all have coordinates, or else so that distances follow the number of stops between.
 * @param {ReportData} report @returns {{ points: Map<number, Point>, mapped: boolean }}
 */
function layOut(report) {
  const sections = [...report.patterns, ...report.shapes].flatMap(shape => d3.pairs(callsOf(shape, 0).map(call => call.station)));
  const used = [...new Set(sections.flat())], stations = used.map(index => report.stations[index]);
  const mapped = stations.every(({ lat, lon }) => lat !== null && lon !== null)
    && new Set(stations.map(({ lat, lon }) => `${lat} ${lon}`)).size > used.length / 2;
  const squeeze = Math.cos((d3.mean(stations, station => station.lat) ?? 0) * Math.PI / 180), node = new Map(used.map((station, i) => [station, i]));
  /** @type {Point[]} */
  const points = mapped
    ? stations.map(({ lat, lon }) => [Number(lon) * squeeze, -Number(lat)])
    : relax(stopsBetween(used.length, sections.map(ends => ends.map(end => Number(node.get(end))))));
  return { points: new Map(used.map((station, i) => [station, points[i]])), mapped };
}

/** Parts that no track joins count as a little further apart than any two stations that are joined. @param {number} size @param {number[][]} edges */
function stopsBetween(size, edges) {
  const neighbours = d3.range(size).map(() => /** @type {Set<number>} */ (new Set()));
  for (const [a, b] of edges) {
    neighbours[a].add(b);
    neighbours[b].add(a);
  }
  const stops = d3.range(size).map(start => {
    const row = Array(size).fill(-1), open = [start];
    row[start] = 0;
    for (const at of open) {
      for (const next of neighbours[at]) if (row[next] < 0) row[open[open.push(next) - 1]] = row[at] + 1;
    }
    return row;
  });
  const far = d3.max(stops, row => d3.max(row)) * 0.6 + 2;
  return stops.map(row => row.map(value => value < 0 ? far : value));
}

/** Stress majorisation, started from the distances to far-apart stations. The longer side ends up level. @param {number[][]} stops @returns {Point[]} */
function relax(stops) {
  const east = d3.maxIndex(stops[0]), west = d3.maxIndex(stops[east]);
  const north = d3.maxIndex(stops[east], (value, i) => value + stops[west][i] + Math.min(value, stops[west][i]) / 100);
  const straight = stops[east][north] + stops[west][north] === stops[east][west] && stops.length === stops[east][west] + 1;
  /** @type {Point[]} */
  const points = stops.map((row, i) => [(row[west] - row[east]) / 2, straight ? 0 : row[north] / 2 + Math.sin(i) / 10]);
  for (let round = Math.min(200, 2e7 / stops.length ** 2); round > 0; round--) {
    points.forEach((point, i) => {
      let x = 0, y = 0, total = 0;
      for (let j = 0; j < points.length; j++) {
        if (j === i) continue;
        const dx = point[0] - points[j][0], dy = point[1] - points[j][1];
        const weight = 1 / (stops[i][j] * stops[i][j]), pull = stops[i][j] / (Math.sqrt(dx * dx + dy * dy) || 1);
        x += weight * (points[j][0] + pull * dx);
        y += weight * (points[j][1] + pull * dy);
        total += weight;
      }
      point[0] = x / total;
      point[1] = y / total;
    });
  }
  const angle = Math.atan2(points[east][1] - points[west][1], points[east][0] - points[west][0]);
  return points.map(([x, y]) => [x * Math.cos(angle) + y * Math.sin(angle), y * Math.cos(angle) - x * Math.sin(angle)]);
}
