/* exported platformsView */

const NOBODY_PEN = { colour: '#c3c9d0' };

/**
 * Which train is at which platform of a chosen station.
 * @param {Scene} scene
 * @returns {View | undefined}
 */
function platformsView(scene) {
  const uses = (scene.plan.sheets['platform_use.csv'] ?? []).filter(use => !use.days || use.days === scene.day);
  if (uses.length === 0) return undefined;

  // Where trains stand longest, platforms are tightest.
  const byStation = d3.sort(d3.groups(uses, use => use.station), ([, own]) => -(d3.median(own, secondsAt) ?? 0));
  /** @param {string} id */
  const nameOf = id => scene.report.stations.find(station => station.id === id)?.name ?? id;
  /** @param {string} id */
  const build = id => [
    chart(`Platforms at ${nameOf(id)}`, 'Point at a train, or use the arrow keys.', canvas =>
      paintPlatforms(canvas, scene, uses.filter(use => use.station === id))),
  ];
  return {
    id: 'platforms',
    title: 'Platforms',
    body: [
      aside('Each bar is a train at a platform, from its arrival until it leaves or goes to a siding.'),
      chooser('Station', byStation.map(([id]) => [id, nameOf(id)]), build),
    ],
  };
}

/** @param {Row} use */
function secondsAt(use) {
  return use.from && use.until ? secondsOf(use.until) - secondsOf(use.from) : 0;
}

/**
 * @param {Canvas} canvas
 * @param {Scene} scene
 * @param {Row[]} uses
 */
function paintPlatforms(canvas, scene, uses) {
  const rowHeight = 34;
  const lineOf = new Map(scene.trips.map(trip => [trip.name, trip.line]));
  /** @param {Row} use */
  const keyOf = use => lineOf.get(use.leaves_as) ?? lineOf.get(use.arrives_as) ?? (use.arrives_as || use.leaves_as ? 'empty' : 'no train');
  const others = new Map([['empty', EMPTY_RUN_PEN], ['no train', NOBODY_PEN]]);
  /** @param {string} key */
  const penOf = key => others.get(key) ?? scene.pen(key);
  /** @param {Row} use */
  const platformOf = use => use.platform ?? 'none free';

  const top = legend(canvas, [...new Set(uses.map(keyOf))].map(key => ({ label: key, colour: penOf(key).colour })));
  const platforms = [...new Set(uses.map(platformOf))].sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  const bottom = top + Math.max(2, platforms.length) * rowHeight;
  /** @param {string} platform */
  const middle = platform => top + (platforms.indexOf(platform) + 0.5) * rowHeight;
  titleUp(canvas.svg, 'Platform', top, bottom);
  const left = namesDown(canvas, platforms.map(platform => [middle(platform), platform]), 20);

  const [first, last] = timeSpan(scene);
  const x = d3.scaleLinear([first - 600, last + 600], [left, canvas.width - 16]).clamp(true);
  timeAxis(canvas.svg, x, top, bottom);
  /**
   * @param {Row} use
   * @returns {Mark}
   */
  const markOf = use => {
    const from = x(use.from ? secondsOf(use.from) : -Infinity);
    const until = x(use.until ? secondsOf(use.until) : Infinity);
    const box = { x: from, y: middle(platformOf(use)) - 10, width: Math.max(1, until - from), height: 20 };
    return [draw(canvas.svg, 'rect', { class: 'visit', ...box, fill: penOf(keyOf(use)).colour }), () => describeUse(use)];
  };
  readable(canvas, d3.sort(uses, platformOf).map(markOf));
  return bottom + AXIS_HEIGHT;
}

/** @param {Row} use */
function describeUse(use) {
  const times = `${use.from ?? 'the night'} to ${use.until ?? 'the night'}`;
  const trips = [...new Set([use.arrives_as, use.leaves_as].filter(Boolean))].join(', which leaves as ');
  return `Platform ${use.platform ?? 'lacking'}, ${times}: ${trips || (use.from ? 'out of use' : 'an idle trainset')}`;
}
