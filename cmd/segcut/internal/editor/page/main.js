/** @import {Box, Edit, Listing, Point, State} from "./server.js" */
import { Camera } from "./camera.js";
import { element, showChoice, showProblem, showState, showText, showTool, views } from "./controls.js";
import { readCut } from "./cut.js";
import { Gestures } from "./gestures.js";
import { listen } from "./input.js";
import { showObjects, showPictures } from "./lists.js";
import { Scene } from "./scene.js";
import { Disconnected, getPictures, getState, objectsOf, postEdit, postOpen, postSave } from "./server.js";

/** An Editor keeps the page in step with the server, which holds the hints and their history. */
export class Editor {
  connected = true;
  /** The object that edits are about. The number after the last is one that the next edit adds. */
  current = 0;
  /** @type {Listing[]} */
  pictures = [];
  /** @type {Edit[]} sent or waiting, and not yet answered */
  pending = [];
  /** Requests go one at a time, so answers come in order and none is stale. */
  #queue = Promise.resolve();
  #frame = 0;
  #sceneIsStale = true;
  #loads = 0;
  camera = new Camera(element("stage"));
  scene = new Scene(this.camera, () => this.redraw(), (error) => this.#fail(error));
  gestures = new Gestures(this.camera, {
    moved: () => this.redraw(),
    sketched: () => this.redraw(false),
    box: () => this.#box,
    finished: (edit, adding) => this.#mark(edit, adding),
  });

  get state() {
    return this.scene.state;
  }

  get objects() {
    return this.state ? objectsOf(this.state) : [];
  }

  /** The current object's box, as it will be once the server has caught up. @returns {Box | undefined} */
  get #box() {
    const last = this.pending.filter(({ action, object }) => object === this.current && (action === "box" || action === "select")).at(-1);
    return (last ?? this.objects[this.current])?.box;
  }

  /** Shows the server's picture as soon as it comes, and then its cut. */
  async #load() {
    const { scene, camera } = this;
    this.gestures.cancel();
    Object.assign(scene, { state: null, cut: null });
    for (const layer of [scene.picture, scene.mask, scene.cutout]) layer.clear();
    await scene.picture.want(String(++this.#loads));
    if (!scene.picture.whole) return null;
    camera.show([scene.picture.whole.area[2], scene.picture.whole.area[3]]);
    this.current = 0;
    return getState(0);
  }

  /** @param {State | null} state null if nothing has changed */
  async #accept(state) {
    while (state && state.picture !== this.scene.picture.whole?.picture) state = await this.#load();
    if (!state) return;
    const before = this.state;
    this.scene.cut = await readCut(state);
    this.scene.state = state;
    if (this.pending.length <= 1) this.current = Math.max(Math.min(this.current, this.objects.length - 1), 0);
    if (state.notice && state.notice !== before?.notice) showProblem(state.notice);
    if (!before || before.saved !== state.saved || before.unsaved !== state.unsaved) await this.#list();
  }

  async #list() {
    if (this.pictures.length !== 1) this.pictures = await getPictures();
  }

  /** @param {unknown} error */
  #fail(error) {
    this.connected = !(error instanceof Disconnected);
    showProblem(error);
    this.refresh();
  }

  /** @param {() => Promise<State | null>} request @param {Edit} [edit] what the user asked for, if anything */
  #enqueue(request, edit) {
    if (edit) {
      if (this.connected) showProblem(null);
      this.pending.push(edit);
      this.refresh(false);
    }
    this.#queue = this.#queue.then(async () => {
      const { state, connected } = this;
      try {
        const answer = await request();
        if (!connected) showProblem(null);
        this.connected = true;
        await this.#accept(answer);
      } catch (error) {
        this.#fail(error);
      }
      if (edit) this.pending.shift();
      if (edit || state !== this.state || connected !== this.connected) this.refresh();
    });
    return this.#queue;
  }

  /** @param {Edit} edit */
  send(edit) {
    if (!this.state || this.pending.some(({ action }) => action === "open")) return;
    const addressed = { picture: this.state.picture, object: this.current, ...edit };
    this.#enqueue(() => (edit.action === "save" ? postSave(addressed.picture) : postEdit(addressed)), addressed);
  }

  /** Sends a gesture, unless it only chooses another object. @param {Edit} edit @param {boolean} adding */
  #mark(edit, adding) {
    const { cut } = this.scene;
    if (adding) {
      this.current = Math.max(this.objects.length, ...this.pending.map(({ object = 0 }) => object + 1));
    } else if (cut && edit.action === "select" && edit.points && cut.objects.length > 1 && this.current < cut.objects.length) {
      const point = /** @type {Point} */ (edit.points[0].map((value) => value / cut.scale));
      const found = cut.objects.findIndex((object) => object.has(point));
      if (found >= 0) return this.choose(found);
    }
    this.send(edit);
  }

  /** @param {number} object */
  choose(object) {
    this.current = object;
    if (object === this.objects.length) this.gestures.tool = "select";
    this.refresh();
  }

  /** @param {() => number} picture is asked when the request's turn has come, and is -1 for none */
  open(picture) {
    this.#enqueue(async () => {
      const index = picture();
      if (index < 0) return null;
      await postOpen(index).catch(async (error) => {
        await this.#list(); // It now tells of the problem.
        throw error;
      });
      return this.#load();
    }, { action: "open" });
  }

  /** Opens the next picture in one direction that can be opened. @param {number} step */
  turn(step) {
    this.open(() => {
      let index = (this.state?.picture ?? 0) + step;
      while (this.pictures[index]?.problem) index += step;
      return this.pictures[index] ? index : -1;
    });
  }

  /** Saves, and if that works, opens the next picture that is not done. */
  saveAndGoOn() {
    this.send({ action: "save" });
    this.open(() => {
      if (!this.state?.saved) return -1;
      const { picture } = this.state;
      const left = this.pictures.flatMap(({ done, problem }, i) => (done || problem ? [] : [i]));
      if (left.length === 0) showProblem("No picture is left to do.");
      return left.find((i) => i > picture) ?? left[0] ?? -1;
    });
  }

  /** Opens the picture, and then notices a server that has stopped, and edits from another tab. */
  async run() {
    listen(this);
    await this.#enqueue(() => this.#load(), { action: "open" });
    for (;;) {
      await new Promise((resolve) => setTimeout(resolve, 1000));
      await this.#enqueue(() => getState(this.state?.revision ?? 0));
    }
  }

  /** @param {boolean} scene whether more than the sketch has changed */
  refresh(scene = true) {
    const [next] = this.pending;
    showState(this.state, this.connected, Boolean(next));
    if (next) showText("status", { save: "Saving…", open: "Opening…" }[next.action] ?? "Cutting…");
    showObjects(this.objects, this.state ? this.current : -1);
    showPictures(this.pictures, this.state?.picture ?? -1);
    this.redraw(scene);
  }

  /** @param {boolean} scene whether more than the sketch has changed */
  redraw(scene = true) {
    this.#sceneIsStale ||= scene;
    document.body.setAttribute("aria-busy", "true");
    if (this.#frame === 0) this.#frame = requestAnimationFrame(() => this.#draw());
  }

  #draw() {
    const { scene, gestures, current } = this;
    const { draft } = gestures;
    /** @param {string} id */
    const canvas = (id) => /** @type {HTMLCanvasElement} */ (element(id));
    this.#frame = 0;
    if (this.camera.fitted) this.camera.fit();
    if (this.#sceneIsStale) scene.draw(canvas("scene"), current, gestures.tool);
    this.#sceneIsStale = false;
    scene.sketch(canvas("sketch"), draft ? [...this.pending, draft] : this.pending, draft?.box ?? this.#box, gestures.tool === "select" && !scene.hideHints);
    const region = scene.cut?.objects[current];
    showTool(gestures, !this.state ? "" : !region ? "new" : region.empty ? "nothing" : "");
    showChoice(views, scene.view);
    showChoice(["marks"], scene.hideHints ? "marks" : "");
    element("frame").hidden = scene.view !== "cutout";
    element("working").hidden = !(scene.cutout.busy || scene.mask.busy || this.pending.length > 0);
    document.body.setAttribute("aria-busy", String(this.pending.length > 0 || scene.busy));
  }
}

addEventListener("hashchange", () => location.reload()); // The address of a new run on the same port.
new Editor().run();
