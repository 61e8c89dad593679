// What the planner is working on. This is the only state that outlives a step, and all of it is stored on every change.
//
// A session belongs to one API key. It has a workspace for the new plan ("new"), for each search ("jobs/ID") and for each
// saved plan ("plans/ID"). A workspace has a part for each kind of work, such as "sheets" or "today", with its own undo.

import { Part } from "./part.js";

/** @import {Timeline} from "./part.js" */

/**
 * A part's value is JSON, so it has this in place of a file.
 * @typedef {{id: string, name: string}} FileRef
 */

/**
 * Where one key's records are kept. A record is a part's timeline, under "SCOPE NAME", or a file, under "file ID".
 * @typedef {Timeline | {file: File, time: number}} Stored
 * @typedef {object} Storage
 * @property {Map<string, Stored>} records all of them, as they are now
 * @property {(name: string, record: Stored | undefined) => void} put stores one, or with undefined removes it
 * @property {(listener: (name: string) => void) => void} onChange tells of a record that another tab has changed
 */

/** A file that no part has is removed after this many milliseconds. Until then, another tab may be about to use it. */
const unusedFileLife = 24 * 3600 * 1000;

/** Returns a random id. crypto.randomUUID is missing from a page that is not served over HTTPS. */
export const newId = () => [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0")).join("");

export class Session {
  #storage;
  /** @type {Map<string, Part<any>>} */
  #parts = new Map();

  /**
   * @param {Storage} storage
   * @param {{id: string, name?: string}} key as the server knows it. Its id is "" if the server has no keys.
   */
  constructor(storage, key) {
    this.#storage = storage;
    this.key = key;
    storage.onChange((name) => this.#parts.get(name)?.load(this.#timeline(name)));
    this.#removeUnusedFiles();
  }

  /**
   * Returns a part of a workspace. It is the same object each time.
   * @template {object} T
   * @param {string} scope
   * @param {string} name
   * @param {T} initial
   * @returns {Part<T>}
   */
  part(scope, name, initial) {
    const id = `${scope} ${name}`;
    const part = this.#parts.get(id) ?? new Part(initial, this.#timeline(id), (timeline) => this.#storage.put(id, timeline));
    this.#parts.set(id, part);
    return part;
  }

  /**
   * Returns the scopes that have stored a part of this name.
   * @param {string} name
   */
  scopesWith(name) {
    return this.#stored().filter((part) => part.name === name).map(({ scope }) => scope);
  }

  /**
   * Copies some of a workspace's parts to another, as when a search is started or saved. Those that it has stored take the place of that one's.
   * @param {string} from
   * @param {string} to
   * @param {string[]} [names] by default all
   */
  copy(from, to, names) {
    for (const name of this.#namesIn(from).filter((stored) => names?.includes(stored) ?? true)) this.#replace(`${to} ${name}`, this.#timeline(`${from} ${name}`));
  }

  /**
   * Removes some of a workspace's parts.
   * @param {string} scope
   * @param {string[]} [names] by default all
   */
  remove(scope, names = this.#namesIn(scope)) {
    for (const name of names) this.#replace(`${scope} ${name}`, undefined);
  }

  /** Removes all that this key has stored in the browser. */
  erase() {
    for (const id of [...this.#storage.records.keys()]) this.#replace(id, undefined);
  }

  /**
   * Stores a file. Give it a copy: one that the planner chose cannot be read once it has been saved again on her disk.
   * @param {File} file
   * @returns {FileRef}
   */
  keepFile(file) {
    const id = newId();
    this.#storage.put(`file ${id}`, { file, time: Date.now() });
    return { id, name: file.name };
  }

  /**
   * Returns a file that was kept, unless the browser has lost it.
   * @param {FileRef} ref
   */
  file({ id }) {
    const record = this.#storage.records.get(`file ${id}`);
    return record && "file" in record ? record.file : undefined;
  }

  /** @param {string} id */
  #timeline(id) {
    const record = this.#storage.records.get(id);
    return record && "snapshots" in record ? record : undefined;
  }

  #stored() {
    return [...this.#storage.records.keys()].filter((id) => this.#timeline(id)).map((id) => ({ id, scope: id.split(" ")[0], name: id.split(" ")[1] }));
  }

  /** @param {string} scope */
  #namesIn(scope) {
    return this.#stored().filter((part) => part.scope === scope).map(({ name }) => name);
  }

  /**
   * @param {string} id
   * @param {Timeline | undefined} timeline
   */
  #replace(id, timeline) {
    this.#storage.put(id, timeline);
    this.#parts.get(id)?.load(timeline);
  }

  #removeUnusedFiles() {
    const snapshots = this.#stored().flatMap(({ id }) => this.#timeline(id)?.snapshots ?? []);
    for (const [name, record] of [...this.#storage.records]) {
      const isOld = "file" in record && record.time < Date.now() - unusedFileLife;
      if (isOld && !snapshots.some(({ json }) => json.includes(name.slice("file ".length)))) this.#storage.put(name, undefined);
    }
  }
}
