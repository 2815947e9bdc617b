// @ts-check
import { call, get, routeOf } from './api.js';
import { planners } from './catalogue.js';
import { el } from './dom.js';
import { DAYS } from './figures.js';
import { field, form, input, select } from './forms.js';
import { across, go, grid } from './parts.js';
import { RequestForm } from './request-form.js';

/** @import { Child, Demand, Detail, Planner, Schedule } from './types.js' */

/** @param {string} day */
const codeOf = day => day.slice(0, 3).toUpperCase();

/** Undefined for any but one time a week. @param {string} cron */
export function weeklyTime(cron) {
  const [, minute, hour, code] = /^(\d+) (\d+) \* \* (\w+)$/.exec(cron) ?? [];
  const day = DAYS.find((name, number) => [codeOf(name), `${number}`].includes(code?.toUpperCase()));
  return day ? { day, time: `${hour.padStart(2, '0')}:${minute.padStart(2, '0')}` } : undefined;
}

/** @param {string} name @returns {Promise<Schedule>} */
export async function scheduleNamed(name) {
  /** @type {Schedule[]} */
  const all = await get('schedules');
  const found = all.find(schedule => schedule.name === name);
  if (!found) throw new Error(`There is no schedule ${name}.`);
  return found;
}

/** What would make it again as it is. @param {Schedule} schedule */
export function scheduleBody({ cron, time_zone, request }) {
  const { problem, scenario, demand, set, seed, time_limit_s } = request;
  return { cron, time_zone, problem, scenario, demand, set, seed, time_limit_s };
}

/** @param {Schedule | undefined} earlier */
function timeFields(earlier) {
  const weekly = earlier && weeklyTime(earlier.cron);
  const zone = earlier?.time_zone ?? Intl.DateTimeFormat().resolvedOptions().timeZone;
  const days = DAYS.map(day => [codeOf(day), day]);
  return grid([
    field('Schedule name', input('name', { required: true, value: earlier?.name ?? '', readonly: Boolean(earlier) })),
    field('Every', select('weekday', days, weekly && codeOf(weekly.day))),
    field('At', input('time', { type: 'time', value: weekly?.time ?? '22:00', required: true })),
    field('Time zone', input('time_zone', { required: true, value: zone })),
  ]);
}

/**
 * @param {string} scenario
 * @param {string} [name]  Of the schedule that is to be changed.
 * @returns {Promise<Child[]>}
 */
export async function schedulePage(scenario, name) {
  /** @type {[Detail, Planner[], Demand[], Schedule | undefined]} */
  const [detail, all, demand, earlier] = await Promise.all([
    get(routeOf('scenarios', scenario)),
    planners(),
    get('demand'),
    name ? scheduleNamed(decodeURIComponent(name)) : undefined,
  ]);
  const able = all.filter(planner => planner.plans_weeks);
  const fields = new RequestForm(detail, able, demand, { earlier: earlier?.request });
  const hasOwnTimes = earlier && !weeklyTime(earlier.cron);
  const cron = field(
    'Cron expression',
    input('cron', { value: hasOwnTimes ? earlier.cron : '' }),
    'In place of the day and time: minute, hour, day, month, weekday.',
  );
  const times = across(timeFields(earlier), hasOwnTimes && grid([cron]));

  /** @param {FormData} data */
  async function save(data) {
    const [hour, minute] = String(data.get('time')).split(':').map(Number);
    const timing = {
      cron: data.get('cron') || `${minute} ${hour} * * ${data.get('weekday')}`,
      time_zone: data.get('time_zone'),
    };
    const route = `${routeOf('schedules', data.get('name'))}?replace=${Boolean(earlier)}`;
    await call('PUT', route, { ...(await fields.request(data)), ...timing });
    go('#schedules');
  }

  return [
    el('h1', {}, `Every week: ${detail.scenario.name}`),
    form('', earlier ? 'Save' : 'Add', [times, fields.draw(hasOwnTimes ? [] : [cron])], save),
  ];
}
