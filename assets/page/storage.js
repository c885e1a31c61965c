// Work that is kept in the browser's database: for each key, the parts of a workspace file and a note about it.

const PARTS = ["scene", "grids", "network", "picture"]; // the last may be missing or empty
const KEPT = 30; // entries with work, and as many without

const result = (request) => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

let database = null;

async function table(mode) {
  database ??= await result(Object.assign(indexedDB.open("hyperscope", 1), {
    onupgradeneeded: ({ target }) => target.result.createObjectStore("work"),
  }));
  return database.transaction("work", mode).objectStore("work");
}

/** Store the parts that changed, or all of them if the entry is new or has been forgotten. */
export async function put(key, summary, changed, all) {
  const work = await table("readwrite");
  const known = await result(work.count(["about", key]));
  for (const [part, text] of Object.entries(known ? changed : all)) work.put(text, [part, key]);
  work.put({ key, summary, time: Date.now() }, ["about", key]);
  await new Promise((resolve, reject) => Object.assign(work.transaction, { oncomplete: resolve, onabort: reject }));
}

/** Return the workspace file of an entry, if it is there. */
export async function get(key) {
  const work = await table("readonly");
  const parts = await Promise.all(PARTS.map((part) => result(work.get([part, key]))));
  return parts.slice(0, -1).every(Boolean) ? new File([`{${parts.filter(Boolean).join(",")}}`], "The work kept in this browser") : null;
}

/** Return the notes on the entries that hold work, newest first. The oldest entries are dropped. */
export async function list() {
  const work = await table("readonly");
  const notes = await result(work.getAll(IDBKeyRange.bound(["about"], ["about", []])));
  notes.sort((a, b) => b.time - a.time);
  const [full, empty] = [true, false].map((wanted) => notes.filter(({ summary }) => Boolean(summary) === wanted));
  await forget([...full.splice(KEPT), ...empty.slice(KEPT)]);
  return full;
}

/** Return the names of the lessons that any entry lists as done. */
export async function solvedLessons() {
  const work = await table("readonly");
  const scenes = await result(work.getAll(IDBKeyRange.bound(["scene"], ["scene", []])));
  return scenes.flatMap((text) => JSON.parse(`{${text}}`).solved);
}

/** Delete the entries of some notes. */
export async function forget(notes) {
  const work = await table("readwrite");
  for (const { key } of notes) for (const part of [...PARTS, "about"]) work.delete([part, key]);
}
