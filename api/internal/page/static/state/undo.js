// Undo and redo, the same on every step.

import { html, redraw } from "../base/dom.js";
import { button } from "../base/widgets.js";

/** @import {Part} from "./part.js" */

/**
 * Returns the two buttons for a part, with what its last change was. Ctrl+Z and Ctrl+Shift+Z work too, except in a field, which has its own.
 * @param {Part<any>} part
 * @param {AbortSignal} signal
 */
export function undoBar(part, signal) {
  const bar = html("div", { class: "undo-bar" });
  part.observe(() => redraw(bar, [
    button("Undo", () => part.undo(), { id: "undo", disabled: !part.undoLabel, title: part.undoLabel }),
    button("Redo", () => part.redo(), { id: "redo", disabled: !part.redoLabel, title: part.redoLabel }),
    html("span", { class: "muted", role: "status" }, [part.undoLabel]),
  ]), signal);
  addEventListener("keydown", (event) => {
    const typing = event.target instanceof Element && event.target.closest("textarea, dialog, input:not([type=checkbox], [type=radio])");
    if (typing || !(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z") return;
    event.preventDefault();
    if (event.shiftKey) part.redo();
    else part.undo();
  }, { signal });
  return bar;
}
