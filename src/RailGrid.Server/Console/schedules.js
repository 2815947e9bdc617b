// @ts-check
import { call, get } from './api.js';
import { count, el, live, state, table, when } from './dom.js';
import { field, form, input, noScenario, request, requestFields } from './forms.js';

/** @param {string} collection @param {unknown} name @returns {string} */
const routeOf = (collection, name) => `${collection}/${encodeURIComponent(String(name))}`;

/** @param {string} collection @param {string} name @returns {HTMLElement} */
const remove = (collection, name) =>
  el('button', { class: 'second', 'aria-label': `Remove ${name}`, click: () => confirm(`Remove ${name}?`) && call('DELETE', routeOf(collection, name)) }, 'Remove');

/** @returns {Promise<import('./dom.js').Child[]>} */
export async function schedulesPage() {
  const fields = await requestFields(planner => planner.plans_weeks);
  return [
    el('h1', {}, 'Schedules'),
    await live(() => get('schedules'), (/** @type {import('./api.js').Schedule[]} */ schedules) => [
      table(['Name', 'Planner', 'When', 'Demand', 'Next (your time)', 'Last job', 'Action'], schedules.map(schedule => [
        schedule.name, schedule.request.problem, `${schedule.cron} (${schedule.time_zone})`, schedule.request.demand, when(schedule.next),
        schedule.last && el('a', { href: `#job/${schedule.last.id}` }, state(schedule.last)), remove('schedules', schedule.name),
      ]), 'There are no schedules.'),
    ]),
    !fields ? noScenario() : form('Add a schedule', 'Add', [
      field('Schedule name', input('name', { required: true })),
      field('Cron', input('cron', { required: true, value: '0 22 * * SUN' }), 'Minute, hour, day, month, weekday.'),
      field('Time zone', input('time_zone', { required: true, value: Intl.DateTimeFormat().resolvedOptions().timeZone })),
      ...fields,
    ], data => call('PUT', routeOf('schedules', data.get('name')), { ...request(data), cron: data.get('cron'), time_zone: data.get('time_zone') })),
    form('Upload demand for the schedules', 'Upload', [
      field('Demand name', input('name', { required: true }), 'Each tick takes the newest upload of its name.'),
      field('Demand file', input('file', { type: 'file', required: true }), 'In the form of demand.csv.'),
    ], async data => {
      await call('PUT', routeOf('demand', data.get('name')), /** @type {File} */ (data.get('file')));
      dispatchEvent(new Event('hashchange'));
    }),
    await live(() => get('demand'), (/** @type {import('./api.js').Demand[]} */ all) => [
      table(['Demand', 'Bytes', 'Uploaded', 'Action'], all.map(demand => [demand.name, count(demand.bytes), when(demand.uploaded), remove('demand', demand.name)]),
        'No demand has been uploaded.'),
    ]),
  ];
}
