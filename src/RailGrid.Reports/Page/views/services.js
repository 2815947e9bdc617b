/* exported servicesInWords */

/** A longer list would push the front's chart out of view. */
const MOST_SERVICES_SHOWN = 8;

/**
 * What a plan runs, line by line.
 * @param {Summary} summary
 * @param {Row} plan
 */
function servicesInWords(summary, plan) {
  const services = summary.in_words?.[plan.plan]?.services ?? [];
  if (services.length === 0) return undefined;
  const list = () => html('ul', { class: 'services' }, ...services.map(text => html('li', {}, text)));
  return services.length > MOST_SERVICES_SHOWN ? folded(`Its ${services.length} services`, list) : list();
}
