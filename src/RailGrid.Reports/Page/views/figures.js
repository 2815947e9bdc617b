/** One plan beside today. @param {Summary} summary @param {Row} plan */
function figuresTable(summary, plan) {
  const today = plan.plan === TODAY ? null : summary.today;
  const columns = Object.keys(plan).filter(column => column !== 'plan' && !column.endsWith('_change_pct'));
  const name = summary.timetable ? 'Value' : plan.plan === TODAY ? 'Today' : `Plan ${plan.plan}`;
  const rows = columns.filter(column => typeof plan[column] === 'number').map(column => {
    const before = today?.[column];
    return [heading(column), plan[column], ...(today ? [before, typeof before === 'number' && change(plan[column], before)] : [])];
  });
  const texts = columns.filter(column => typeof plan[column] === 'string' && plan[column]).map(column => aside(`${heading(column)}: ${plan[column]}`));
  return html('div', {}, table(['Figure', name, ...(today ? ['Today', 'Change'] : [])], rows), ...texts);
}

/** @param {Row[]} plans @param {(id: string) => void} choose */
function plansTable(plans, choose) {
  const columns = [...new Set(plans.flatMap(Object.keys))].filter(column => column !== 'plan');
  return table(['Plan', ...columns.map(heading)], plans.map(row => [button(row.plan, () => choose(row.plan)), ...columns.map(column => row[column])]), 'wide');
}

/** @param {Scene} scene @returns {View | undefined} */
function conflictsView({ plan }) {
  const rows = plan.sheets['conflicts.csv'];
  if (!rows?.length) return undefined;
  return { id: 'conflicts', title: 'Conflicts', body: [table(['Trains that break the safety headway'], rows.map(row => [row.conflict]))] };
}
