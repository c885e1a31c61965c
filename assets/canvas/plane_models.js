// The models of the hyperbolic plane, each as a map from the Poincaré disk. They are applied last, on the way to the
// screen. core/geometry/plane_models.py has the same classes, and both are checked on tests/plane_models.json.

import { carrying, sliding } from "#canvas/isometry.js";

/**
 * A model of the plane, whose unit of length is the radius that the Poincaré disk has on the screen. A subclass supplies:
 *
 * - `project(x, y)`, which sets `this.x` and `this.y` to the image of a point of the disk, so that nothing is allocated;
 * - `unproject([x, y])`, which returns the point of the disk with that image, and one outside the disk if there is none;
 * - `stretch(x, y)`, which returns how much larger things are at a point than in the Poincaré disk.
 *
 * `amount` runs from 0, which must give the Poincaré disk, to 1, which gives the model. That animates a change of model.
 */
export class PlaneModel {
  /** Whether it leaves the disk as it is, which allows for faster drawing. */
  isIdentity = false;
  /** Whether its geodesics are straight lines. */
  isStraight = false;
  /** How far out tiles can be made out, as a share of that distance in the Poincaré disk. */
  horizonShare = 1;
  /** The function that gives the isometry of a drag from one point of the disk to another. */
  dragIsometry = carrying;

  constructor(amount = 1) {
    this.amount = amount;
  }

  /** Return the height of the middle and the radius of the image of |z| = radius, or null if that is not round. */
  circle(radius) {
    const [top, bottom] = [radius, -radius].map((y) => {
      this.project(0, y);
      return this.y;
    });
    return [(top + bottom) / 2, (top - bottom) / 2];
  }
}

/** The Poincaré disk, in which angles are true and geodesics are arcs. */
class Poincare extends PlaneModel {
  isIdentity = true;

  project(x, y) {
    this.x = x;
    this.y = y;
  }

  unproject(point) {
    return point;
  }

  stretch() {
    return 1;
  }
}

const LIFT = 0.45; // the disk's centre goes this far above the half-plane's rim, and as far below the middle
const OPENING = 1 - 1e-6; // at 1, the top of the disk would be a division by zero

/** The upper half-plane: z → gain · z / (1 + i · opening · z) − i · drop. */
class HalfPlane extends PlaneModel {
  dragIsometry = sliding;
  #opening = OPENING * this.amount;
  #gain = 1 + (2 * LIFT - 1) * this.amount;
  #drop = LIFT * this.amount;

  project(x, y) {
    const real = 1 - this.#opening * y, imaginary = this.#opening * x;
    const factor = this.#gain / (real * real + imaginary * imaginary);
    this.x = factor * (x * real + y * imaginary);
    this.y = factor * (y * real - x * imaginary) - this.#drop;
  }

  unproject([x, height]) {
    const y = height + this.#drop;
    const real = this.#gain + this.#opening * y, imaginary = -this.#opening * x;
    const norm = real * real + imaginary * imaginary;
    return [(x * real + y * imaginary) / norm, (y * real - x * imaginary) / norm];
  }

  stretch(x, y) {
    return this.#gain / ((1 - this.#opening * y) ** 2 + (this.#opening * x) ** 2);
  }
}

/** Klein's disk, in which geodesics are straight. It squashes things, so its `stretch` is a mean. */
class Klein extends PlaneModel {
  isStraight = this.amount === 1;
  horizonShare = 1 - 0.33 * this.amount;

  project(x, y) {
    const factor = (1 + this.amount) / (1 + this.amount * (x * x + y * y));
    this.x = factor * x;
    this.y = factor * y;
  }

  unproject([x, y]) {
    const { amount } = this, square = x * x + y * y;
    const factor = square >= 1 ? 1 : 2 / (1 + amount + Math.sqrt((1 + amount) ** 2 - 4 * amount * square));
    return [factor * x, factor * y];
  }

  stretch(x, y) {
    const square = this.amount * (x * x + y * y);
    return (1 + this.amount) * Math.sqrt(Math.max(1 - square, 0) / (1 + square) ** 3);
  }
}

/** Every model's class, by the name that links use. */
export const PLANE_MODELS = { poincare: Poincare, halfplane: HalfPlane, klein: Klein };

const DURATION = 700; // milliseconds

/** The model on show. A change of model goes by way of the Poincaré disk. */
export class ModelTransition {
  current = new Poincare();
  #Target = null;
  #change = null;

  /** Whether a change of model is under way. */
  get changing() {
    return Boolean(this.#change);
  }

  /** Change to the model of a name, at once or by an animation. */
  choose(name, animated) {
    if (PLANE_MODELS[name] === this.#Target) return;
    const still = !this.#Target || !animated || matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.#Target = PLANE_MODELS[name];
    this.#change = { from: this.current, start: still ? -Infinity : performance.now() };
    this.advance();
  }

  /** Bring `current` up to the present moment. */
  advance() {
    if (!this.#change) return;
    const { from, start } = this.#change;
    const time = Math.min((performance.now() - start) / DURATION, 1);
    const closing = from.isIdentity ? 0 : from.amount, opening = this.#Target === Poincare ? 0 : 1;
    const done = (closing + opening) * time * time * (3 - 2 * time);
    if (time === 1) {
      this.current = new this.#Target();
      this.#change = null;
    } else {
      this.current = done < closing ? new from.constructor(closing - done) : new this.#Target(done - closing);
    }
  }
}
