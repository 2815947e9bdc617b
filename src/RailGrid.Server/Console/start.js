// @ts-check
import { call, get } from './api.js';
import { el } from './dom.js';
import { field, form, select } from './forms.js';
import { jobsTable } from './jobs.js';
import { planners } from './catalogue.js';
import { card, go, linkButton } from './parts.js';

/** @import { Child, Job } from './types.js' */

/** @returns {Promise<Child[]>} */
export async function startPage() {
  /** @type {[{ name: string, title: string }[], Job[], unknown]} */
  const [examples, recent] = await Promise.all([get('examples'), get('jobs?take=5'), planners()]);
  const choice = select(
    'example',
    examples.map(example => [example.name, example.title]),
  );

  /** @param {FormData} data */
  async function open(data) {
    const scenario = await call('POST', `examples/${data.get('example')}`);
    go(`#scenario/${scenario.id}`);
  }

  return [
    el('h1', {}, 'Plan a better timetable'),
    el(
      'p',
      { class: 'lead' },
      'RailGrid takes your network and its passengers, and finds timetables that cost less or make passengers wait ' +
        'less. It checks each against your rules, and compares it with today’s.',
    ),
    el(
      'ol',
      { class: 'steps' },
      el('li', {}, 'Open an example, or bring your own network.'),
      el('li', {}, 'Choose the question that you want answered.'),
      el('li', {}, 'Read the report, ask what if, and download a timetable.'),
    ),
    el(
      'div',
      { class: 'pair' },
      form('Try an example', 'Open the example', [field('Example', choice, 'Its passengers are made up.')], open),
      card(
        'Use your own network',
        el('p', {}, 'You need your timetable as a GTFS feed, and ridership: journeys or gate counts.'),
        el('p', {}, linkButton('Import a feed and ridership', '#import', true)),
      ),
    ),
    recent.length > 0 && card('Latest runs', jobsTable(recent)),
  ];
}
