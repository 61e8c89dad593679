// The changes that can be made to a plan's entries. Each is stored, and can be undone.

import { today } from "../base/words.js";
import { blankEntry, dateShown, entriesPart, entryOn, requestOf } from "./entry.js";

/** @import {Work} from "../routes/work.js" */
/** @import {Entries, Entry} from "./entry.js" */

export class DayEditor {
  /** @param {Work} work */
  constructor(work) {
    this.work = work;
    this.part = entriesPart(work.scope);
    /** The date on show. It moves on only by `followDate`, so that no change falls on a date that the planner has not seen. */
    this.date = dateShown(this.part.value, today());
  }

  get entry() { return this.part.value.byDate[this.date] ?? blankEntry(); }
  get request() { return requestOf(this.date, this.entry); }

  /** Goes to the date that should now be shown, and tells whether that is another. */
  followDate() {
    const before = this.date;
    this.date = dateShown(this.part.value, today());
    return this.date !== before;
  }

  /**
   * @param {string} label
   * @param {(entry: Entry, entries: Entries) => void} update
   * @param {{group?: string, date?: string}} [options] a change to another date's entry goes to that date
   */
  change(label, update, { group, date = this.date } = {}) {
    this.part.change(label, (entries) => {
      if (date !== this.date) entries.chosen = { date, on: today() };
      update(entryOn(entries, date), entries);
    }, { group });
  }
}
