// @ts-check
import { el } from './dom.js';
import { card, folded, notes } from './parts.js';

/** @import { Child, Job, Result } from './types.js' */

/** The plan that a result's own answer and notes are about. @param {Result} result */
export const leadOf = result => result.recommended ?? result.nearest ?? undefined;

/** @param {Result} result @param {string | undefined} chosen */
const isOther = (result, chosen) => Boolean(chosen) && chosen !== leadOf(result);

/** What the chosen plan gains. @param {Result} result @param {string | undefined} chosen @returns {Child[]} */
export function answerOf(result, chosen) {
  const advice = result.recommended ? `${result.recommended} is recommended` : 'today’s timetable is recommended';
  const ofOther = [`You have chosen plan ${chosen}; ${advice}.`, ...(result.in_words?.[chosen ?? '']?.summary ?? [])];
  const [first, ...rest] = isOther(result, chosen) ? ofOther : (result.summary ?? [result.answer]);
  return [
    ...(result.what_ifs ?? []).map(sentence => el('p', { class: 'what-if' }, sentence)),
    first && el('p', { class: 'answer' }, first),
    ...rest.map(sentence => el('p', {}, sentence)),
  ];
}

/** @param {Job} job @param {?Result} result @param {string | undefined} chosen @returns {Child[]} */
export function notesOf(job, result, chosen) {
  const all = (result?.notes ?? []).filter(note => !result?.what_ifs?.includes(note));
  const general = all.filter(note => !result?.plans || result.general_notes?.includes(note));
  const ofLead = all.filter(note => !general.includes(note));
  const lead = result && isOther(result, chosen) && leadOf(result);
  const ofPlan = lead ? (result.in_words?.[chosen ?? '']?.notes ?? []) : ofLead;
  const aboutLead = lead && ofLead.length > 0 && folded(`Notes on plan ${lead}`, notes(ofLead));
  const ofRun = [...new Set([...general, ...(job.note ? [job.note] : []), ...job.warnings])];
  return [
    ofPlan.length > 0 && card(chosen ? `Notes on plan ${chosen}` : 'Notes', notes(ofPlan)),
    (ofRun.length > 0 || aboutLead) && card('Notes on the run', notes(ofRun), aboutLead),
  ];
}
