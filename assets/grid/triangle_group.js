// The images of a fundamental triangle. core/geometry/triangle_group.py explains how they are listed.
//
// An image is {frame, mirrored}. Points of a mirrored one are conjugated before its frame is applied.

import { apply, compose, inverse } from "#canvas/isometry.js";

const VIEWPOINT = [0.0113, 0.0171]; // beside the centre of the screen, which often lies on a mirror

const conjugate = ([ar, ai, br, bi]) => [ar, -ai, br, -bi];

/** Return a flat list of x and y, mirrored in the real axis. */
export const conjugated = (points) => points.map((part, at) => (at % 2 ? -part : part));

/** The reflections in the sides of the triangle that Python sent. */
export class TriangleGroup {
  constructor(triangle) {
    Object.assign(this, triangle);
    const steps = triangle.mirrors.map((mirror) => compose(mirror, conjugate(inverse(mirror))));
    this.steps = [steps, steps.map(conjugate)];
  }

  /** Return the image that holds a point. `frame` is that of any image which is not mirrored. */
  holding(frame, point) {
    const sines = this.mirrors.map((mirror) => {
      const [x, y] = apply(inverse(compose(frame, mirror)), point);
      return (2 * y) / (1 - x * x - y * y);
    });
    let image = { frame, sines, mirrored: false };
    for (let side; (side = image.sines.findIndex((sine) => sine < -1e-12)) >= 0; ) {
      image = this.#across(image, side, this.#sinesAcross(image, side));
    }
    return image;
  }

  /** Return the frame of an image that is not mirrored, and holds a point or lies next to the one that does. */
  frameNear(frame, point) {
    const image = this.holding(frame, point);
    return image.mirrored ? this.#across(image, 0).frame : image.frame;
  }

  /** Return the images within a radius of the centre, the nearest first. */
  images(frame, radius) {
    const found = [this.holding(frame, VIEWPOINT)];
    const limit = Math.tanh(radius / 2) ** 2, [u, v] = VIEWPOINT;
    const middles = [this.incenter, conjugated(this.incenter)];
    for (const image of found) { // it grows meanwhile
      for (let side = 0; side < 3; side++) {
        if (image.sines[side] <= 0) continue;
        const sines = this.#sinesAcross(image, side);
        if ((side > 0 && sines[0] <= 0) || (side > 1 && sines[1] <= 0)) continue;
        const next = this.#across(image, side, sines);
        const [x, y] = apply(next.frame, middles[Number(next.mirrored)]);
        if ((x - u) ** 2 + (y - v) ** 2 < limit * ((1 - u * x - v * y) ** 2 + (u * y - v * x) ** 2)) found.push(next);
      }
    }
    return found;
  }

  /** Return the radius within which there are about `count` images. */
  radiusHolding(count) {
    return Math.acosh(1 + (count * this.area) / (2 * Math.PI));
  }

  #sinesAcross({ sines }, side) {
    const cosines = this.cosines[side], twice = 2 * sines[side];
    return [sines[0] + twice * cosines[0], sines[1] + twice * cosines[1], sines[2] + twice * cosines[2]];
  }

  #across({ frame, mirrored }, side, sines) {
    return { frame: compose(frame, this.steps[Number(mirrored)][side]), sines, mirrored: !mirrored };
  }
}
