// @ts-check
import { field, select } from './forms.js';
import { grid } from './parts.js';

/** @import { Demand, Job } from './types.js' */

// No name has a slash.
const OWN = '/own';
const SAME = '/same';

/**
 * Which demand to plan on. It starts blank if there is a choice and nothing has made it.
 * @param {Demand[]} uploaded
 * @param {{ demand: ?string } | undefined} earlier  A request that is being changed.
 * @param {Job} [job]  The run of that request, whose very demand is then the first choice.
 */
export function demandField(uploaded, earlier, job) {
  const same = job?.demand_hash ? [[SAME, `As in that run: ${job.demand_from}`]] : [];
  const names = new Set([...uploaded.map(({ name }) => name), ...(earlier?.demand && !job ? [earlier.demand] : [])]);
  const choices = [...same, [OWN, 'The scenario’s own'], ...[...names].map(name => [name, `The newest of ${name}`])];
  if (choices.length === 1) return null;
  const chosen = same.length > 0 ? SAME : earlier && (earlier.demand ?? OWN);
  const menu = select('demand', chosen ? choices : [['', 'Choose…'], ...choices], chosen);
  menu.setAttribute('required', '');
  return grid([field('Demand', menu)]);
}

/** That choice, as fields of a request. @param {FormData} data @param {Job} [job] */
export function demandIn(data, job) {
  const chosen = data.get('demand') ?? OWN;
  if (chosen === SAME) return { demand_of: job?.id };
  return { demand: chosen === OWN ? null : chosen };
}
