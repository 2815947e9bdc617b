/** Which trainset works which trips. @param {Scene} scene @returns {View | undefined} */
function dutiesView(scene) {
  const { report, plan, trips, pen } = scene;
  const empties = emptyRunsOf(report, plan);
  const duties = d3.sort(d3.groups([...trips, ...empties].filter(trip => trip.trainset !== undefined), trip => `${trip.trainset}`),
    ([a], [b]) => a.localeCompare(b, 'en', { numeric: true }));
  // Cut to a period, today's duties are not those that its figures count.
  if (duties.length === 0 || trips.length < plan.trips.length) return undefined;

  const duty = chart('Trainset duties', 'Point at a trip, or use the arrow keys.', canvas => {
    const { svg, width } = canvas, lines = [...new Set(trips.map(trip => trip.line))];
    const keys = lines.map(line => ({ label: line, line: true, ...pen(line) }));
    const top = legend(canvas, empties.length > 0 ? [...keys, { label: 'empty run', line: true, ...EMPTY_RUN_PEN }] : keys);
    const height = Math.max(7, Math.min(22, 560 / duties.length)), bottom = top + Math.max(60, height * duties.length), every = height < 11 ? 5 : 1;
    titleUp(svg, 'Trainset', top, bottom);
    const left = namesDown(canvas, duties.flatMap(([set], i) => (i + 1) % every === 0 ? [[top + (i + 0.5) * height, set]] : []), 20);
    const x = d3.scaleLinear(timeSpan({ ...scene, trips: [...trips, ...empties] }), [left, width - 16]);
    timeAxis(svg, x, top, bottom);
    readable(canvas, duties.flatMap(([set, own], i) => d3.sort(own, trip => trip.calls[0].departure).map(trip => /** @type {Mark} */ ([
      draw(svg, 'path', {
        class: trip.line ? 'trip' : 'empty-run',
        d: `M${x(trip.calls[0].departure).toFixed(1)} ${top + (i + 0.5) * height}H${x(lastCall(trip).arrival).toFixed(1)}`,
        ...stroke(trip.line ? pen(trip.line) : EMPTY_RUN_PEN, height * (trip.direction === 0 ? 0.8 : 0.45)),
      }),
      () => `Trainset ${set}, ${journey(report, trip)}`,
    ]))));
    return bottom + AXIS_HEIGHT;
  });
  const words = `${count(duties.length, 'trainset')} for ${count(trips.length, 'trip')}.${trips.some(trip => trip.direction === 1) ? ' Thin bars run in direction 1.' : ''}`;
  return { id: 'duties', title: 'Trainsets', body: [aside(words), duty, empties.length > 0 && emptyRunsTable(report, empties)] };
}
