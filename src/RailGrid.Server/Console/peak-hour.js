// @ts-check
import { get, routeOf } from './api.js';
import { clock } from './figures.js';

/** @import { Detail } from './types.js' */

/** A shorter period is taken to be a peak already. */
const LONGEST_PEAK_HOURS = 6;

/**
 * The settings that confine a scenario to its busiest hour. None if its period is short, or its demand is even.
 * @param {Detail} detail
 * @returns {Promise<Map<string, string>>}
 */
export async function peakHourOf({ scenario }) {
  /** @type {{ by_hour: { hour: number, passengers: number }[] }} */
  const { by_hour } = await get(`${routeOf('scenarios', scenario.id)}/demand`).catch(() => ({ by_hour: [] }));
  const [busiest, ...others] = by_hour.toSorted((one, other) => other.passengers - one.passengers);
  if (by_hour.length <= LONGEST_PEAK_HOURS) return new Map();
  if (Math.round(busiest.passengers) === Math.round(others[others.length >> 1].passengers)) return new Map();
  return new Map([
    ['period.start', clock(3600 * busiest.hour)],
    ['period.end', clock(3600 * (busiest.hour + 1))],
  ]);
}
