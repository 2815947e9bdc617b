/* exported inheritedView */

/**
 * The conflicts that a plan has from today.
 * @param {Scene} scene
 * @returns {View | undefined}
 */
function inheritedView({ plan }) {
  const rows = plan.sheets['inherited_conflicts.csv'];
  if (!rows?.length) return undefined;
  return {
    id: 'inherited',
    title: 'Inherited',
    body: [
      paragraph(`It keeps ${count(rows.length, 'conflict')} of today’s, between trains that it leaves as they are.`),
      folded('The list', () =>
        table(
          ['Rule', 'Conflict'],
          rows.map(row => [row.rule, row.description]),
        ),
      ),
    ],
  };
}
