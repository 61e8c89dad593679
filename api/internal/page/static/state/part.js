// One part of a workspace, such as the sheets or today's orders: a plain value, and the changes that led to it.

import { same } from "../base/values.js";

/**
 * A snapshot holds the value as JSON. The label describes the change that made it.
 * @typedef {{json: string, label: string, group?: string}} Snapshot
 * @typedef {{snapshots: Snapshot[], position: number}} Timeline
 */

/** Undo goes back this far, unless the snapshots would pass so many characters. */
const [mostSnapshots, mostCharacters] = [100, 4_000_000];

/**
 * Part sends the event "change" whenever its value changes, in this tab or in another.
 * @template {object} T
 */
export class Part extends EventTarget {
  /** @type {T} Read it, and change it only by the methods here. */
  value;
  /** The last thing that happened to it was an undo, in this tab. */
  wasUndone = false;
  #initial;
  #timeline;
  #store;

  /**
   * @param {T} initial it also fills in any field that a stored value lacks
   * @param {Timeline | undefined} stored
   * @param {(timeline: Timeline) => void} store is called on every change
   */
  constructor(initial, stored, store) {
    super();
    this.#initial = JSON.stringify(initial);
    this.#store = store;
    this.#timeline = stored ?? this.#start(this.#initial);
    this.value = this.#read(this.#current.json);
  }

  /** What undoing would take back, and what redoing would do again. Each is "" if there is nothing. */
  get undoLabel() { return this.#timeline.position > 0 ? this.#current.label : ""; }
  get redoLabel() { return this.#timeline.snapshots[this.#timeline.position + 1]?.label ?? ""; }

  /**
   * Makes a change that can be undone. One that changes nothing is not recorded.
   * @param {string} label in the planner's words, such as "Cleared the orders"
   * @param {(value: T) => void} update changes the copy that it is given
   * @param {{group?: string}} [options] changes of one group in a row are undone together. For the keys typed in a field, it is the field's id.
   */
  change(label, update, { group } = {}) {
    const json = this.#updated(this.#current.json, update);
    if (same(JSON.parse(json), this.value)) return;
    const { snapshots: all, position } = this.#timeline;
    const joins = group !== undefined && group === this.#current.group && position === all.length - 1 && position > 0;
    const snapshots = [...all.slice(0, joins ? position : position + 1), { json, label, group }];
    let characters = snapshots.reduce((sum, snapshot) => sum + snapshot.json.length, 0);
    while (snapshots.length > 2 && (snapshots.length > mostSnapshots || characters > mostCharacters)) characters -= snapshots.shift()?.json.length ?? 0;
    this.#commit({ snapshots, position: snapshots.length - 1 }, group);
  }

  /**
   * Records a fact that undoing must not take back, such as that a day has been handed out. It holds in every snapshot.
   * @param {(value: T) => void} update
   */
  record(update) {
    const { snapshots, position } = this.#timeline;
    this.#commit({ snapshots: snapshots.map((snapshot) => ({ ...snapshot, json: this.#updated(snapshot.json, update) })), position });
  }

  /**
   * Starts again with nothing to undo. That is for work that is safe elsewhere, or that the planner has agreed to drop.
   * @param {Partial<T>} [values]
   */
  reset(values = {}) {
    this.#commit(this.#start(this.#updated(this.#initial, (value) => Object.assign(value, values))));
  }

  undo() { this.#go(-1); }
  redo() { this.#go(1); }

  /**
   * Calls a listener now, and after each change.
   * @param {(group?: string) => void} listener it hears the group of a change that was made in this tab
   * @param {AbortSignal} signal
   */
  observe(listener, signal) {
    this.addEventListener("change", (event) => listener(/** @type {CustomEvent} */ (event).detail ?? undefined), { signal });
    listener();
  }

  /**
   * Takes what has been stored by another tab, or copied from another workspace.
   * @param {Timeline | undefined} timeline
   * @param {string} [group]
   */
  load(timeline, group) {
    this.wasUndone = timeline?.snapshots === this.#timeline.snapshots && timeline.position < this.#timeline.position;
    this.#timeline = timeline ?? this.#start(this.#initial);
    this.value = this.#read(this.#current.json);
    this.dispatchEvent(new CustomEvent("change", { detail: group }));
  }

  get #current() { return this.#timeline.snapshots[this.#timeline.position]; }

  /** @type {(json: string) => Timeline} */
  #start = (json) => ({ snapshots: [{ json, label: "" }], position: 0 });

  /** @type {(json: string) => T} */
  #read = (json) => ({ ...JSON.parse(this.#initial), ...JSON.parse(json) });

  /**
   * @param {string} json
   * @param {(value: T) => void} update
   */
  #updated(json, update) {
    const value = this.#read(json);
    update(value);
    return JSON.stringify(value);
  }

  /** @param {number} steps */
  #go(steps) {
    const { snapshots, position } = this.#timeline;
    if (snapshots[position + steps]) this.#commit({ snapshots, position: position + steps });
  }

  /**
   * @param {Timeline} timeline
   * @param {string} [group]
   */
  #commit(timeline, group) {
    this.#store(timeline);
    this.load(timeline, group);
  }
}
