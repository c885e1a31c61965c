// Where a network is seen from. Everything is worked out from differences of polar coordinates, so a node
// at r = 37 comes to the centre as exactly as one at r = 1.

const MOST = 300;

/**
 * Return the point (r, angle) as it is seen from (from, 0), facing outwards: x, y and t on the hyperboloid. With
 * `from` negative, this goes back from such a view to the view from the origin.
 */
export function seen(from, r, angle) {
  const bend = 2 * Math.sinh(r) * Math.sin(angle / 2) ** 2;
  return [
    Math.sinh(r - from) - Math.cosh(from) * bend,
    Math.sinh(r) * Math.sin(angle),
    Math.cosh(r - from) + Math.sinh(from) * bend,
  ];
}

/** The point of the plane that is at the centre of the picture, and how the picture is turned. */
export class Viewpoint {
  /** Its angle is `theta + fine`, as one number has too few digits far out. `turn` is where outwards points. */
  constructor(r = 0, theta = 0, fine = 0, turn = 0) {
    Object.assign(this, { r, theta, fine, turn });
  }

  /** Return the viewpoint that has an `isometry`. */
  static of([ar, ai, br, bi]) {
    const [a, b] = [Math.atan2(ai, ar), Math.atan2(-bi, -br)];
    return new Viewpoint(2 * Math.asinh(Math.hypot(br, bi)), b - a, 0, a + b);
  }

  /** The isometry of the disk that turns the plane into this view of it. It is precise only near the origin. */
  get isometry() {
    const [a, b] = [this.turn - this.theta - this.fine, this.turn + this.theta + this.fine].map((angle) => angle / 2);
    const [cosh, sinh] = [Math.cosh(this.r / 2), Math.sinh(this.r / 2)];
    return [cosh * Math.cos(a), cosh * Math.sin(a), -sinh * Math.cos(b), -sinh * Math.sin(b)];
  }

  /** Return the angle from here to `theta`. Close angles subtract exactly. */
  angleTo(theta, offset = 0) {
    return theta - this.theta + (offset - this.fine);
  }

  /** Return the r of the point at a distance in a direction of the screen, and its angle from here. */
  reach(distance, direction) {
    const angle = direction - this.turn;
    const bend = 2 * Math.sinh(distance) * Math.cos(angle / 2) ** 2;
    const x = Math.sinh(this.r - distance) + Math.cosh(this.r) * bend;
    const y = Math.sinh(distance) * Math.sin(angle);
    return [Math.min(Math.asinh(Math.hypot(x, y)), MOST), Math.atan2(y, x)];
  }

  /** Go to a point, turned so that the place left behind lies in the direction `back`. */
  #at(r, theta, fine, back) {
    const there = new Viewpoint(r, theta, fine);
    const [x, y] = seen(r, this.r, there.angleTo(this.theta, this.fine));
    there.turn = back - Math.atan2(y, x);
    return there;
  }

  /** Return the viewpoint at a distance in a direction of the screen, with this one in the direction `back`. */
  moved(distance, direction, back = direction + Math.PI) {
    if (distance < 1e-6) return this;
    const [r, angle] = this.reach(distance, direction);
    const fine = this.fine + angle;
    const theta = this.theta + fine;
    return this.#at(r, theta, fine - (theta - this.theta), back);
  }

  /** Return the viewpoint at exactly (r, theta), with the distance and direction from there to here. */
  flight(r, theta) {
    const [x, y] = seen(this.r, r, this.angleTo(theta));
    const distance = Math.asinh(Math.hypot(x, y));
    const back = Math.atan2(y, x) + this.turn + Math.PI;
    const to = distance < 1e-6 ? new Viewpoint(r, theta, 0, this.turn + theta - this.theta) : this.#at(r, theta, 0, back);
    return { to, distance, back };
  }
}
