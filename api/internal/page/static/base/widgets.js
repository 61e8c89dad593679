// The small parts that every step is made of.

import { html } from "./dom.js";

/** @import {Attributes, Child} from "./dom.js" */

/** @type {(label: string, onclick: () => unknown, attributes?: Attributes) => HTMLButtonElement} */
export const button = (label, onclick, attributes = {}) => html("button", { type: "button", onclick: () => onclick(), ...attributes }, [label]);

/** @type {(text: string) => HTMLElement} */
export const muted = (text) => html("p", { class: "muted" }, [text]);

/**
 * Says what the figures below it are of.
 * @param {string} text
 */
export const caption = (text) => html("p", { class: "caption muted" }, [text]);

/** @type {(children: Child[]) => HTMLElement} */
export const row = (children) => html("div", { class: "row" }, children);

/** @type {(title: string, children: Child[], attributes?: Attributes) => HTMLElement} */
export const card = (title, children, attributes = {}) => html("section", { class: "card", ...attributes }, [html("h3", {}, [title]), ...children]);

/** @type {(id: string, title: string, children: Child[], open?: boolean) => HTMLDetailsElement} */
export const fold = (id, title, children, open = false) =>
  html("details", { id, class: "fold", open }, [html("summary", { id: `${id}-summary` }, [title]), html("div", { class: "stack" }, children)]);

/** @type {(label: string, control: HTMLElement, hint?: string) => HTMLElement} */
export const field = (label, control, hint) =>
  html("label", { class: "field" }, [html("span", {}, [label]), control, hint && html("small", {}, [hint])]);

/** @type {(label: string, checked: boolean, changed: (checked: boolean) => unknown, attributes?: Attributes) => HTMLElement} */
export function checkbox(label, checked, changed, attributes = {}) {
  const input = html("input", { type: "checkbox", checked, onchange: (event) => changed(event.target.checked), ...attributes });
  return html("label", { class: "check" }, [input, label]);
}

/**
 * @param {[value: string, label: string][]} choices
 * @param {string} chosen
 * @param {(value: string) => unknown} changed
 * @param {Attributes} [attributes]
 */
export function select(choices, chosen, changed, attributes = {}) {
  const options = choices.map(([value, label]) => html("option", { value, selected: value === chosen }, [label]));
  return html("select", { onchange: (event) => changed(event.target.value), ...attributes }, options);
}

/**
 * Returns a mark in a colour. The content policy forbids the attribute `style`, but not the property.
 * @param {string} colour
 */
export function swatch(colour) {
  const mark = html("i", { class: "swatch" });
  mark.style.background = colour;
  return mark;
}

/**
 * Returns a field that reports each key, and shows what is wrong with its text.
 * @param {string} label
 * @param {Attributes & {id: string}} attributes
 * @param {(text: string) => unknown} typed
 * @param {{hint?: string, mistake?: (text: string) => string}} [options] the field checks again on the event "check"
 */
export function textField(label, attributes, typed, { hint, mistake = () => "" } = {}) {
  const [input, note] = [html("input", attributes), html("small", { class: "mistake", role: "alert" })];
  const check = () => {
    note.textContent = mistake(input.value.trim());
    input.setAttribute("aria-invalid", `${note.textContent !== ""}`);
  };
  input.addEventListener("check", check);
  input.oninput = () => {
    typed(input.value.trim());
    check();
  };
  check();
  const labelled = field(label, input, hint);
  input.after(note);
  return labelled;
}

/** @type {(text: string, children?: Child[], attributes?: Attributes) => HTMLElement} */
export const banner = (text, children = [], attributes = {}) =>
  html("div", { class: "banner row", ...attributes }, [html("span", { class: "grow" }, [text]), ...children]);

/** @type {(text: string) => HTMLElement} */
export const busy = (text) => html("div", { class: "banner row busy" }, [html("i", { class: "spinner" }), text]);

/** @type {(label: string, href: string) => HTMLElement} */
export const nextLink = (label, href) =>
  html("div", { class: "row actions" }, [html("span", { class: "grow" }), html("a", { id: "next", class: "button primary", href }, [label])]);

/** @typedef {[name: string, value: string, note?: string]} Figure */

/** @param {(Figure | false | undefined)[]} all */
export const figures = (all) => html("dl", { class: "figures" }, all.map((figure) => figure && html("div", {}, [
  html("dt", {}, [figure[0]]),
  html("dd", {}, [figure[1], figure[2] && html("small", {}, [figure[2]])]),
])));

/**
 * Returns a table whose rows are headed by their first cell.
 * @param {string[]} headers
 * @param {Child[][]} rows
 * @param {Attributes} [attributes]
 */
export const table = (headers, rows, attributes = {}) => html("div", { class: "table" }, [html("table", attributes, [
  html("thead", {}, [html("tr", {}, headers.map((header) => html("th", { scope: "col" }, [header])))]),
  html("tbody", {}, rows.map(([first, ...rest]) =>
    html("tr", {}, [html("th", { scope: "row" }, [first]), ...rest.map((cell) => html("td", {}, [cell]))]))),
])]);

/**
 * Returns a place to drop files on, or to choose them from.
 * @param {string} id
 * @param {string} title
 * @param {string} hint
 * @param {(files: File[]) => unknown} chosen
 */
export function dropZone(id, title, hint, chosen) {
  const input = html("input", { id, type: "file", multiple: true, class: "unseen" });
  input.onchange = () => {
    const files = [...(input.files ?? [])];
    input.value = "";
    if (files.length) chosen(files);
  };
  const zone = html("label", { class: "drop" }, [html("strong", {}, [title]), html("span", {}, [hint]), input]);
  zone.addEventListener("files", (event) => chosen(/** @type {CustomEvent<File[]>} */ (event).detail));
  return zone;
}

/** Gives files that are dropped anywhere on the page to the zone under them, or else to the first. */
export function acceptDrops() {
  /** @param {DragEvent} event */
  const hasFiles = (event) => event.dataTransfer?.types.includes("Files");
  document.ondragover = (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  };
  document.ondragleave = () => document.body.classList.remove("dropping");
  document.ondrop = (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.remove("dropping");
    const zone = (event.target instanceof Element && event.target.closest(".drop")) || document.querySelector(".drop");
    zone?.dispatchEvent(new CustomEvent("files", { detail: [...(event.dataTransfer?.files ?? [])] }));
  };
}

/**
 * Puts a question in a dialog, and returns the key of the answer, or "" for none. Enter gives the first, which alone needs the fields to be right.
 * @param {string} title
 * @param {Child[]} children
 * @param {Record<string, string>} answers each one's label
 * @returns {Promise<string>}
 */
export function ask(title, children, answers) {
  const buttons = Object.entries(answers).map(([value, label], i) => html("button", { value, class: i === 0 ? "primary wraps" : "wraps", formnovalidate: i > 0 }, [label]));
  const dialog = html("dialog", { "aria-labelledby": "dialog-title" });
  dialog.append(html("form", { method: "dialog", class: "stack" }, [
    html("h2", { id: "dialog-title" }, [title]), ...children, row([...buttons, button("Cancel", () => dialog.close())]),
  ]));
  document.body.append(dialog);
  dialog.showModal();
  // A question is about the step that asked it.
  addEventListener("hashchange", () => dialog.close(), { once: true });
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue);
    };
  });
}

/**
 * Asks before something is thrown away.
 * @param {string} title
 * @param {string} consequence
 * @param {string} yes
 */
export const agrees = async (title, consequence, yes) => Boolean(await ask(title, [html("p", {}, [consequence])], { yes }));

/**
 * Returns the name that the planner gives, or "".
 * @param {string} title
 * @param {string} suggestion
 * @param {string} [note]
 */
export async function askName(title, suggestion, note) {
  const input = html("input", { id: "name", value: suggestion, required: true, pattern: ".*\\S.*", onfocus: (event) => event.target.select() });
  return await ask(title, [field("Name", input, note)], { save: "Save" }) && input.value.trim();
}
