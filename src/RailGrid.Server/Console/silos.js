// @ts-check
import { get } from './api.js';
import { count, el, live, table } from './dom.js';

/** @returns {Promise<import('./dom.js').Child[]>} */
export const silosPage = async () => [
  el('h1', {}, 'Advanced'),
  el('p', { class: 'lead' }, 'For whoever runs the farm: its workers, which are Orleans silos, and their load.'),
  await live(() => get('farm'), (/** @type {{ queued: number, running: number, silos: import('./api.js').Silo[] }} */ farm) => [
    el('p', {}, `Jobs running: ${count(farm.running)}. Queued: ${count(farm.queued)}.`),
    table(['Silo', 'Threads busy', 'Load', 'Units waiting', 'Units started', 'Machine', 'Build', 'Health'], farm.silos.map(silo => [
      silo.address, `${silo.busy} of ${silo.threads}`, el('progress', { value: silo.busy, max: silo.threads, 'aria-label': 'Load' }),
      count(silo.waiting), count(silo.started), silo.host, silo.build.slice(0, 8), silo.unwell ? `Unwell: ${silo.unwell}.` : 'Well',
    ]), 'No silo has reported yet.'),
  ]),
];
