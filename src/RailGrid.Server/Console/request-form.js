// @ts-check
import { dayQuestion, isOfQuestion, QUESTION } from './day-question.js';
import { demandField, demandIn } from './demand-field.js';
import { el } from './dom.js';
import { field, input } from './forms.js';
import { LineLimits } from './line-limits.js';
import { aside, folded, grid } from './parts.js';
import { peakHourOf } from './peak-hour.js';
import { fieldset, inGroups, settingField } from './setting-field.js';
import { fromValue, fromValues, keyAndValue, toText, toValue } from './setting-text.js';
import { sweepEditor } from './sweep-editor.js';
import { KEPT_BY, tableEditor } from './table-editor.js';

/** @import { Child, Demand, Detail, Job, JobRequest, Planner, Setting } from './types.js' */

/** @param {Setting} setting */
const isWhatIf = setting => setting.key.startsWith('what_if.');

/** @param {Setting} setting */
const isAdvanced = setting => /^(search|input)\./.test(setting.key) || setting.key.endsWith('.method');

/** What a run and a schedule both ask for. It is made from the settings that the farm describes. */
export class RequestForm {
  /** The period that the question about the peak starts with, once it has been asked. @type {Map<string, string>} */
  #peak = new Map();
  #findingPeak = Promise.resolve();

  /**
   * @param {Detail} detail
   * @param {Planner[]} planners  Those that may be chosen.
   * @param {Demand[]} demand
   * @param {object} options
   * @param {JobRequest} [options.earlier]  The request to start from. Its question stays.
   * @param {Job} [options.job]  The run whose demand is kept.
   * @param {boolean} [options.isWhatIf]
   * @param {boolean} [options.canSweep]
   */
  constructor(detail, planners, demand, { earlier, job, isWhatIf: asksWhatIf = false, canSweep = false }) {
    this.detail = detail;
    this.planners = planners;
    this.demand = demand;
    this.earlier = earlier;
    this.job = job;
    this.asksWhatIf = asksWhatIf;
    this.canSweep = canSweep;
    this.planner = planners.find(planner => planner.name === (earlier?.problem ?? detail.planner)) ?? planners[0];
    this.tables = structuredClone(detail.tables);
    this.limits = new LineLimits(this.tables.line_limits);
    this.editors = new Map(Object.entries(this.tables).map(([name, rows]) => [name, tableEditor(name, rows, detail)]));

    /** What has been typed, by key. It outlasts a change of planner. */
    this.typed = new Map(earlier?.set.map(keyAndValue).map(([key, value]) => [key, fromValue(value)]));
    this.asAsked = new Map(this.typed);
    this.varied = (earlier?.vary ?? []).map(keyAndValue).flatMap(([key, values]) => {
      const setting = this.planner.settings.find(one => one.key === key);
      return setting ? [{ key, texts: fromValues(values) }] : [];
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
    const onChoice = () => {
      show();
      if (this.planner.name === 'routes' && !this.earlier && this.#peak.size === 0) this.#findPeak(usual, show);
    };
    onChoice();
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
      !this.earlier && this.#questions(onChoice),
      demandField(this.demand, this.earlier, this.job),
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

  /** @param {FormData} data */
  async request(data) {
    await this.#findingPeak;
    const edited = this.#tablesKept()
      .map(name => [name, this.tables[name]])
      .filter(([name, rows]) => JSON.stringify(rows) !== JSON.stringify(this.detail.tables[`${name}`]));
    const changed = this.planner.settings.filter(setting => this.#textOf(setting) !== this.#ownText(setting));
    return {
      problem: this.planner.name,
      scenario: this.detail.scenario.id,
      tables: Object.fromEntries(edited),
      set: changed.map(setting => `${setting.key}=${toValue(setting, this.#textOf(setting))}`),
      seed: Number(data.get('seed')),
      time_limit_s: Number(data.get('time_limit_s')) || null,
      ...demandIn(data, this.job),
    };
  }

  vary() {
    return this.varied.flatMap(({ key, texts }) => {
      const setting = this.planner.settings.find(one => one.key === key);
      if (!setting) return [];
      const values = texts.filter(value => value.trim());
      return [`${key}=${values.map(value => toValue(setting, value)).join(',')}`];
    });
  }

  /** The fields wait for it, since they are drawn anew. @param {HTMLElement} fields @param {() => void} show */
  #findPeak(fields, show) {
    fields.replaceChildren(aside('Finding the busiest hour…'));
    this.#findingPeak = peakHourOf(this.detail).then(peak => {
      this.#peak = peak;
      show();
    });
  }

  #tablesKept() {
    return Object.keys(this.tables).filter(name => KEPT_BY[name].includes(this.planner.name));
  }

  /** The scenario's value, or else the default. @param {Setting} setting */
  #ownText(setting) {
    return toText(this.detail.settings[setting.key] ?? setting.default);
  }

  /** @param {Setting} setting */
  #textOf(setting) {
    const ofPeak = this.planner.name === 'routes' ? this.#peak.get(setting.key) : undefined;
    return this.typed.get(setting.key) ?? ofPeak ?? this.#ownText(setting);
  }

  /** @param {(setting: Setting) => boolean} isWanted */
  #fields(isWanted) {
    return this.planner.settings.filter(isWanted).map(setting => {
      /** @param {string} text */
      const onEdit = text => {
        this.typed.set(setting.key, text);
        this.limits.follow(setting, text === (this.asAsked.get(setting.key) ?? this.#ownText(setting)) ? null : text);
        this.editors.get('line_limits')?.draw();
      };
      return settingField(setting, this.detail, this.#textOf(setting), onEdit, this.limits.hintFor(setting));
    });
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

  /** @returns {Child[]} */
  #usualParts() {
    const { settings } = this.planner;
    /** @param {...string} words */
    const about = (...words) =>
      grid(this.#fields(setting => isWhatIf(setting) && words.some(word => setting.key.includes(word))));
    const whatIf = folded(
      'What if demand or track changes',
      fieldset('Demand grows', about('growth')),
      fieldset('A surge at a station', about('surge')),
      fieldset('A section is closed', about('closed')),
      fieldset('A track or a platform is out of use', about('single_line', 'platform_out', 'works')),
    );
    whatIf.open = this.asksWhatIf;
    const rest = settings.filter(setting => !setting.main && !isOfQuestion(setting.key));
    const others = inGroups(rest.filter(setting => !isWhatIf(setting) && !isAdvanced(setting)));
    return [
      this.asksWhatIf && whatIf,
      this.#dayQuestion(),
      fieldset('The settings that matter most', grid(this.#fields(setting => setting.main))),
      !this.asksWhatIf && whatIf,
      ...this.#tablesKept().map(name => this.editors.get(name)?.node),
      folded(
        'All other settings',
        ...others.map(([name, own]) => fieldset(name, grid(this.#fields(one => own.includes(one))))),
      ),
      this.canSweep && sweepEditor(this.varied, settings, this.detail.settings['cost.currency']),
    ];
  }
}
