// @ts-check
import { call, get } from './api.js';
import { el } from './dom.js';
import { EditSession } from './edit-session.js';
import { actionButton, aside, beforeAndAfter, card, go, notes } from './parts.js';
import { TrainEditor } from './train-editor.js';

/** @import { Child, Diagram, Edited, Job } from './types.js' */

const MOST_LISTED = 8;

/** @param {EditSession} session @returns {Child[]} */
function verdict({ edits, edited, breaches }) {
  if (edits.length === 0) return [aside('Nothing has been edited yet.')];
  const found = (breaches ?? edited.conflicts).map(breach => breach.description);
  const more = found.length > MOST_LISTED && aside('There are more.');
  const sound = breaches ? 'It keeps every rule.' : 'No trains are in conflict.';
  return [
    found.length > 0
      ? el('p', { class: 'error' }, 'It cannot be run like this:')
      : el('p', { class: 'finished' }, sound),
    notes(found.slice(0, MOST_LISTED)),
    more,
    !breaches && aside('The other rules are being checked. Until then, the cost and the trainsets are estimates.'),
  ];
}

/**
 * @param {string} id  Of the job.
 * @param {string} [query]  Which of its plans.
 * @returns {Promise<Child[]>}
 */
export async function editPage(id, query = '') {
  const route = `jobs/${encodeURIComponent(id)}`;
  const asked = new URLSearchParams(query);
  const which = Object.fromEntries(asked);
  /** @type {[Job, Diagram]} */
  const [job, diagram] = await Promise.all([get(route), get(`${route}/diagram?${asked}`)]);
  /** @type {Edited} */
  const unedited = await call('POST', `${route}/edits`, which);
  const session = new EditSession(route, which, diagram, unedited);
  const editor = new TrainEditor(session);
  const figures = el('div', { id: 'figures' });
  const conflicts = el('div', { id: 'conflicts', 'aria-live': 'polite' });
  const error = el('p', { class: 'error', role: 'alert' });
  session.onChange = () => {
    editor.draw();
    error.textContent = session.error;
    figures.replaceChildren(
      beforeAndAfter(['Edited', 'Before'], session.edited.figures, unedited.figures, diagram.currency),
    );
    conflicts.replaceChildren(el('div', {}, ...verdict(session)));
  };
  session.onChange();

  /** @param {string} label @param {'save' | 'replan'} how */
  const submit = (label, how) => actionButton(label, async () => go(`#job/${await session.submit(how)}`));
  const what = which.plan === 'today' ? 'today’s timetable' : `plan ${which.plan}`;
  return [
    el('h1', {}, `Edit ${what}`),
    el('p', { class: 'lead' }, el('a', { href: `#job/${job.id}` }, job.name), '. Edits are lost unless you save them.'),
    el('section', {}, ...editor.parts(), error),
    card(
      'With the edits',
      el('div', { class: 'pair' }, figures, conflicts),
      el('p', { class: 'actions' }, submit('Save as a plan', 'save'), submit('Plan again around it', 'replan')),
      aside('Planning again keeps the edited and the locked trains, and changes others where that pays or makes room.'),
    ),
  ];
}
