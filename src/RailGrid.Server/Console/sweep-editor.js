// @ts-check
import { el } from './dom.js';
import { field, input, select } from './forms.js';
import { aside, folded } from './parts.js';
import { inGroups, labelOf } from './setting-field.js';

/**
 * @import { Setting } from './types.js'
 * @typedef {{ key: string, texts: string[] }} Varied
 */

/**
 * A box for each value, so that no comma or point is taken to part two. There is always one empty box more.
 * @param {Varied} one
 * @param {Setting} setting
 */
function valueBoxes(one, setting) {
  const boxes = el('div', { class: 'row' });
  const choices = setting.kind === 'flag' ? ['true', 'false'] : setting.choices;

  /** @param {number} index */
  function add(index) {
    const box = /** @type {HTMLInputElement} */ (
      choices
        ? select('', ['', ...choices].map(word => [word, word]), one.texts[index])
        : input('', { value: one.texts[index] ?? '', size: 8, autocomplete: 'off' })
    );
    if (setting.least !== null) Object.assign(box, { type: 'number', step: 'any' });
    box.required = index === 0;
    box.addEventListener('input', () => {
      one.texts[index] = box.value;
      if (index === boxes.children.length - 1) add(index + 1);
    });
    boxes.append(el('label', {}, el('span', {}, `Value ${index + 1}`), box));
  }

  for (let index = 0; index <= Math.max(1, one.texts.length); index++) add(index);
  return boxes;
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
    const values = el('div', { class: 'whole' });
    function show() {
      const setting = settings.find(own => own.key === one.key);
      values.replaceChildren(setting ? valueBoxes(one, setting) : '');
    }
    menu.addEventListener('change', () => {
      one.key = menu.value;
      one.texts = [];
      show();
      offerAnother();
    });
    show();
    return el('div', { class: 'fields' }, field('Setting to vary', menu), values);
  }

  function offerAnother() {
    if (varied.some(one => one.key === '')) return;
    varied.push({ key: '', texts: [] });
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
