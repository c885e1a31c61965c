// Points of the plane, where a viewpoint sees them, and the geodesics between them on the screen.

import { seen } from "#network/viewpoint.js";

const ALONG = [-4, -2.2, -1.2, -0.55, 0, 0.55, 1.2, 2.2, 4]; // where a geodesic bends, about its nearest point

/** Points in polar coordinates, with their distances from a viewpoint and their places on the screen. */
export class ProjectedPoints {
  #viewpoint = null;
  #glide = null;
  /** For each point, 1 if a filter hides it. It is null if none is hidden. */
  hidden = null;

  /** Point i is at r[i] and the angle theta[i], or else at base + theta[i] if a base is given. */
  constructor(r, theta, base = null) {
    Object.assign(this, { r, theta, base, length: r.length });
    // Each point's direction and distance from the viewpoint, and its place on the screen.
    for (const name of ["cos", "sin", "far", "left", "top"]) this[name] = new Float64Array(r.length);
  }

  /** Work out each point's direction and distance from a viewpoint. */
  look(viewpoint) {
    if (viewpoint === this.#viewpoint) return;
    this.#viewpoint = viewpoint;
    this.extent = 1;
    const [cos, sin] = [Math.cos(viewpoint.turn), Math.sin(viewpoint.turn)];
    for (let at = 0; at < this.length; at++) {
      this.#see(at, cos, sin);
      if (this.far[at] > this.extent) this.extent = this.far[at];
    }
  }

  /** Let the points start where some others are now, and take some milliseconds to come to their own places. */
  glideFrom(others, duration) {
    const [from, to] = [others, this].map(({ r, theta }) => ({ r: r.slice(), theta: theta.slice() }));
    if (from.r.some((r, at) => r !== to.r[at])) this.#glide = { from, to, duration, start: performance.now() };
  }

  /** Bring a glide up to the present moment, or with `finish` to its end. Returns whether it goes on. */
  advance(finish) {
    if (!this.#glide) return false;
    const { from, to, duration, start } = this.#glide;
    const left = finish ? 0 : (1 + Math.cos(Math.PI * Math.min((performance.now() - start) / duration, 1))) / 2;
    for (let at = 0; at < this.length; at++) {
      const turn = from.theta[at] - to.theta[at];
      this.r[at] = to.r[at] + left * (from.r[at] - to.r[at]);
      this.theta[at] = to.theta[at] + left * (turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI)));
    }
    this.#viewpoint = null;
    if (!left) this.#glide = null;
    return left > 0;
  }

  /** Give one point new coordinates. */
  move(at, r, theta) {
    [this.r[at], this.theta[at]] = [r, theta];
    this.#see(at, Math.cos(this.#viewpoint.turn), Math.sin(this.#viewpoint.turn));
  }

  /**
   * Work out each point's place on the screen. In the polar view, the distance `extent` reaches the rim. Without
   * one, the view is Poincaré's.
   */
  project(screen, extent) {
    Object.assign(this, { screen, scale: extent ? screen.radius / extent : 0 });
    for (let at = 0; at < this.length; at++) this.projectOne(at);
  }

  /** Work out one point's place on the screen. */
  projectOne(at) {
    const out = this.out(this.far[at]);
    this.left[at] = this.screen.x + out * this.cos[at];
    this.top[at] = this.screen.y - out * this.sin[at];
  }

  /** Return how many pixels from the middle a point at some distance is drawn. */
  out(far) {
    return this.scale ? this.scale * far : this.screen.radius * Math.tanh(far / 2);
  }

  /** Return a point's place on the screen. */
  pixels(at) {
    return [this.left[at], this.top[at]];
  }

  /** Return whether a point lies on the canvas, and is not hidden. */
  shows(at) {
    if (this.hidden?.[at]) return false;
    const left = this.left[at], top = this.top[at];
    return left >= 0 && top >= 0 && left <= this.screen.width && top <= this.screen.height;
  }

  /** Return the point nearest to some pixels, or -1 if none is within reach. */
  nearest([left, top], reach) {
    let [best, least] = [-1, reach * reach];
    for (let at = 0; at < this.length; at++) {
      const square = (this.left[at] - left) ** 2 + (this.top[at] - top) ** 2;
      if (square < least && !this.hidden?.[at]) [best, least] = [at, square];
    }
    return best;
  }

  /** Add the geodesic between two points to a path, if both have a place. */
  geodesic(path, from, to) {
    const { screen, left, top, far, cos, sin, scale } = this;
    if (far[from] + far[to] === Infinity) return;
    path.moveTo(left[from], top[from]);
    if (!scale) {
      screen.geodesic(path, ...screen.toDisk(this.pixels(from)), ...screen.toDisk(this.pixels(to)));
      return;
    }
    const length = Math.acosh(Math.max(seen(this.r[from], this.r[to], this.theta[to] - this.theta[from])[2], 1));
    const near = (length + far[from] - far[to]) / 2;
    const whole = Math.sinh(length);
    const [sinhFrom, sinhTo, coshFrom, coshTo] = [Math.sinh(far[from]), Math.sinh(far[to]), Math.cosh(far[from]), Math.cosh(far[to])];
    const points = [left[from], top[from]];
    for (const offset of ALONG) {
      const along = near + offset;
      if (along < 0.05 || along > length - 0.05) continue;
      const p = Math.sinh(length - along) / whole, q = Math.sinh(along) / whole;
      const x = p * sinhFrom * cos[from] + q * sinhTo * cos[to], y = p * sinhFrom * sin[from] + q * sinhTo * sin[to];
      const out = (scale * Math.acosh(Math.max(p * coshFrom + q * coshTo, 1))) / (Math.hypot(x, y) || 1);
      points.push(screen.x + out * x, screen.y - out * y);
    }
    // A spline cuts the corners of its control points. Pushing them outwards brings it back onto the geodesic.
    const onCurve = [...points, left[to], top[to]];
    for (let at = 2; at < points.length; at++) points[at] += (2 * onCurve[at] - onCurve[at - 2] - onCurve[at + 2]) / 8;
    for (let at = 2; at < points.length; at += 2) {
      const last = at + 2 === points.length;
      const x = last ? left[to] : (points[at] + points[at + 2]) / 2, y = last ? top[to] : (points[at + 1] + points[at + 3]) / 2;
      path.quadraticCurveTo(points[at], points[at + 1], x, y);
    }
    if (points.length === 2) path.lineTo(left[to], top[to]);
  }

  #see(at, cos, sin) {
    const viewpoint = this.#viewpoint;
    const angle = this.base === null ? viewpoint.angleTo(this.theta[at]) : viewpoint.angleTo(this.base, this.theta[at]);
    const [x, y] = seen(viewpoint.r, this.r[at], angle);
    const norm = Math.abs(x) + Math.abs(y) < 1e150 ? Math.sqrt(x * x + y * y) : Math.hypot(x, y);
    this.far[at] = Math.asinh(norm);
    this.cos[at] = norm ? (x * cos - y * sin) / norm : 0;
    this.sin[at] = norm ? (x * sin + y * cos) / norm : 0;
  }
}
