// The points and curves of ruler and compass, as core/geometry/curves.py makes them.
//
// A point is [x, y]. A curve has `arcs`, each given by three of its points, and an `axis` if it is straight.

import { apply, carrying, compose, inverse, placing } from "#canvas/isometry.js";

const SAMPLES = Array.from({ length: 65 }, (_, at) => 0.5 - 0.5 * Math.cos((Math.PI * at) / 64));
const TURN = 2 * Math.PI;
const ENDS = [[-1, 0], [1, 0]];

const at = ([x, y], angle = 0) => placing({ x, y, angle });
const seenFrom = (p, q) => apply([1, 0, -p[0], -p[1]], q);
/** Return the angle from the direction of q to that of p, as seen from the centre. */
const turn = ([px, py], [qx, qy]) => Math.atan2(py * qx - px * qy, px * qx + py * qy);
const distance = (p, q) => 2 * Math.atanh(Math.min(Math.hypot(...seenFrom(p, q)), 1 - 1e-16));

/** Return the frame that stands at p and faces q. */
export const heading = (p, q) => at(p, turn(seenFrom(p, q), [1, 0]));

/** Call `visit` with x and y of enough points of an arc to draw it by straight steps. */
export function alongArc([[px, py], [mx, my], [qx, qy]], visit) {
  const bend = turn([qx - mx, qy - my], [mx - px, my - py]), sine = Math.sin(bend);
  for (const sample of SAMPLES) {
    const share = Math.abs(bend) > 1e-9 ? Math.sin(bend * sample) / sine : sample;
    const real = share * Math.cos(bend * (sample - 1)), imaginary = share * Math.sin(bend * (sample - 1));
    visit(px + (qx - px) * real - (qy - py) * imaginary, py + (qx - px) * imaginary + (qy - py) * real);
  }
}

function segment(p, q) {
  const axis = heading(p, q), length = distance(p, q);
  return { arcs: [[p, apply(axis, [Math.tanh(length / 4), 0]), q]], axis, length };
}

function line(p, q) {
  const axis = heading(p, q);
  return { arcs: [[apply(axis, ENDS[0]), p, apply(axis, ENDS[1])]], axis };
}

function polygon(...corners) {
  const next = (place) => corners[(place + 1) % corners.length];
  const arcs = corners.map((corner, place) => segment(corner, next(place)).arcs[0]);
  let area = 0;
  corners.forEach((corner, place) => {
    const [[px, py], [qx, qy]] = [corner, next(place)].map((point) => seenFrom(corners[0], point));
    area += 2 * Math.atan2(px * qy - py * qx, 1 - px * qx - py * qy);
  });
  const angles = corners.map((corner, place) => {
    const angle = turn(seenFrom(corner, corners.at(place - 1)), seenFrom(corner, next(place)));
    return corners.length === 3 ? Math.abs(angle) : ((area > 0 ? angle : -angle) + TURN) % TURN;
  });
  const sum = angles.reduce((total, angle) => total + angle);
  const crosses = Math.abs((corners.length - 2) * Math.PI - sum - Math.abs(area)) > 0.01;
  return crosses ? { arcs } : { arcs, angles, sum, area: Math.abs(area), anticlockwise: area > 0 };
}

function circle(center, point) {
  const frame = heading(center, point), radius = distance(center, point), size = Math.tanh(radius / 2);
  return { arcs: [size, -size].map((side) => [point, apply(frame, [0, side]), apply(frame, [-size, 0])]), radius };
}

function horocycle(point, towards) {
  const frame = heading(point, towards);
  return { arcs: [0.5, -0.5].map((side) => [point, apply(frame, [0.5, side]), apply(frame, ENDS[1])]) };
}

function perpendicular({ axis }, point) {
  const [x, y] = apply(inverse(axis), point), ahead = Math.hypot(1 + x, y), behind = Math.hypot(1 - x, y);
  const foot = compose(axis, at([(ahead - behind) / (ahead + behind), 0]));
  return line(apply(foot, [0, 0]), apply(foot, [0, 1]));
}

/** How each kind of item is made from the values of its parts. A rotation is given its degrees too. */
export const KINDS = {
  segment,
  line,
  polygon,
  circle,
  horocycle,
  perpendicular,
  equidistant: ({ axis }, point) => ({ arcs: [[apply(axis, ENDS[0]), point, apply(axis, ENDS[1])]] }),
  parallels: ({ axis }, point) => ({ arcs: ENDS.map((end) => line(point, apply(axis, end)).arcs[0]) }),
  reflected: (point, { axis }) => {
    const [x, y] = apply(inverse(axis), point);
    return apply(axis, [x, -y]);
  },
  rotated: (point, center, degrees) => apply(at(center, (degrees * Math.PI) / 180), seenFrom(center, point)),
  translated: (point, start, end) => apply(carrying(start, end), point),
};

/** Return the value of each item by name, given `place`, which returns that of a free point or null. */
export function evaluate(items, place) {
  const values = new Map();
  for (const item of items) {
    const { name, kind, parts, degrees } = item;
    if (!parts.every((part) => values.has(part))) continue;
    const given = parts.map((part) => values.get(part));
    const value = kind === "point" ? place(item) : KINDS[kind](...given, ...(kind === "rotated" ? [degrees] : []));
    if (value) values.set(name, value);
  }
  return values;
}
