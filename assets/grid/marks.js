// Draws what lies over the tiling: lines through rows, pins, and the pointers to pins out of view.

import { apply, inverse, placing } from "#canvas/isometry.js";
import style from "#style";

const STYLE = style.marks;

/** Draw the lines of the marks layer, from back to front. */
export function drawLines(screen, camera, lines, colors) {
  const unit = Math.min(camera.patch.edge, 0.9);
  for (const line of lines) {
    const points = line.rows.map((row) => (Array.isArray(row) ? apply(camera.view, row) : apply(camera.place(row), [0, 0])));
    const widthAt = (point) => {
      const edge = unit * screen.scaleAt(point);
      // Keep a path visible on a fine grid, but let it shrink towards the rim.
      return line.width * Math.min(Math.max(edge, Math.min(STYLE.edge_pixels.least, 6 * edge)), STYLE.edge_pixels.most);
    };
    const color = colors[line.color];
    if (points.length === 1) screen.fill(dot(screen.toPixels(points[0]), widthAt(points[0]) / 2), color, line.alpha);
    else if (line.alpha) drawTranslucent(screen, points, line, color, widthAt);
    else drawSolid(screen, points, line, color, widthAt);
  }
}

/** Draw a whole line in one stroke, since overlapping strokes would darken its joints. */
function drawTranslucent(screen, points, { width, alpha }, color, widthAt) {
  const path = new Path2D();
  screen.moveTo(path, ...points[0]);
  points.slice(1).forEach((point, at) => screen.geodesic(path, ...points[at], ...point));
  const mean = points.reduce((sum, point) => sum + widthAt(point), 0) / points.length;
  screen.stroke(path, color, width < 0.05 ? STYLE.thin_line_width : mean, alpha, "round");
}

/** Draw a line edge by edge, each as wide as suits its place. */
function drawSolid(screen, points, { dashed, arrows, dots }, color, widthAt) {
  for (let at = 1; at < points.length; at++) {
    const [from, to] = [points[at - 1], points[at]];
    const middle = partWay(from, to, 0.5);
    const width = widthAt(middle);
    if (width < 0.3) continue;
    const path = new Path2D();
    screen.moveTo(path, ...from);
    screen.geodesic(path, ...from, ...to);
    screen.context.setLineDash(dashed ? STYLE.dashes.map((share) => share * width) : []);
    screen.stroke(path, color, width, 1, dashed ? "butt" : "round");
    screen.context.setLineDash([]);
    if (!dots) continue;
    const [start, end] = [from, to].map((point) => screen.toPixels(point));
    if (arrows && Math.hypot(end[0] - start[0], end[1] - start[1]) > 5 * width) {
      const [tail, tip] = [middle, partWay(from, to, 0.51)].map((point) => screen.toPixels(point));
      screen.fill(arrowhead(tail, Math.atan2(tip[1] - tail[1], tip[0] - tail[0]), STYLE.arrow_size * width), color);
    }
    screen.fill(dot(end, STYLE.dot_size * widthAt(to)), color);
  }
}

/** Return the point a share of the way along the geodesic from p to q. */
function partWay(p, q, share) {
  const toP = placing({ x: p[0], y: p[1] });
  const [x, y] = apply(inverse(toP), q);
  const far = Math.hypot(x, y);
  const factor = far ? Math.tanh(share * Math.atanh(Math.min(far, 1))) / far : 0;
  return apply(toP, [x * factor, y * factor]);
}

function arrowhead([left, top], angle, size) {
  const path = new Path2D();
  for (const turn of [0, 2.25, -2.25]) {
    path.lineTo(left + size * Math.cos(angle + turn), top + size * Math.sin(angle + turn));
  }
  return path;
}

/** Return the path of a circle, in pixels. */
export function dot([left, top], radius) {
  const path = new Path2D();
  path.arc(left, top, radius, 0, 2 * Math.PI);
  return path;
}

/** Draw each pin at its vertex or, out of view, as a pointer at the rim. Returns the pointers. */
export function drawPins(screen, camera, pins, colors) {
  const pointers = [], { planeModel } = screen;
  for (const pin of pins) {
    const point = apply(camera.view, [pin.x, pin.y]);
    const surface = planeModel.shadow && !planeModel.covers(...point) ? planeModel.shadow : planeModel;
    const edge = Math.sinh(camera.patch.edge) * screen.on(surface, () => screen.scaleAt(point));
    let pixels = screen.on(surface, () => screen.toPixels(point));
    let radius = Math.min(Math.max(STYLE.pin_radius.share * edge, STYLE.pin_radius.least), STYLE.pin_radius.most);
    if (edge < STYLE.least_pinned_edge || !screen.on(surface, () => screen.shows(...point, 0))) {
      const atRim = screen.on(surface, () => !screen.round(1) && screen.shows(...point, 0) && pointerAtRim(screen, point, pointers));
      const pointer = atRim || pointerOnCircle(screen, pixels, pointers);
      ({ pixels } = pointer);
      radius = STYLE.pointer_radius;
      screen.fill(arrowhead(ahead(pixels, pointer.angle, 12), pointer.angle, 9), colors[pin.color]);
      pointers.push({ ...pointer, pin, radius });
    }
    screen.stroke(dot(pixels, radius), colors.card, 4);
    screen.fill(dot(pixels, radius), colors[pin.color]);
    screen.text(pin.label, pixels, (1.3 * radius) / Math.sqrt(pin.label.length), colors.card, { weight: 700 });
  }
  return pointers;
}

const ahead = ([left, top], angle, length) => [left + length * Math.cos(angle), top + length * Math.sin(angle)];

/** Return the place and the direction of a pointer on the largest circle in view. Two far vertices often lie the same way. */
function pointerOnCircle(screen, [left, top], others) {
  let angle = Math.atan2(top - screen.y, left - screen.x);
  if (others.some((other) => Math.cos(other.angle - angle) > Math.cos((2 * STYLE.pointer_radius) / screen.fitted))) {
    angle = others[0].angle + (2.2 * STYLE.pointer_radius) / screen.fitted;
  }
  return { angle, pixels: ahead([screen.x, screen.y], angle, Math.min(screen.radius, screen.fitted) - 6) };
}

/** Return those of a pointer whose tip is on a point, for a model whose rim is not round. */
function pointerAtRim(screen, point, others) {
  const [tip, inner] = [1, 0.99].map((share) => screen.toPixels(point.map((part) => share * part)));
  const angle = Math.atan2(tip[1] - inner[1], tip[0] - inner[0]);
  let pixels = ahead(tip, angle, -21);
  const overlaps = (other) => Math.hypot(other.pixels[0] - pixels[0], other.pixels[1] - pixels[1]) < 2 * STYLE.pointer_radius;
  while (others.some(overlaps)) pixels = ahead(pixels, angle + Math.PI / 2, 2.2 * STYLE.pointer_radius);
  return { angle, pixels };
}
