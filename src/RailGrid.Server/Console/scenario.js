// @ts-check
import { get } from './api.js';
import { planners } from './catalogue.js';
import { demandChart } from './demand-chart.js';
import { count, el, table } from './dom.js';
import { amount, columnsOf, DAYS, heading } from './figures.js';
import { networkMap } from './network-map.js';
import { aside, card, folded, linkButton, notes } from './parts.js';
import { plain } from './plain.js';

/** @import { Child, Detail, Review } from './types.js' */

/** @param {Detail} detail */
function networkCard(detail) {
  const names = new Map(detail.stations.map(station => [station.id, station.name]));
  const rows = detail.lines.map(({ name, stations, minutes }) => [
    name,
    `${names.get(stations[0])} – ${names.get(stations[stations.length - 1])}`,
    count(new Set(stations).size),
    amount(minutes),
  ]);
  return card('Network', networkMap(detail), table(['Line', 'Between', 'Stations', 'Minutes'], rows, ''));
}

/** @param {Review} review */
function faultsCard({ faults, warnings, breach_count, breaches }) {
  const texts = faults.map(({ file, line, cause, fix }) => `${file}${line ? `, line ${line}` : ''}: ${cause}. ${fix}.`);
  const times = breach_count === 1 ? 'once' : `${count(breach_count)} times`;
  return card(
    'Faults',
    faults.length > 0 ? el('p', { class: 'error' }, plain(texts.join('\n'))) : el('p', {}, 'The files have no faults.'),
    notes(warnings),
    breach_count > 0 && folded(`Today’s timetable breaks a rule ${times}`, notes(breaches)),
  );
}

/** @param {Review} review @param {unknown} currency @returns {Child[]} */
function reviewCards(review, currency) {
  const { day, demand, today } = review;
  const onDay = day ? ` on ${DAYS.find(name => name.startsWith(day))}` : '';
  const passengers = demand.reduce((sum, hour) => sum + hour.passengers, 0);
  const rows = columnsOf([today]).map(column => [heading(column, currency), amount(today?.[column])]);
  return [
    demand.length > 0 &&
      card('Demand by hour', aside(`${amount(passengers)} passengers set out${onDay}.`), demandChart(demand)),
    review.faults.length === 0 &&
      card(
        `Today${onDay}`,
        table(['Figure', 'Today’s timetable'], rows, 'It has no timetable, so plans are not compared with one.'),
      ),
    faultsCard(review),
  ];
}

/** @param {string} id @returns {Promise<Child[]>} */
export async function scenarioPage(id) {
  const route = `scenarios/${encodeURIComponent(id)}`;
  /** @type {[Detail, unknown]} */
  const [detail] = await Promise.all([get(route), planners()]);
  const { scenario } = detail;
  const lines = scenario.lines === 1 ? 'one line' : `${count(scenario.lines)} lines`;

  // Judging today's timetable takes seconds on a large network, and the rest of the page need not wait.
  const waiting = el('section', { role: 'status' }, 'Checking the files and today’s timetable…');
  const later = el('div', {}, waiting);
  get(`${route}/review`).then(
    review => later.replaceChildren(el('div', {}, ...reviewCards(review, detail.settings['cost.currency']))),
    refusal => (waiting.textContent = plain(refusal.message)),
  );

  return [
    el('h1', {}, scenario.name),
    el('p', { class: 'lead' }, `${count(scenario.stations)} stations on ${lines}.`),
    el(
      'p',
      { class: 'actions' },
      linkButton('Plan with it', `#new/${id}`, true),
      linkButton('Plan it every week', `#schedule/${id}`),
    ),
    scenario.notes.length > 0 && card('What was assumed', notes(scenario.notes)),
    networkCard(detail),
    later,
  ];
}
