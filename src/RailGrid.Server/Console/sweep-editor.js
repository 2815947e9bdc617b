// @ts-check
import { el } from './dom.js';
import { field, input } from './forms.js';
import { aside, folded } from './parts.js';
import { inGroups, labelOf } from './setting-field.js';
import { isList } from './setting-text.js';

/**
 * @import { Setting } from './types.js'
 * @typedef {{ key: string, text: string }} Varied
 */

/** @param {Setting | undefined} setting */
function hintFor(setting) {
  if (setting && isList(setting)) return 'Put semicolons between the lists.';
  const choices = setting?.kind === 'flag' ? ['true', 'false'] : setting?.choices;
  return choices ? `Some of ${choices.join(', ')}.` : 'Put commas between them, as in 400, 500, 600.';
}

/**
 * Lets any settings be given several values. There is always one empty row more.
 * @param {Varied[]} varied  They are changed in place.
 * @param {Setting[]} settings
 * @param {unknown} currency
 */
export function sweepEditor(varied, settings, currency) {
  const body = el('div');

  // The files are read once for all points, so how they are read cannot vary.
  const groups = inGroups(settings.filter(setting => !setting.key.startsWith('input.')));

  /** @param {Varied} one */
  function row(one) {
    /** @param {Setting} setting */
    const option = setting =>
      el('option', { value: setting.key, selected: setting.key === one.key }, labelOf(setting, currency));
    const menu = el(
      'select',
      {},
      el('option', { value: '' }, 'none'),
      ...groups.map(([label, own]) => el('optgroup', { label }, ...own.map(option))),
    );
    const values = /** @type {HTMLInputElement} */ (input('', { value: one.text, autocomplete: 'off' }));
    const labelled = field('Its values', values, ' ');
    function show() {
      values.required = one.key !== '';
      /** @type {Element} */ (labelled.lastElementChild).textContent = hintFor(
        settings.find(setting => setting.key === one.key),
      );
    }
    values.addEventListener('input', () => (one.text = values.value));
    menu.addEventListener('change', () => {
      one.key = menu.value;
      show();
      offerAnother();
    });
    show();
    return el('div', { class: 'fields' }, field('Setting to vary', menu), labelled);
  }

  function offerAnother() {
    if (varied.some(one => one.key === '')) return;
    varied.push({ key: '', text: '' });
    body.append(row(varied[varied.length - 1]));
  }

  body.append(...varied.map(row));
  offerAnother();
  const part = folded(
    'Try several values',
    aside('Every combination is planned, and the results are shown together.'),
    body,
  );
  part.open = varied.some(one => one.key !== '');
  return part;
}
