// Isometries of the unit disk, z → (az + b) / (b̄z + ā), as [re a, im a, re b, im b] with determinant 1.
// Points are [x, y].

/** Return the isometry that does the second and then the first. */
export function compose([ar, ai, br, bi], [cr, ci, dr, di]) {
  const product = [
    ar * cr - ai * ci + br * dr + bi * di,
    ar * ci + ai * cr + bi * dr - br * di,
    ar * dr - ai * di + br * cr + bi * ci,
    ar * di + ai * dr + bi * cr - br * ci,
  ];
  // Restore the determinant through |a|, so that rounding cannot build up during a long walk.
  const factor = Math.hypot(1, product[2], product[3]) / Math.hypot(product[0], product[1]);
  return [product[0] * factor, product[1] * factor, product[2], product[3]];
}

/** Return the isometry that undoes this one. */
export function inverse([ar, ai, br, bi]) {
  return [ar, -ai, -br, -bi];
}

/** Return the image of a point. */
export function apply([ar, ai, br, bi], [x, y]) {
  const [nr, ni] = [ar * x - ai * y + br, ar * y + ai * x + bi];
  const [dr, di] = [br * x + bi * y + ar, br * y - bi * x - ai];
  const norm = dr * dr + di * di;
  return [(nr * dr + ni * di) / norm, (ni * dr - nr * di) / norm];
}

/** Write the images of the points of a flat list of x and y into `target`, without allocating. */
export function applyAll([ar, ai, br, bi], source, target) {
  for (let at = 0; at < source.length; at += 2) {
    const x = source[at], y = source[at + 1];
    const nr = ar * x - ai * y + br, ni = ar * y + ai * x + bi;
    const dr = br * x + bi * y + ar, di = br * y - bi * x - ai;
    const norm = dr * dr + di * di;
    target[at] = (nr * dr + ni * di) / norm;
    target[at + 1] = (ni * dr - nr * di) / norm;
  }
}

/** Return the isometry that turns about the centre by `angle`, then carries the centre straight to (x, y). */
export function placing({ x, y, angle = 0 }) {
  const size = 1 / Math.sqrt(1 - x * x - y * y);
  const [ar, ai] = [size * Math.cos(angle / 2), size * Math.sin(angle / 2)];
  return [ar, ai, x * ar + y * ai, y * ar - x * ai];
}

/** Return the argument of `placing` that gives this isometry. */
export function placement(isometry) {
  const [x, y] = apply(isometry, [0, 0]);
  const [ar, ai] = isometry;
  return { x, y, angle: Math.atan2(2 * ar * ai, ar * ar - ai * ai) };
}

/** Return the shift of the centre by a distance, in a direction. */
export function shift(length, direction) {
  const sinh = Math.sinh(length / 2);
  return [Math.cosh(length / 2), 0, sinh * Math.cos(direction), sinh * Math.sin(direction)];
}

/** Return the shift along the geodesic from p to q. That from q to p undoes it. */
export function carrying(p, q) {
  const toP = placing({ x: p[0], y: p[1] });
  const [x, y] = apply(inverse(toP), q);
  return compose(compose(toP, placing({ x, y })), inverse(toP));
}

/** Return the isometry from p to q that keeps the top of the disk, which in the half-plane is a slide and a zoom. */
export function sliding(p, q) {
  const [toP, toQ] = [p, q].map(([x, y]) => {
    const [upX, upY] = apply(placing({ x: -x, y: -y }), [0, 1]);
    return placing({ x, y, angle: Math.atan2(-upX, upY) });
  });
  return compose(toQ, inverse(toP));
}

/** Return how far an isometry moves the centre. */
export function distance([, , br, bi]) {
  return 2 * Math.asinh(Math.hypot(br, bi));
}

/** Return the isometry that does a share of what this one does. */
export function part(isometry, share) {
  const { x, y, angle } = placement(isometry);
  const turn = placing({ x: 0, y: 0, angle: angle * share });
  return compose(shift(distance(isometry) * share, Math.atan2(y, x)), turn);
}
