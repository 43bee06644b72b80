// The page round the stage. Whatever comes from the server is set as text.

/** @import {Gestures} from "./gestures.js" */
/** @import {State} from "./server.js" */
import { Disconnected } from "./server.js";

/** @param {string} id */
export const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id of an input or a select */
export const field = (id) => /** @type {HTMLInputElement} */ (element(id));

export const tools = ["select", "object", "background", "erase", "pan"];
export const views = ["outline", "mask", "cutout"];

/** The backgrounds that have a button of their own. Any other is the chosen colour. @type {Record<string, string>} */
export const grounds = { "ground-none": "", "ground-white": "ffffff", "ground-black": "000000", "ground-picture": "picture" };

/** @param {string[]} group @param {string} chosen */
export function showChoice(group, chosen) {
  for (const id of group) element(id).setAttribute("aria-pressed", String(id === chosen));
}

/** @param {string} id @param {string} text */
export function showText(id, text) {
  if (element(id).textContent !== text) element(id).textContent = text; // Screen readers repeat what is set again.
}

/** @param {State | null} state @param {boolean} connected @param {boolean} working whether a request is on its way, behind which others can queue */
export function showState(state, connected, working) {
  showText("status", !connected ? "Stopped" : state?.saved ? "Saved" : state?.unsaved ? "Unsaved changes" : "");
  const enabled = { undo: state?.can_undo, redo: state?.can_redo, save: state?.mask, "go-on": state?.mask, clear: state?.mask, subject: true };
  for (const [id, on] of Object.entries(enabled)) element(id).toggleAttribute("disabled", !state || !connected || !(on || working));
  if (!state) return;
  document.title = `${state.unsaved ? "• " : ""}${state.name} – segcut`;
  showText("name", state.name);
  showText("size", state.hints.size.join(" × "));
  const names = Object.values(state.files).filter(Boolean);
  element("files").replaceChildren(...names.map((textContent) => Object.assign(document.createElement("li"), { textContent })));
  element("save").title = names.join("\n");
  if (!working) showSettings(state);
}

/** @param {State} state */
function showSettings({ hints, frame, backdrop }) {
  field("prior").value = hints.prior ?? "auto";
  const ground = Object.keys(grounds).find((id) => grounds[id] === frame.background);
  showChoice(Object.keys(grounds), ground ?? "");
  element("ground-colour").classList.toggle("chosen", !ground);
  if (!ground) field("ground-colour").value = `#${frame.background}`;
  Object.assign(element("ground-picture"), { hidden: !backdrop, title: backdrop });
  showChoice(["crop"], frame.crop ? "crop" : "");
  field("padding").disabled = !frame.crop;
  if (document.activeElement !== field("padding")) field("padding").valueAsNumber = frame.padding;
}

/** How many milliseconds a notice stays. An error stays until it is dismissed. */
const noticeTime = 12000;
let noticeTimer = 0;

/** @param {unknown} problem an Error, a notice as a string, or null to hide the banner */
export function showProblem(problem) {
  clearTimeout(noticeTimer);
  if (typeof problem === "string") noticeTimer = setTimeout(() => showProblem(null), noticeTime);
  element("banner").hidden = problem === null;
  element("banner").classList.toggle("notice", typeof problem === "string");
  element("dismiss").hidden = problem instanceof Disconnected;
  showText("problem", problem instanceof Error ? problem.message : String(problem ?? ""));
}

/** @type {Record<string, string>} */
const advice = {
  select: "Click an object, or drag a box round it. Shift adds another.",
  object: "Click or paint on what is missing.",
  background: "Click or paint on what should go.",
  exact: "The exact brush changes only the pixels under it.",
  erase: "Touch a stroke to remove it.",
  pan: "Drag to move the picture.",
  new: "Click the object to add, or drag a box round it.",
  nothing: "No object was found: click it, or drag a box round it.",
};

/** @param {Gestures} gestures @param {string} situation the key of advice that comes before the tool's */
export function showTool(gestures, situation) {
  const { activeTool, hover, radius, camera, exact } = gestures;
  const paints = activeTool === "object" || activeTool === "background";
  showChoice(tools, activeTool);
  showChoice(["exact"], exact ? "exact" : "");
  showText("advice", advice[situation || (paints && exact ? "exact" : activeTool)]);
  showText("brush-size", `${2 * radius + 1} px`);
  const hasPicture = Math.max(...camera.size) > 1;
  showText("zoom", hasPicture ? `${Math.round(100 * camera.zoom)}%` : "");
  camera.stage.dataset.tool = activeTool;
  camera.stage.style.cursor = gestures.cursor;
  const ring = element("ring"), width = `${(2 * radius + 1) * camera.zoom}px`;
  ring.hidden = !hover || !(paints || activeTool === "erase");
  ring.classList.toggle("exact", paints && exact);
  if (hover) Object.assign(ring.style, { left: `${hover[0]}px`, top: `${hover[1]}px`, width, height: width });
}
