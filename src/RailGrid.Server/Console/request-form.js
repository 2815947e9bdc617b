// @ts-check
import { call } from './api.js';
import { dayQuestion, isOfQuestion, QUESTION } from './day-question.js';
import { el } from './dom.js';
import { field, input, select } from './forms.js';
import { folded, grid } from './parts.js';
import { fieldset, inGroups, settingField } from './setting-field.js';
import { fromValue, fromValues, keyAndValue, separatorOf, toText, toValue } from './setting-text.js';
import { sweepEditor } from './sweep-editor.js';
import { tableEditor } from './table-editor.js';

/** @import { Child, Demand, Detail, JobRequest, Planner, Setting } from './types.js' */

/** @param {Setting} setting */
const isWhatIf = setting => setting.key.startsWith('what_if.');

/** @param {Setting} setting */
const isAdvanced = setting => /^(search|input)\./.test(setting.key) || setting.key.endsWith('.method');

/** What a run and a schedule both ask for. It is made from the settings that the farm describes. */
export class RequestForm {
  /**
   * @param {Detail} detail
   * @param {Planner[]} planners  Those that may be chosen.
   * @param {Demand[]} demand
   * @param {{ earlier?: JobRequest, canSweep: boolean }} options  An earlier request is the start of a what-if.
   */
  constructor(detail, planners, demand, { earlier, canSweep }) {
    this.detail = detail;
    this.planners = planners;
    this.demand = demand;
    this.earlier = earlier;
    this.canSweep = canSweep;
    this.planner = planners.find(planner => planner.name === (earlier?.problem ?? detail.planner)) ?? planners[0];
    this.tables = structuredClone(detail.tables);

    /** What has been typed, by key. It outlasts a change of planner. */
    this.typed = new Map(earlier?.set.map(keyAndValue).map(([key, value]) => [key, fromValue(value)]));
    this.varied = (earlier?.vary ?? []).map(keyAndValue).flatMap(([key, values]) => {
      const setting = this.planner.settings.find(one => one.key === key);
      return setting ? [{ key, text: fromValues(setting, values) }] : [];
    });
  }

  /** @param {Child[]} advanced  The page's own fields for that part. @returns {HTMLElement} */
  draw(advanced = []) {
    const usual = el('div');
    const rare = el('div');
    const show = () => {
      usual.replaceChildren(el('div', {}, ...this.#usualParts()));
      rare.replaceChildren(grid(this.#fields(isAdvanced)));
    };
    show();
    const seed = input('seed', { type: 'number', value: this.earlier?.seed ?? 1, required: true });
    const limit = input('time_limit_s', { type: 'number', min: 1, value: this.earlier?.time_limit_s ?? '' });
    const own = [
      field(
        'Time limit (seconds)',
        limit,
        'It ends about then, with the best so far. Without one, the result is repeatable.',
      ),
      field('Seed', seed, 'Another seed gives another search, and slightly different plans.'),
    ];
    const node = el(
      'div',
      { class: 'whole' },
      !this.earlier && this.#questions(show),
      this.#demandField(),
      usual,
      folded('Advanced', grid([...advanced, ...own]), rare),
    );

    // A browser cannot point at a faulty field that is folded away.
    node.addEventListener(
      'invalid',
      (/** @type {any} */ event) => event.target.closest('details')?.setAttribute('open', ''),
      true,
    );
    return node;
  }

  /** Stores the scenario anew if its tables have been edited. @param {FormData} data */
  async request(data) {
    const { id } = this.detail.scenario;
    const edited = Object.entries(this.tables).filter(
      ([name, rows]) => JSON.stringify(rows) !== JSON.stringify(this.detail.tables[name]),
    );
    const scenario =
      edited.length > 0 ? await call('POST', `scenarios/${id}/tables`, Object.fromEntries(edited)) : { id };
    const changed = this.planner.settings.filter(setting => this.#textOf(setting) !== this.#ownText(setting));
    return {
      problem: this.planner.name,
      scenario: scenario.id,
      set: changed.map(setting => `${setting.key}=${toValue(setting, this.#textOf(setting))}`),
      seed: Number(data.get('seed')),
      time_limit_s: Number(data.get('time_limit_s')) || null,
      demand: data.get('demand') || null,
    };
  }

  vary() {
    return this.varied.flatMap(({ key, text }) => {
      const setting = this.planner.settings.find(one => one.key === key);
      if (!setting) return [];
      const values = text.split(separatorOf(setting)).filter(value => value.trim());
      return [`${key}=${values.map(value => toValue(setting, value)).join(',')}`];
    });
  }

  /** The scenario's value, or else the default. @param {Setting} setting */
  #ownText(setting) {
    return toText(this.detail.settings[setting.key] ?? setting.default);
  }

  /** @param {Setting} setting */
  #textOf(setting) {
    return this.typed.get(setting.key) ?? this.#ownText(setting);
  }

  /** @param {(setting: Setting) => boolean} isWanted */
  #fields(isWanted) {
    return this.planner.settings
      .filter(isWanted)
      .map(setting =>
        settingField(setting, this.detail, this.#textOf(setting), text => this.typed.set(setting.key, text)),
      );
  }

  /** @param {() => void} onChoice */
  #questions(onChoice) {
    const choices = this.planners.map(planner => {
      const change = () => {
        this.planner = planner;
        onChoice();
      };
      const radio = el('input', {
        type: 'radio',
        name: 'problem',
        value: planner.name,
        checked: planner === this.planner,
        change,
      });
      return el('label', { class: 'choice' }, radio, planner.question);
    });
    return fieldset('What do you want to know?', ...choices);
  }

  #dayQuestion() {
    const question = this.planner.settings.find(setting => setting.key === QUESTION);
    if (!question) return null;
    return dayQuestion(
      this.#textOf(question),
      value => this.typed.set(QUESTION, value),
      keys => this.#fields(setting => keys.includes(setting.key)),
    );
  }

  #demandField() {
    if (this.demand.length === 0) return null;
    const options = [['', 'The scenario’s own'], ...this.demand.map(({ name }) => [name, `The newest of ${name}`])];
    return grid([field('Demand', select('demand', options, this.earlier?.demand ?? ''))]);
  }

  /** @returns {Child[]} */
  #usualParts() {
    const { settings } = this.planner;
    /** @param {string} word */
    const about = word => grid(this.#fields(setting => isWhatIf(setting) && setting.key.includes(word)));
    const whatIf = folded(
      'What if demand or track changes',
      fieldset('Demand grows', about('growth')),
      fieldset('A surge at a station', about('surge')),
      fieldset('A section is closed', about('closed')),
    );
    whatIf.open = Boolean(this.earlier);
    const rest = settings.filter(setting => !setting.main && !isOfQuestion(setting.key));
    const others = inGroups(rest.filter(setting => !isWhatIf(setting) && !isAdvanced(setting)));
    return [
      this.earlier && whatIf,
      this.#dayQuestion(),
      fieldset('The settings that matter most', grid(this.#fields(setting => setting.main))),
      !this.earlier && whatIf,
      ...Object.entries(this.tables).map(([name, rows]) => tableEditor(name, rows, this.detail)),
      folded(
        'All other settings',
        ...others.map(([name, own]) => fieldset(name, grid(this.#fields(one => own.includes(one))))),
      ),
      this.canSweep && sweepEditor(this.varied, settings, this.detail.settings['cost.currency']),
    ];
  }
}
