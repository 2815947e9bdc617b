/* exported chosenAnswer, todayHeading */

/** What stands for today's timetable. @param {Summary} summary */
const todayHeading = summary => capital(summary.today_is ?? TODAY);

/**
 * What the page opens with: the what-ifs, the answer for the plan that is shown, and the demand.
 * @param {ReportData} report
 * @param {string} plan
 * @returns {HTMLElement[]}
 */
function chosenAnswer(report, plan) {
  const { summary } = report;
  const own = summary.in_words?.[plan];
  if (!own?.summary || plan === (summary.recommended ?? summary.nearest)) return withPremises(summary, answer(report));
  const advice = summary.recommended ? `${summary.recommended} is recommended` : 'today’s timetable is recommended';
  const sentences = [`Plan ${plan} is chosen; ${advice}.`, ...own.summary];
  return withPremises(summary, answerBox(sentences, [...(own.notes ?? []), ...(summary.general_notes ?? [])]));
}

/** @param {Summary} summary @param {HTMLElement} box */
function withPremises(summary, box) {
  const whatIfs = summary.what_ifs ?? [];
  for (const note of box.querySelectorAll('li')) if (whatIfs.includes(note.textContent ?? '')) note.remove();
  const demand = summary.demand ? [aside(`Demand: ${summary.demand}.`)] : [];
  return [...whatIfs.map(sentence => html('p', { class: 'what-if' }, sentence)), box, ...demand];
}
