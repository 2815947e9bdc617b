/** @type {Record<string, string>} */
const PROBLEMS = {
  routes: 'Routings and headways',
  'first-train': 'First trains',
  day: 'A day’s trips and trainsets',
  week: 'A week’s timetable',
  energy: 'Running times and energy',
  'clock-face': 'A repeating hour',
  crews: 'Drivers’ duties',
};

/** @param {Summary} summary @param {string} detail */
const subtitle = (summary, detail) => aside(`${summary.timetable ? `Evaluation of ${summary.timetable}` : PROBLEMS[summary.problem] ?? summary.problem} · ${detail}`);

/** @param {string[]} sentences  The first is the headline. @param {string[]} [notes] */
const answerBox = (sentences, notes = []) => html('div', { id: 'answer', class: 'answer' }, ...sentences.map(paragraph),
  notes.length > 0 && html('ul', { class: 'quiet' }, ...notes.map(note => html('li', {}, note))));

/** What the page opens with. @param {ReportData} report */
function answer({ summary }) {
  const plan = summary.plans.find(row => row.plan === (summary.recommended ?? summary.nearest)) ?? summary.plans[0];
  if (summary.timetable) return answerBox(verdict(plan), summary.notes);
  const outcome = summary.problem === 'crews' ? `It has ${plan.duties} duties, of ${Math.round(plan.paid_min / 60)} paid hours.` : summary.problem === 'week' ? `${weekOutcome(plan)} ${gains(['wait_min'].filter(column => column in plan), plan, summary.today)}`.trim() : expectedGains(summary.objectives, plan, summary.today);
  const why = 'objective' in plan && !('passenger_min' in plan) && summary.plans.length > 1 ? 'It has the least weighted objective, which also counts those left waiting at the end. ' : '';
  const advice = summary.keep_today ? `No plan beats today, so keep today’s timetable. The nearest is plan ${plan.plan}.` : `Plan ${plan.plan} is recommended.`;
  const [money, ...rest] = boardSentences(summary);
  return answerBox([...summary.reply?.summary ?? [], `${advice} ${money ?? outcome}`, ...money ? [...rest, outcome] : [], ...summary.crews?.summary ?? [], why + certainty(summary) + stoppedEarly(summary)], summary.notes);
}

/** Proved or searched. Of a week, only the least penalty is ever proved. @param {Summary} summary */
function certainty({ exact, plans, problem }) {
  const subject = plans.length > 1 ? `The front of ${count(plans.length, 'plan')}` : 'The plan';
  if (!exact) return `${subject} was searched, not proved: a better one may exist.`;
  if (problem === 'week') return plans.length > 1 ? `The penalty of ${plans[0].plan} is proved to be the least.` : 'Its penalty is proved to be the least.';
  return `${subject} is proved: no timetable within these settings ${plans.length > 1 ? 'beats any of them on both counts' : 'is better'}.`;
}

/** A week is set against its line plan. @param {Row} plan */
const weekOutcome = plan => `It runs ${number(plan.train_days)} of the line plan’s ${count(plan.train_days + plan.cancelled_train_days, 'train-day')}, `
  + `${plan.shifted_train_days > 0 ? `${number(plan.shifted_train_days)} of them shifted to another period` : 'each in its own period'}, `
  + `with ${count(plan.extra_dwell_min, 'minute')} of extra dwell.`;

/** @param {Summary} summary */
const stoppedEarly = summary => summary.stopped ? ` The run was stopped early (${summary.stopped}).` : '';

/** Leads with what can be expected, where that is known. @param {string[]} objectives @param {Row} plan @param {?Row} [today] */
function expectedGains([first, second], plan, today) {
  const expected = expectedColumn(second, plan), onPaper = onPaperColumn(second);
  if (expected === onPaper) return gains([first, second], plan, today);
  const against = today?.[onPaper] > 0 ? ` (${change(plan[onPaper], today?.[onPaper])})` : '';
  return `${gains([expected, first], plan, today)} With every train on time, ${nameAndUnit(onPaper)[0]} is ${amount(onPaper, plan[onPaper])}${against}.`;
}

/** What a plan saves against today, savings first. @param {string[]} columns @param {Row} plan @param {?Row} [today] */
function gains(columns, plan, today) {
  /** @param {string} column */
  const name = column => nameAndUnit(column)[0];
  const compared = columns.filter(column => today?.[column] > 0);
  const parts = d3.sort(compared, column => plan[column] >= today?.[column]).map((column, i, sorted) => {
    const [value, before] = [plan[column], today?.[column]];
    if (value === before) return `leaves ${name(column)} as it is`;
    const sameVerb = i > 0 && Math.sign(plan[sorted[i - 1]] - today?.[sorted[i - 1]]) === Math.sign(value - before);
    return `${sameVerb ? '' : value < before ? 'cuts ' : 'raises '}${name(column)} by ${change(value, before).slice(1)} (${amount(column, Math.abs(value - before))})`;
  });
  const rest = columns.filter(column => !compared.includes(column)).map(column => `${name(column)} is ${amount(column, plan[column])}`);
  return [parts.length > 0 && `Against today it ${parts.join(' and ')}.`, rest.length > 0 && `Its ${rest.join(' and its ')}.`].filter(Boolean).join(' ');
}

/** What the judge says of a timetable. @param {Row} figures */
function verdict(figures) {
  const wait = (figures.origin_wait_min + figures.transfer_wait_min) / figures.passengers;
  return [
    `This timetable runs ${count(figures.trips, 'trip')} with ${count(figures.trainsets, 'trainset')}. ${expectedGains(['cost', 'passenger_min'], figures)}`,
    `Of ${count(figures.passengers, 'passenger')}, ${figures.unserved < 0.005 ? 'all are served' : `${number(figures.unserved)} are not served`}.`
    + (Number.isFinite(wait) ? ` They wait ${wait.toFixed(1)} minutes on average.` : '')
    + (figures.conflicts > 0 ? ` It breaks the safety headway in ${count(figures.conflicts, 'place')}.` : ' It keeps the safety headway.'),
  ];
}

/** How the result came about. @param {Summary} summary */
function footer({ method, seed, evaluations, seconds, settings }) {
  const rows = Object.entries(settings ?? {}).flatMap(([name, keys]) => Object.entries(keys).map(([key, value]) => [`${name}.${key}`, JSON.stringify(value)]));
  const facts = [method && `method ${method}`, seed !== undefined && `seed ${seed}`, evaluations && count(evaluations, 'evaluation'),
    seconds && `${number(seconds)}\u00a0s`];
  return html('footer', {}, rows.length > 0 && folded('Settings in force', () => table(['Setting', 'Value'], rows)),
    aside(['Made by RailGrid', ...facts].filter(Boolean).join(' · ')));
}
