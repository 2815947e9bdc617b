/** What columns are called, and their units. Any other is named after its column. @type {Record<string, [string, string?]>} */
const COLUMNS = {
  cost: ['cost', 'currency units'],
  passenger_min: ['time lost', 'passenger-min'],
  journey_min: ['whole journeys', 'passenger-min'],
  changed_trips: ['trips changed'],
  repeating_departures: ['departures that repeat an hour later'],
  repeating_pct: ['share of departures that repeat', '%'],
  gap_pct: ['gap to the lower bound', '%'],
  inherited_conflicts: ['conflicts kept from today'],
  crowded_min: ['crowding', 'passenger-min'],
  running_cost: ['cost of running'],
  trainset_cost: ['cost of trainsets'],
  train_km: ['distance run', 'train-km'],
  expected_journey_min: ['expected whole journeys', 'passenger-min'],
  expected_wait_min: ['expected waiting', 'passenger-min'],
  deviation_min: ['change from today’s times', 'min'],
  travel_min: ['travel time', 'passenger-min'],
  origin_wait_min: ['waiting to start', 'passenger-min'],
  transfer_wait_min: ['waiting to change', 'passenger-min'],
  first_change_wait_min: ['waiting at the first change', 'passenger-min'],
  walk_min: ['walking', 'passenger-min'],
  ride_min: ['riding', 'passenger-min'],
  train_min: ['running time', 'train-min'],
  empty_min: ['empty running', 'train-min'],
  later_first_trains: ['later first trains', 'sections'],
  earlier_last_journeys: ['earlier last journeys', 'pairs'],
  left_behind: ['left behind', 'missed boardings'],
  unserved: ['unserved', 'passengers'],
  peak_load: ['peak load', 'passengers'],
  cost_change_pct: ['cost against today', '%'],
  passenger_min_change_pct: ['time lost against today', '%'],
  expected_passenger_min: ['expected time lost', 'passenger-min'],
  expected_travel_min: ['expected travel time', 'passenger-min'],
  expected_passenger_min_change_pct: ['expected time lost against today', '%'],
  penalty: ['penalty', 'points'],
  avoidable_penalty: ['avoidable penalty', 'points'],
  bound: ['no penalty is below', 'points'],
  gap: ['gap to that bound', 'share'],
  utility: ['utility', 'passenger-equivalents'],
  stranded: ['with no train', 'passengers'],
  even_slowing_kwh: ['energy with every run slowed alike', 'kWh'],
  lost_utility: ['lost utility', 'passenger-equivalents'],
  cancelled_train_days: ['cancelled', 'train-days'],
  shifted_train_days: ['shifted', 'train-days'],
  train_days: ['trains run', 'train-days'],
  passenger_stops: ['stops on the way, a passenger'],
  own_period_share: ['carried in their own period', 'share'],
  own_or_adjacent_share: ['carried within one period of it', 'share'],
  seat_km: ['capacity', 'seat-km'],
  objective: ['weighted objective'],
  energy_kwh: ['traction energy', 'kWh'],
  left_waiting_min: ['left waiting at the end', 'passenger-min'],
  wait_min: ['waiting', 'passenger-min'],
  onward_min: ['still to travel at the end', 'passenger-min'],
  delivered: ['delivered', 'passengers'],
  still_travelling: ['still travelling', 'passengers'],
  elite_for: ['best if a passenger minute is worth'],
};

/** @type {Record<string, string>} */
const UNIT_SUFFIXES = { min: 'min', s: 's', kwh: 'kWh', pct: '%', km: 'km', kmh: 'km/h' };

/** @param {string} column @returns {[string, string?]} */
function nameAndUnit(column) {
  const words = column.split('_'), unit = UNIT_SUFFIXES[words[words.length - 1]];
  return COLUMNS[column] ?? [(unit ? words.slice(0, -1) : words).join(' '), unit];
}

/** @param {string} text */
const capital = text => text.charAt(0).toUpperCase() + text.slice(1);

/** A heading with its unit. @param {string} column */
function heading(column) {
  const [name, unit] = nameAndUnit(column);
  return capital(unit ? `${name} (${unit})` : name);
}

const NUMBER_FORMATS = [0, 1, 2, 4].map(digits => new Intl.NumberFormat('en', { maximumFractionDigits: digits }));

/** Large figures lose their decimals. @param {number} value */
const number = value => NUMBER_FORMATS[Math.abs(value) >= 1000 ? 0 : Math.abs(value) >= 100 ? 1 : Math.abs(value) >= 1 ? 2 : 3].format(value);

/** @param {number} value @param {string} noun */
const count = (value, noun) => `${number(value)} ${noun}${value === 1 ? '' : 's'}`;

/** @param {number} share */
const percent = share => `${Math.round(100 * share)}%`;

/** A figure in a sentence. @param {string} column @param {number} value */
const amount = (column, value) => `${number(value)} ${nameAndUnit(column)[1] ?? ''}`.trimEnd();

/** @param {number} value @param {number} before */
function change(value, before) {
  if (value === before) return '0';
  const size = Math.abs(value / before - 1);
  return `${value < before ? '−' : '+'}${before <= 0 ? number(Math.abs(value - before)) : d3.format(size < 0.0005 ? '.1p' : '.1%')(size)}`;
}

/** As in the files, running past 24:00. @param {number} time @param {boolean} [withSeconds] */
function clock(time, withSeconds = Math.round(time) % 60 !== 0) {
  const hours = Math.floor(Math.round(time) / 3600), rest = Math.round(time) - 3600 * hours;
  return [hours, Math.floor(rest / 60), rest % 60].slice(0, withSeconds ? 3 : 2).map(part => String(part).padStart(2, '0')).join(':');
}

/** @param {string} time  HH:MM or HH:MM:SS */
const secondsOf = time => d3.sum(time.split(':'), (part, i) => Number(part) * 60 ** (2 - i));

/** @param {ReportData} report @param {string} id */
const stationName = (report, id) => report.stations.find(station => station.id === id)?.name ?? id;

/** A line that has only a number or a code needs the word. @param {string} line */
const lineName = line => /^[A-Z]?\d*[A-Z]?$/.test(line) ? `line ${line}` : line;

/** A line with where it is bound. @param {ReportData} report @param {string} line @param {number} direction */
function bound(report, line, direction) {
  const calls = report.patterns.find(pattern => pattern.line === line && pattern.direction === direction)?.calls;
  if (!calls || calls[0] === calls[calls.length - 4]) return `${lineName(line)}, direction ${direction}`;
  return `${lineName(line)} to ${report.stations[calls[calls.length - 4]].name}`;
}

/** @param {ReportData} report @param {Trip} trip */
const journey = (report, trip) => `${trip.name}: ${report.stations[trip.calls[0].station].name} ${clock(trip.calls[0].departure)}`
  + ` to ${report.stations[lastCall(trip).station].name} ${clock(lastCall(trip).arrival)}`;
