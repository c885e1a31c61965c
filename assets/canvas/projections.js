// The models of the plane, as maps from the Poincaré disk. Any blend of them is one too.

const DURATION = 700;
const MODELS = { poincare: [0, 0], halfplane: [1, 0], klein: [0, 1] };
const OPEN = 0.998; // the half-plane is a disk so large that its rim looks straight
const FLOOR = 0.9; // how far down the rim of the half-plane is, in radii of the disk
const LIFT = 0.45; // how far above that the centre is

export class Model {
  name = null;
  /** How far the disk has opened into the half-plane, and how far its geodesics have been pulled straight. */
  open = 0;
  straight = 0;
  #change = null;

  get changing() {
    return Boolean(this.#change);
  }

  get plain() {
    return !this.open && !this.straight;
  }

  choose(name, animated) {
    if (name === this.name) return;
    const still = !this.name || !animated || matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.#change = { from: [this.open, this.straight], start: still ? -Infinity : performance.now() };
    this.name = name;
    this.advance();
  }

  advance() {
    if (!this.#change) return;
    const done = Math.min((performance.now() - this.#change.start) / DURATION, 1);
    const left = 1 - done * done * (3 - 2 * done);
    const to = [OPEN * MODELS[this.name][0], MODELS[this.name][1]];
    [this.open, this.straight] = to.map((end, at) => end + (this.#change.from[at] - end) * left);
    this.gain = 1 + (2 * LIFT - 1) * this.open;
    this.drop = (FLOOR - LIFT) * this.open;
    if (!left) this.#change = null;
  }

  /** Sets `x` and `y`, so that a frame allocates nothing. */
  project(x, y) {
    const { open, straight } = this;
    const pull = (1 + straight) / (1 + straight * (x * x + y * y));
    const u = x * pull, v = y * pull;
    const real = 1 - open * v, imaginary = open * u;
    const factor = this.gain / (real * real + imaginary * imaginary);
    this.x = factor * (u * real + v * imaginary);
    this.y = factor * (v * real - u * imaginary) - this.drop;
  }

  /** A point beyond the rim comes out beyond the rim. */
  back([x, height]) {
    const [{ open, straight }, y] = [this, height + this.drop];
    const [real, imaginary] = [this.gain + open * y, -open * x];
    const norm = real * real + imaginary * imaginary;
    const [u, v] = [(x * real + y * imaginary) / norm, (y * real - x * imaginary) / norm];
    const square = u * u + v * v;
    const pull = square >= 1 ? 1 : 2 / (1 + straight + Math.sqrt((1 + straight) ** 2 - 4 * straight * square));
    return [u * pull, v * pull];
  }

  /** How much larger things are at a point. Klein's model squashes them, so this is a mean. */
  stretch(x, y) {
    const { open, straight } = this;
    const square = straight * (x * x + y * y), pull = (1 + straight) / (1 + square);
    const squash = Math.sqrt(Math.max(1 - square, 0) / (1 + square));
    return (this.gain * pull * squash) / ((1 - open * y * pull) ** 2 + (open * x * pull) ** 2);
  }

  /** The circle of a radius round the disk's centre is still a circle: the height of its middle, and its radius. */
  circle(radius) {
    const [top, bottom] = [radius, -radius].map((y) => (this.project(0, y), this.y));
    return [(top + bottom) / 2, (top - bottom) / 2];
  }
}
