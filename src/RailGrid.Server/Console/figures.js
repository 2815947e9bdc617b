// @ts-check

/** The figures that the console shows, in its order, each with its name and unit. @type {Record<string, string[]>} */
const COLUMNS = {
  cost: ['Cost'],
  passenger_min: ['Time lost', 'min'],
  expected_passenger_min: ['Time lost with late trains', 'min'],
  journey_min: ['Whole journeys', 'min'],
  deviation_min: ['Change from today', 'min'],
  travel_min: ['Travel time', 'min'],
  expected_travel_min: ['Travel time with late trains', 'min'],
  penalty: ['Penalty'],
  wait_min: ['Waiting', 'min'],
  energy_kwh: ['Energy', 'kWh'],
  cancelled_train_days: ['Cancelled runs'],
  duties: ['Duties'],
  paid_min: ['Paid time', 'min'],
  trainsets: ['Trainsets'],
  trips: ['Trips'],
  changed_trips: ['Trips changed'],
  inherited_conflicts: ['Conflicts kept from today'],
  passengers: ['Passengers'],
  left_behind: ['Left behind by a full train'],
  unserved: ['Passengers not carried'],
  stranded: ['Passengers with no train'],
  cut_off_passengers: ['Cut off by the closure', 'passengers'],
  peak_load: ['Fullest train', 'passengers'],
};

/** @param {(?import('./types.js').Figures | undefined)[]} plans */
export const columnsOf = plans =>
  Object.keys(COLUMNS).filter(column => plans.some(plan => typeof plan?.[column] === 'number'));

/** @param {string} column @param {unknown} [currency] */
export function heading(column, currency) {
  const [name, ownUnit] = COLUMNS[column] ?? [column.replaceAll('_', ' ')];
  const unit = column === 'cost' ? currency : ownUnit;
  return unit ? `${name} (${unit})` : name;
}

/** @param {unknown} value */
export const amount = value =>
  typeof value === 'number' ? value.toLocaleString('en', { maximumFractionDigits: Math.abs(value) < 100 ? 1 : 0 }) : '';

/** Blank with nothing to compare. @param {unknown} value @param {unknown} before */
export function change(value, before) {
  if (typeof value !== 'number' || typeof before !== 'number') return '';
  if (amount(value) === amount(before)) return 'same';
  const isComparable = before >= 1 && value < 10 * before;
  const size = isComparable ? `${Math.abs(100 * (value / before - 1)).toFixed(1)}%` : amount(Math.abs(value - before));
  return (value < before ? '−' : '+') + size;
}

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 100) return `${Math.max(0, Math.round(seconds))} s`;
  if (seconds < 6000) return `${Math.round(seconds / 60)} min`;
  return `${amount(seconds / 3600)} h`;
}

/** As in the files, running past 24:00. @param {number} time */
export function clock(time) {
  const parts = [Math.floor(time / 3600), Math.floor(time / 60) % 60, time % 60];
  return parts
    .slice(0, parts[2] === 0 ? 2 : 3)
    .map(part => String(part).padStart(2, '0'))
    .join(':');
}

/** @param {number} bytes */
export function fileSize(bytes) {
  if (bytes < 1e6) return `${Math.ceil(bytes / 1e3)} kB`;
  return bytes < 1e9 ? `${Math.ceil(bytes / 1e6)} MB` : `${amount(bytes / 1e9)} GB`;
}

/** From Sunday, as cron counts them. */
export const DAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];

/** What stands for today's timetable, as a heading. @param {{ today_is?: ?string }} result */
export const todayOf = result => `T${(result.today_is ?? 'today').slice(1)}`;

/**
 * Those whom a closure cuts off are in no plan's figures, so they are shown beside each.
 * @param {{ cut_off_passengers?: ?number }} result
 * @param {?import('./types.js').Figures | undefined} figures
 */
export const withCutOff = ({ cut_off_passengers }, figures) =>
  figures && cut_off_passengers ? { ...figures, cut_off_passengers } : figures;
