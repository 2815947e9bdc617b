// @ts-check
import { get } from './api.js';
import { el, table } from './dom.js';
import { clock } from './figures.js';
import { field, select } from './forms.js';
import { aside, foldedLater, grid } from './parts.js';

/** @import { FirstAndLast, Job } from './types.js' */

/** @param {number} time @param {?number} today @param {boolean} isWorse */
function besideToday(time, today, isWorse) {
  const words = today === null ? clock(time) : `${clock(time)} (${clock(today)})`;
  return isWorse ? el('strong', { class: 'error' }, words) : words;
}

/** @param {FirstAndLast} own */
const cellsOf = ({ line, towards, days, first, last, last_runs_to, first_today, last_today }) => [
  el('div', {}, `${line} to ${towards}`, el('div', { class: 'soft' }, days)),
  besideToday(first, first_today, first > (first_today ?? first)),
  besideToday(last, last_today, last < (last_today ?? last)),
  last_runs_to,
];

/** @param {Job} job @param {Record<string, string>} which  A plan, and its folder. */
export const firstAndLast = (job, which) =>
  foldedLater('First and last trains by station', async () => {
    /** @type {FirstAndLast[]} */
    const all = await get(`jobs/${job.id}/first-and-last?${new URLSearchParams(which)}`);
    const stations = [...new Set(all.map(own => own.station))].map(name => [name, name]);
    const menu = /** @type {HTMLSelectElement} */ (select('', stations));
    const box = el('div');
    const header = ['Line', 'First train', 'Last train', 'The last runs to'];
    const show = () =>
      box.replaceChildren(table(header, all.filter(own => own.station === menu.value).map(cellsOf), 'There are none.'));
    menu.addEventListener('change', show);
    show();
    const hint = aside('Today’s are in brackets. A later first train, or an earlier last one, is in bold.');
    return [grid([field('Station', menu)]), hint, box];
  });
