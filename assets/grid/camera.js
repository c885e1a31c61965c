// The camera: an isometry from the frame of the patch's anchor to the disk on screen, and a zoom.

import { apply, carrying, compose, distance, inverse, part, placement, placing, shift } from "#canvas/isometry.js";

const ZOOM = { least: 0.5, most: 8 };
const DRIFT = 0.1; // the share of its radius that the centre strays before a new patch is wanted
const LEASH = 14; // how far it may run ahead of a server that does not answer
const APPROACH = 3; // a long flight shows only this much of its end
const TRAIL = 2000; // resting places remembered
const SNAP = 1e-3;

/** The view of a grid, and the drag or glide that is changing it. */
export class Camera {
  patch = null;
  view = null;
  zoom = 1;
  /** The isometry by which one point of the screen is taken to another. */
  carry = carrying;
  #grip = null;
  #glide = null;
  #trail = [];

  /** Whether the view is being dragged or is gliding. */
  get moving() {
    return Boolean(this.#grip || this.#glide);
  }

  /** Whether the view is moving by itself. */
  get gliding() {
    return Boolean(this.#glide);
  }

  /** Whether the centre has strayed so far that the patch should follow. */
  get drifted() {
    const { radius, anchor } = this.patch;
    return !this.#glide?.arriving && distance(this.view) > DRIFT * radius && this.center !== anchor;
  }

  /** The row of the cell at the centre of the screen. */
  get center() {
    return this.patch.cellAt(this.toPatch([0, 0]));
  }

  /** The frame on screen of a fundamental triangle, where the grid has one. */
  get triangle() {
    return this.patch.triangle && compose(this.view, this.patch.triangle);
  }

  /** Return a point of the disk on screen in the anchor's frame. */
  toPatch(point) {
    return apply(inverse(this.view), point);
  }

  /** Return where a row's frame is on screen. */
  place(row) {
    return compose(this.view, this.patch.frame(row));
  }

  /** Change to a new patch: unseen if it only follows the view, and by a flight if Python moved it. */
  adopt(patch, target) {
    const old = this.patch?.grid === patch.grid ? this.patch : null;
    const anchor = patch.address(patch.anchor);
    const row = old ? old.row(anchor) : -1;
    if (row >= 0) this.#rebase(old.frame(row));
    this.patch = patch;
    if (row >= 0 && old.flights === patch.flights) return;
    const view = placing(target);
    if (!old) {
      this.view = view;
      this.zoom = target.zoom;
      this.#trail = [];
      this.#grip = null;
      this.#glide = null;
      return;
    }
    if (row < 0 || distance(this.view) > 1.5 * APPROACH) {
      const outward = anchor.ring > old.address(old.anchor).ring;
      this.view = compose(view, shift(APPROACH, outward ? Math.PI : 0));
    }
    this.glideTo(view, { zoom: target.zoom, duration: 600, arriving: true });
  }

  /** Begin a drag at a point of the disk. */
  grab(point) {
    this.#glide = null;
    this.#grip = { point, view: this.view };
  }

  /** Bring the point that was grabbed to this one. */
  drag(point) {
    if (!this.#grip) return;
    const view = compose(this.carry(this.#grip.point, point), this.#grip.view);
    if (distance(view) < LEASH) this.view = view;
  }

  /** End a drag. */
  release() {
    this.#grip = null;
  }

  /** Multiply the zoom, within its limits. */
  zoomBy(factor) {
    this.zoom = Math.min(Math.max(this.zoom * factor, ZOOM.least), ZOOM.most);
    if (this.#glide) this.#glide.zooms = [this.zoom, this.zoom];
  }

  /** Look further in a direction of the screen. Steps in quick succession add up. */
  step(length, direction) {
    const view = compose(this.carry(apply(shift(length, direction), [0, 0]), [0, 0]), this.#glide?.to ?? this.view);
    if (distance(view) < LEASH) this.glideTo(view, { duration: 140 });
  }

  /** Glide until a frame of the patch is at the centre. */
  centerOn(frame) {
    const here = apply(compose(this.view, frame), [0, 0]);
    this.glideTo(compose(this.carry(here, [0, 0]), this.view), { duration: 500 });
  }

  /** Start to glide to a view, over `duration` milliseconds. */
  glideTo(to, { zoom = this.zoom, duration, arriving = false }) {
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) duration = 1;
    const back = compose(this.view, inverse(to));
    this.#grip = null;
    this.#glide = { to, back, zooms: [this.zoom, zoom], start: performance.now(), duration, arriving };
  }

  /** Move a glide on to the present. */
  advance() {
    if (!this.#glide) return;
    const { to, back, zooms, start, duration } = this.#glide;
    const left = Math.max(1 - (performance.now() - start) / duration, 0) ** 3;
    this.view = left ? compose(part(back, left), to) : to;
    this.zoom = zooms[1] + (zooms[0] - zooms[1]) * left;
    if (!left) this.#glide = null;
  }

  /**
   * Remember a resting place, or take up exactly one that was all but reached again. Errors grow by a
   * factor e with each unit travelled, so without this, retracing a long walk would end somewhere else.
   */
  rest() {
    for (const { address, frame } of this.#trail.toReversed()) {
      const row = this.patch.row(address);
      if (row < 0) continue;
      const [, turn, ...offset] = compose(this.place(row), inverse(frame));
      if (Math.hypot(turn, ...offset) < SNAP) {
        this.view = compose(frame, inverse(this.patch.frame(row)));
        return;
      }
    }
    const row = this.center;
    this.#trail.push({ address: this.patch.address(row), frame: this.place(row) });
    if (this.#trail.length > TRAIL) this.#trail.shift();
  }

  /** Return the camera as Python keeps it. If the centre has left the patch, the nearest vertex stands in. */
  describe() {
    const row = this.center;
    const { x, y, angle } = placement(this.place(row));
    const lost = !this.patch.touches(row, this.toPatch([0, 0]));
    return { row, lost, x: lost ? 0 : x, y: lost ? 0 : y, angle, zoom: this.zoom };
  }

  #rebase(frame) {
    this.view = compose(this.view, frame);
    if (this.#grip) this.#grip.view = compose(this.#grip.view, frame);
    if (this.#glide) this.#glide.to = compose(this.#glide.to, frame);
  }
}
