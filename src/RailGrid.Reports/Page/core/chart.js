const FONT = 'system-ui, sans-serif', FONT_SIZE = 12;

/**
 * @typedef {object} Canvas  What a chart is drawn on. Its style is all in attributes, so a saved chart looks the same.
 * @property {SVGSVGElement} svg
 * @property {number} width
 * @property {(text: string) => void} say  Shows a line under the chart, which screen readers speak.
 * @typedef {[mark: Element, words: () => string]} Mark
 * @typedef {Pen & { label: string, symbol?: d3.SymbolType, line?: boolean }} LegendKey
 */

/** @type {WeakMap<Element, (width: number) => void>} */
const painters = new WeakMap();

/**
 * A figure that is drawn at the width it gets, and saves as SVG.
 * @param {string} title @param {string} hint @param {(canvas: Canvas) => number} paint  Returns the height.
 */
function chart(title, hint, paint) {
  const place = html('div'), readout = html('p', { class: 'readout', 'aria-live': 'polite' }, hint);
  const figure = html('figure', {}, html('figcaption', {}, html('span', {}, title), button('Save as SVG', () => saveSvg(place.children[0], title))), place,
    readout);
  painters.set(figure, width => {
    const focused = place.contains(document.activeElement);
    place.replaceChildren();
    const svg = /** @type {SVGSVGElement} */ (draw(place, 'svg', { role: 'img', 'aria-label': title, 'font-family': FONT, 'font-size': FONT_SIZE, fill: INK }));
    draw(svg, 'rect', { width: '100%', height: '100%', fill: '#fff' });
    const height = Math.ceil(paint({ svg, width, say: text => readout.textContent = text || hint }));
    fill(svg, { width, height, viewBox: `0 0 ${width} ${height}` }, []);
    if (focused) svg.focus({ preventScroll: true });
  });
  return figure;
}

/** @param {Element} root @param {number} [width]  Default: what each has on the screen. */
function drawCharts(root, width) {
  const figures = root.matches('figure') ? [root] : [...root.querySelectorAll('figure')];
  const widths = figures.map(figure => width ?? figure.clientWidth);
  figures.forEach((figure, i) => painters.get(figure)?.(Math.max(280, widths[i])));
}

/** @param {Element} svg @param {string} title */
function saveSvg(svg, title) {
  const address = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(svg)], { type: 'image/svg+xml' }));
  html('a', { href: address, download: `${title.replace(/[^\p{L}\p{M}\p{N}]+/gu, '-').replace(/^-|-$/g, '').slice(0, 60)}.svg` }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

/** Lets the keyboard work a chart. @param {Canvas} canvas @param {Record<string, () => void>} actions  By key. */
function onKeys({ svg }, actions) {
  /** @param {KeyboardEvent} event */
  const keydown = event => {
    if (!actions[event.key] || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    actions[event.key]();
  };
  fill(svg, { tabindex: 0, role: 'application', keydown }, []);
}

/** Lets the pointer and the arrow keys read a chart's marks out. @param {Canvas} canvas @param {Mark[]} marks */
function readable(canvas, marks) {
  let at = -1;
  /** @param {number} next */
  const visit = next => {
    if (!marks[next]) return;
    marks[at]?.[0].removeAttribute('style');
    marks[at = next][0].setAttribute('style', `outline: 2px solid ${INK}`);
    canvas.say(marks[at][1]());
  };
  const index = new Map(marks.map(([mark], i) => [mark, i]));
  canvas.svg.addEventListener('pointerover', event => visit(index.get(/** @type {Element} */ (event.target)) ?? -1));
  canvas.svg.addEventListener('pointerleave', () => marks[at]?.[0].removeAttribute('style'));
  const back = () => visit(at - 1), on = () => visit(at + 1);
  onKeys(canvas, { ArrowLeft: back, ArrowUp: back, ArrowRight: on, ArrowDown: on, Home: () => visit(0), End: () => visit(marks.length - 1) });
}

/** Draws keys in rows from the top, and returns where the chart can start. @param {Canvas} canvas @param {LegendKey[]} keys @param {string} [title] */
function legend({ svg, width }, keys, title) {
  let x = 0, y = 14;
  if (title) {
    label(svg, title, { x, y, fill: QUIET }, width);
    x = textWidth(title) + 10;
  }
  for (const key of keys) {
    const mark = key.line ? 28 : 16, length = mark + textWidth(key.label);
    if (x > 0 && x + length > width) [x, y] = [0, y + 18];
    if (key.line) draw(svg, 'path', { d: `M${x} ${y - 4}h24`, ...stroke(key, 3) });
    if (key.symbol || !key.line) marker(svg, key.symbol ?? d3.symbolSquare, x + mark / 2 - 2, y - 4, key.symbol ? 60 : 130, { fill: key.colour });
    label(svg, key.label, { x: x + mark, y }, width - mark);
    x += length + 14;
  }
  return y + 16;
}

/** @param {Element} parent @param {d3.SymbolType} symbol @param {number} x @param {number} y @param {number} area @param {Record<string, any>} style */
const marker = (parent, symbol, x, y, area, style) => draw(parent, 'path', { d: d3.symbol(symbol, area)(), transform: `translate(${x} ${y})`, ...style });
