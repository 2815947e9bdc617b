/* exported railwayKeys, railwayBackdrop, withEmptyRuns, emptyStretches, throughCorridors */

/**
 * @typedef {object} Railway  As RailwayPacker.cs writes it. Stations are indices.
 * @property {{ from: number, to: number, start: ?number, end: ?number }[]} single  With hours only during works.
 * @property {number[]} passing
 * @property {number[][]} skipping  The runs of expresses that lie over the stopping trains' track.
 * @property {Shape[]} through
 */

const SINGLE_TRACK_KEY = { label: 'single track', colour: '#dbe7f0' };
const PASSING_PLACE_KEY = { label: 'passing place', colour: '#1b1f24' };
const EMPTY_RUN_KEY = { label: 'empty run', colour: '#59616b', dash: '3 3' };

/**
 * The single sections along a corridor, each by the place of its first station.
 * @param {Scene} scene
 */
function singleSections({ report, corridor }) {
  return d3.pairs(corridor.stations).flatMap(([one, other], place) =>
    report.railway.single
      .filter(({ from, to }) => (from === one && to === other) || (from === other && to === one))
      .map(({ start, end }) => ({ place, start, end })));
}

/**
 * Keys for what the corridor has of these.
 * @param {Scene} scene
 * @returns {LegendKey[]}
 */
function railwayKeys(scene) {
  const hasLoops = scene.corridor.stations.some(station => scene.report.railway.passing.includes(station));
  return [
    ...singleSections(scene).length > 0 ? [SINGLE_TRACK_KEY] : [],
    ...hasLoops ? [{ ...PASSING_PLACE_KEY, symbol: d3.symbolDiamond }] : [],
  ];
}

/**
 * Shades single track and marks passing places, behind the trains.
 * @param {Element} parent
 * @param {Scene} scene
 * @param {Scale} x
 * @param {number[]} rows  The height of each station.
 */
function railwayBackdrop(parent, scene, x, rows) {
  const [left, right] = x.range();
  for (const { place, start, end } of singleSections(scene)) {
    const from = Math.max(left, start === null ? left : x(start));
    const until = Math.min(right, end === null ? right : x(end));
    const size = { width: Math.max(0, until - from), height: rows[place + 1] - rows[place] };
    draw(parent, 'rect', { class: 'single-track', x: from, y: rows[place], ...size, fill: SINGLE_TRACK_KEY.colour, opacity: 0.7 });
  }

  scene.corridor.stations.forEach((station, place) => {
    if (!scene.report.railway.passing.includes(station)) return;
    draw(parent, 'path', { d: `M${left} ${rows[place]}H${right}`, stroke: QUIET, 'stroke-width': 0.7 });
    marker(parent, d3.symbolDiamond, left, rows[place], 40, { class: 'passing-place', fill: PASSING_PLACE_KEY.colour });
  });
}

/**
 * Those of a plan for one day. Today's have no paths of their own.
 * @param {Scene} scene
 * @returns {Stretch[]}
 */
function emptyStretches({ report, plan, day, corridor }) {
  const hasPaths = report.summary.problem === 'day' && plan.id !== TODAY && !day;
  return hasPaths ? emptyRunsOf(report, plan).flatMap(corridor.stretches) : [];
}

/**
 * A colouring of trains, with a key of their own for empty runs.
 * @param {ReturnType<typeof trainColours>} colours
 * @param {Stretch[]} stretches
 * @returns {ReturnType<typeof trainColours>}
 */
function withEmptyRuns(colours, stretches) {
  if (stretches.every(({ trip }) => trip.line)) return colours;
  return {
    ...colours,
    keys: [...colours.keys, EMPTY_RUN_KEY],
    keyOf: stretch => (stretch.trip.line ? colours.keyOf(stretch) : EMPTY_RUN_KEY),
  };
}

/**
 * One for each two lines that trains run through, so that the whole train can be seen.
 * @param {ReportData} report
 * @param {Set<string>} track  The sections of all lines.
 * @returns {Corridor[]}
 */
function throughCorridors(report, track) {
  return report.railway.through.map(shape => corridorAlong(shape, shape.line, track));
}
