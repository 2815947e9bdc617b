/** More fronts than this cannot be told apart, so the rest are grey until chosen. */
const MOST_COLOURED = 16;

/** @param {SweepPoint} point */
const settingsOf = point => Object.entries(point.values).map(pair => pair.join(' = ')).join(', ');

/** The page of a sweep, or of a run over several days. @param {HTMLElement} main @param {Summary} summary @param {SweepPoint[]} points */
function showSweep(main, summary, points) {
  const solved = points.filter(point => point.front.length > 0), keys = Object.keys(points[0].values), kind = summary.days ? 'Day' : 'Point';
  /** @param {SweepPoint} point */
  const name = point => Object.values(point.values).join(', ');
  /** @param {SweepPoint} point */
  const usual = point => point.front.find(row => row.plan === point.recommended?.plan) ?? point.front[0];
  let chosen = { point: solved[0], row: usual(solved[0]) };

  const figures = html('div', { id: 'figures' });
  const picker = menu(kind, solved.map((point, i) => [`${i}`, name(point)]), '0', i => choose(solved[+i], usual(solved[+i])));
  const anchors = solved.flatMap(point => [usual(point), point.today ?? {}]);
  const fronts = rangeChooser(summary.objectives, solved.flatMap(point => point.front), anchors, (within, note) =>
    chart(`Overlaid fronts${note}`, 'Click a point, or press ← and →. Large marks are recommended plans.', canvas => paint(canvas, within)));

  /** @param {Canvas} canvas @param {(row: Row) => boolean} within */
  function paint(canvas, within) {
    const styles = solved.map((point, n) => ({
      label: name(point),
      line: true,
      symbol: d3.symbolsFill[n % d3.symbolsFill.length],
      ...(solved.length <= MOST_COLOURED ? nthPen(n) : { colour: point === chosen.point ? PLAN_COLOUR : '#aab1b9' }),
    }));
    /** @type {Dot[]} */
    const dots = solved.flatMap((point, n) => (solved.length <= MOST_COLOURED || point === chosen.point ? point.front : [usual(point)]).map(row => ({
      ...styles[n], row, name: `${name(point)}, ${row.day ?? row.plan}`, area: !point.recommended || row === usual(point) ? 130 : 32,
      chosen: row === chosen.row, choose: () => choose(point, row),
    })));
    const { today } = chosen.point;
    if (today && summary.objectives.every(column => column in today))
      dots.push({ row: today, name: `today (${name(chosen.point)})`, tag: TODAY, colour: INK, symbol: d3.symbolDiamond, area: 100 });
    const top = legend(canvas, styles.filter((_, n) => solved.length <= MOST_COLOURED || solved[n] === chosen.point), `${keys.join(', ')}:`);
    const curves = solved.map((point, n) => ({ pen: styles[n], rows: point.recommended ? point.front : [] }));
    return plotFronts(canvas, summary.objectives, top + 4, curves, dots, within);
  }

  /** @param {SweepPoint} point @param {Row} row */
  function choose(point, row) {
    chosen = { point, row };
    /** @type {HTMLSelectElement} */ (picker.lastChild).value = `${solved.indexOf(point)}`;
    const address = `${point.folder}/${row.day ? `days/${row.day}/` : ''}report.html#${row.plan}`;
    figures.replaceChildren(html('p', {}, html('a', { href: address }, `Open plan ${row.plan} (${summary.days ? name(point) : settingsOf(point)})`)),
      summary.days ? aside(`These figures are for one day: ${name(point)}.`) : '', figuresTable({ ...summary, today: point.today, today_is: point.today_is }, row));
    drawCharts(fronts);
    main.dataset.plan = `${point.folder}/${row.plan}`;
  }

  main.append(
    subtitle(summary, summary.days ? count(d3.sum(points, point => daysIn(point.values.day)), 'day') : `sweep of ${keys.join(', ')}`),
    ...withPremises(summary, answerBox([...summary.summary ?? [summary.answer ?? '', sweepAnswer(summary, solved)], sweepCaveats(summary, points)], summary.notes)),
    section({ id: 'front', title: 'The fronts', body: [controls(picker), html('div', { class: 'pair uneven' }, fronts, figures)] }),
    ...[gainCurveView(summary, points) ?? [], gainsByDayView(summary.by_day) ?? []].flat().map(section),
    section({ id: 'points', title: `Each ${kind.toLowerCase()}’s recommended plan`, body: [pointsTable(summary, points)] }),
    footer(summary));
  choose(chosen.point, chosen.row);
  drawCharts(main);
}

/** How many days a name such as Mon-Wed,Fri stands for. @param {string} [name] */
const daysIn = (name = DAYS[0]) => d3.sum(name.split(','), run => DAYS.indexOf(run.slice(-3)) - DAYS.indexOf(run.slice(0, 3)) + 1);

/** @param {Summary} summary @param {SweepPoint[]} solved */
function sweepAnswer({ objectives }, solved) {
  /** A point that planned several days counts their sum. @param {SweepPoint} point @param {string} column @returns {number} */
  const value = (point, column) => point.recommended?.[column] ?? d3.sum(point.front, row => row[column] * daysIn(row.day));
  return objectives.map((column, i) => {
    const sorted = d3.sort(solved, point => value(point, column)), [least, most] = [sorted[0], sorted[sorted.length - 1]];
    const subject = `${i > 0 ? 'Its' : solved[0].recommended ? 'The recommended plan’s' : 'Over all days, the recommended timetable’s'} ${nameAndUnit(column)[0]}`;
    return value(least, column) === value(most, column)
      ? `${subject} is ${amount(column, value(least, column))} at every point.`
      : `${subject} runs from ${amount(column, value(least, column))} (${settingsOf(least)}) to ${number(value(most, column))} (${settingsOf(most)}).`;
  }).join(' ');
}

/** @param {Summary} summary @param {SweepPoint[]} points */
function sweepCaveats(summary, points) {
  const missing = points.filter(point => point.front.length === 0).length;
  const fronts = points.length - missing, proved = points.filter(point => point.exact).length;
  const found = proved === 0 ? 'The fronts were searched, not proved.'
    : summary.problem === 'week' ? `The least penalty is proved at ${proved} of ${count(fronts, 'point')}.`
    : proved === fronts ? 'Every front is proved.' : `${proved} of ${fronts} fronts are proved, the rest searched.`;
  return found + (missing > 0 ? ` ${missing} of ${count(points.length, 'point')} gave no plan; the table says why.` : '') + stoppedEarly(summary);
}

/** @param {Summary} summary @param {SweepPoint[]} points */
function pointsTable({ objectives, totals }, points) {
  objectives = [...new Set([...objectives, onPaperColumn(objectives[1]), expectedColumn(objectives[1], points.find(point => point.recommended)?.recommended)])];
  const compared = objectives.filter(column => points.some(point => point.today?.[column] > 0));
  const columns = [...new Set([...objectives, 'trainsets', 'trips'])].filter(column => points.some(point => point.recommended?.[column] !== undefined));
  const header = [...Object.keys(points[0].values), 'Report', 'Plans', ...columns.map(heading),
    ...compared.map(column => `${capital(nameAndUnit(column)[0])} against today`)];
  const whole = totals ? [{ ...totals, values: { day: `All ${totals.days} days` }, folder: null, error: '', front: [] }] : [];
  return table(header, [...points, ...whole].map(({ values, folder, error, front, recommended: plan, today }) => [
    ...Object.values(values),
    folder ? html('a', { href: `${folder}/report.html` }, plan?.plan ?? 'open') : error ?? 'Not run',
    front.length || '',
    ...columns.map(column => plan?.[column]),
    ...compared.map(column => plan && today && change(plan[column], today[column])),
  ]));
}
