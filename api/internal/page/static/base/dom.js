// Everything on the page is built from nodes and text, never from markup.

/**
 * A function is a listener, as in `onclick`. An attribute that is false or undefined is left out.
 * @typedef {Record<string, string | number | boolean | undefined | ((event: any) => unknown)>} Attributes
 * @typedef {Node | string | false | null | undefined} Child
 */

/** @type {(children: Child[]) => (Node | string)[]} */
const present = (children) => children.flatMap((child) => (child ? [child] : []));

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice("on".length), value);
    else if (value !== false && value !== undefined) element.setAttribute(name, value === true ? "" : String(value));
  }
  for (const child of present(children)) element.append(child);
  return element;
}

/** @type {<K extends keyof HTMLElementTagNameMap>(tag: K, attributes?: Attributes, children?: Child[]) => HTMLElementTagNameMap[K]} */
export const html = (tag, attributes = {}, children = []) => filled(document.createElement(tag), attributes, children);

/** @type {<K extends keyof SVGElementTagNameMap>(tag: K, attributes?: Attributes, children?: Child[]) => SVGElementTagNameMap[K]} */
export const svg = (tag, attributes = {}, children = []) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/**
 * Returns one of the elements that index.html has.
 * @param {string} id
 */
export function part(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * Replaces a box's contents. Elements are known again by their ids: the focus stays
 * where it was, folds stay as they were, and lists stay scrolled.
 * @param {Element} box
 * @param {Child[]} children
 */
export function redraw(box, children) {
  const focused = box.contains(document.activeElement) ? document.activeElement?.id : "";
  const folds = new Map([...box.querySelectorAll("details")].map((fold) => [fold.id, fold.open]));
  const scrolled = [box, ...box.querySelectorAll(".scrolls")].map(({ id, scrollTop }) => ({ id, scrollTop }));
  box.replaceChildren(...present(children));
  for (const fold of box.querySelectorAll("details")) {
    if (fold.id) fold.open = folds.get(fold.id) ?? fold.open;
  }
  for (const { id, scrollTop } of scrolled) {
    if (id) document.getElementById(id)?.scrollTo({ top: scrollTop });
  }
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

/**
 * Tells whether a change was typed in one of a box's fields. The box shows it already, and drawing it again would move the cursor.
 * @param {Element} box
 * @param {string | undefined} group the change's
 */
export const isTypedIn = (box, group) => Boolean(group) && box.contains(document.getElementById(`${group}`));

/**
 * Redraws a box only if it would look different, since a control that is replaced between press and release takes no click.
 * The old controls keep their listeners, so those must not differ either.
 * @param {Element} box
 * @param {Child[]} children
 */
export function redrawIfOther(box, children) {
  if (html("div", {}, children).innerHTML !== box.innerHTML) redraw(box, children);
}
