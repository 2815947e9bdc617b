// @ts-check
import { el } from './dom.js';
import { grid } from './parts.js';
import { fieldset } from './setting-field.js';

/** @import { Child } from './types.js' */

export const QUESTION = 'day.question';

/** The values of that setting, each with its words and the settings that go with it. */
const QUESTIONS = [
  { value: 'balanced', words: 'The one that gains most in both cost and passengers’ time', keys: [] },
  {
    value: 'fewest-changes',
    words: 'The one that saves so much with the fewest changes',
    keys: ['day.save_pct', 'day.save_time_pct'],
  },
  { value: 'todays-cost', words: 'The best one at today’s cost', keys: [] },
  {
    value: 'further-trainsets',
    words: 'One for each further trainset, with what it gains and where',
    keys: ['day.further_trainsets'],
  },
];

/** @param {string} key */
export const isOfQuestion = key => [QUESTION, ...QUESTIONS.flatMap(own => own.keys)].includes(key);

/**
 * @param {string} asked
 * @param {(value: string) => void} onChoice
 * @param {(keys: string[]) => Child[]} fieldsOf
 * @returns {HTMLElement}
 */
export function dayQuestion(asked, onChoice, fieldsOf) {
  const details = el('div');
  /** @param {string[]} keys */
  const show = keys => details.replaceChildren(grid(fieldsOf(keys)));
  const choices = QUESTIONS.map(({ value, words, keys }) => {
    const change = () => {
      onChoice(value);
      show(keys);
    };
    const radio = el('input', { type: 'radio', name: QUESTION, value, checked: value === asked, change });
    return el('label', { class: 'choice' }, radio, words);
  });
  show(QUESTIONS.find(own => own.value === asked)?.keys ?? []);
  return fieldset('Which plan do you want?', ...choices, details);
}
