/** @import {Camera} from "./camera.js" */
/** @import {Grip} from "./box.js" */
/** @import {Box, Edit, Point} from "./server.js" */
import { between, cursorOf, dragged, gripAt } from "./box.js";
import { clamp } from "./camera.js";

/**
 * @typedef {object} Listener
 * @property {() => void} moved the camera has
 * @property {() => void} sketched the draft or the pointer has changed
 * @property {() => Box | undefined} box returns the one that can be dragged
 * @property {(edit: Edit, adding: boolean) => void} finished adding says that it marks a new object
 */

/** In pixels of the screen: how far a click may slip, and from how far a handle is caught. A finger gets twice as much. */
const slip = 4, grasp = 9;

/** Gestures turns mouse, pen and touch into edits and moves of the camera. */
export class Gestures {
  tool = "select";
  /** Whether the brushes change only the pixels under them. */
  exact = false;
  /** The brush's width on the screen, so that zooming in paints finer. */
  brush = 16;
  spaceHeld = false;
  /** @type {Edit | null} what is being drawn */
  draft = null;
  /** @type {Point | null} where the pointer is on the stage */
  hover = null;
  /** @type {Map<number, Point>} the pointers that are down */
  #down = new Map();
  /** @type {Point} */
  #start = [0, 0];
  #byTouch = false;
  #adding = false;
  /** @type {{box: Box, grip: Grip} | null} what the press caught */
  #held = null;

  /** @param {Camera} camera @param {Listener} listener */
  constructor(camera, listener) {
    this.camera = camera;
    this.listener = listener;
    const stage = camera.stage;
    stage.addEventListener("pointerdown", (event) => this.#press(event));
    stage.addEventListener("pointermove", (event) => this.#move(event));
    stage.addEventListener("pointerup", (event) => this.#release(event));
    stage.addEventListener("pointercancel", (event) => this.#release(event));
    stage.addEventListener("pointerleave", () => {
      this.hover = null;
      listener.sketched();
    });
    stage.addEventListener("contextmenu", (event) => event.preventDefault());
    stage.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
  }

  get activeTool() {
    return this.spaceHeld ? "pan" : this.tool;
  }

  /** The brush's radius in the picture's pixels. */
  get radius() {
    return clamp(Math.round(this.brush / 2 / this.camera.zoom - 0.5), 0, Math.max(...this.camera.size));
  }

  /** The pointer's shape, or "" for the tool's usual one. */
  get cursor() {
    const held = this.draft ? this.#held : this.hover && this.#catch(this.hover);
    return held && this.activeTool === "select" ? cursorOf(held.grip) : "";
  }

  get #leeway() {
    return this.#byTouch ? 2 : 1;
  }

  /** @param {Point} place on the stage */
  #catch(place) {
    const box = this.listener.box();
    const grip = box && gripAt(box, this.camera.toPicture(place), (grasp * this.#leeway) / this.camera.zoom);
    return box && grip ? { box, grip } : null;
  }

  cancel() {
    this.draft = null;
    this.#down.clear();
    this.listener.sketched();
  }

  /** @param {MouseEvent} event @returns {Point} */
  #place(event) {
    const { left, top } = this.camera.stage.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  /** @param {PointerEvent} event */
  #press(event) {
    const byTouch = event.pointerType === "touch";
    if (this.#down.size > 0 && byTouch !== this.#byTouch) {
      if (byTouch) return; // A palm beside the pen.
      this.cancel();
    }
    this.#byTouch = byTouch;
    this.camera.stage.setPointerCapture(event.pointerId);
    this.#start = this.#place(event);
    this.#down.set(event.pointerId, this.#start);
    const penEraser = 5;
    const action = event.button === penEraser ? "erase" : event.button === 0 ? this.activeTool : "pan";
    this.#adding = action === "select" && event.shiftKey;
    this.#held = action === "select" && !this.#adding ? this.#catch(this.#start) : null;
    if (action === "pan" || this.#down.size > 1) this.draft = null;
    else this.draft = action === "select" ? { action } : { action, radius: this.radius, points: [], exact: this.exact };
    this.#extend(this.#start);
    this.listener.sketched();
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const to = this.#place(event);
    const from = this.#down.get(event.pointerId);
    this.hover = event.pointerType === "touch" ? null : to;
    if (from) {
      this.#down.set(event.pointerId, to);
      if (this.draft) for (const step of [...(event.getCoalescedEvents?.() ?? []), event]) this.#extend(this.#place(step));
      else this.#drag(from, to, [...this.#down].find(([id]) => id !== event.pointerId)?.[1]);
    }
    this.listener.sketched();
  }

  /** @param {Point} from @param {Point} to @param {Point} [other] a second finger, which stays on its spot of the picture */
  #drag(from, to, other) {
    const share = other ? 0.5 : 1;
    this.camera.pan(share * (to[0] - from[0]), share * (to[1] - from[1]));
    if (other) this.camera.magnify(Math.max(distance(to, other), 1) / Math.max(distance(from, other), 1), [(to[0] + other[0]) / 2, (to[1] + other[1]) / 2]);
    this.listener.moved();
  }

  /** @param {Point} place on the stage */
  #extend(place) {
    const { camera, draft } = this;
    if (draft?.points) {
      const point = /** @type {Point} */ (camera.toPicture(place).map(Math.floor));
      const last = draft.points.at(-1);
      if (!last || distance(last, point) * camera.zoom >= 2) draft.points.push(point);
    } else if (draft && (draft.action === "box" || distance(this.#start, place) > slip * this.#leeway)) {
      const from = camera.toPicture(this.#start), to = camera.toPicture(place), held = this.#held;
      const box = held ? dragged(held.box, held.grip, [to[0] - from[0], to[1] - from[1]], camera.size) : between(from, to, camera.size);
      Object.assign(draft, { action: "box", box: Math.min(box[2], box[3]) * camera.zoom < slip ? undefined : box });
    }
  }

  /** @param {PointerEvent} event */
  #release(event) {
    if (!this.#down.delete(event.pointerId)) return;
    const { draft, camera } = this;
    this.draft = null;
    if (draft?.action === "select") { // It never moved, and so is a click, unless it was on a handle.
      const point = /** @type {Point} */ (camera.toPicture(this.#start).map(Math.floor));
      if (point.every((value, axis) => value >= 0 && value < camera.size[axis]) && !this.#held?.grip.some(Boolean)) draft.points = [point];
    }
    if (event.type === "pointerup" && (draft?.box || draft?.points)) this.listener.finished(draft, this.#adding);
    this.listener.sketched();
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    event.preventDefault();
    if (this.draft) return;
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    const speed = event.ctrlKey ? 0.01 : 0.002; // A touchpad's pinch comes as a wheel with Ctrl.
    this.camera.magnify(Math.exp(clamp(-pixels * speed, -0.4, 0.4)), this.#place(event));
    this.listener.moved();
  }
}

/** @param {Point} a @param {Point} b */
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
