// Draws a construction with its measures. viz/figure/construction.py does so in a figure.

import { alongArc, heading, KINDS } from "#grid/curves.js";
import { apply } from "#canvas/isometry.js";
import { dot } from "#grid/marks.js";
import style from "#style";

const STYLE = style.drawing;
const LEAST_SCALE = 1.5; // pixels to a unit of length, below which a point is not drawn
const NAME_GAP = 17; // pixels

const degrees = (angle) => `${((180 * angle) / Math.PI).toFixed(1)}°`;
const isPoint = Array.isArray;
const apart = (p, q) => Math.hypot(p[0] - q[0], p[1] - q[1]);

/** Draw the items, whose `values` are in the screen's disk. A `small` surface has no words, and `hurried` curves no casing. */
export function drawConstruction(screen, { items, chosen }, values, colors, small, hurried) {
  const shown = items.filter(({ name }) => values.has(name));
  const curves = shown.filter(({ name }) => !isPoint(values.get(name))).map((item) => ({
    ...item,
    path: pathOf(screen, item.kind, values.get(item.name)),
    color: colors[chosen.includes(item.name) ? "a" : (STYLE.curve_colors[item.kind] ?? "ink")],
  }));
  const share = small ? 0.5 : 1;
  for (const { kind, path } of curves) if (kind === "polygon") screen.fill(path, colors.b, STYLE.polygon_opacity);
  for (const { path } of hurried ? [] : curves) screen.stroke(path, colors.card, share * STYLE.casing_width, 0.8);
  for (const { path, color } of curves) screen.stroke(path, color, share * STYLE.curve_width);
  const words = small ? [] : curves.flatMap(({ name }) => measures(screen, values.get(name), colors));
  for (const { name, kind } of shown) {
    const point = values.get(name);
    if (!isPoint(point) || screen.scaleAt(point) < LEAST_SCALE * share) continue;
    const pixels = screen.toPixels(point), radius = share * Math.min(STYLE.point_radius, 2 + screen.scaleAt(point) / 6);
    screen.fill(dot(pixels, radius + 1.5), kind === "point" ? colors.card : colors.ink);
    screen.fill(dot(pixels, radius), chosen.includes(name) ? colors.a : kind === "point" ? colors.b : colors.card);
    if (radius === STYLE.point_radius) words.push([name, namePlace(screen, name, pixels, curves, values), colors.b]);
  }
  for (const [text, pixels, color] of words) screen.text(text, pixels, STYLE.measure_size, color, { halo: colors.card, weight: 700 });
}

/** Draw faintly the figure that a click at `point` would make of the values that are `chosen`. */
export function drawPreview(screen, tool, chosen, point, colors) {
  if (!chosen.length || chosen.includes(undefined)) return;
  const stroke = (kind, ...parts) => screen.stroke(pathOf(screen, kind, KINDS[kind](...parts)), colors.a, 1.5);
  const lined = ["equidistant", "perpendicular", "parallels"].includes(tool);
  if (tool === "triangle" || tool === "polygon") {
    if (chosen.every(isPoint)) chosen.forEach((corner, at) => stroke("segment", corner, chosen[at + 1] ?? point));
  } else if (lined ? chosen[0].axis : ["segment", "line", "circle", "horocycle"].includes(tool) && isPoint(chosen[0])) {
    stroke(tool, chosen[0], point);
  }
}

/** Return where the name of a point is written: outside the first polygon that has it as a corner, or else above it. */
function namePlace(screen, name, pixels, curves, values) {
  const polygon = curves.find(({ kind, parts }) => kind === "polygon" && parts.includes(name));
  let [right, down] = [1, -1];
  for (const corner of polygon?.parts ?? []) {
    const [left, top] = screen.toPixels(values.get(corner));
    [right, down] = [right + pixels[0] - left, down + pixels[1] - top];
  }
  const angle = Math.atan2(down, right);
  return [pixels[0] + NAME_GAP * Math.cos(angle), pixels[1] + NAME_GAP * Math.sin(angle)];
}

function pathOf(screen, kind, { arcs }) {
  const path = new Path2D();
  for (const arc of arcs) {
    const [start, , end] = arc;
    if (kind !== "polygon" || arc === arcs[0]) screen.moveTo(path, ...start);
    if (kind === "polygon" || kind === "segment") screen.geodesic(path, ...start, ...end);
    else if (!addCircular(screen, path, arc)) alongArc(arc, (x, y) => screen.lineTo(path, x, y));
  }
  if (kind === "polygon") path.closePath();
  return path;
}

/** In the Poincaré disk, add an arc as the canvas's own, which is far cheaper to draw than many steps. Returns whether it could. */
function addCircular(screen, path, arc) {
  if (!screen.planeModel.isIdentity) return false;
  const [[px, py], [mx, my], [qx, qy]] = arc.map((point) => screen.toPixels(point));
  const bend = Math.atan2((qy - my) * (mx - px) - (qx - mx) * (my - py), (qx - mx) * (mx - px) + (qy - my) * (my - py));
  if (!(Math.abs(Math.sin(bend)) > 0.01)) return false;
  const lean = 0.5 / Math.tan(bend), left = (px + qx) / 2 - lean * (qy - py), top = (py + qy) / 2 + lean * (qx - px);
  const from = Math.atan2(py - top, px - left);
  path.arc(left, top, Math.hypot(px - left, py - top), from, from + 2 * bend, bend < 0);
  return true;
}

/** Mark the angles of a curve that is large enough, and return its measures, each with a place and a colour. */
function measures(screen, curve, colors) {
  const [start, middle, end] = curve.arcs[0].map((point) => screen.toPixels(point));
  if (!curve.angles) {
    const text = curve.radius ? `r = ${curve.radius.toFixed(2)}` : curve.length?.toFixed(2);
    return text && apart(start, end) > STYLE.least_measured ? [[text, middle, colors.ink]] : [];
  }
  const corners = curve.arcs.map(([corner]) => screen.toPixels(corner));
  if (Math.max(...corners.map((corner) => apart(corner, start))) < 2 * STYLE.least_measured) return [];
  const words = curve.arcs.map(([corner], at) => {
    const frame = heading(corner, curve.anticlockwise ? curve.arcs[at][2] : curve.arcs.at(at - 1)[0]);
    const toward = (share, length) => {
      const angle = share * curve.angles[at];
      const near = screen.toPixels(apply(frame, [1e-4 * Math.cos(angle), 1e-4 * Math.sin(angle)]));
      return corners[at].map((part, axis) => part + ((near[axis] - part) * length) / apart(near, corners[at]));
    };
    const mark = new Path2D();
    for (let step = 0; step <= 12; step++) mark.lineTo(...toward(step / 12, STYLE.angle_radius));
    screen.stroke(mark, colors.ink, 1);
    return [degrees(curve.angles[at]), toward(0.5, 2.1 * STYLE.angle_radius), colors.ink];
  });
  const left = corners.reduce((sum, corner) => sum + corner[0], 0) / corners.length;
  const below = Math.max(...corners.map((corner) => corner[1])) + 36;
  return [...words, [`sum ${degrees(curve.sum)}, area ${curve.area.toFixed(2)}`, [left, below], colors.ink]];
}
