// The geometry of a box and its handles, in the picture's pixels.

/** @import {Box, Point} from "./server.js" */
import { clamp } from "./camera.js";

/** For each axis, the side that a drag moves: -1 the near one, 1 the far one, 0 none. [0, 0] moves the whole box. @typedef {Point} Grip */

/** @type {Grip[]} */
export const handles = [[-1, -1], [1, -1], [1, 1], [-1, 1], [0, -1], [1, 0], [0, 1], [-1, 0]];

/** @param {Box} box @param {Grip} grip @returns {Point} */
export const placeOf = ([x, y, width, height], [across, down]) => [x + (width * (1 + across)) / 2, y + (height * (1 + down)) / 2];

/** @param {Box} box @param {Point} point @param {number} reach @returns {Grip | null} */
export function gripAt(box, point, reach) {
  const grip = [0, 1].map((axis) => {
    const past = point[axis] - box[axis], length = box[axis + 2];
    const inward = Math.min(reach, length / 3); // Even a small box has a middle to move it by.
    if (past < -reach || past > length + reach) return NaN;
    return past <= inward ? -1 : past >= length - inward ? 1 : 0;
  });
  return grip.includes(NaN) ? null : /** @type {Grip} */ (grip);
}

/** @param {Grip} grip */
export function cursorOf([across, down]) {
  if (across && down) return across === down ? "nwse-resize" : "nesw-resize";
  return across ? "ew-resize" : down ? "ns-resize" : "move";
}

/** @param {Point} a @param {Point} b @param {Point} size the picture's @returns {Box} */
export function between(a, b, size) {
  const [from, to] = [a, b].map((point) => point.map((value, axis) => clamp(Math.round(value), 0, size[axis])));
  return [Math.min(from[0], to[0]), Math.min(from[1], to[1]), Math.abs(from[0] - to[0]), Math.abs(from[1] - to[1])];
}

/** @param {Box} box @param {Grip} grip @param {Point} shift @param {Point} size the picture's @returns {Box} */
export function dragged(box, grip, shift, size) {
  /** @type {[Point, Point]} */
  const [near, far] = [[box[0], box[1]], [box[0] + box[2], box[1] + box[3]]];
  for (const axis of [0, 1]) {
    if (grip[axis]) (grip[axis] < 0 ? near : far)[axis] += shift[axis];
    if (grip[0] || grip[1]) continue;
    const step = Math.round(clamp(shift[axis], Math.min(-near[axis], 0), Math.max(size[axis] - far[axis], 0)));
    near[axis] += step;
    far[axis] += step;
  }
  return between(near, far, size);
}
