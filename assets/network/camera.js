// How the view of a network moves: the viewpoint in the plane, and the zoom and pan of the picture.

import { apply, carrying, inverse } from "#canvas/isometry.js";
import { Viewpoint } from "#network/viewpoint.js";

const ZOOM = { least: 0.5, most: 400, mostInDisk: 8 };
const DURATION = 500;
const SHOWN = 6; // a long flight shows only this much of its end
const LINGER = 180; // milliseconds after a turn of the wheel before the picture is drawn in full

/** The view of a network, and the drag or flight that is changing it. */
export class NetworkCamera {
  #grip = null;
  #glide = null;
  #stirred = -Infinity;

  /**
   * Start from a view as Python keeps it. The pan is in units of the picture's radius at zoom 1. In the tree
   * view, the viewpoint is in the frame of the node `anchor`.
   */
  constructor([r, theta, turn, zoom, x, y, anchor] = [0, 0, 0, 1, 0, 0, -1]) {
    Object.assign(this, { viewpoint: new Viewpoint(r, theta, 0, turn), zoom, pan: [x, y], anchor });
  }

  /** The view as Python keeps it. */
  get state() {
    const { r, theta, turn } = this.viewpoint;
    return [r, theta, turn, this.zoom, ...this.pan, this.anchor];
  }

  /** Whether the picture will change, or come to rest, by itself. */
  get gliding() {
    return Boolean(this.#glide) || performance.now() < this.#stirred + LINGER;
  }

  /** Whether the view is being dragged or is gliding. */
  get moving() {
    return Boolean(this.#grip) || this.gliding;
  }

  /** Keep the anchor at the node of a tree that is nearest to the centre, except during a drag or a flight. */
  followTree(tree) {
    tree.look(this.viewpoint, this.anchor);
    if (this.#grip || this.#glide) return;
    const { central } = tree;
    if (tree.far[central] < this.viewpoint.r - 1e-6) this.anchorAt(tree, central);
  }

  /** Measure the same view from another node of a tree. */
  anchorAt(tree, anchor) {
    tree.look(this.viewpoint, this.anchor);
    Object.assign(this, { viewpoint: tree.viewpointFrom(anchor), anchor });
  }

  /** Begin a drag. `offset` is from the middle of the canvas, in the pan's units, and `point` is in the unit disk. */
  grab(offset, point) {
    this.#grip = { offset, point, pan: this.pan, viewpoint: this.viewpoint };
    this.#glide = null;
  }

  /** Follow a drag. In the polar view the picture slides, and in the disk the plane itself moves. */
  drag(offset, point, polar) {
    const grip = this.#grip;
    if (!grip) return;
    if (polar) {
      this.pan = grip.pan.map((start, axis) => start + offset[axis] - grip.offset[axis]);
      return;
    }
    const move = carrying(grip.point, point);
    const [[x, y], [backX, backY]] = [inverse(move), move].map((each) => apply(each, [0, 0]));
    this.viewpoint = grip.viewpoint.moved(2 * Math.atanh(Math.hypot(x, y)), Math.atan2(y, x), Math.atan2(backY, backX));
  }

  /** End a drag. */
  release() {
    this.#grip = null;
  }

  /** Multiply the zoom. The polar view keeps the place at `offset` where it is. */
  zoomBy(factor, offset, polar) {
    const zoom = Math.min(Math.max(this.zoom * factor, ZOOM.least), polar ? ZOOM.most : ZOOM.mostInDisk);
    if (polar) this.pan = this.pan.map((at, axis) => offset[axis] + ((at - offset[axis]) * zoom) / this.zoom);
    if (this.#grip && polar) Object.assign(this.#grip, { offset, pan: this.pan });
    this.zoom = zoom;
    this.#stirred = performance.now();
  }

  /** Move the view by one press of an arrow key. */
  step(length, direction, polar) {
    if (!polar) this.viewpoint = this.viewpoint.moved(length, direction);
    else this.pan = [this.pan[0] - (length * Math.cos(direction)) / 4, this.pan[1] + (length * Math.sin(direction)) / 4];
    this.#stirred = performance.now();
  }

  /** Fit the whole picture again. */
  frame() {
    this.zoom = 1;
    this.pan = [0, 0];
  }

  /** Start a flight to a point or, given none, back to the origin and upright. */
  flyTo(point) {
    const { to, distance, back } = this.viewpoint.flight(...(point ?? [0, 0]));
    const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const start = still ? -Infinity : performance.now();
    this.#glide = { to: point ? to : new Viewpoint(), distance: Math.min(distance, SHOWN), back, start };
    if (!point) this.#glide.back -= to.turn;
    this.#grip = null;
    this.frame();
  }

  /** Bring a flight up to the present moment. */
  advance() {
    if (!this.#glide) return;
    const { to, distance, back, start } = this.#glide;
    const left = Math.max(1 - (performance.now() - start) / DURATION, 0) ** 3;
    this.viewpoint = to.moved(left * distance, back);
    if (!left) this.#glide = null;
  }
}
