/* exported driversView */

/** By the kind of event. @type {Record<string, { colour: string, thickness: number }>} */
const DUTY_PENS = {
  drive: { colour: '#0072b2', thickness: 0.8 },
  'drive empty': { colour: '#59616b', thickness: 0.8 },
  ride: { colour: '#d55e00', thickness: 0.5 },
  break: { colour: '#009e73', thickness: 0.4 },
  'unpaid break': { colour: '#c3c9d0', thickness: 0.2 },
  'sign on': { colour: '#e69f00', thickness: 0.5 },
  'sign off': { colour: '#e69f00', thickness: 0.5 },
};

/**
 * What each driver does through the day.
 * @param {Scene} scene
 * @returns {View | undefined}
 */
function driversView({ report, plan }) {
  const events = plan.sheets['duty_events.csv'] ?? [];
  if (events.length === 0) return undefined;

  const duties = d3.groups(events, event => `${event.duty}`);
  return {
    id: 'drivers',
    title: 'Drivers',
    body: [
      aside(`Each row is one driver’s day, in the order of signing on: ${duties.length} in all.`),
      chart('Drivers’ duties', 'Point at a bar, or use the arrow keys.', canvas =>
        paintDuties(canvas, report, duties)),
    ],
  };
}

/**
 * @param {Canvas} canvas
 * @param {ReportData} report
 * @param {[string, Row[]][]} duties
 */
function paintDuties(canvas, report, duties) {
  const events = duties.flatMap(([, own]) => own).filter(event => event.start !== event.end);
  const kinds = Object.keys(DUTY_PENS).filter(kind => events.some(event => event.event === kind));
  const top = legend(canvas, kinds.map(kind => ({ label: kind, line: true, colour: DUTY_PENS[kind].colour })));
  const height = Math.max(5, Math.min(22, 560 / duties.length));
  const bottom = top + Math.max(60, height * duties.length);
  const every = height < 14 ? 5 : 1;
  const middles = new Map(duties.map(([duty], row) => [duty, top + (row + 0.5) * height]));
  titleUp(canvas.svg, 'Duty', top, bottom);
  const named = [...middles].filter((_, row) => (row + 1) % every === 0);
  const left = namesDown(canvas, named.map(([duty, middle]) => [middle, duty]), 20);
  const first = d3.min(events, event => secondsOf(event.start)) ?? 0;
  const last = d3.max(events, event => secondsOf(event.end)) ?? 0;
  const x = d3.scaleLinear([first, last], [left, canvas.width - 16]);
  timeAxis(canvas.svg, x, top, bottom);

  const names = new Map(report.stations.map(station => [station.id, station.name]));
  /**
   * @param {Row} event
   * @returns {Mark}
   */
  function mark(event) {
    const { colour, thickness } = DUTY_PENS[event.event];
    const start = secondsOf(event.start);
    const end = secondsOf(event.end);
    const path = `M${x(start).toFixed(1)} ${middles.get(`${event.duty}`)}H${x(end).toFixed(1)}`;
    const way = `${names.get(event.from)} ${clock(start)} to ${names.get(event.to)} ${clock(end)}`;
    return [
      draw(canvas.svg, 'path', { class: 'duty-event', d: path, ...stroke({ colour }, height * thickness) }),
      () => `Duty ${event.duty}, ${event.event}: ${way}${event.trainset ? `, trainset ${event.trainset}` : ''}`,
    ];
  }
  readable(canvas, events.map(mark));
  return bottom + AXIS_HEIGHT;
}
