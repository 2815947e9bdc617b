// @ts-check
import { call, get } from './api.js';
import { plannerNamed, planners } from './catalogue.js';
import { el } from './dom.js';
import { form } from './forms.js';
import { go } from './parts.js';
import { RequestForm } from './request-form.js';
import { scenariosPage } from './scenarios.js';

/** @import { Child, Demand, Detail, Job, Planner, Result } from './types.js' */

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
  const fields = new RequestForm(detail, all, demand, {
    earlier: earlier?.request,
    job: earlier,
    isWhatIf: Boolean(earlier),
    canSweep: true,
  });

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

/** The settings under which one day or point of a run was planned. @param {Job} job @param {string} [folder] */
async function settingsOf(job, folder) {
  /** @type {Result} */
  const result = await get(`jobs/${job.id}/files/result.json`);
  const values = (result.points ?? result.days)?.find(point => point.folder === folder)?.values ?? {};

  // Of a group of days, the first is staffed.
  const own = Object.entries(values).map(([key, value]) =>
    key === 'day' ? `period.day=${value.slice(0, 3)}` : `${key}=${value}`,
  );
  return [...job.request.set, ...own].filter(assignment => !assignment.startsWith('search.'));
}

/**
 * @param {string} id  Of the job.
 * @param {string} query  Which of its plans.
 * @returns {Promise<Child[]>}
 */
export async function dutiesPage(id, query) {
  const { plan, folder } = Object.fromEntries(new URLSearchParams(query));
  /** @type {Job} */
  const job = await get(`jobs/${encodeURIComponent(id)}`);
  const name = plan === 'today' ? plan : `plan ${plan}`;
  const set = [...(await settingsOf(job, folder)), `crews.plan=${JSON.stringify(name)}`];
  const earlier = { ...job.request, problem: 'crews', set, vary: [] };
  const fields = new RequestForm(await get(`scenarios/${earlier.scenario}`), await planners(), [], { earlier, job });

  /** @param {FormData} data */
  async function start(data) {
    const made = await call('POST', 'jobs', {
      ...(await fields.request(data)),
      name: `${job.name.slice(0, 70)}: duties for ${name}`,
      with_plan: plan === 'today' ? undefined : { name, job: job.id, plan, folder },
    });
    go(`#job/${made.id}`);
  }

  return [
    el('h1', {}, `Drivers’ duties for ${name}`),
    el('p', { class: 'lead' }, 'Put in your agreement’s rules. If you give none, usual ones are assumed and listed.'),
    form('', 'Start', [fields.draw()], start),
  ];
}
