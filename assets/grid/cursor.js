// Shows what a click at the spot under the pointer would take or make.

import { Brush } from "#grid/brush.js";
import { drawPreview } from "#grid/construction.js";
import { apply } from "#canvas/isometry.js";
import { shortText } from "#grid/patch.js";
import { faceAt, snaps } from "#grid/pointing.js";
import { BRUSHES, NIBS } from "#grid/strokes.js";

/** Mark the vertex, the face or the brush's reach, or sketch the next figure from the construction's `values`. */
export function drawCursor(picture, spot, values) {
  const { screen, camera, look, faces, construction } = picture, { tool, colors } = look, { patch } = camera;
  const vertex = apply(camera.place(spot.row), [0, 0]);
  const face = tool === "select" ? faceAt(picture, spot) : -1;
  if (NIBS.includes(tool)) return;
  if (tool !== "select" && !BRUSHES.includes(tool)) {
    if (snaps(look, spot)) drawRing(screen, vertex, 0.7 * spot.reach, colors);
    const chosen = construction.chosen.map((name) => values.get(name));
    drawPreview(screen, tool, chosen, snaps(look, spot) ? vertex : spot.onScreen, colors);
  } else if (face >= 0) {
    screen.stroke(faces.path(screen, camera.view, face), colors.ink, 2);
  } else if (tool !== "select" && look.brush) {
    drawRing(screen, spot.onScreen, Brush.radius(patch, look.brush), colors);
  } else {
    drawRing(screen, vertex, (faces.length ? 0.2 : 0.6) * Math.min(patch.prototile(spot.row).radius, 0.6), colors);
  }
}

/** Return the words for the face or the vertex at a spot, or none while an instrument is in hand. */
export function describeSpot(picture, spot, painted) {
  const { camera, look, faces, shading, color_sets } = picture;
  if (look.tool !== "select" && !BRUSHES.includes(look.tool)) return "";
  const face = look.tool === "select" ? faceAt(picture, spot) : -1;
  if (face >= 0) return faces.describe(face);
  const value = ["ring", ""].includes(shading.name) ? "" : `${shading.name} ${shading.values[spot.row]}`;
  const parts = [camera.patch.prototile(spot.row).name, shortText(spot.address, 12), value, color_sets[painted[spot.row]]?.words];
  return parts.filter(Boolean).join(" · ");
}

/** Draw a ring of a hyperbolic radius round a point. */
function drawRing(screen, point, size, colors) {
  const path = new Path2D();
  screen.circle(path, ...point, size);
  screen.stroke(path, colors.card, 4);
  screen.stroke(path, colors.ink, 1.75);
}
