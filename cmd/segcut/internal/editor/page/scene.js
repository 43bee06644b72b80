/** @import {Box, Edit, Marks, Point, State} from "./server.js" */
/** @import {Camera} from "./camera.js" */
/** @import {Cut} from "./cut.js" */
import { handles, placeOf } from "./box.js";
import { newPen } from "./camera.js";
import { Layer } from "./layer.js";
import { objectsOf } from "./server.js";

/** @typedef {CanvasRenderingContext2D} Pen */

const style = getComputedStyle(document.documentElement);
/** @param {string} name */
const colour = (name) => style.getPropertyValue(`--${name}`);

/** Hues a golden angle apart stay distinct, however many there are. @param {number} object */
export const colourOf = (object) => (object === 0 ? colour("accent") : `hsl(${(52 + 137.5 * object) % 360} 95% 68%)`);

/** A Scene draws the picture, the cut and the hints. */
export class Scene {
  view = "outline";
  hideHints = false;
  /** @type {Cut | null} */
  cut = null;
  /** @type {State | null} null until the first cut of a picture */
  state = null;

  /** @param {Camera} camera @param {() => void} changed @param {(error: unknown) => void} failed */
  constructor(camera, changed, failed) {
    this.camera = camera;
    this.picture = new Layer("picture", changed, failed);
    this.mask = new Layer("mask", changed, failed);
    this.cutout = new Layer("cutout", changed, failed);
    const tile = newPen(20, 20);
    tile.fillStyle = "#fff";
    tile.fillRect(0, 0, 20, 20);
    tile.fillStyle = "#d5d8de";
    tile.fillRect(0, 0, 10, 10);
    tile.fillRect(10, 10, 10, 10);
    this.checkers = /** @type {CanvasPattern} */ (tile.createPattern(tile.canvas, "repeat"));
  }

  /** Whether what is shown is about to be replaced. */
  get busy() {
    return this.picture.busy || this.mask.busy || this.cutout.busy;
  }

  /** Draws the hints of one object, or of all for the eraser. @param {HTMLCanvasElement} canvas @param {number} current @param {string} tool */
  draw(canvas, current, tool) {
    const pen = this.camera.begin(canvas);
    const { cut, state } = this;
    if (!cut || !state) return this.#drawOnCheckers(pen, this.picture);
    if (this.view === "cutout") this.#drawCutout(pen, state);
    else if (this.view === "mask") this.#drawMask(pen, cut, state);
    else this.#drawOutlines(pen, cut, current);
    if (this.hideHints || (this.view === "cutout" && tool !== "erase")) return;
    const objects = objectsOf(state).filter((_, i) => i === current || tool === "erase");
    for (const marks of state.hints.objects ? [state.hints, ...objects] : objects) this.#drawMarks(pen, marks, tool === "erase");
  }

  /** @param {Pen} pen @param {Layer} layer */
  #drawOnCheckers(pen, layer) {
    if (!layer.whole) return;
    const { zoom } = this.camera, [x, y, width, height] = layer.whole.area;
    this.checkers.setTransform(new DOMMatrix().scale(1 / zoom));
    pen.fillStyle = this.checkers;
    pen.fillRect(x + 1 / zoom, y + 1 / zoom, width - 2 / zoom, height - 2 / zoom); // Any wider, and it would fringe the picture.
    layer.draw(pen, this.camera);
  }

  /** @param {Pen} pen @param {Cut} cut @param {number} opacity */
  #drawShade(pen, { shade, scale }, opacity) {
    pen.save();
    pen.beginPath();
    pen.rect(0, 0, ...this.camera.size);
    pen.clip();
    Object.assign(pen, { globalAlpha: opacity, imageSmoothingEnabled: this.camera.zoom < 4 });
    pen.drawImage(shade, 0, 0, shade.width * scale, shade.height * scale);
    pen.restore();
  }

  /** @param {Pen} pen @param {Cut} cut @param {number} current */
  #drawOutlines(pen, cut, current) {
    this.#drawOnCheckers(pen, this.picture);
    this.#drawShade(pen, cut, 0.5);
    pen.save();
    pen.scale(cut.scale, cut.scale);
    cut.objects.forEach(({ outline }, i) => strokeOnShadow(pen, outline, colourOf(i), (i === current ? 2 : 1.1) / this.camera.zoom / cut.scale));
    pen.restore();
  }

  /** The preview serves until the mask of a large picture has come at full size. @param {Pen} pen @param {Cut} cut @param {State} state */
  #drawMask(pen, cut, state) {
    if (cut.scale > 1) this.mask.want(String(state.revision));
    if (this.mask.version === String(state.revision)) return this.mask.draw(pen, this.camera);
    const edge = 1 / this.camera.zoom;
    pen.fillStyle = "#fff";
    pen.fillRect(edge, edge, this.camera.size[0] - 2 * edge, this.camera.size[1] - 2 * edge);
    this.#drawShade(pen, cut, 1);
  }

  /** The last cut-out serves until the new one has come. @param {Pen} pen @param {State} state */
  #drawCutout(pen, state) {
    this.cutout.want(String(state.revision));
    if (state.frame.crop || !this.cutout.whole) { // What cropping drops stays faintly in sight, to paint on.
      pen.globalAlpha = 0.15;
      this.picture.draw(pen, this.camera);
      pen.globalAlpha = 1;
    }
    this.#drawOnCheckers(pen, this.cutout);
  }

  /** @param {Pen} pen @param {Marks} marks @param {boolean} withExact Such strokes would hide just what they did. */
  #drawMarks(pen, marks, withExact) {
    const radius = 5 / this.camera.zoom;
    for (const point of marks.foreground ?? []) drawStroke(pen, [point], radius, colour("object"));
    for (const point of marks.background ?? []) drawStroke(pen, [point], radius, colour("background"));
    for (const stroke of [...(marks.strokes ?? []), ...(marks.corrections ?? [])]) {
      if (withExact || !stroke.exact) drawStroke(pen, stroke.points, stroke.radius, colour(stroke.background ? "background" : "object"));
    }
  }

  /**
   * Draws the box, and edits that the server has yet to answer.
   * @param {HTMLCanvasElement} canvas @param {Edit[]} edits @param {Box | undefined} box @param {boolean} withHandles
   */
  sketch(canvas, edits, box, withHandles) {
    const pen = this.camera.begin(canvas);
    if (box && (withHandles || (!this.hideHints && this.view !== "cutout"))) this.#drawBox(pen, box, withHandles);
    for (const { action, points, radius = 5 / this.camera.zoom } of edits) {
      if (points) drawStroke(pen, points, radius, colour({ erase: "text", select: "object" }[action] ?? action));
    }
  }

  /** @param {Pen} pen @param {Box} box @param {boolean} withHandles */
  #drawBox(pen, box, withHandles) {
    const { zoom } = this.camera, sides = new Path2D(), grips = new Path2D();
    sides.rect(...box);
    pen.setLineDash([6 / zoom]);
    strokeOnShadow(pen, sides, "#fff", 1.5 / zoom);
    pen.setLineDash([]);
    if (!withHandles) return;
    for (const [x, y] of handles.map((grip) => placeOf(box, grip))) grips.rect(x - 4 / zoom, y - 4 / zoom, 8 / zoom, 8 / zoom);
    strokeOnShadow(pen, grips, "#fff", 2 / zoom);
    Object.assign(pen, { fillStyle: "#fff" }).fill(grips);
  }
}

/** @param {Pen} pen @param {Path2D} path @param {string} paint @param {number} width */
function strokeOnShadow(pen, path, paint, width) {
  Object.assign(pen, { strokeStyle: "#0009", lineWidth: 2 * width }).stroke(path);
  Object.assign(pen, { strokeStyle: paint, lineWidth: width }).stroke(path);
}

/** @param {Pen} pen @param {Point[]} points @param {number} radius @param {string} paint */
function drawStroke(pen, points, radius, paint) {
  if (points.length === 0) return;
  pen.beginPath();
  pen.moveTo(points[0][0] + 0.49, points[0][1] + 0.5); // A line of no length would leave no dot.
  for (const [x, y] of points) pen.lineTo(x + 0.5, y + 0.5);
  Object.assign(pen, { strokeStyle: paint, lineWidth: 2 * radius + 1, globalAlpha: 0.7 }).stroke();
  pen.globalAlpha = 1;
}
