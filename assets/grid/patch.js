// The vertices round an anchor, as Python sent them. A vertex is named by its row, and positions are in
// the anchor's frame. An address is {ring, index}, with the index a BigInt.

/** The vertices round an anchor, with their frames, states and addresses. */
export class Patch {
  constructor(tiling, prototiles) {
    this.grid = tiling.grid;
    this.serial = tiling.serial;
    this.flights = tiling.flights;
    this.radius = tiling.radius;
    this.anchor = tiling.anchor;
    this.triangle = tiling.triangle;
    this.frames = new Float64Array(tiling.frames);
    this.states = new Uint16Array(tiling.states);
    this.length = this.states.length;
    this.edge = prototiles.edge;
    this.prototiles = prototiles.states.map((prototile) => ({
      ...prototile,
      coshRadius: Math.cosh(prototile.radius),
      sinhRadius: Math.sinh(prototile.radius),
      sinhReach: Math.sinh(prototile.reach),
    }));
    this.strips = tiling.strips.map(({ ring, size, base, rows, offsets }) => ({
      ring,
      rows,
      size: BigInt(size),
      base: BigInt(base),
      offsets: offsets.map(BigInt),
    }));
  }

  /** Return the isometry from a row's frame to the anchor's. */
  frame(row) {
    return this.frames.subarray(4 * row, 4 * row + 4);
  }

  /** Return what is drawn round a row. */
  prototile(row) {
    return this.prototiles[this.states[row]];
  }

  /** Return the address of a row. */
  address(row) {
    const { ring, rows, size, base, offsets } = this.strips.find((strip) => row < strip.rows.at(-1));
    const run = rows.findLastIndex((first) => first <= row);
    return { ring, index: (base + offsets[run] + BigInt(row - rows[run])) % size };
  }

  /** Return the row of an address, or -1 if it lies outside. */
  row({ ring, index }) {
    const strip = this.strips.find((each) => each.ring === ring);
    if (!strip) return -1;
    const offset = (index - strip.base + strip.size) % strip.size;
    const run = strip.offsets.findLastIndex((first) => first <= offset);
    if (run < 0) return -1;
    const row = strip.rows[run] + Number(offset - strip.offsets[run]);
    return row < strip.rows[run + 1] ? row : -1;
  }

  /** Return the hyperbolic cosine of the distance from a row to a point. */
  coshTo(row, x, y) {
    const { frames } = this;
    const ar = frames[4 * row], ai = frames[4 * row + 1], br = frames[4 * row + 2], bi = frames[4 * row + 3];
    const real = ar * x + ai * y - br, imaginary = ar * y - ai * x - bi;
    return 1 + (2 * (real * real + imaginary * imaginary)) / (1 - x * x - y * y);
  }

  /** Return the row whose cell holds a point. Cells meet where cosh(distance) / cosh(radius) is equal. A tie goes inwards. */
  cellAt([x, y]) {
    let [best, least] = [this.anchor, Infinity];
    for (let row = 0; row < this.length; row++) {
      const ratio = this.coshTo(row, x, y) / this.prototile(row).coshRadius;
      if (ratio < least * (1 - 1e-9)) [best, least] = [row, ratio];
    }
    return best;
  }

  /** Return whether a point lies within an edge of a row. Beyond the patch it does of none. */
  touches(row, [x, y]) {
    return this.coshTo(row, x, y) <= Math.cosh(this.prototile(row).reach);
  }

  /** Return the rows within a distance of a point. */
  within([x, y], distance) {
    const rows = [];
    const limit = Math.cosh(distance);
    for (let row = 0; row < this.length; row++) {
      if (this.coshTo(row, x, y) <= limit) rows.push(row);
    }
    return rows;
  }
}

/** Return an address as ring:index. */
export function addressText({ ring, index }) {
  return `${ring}:${index}`;
}

/** Return an address with at most `digits` digits of its index. The last ones tell neighbours apart. */
export function shortText({ ring, index }, digits) {
  const text = String(index);
  return text.length <= digits + 1 ? `${ring}:${text}` : `${ring}:…${text.slice(-digits)}`;
}
