// The nodes of a hierarchy in the tree view. Each is placed from its parent, starting at a node near the centre
// of the view, so the picture is exact at any depth. core/networks/tree_layout.py explains the layout.

import { compose, inverse } from "#canvas/isometry.js";
import { ProjectedPoints } from "#network/projected_points.js";
import { Viewpoint } from "#network/viewpoint.js";
import style from "#style";

const LIMIT = Math.sinh(style.network.tree.reach);
const APPROACH = 3; // how much is shown of a flight to a node that is out of sight

/** The nodes of a tree. Only those in `placed` have a place, and all others are infinitely far. */
export class TreePoints extends ProjectedPoints {
  /** The nodes that the last `look` came upon. */
  placed = [];
  #frames = new Map(); // from the frame of each of them to the view
  #viewpoint = null;
  #anchor = null;
  #parents;
  #links;
  #children;
  #starts;

  /** The parent of a root is the origin, whose number follows that of the last node. */
  constructor({ parents, sizes, lengths, angles, wide }) {
    super(new Float64Array(parents.length), new Float64Array(parents.length));
    this.sizes = sizes;
    this.#parents = parents;
    this.#links = { lengths, angles, wide };
    this.#children = Uint32Array.from(parents.keys()).sort((one, other) => parents[one] - parents[other]);
    this.#starts = new Uint32Array(this.length + 2);
    for (const parent of parents) this.#starts[parent + 1]++;
    for (let node = 0; node <= this.length; node++) this.#starts[node + 1] += this.#starts[node];
    this.far.fill(Infinity);
    for (const pixels of [this.left, this.top]) pixels.fill(NaN);
  }

  /** Place the nodes that can be seen from a viewpoint in the frame of `anchor`, which is -1 for the origin. */
  look(viewpoint, anchor) {
    if (viewpoint === this.#viewpoint && anchor === this.#anchor) return;
    [this.#viewpoint, this.#anchor] = [viewpoint, anchor];
    for (const node of this.placed) [this.far[node], this.left[node], this.top[node]] = [Infinity, NaN, NaN];
    this.#frames = this.#walk(anchor < 0 ? this.length : anchor, viewpoint.isometry);
    this.placed = [];
    for (const [node, [ar, ai, br, bi]] of this.#frames) {
      if (node === this.length) continue;
      const x = 2 * (ar * br - ai * bi), y = 2 * (ar * bi + ai * br); // on the hyperboloid
      const norm = Math.sqrt(x * x + y * y);
      this.far[node] = Math.asinh(norm);
      this.cos[node] = norm && x / norm;
      this.sin[node] = norm && y / norm;
      this.placed.push(node);
    }
  }

  /** Work out where the placed nodes are on the screen, in the Poincaré disk. */
  project(screen) {
    Object.assign(this, { screen, scale: 0 });
    for (const node of this.placed) this.projectOne(node);
  }

  /** The placed node that is nearest to the centre of the view. */
  get central() {
    return this.placed.reduce((best, node) => (this.far[node] < this.far[best] ? node : best));
  }

  /** Return the last viewpoint in the frame of another anchor or, if that is out of sight, one close to it. */
  viewpointFrom(anchor) {
    const frame = this.#frames.get(anchor < 0 ? this.length : anchor);
    return frame ? Viewpoint.of(frame) : new Viewpoint(APPROACH, Math.PI, 0, Math.PI);
  }

  /** Return the frames of the nodes round one, as far as their wedges can come into sight. */
  #walk(start, view) {
    const { wide } = this.#links;
    const frames = new Map([[start, view]]);
    const waiting = [start];
    for (let node = start; node < this.length; node = this.#parents[node]) {
      const frame = frames.get(node);
      frames.set(this.#parents[node], compose(frame, inverse(this.#link(node))));
      if (beyond(frame) > LIMIT) break;
      waiting.push(this.#parents[node]);
    }
    while (waiting.length) {
      const node = waiting.pop();
      const own = frames.get(node);
      for (let at = this.#starts[node]; at < this.#starts[node + 1]; at++) {
        const child = this.#children[at];
        if (frames.has(child)) continue;
        const frame = compose(own, this.#link(child));
        frames.set(child, frame);
        if (beyond(frame) > -LIMIT || wide.includes(child)) waiting.push(child);
      }
    }
    return frames;
  }

  /** Return the isometry from a node's frame to its parent's. */
  #link(node) {
    const half = this.#links.lengths[node] / 2, turn = this.#links.angles[node] / 2;
    const cos = Math.cos(turn), sin = Math.sin(turn), cosh = Math.cosh(half), sinh = Math.sinh(half);
    return [cosh * cos, cosh * sin, sinh * cos, sinh * sin];
  }
}

/** Return the sinh of how far the centre of the view lies inside the half-plane of the node with this frame. */
function beyond([ar, ai, br, bi]) {
  return -2 * (ar * br + ai * bi);
}
