// @ts-check
import { call, get } from './api.js';
import { count, el, table } from './dom.js';
import { field, form, input } from './forms.js';
import { go, linkButton, madeBy } from './parts.js';

/** @import { Child, Scenario } from './types.js' */

/** The list is read once: only an upload changes it, and that leads to another page. @returns {Promise<Child[]>} */
export async function scenariosPage() {
  /** @type {Scenario[]} */
  const scenarios = await get('scenarios');
  const rows = scenarios.map(scenario => [
    el('a', { href: `#scenario/${scenario.id}` }, scenario.name),
    count(scenario.stations),
    count(scenario.lines),
    madeBy(scenario.uploaded, scenario.made_by),
  ]);
  const files = input('files', { type: 'file', multiple: true, required: true });

  /** @param {FormData} data */
  async function upload(data) {
    const scenario = await call('POST', 'scenarios', data);
    go(`#scenario/${scenario.id}`);
  }

  return [
    el('h1', {}, 'Scenarios'),
    el('p', { class: 'lead' }, 'A scenario is a network with its passengers, its rules and today’s timetable.'),
    el(
      'section',
      {},
      table(['Name', 'Stations', 'Lines', 'Added'], rows, 'There are none yet.'),
      el(
        'p',
        { class: 'actions' },
        linkButton('Import a feed and ridership', '#import', true),
        linkButton('Try an example', '#start'),
      ),
    ),
    form(
      'Upload a scenario that you already have',
      'Upload',
      [field('Scenario files', files, 'scenario.toml with its tables, or one zip of them.')],
      upload,
    ),
  ];
}
