// One value kept in the browser, so that a reload loses nothing. IndexedDB is the only store that takes files.
// Where it is closed to the page, as in some private windows, nothing is kept and all else works.

const [store, key] = ["drafts", "latest"];

/** @type {<T>(request: IDBRequest<T>) => Promise<T>} */
const done = (request) => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

/** @param {IDBTransactionMode} mode */
async function open(mode) {
  const request = indexedDB.open("priori");
  request.onupgradeneeded = () => request.result.createObjectStore(store);
  return (await done(request)).transaction(store, mode).objectStore(store);
}

/** @type {() => Promise<any>} */
export const recall = () => open("readonly").then((drafts) => done(drafts.get(key))).catch(() => undefined);

/** @param {unknown} value */
export const keep = (value) => open("readwrite").then((drafts) => done(drafts.put(value, key))).catch(() => undefined);
