// The session of the key that this tab uses. Nothing that is stored is read before the server has said whose key it is.

import { json } from "../base/api.js";
import { openStorage } from "./storage.js";
import { Session } from "./workspace.js";

/** @type {Session} It is there once openSession has succeeded, which comes before any step is shown. */
export let session;

export async function openSession() {
  if (session) return;
  const key = await json("/v1/key");
  const storage = await openStorage(key.id);
  session ??= new Session(storage, key);
}
