// @ts-check
import { get } from './api.js';
import { el } from './dom.js';

/** @param {string} label @param {HTMLElement} control @param {string} [hint] @returns {HTMLElement} */
export const field = (label, control, hint) => el('label', {}, label, control, hint && el('small', {}, hint));

/** @param {string} name @param {Record<string, string | number | boolean>} [attributes] @returns {HTMLElement} */
export const input = (name, attributes = {}) => el('input', { name, ...attributes });

/** @param {string} name @param {string[][]} options Each a value and its label. @param {string} [chosen] @returns {HTMLElement} */
export const select = (name, options, chosen) =>
  el('select', { name }, ...options.map(([value, label]) => el('option', { value, selected: value === chosen }, label)));

/** @param {FormData} data @param {string} name @returns {string[]} */
export const lines = (data, name) => String(data.get(name) ?? '').split('\n').map(line => line.trim()).filter(line => line);

/**
 * A form that shows the farm's refusal beside its button, and keeps what was typed.
 * @param {string} title
 * @param {string} action
 * @param {HTMLElement[]} fields
 * @param {(data: FormData) => Promise<unknown>} send
 * @returns {HTMLElement}
 */
export function form(title, action, fields, send) {
  const button = el('button', {}, action), error = el('p', { class: 'error', role: 'alert' });
  const submit = async (/** @type {Event} */ event) => {
    event.preventDefault();
    [button.disabled, error.textContent] = [true, ''];
    await send(new FormData(node)).catch(refusal => error.textContent = refusal.message);
    button.disabled = false;
  };
  const node = el('form', { submit }, title && el('h2', {}, title), el('div', { class: 'fields' }, ...fields), button, error);
  return node;
}

/**
 * What jobs and schedules both ask for. Null if there is no scenario yet.
 * @param {(planner: import('./api.js').Planner) => boolean} offered
 * @param {string} [scenario]
 * @returns {Promise<?HTMLElement[]>}
 */
export async function requestFields(offered, scenario) {
  /** @type {[import('./api.js').Scenario[], import('./api.js').Planner[], import('./api.js').Demand[]]} */
  const [scenarios, planners, demand] = await Promise.all([get('scenarios'), get('planners'), get('demand')]);
  return scenarios.length === 0 ? null : [
    field('Scenario', select('scenario', scenarios.map(one => [one.id, `${one.name} (${one.id.slice(0, 6)})`]), scenario)),
    field('Planner', select('problem', planners.filter(offered).map(one => [one.name, `${one.name}: ${one.summary}`]))),
    field('Demand', select('demand', [['', "The scenario's own"], ...demand.map(one => [one.name, `The newest of ${one.name}`])])),
    field('Seed', input('seed', { type: 'number', value: 1, required: true })),
    field('Time limit (s)', input('time_limit_s', { type: 'number', min: 1 }), 'Without one, the result is repeatable.'),
    field('Settings', el('textarea', { name: 'set', rows: 3, placeholder: 'trains.capacity=1200' }), 'One a line. They override scenario.toml.'),
  ];
}

/** @param {FormData} data @returns {object} */
export const request = data => ({
  scenario: data.get('scenario'), problem: data.get('problem'), demand: data.get('demand') || null, seed: Number(data.get('seed')),
  time_limit_s: Number(data.get('time_limit_s')) || null, set: lines(data, 'set'),
});

/** @returns {HTMLElement} */
export const noScenario = () => el('section', {}, 'First ', el('a', { href: '#scenarios' }, 'upload a scenario'), '.');
