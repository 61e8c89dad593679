// One key's records, in IndexedDB: the only store of the browser that takes files. They are all read when the page opens.
// If the browser refuses to store one, the page goes on from memory, and the window gets the event "not-stored".

/** @import {Storage, Stored} from "./workspace.js" */

const [databaseName, storeName] = ["priori-work", "records"];

/** @type {<T>(request: IDBRequest<T>) => Promise<T>} */
export const done = (request) => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

async function openDatabase() {
  const request = indexedDB.open(databaseName, 1);
  request.onupgradeneeded = () => request.result.createObjectStore(storeName);
  return done(request);
}

/**
 * @param {IDBDatabase} database
 * @param {string} owner
 * @returns {Promise<[string, Stored][]>}
 */
async function readAll(database, owner) {
  const [store, range] = [database.transaction(storeName).objectStore(storeName), IDBKeyRange.bound([owner], [owner, []])];
  const [keys, values] = await Promise.all([done(store.getAllKeys(range)), done(store.getAll(range))]);
  return keys.map((key, i) => [/** @type {string[]} */ (key)[1], values[i]]);
}

/**
 * @param {string} owner the key's id
 * @returns {Promise<Storage>}
 */
export async function openStorage(owner) {
  const database = await openDatabase().catch(() => undefined);
  const records = new Map(database && await readAll(database, owner).catch(() => []));
  const otherTabs = new BroadcastChannel(`${databaseName} ${owner}`);
  const refused = () => dispatchEvent(new Event("not-stored"));

  /** @type {(name: string, record: Stored | undefined) => unknown} */
  const remember = (name, record) => (record ? records.set(name, record) : records.delete(name));

  return {
    records,
    put(name, record) {
      remember(name, record);
      otherTabs.postMessage({ name, record });
      try {
        if (!database) throw new Error("this window has no IndexedDB");
        const transaction = database.transaction(storeName, "readwrite");
        transaction.onabort = refused;
        if (record) transaction.objectStore(storeName).put(record, [owner, name]);
        else transaction.objectStore(storeName).delete([owner, name]);
        transaction.commit(); // It then goes through even if the page is reloaded at once.
      } catch {
        refused();
      }
    },
    onChange(listener) {
      otherTabs.addEventListener("message", ({ data: { name, record } }) => {
        remember(name, record);
        listener(name);
      });
    },
  };
}
