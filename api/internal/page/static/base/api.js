// Calls to the service, with the API key if it asks for one.

import { newId } from "../state/workspace.js";
import { html } from "./dom.js";
import { ask, field } from "./widgets.js";

/** @import {Fault, Job, Reading} from "./types.js" */

/** Refusal is a request that was not carried out. Its status is 0 if the server did not answer, or was not asked. */
export class Refusal extends Error {
  /** The request was sent and no whole reply came, so it may have been carried out after all. */
  unanswered = false;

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

/** @param {string} message */
export const refusal = (message) => new Refusal(0, [{ message }]);

/** @type {(error: unknown, code: string) => Fault | undefined} */
export const faultOf = (error, code) => (error instanceof Refusal ? error.faults.find((fault) => fault.code === code) : undefined);

/**
 * Returns a handler for a promise's `catch`, which turns a refusal with one code into no result, and lets any other error through.
 * @param {string} code
 * @returns {(error: unknown) => Promise<undefined> | undefined}
 */
export const nothingIf = (code) => (error) => (faultOf(error, code) ? undefined : Promise.reject(error));

/** @type {(error: unknown, request?: Request) => never} */
function noReply(error, request) {
  throw request?.signal?.aborted ? error : Object.assign(refusal("The server cannot be reached. Nothing on this page is lost."), { unanswered: true });
}

/** @type {Promise<void> | undefined} */
let asking;

/** The service has carried out a request since the page was loaded. */
let wasAnswered = false;

async function askForKey() {
  const input = html("input", { id: "key", type: "password", autocomplete: "off", required: true });
  const note = sessionStorage.getItem("key") ? "That key was refused." : "It is kept only while this tab is open.";
  const answer = await ask("This server needs an API key", [field("API key", input, note)], { use: "Use this key" });
  asking = undefined;
  if (!answer) throw new Refusal(401, [{ message: "This server needs an API key." }]);
  sessionStorage.setItem("key", input.value.replace(/[^ -~]/g, "").trim());
  // What is on screen belongs to the key before. It is all stored, so the page can start again under this one.
  if (wasAnswered) await new Promise(() => location.reload());
}

/** @typedef {Omit<RequestInit, "headers"> & {headers?: Record<string, string>}} Request */

/**
 * @param {string} path
 * @param {Request} [request]
 * @returns {Promise<Response>}
 */
export async function call(path, request = {}) {
  for (;;) {
    const key = sessionStorage.getItem("key");
    const headers = key ? { ...request.headers, Authorization: `Bearer ${key}` } : request.headers;
    const response = await fetch(path, { ...request, headers }).catch((error) => noReply(error, request));
    wasAnswered ||= response.ok && path.startsWith("/v1/");
    if (response.ok) return response;
    if (response.status !== 401) {
      const problem = await response.json().catch(() => ({}));
      throw new Refusal(response.status, problem.errors ?? [{ message: `The server answered ${response.status}.` }], problem.readings);
    }
    // Calls that meet the same refusal share one question.
    if (key === sessionStorage.getItem("key")) await (asking ??= askForKey());
  }
}

/** @type {(path: string, request?: Request) => Promise<any>} */
export const json = async (path, request) => (await call(path, request)).json().catch((error) => noReply(error, request));

/** @type {(path: string, body: unknown, request?: Request) => Promise<any>} */
export const post = (path, body, request) => json(path, { method: "POST", body: JSON.stringify(body), ...request });

/** After a lost reply, a request is sent again after each of these pauses, in milliseconds. */
const retryPauses = [250, 1000, 3000];

/**
 * Tells whether a failure is not the service's last word on a request: no reply came, or only a proxy's or a failing server's, or one that says to come back.
 * The same request may succeed a moment later, and an earlier try of it may have been carried out.
 * @param {unknown} error
 */
export const isInDoubt = (error) => !(error instanceof Refusal) || error.unanswered || error.status >= 500 || [401, 408, 429].includes(error.status);

/**
 * Sends a request that creates something, by default as a POST, and returns its reply. The service carries it out once,
 * however often it is sent with one key. So keep the key with the request, for as long as a failure `isInDoubt`.
 * @param {string} path
 * @param {Request & {idempotencyKey?: string}} request
 * @returns {Promise<any>}
 */
export async function once(path, { idempotencyKey = newId(), ...request }) {
  for (let tries = 0; ; tries++) {
    try {
      return await json(path, { method: "POST", ...request, headers: { ...request.headers, "Idempotency-Key": idempotencyKey } });
    } catch (error) {
      const isLost = error instanceof Refusal && (error.unanswered || [502, 504].includes(error.status));
      if (!isLost || tries === retryPauses.length) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, retryPauses[tries]));
    request.signal?.throwIfAborted();
  }
}

/**
 * Posts a form. A part that is no file is sent as JSON, and one that is undefined is left out.
 * @param {string} path
 * @param {Record<string, unknown>} parts
 * @param {AbortSignal} [signal]
 * @param {string} [idempotencyKey] with one, the form is sent by `once`
 */
export function postForm(path, parts, signal, idempotencyKey) {
  const body = new FormData();
  for (const [name, value] of Object.entries(parts)) {
    if (value instanceof File) body.append(name, value);
    else if (value !== undefined) body.append(name, JSON.stringify(value));
  }
  return idempotencyKey ? once(path, { body, signal, idempotencyKey }) : json(path, { method: "POST", body, signal });
}

/**
 * Returns a query of the options that have a value.
 * @param {Record<string, string | undefined>} options
 */
export const query = (options) => new URLSearchParams(Object.entries(options).flatMap(([name, value]) => (value ? [[name, value]] : [])));

/**
 * Hands a reply to the browser as a file. A plain link could not send the key.
 * @param {string} path
 * @param {string} name
 */
export async function download(path, name) {
  const address = URL.createObjectURL(await (await call(path)).blob().catch(noReply));
  html("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

/**
 * Yields a job each time that it changes, until it ends. EventSource cannot send
 * the key, so this reads the stream itself, and opens it again if it breaks.
 * @param {string} id
 * @param {AbortSignal} signal
 * @param {() => void} [broke] hears each time that the stream cannot be opened
 * @returns {AsyncGenerator<Job>}
 */
export async function* watch(id, signal, broke) {
  for (;;) {
    try {
      const response = await call(`/v1/jobs/${id}/events`, { signal });
      const reader = (response.body ?? new ReadableStream()).pipeThrough(new TextDecoderStream()).getReader();
      let rest = "";
      for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
        const lines = (rest + chunk.value).split("\n");
        rest = lines.pop() ?? "";
        const latest = lines.findLast((line) => line.startsWith("data: "));
        if (!latest) continue;
        /** @type {Job} */
        const job = JSON.parse(latest.slice("data: ".length));
        yield job;
        if (job.finished_at) return;
      }
    } catch (error) {
      if (error instanceof Refusal && error.status >= 400 && error.status < 500) throw error;
      if (error instanceof Refusal) broke?.();
    }
    signal.throwIfAborted();
    await new Promise((resolve) => setTimeout(resolve, 1000));
  }
}

/**
 * Follows a job that the page started for its own use, and returns it once it has ended.
 * @param {Job} job
 * @param {AbortSignal} signal
 */
export async function outcome(job, signal) {
  for await (const latest of watch(job.id, signal)) job = latest;
  return job;
}

/**
 * Stops and removes such a job. If that fails, the job runs out its time and expires.
 * @param {Job} job
 */
export const discard = (job) => call(`/v1/jobs/${job.id}`, { method: "DELETE", keepalive: true }).catch(() => {});
