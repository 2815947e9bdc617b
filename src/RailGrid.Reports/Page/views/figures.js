/** One plan beside today. @param {Summary} summary @param {Row} plan @param {boolean} [alone]  With no chart beside it, it takes two columns. */
function figuresTable(summary, plan, alone) {
  const today = plan.plan === TODAY ? null : summary.today;
  const columns = Object.keys(plan).filter(column => column !== 'plan' && column !== 'services' && !column.endsWith('_change_pct'));
  const name = summary.timetable ? 'Value' : plan.plan === TODAY ? todayHeading(summary) : `Plan ${plan.plan}`;
  const rows = columns.filter(column => typeof plan[column] === 'number').map(column => {
    const before = today?.[column];
    return [heading(column), plan[column], ...(today ? [before, typeof before === 'number' && change(plan[column], before)] : [])];
  });
  const texts = columns.filter(column => typeof plan[column] === 'string' && plan[column]).map(column => aside(`${heading(column)}: ${plan[column]}`));
  const half = Math.ceil(rows.length / 2), parts = alone && rows.length > 8 ? [rows.slice(0, half), rows.slice(half)] : [rows];
  return html('div', {}, html('div', { class: 'pair' }, ...parts.map(part => table(['Figure', name, ...(today ? [todayHeading(summary), 'Change'] : [])], part))), ...texts, servicesInWords(summary, plan));
}

/** @param {Summary} summary @param {(id: string) => void} choose */
function plansTable(summary, choose) {
  const { plans } = summary;
  const columns = [...new Set(plans.flatMap(Object.keys))].filter(column => column !== 'plan');
  return table(['Plan', ...columns.map(heading)], plans.map(row => [hasPart(row.plan) ? button(row.plan, () => choose(row.plan)) : row.plan,
    ...columns.map(column => column === 'services' ? summary.in_words?.[row.plan]?.brief : row[column])]), 'wide');
}

/** @param {Scene} scene @returns {View | undefined} */
function conflictsView({ plan }) {
  const rows = plan.sheets['conflicts.csv'];
  if (!rows?.length) return undefined;
  return { id: 'conflicts', title: 'Conflicts', body: [table(['Trains that break the safety headway'], rows.map(row => [row.conflict]))] };
}
