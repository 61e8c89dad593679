// Calls to the service, with the API key if it asks for one.

import { find, part } from "./dom.js";

/** @import {Fault, Job, Reading} from "./types.js" */

/** Refusal is a reply that is not a success. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {Fault[]} faults
   * @param {Reading[]} [readings]
   */
  constructor(status, faults, readings = []) {
    super(faults[0].message);
    this.status = status;
    this.faults = faults;
    this.readings = readings;
  }
}

/**
 * @param {unknown} error
 * @returns {Fault[]}
 */
export const faultsOf = (error) => (error instanceof Refusal ? error.faults : [{ message: "The server cannot be reached." }]);

/** @type {Promise<void> | undefined} */
let asking;

/** Asks for the key. Calls that meet the same refusal share one question. */
function askForKey() {
  asking ??= new Promise((resolve) => {
    const dialog = find("key-dialog", HTMLDialogElement);
    const input = find("key", HTMLInputElement);
    part("key-note").textContent = sessionStorage.getItem("key") ? "That key was refused." : "It is kept only while this tab is open.";
    part("key-form").onsubmit = (event) => {
      event.preventDefault();
      sessionStorage.setItem("key", input.value.replace(/[^ -~]/g, "").trim());
      input.value = "";
      dialog.close();
    };
    dialog.onclose = () => {
      asking = undefined;
      resolve();
    };
    dialog.showModal();
  });
  return asking;
}

/**
 * @param {string} path
 * @param {RequestInit} [options]
 * @returns {Promise<Response>}
 */
export async function call(path, options = {}) {
  for (;;) {
    const key = sessionStorage.getItem("key");
    const response = await fetch(path, { ...options, headers: key ? { Authorization: `Bearer ${key}` } : {} });
    if (response.ok) return response;
    if (response.status !== 401) {
      const problem = await response.json().catch(() => ({}));
      throw new Refusal(response.status, problem.errors ?? [{ message: `The server answered ${response.status}.` }], problem.readings);
    }
    if (key === sessionStorage.getItem("key")) await askForKey();
  }
}

/** @type {(path: string, options?: RequestInit) => Promise<any>} */
export const json = async (path, options) => (await call(path, options)).json();

/** @param {Record<string, Blob>} files */
export function form(files) {
  const body = new FormData();
  for (const [name, file] of Object.entries(files)) body.append(name, file);
  return { method: "POST", body };
}

/**
 * Yields a job each time that it changes, until it ends. EventSource cannot send
 * the key, so this reads the stream itself, and opens it again if it breaks.
 * @param {string} id
 * @param {AbortSignal} signal
 * @returns {AsyncGenerator<Job>}
 */
export async function* watch(id, signal) {
  while (!signal.aborted) {
    try {
      const response = await call(`/v1/jobs/${id}/events`, { signal });
      const reader = (response.body ?? new ReadableStream()).pipeThrough(new TextDecoderStream()).getReader();
      let rest = "";
      for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
        const lines = (rest + chunk.value).split("\n");
        rest = lines.pop() ?? "";
        const latest = lines.filter((line) => line.startsWith("data: ")).pop();
        if (!latest) continue;
        /** @type {Job} */
        const job = JSON.parse(latest.slice("data: ".length));
        yield job;
        if (job.finished_at) return;
      }
    } catch (error) {
      if (error instanceof Refusal && error.status < 500) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, 1000));
  }
}
