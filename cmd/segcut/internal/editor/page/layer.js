/** @import {Camera} from "./camera.js" */
/** @import {View} from "./server.js" */
import { getView } from "./server.js";

/** The most pixels along a side of the whole image, and of a detail. */
const wholeSide = 1600, detailSide = 4096;
/** How many milliseconds the camera must rest before a detail is fetched. */
const rest = 150;

/** A Layer is one of the server's images: all of it coarsely, and what is in sight as finely as the screen shows. */
export class Layer {
  /** @type {View | null} */
  whole = null;
  /** @type {View | null} */
  detail = null;
  /** The version of the image that is shown, and the one that is wanted. */
  version = "";
  #wanted = "";
  #loading = new AbortController();
  #timer = 0;
  /** Whether something is on its way. */
  busy = false;

  /** @param {string} image @param {() => void} changed @param {(error: unknown) => void} failed */
  constructor(image, changed, failed) {
    this.image = image;
    this.changed = changed;
    this.failed = failed;
  }

  /** Fetches the image again, unless this version is there or on its way. @param {string} version */
  async want(version) {
    if (version === this.#wanted) return;
    this.#wanted = version;
    const view = await this.#fetch(wholeSide);
    if (view) this.#show(view, version);
  }

  /** @param {string} [version] that is wanted in vain, and need not be fetched */
  clear(version = "") {
    this.#stop();
    this.#wanted = version;
    this.#show(null, "");
  }

  /** @param {View | null} whole @param {string} version */
  #show(whole, version) {
    this.whole?.bitmap.close();
    this.detail?.bitmap.close();
    Object.assign(this, { whole, detail: null, version });
    this.changed();
  }

  #stop() {
    clearTimeout(this.#timer);
    this.#loading.abort();
    this.#loading = new AbortController();
    this.busy = false;
  }

  /** @param {number} side @param {View["area"]} [area] @returns {Promise<View | null>} null if it failed or was overtaken */
  async #fetch(side, area) {
    this.#stop();
    const { signal } = this.#loading;
    this.busy = true;
    const view = await getView(this.image, side, area, signal).catch((error) => {
      if (!signal.aborted) this.failed(error);
      return null;
    });
    if (signal.aborted) return null;
    this.busy = false;
    return view;
  }

  /** Fetches what is in sight once the camera rests, if it would show more. @param {Camera} camera */
  #sharpen(camera) {
    const { whole, detail } = this;
    if (!whole || this.version !== this.#wanted) return;
    const sight = camera.inSight(whole.area);
    const longest = Math.max(sight[2], sight[3]);
    const factor = Math.max(Math.floor(1 / camera.zoom / devicePixelRatio), Math.ceil(longest / detailSide), 1);
    /** @param {View | null} view */
    const serves = (view) => view && view.factor <= factor && String(camera.inSight(view.area)) === String(sight);
    if (sight[2] <= 0 || sight[3] <= 0 || serves(whole) || serves(detail)) return;
    this.#stop();
    this.busy = true;
    this.#timer = setTimeout(async () => {
      const view = await this.#fetch(Math.ceil(longest / factor), sight);
      if (!view) return;
      this.detail?.bitmap.close();
      this.detail = view;
      this.changed();
    }, rest);
  }

  /** @param {CanvasRenderingContext2D} pen @param {Camera} camera */
  draw(pen, camera) {
    const { whole, detail } = this;
    for (const view of [whole, detail]) {
      if (!view) continue;
      pen.save();
      pen.beginPath();
      pen.rect(...view.area);
      if (view === whole && detail && this.image === "cutout") pen.rect(...detail.area); // Twice drawn, a soft edge would harden.
      pen.clip("evenodd");
      pen.imageSmoothingEnabled = view.factor > 1 || camera.zoom < 4;
      pen.imageSmoothingQuality = "medium";
      pen.drawImage(view.bitmap, view.area[0], view.area[1], view.bitmap.width * view.factor, view.bitmap.height * view.factor);
      pen.restore();
    }
    this.#sharpen(camera);
  }
}
