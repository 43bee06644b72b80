// The lists of objects and of pictures. Each row is a button that knows its number.

/** @import {Listing, Marks} from "./server.js" */
import { element, field, showText } from "./controls.js";
import { colourOf } from "./scene.js";

/** How many pictures are listed on each side of the open one. A data set has too many for a page. */
const listed = 250;

/** @typedef {{index: number, name: string, kind?: string, note?: string, title?: string, colour?: string}} Row */

/** @type {Record<string, string>} what each list shows */
const shown = {};

/** Leaves a list alone unless it has changed, so that its focus and scrolling stay. @param {string} id @param {Row[]} rows @param {number} chosen */
function showRows(id, rows, chosen) {
  const list = element(id), key = JSON.stringify([rows, chosen]);
  if (shown[id] === key) return;
  shown[id] = key;
  const focused = list.contains(document.activeElement);
  list.replaceChildren(...rows.map(({ index, name, kind = "", note = "", title = name, colour = "" }) => {
    const row = Object.assign(document.createElement("button"), { value: index, className: kind, title, ariaPressed: String(index === chosen) });
    const [mark, label, small] = ["i", "span", "small"].map((tag) => row.appendChild(document.createElement(tag)));
    mark.style.background = colour;
    label.textContent = name;
    small.textContent = note;
    return row;
  }));
  const row = /** @type {HTMLElement | null} */ (list.querySelector('[aria-pressed="true"]'));
  if (row) list.scrollTop = row.offsetTop - list.clientHeight / 2;
  if (focused) row?.focus({ preventScroll: true });
}

/** @param {Marks[]} objects @param {number} current */
export function showObjects(objects, current) {
  showRows("objects", objects.map((marks, index) => ({ index, name: marks.class ?? `Object ${index + 1}`, colour: colourOf(index) })), current);
  element("add").setAttribute("aria-pressed", String(current === objects.length));
  for (const id of ["remove", "class"]) element(id).toggleAttribute("disabled", !objects[current]);
  if (document.activeElement !== element("class")) field("class").value = objects[current]?.class ?? "";
}

/** @param {Listing[]} pictures @param {number} open */
export function showPictures(pictures, open) {
  document.body.classList.toggle("folder", pictures.length > 1);
  if (open < 0 || pictures.length < 2) return;
  const first = Math.max(open - listed, 0);
  showRows("pictures", pictures.slice(first, open + listed).map(({ name, done, unsaved, certainty, problem }, i) => {
    const kind = problem ? "broken" : unsaved ? "unsaved" : done ? "done" : "";
    const note = kind || (certainty === undefined ? "" : `${Math.round(100 * certainty)}% sure`);
    return { index: first + i, name, kind, note, title: problem };
  }), open);
  showText("place", `${open + 1} / ${pictures.length}`);
  showText("progress", `${pictures.filter(({ done }) => done).length} of ${pictures.length} done`);
  element("previous").toggleAttribute("disabled", open === 0);
  element("next").toggleAttribute("disabled", open === pictures.length - 1);
}
