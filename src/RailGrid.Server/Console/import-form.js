// @ts-check
import { form } from './forms.js';
import { optionField } from './option-field.js';
import { across, folded, grid } from './parts.js';
import { StationMatching } from './station-matching.js';
import { UploadProgress } from './upload-progress.js';
import { faultsOf, namedIn } from './wording.js';

/** @import { Option, Scenario } from './types.js' */

/**
 * A form that sends an operator's files. Any option that a refusal names is brought out beside it.
 * @param {string} route
 * @param {HTMLElement[]} fields  Those that everybody needs.
 * @param {[string, Option[]][]} groups  The other options, under the titles that they are folded away by.
 * @param {(scenario: Scenario) => unknown} then
 */
export function importForm(route, fields, groups, then) {
  const folds = groups.map(([title, options]) => folded(title, grid(options.map(optionField))));
  const remedies = grid([]);
  const matching = new StationMatching();
  const progress = new UploadProgress();

  /** @param {string[]} names */
  function bringOut(names) {
    const controls = folds.flatMap(fold => [...fold.querySelectorAll('[name]')]);
    const named = controls.filter(control => names.includes(control.getAttribute('name') ?? ''));
    remedies.append(...named.flatMap(control => control.closest('label') ?? []));
  }

  /** @param {FormData} data */
  async function send(data) {
    matching.answerIn(data);
    try {
      await then(await progress.send('POST', route, data));
    } catch (error) {
      const { answer } = /** @type {any} */ (error);
      if (!answer?.unmatched) {
        bringOut(namedIn(faultsOf(error)));
        throw error;
      }
      matching.ask(answer);
    }
  }

  const node = form('', 'Import', [...fields, across(...folds), across(remedies), matching.node, progress.node], send);
  node.addEventListener('change', ({ target }) => matching.node.contains(target) || matching.withdraw());
  return node;
}
