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
  /** The radius, in the Poincaré disk, beyond which it shows nothing. */
  cut = 1;
  /** A second picture of the plane that is drawn along with it. */
  shadow = null;

  constructor(amount = 1) {
    this.amount = amount;
  }

  /** Return whether it shows a point at all. */
  covers(x, y) {
    return x * x + y * y < this.cut * this.cut;
  }

  /** Project a point of the circle of radius `cut`, as far as it bounds the picture. */
  border(x, y) {
    this.project(x, y);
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

const HALF_BAND = 0.6; // how far the band reaches above and below its middle

/** The band: z → gain · artanh(opening · z) / opening. */
class Band extends PlaneModel {
  #opening = Math.max(OPENING * this.amount, 1e-6);
  #gain = 1 + ((HALF_BAND * 4) / Math.PI - 1) * this.amount;

  project(x, y) {
    const u = this.#opening * x, v = this.#opening * y, factor = this.#gain / this.#opening;
    this.x = (factor * Math.log1p((4 * u) / ((1 - u) ** 2 + v * v))) / 4;
    this.y = (factor * Math.atan2(2 * v, 1 - u * u - v * v)) / 2;
  }

  unproject([x, y]) {
    const factor = (2 * this.#opening) / this.#gain;
    const u = factor * x, v = Math.min(Math.max(factor * y, -3), 3); // further out, it would repeat
    const below = this.#opening * (Math.cosh(u) + Math.cos(v));
    return [Math.sinh(u) / below, Math.sin(v) / below];
  }

  stretch(x, y) {
    const square = this.#opening ** 2;
    return this.#gain / Math.sqrt((1 - square * (x * x - y * y)) ** 2 + (2 * square * x * y) ** 2);
  }

  circle() {
    return null;
  }
}

const TILT = (62 * Math.PI) / 180; // between the line of sight and the hyperboloid's axis
const UNIT = 0.22; // the radius of the disk under the hyperboloid
const DROP = 3.5; // how far below the middle of the picture the point of projection is, in those radii
const CUT = 0.8;

/** The Poincaré disk as it lies under the hyperboloid, seen at a slant. */
class Shadow extends PlaneModel {
  horizonShare = 0.7;
  #cos = Math.cos(TILT);
  #height = Math.sin(TILT) - DROP;

  project(x, y) {
    this.x = UNIT * x;
    this.y = UNIT * (this.#cos * y + this.#height);
  }

  unproject([x, y]) {
    return [x / UNIT, (y / UNIT - this.#height) / this.#cos];
  }

  stretch() {
    return UNIT * Math.sqrt(this.#cos);
  }

  circle() {
    return null;
  }
}

/**
 * The hyperboloid, cut off like a bowl and seen from the side. The point (x, y) goes to h · (x, y, 1), measured from
 * the point of projection, where h = (1 + amount) / (1 − amount · (x² + y²)). The near wall would hide the rest, so it
 * is folded outwards, beyond the border. `stretch` is that along the horizontal circles.
 */
class Hyperboloid extends PlaneModel {
  cut = 1 + (CUT - 1) * this.amount;
  shadow = this.amount === 1 ? new Shadow() : null;
  #cos = Math.cos(TILT * this.amount);
  #sin = Math.sin(TILT * this.amount);
  #unit = 1 / (1 + (1 / UNIT - 1) * this.amount);
  #drop = DROP * this.amount;
  #half = (1 + this.amount) / 2;

  project(x, y) {
    this.#see(x, y, 2);
  }

  border(x, y) {
    this.#see(x, y, 1);
  }

  /** Solve a quadratic for h. Its smaller root is on the far wall. */
  unproject([x, y]) {
    const { amount } = this, cos = this.#cos, sin = this.#sin;
    const across = x / this.#unit, contour = this.#contour(across), folded = y / this.#unit + this.#drop;
    const near = folded < contour, up = near ? 2 * contour - folded : folded;
    const a = 1 - (amount * sin * sin) / (cos * cos);
    const b = 1 + amount - (2 * amount * up * sin) / (cos * cos);
    const c = amount * (across * across + (up * up) / (cos * cos));
    const root = Math.sqrt(Math.max(b * b + 4 * a * c, 0));
    const height = near ? (b - root) / (2 * a) : b > 0 ? (b + root) / (2 * a) : (2 * c) / (root - b);
    return [across / height, (up / height - sin) / cos];
  }

  stretch(x, y) {
    return this.#unit * this.#height(x, y);
  }

  covers(x, y) {
    return super.covers(x, y) && !this.#isNear(this.#height(x, y), y);
  }

  circle() {
    return null;
  }

  #height(x, y) {
    return (1 + this.amount) / Math.max(1 - this.amount * (x * x + y * y), 1e-3);
  }

  #isNear(height, y) {
    return this.#cos * (height - this.#half) + this.#sin * this.amount * height * y < 0;
  }

  /** Project a point. One on the near wall moves towards the contour by `fold` times its distance from that. */
  #see(x, y, fold) {
    const height = this.#height(x, y);
    let up = height * (this.#cos * y + this.#sin);
    if (this.#isNear(height, y)) up += fold * (this.#contour(height * x) - up);
    this.x = this.#unit * height * x;
    this.y = this.#unit * (up - this.#drop);
  }

  /** Return the height of the hyperbola that bounds the bowl below. Seen from steeply above, there is none. */
  #contour(across) {
    const slope = this.#sin ** 2 - this.#cos ** 2 / this.amount;
    return slope > 0 ? this.#half * this.#sin + Math.sqrt((this.#half ** 2 + this.amount * across * across) * slope) : -Infinity;
  }
}

/** Every model's class, by the name that links use. */
export const PLANE_MODELS = { poincare: Poincare, halfplane: HalfPlane, klein: Klein, band: Band, hyperboloid: Hyperboloid };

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
