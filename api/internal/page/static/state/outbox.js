// A request that creates something is stored with its idempotency key until its outcome is known.
// So trying again, even after a reload, cannot create it twice.

import { isInDoubt } from "../base/api.js";
import { same } from "../base/values.js";
import { session } from "./session.js";
import { newId } from "./workspace.js";

/** @template R what describes a request, as JSON */
export class Outbox {
  #part;

  /**
   * @param {string} scope
   * @param {string} name of the kind of request
   */
  constructor(scope, name) {
    this.#part = session.part(scope, `outbox-${name}`, /** @type {{key?: string, request?: R}} */ ({}));
  }

  /** The request that was sent last, if it may or may not have been carried out. */
  get inDoubt() { return this.#part.value.request; }

  /**
   * Sends a request. If it is the one that is in doubt, it gets the same key again.
   * @template T
   * @param {R} request
   * @param {(idempotencyKey: string) => Promise<T>} send
   */
  async send(request, send) {
    const key = (same(request, this.inDoubt) && this.#part.value.key) || newId();
    this.#part.reset({ key, request });
    try {
      const reply = await send(key);
      this.#part.reset();
      return reply;
    } catch (error) {
      if (!isInDoubt(error)) this.#part.reset();
      throw error;
    }
  }
}
