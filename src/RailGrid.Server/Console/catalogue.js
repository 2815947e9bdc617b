// @ts-check
import { get } from './api.js';

/** @import { Options, Planner, Setting } from './types.js' */

/** @type {Planner[]} */
let known = [];

/** They are part of the program, so they are asked for once. */
export async function planners() {
  if (known.length === 0) known = await get('planners');
  return known;
}

/**
 * Undefined until the planners have been asked for.
 * @param {string} name
 */
export const plannerNamed = name => known.find(planner => planner.name === name);

/**
 * Likewise.
 * @param {string} key
 * @returns {Setting | undefined}
 */
export const settingNamed = key => known.flatMap(planner => planner.settings).find(setting => setting.key === key);

/** @type {Options | undefined} */
let fields;

/** Those of the imports and the exports. @returns {Promise<Options>} */
export async function options() {
  fields ??= /** @type {Options} */ (await get('options'));
  return fields;
}
