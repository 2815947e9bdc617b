// @ts-check
import { call, get, routeOf } from './api.js';
import { planners } from './catalogue.js';
import { demandChart } from './demand-chart.js';
import { comparePicker } from './differences.js';
import { count, el, table } from './dom.js';
import { amount, columnsOf, DAYS, heading } from './figures.js';
import { field, form, input } from './forms.js';
import { networkMap } from './network-map.js';
import { aside, card, folded, go, linkButton, notes, removeButton } from './parts.js';
import { errorInWords, faultInWords, inWords } from './wording.js';

/** @import { Child, Detail, Review, Scenario } from './types.js' */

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
  const texts = faults.map(faultInWords);
  const times = breach_count === 1 ? 'once' : `${count(breach_count)} times`;
  return card(
    'Faults',
    faults.length > 0 ? el('p', { class: 'error' }, texts.join('\n')) : el('p', {}, 'The files have no faults.'),
    notes(warnings),
    breach_count > 0 && folded(`Today’s timetable breaks a rule ${times}`, notes(breaches)),
  );
}

/** @param {string} code */
const dayNamed = code => DAYS.find(name => name.startsWith(code)) ?? code;

/** @param {Review} review @param {Scenario} scenario */
function passengersCard({ day, demand, by_day }, scenario) {
  const passengers = amount(demand.reduce((sum, hour) => sum + hour.passengers, 0));
  const inAll = amount(by_day.reduce((sum, own) => sum + own.passengers, 0));
  const rows = by_day.map(own => [dayNamed(own.day), amount(own.passengers)]);
  return card(
    'Passengers',
    scenario.demand_from && aside(`From ${scenario.demand_from}.`),
    by_day.length > 0 && table(['Day', 'Passengers'], [...rows, ['In all', inAll]], ''),
    el('h3', {}, 'Demand by hour'),
    aside(`${passengers} passengers set out${day ? ` on ${dayNamed(day)}` : ' each day'}.`),
    demandChart(demand),
  );
}

/** @param {Detail} detail */
function assumedCard({ scenario, aliases }) {
  const matched = aliases.map(({ alias, station, nearest }) => [alias, nearest || station]);
  return card(
    'What was assumed',
    notes(scenario.note_parts.map(inWords)),
    matched.length > 0 && el('h3', {}, 'Station names that were matched'),
    matched.length > 0 && table(['Name in the ridership', 'Station'], matched, ''),
  );
}

/** @param {Scenario} scenario */
function upkeepCard({ id, name }) {
  const route = routeOf('scenarios', id);
  const fields = [field('New name', input('name', { value: name, required: true, maxlength: 100 }))];
  const rename = form('', 'Rename', fields, async data => {
    await call('PUT', `${route}/name`, { name: data.get('name') });
    go(location.hash);
  });
  const remove = removeButton(name, () => route, 'Delete', '#scenarios');
  return el(
    'section',
    {},
    comparePicker('scenarios', id),
    folded('Rename or delete', rename, aside('Its runs stay when it is deleted.'), remove),
  );
}

/** @param {Review} review @param {Detail} detail @returns {Child[]} */
function reviewCards(review, { scenario, settings }) {
  const { day, demand, today } = review;
  const onDay = day ? ` on ${dayNamed(day)}` : '';
  const rows = columnsOf([today]).map(column => [heading(column, settings['cost.currency']), amount(today?.[column])]);
  return [
    demand.length > 0 && passengersCard(review, scenario),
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
    review => later.replaceChildren(el('div', {}, ...reviewCards(review, detail))),
    refusal => (waiting.textContent = errorInWords(refusal)),
  );

  return [
    el('h1', {}, scenario.name),
    el('p', { class: 'lead' }, `${count(scenario.stations)} stations on ${lines}.`),
    el(
      'p',
      { class: 'actions' },
      linkButton('Plan with it', `#new/${id}`, true),
      linkButton('Plan it every week', `#schedule/${id}`),
      linkButton('Bring other ridership', `#ridership/${id}`),
      linkButton('Fit delays to your records', `#delays/${id}`),
    ),
    networkCard(detail),
    later,
    scenario.notes.length + detail.aliases.length > 0 && assumedCard(detail),
    upkeepCard(scenario),
  ];
}
