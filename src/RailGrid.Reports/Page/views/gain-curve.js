/* exported gainCurveView */

const CHANGES_KEY = 'day.max_changed_trips';
const CURVE_HEIGHT = 280;

/**
 * What a sweep over the limit on changes has shown: the gain against the trips changed.
 * @param {Summary} summary
 * @param {SweepPoint[]} points
 * @returns {View | undefined}
 */
function gainCurveView({ objectives }, points) {
  const solved = points.filter(point => point.today && point.recommended);
  if (solved.length < 2 || String(Object.keys(points[0].values)) !== CHANGES_KEY) return undefined;
  const columns = [objectives[0], expectedColumn(objectives[1], solved[0].recommended)];
  const curves = columns.map((column, index) => ({
    label: capital(nameAndUnit(column)[0]),
    ...nthPen(index),
    line: true,
    gains: d3.sort(
      solved.map(point => gainOf(point, column)),
      gain => gain[0],
    ),
  }));
  const figure = chart('Gain against changes', 'Each mark is a point’s recommended plan.', canvas =>
    paintGains(canvas, curves),
  );
  return { id: 'gains', title: 'What changes buy', body: [figure] };
}

/**
 * @param {SweepPoint} point
 * @param {string} column
 * @returns {Point} The trips changed, and the percentage saved.
 */
function gainOf({ recommended, today }, column) {
  return [recommended?.changed_trips ?? 0, 100 * (1 - recommended?.[column] / today?.[column])];
}

/**
 * @param {Canvas} canvas
 * @param {(LegendKey & { gains: Point[] })[]} curves
 */
function paintGains(canvas, curves) {
  const { svg, width } = canvas;
  const all = [[0, 0], ...curves.flatMap(curve => curve.gains)];
  const top = legend(canvas, curves);
  const bottom = top + CURVE_HEIGHT;
  const y = scaleAround(
    all.map(gain => gain[1]),
    [bottom, top],
  );
  const x = scaleAround(
    all.map(gain => gain[0]),
    [axisUp(canvas, y, 'Saved against today (%)'), width - 16],
  );
  axisAcross(svg, x, top, bottom, 'Trips changed');
  /** @type {Mark[]} */
  const marks = [];
  for (const curve of curves) {
    const corners = [[0, 0], ...curve.gains].map(([changed, saved]) => `${x(changed)} ${y(saved)}`);
    draw(svg, 'path', { d: `M${corners.join('L')}`, ...stroke(curve, 2) });
    for (const [changed, saved] of curve.gains) {
      const mark = marker(svg, d3.symbolCircle, x(changed), y(saved), 70, { class: 'gain', fill: curve.colour });
      marks.push([mark, () => `${curve.label}: ${saved.toFixed(1)}% saved with ${count(changed, 'trip')} changed`]);
    }
  }
  readable(canvas, marks);
  return bottom + AXIS_HEIGHT;
}
