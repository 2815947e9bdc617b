const TODAY = 'today';

/** The views of a plan, in order. Each returns nothing if the plan has nothing for it. @returns {((scene: Scene) => View | undefined)[]} */
const planViews = () => [netgraphView, weekView, proposalsView, winnersView, changesView, ({ plan }) => gainsByDayView(plan.sheets['by_day.csv']), realDaysView, diagramView, platformsView, energyView, heatView, leftBehindView, schematicView, dutiesView, driversView, connectionsView, conflictsView, inheritedView];

/** The page of one front, or of one timetable. @param {HTMLElement} main @param {ReportData} report */
async function showResult(main, report) {
  const { summary } = report, corridors = corridorsOf(report), pen = linePens(report), byDay = summary.problem === 'week';
  const rows = (summary.today ? [...summary.plans, { ...summary.today, plan: TODAY }] : summary.plans).filter(row => hasPart(row.plan));
  const [bar, figures, views] = [html('div', { class: 'controls bar' }), html('div', { id: 'figures' }), html('div')];
  const opening = html('div', { id: 'opening' });
  /** @param {string} id */
  const find = id => rows.find(row => row.plan === id);
  let chosen = find(location.hash.slice(1)) ?? find(new URLSearchParams(location.search).get('plan') ?? '') ?? find(summary.recommended ?? summary.nearest) ?? rows[0];
  let plan = await readPlan(report, chosen), corridor = corridors[0], day = report.day ?? DAYS[0];

  /** @param {string} id */
  async function choose(id) {
    const row = find(id);
    if (!row || row === chosen) return;
    chosen = row;
    const read = await readPlan(report, row);
    if (row !== chosen) return;
    plan = read;
    history.replaceState(null, '', `#${id}`);
    show();
  }

  /** @param {string} name */
  function chooseDay(name) {
    day = name;
    show();
  }

  const front = (summary.plans.length > 1 || Boolean(summary.today)) && frontChart(summary, () => chosen, choose);

  function show() {
    const trips = byDay ? tripsOn(report, plan, day) : plan.id === TODAY ? inPeriod(report, plan.trips) : plan.trips;
    const shown = (corridor ? planViews() : [netgraphView, driversView]).flatMap(view => view({ report, plan, trips, day: byDay ? day : null, chooseDay, corridor, pen }) ?? []);
    const focused = document.activeElement?.getAttribute('name');
    bar.replaceChildren();
    fill(bar, {}, [
      rows.length > 1 && menu('Plan', rows.map(({ plan: id }) => [id, id === summary.recommended ? `${id} (recommended)` : id]), plan.id, choose),
      byDay && menu('Day', DAYS.map(name => [name, name]), day, chooseDay),
      corridors.length > 1 && menu('Line', corridors.map(({ name }, i) => [`${i}`, name.replace(/^line /, '')]), `${corridors.indexOf(corridor)}`, i =>
        { corridor = corridors[+i]; show(); }),
      html('nav', { 'aria-label': 'Sections' }, ...shown.map(view => html('a', { href: `#${view.id}`, click: jump }, view.title))),
    ]);

    // Holding the height while the charts are redrawn keeps the reader's place.
    views.style.minHeight = `${views.clientHeight}px`;
    opening.replaceChildren(...chosenAnswer(report, plan.id));
    figures.replaceChildren(figuresTable(summary, plan.figures, !front));
    views.replaceChildren(...shown.map(section));
    drawCharts(main);
    views.style.minHeight = '';
    if (focused) document.getElementsByName(focused)[0]?.focus({ preventScroll: true });
    main.dataset.plan = plan.id;
  }

  main.append(subtitle(summary, !corridor ? count(report.stations.length, 'station') : `${report.day && !byDay ? `${report.day} ` : ''}${clock(report.start)}–${clock(report.end)}`), opening, boardPaper(report) ?? '', bar, section({
    id: 'front',
    title: front ? 'The front' : 'Figures',
    body: [
      front && aside('Lower is better on both axes. Choose a plan to see it below.'),
      html('div', { class: front && 'pair uneven' }, front, figures),
      summary.plans.length > 1 && folded(`All ${summary.plans.length} plans as a table`, () => plansTable(summary, choose)),
    ],
  }), views, footer(summary));
  addEventListener('hashchange', () => choose(location.hash.slice(1)));
  show();
}

/** Scrolls to a section, and leaves the address naming the plan. @param {MouseEvent} event */
function jump(event) {
  event.preventDefault();
  const target = /** @type {HTMLElement} */ (document.querySelector(/** @type {HTMLAnchorElement} */ (event.currentTarget).hash));
  target.tabIndex = -1;
  target.focus({ preventScroll: true });
  target.scrollIntoView();
}

/** Today's timetable may cover far more than was planned. @param {ReportData} report @param {Trip[]} trips */
const inPeriod = (report, trips) =>
  trips.filter(trip => (lastCall(trip).arrival >= report.start && trip.calls[0].departure <= report.end) || trip.calls.some(call => call.load));
