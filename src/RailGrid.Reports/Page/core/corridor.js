/**
 * @typedef {object} Corridor  The track of one line, along which every train that shares it is drawn.
 * @property {string} name
 * @property {number[]} stations
 * @property {number[]} places  How far along each station is.
 * @property {string} measure  What the places are, with the unit.
 * @property {(trip: Trip) => Stretch[]} stretches
 * @typedef {{ trip: Trip, from: Call, to: Call, a: number, b: number }} Stretch  A train between two of the corridor's stations, a and b.
 */

/** One a line, or two where its directions take different ways. Lines that lie within another come last. @param {ReportData} report @returns {Corridor[]} */
function corridorsOf(report) {
  const ways = report.patterns.map(pattern => callsOf(pattern, 0).map(call => call.station));
  const track = new Set(ways.flatMap(way => d3.pairs(way).map(String)));
  for (const run of report.railway.skipping) track.delete(String(run));
  const corridors = report.patterns.flatMap((pattern, n) => {
    const other = report.patterns.findIndex(({ line }) => line === pattern.line);
    if (other < n && String(ways[other].toReversed()) === String(ways[n])) return [];
    return [corridorAlong(pattern, other < n ? bound(report, pattern.line, pattern.direction) : lineName(pattern.line), track)];
  });
  corridors.push(...throughCorridors(report, track));
  return d3.sort(corridors, ({ stations }) => corridors.some(other => other.stations.length > stations.length && d3.subset(stations, other.stations)));
}

/** @param {Shape} pattern @param {string} name @param {Set<string>} track  The sections of all lines. @returns {Corridor} */
function corridorAlong(pattern, name, track) {
  const calls = callsOf(pattern, 0), stations = calls.map(call => call.station);
  const km = calls.map((_, i) => pattern.km?.[i] ?? (i === 0 ? 0 : NaN));
  const measured = d3.pairs(km).every(([a, b]) => b > a) || d3.pairs(km).every(([a, b]) => b < a);
  const minutes = d3.cumsum(calls, (call, i) => i === 0 ? 0 : Math.max(1, call.arrival - calls[i - 1].departure) / 60);

  /** @type {Map<number, number[]>} */
  const sections = new Map();
  /** @param {number} from @param {number} to */
  const key = (from, to) => from * 1e6 + to;
  for (let i = 1; i < stations.length; i++) sections.set(key(stations[i], stations[i - 1]), [i, i - 1]);
  for (let i = 1; i < stations.length; i++) sections.set(key(stations[i - 1], stations[i]), [i - 1, i]);

  /** A train that skips stations is on this track, unless some line joins the two directly. @param {Trip} trip @param {number} from @param {number} to */
  function locate(trip, from, to) {
    const a = stations.indexOf(from), b = stations.indexOf(to);
    if (a < 0 || b < 0) return undefined;
    return sections.get(key(from, to)) ?? (trip.line === pattern.line || !track.has(`${from},${to}`) ? [a, b] : undefined);
  }

  return {
    name,
    stations,
    places: measured ? km.map(value => Math.abs(value - km[0])) : [...minutes],
    measure: measured ? 'Distance (km)' : 'Distance (minutes of running)',
    stretches: trip => d3.pairs(trip.calls).flatMap(([from, to]) => {
      const found = locate(trip, from.station, to.station);
      return found ? [{ trip, from, to, a: found[0], b: found[1] }] : [];
    }),
  };
}

/** The times that a plan's charts cover: those with trains. @param {Scene} scene @returns {[number, number]} */
function timeSpan({ report, trips }) {
  const first = d3.min(trips, trip => trip.calls[0].departure) ?? report.start, last = d3.max(trips, trip => lastCall(trip).arrival) ?? report.end;
  return [first, Math.max(last, first + 60)];
}

/** @param {Trip[]} trips */
const hasLoads = trips => trips.some(trip => trip.calls.some(call => call.load !== undefined));
