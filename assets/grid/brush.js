// Painting. Strokes show at once, and go to Python one message at a time, so a slow answer cannot pile up.

import { addressText } from "#grid/patch.js";

const WIDEST = 3; // hyperbolic radius

/** The paint on show: what Python has confirmed, and over it the strokes that are still on their way. */
export class Brush {
  /** For each row of the patch, the number of its colorSet: 0 is none, and 1 is the brush's. */
  painted = new Uint16Array();
  /** Counts the changes to that. */
  revision = 0;
  #send;
  #patch = null;
  #waiting = []; // strokes that Python has not confirmed; the first has been sent
  #count = Date.now(); // numbers strokes and messages, unlike those of an earlier drawing of the page
  #stroke = 0;

  constructor(send) {
    this.#send = send;
  }

  /** Return the hyperbolic radius of a brush that is `size` edges wide. */
  static radius(patch, size) {
    return Math.min(1.05 * size * patch.edge, WIDEST);
  }

  /** Take Python's word for what is painted, except for the strokes that it has yet to see. */
  show(patch, codes, confirmed) {
    if (patch.grid !== this.#patch?.grid) this.#waiting = [];
    if (this.#waiting[0]?.number === confirmed) this.#waiting.shift();
    this.#patch = patch;
    const before = this.painted;
    this.painted = new Uint16Array(codes).slice();
    for (const { addresses, painted } of this.#waiting) {
      for (const address of addresses) this.painted[patch.row(address)] = painted;
    }
    if (this.painted.some((value, row) => value !== before[row])) this.revision++;
    this.#flush();
  }

  /** Start a new stroke, which is undone as one. */
  begin() {
    this.#stroke = ++this.#count;
  }

  /** Paint or erase the cells at some points of the patch, and all within the brush of those. */
  touch(points, size, painted) {
    const patch = this.#patch;
    const rows = points.flatMap((point) => {
      const under = patch.cellAt(point);
      if (!patch.touches(under, point)) return [];
      return [under, ...(size ? patch.within(point, Brush.radius(patch, size)) : [])];
    });
    for (const row of rows) {
      if (this.painted[row] === Number(painted)) continue;
      this.painted[row] = painted;
      this.revision++;
      const last = this.#waiting.at(-1);
      if (!last || last.number || last.stroke !== this.#stroke) {
        this.#waiting.push({ stroke: this.#stroke, painted, addresses: [] });
      }
      this.#waiting.at(-1).addresses.push(patch.address(row));
    }
    this.#flush();
  }

  #flush() {
    const [next] = this.#waiting;
    if (!next || next.number) return;
    next.number = ++this.#count;
    const { number, stroke, painted } = next;
    this.#send({ kind: "stroke", number, stroke, painted, vertices: next.addresses.map(addressText) });
  }
}
