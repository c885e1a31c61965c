// The filled faces of a patch. viz/figure/faces.py draws the same in a figure.

import { Batches } from "#grid/batches.js";
import { applyAll, compose } from "#canvas/isometry.js";
import style from "#style";

const STYLE = style.tiling;
const SPECK = 1.1; // pixels; a face of a smaller inner radius is drawn as a square

/** The faces that Python sent. A face is named by its number. */
export class Faces {
  constructor(layer) {
    this.layer = layer;
    this.frames = new Float64Array(layer.frames);
    this.kinds = new Uint16Array(layer.kinds);
    this.values = new Uint16Array(layer.values);
    this.length = this.kinds.length;
    this.outlines = layer.outlines.map((outline) => ({
      ...outline,
      sinhInner: Math.sinh(outline.inradius),
      coshInner: Math.cosh(outline.inradius),
      sinhOuter: Math.sinh(outline.circumradius),
    }));
    this.points = new Float64Array(Math.max(0, ...layer.outlines.map(({ corners }) => corners.length)));
  }

  /** Return the face that holds a point of the anchor's disk, or -1 if none is filled. Faces meet where cosh(distance) / cosh(inradius) is equal. */
  at([x, y]) {
    const { frames } = this;
    let [best, least] = [-1, Infinity];
    for (let face = 0; face < this.length; face++) {
      const ar = frames[4 * face], ai = frames[4 * face + 1], br = frames[4 * face + 2], bi = frames[4 * face + 3];
      const square = (ar * x + ai * y - br) ** 2 + (ar * y - ai * x - bi) ** 2;
      const ratio = (1 + (2 * square) / (1 - x * x - y * y)) / this.outlines[this.kinds[face]].coshInner;
      if (ratio < least) [best, least] = [face, ratio];
    }
    return best;
  }

  /** Return the isometry from a face's frame to the anchor's. */
  frame(face) {
    return this.frames.subarray(4 * face, 4 * face + 4);
  }

  /** Return the words for a face. */
  describe(face) {
    const { name } = this.layer;
    return this.outlines[this.kinds[face]].name + (name ? ` · ${name} ${this.values[face]}` : "");
  }

  /** Return the path of one face. */
  path(screen, view, face) {
    const path = new Path2D();
    this.#add(screen, path, compose(view, this.frame(face)), this.outlines[this.kinds[face]].corners);
    return path;
  }

  /** Fill every face that reaches inside the horizon, and write the values of the large ones. The first colour is the ground's. */
  draw(screen, [vr, vi, wr, wi], horizon, coarseness, colors) {
    const { frames, layer } = this;
    const paths = new Batches(), specks = new Batches(Array), numbers = [];
    const limits = this.outlines.map(({ inradius }) => Math.cosh((horizon + inradius) / 2) ** 2);
    const frame = [0, 0, 0, 0];
    for (let face = 0; face < this.length; face++) {
      const cr = frames[4 * face], ci = frames[4 * face + 1], dr = frames[4 * face + 2], di = frames[4 * face + 3];
      const ar = vr * cr - vi * ci + wr * dr + wi * di, ai = vr * ci + vi * cr + wi * dr - wr * di;
      const norm = ar * ar + ai * ai, outline = this.outlines[this.kinds[face]];
      if (norm > limits[this.kinds[face]]) continue;
      const br = vr * dr - vi * di + wr * cr + wi * ci, bi = vr * di + vi * dr + wi * cr - wr * ci;
      const x = (br * ar - bi * ai) / norm, y = (br * ai + bi * ar) / norm;
      const scale = (screen.radius * screen.stretch(x, y)) / (2 * norm);
      if (!screen.shows(x, y, 4 * scale * outline.sinhOuter)) continue;
      const color = layer.colors[this.values[face] % layer.colors.length], inner = scale * outline.sinhInner;
      frame[0] = ar; frame[1] = ai; frame[2] = br; frame[3] = bi;
      if (color !== layer.colors[0]) {
        if (inner < SPECK * coarseness) specks.of(color).push(x, y, 1.1 * inner);
        else this.#add(screen, paths.of(color), frame, outline.corners);
      }
      const size = Math.min(0.8 * scale * outline.inradius, STYLE.text_sizes.number);
      if (layer.name && size >= STYLE.text_sizes.least) numbers.push([String(this.values[face]), screen.toPixels([x, y]), size]);
    }
    for (const [color, found] of specks) screen.squares(found, color);
    for (const [color, path] of paths) screen.fill(path, color);
    for (const number of numbers) screen.text(...number, colors.edge);
  }

  #add(screen, path, frame, corners) {
    const { points } = this, end = corners.length;
    applyAll(frame, corners, points);
    screen.moveTo(path, points[end - 2], points[end - 1]);
    for (let from = end - 2, to = 0; to < end; from = to, to += 2) {
      screen.geodesic(path, points[from], points[from + 1], points[to], points[to + 1]);
    }
  }
}
