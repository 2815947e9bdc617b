/* exported boardPaper */

/** What the paper says that its figures rest on, by setting. */
const BOARD_ASSUMPTIONS = [
  ['trains', 'capacity', 'places a train'],
  ['trains', 'seats', 'seats'],
  ['cost', 'per_train_minute', 'a train-minute'],
  ['cost', 'per_trainset', 'a trainset a day'],
  ['reliability', 'start_delay_s', 's late at the start'],
  ['reliability', 'drift_s', 's of drift a stop'],
];

/**
 * The recommended plan on one sheet, which is the first when the report is printed.
 * @param {ReportData} report
 * @returns {HTMLElement | undefined}
 */
function boardPaper({ summary }) {
  const { board } = summary;
  if (!board) return undefined;
  const details = [...(summary.winners?.summary ?? []), ...(summary.changes?.summary ?? [])];
  const headlines = [
    ...(summary.reply?.summary ?? []),
    `Plan ${summary.recommended} is recommended.`,
    ...boardSentences(summary),
  ];
  const heads = html(
    'div',
    { class: 'pair side-by-side' },
    boardFigures(summary, board.figures),
    howSure(board.how_sure),
  );
  return html(
    'div',
    { id: 'board' },
    html('div', { class: 'answer' }, ...headlines.map(paragraph)),
    heads,
    details.length > 0 && html('h3', {}, 'Who gains, who loses, and what changes'),
    details.length > 0 && html('ul', {}, ...details.map(sentence => html('li', {}, sentence))),
    html('h3', {}, 'What this rests on'),
    html('ul', {}, ...[...board.caveats, assumptions(summary)].map(sentence => html('li', {}, sentence))),
  );
}

/**
 * They follow a sentence that has named the plan.
 * @param {Summary} summary
 * @returns {string[]}
 */
function boardSentences({ board, recommended }) {
  return (board?.summary ?? []).map((/** @type {string} */ sentence) => sentence.replace(`Plan ${recommended}`, 'It'));
}

/**
 * @param {Summary} summary
 * @param {Row[]} figures
 */
function boardFigures(summary, figures) {
  /** @param {Row} row */
  const cells = ({ figure, unit, plan, today }) => [
    capital(unit ? `${figure} (${unit})` : figure),
    Math.round(plan),
    ...(summary.today ? [today === null ? '' : Math.round(today), today !== null && change(plan, today)] : []),
  ];
  return table(['Figure', 'Plan', ...(summary.today ? [todayHeading(summary), 'Change'] : [])], figures.map(cells));
}

/** @param {?Row[]} cases */
function howSure(cases) {
  /** @param {Row} row */
  const cells = row => [capital(row.case), change(row.expected_passenger_min, row.today_expected_passenger_min)];
  return cases && table(['How sure', 'Time lost'], cases.map(cells));
}

/** @param {Summary} summary */
function assumptions(summary) {
  const stated = BOARD_ASSUMPTIONS.flatMap(([group, key, words]) => {
    const value = summary.settings?.[group]?.[key];
    return typeof value === 'number' ? [`${number(value)} ${words}`] : [];
  });
  return `The scenario gives ${stated.join('; ')}. ${certainty(summary)}${stoppedEarly(summary)}`;
}
