const PRINT_WIDTH = 700;

/** Draws the page, and redraws its charts for a new width and for paper. @param {HTMLElement} main */
async function openReport(main) {
  /** @type {ReportData} */
  const report = await unpack('report');
  if (report.summary.problem === 'routes') COLUMNS.cost[0] = 'running cost';
  COLUMNS.cost[1] = report.currency ?? report.summary.currency ?? COLUMNS.cost[1];
  const points = report.summary.points ?? report.summary.days;
  if (report.summary.comparison) showComparison(main, report, report.summary.comparison);
  else await (points ? showSweep(main, report.summary, points) : showResult(main, report));

  let width = main.clientWidth;
  addEventListener('resize', () => {
    if (width !== main.clientWidth && !matchMedia('print').matches) drawCharts(main);
    width = main.clientWidth;
  });
  addEventListener('beforeprint', () => drawCharts(main, PRINT_WIDTH));
  addEventListener('afterprint', () => drawCharts(main));
}

const page = /** @type {HTMLElement} */ (document.querySelector('main'));
openReport(page)
  .catch(error => {
    page.append(paragraph(`This report cannot be shown (${error.message}). It needs a browser from 2023 or later, and the whole file.`));
    throw error;
  })
  .finally(() => page.removeAttribute('aria-busy'));
