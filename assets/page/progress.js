// The lessons that are done. They belong to the browser, so every tab and every link shows the same ticks.

import * as storage from "#page/storage.js";

const KEY = "hyperscope-solved";

/** Return the stored names, or null if none were ever stored or storage is switched off. */
function read() {
  try {
    const names = JSON.parse(localStorage.getItem(KEY));
    return Array.isArray(names) ? names : null;
  } catch {
    return null;
  }
}

/** Store the names, and return whether that worked. */
function write(names) {
  try {
    localStorage.setItem(KEY, JSON.stringify([...new Set(names)].sort()));
    return true;
  } catch {
    return false;
  }
}

/** The names of the solved lessons, kept in the browser's local storage. */
export class Progress {
  #tell;

  /** `tell` is given all the names whenever they may have changed. */
  constructor(tell) {
    this.#tell = tell;
    addEventListener("storage", ({ key }) => key === KEY && tell(read() ?? []));
  }

  /** Tell the stored names. The first time, gather them from the kept workspaces, which also list them. */
  async load() {
    if (!read()) {
      const found = await storage.solvedLessons().catch(() => []);
      write([...found, ...(read() ?? [])]);
    }
    if (read()) this.#tell(read());
  }

  /** Store more names. */
  add(names) {
    if (write([...(read() ?? []), ...names]) && read().length > names.length) this.#tell(read());
  }

  /** Forget all names. */
  clear() {
    write([]);
    this.#tell([]);
  }
}
