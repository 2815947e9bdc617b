// @ts-check
import { call, get, routeOf } from './api.js';
import { planners } from './catalogue.js';
import { el, live, state, table, when } from './dom.js';
import { DAYS, fileSize } from './figures.js';
import { field, form, input, select } from './forms.js';
import { aside, go, grid, linkButton, madeBy, removeButton } from './parts.js';
import { RequestForm } from './request-form.js';

/** @import { Child, Demand, Detail, Planner, Schedule } from './types.js' */

const REFRESH_MS = 5000;

/** @param {string} day */
const codeOf = day => day.slice(0, 3).toUpperCase();

/** @param {Schedule} schedule */
function inWords({ cron, time_zone }) {
  const [, minute, hour, code] = /^(\d+) (\d+) \* \* (\w+)$/.exec(cron) ?? [];
  const day = DAYS.find((name, number) => [codeOf(name), `${number}`].includes(code?.toUpperCase()));
  return day ? `${day}s at ${hour.padStart(2, '0')}:${minute.padStart(2, '0')} (${time_zone})` : 'At times of its own';
}

/** @param {Schedule} schedule */
function scheduleRow(schedule) {
  const { name, request, next, last, open_jobs } = schedule;
  const cancels = () => open_jobs.length > 0 && confirm('Also cancel its runs that have not ended?');
  return [
    el('div', {}, name, el('div', { class: 'soft' }, inWords(schedule), request.demand && `, on ${request.demand}`)),
    schedule.made_by,
    when(next),
    last && el('a', { href: `#job/${last.id}` }, state(last)),
    removeButton(name, () => `${routeOf('schedules', name)}?cancel=${cancels()}`),
  ];
}

/** @param {Demand[]} demand */
function demandForm(demand) {
  const rows = demand.map(({ name, bytes, uploaded, made_by }) => [
    name,
    fileSize(bytes),
    madeBy(uploaded, made_by),
    removeButton(name, () => routeOf('demand', name)),
  ]);
  const fields = [
    el('div', { class: 'whole' }, table(['Name', 'Size', 'Uploaded', 'Action'], rows, 'None has been uploaded.')),
    field('Demand name', input('name', { required: true }), 'A schedule takes the newest upload of its name.'),
    field('Demand file', input('file', { type: 'file', required: true }), 'In the form of demand.csv.'),
  ];
  return form('Fresh demand for the schedules', 'Upload', fields, async data => {
    await call('PUT', routeOf('demand', data.get('name')), /** @type {File} */ (data.get('file')));
    go('#schedules');
  });
}

/** @returns {Promise<Child[]>} */
export async function schedulesPage() {
  /** @param {Schedule[]} schedules */
  const draw = schedules => [
    table(
      ['Schedule', 'Added by', 'Next (your time)', 'Last run', 'Action'],
      schedules.map(scheduleRow),
      'There are no schedules.',
    ),
    aside('To add one, open a scenario and choose “Plan it every week”.'),
    el('p', {}, linkButton('Choose a scenario', '#scenarios')),
  ];
  return [
    el('h1', {}, 'Schedules'),
    el(
      'p',
      { class: 'lead' },
      'A schedule plans the coming week again and again, and compares each plan with the one before.',
    ),
    await live(() => get('schedules'), draw, REFRESH_MS),
    demandForm(await get('demand')),
  ];
}

/** @param {string} scenario @returns {Promise<Child[]>} */
export async function newSchedulePage(scenario) {
  /** @type {[Detail, Planner[], Demand[]]} */
  const [detail, all, demand] = await Promise.all([get(routeOf('scenarios', scenario)), planners(), get('demand')]);
  const fields = new RequestForm(
    detail,
    all.filter(planner => planner.plans_weeks),
    demand,
    { canSweep: false },
  );
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const times = grid([
    field('Schedule name', input('name', { required: true })),
    field(
      'Every',
      select(
        'weekday',
        DAYS.map(day => [codeOf(day), day]),
      ),
    ),
    field('At', input('time', { type: 'time', value: '22:00', required: true })),
    field('Time zone', input('time_zone', { required: true, value: zone })),
  ]);
  const cron = field(
    'Cron expression',
    input('cron'),
    'In place of the day and time: minute, hour, day, month, weekday.',
  );

  /** @param {FormData} data */
  async function add(data) {
    const [hour, minute] = String(data.get('time')).split(':').map(Number);
    const timing = {
      cron: data.get('cron') || `${minute} ${hour} * * ${data.get('weekday')}`,
      time_zone: data.get('time_zone'),
    };
    await call('PUT', routeOf('schedules', data.get('name')), { ...(await fields.request(data)), ...timing });
    go('#schedules');
  }

  return [
    el('h1', {}, `Every week: ${detail.scenario.name}`),
    form('', 'Add', [el('div', { class: 'whole' }, times), fields.draw([cron])], add),
  ];
}
