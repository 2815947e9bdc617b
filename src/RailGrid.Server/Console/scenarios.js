// @ts-check
import { call, get } from './api.js';
import { count, el, live, table, when } from './dom.js';
import { field, form, input, select } from './forms.js';

/** @returns {Promise<import('./dom.js').Child[]>} */
export async function scenariosPage() {
  const outcome = el('section', { role: 'status', hidden: true });
  /** @param {string} route @returns {(data: FormData) => Promise<void>} */
  const upload = route => async data => {
    /** @type {import('./api.js').Scenario} */
    const scenario = await call('POST', route, data);
    outcome.replaceChildren(el('h2', {}, `Uploaded ${scenario.name}`), ...scenario.notes.map(note => el('p', { class: 'notes' }, note)),
      el('a', { class: 'button', href: `#new/${scenario.id}` }, 'Start a job on it'));
    outcome.hidden = false;
    dispatchEvent(new Event('stale'));
    outcome.scrollIntoView({ block: 'nearest' });
  };
  return [
    el('h1', {}, 'Scenarios'),
    outcome,
    form('Upload a scenario', 'Upload', [
      field('Scenario files', input('files', { type: 'file', multiple: true, required: true }), 'scenario.toml with its tables, or one zip of them.'),
    ], upload('scenarios')),
    form('Or import a feed and its ridership', 'Import', [
      field('GTFS feed', input('feed', { type: 'file', required: true }), 'A zip.'),
      field('Ridership', input('ridership', { type: 'file', required: true }), 'CSV, gzip, xlsx, xls or Parquet.'),
      field('Station aliases', input('aliases', { type: 'file' }), 'Optional, with the columns station,alias.'),
      field('Week of the feed', input('week_of', { type: 'date' }), 'Default: an ordinary one.'),
      field('Times are of', select('time_is', [['', 'what the column is named'], ['entry', 'entry'], ['exit', 'exit']])),
      field('Names that match no station', select('drop_unmatched', [['false', 'are an error'], ['true', 'are left out']])),
    ], upload('scenarios/import')),
    await live(() => get('scenarios'), (/** @type {import('./api.js').Scenario[]} */ scenarios) => [
      table(['Name', 'Stations', 'Lines', 'Uploaded', 'Id'], scenarios.map(scenario => [
        el('a', { href: `#new/${scenario.id}` }, scenario.name), count(scenario.stations), count(scenario.lines), when(scenario.uploaded), scenario.id,
      ]), 'No scenario has been uploaded.'),
    ], null),
  ];
}
