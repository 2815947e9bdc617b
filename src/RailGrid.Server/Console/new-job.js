// @ts-check
import { call, get } from './api.js';
import { plannerNamed, planners } from './catalogue.js';
import { el } from './dom.js';
import { form } from './forms.js';
import { go } from './parts.js';
import { RequestForm } from './request-form.js';
import { scenariosPage } from './scenarios.js';

/** @import { Child, Demand, Detail, Job, Planner } from './types.js' */

/**
 * @param {string} [scenario]
 * @param {string} [whatIfOf]  The job whose request is to be changed.
 * @returns {Promise<Child[]>}
 */
export async function newJobPage(scenario, whatIfOf) {
  if (!scenario) return scenariosPage();
  /** @type {[Detail, Planner[], Demand[], Job | undefined]} */
  const [detail, all, demand, earlier] = await Promise.all([
    get(`scenarios/${encodeURIComponent(scenario)}`),
    planners(),
    get('demand'),
    whatIfOf && get(`jobs/${encodeURIComponent(whatIfOf)}`),
  ]);
  const fields = new RequestForm(detail, all, demand, { earlier: earlier?.request, canSweep: true });

  /** @param {FormData} data */
  async function start(data) {
    const job = await call('POST', 'jobs', {
      ...(await fields.request(data)),
      vary: fields.vary(),
      what_if_of: whatIfOf,
    });
    go(`#job/${job.id}`);
  }

  const lead = earlier
    ? `${plannerNamed(earlier.request.problem)?.question} Change something, and the two answers are shown side by side.`
    : 'The values are the scenario’s own, so you can start as they are.';
  return [
    el('h1', {}, earlier ? `What if: ${earlier.name}` : `Plan: ${detail.scenario.name}`),
    el('p', { class: 'lead' }, lead),
    form('', 'Start', [fields.draw()], start),
  ];
}
