const RULER = /** @type {CanvasRenderingContext2D} */ (document.createElement('canvas').getContext('2d'));
const TIME_STEPS = [10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 14_400, 21_600, 43_200];

/** The room that an axis and its title take below a plot. */
const AXIS_HEIGHT = 42;

/** @param {string} text @param {number} [size] */
function textWidth(text, size = FONT_SIZE) {
  RULER.font = `${size}px ${FONT}`;
  return RULER.measureText(text).width;
}

/**
 * A text that is too long is made smaller, never cut short.
 * @param {Element} parent @param {string} text @param {Record<string, any>} style @param {number} room
 */
function label(parent, text, style, room) {
  const size = style['font-size'] ?? FONT_SIZE, excess = textWidth(text, size) / room;
  const fit = excess > 1 && { 'font-size': Math.max(8, size / excess), textLength: room, lengthAdjust: 'spacingAndGlyphs' };
  return draw(parent, 'text', { ...style, ...fit }, text);
}

/** A scale with a margin around some values. @param {number[]} values @param {number[]} range */
function scaleAround(values, range) {
  const [low = 0, high = 1] = d3.extent(values), margin = (high - low || Math.abs(high) || 1) * 0.05;
  return d3.scaleLinear([low >= 0 && high > 0 && low < margin ? -margin / 3 : low - margin, high + margin], range);
}

/** The round values of a scale, short where they are large. @param {Scale} scale @param {number} spacing  In pixels. @returns {[number, string][]} */
function numberTicks(scale, spacing) {
  const ticks = scale.ticks(Math.max(2, Math.abs(scale.range()[1] - scale.range()[0]) / spacing));
  const inMillions = ticks.some(tick => Math.abs(tick) >= 1e6) && ticks[1] - ticks[0] >= 1e4;
  return ticks.map(tick => [tick, inMillions && tick !== 0 ? `${d3.format(',~f')(tick / 1e6)} M` : d3.format(',~f')(tick)]);
}

/** @param {Scale} scale @returns {[number, string][]} */
function timeTicks(scale) {
  const [from, to] = scale.domain(), least = (to - from) * 58 / (scale.range()[1] - scale.range()[0]);
  const step = TIME_STEPS.find(seconds => seconds >= least) ?? 86_400;
  return d3.range(Math.ceil(from / step) * step, to + 1, step).map(time => [time, clock(time)]);
}

/** @param {Element} parent @param {Scale} x @param {number} top @param {number} bottom @param {string} title @param {[number, string][]} ticks */
function axisAcross(parent, x, top, bottom, title, ticks = numberTicks(x, 95)) {
  const [left, right] = x.range();
  for (const [value, text] of ticks) {
    draw(parent, 'path', { d: `M${x(value)} ${top}V${bottom + 4}`, stroke: RULE });
    draw(parent, 'text', { x: Math.min(x(value), right + 14 - textWidth(text) / 2), y: bottom + 17, 'text-anchor': 'middle', fill: QUIET }, text);
  }
  draw(parent, 'path', { d: `M${left} ${bottom}H${right}`, stroke: QUIET });
  label(parent, title, { x: (left + right) / 2, y: bottom + 36, 'text-anchor': 'middle' }, right - left + 28);
}

/** @param {Element} parent @param {Scale} x @param {number} top @param {number} bottom */
const timeAxis = (parent, x, top, bottom) => axisAcross(parent, x, top, bottom, 'Time of day (hh:mm)', timeTicks(x));

/** Returns where the plot starts. @param {Canvas} canvas @param {Scale} y @param {string} title */
function axisUp({ svg, width }, y, title) {
  const ticks = numberTicks(y, 55), left = 28 + Math.max(...ticks.map(([, text]) => textWidth(text))), [bottom, top] = y.range();
  for (const [value, text] of ticks) {
    draw(svg, 'path', { d: `M${left} ${y(value)}H${width - 16}`, stroke: RULE });
    draw(svg, 'text', { x: left - 6, y: y(value) + 4, 'text-anchor': 'end', fill: QUIET }, text);
  }
  titleUp(svg, title, top, bottom);
  return left;
}

/** @param {Element} svg @param {string} title @param {number} top @param {number} bottom */
const titleUp = (svg, title, top, bottom) =>
  label(svg, title, { transform: `translate(12 ${(top + bottom) / 2}) rotate(-90)`, 'text-anchor': 'middle' }, bottom - top + 28);

/**
 * Names down the left side, moved apart where they would overlap. Returns where the plot starts.
 * @param {Canvas} canvas @param {[y: number, name: string][]} rows @param {number} [indent]
 */
function namesDown({ svg, width }, rows, indent = 0) {
  const size = width < 500 ? 10 : 11, room = Math.min(width * 0.33, Math.max(...rows.map(([, name]) => textWidth(name, size))) + 1);
  const places = spread(rows.map(([y]) => y), size);
  rows.forEach(([y, name], i) => {
    label(svg, name, { x: indent + room, y: places[i] + size * 0.35, 'text-anchor': 'end', 'font-size': size }, room);
    if (Math.abs(places[i] - y) > 2) draw(svg, 'path', { d: `M${indent + room + 1} ${places[i]}l5 ${y - places[i]}`, stroke: QUIET, 'stroke-width': 0.5 });
  });
  return indent + room + 6;
}

/** Places near those wanted, a gap apart, and between the first and the last. @param {number[]} wanted  Rising. @param {number} gap */
function spread(wanted, gap) {
  const last = wanted.length - 1, down = [...wanted], up = [...wanted];
  for (let i = 1; i <= last; i++) down[i] = Math.min(Math.max(down[i], down[i - 1] + gap), wanted[last] - (last - i) * gap);
  for (let i = last - 1; i >= 0; i--) up[i] = Math.max(Math.min(up[i], up[i + 1] - gap), wanted[0] + i * gap);
  return d3.zip(down, up).map(([a, b]) => (a + b) / 2);
}
