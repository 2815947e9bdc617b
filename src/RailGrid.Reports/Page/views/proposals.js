/* exported proposalsView */

/**
 * A plan near today as its steps.
 * @param {Scene} scene
 * @returns {View | undefined}
 */
function proposalsView({ plan }) {
  const steps = plan.sheets['proposals.csv'];
  if (!steps?.length) return undefined;
  const header = ['Number', 'Proposal', 'Trips', heading('cost'), heading('passenger_min')];
  /** @param {number} value */
  const signed = value => `${value < 0 ? '−' : '+'}${number(Math.round(Math.abs(value)))}`;
  /** @param {Row} row */
  const cells = row => [row.proposal, row.text, row.trips, signed(row.cost_change), signed(row.passenger_min_change)];
  return {
    id: 'proposals',
    title: 'Proposals',
    body: [
      aside(
        'The plan as steps, the best first. Each can be run alone, and its figures are for that. Steps share trainsets, so the figures do not add up exactly.',
      ),
      table(header, steps.map(cells)),
    ],
  };
}
