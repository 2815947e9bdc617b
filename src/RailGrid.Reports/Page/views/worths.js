/* exported worthsOf, worthColours, worthInWords */

/** A trip's share of the time lost, over its share of the cost. Below 1 it does not earn its keep. */
const WORTH_LIMITS = [0.5, 1, 2, 4];
const WORTH_WORDS = ['under half', 'half to even', 'even to double', '2 to 4 times', 'more'];

/** @type {WeakMap<Plan, Map<string, Row>>} */
const knownWorths = new WeakMap();

/**
 * By trip. Empty for a plan whose trips were not valued.
 * @param {Plan} plan
 * @returns {Map<string, Row>}
 */
function worthsOf(plan) {
  const worths = knownWorths.get(plan) ?? new Map(plan.sheets['trip_worths.csv']?.map(row => [row.trip, row]));
  knownWorths.set(plan, worths);
  return worths;
}

/** @param {Plan} plan */
function worthColours(plan) {
  const keys = WORTH_WORDS.map((words, step) => ({ label: words, colour: RAMP[step] }));
  const minutePrice = plan.figures.cost / plan.figures.passenger_min;
  /** @param {Stretch} stretch */
  function keyOf({ trip }) {
    const row = worthsOf(plan).get(trip.name);
    return row && keys[d3.bisectRight(WORTH_LIMITS, (minutePrice * row.worth_min) / row.cost)];
  }
  return { title: 'Worth for its cost:', keys, keyOf };
}

/**
 * @param {Plan} plan
 * @param {Trip} trip
 */
function worthInWords(plan, trip) {
  const row = worthsOf(plan).get(trip.name);
  return row ? `. The trip costs ${amount('cost', row.cost)} and saves ${amount('passenger_min', row.worth_min)}` : '';
}
