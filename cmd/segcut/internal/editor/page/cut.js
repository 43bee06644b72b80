/** @import {Point, State} from "./server.js" */
import { newPen } from "./camera.js";

/**
 * A mask made ready for drawing, in the preview's pixels.
 * @typedef {object} Region
 * @property {Path2D} outline
 * @property {(point: Point) => boolean} has
 * @property {boolean} empty
 */
/**
 * @typedef {object} Cut
 * @property {HTMLCanvasElement} shade black on the background, else clear
 * @property {Region[]} objects
 * @property {number} scale
 */

/** @param {State} state @returns {Promise<Cut | null>} */
export async function readCut({ mask, shapes, hints, scale }) {
  if (!mask) return null;
  const whole = await readMask(mask);
  const objects = hints.objects ? [] : [regionOf(whole, [0, 0])];
  for (const shape of shapes ?? []) objects.push(regionOf(shape.mask ? await readMask(shape.mask) : nothing, shape.at));
  const pen = newPen(whole.width, whole.height), pixels = pen.createImageData(whole.width, whole.height);
  for (let p = 0; p < whole.inside.length; p++) pixels.data[4 * p + 3] = whole.inside[p] ? 0 : 255;
  pen.putImageData(pixels, 0, 0);
  return { shade: pen.canvas, objects, scale };
}

/** @typedef {{inside: Uint8Array, width: number, height: number}} Mask */
const nothing = { inside: new Uint8Array(), width: 0, height: 0 };

/** @param {string} base64 a PNG file @returns {Promise<Mask>} */
async function readMask(base64) {
  const bitmap = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]));
  const { width, height } = bitmap;
  const pen = newPen(width, height);
  pen.drawImage(bitmap, 0, 0);
  bitmap.close();
  const { data } = pen.getImageData(0, 0, width, height), inside = new Uint8Array(width * height);
  for (let p = 0; p < inside.length; p++) inside[p] = data[4 * p] >> 7;
  return { inside, width, height };
}

/** @param {Mask} mask @param {Point} corner @returns {Region} */
function regionOf({ inside, width, height }, [left, top]) {
  /** @param {number} x @param {number} y */
  const at = (x, y) => (x >= 0 && y >= 0 && x < width && y < height ? inside[y * width + x] : 0);
  const outline = new Path2D();
  outline.addPath(trace(at, width, height), new DOMMatrix().translate(left, top));
  return { outline, has: ([x, y]) => at(Math.floor(x) - left, Math.floor(y) - top) === 1, empty: !inside.includes(1) };
}

/**
 * Marching squares: round each corner of a pixel, join the middles of the edges that part object from background.
 * @param {(x: number, y: number) => number} at @param {number} width @param {number} height
 */
function trace(at, width, height) {
  const path = new Path2D();
  for (let y = 0; y <= height; y++) {
    for (let x = 0, nw = 0, sw = 0; x <= width; x++) {
      const ne = at(x, y - 1), se = at(x, y);
      if (nw !== ne || ne !== se || se !== sw) {
        const ends = [];
        if (nw !== ne) ends.push(x, y - 0.5);
        if (ne !== se) ends.push(x + 0.5, y);
        if (se !== sw) ends.push(x, y + 0.5);
        if (sw !== nw) ends.push(x - 0.5, y);
        for (let i = 0; i < ends.length; i += 4) {
          path.moveTo(ends[i], ends[i + 1]);
          path.lineTo(ends[i + 2], ends[i + 3]);
        }
      }
      nw = ne;
      sw = se;
    }
  }
  return path;
}
