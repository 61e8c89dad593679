// Undo and redo, the same on every step.

import { html } from "../base/dom.js";
import { button } from "../base/widgets.js";

/** @import {Part} from "./part.js" */

/**
 * Returns the two buttons for a part, with what its last change was. Ctrl+Z and Ctrl+Shift+Z work too, except in a field, which has its own.
 * @param {Part<any>} part
 * @param {AbortSignal} signal
 * @param {{labelled?: boolean}} [options] a step can show the last change elsewhere
 */
export function undoBar(part, signal, { labelled = true } = {}) {
  // The buttons are made once, and stay in reach of the keyboard, so that a click or the focus is not lost to a change.
  const [undo, redo] = [button("Undo", () => part.undo(), { id: "undo" }), button("Redo", () => part.redo(), { id: "redo" })];
  const last = html("span", { id: "last-change", class: "muted", role: "status" });
  part.observe(() => {
    for (const [control, label] of /** @type {const} */ ([[undo, part.undoLabel], [redo, part.redoLabel]])) {
      control.title = label;
      control.setAttribute("aria-disabled", `${!label}`);
    }
    last.textContent = part.wasUndone ? `Took back: ${part.redoLabel}` : part.undoLabel;
  }, signal);
  addEventListener("keydown", (event) => {
    const typing = event.target instanceof Element && event.target.closest("textarea, dialog, input:not([type=checkbox], [type=radio])");
    if (typing || !(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z") return;
    event.preventDefault();
    if (event.shiftKey) part.redo();
    else part.undo();
  }, { signal });
  return html("div", { class: "undo-bar" }, [undo, redo, labelled && last]);
}
