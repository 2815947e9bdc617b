// @ts-check
import { call, Refusal } from './api.js';
import { planners } from './catalogue.js';
import { count, el, table } from './dom.js';
import { field, form, input, select } from './forms.js';
import { aside, go } from './parts.js';

/**
 * @import { Child, Station } from './types.js'
 * @typedef {{ name: string, passengers: number, nearest: string, is_likely: boolean }} Unmatched
 */

/** @param {string} text */
const quoted = text => `"${text.replaceAll('"', '""')}"`;

/**
 * Asks which station each unknown name means. A doubtful guess is not filled in, and none is left out unasked.
 * @param {Unmatched[]} names
 * @param {Station[]} stations
 * @param {(aliases: ?File, leavesOut: boolean) => Promise<void>} send
 */
function matchForm(names, stations, send) {
  const sorted = stations.toSorted((one, other) => one.name.localeCompare(other.name));
  const options = [
    ['', 'Choose…'],
    ['-', 'Leave out'],
    ...sorted.map(one => [`=${one.id}`, `${one.name} (${one.id})`]),
  ];
  const menus = names.map(({ name, nearest, is_likely }) => {
    const menu = /** @type {HTMLSelectElement} */ (select('', options, is_likely ? `=${nearest}` : ''));
    menu.required = true;
    menu.ariaLabel = `Station for ${name}`;
    return menu;
  });
  const rows = names.map(({ name, passengers }, index) => [name, count(Math.round(passengers)), menus[index]]);
  const leaveRest = () => menus.forEach(menu => (menu.value ||= '-'));

  function submit() {
    const matched = names.flatMap(({ name }, index) =>
      menus[index].value === '-' ? [] : [`${quoted(menus[index].value.slice(1))},${quoted(name)}\n`],
    );
    const aliases = matched.length > 0 ? new File(['station,alias\n', ...matched], 'aliases.csv') : null;
    return send(aliases, matched.length < names.length);
  }

  const body = el(
    'div',
    { class: 'whole' },
    aside('The ridership has names that the feed lacks. Check each guess, or leave those passengers out.'),
    table(['Name in the ridership', 'Passengers', 'Station'], rows, ''),
    names.some(name => !name.is_likely) &&
      el(
        'p',
        {},
        el('button', { type: 'button', class: 'second', click: leaveRest }, 'Leave out all that have no station'),
      ),
  );
  return form('Match the station names', 'Import with these names', [body], submit);
}

/** @returns {Promise<Child[]>} */
export async function importPage() {
  await planners();
  const matching = el('div');

  /** @param {FormData} data */
  async function send(data) {
    const scenario = await call('POST', 'scenarios/import', data);
    go(`#scenario/${scenario.id}`);
  }

  /** @param {FormData} data */
  async function sendOrAsk(data) {
    matching.replaceChildren();
    try {
      await send(data);
    } catch (error) {
      if (!(error instanceof Refusal) || !error.answer?.unmatched) throw error;
      const { unmatched, stations } = error.answer;
      const question = matchForm(unmatched, stations, (aliases, leavesOut) => {
        data.delete('aliases');
        if (aliases) data.set('aliases', aliases);

        // With no name to ask about, the rows that match nothing are those with a blank station.
        data.set('drop_unmatched', String(leavesOut || unmatched.length === 0 || error.message.includes('is blank')));
        return send(data);
      });
      matching.replaceChildren(question);
      /** @type {HTMLElement} */ (question.querySelector('select, button')).focus();
    }
  }

  const times = [
    ['', 'as its column is named'],
    ['entry', 'entries'],
    ['exit', 'exits'],
  ];
  const fields = [
    field('GTFS feed', input('feed', { type: 'file', required: true }), 'The zip of today’s timetable.'),
    field(
      'Ridership',
      input('ridership', { type: 'file', required: true }),
      'Passengers by origin, destination and time, as CSV, Excel or Parquet.',
    ),
    field('Week to take', input('week_of', { type: 'date' }), 'Any day of it. Left blank, an ordinary week is found.'),
    field('The ridership’s times are', select('time_is', times), 'Exits are moved back by the journey’s time.'),
  ];
  return [
    el('h1', {}, 'Import a feed and ridership'),
    el('p', { class: 'lead' }, 'The two become a scenario. Its page then lists everything that had to be assumed.'),
    form('', 'Import', fields, sendOrAsk),
    matching,
  ];
}
