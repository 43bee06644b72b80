/** @import {Box, Point} from "./server.js" */

/** A Camera places the picture on the stage: stage = picture × zoom + (x, y). */
export class Camera {
  x = 0;
  y = 0;
  zoom = 1;
  /** Whether the picture follows the stage's size. */
  fitted = true;
  /** @type {Point} the picture's */
  size = [1, 1];

  /** @param {HTMLElement} stage */
  constructor(stage) {
    this.stage = stage;
  }

  /** @param {Point} size of a new picture */
  show(size) {
    this.size = size;
    this.fit();
  }

  get fittingZoom() {
    const margin = Math.min(this.stage.clientWidth, this.stage.clientHeight) < 500 ? 12 : 40;
    return Math.min(Math.max(this.stage.clientWidth - margin, 1) / this.size[0], Math.max(this.stage.clientHeight - margin, 1) / this.size[1]);
  }

  fit() {
    this.zoom = this.fittingZoom;
    this.x = (this.stage.clientWidth - this.size[0] * this.zoom) / 2;
    this.y = (this.stage.clientHeight - this.size[1] * this.zoom) / 2;
    this.fitted = true;
  }

  /** Some of the picture always stays in sight. @param {number} dx @param {number} dy */
  pan(dx, dy) {
    const kept = 40;
    this.x = clamp(this.x + dx, kept - this.size[0] * this.zoom, this.stage.clientWidth - kept);
    this.y = clamp(this.y + dy, kept - this.size[1] * this.zoom, this.stage.clientHeight - kept);
    this.fitted = false;
  }

  /** @param {number} factor @param {Point} centre the point of the stage that stays still */
  magnify(factor, centre = [this.stage.clientWidth / 2, this.stage.clientHeight / 2]) {
    const [x, y] = this.toPicture(centre);
    this.zoom = clamp(this.zoom * factor, Math.min(this.fittingZoom / 2, 1), Math.max(this.fittingZoom, 32));
    this.pan(centre[0] - x * this.zoom - this.x, centre[1] - y * this.zoom - this.y);
  }

  /** @param {Point} point @returns {Point} */
  toPicture([x, y]) {
    return [(x - this.x) / this.zoom, (y - this.y) / this.zoom];
  }

  /** Returns the whole pixels of an area that are on the stage. @param {Box} area @returns {Box} */
  inSight([x, y, width, height]) {
    const [left, top] = this.toPicture([0, 0]).map(Math.floor);
    const [right, bottom] = this.toPicture([this.stage.clientWidth, this.stage.clientHeight]).map(Math.ceil);
    const corner = [Math.max(left, x), Math.max(top, y)];
    return [corner[0], corner[1], Math.min(right, x + width) - corner[0], Math.min(bottom, y + height) - corner[1]];
  }

  /** Clears a canvas that covers the stage, to draw in the picture's pixels. @param {HTMLCanvasElement} canvas */
  begin(canvas) {
    const ratio = devicePixelRatio;
    canvas.width = Math.round(this.stage.clientWidth * ratio);
    canvas.height = Math.round(this.stage.clientHeight * ratio);
    const pen = penOf(canvas);
    pen.setTransform(this.zoom * ratio, 0, 0, this.zoom * ratio, this.x * ratio, this.y * ratio);
    pen.lineCap = pen.lineJoin = "round";
    return pen;
  }
}

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @param {HTMLCanvasElement} canvas */
export function penOf(canvas) {
  const pen = canvas.getContext("2d");
  if (!pen) throw new Error("This browser cannot draw on a canvas.");
  return pen;
}

/** @param {number} width @param {number} height */
export const newPen = (width, height) => penOf(Object.assign(document.createElement("canvas"), { width, height }));
