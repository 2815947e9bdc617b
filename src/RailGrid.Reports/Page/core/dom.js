// Text reaches the page only as text nodes and attribute values, never as markup.

/** @param {Element} element @param {Record<string, any>} attributes  A function listens for the event of its name. @param {Content[]} children */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value);
    else if (value !== undefined && value !== null && value !== false) element.setAttribute(name, value);
  }
  for (const child of children) if (child) element.append(child);
  return element;
}

/** @template {keyof HTMLElementTagNameMap} K @param {K} tag @param {Record<string, any>} attributes @param {...Content} children */
const html = (tag, attributes = {}, ...children) => /** @type {HTMLElementTagNameMap[K]} */ (fill(document.createElement(tag), attributes, children));

/** Draws an SVG element inside another. @param {Element} parent @param {string} tag @param {Record<string, any>} attributes @param {string} [text] */
const draw = (parent, tag, attributes = {}, text) => parent.appendChild(fill(document.createElementNS(d3.namespaces.svg, tag), attributes, [text]));

/** @param {string} text */
const paragraph = text => html('p', {}, text);

/** @param {string} text */
const aside = text => html('p', { class: 'quiet' }, text);

/** @param {...Content} children */
const controls = (...children) => html('div', { class: 'controls' }, ...children);

/** @param {string} label @param {() => void} click */
const button = (label, click) => html('button', { type: 'button', click }, label);

/** @param {string} label @param {[value: string, text: string][]} options @param {string} value @param {(value: string) => void} choose */
function menu(label, options, value, choose) {
  const select = html('select', { name: label, 'aria-label': label, change: () => choose(select.value) });
  for (const [key, text] of options) select.append(html('option', { value: key }, text));
  select.value = value;
  return html('label', {}, label, select);
}

/** Columns of numbers are set to the right. @param {string[]} header @param {(Content | number)[][]} rows @param {string} [style] */
function table(header, rows, style) {
  /** @param {Content | number} cell */
  const isNumber = cell => typeof cell === 'number' || !cell || (typeof cell === 'string' && /^[−+\d.,:%]+$/.test(cell));
  const kinds = header.map((_, i) => i > 0 && rows.every(row => isNumber(row[i])) && 'number');
  const body = html('tbody');
  /** @param {Content | number} cell @param {number} column */
  const td = (cell, column) => html('td', { class: kinds[column] || (typeof cell === 'string' && cell.length > 10 && 'words') },
    typeof cell === 'number' ? number(cell) : cell);
  for (const row of rows) body.append(html('tr', {}, ...row.map(td)));
  const head = html('thead', {}, html('tr', {}, ...header.map((text, i) => html('th', { scope: 'col', class: kinds[i] }, text))));
  return html('div', { class: 'scroll' }, html('table', { class: style }, head, body));
}

/** Folded away, and built when first opened. @param {string} title @param {() => Content} build */
function folded(title, build) {
  const details = html('details', {}, html('summary', {}, title));
  details.addEventListener('toggle', () => fill(details, {}, [build()]), { once: true });
  return details;
}

/** @param {View} view */
const section = view => html('section', { id: view.id }, html('h2', {}, view.title), ...view.body);

/** What the reader has chosen in the views. It outlasts a change of plan. @type {Map<string, any>} */
const choices = new Map();

/**
 * A menu, and below it what is built for its choice.
 * @param {string} label @param {[string, string][]} options @param {(value: string) => Content[]} build @param {Content[]} beside
 */
function chooser(label, options, build, ...beside) {
  const place = html('div'), first = (options.find(([value]) => value === choices.get(label)) ?? options[0])[0];
  /** @param {string} value */
  const choose = value => {
    choices.set(label, value);
    place.replaceChildren();
    drawCharts(fill(place, {}, build(value)));
  };
  return html('div', {}, options.length + beside.length > 1 && controls(options.length > 1 && menu(label, options, first, choose), ...beside),
    fill(place, {}, build(first)));
}
