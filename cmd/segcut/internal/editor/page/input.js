// What the controls and the keys do. Gestures on the stage are in gestures.js.

/** @import {Editor} from "./main.js" */
/** @import {Frame, Point} from "./server.js" */
import { element, field, grounds, showProblem, tools, views } from "./controls.js";

/** How far an arrow key pans, in pixels of the screen, and how many times as far with Shift. */
const panStep = 60, longStep = 5;

/** @type {Record<string, Point>} which way the picture moves */
const arrows = { arrowleft: [1, 0], arrowright: [-1, 0], arrowup: [0, 1], arrowdown: [0, -1] };

/** @type {Record<string, string>} keys that stand for others */
const aliases = { "=": "+", r: "s", backspace: "delete", pagedown: ".", pageup: "," };

/** @param {Editor} editor */
export function listen(editor) {
  const { gestures, scene, camera } = editor;
  /** @param {string} type @returns {(id: string, act: (event: Event) => void) => void} */
  const on = (type) => (id, act) =>
    element(id).addEventListener(type, (event) => {
      act(event);
      editor.redraw();
    });
  const onClick = on("click"), onChange = on("change");
  /** @param {string} id @param {(index: number) => void} act */
  const onRow = (id, act) =>
    onClick(id, ({ target }) => {
      const row = /** @type {HTMLElement} */ (target).closest("button");
      if (row) act(Number(row.value));
    });
  const frame = () => editor.pending.filter((edit) => edit.frame).at(-1)?.frame ?? editor.state?.frame;
  /** @param {Partial<Frame>} change */
  const reframe = (change) => editor.send({ action: "frame", frame: { background: "", crop: false, padding: 0, ...frame(), ...change } });

  for (const tool of tools) onClick(tool, () => (gestures.tool = tool));
  for (const view of views) onClick(view, () => (scene.view = view));
  for (const action of ["undo", "redo", "clear", "subject", "remove", "save"]) onClick(action, () => editor.send({ action }));
  onClick("exact", () => {
    gestures.exact = !gestures.exact;
    if (gestures.exact && gestures.tool !== "background") gestures.tool = "object";
  });
  onClick("marks", () => (scene.hideHints = !scene.hideHints));
  onChange("prior", () => {
    editor.send({ action: "prior", prior: field("prior").value });
    field("prior").blur();
  });

  for (const [id, background] of Object.entries(grounds)) onClick(id, () => reframe({ background }));
  onChange("ground-colour", () => reframe({ background: field("ground-colour").value.slice(1) }));
  onClick("crop", () => reframe({ crop: !frame()?.crop }));
  onChange("padding", () => field("padding").reportValidity() && reframe({ padding: field("padding").valueAsNumber || 0 }));

  onRow("objects", (index) => editor.choose(index));
  onClick("add", () => editor.choose(editor.objects.length));
  onChange("class", () => editor.send({ action: "name", class: field("class").value }));
  onRow("pictures", (index) => editor.open(() => index));
  onClick("previous", () => editor.turn(-1));
  onClick("next", () => editor.turn(1));
  onClick("go-on", () => editor.saveAndGoOn());

  onClick("zoom-in", () => camera.magnify(Math.SQRT2));
  onClick("zoom-out", () => camera.magnify(Math.SQRT1_2));
  onClick("fit", () => camera.fit());
  onClick("dismiss", () => showProblem(null));
  onClick("more", () => showPanel(!document.body.classList.contains("more")));
  camera.stage.addEventListener("pointerdown", () => {
    /** @type {HTMLElement | null} */ (document.activeElement)?.blur(); // So a name is sent, and keys are shortcuts again.
    showPanel(false);
  });
  listenToKeys(editor);
  new ResizeObserver(() => editor.redraw()).observe(camera.stage);
  // The server has all but the edits that wait behind the one being cut.
  addEventListener("beforeunload", (event) => editor.pending.length > 1 && event.preventDefault());
}

/** On a small screen, the panel covers the picture while it is open. @param {boolean} open */
function showPanel(open) {
  document.body.classList.toggle("more", open);
  element("more").setAttribute("aria-expanded", String(open));
}

/** Most shortcuts press a control. @param {Editor} editor */
function listenToKeys(editor) {
  const { gestures } = editor, brush = field("brush");
  const resize = () => {
    gestures.brush = brush.valueAsNumber;
    editor.redraw(false);
  };
  /** @param {boolean} held */
  const holdSpace = (held) => {
    gestures.spaceHeld = held;
    editor.redraw(false);
  };
  resize();
  brush.addEventListener("input", resize);
  addEventListener("blur", () => holdSpace(false));
  addEventListener("keyup", (event) => {
    if (event.key !== " " || !gestures.spaceHeld) return;
    event.preventDefault(); // It would press the button that has the focus.
    holdSpace(false);
  });
  addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase(), target = /** @type {HTMLElement} */ (event.target);
    const control = controlFor(event);
    if (target.matches("select, input[type=text], input[type=number]")) {
      if (key !== "enter" && key !== "escape" && control?.id !== "save") return;
      target.blur();
      if (key === "s") control?.click();
    } else if (control) {
      control.click();
    } else if (arrows[key] && target !== brush && !event.altKey && !event.metaKey && !gestures.draft) {
      const step = panStep * (event.shiftKey ? longStep : 1);
      editor.camera.pan(step * arrows[key][0], step * arrows[key][1]);
      editor.redraw();
    } else if ((key === "[" || key === "]") && !event.metaKey) {
      brush.stepUp((key === "[" ? -1 : 1) * Math.ceil(brush.valueAsNumber / 12));
      resize();
    } else if (key === " " && (gestures.hover || !(target instanceof HTMLButtonElement))) {
      holdSpace(true);
    } else if (key === "escape") {
      gestures.cancel();
      showPanel(false);
      editor.choose(Math.max(Math.min(editor.current, editor.objects.length - 1), 0));
      if (!element("dismiss").hidden) showProblem(null);
    } else {
      return;
    }
    event.preventDefault();
  });
}

/** @param {KeyboardEvent} event @returns {HTMLElement | null} */
function controlFor(event) {
  const key = event.key.toLowerCase();
  if (event.altKey) return null;
  if (!event.ctrlKey && !event.metaKey) return document.querySelector(`[data-key="${CSS.escape(aliases[key] ?? key)}"]`);
  const id = { z: event.shiftKey ? "redo" : "undo", y: "redo", s: "save", enter: document.body.matches(".folder") ? "go-on" : "save" }[key];
  return id ? element(id) : null;
}
