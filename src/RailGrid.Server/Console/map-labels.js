// @ts-check
import { el } from './dom.js';

/**
 * @typedef {{ name: string, x: number, y: number }} Place
 * @typedef {{ left: number, top: number, right: number, bottom: number }} Box
 */

const HEIGHT = 15;
const GAP = 6;

/** Where a label may lie, best first: how far its middle is from its station, in its own widths and heights. */
const SIDES = [[1, 0], [-1, 0], [0, -1], [0, 1], [1, -1], [1, 1], [-1, -1], [-1, 1]];

/** @param {Box} one @param {Box} other */
const overlap = (one, other) =>
  one.left < other.right && other.left < one.right && one.top < other.bottom && other.top < one.bottom;

/** @param {number} x @param {number} y @param {number} width @param {number} height @returns {Box} */
const around = (x, y, width, height) => ({
  left: x - width / 2,
  top: y - height / 2,
  right: x + width / 2,
  bottom: y + height / 2,
});

/**
 * Names as many stations as there is room for. No name covers another, or a station, or leaves the map.
 * @param {Place[]} places  The most important first.
 * @param {number} width  Of the map, like the height.
 * @param {number} height
 * @returns {SVGElement[]}
 */
export function labelsFor(places, width, height) {
  const pen = /** @type {CanvasRenderingContext2D} */ (document.createElement('canvas').getContext('2d'));
  pen.font = `600 12px ${getComputedStyle(document.body).fontFamily}`;
  const taken = places.map(({ x, y }) => around(x, y, GAP, GAP));

  /** @param {Box} box */
  const isFree = box =>
    box.left >= 0 && box.top >= 0 && box.right <= width && box.bottom <= height && !taken.some(own => overlap(own, box));

  return places.flatMap(({ name, x, y }) => {
    const length = pen.measureText(name).width + 2;
    const boxes = SIDES.map(([across, down]) =>
      around(x + across * (length / 2 + GAP), y + down * (HEIGHT / 2 + GAP), length, HEIGHT + 2),
    );
    const box = boxes.find(isFree);
    if (!box) return [];
    taken.push(box);
    return [el('svg:text', { class: 'place', x: box.left + 1, y: box.bottom - 4 }, name)];
  });
}
