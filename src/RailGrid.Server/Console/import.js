// @ts-check
import { call, get, routeOf } from './api.js';
import { options } from './catalogue.js';
import { el } from './dom.js';
import { field, input } from './forms.js';
import { importForm } from './import-form.js';
import { optionField } from './option-field.js';
import { across, go, grid } from './parts.js';
import { scheduleNamed, scheduleBody } from './schedule.js';
import { fieldset } from './setting-field.js';

/** @import { Child, Detail, Option, Scenario } from './types.js' */

const OF_GATES = ['entries', 'exits', 'survey'];
const HOW_SAVED = 'How the files are saved';

/** @param {Option[]} all @param {string[]} names */
const fieldsFor = (all, names) => all.filter(option => names.includes(option.name)).map(optionField);

/** @param {Option[]} all @param {string[]} names */
const without = (all, names) => all.filter(option => !names.includes(option.name));

/** @param {Scenario} scenario */
const open = scenario => go(`#scenario/${scenario.id}`);

/** Journeys or gate counts. The fields of the other kind are hidden, and are not sent. @param {Option[]} all */
function passengerFields(all) {
  const file = input('ridership', { type: 'file', multiple: true, required: true });
  const journeys = field('Ridership', file, 'Passengers by origin, destination and time, as CSV, Excel or Parquet.');
  const kinds = [
    { words: 'Journeys, from station to station', fields: [journeys, ...fieldsFor(all, ['time_is'])] },
    { words: 'Gate counts: entries and exits by station', fields: fieldsFor(all, OF_GATES) },
  ];
  kinds[1].fields[0].querySelector('input')?.setAttribute('required', '');
  const shown = grid(kinds[0].fields);
  const choices = kinds.map(({ words, fields }, index) => {
    const change = () => shown.replaceChildren(...fields);

    // It belongs to no form, since the farm tells the kind by the fields that it gets.
    const radio = el('input', { type: 'radio', name: 'kind', form: 'none', checked: index === 0, change });
    return el('label', { class: 'choice' }, radio, words);
  });
  return across(fieldset('What has been counted?', ...choices), shown);
}

/** @returns {Promise<Child[]>} */
export async function importPage() {
  const { feed, ridership, files } = await options();
  const [week] = feed;
  const fields = [
    field('GTFS feed', input('feed', { type: 'file', required: true }), 'The zip of today’s timetable.'),
    optionField({ ...week, meaning: 'Any day of it, for the feed and the ridership.', unset: 'an ordinary week' }),
    passengerFields(ridership),
  ];
  const ofRidership = without(ridership, [...OF_GATES, 'time_is', 'add', ...feed.map(option => option.name)]);
  /** @type {[string, Option[]][]} */
  const groups = [
    ['More about the feed', without(feed, [week.name])],
    ['More about the ridership', ofRidership],
    [HOW_SAVED, files],
  ];
  return [
    el('h1', {}, 'Import a feed and ridership'),
    el('p', { class: 'lead' }, 'The two become a scenario. Its page then lists everything that had to be assumed.'),
    importForm('scenarios/import', fields, groups, open),
  ];
}

/**
 * @param {string} id  Of the scenario.
 * @param {string} [schedule]  The name of one that is to plan on the new ridership.
 * @returns {Promise<Child[]>}
 */
export async function ridershipPage(id, schedule) {
  const route = routeOf('scenarios', id);
  const name = schedule && decodeURIComponent(schedule);
  /** @type {[Detail, import('./types.js').Options]} */
  const [{ scenario }, { ridership, files }] = await Promise.all([get(route), options()]);

  /** @param {Scenario} made */
  async function then(made) {
    if (!name) return open(made);
    const body = { ...scheduleBody(await scheduleNamed(name)), scenario: made.id, demand: null };
    await call('PUT', `${routeOf('schedules', name)}?replace=true`, body);
    return go('#schedules');
  }

  /** @type {[string, Option[]][]} */
  const groups = [
    ['More about the ridership', without(ridership, [...OF_GATES, 'time_is'])],
    [HOW_SAVED, files],
  ];
  const outcome = name ? `The schedule ${name} then plans on it.` : 'This one stays as it is.';
  return [
    el('h1', {}, `New ridership: ${scenario.name}`),
    el('p', { class: 'lead' }, `It makes a new scenario, with the same network and rules. ${outcome}`),
    importForm(`${route}/ridership`, [passengerFields(ridership)], groups, then),
  ];
}

/** @param {string} id  Of the scenario. @returns {Promise<Child[]>} */
export async function delaysPage(id) {
  const route = routeOf('scenarios', id);
  /** @type {[Detail, import('./types.js').Options]} */
  const [{ scenario }, { delays, files }] = await Promise.all([get(route), options()]);
  const records = field(
    'Records of stop times',
    input('records', { type: 'file', multiple: true, required: true }),
    'A row for each train at each stop, with its scheduled and its actual time.',
  );
  /** @type {[string, Option[]][]} */
  const groups = [
    ['More about the records', delays],
    [HOW_SAVED, files],
  ];
  return [
    el('h1', {}, `Delays: ${scenario.name}`),
    el('p', { class: 'lead' }, 'It makes a new scenario, whose trains run as late as yours have.'),
    importForm(`${route}/delays`, [records], groups, open),
  ];
}
