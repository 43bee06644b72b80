// The page's side of the routes that ../doc.go describes.

/** @typedef {[number, number]} Point */
/** @typedef {[number, number, number, number]} Box */
/** @typedef {{background?: boolean, exact?: boolean, radius: number, points: Point[]}} Stroke */
/**
 * The hints of one object, or those that several have in common.
 * @typedef {object} Marks
 * @property {string} [class]
 * @property {Box} [box]
 * @property {Point[]} [foreground]
 * @property {Point[]} [background]
 * @property {Stroke[]} [strokes]
 * @property {Stroke[]} [corrections]
 */
/** @typedef {Marks & {size: Point, prior?: string, objects?: Marks[]}} Hints */
/** @typedef {{background: string, crop: boolean, padding: number}} Frame */
/** @typedef {{at: Point, mask: string | null}} Shape */
/**
 * @typedef {object} State
 * @property {number} revision
 * @property {number} picture
 * @property {string} name
 * @property {Record<string, string>} files
 * @property {Hints} hints
 * @property {string | null} mask a PNG file in base64
 * @property {Shape[]} [shapes] the masks of several objects
 * @property {number} scale the picture's pixels to one of the mask's
 * @property {Frame} frame
 * @property {string} [backdrop]
 * @property {boolean} can_undo
 * @property {boolean} can_redo
 * @property {boolean} saved
 * @property {boolean} unsaved
 * @property {string} [notice]
 */
/** @typedef {{name: string, done: boolean, unsaved: boolean, certainty?: number, problem?: string}} Listing */
/**
 * @typedef {object} Edit
 * @property {string} action
 * @property {number} [picture]
 * @property {number} [object]
 * @property {Box} [box]
 * @property {number} [radius]
 * @property {Point[]} [points]
 * @property {boolean} [exact]
 * @property {string} [class]
 * @property {string} [prior]
 * @property {Frame} [frame]
 */
/**
 * An area of one of the server's images, reduced by a factor.
 * @typedef {{bitmap: ImageBitmap, area: Box, factor: number, picture: number}} View
 */

/** The server is gone, or belongs to another run. */
export class Disconnected extends Error {}

/** @type {Record<string, string>} */
const failures = { save: "Nothing was saved", open: "That picture cannot be opened" };

/** @param {string} route @param {object} [body] makes it a POST @param {AbortSignal} [signal] */
async function request(route, body, signal) {
  const response = await fetch(`/api/${route}`, {
    method: body ? "POST" : "GET",
    headers: { Authorization: `Bearer ${location.hash.slice(1)}` },
    body: body && JSON.stringify(body),
    signal,
  }).catch(() => {
    throw new Disconnected("The editor has stopped. Run segcut edit again to go on: unsaved work comes back.");
  });
  if (response.ok) return response;
  const text = (await response.text()).trim();
  if (response.status === 401) throw new Disconnected(`No access: ${text}.`);
  throw new Error(`${failures[route] ?? "That did not work"}: ${text}.`);
}

/** @param {Response} response @returns {Promise<State | null>} null if nothing has changed */
const readState = async (response) => (response.status === 204 ? null : response.json());

/**
 * @param {string} image picture, mask or cutout @param {number} side the most pixels along either
 * @param {Box} [area] @param {AbortSignal} [signal] @returns {Promise<View>}
 */
export async function getView(image, side, area, signal) {
  const response = await request(`${image}?side=${side}${area ? `&area=${area}` : ""}`, undefined, signal);
  const [x, y, width, height, factor] = String(response.headers.get("Segcut-View")).split(",").map(Number);
  const picture = Number(response.headers.get("Segcut-Picture"));
  return { bitmap: await createImageBitmap(await response.blob()), area: [x, y, width, height], factor, picture };
}

/** @param {number} have the revision that is shown */
export const getState = (have) => request(`state?have=${have}`).then(readState);

/** @returns {Promise<Listing[]>} */
export const getPictures = async () => (await request("pictures")).json();

/** @param {Edit} edit */
export const postEdit = (edit) => request("edit", edit).then(readState);

/** @param {number} picture */
export const postSave = (picture) => request("save", { picture }).then(readState);

/** @param {number} picture */
export const postOpen = (picture) => request("open", { picture });

/** @param {State} state @returns {Marks[]} the hints of each object */
export const objectsOf = ({ hints, mask }) => hints.objects ?? (mask ? [hints] : []);
