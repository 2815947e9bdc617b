// @ts-check
import { get, routeOf } from './api.js';
import { el, live, state, table, when } from './dom.js';
import { fileSize } from './figures.js';
import { field, form, input, select } from './forms.js';
import { across, aside, card, go, linkButton, madeBy, removeButton } from './parts.js';
import { weeklyTime } from './schedule.js';
import { UploadProgress } from './upload-progress.js';

/** @import { Child, Demand, Schedule } from './types.js' */

const REFRESH_MS = 5000;

/** @param {Schedule} schedule */
function inWords({ cron, time_zone }) {
  const weekly = weeklyTime(cron);
  return weekly ? `${weekly.day}s at ${weekly.time} (${time_zone})` : 'At times of its own';
}

/** @param {Schedule} schedule */
function scheduleRow(schedule) {
  const { name, request, next, last, open_jobs, made_by } = schedule;
  const cancels = () => open_jobs.length > 0 && confirm('Also cancel its runs that have not ended?');
  /** @param {string} page @param {string} label */
  function link(page, label) {
    const href = `#${page}/${request.scenario}/${encodeURIComponent(name)}`;
    return el('a', { href, 'aria-label': `${label}: ${name}` }, label);
  }
  const own = el('a', { href: `#scenario/${request.scenario}` }, 'the scenario’s own');
  const about = [
    el('div', { class: 'soft' }, inWords(schedule), made_by && `, added by ${made_by}`),
    el('div', { class: 'soft' }, 'Demand: ', request.demand ? `the newest of ${request.demand}` : own),
  ];
  const actions = [
    link('schedule', 'Edit'),
    link('ridership', 'New ridership'),
    removeButton(name, () => `${routeOf('schedules', name)}?cancel=${cancels()}`),
  ];
  return [
    el('div', {}, name, ...about),
    when(next),
    last && el('a', { href: `#job/${last.id}` }, state(last)),
    el('div', { class: 'actions' }, ...actions),
  ];
}

/** @param {Demand[]} demand @param {Schedule[]} schedules */
function demandCard(demand, schedules) {
  /** @param {string} name */
  const usersOf = name => schedules.filter(({ request }) => request.demand === name).map(schedule => schedule.name);
  const rows = demand.map(({ name, bytes, uploaded, made_by }) => [
    el('div', {}, name, el('div', { class: 'soft' }, fileSize(bytes))),
    usersOf(name).join(', ') || 'No schedule',
    madeBy(uploaded, made_by),
    removeButton(name, () => routeOf('demand', name)),
  ]);
  return card('Uploaded demand', table(['Name', 'Planned on by', 'Uploaded', 'Action'], rows, ''));
}

/** It goes under the name that the schedule takes, or else under the schedule's own. @param {Schedule[]} schedules */
function freshDemandForm(schedules) {
  const progress = new UploadProgress();
  const names = schedules.map(({ name }) => [name, name]);
  const fields = [
    across(aside('For a table that RailGrid can read as it is. For any other, choose “New ridership” above.')),
    field('For the schedule', select('schedule', names), 'It plans on this demand from its next run on.'),
    field(
      'Demand file',
      input('file', { type: 'file', required: true }),
      'CSV with origin, destination, passengers, start, end and day. Stations go by their ids.',
    ),
    progress.node,
  ];
  return form('Fresh demand', 'Upload', fields, async data => {
    const schedule = `${data.get('schedule')}`;
    const name = schedules.find(own => own.name === schedule)?.request.demand ?? schedule;
    const route = `${routeOf('demand', name)}?${new URLSearchParams({ schedule })}`;
    const body = new FormData();
    body.set('file', /** @type {File} */ (data.get('file')));
    await progress.send('PUT', route, body);
    go('#schedules');
  });
}

/** @returns {Promise<Child[]>} */
export async function schedulesPage() {
  /** @param {Schedule[]} all */
  const draw = all => [
    table(['Schedule', 'Next (your time)', 'Last run', 'Action'], all.map(scheduleRow), 'There are no schedules.'),
    aside('To add one, open a scenario and choose “Plan it every week”.'),
    el('p', {}, linkButton('Choose a scenario', '#scenarios')),
  ];
  /** @type {[Schedule[], Demand[]]} */
  const [schedules, demand] = await Promise.all([get('schedules'), get('demand')]);
  return [
    el('h1', {}, 'Schedules'),
    el(
      'p',
      { class: 'lead' },
      'A schedule plans the coming week again and again, and compares each plan with the one before.',
    ),
    await live(() => get('schedules'), draw, REFRESH_MS),
    schedules.length > 0 && freshDemandForm(schedules),
    demand.length > 0 && demandCard(demand, schedules),
  ];
}
