// What lies under the pointer on a grid: a vertex, a face or a free point.

import { apply, inverse } from "#canvas/isometry.js";

const REACH = matchMedia("(pointer: coarse)").matches ? 20 : 12; // pixels within which a point or a curve is taken
const CORNER = 0.45; // among filled faces, the share of a vertex's cell within which the vertex is taken

/**
 * Return the spot at a place on the canvas, or null if there is none. It has the `row` and the `address` of the nearest
 * vertex, the `point` in that vertex's disk and `onScreen`, the `reach` of a click as a length, and whether it is `atVertex`.
 */
export function spotAt(screen, camera, pixels) {
  const onScreen = screen.pointAt(pixels);
  if (!onScreen) return null;
  const { patch } = camera, inPatch = camera.toPatch(onScreen), row = patch.cellAt(inPatch);
  if (!patch.touches(row, inPatch)) return null;
  const point = apply(inverse(patch.frame(row)), inPatch), away = 2 * Math.atanh(Math.hypot(...point));
  const reach = Math.min(REACH / screen.on(screen.surfaceAt(pixels), () => screen.scaleAt(onScreen)), 1);
  const atVertex = away < Math.min(1.4 * reach, CORNER * patch.prototile(row).radius);
  return { row, address: patch.address(row), point, onScreen, reach, away, atVertex };
}

/** Return the name of the nearest free point within reach of a place, given the values of the items on screen. */
export function freePointAt(screen, items, values, pixels) {
  const surface = screen.surfaceAt(pixels);
  let [best, least] = [null, REACH];
  for (const { name, kind } of items) {
    const point = values.get(name);
    if (kind !== "point" || !point || !surface.covers(...point)) continue;
    const [left, top] = screen.on(surface, () => screen.toPixels(point));
    const away = Math.hypot(left - pixels[0], top - pixels[1]);
    if (away <= least) [best, least] = [name, away];
  }
  return best;
}

/** Return whether a point that is put at a spot goes onto its vertex. */
export function snaps(look, { away, reach }) {
  return look.snap && away <= reach;
}

/** Return the face that a click at a spot would select, or -1 if it would take the vertex. */
export function faceAt({ faces, camera }, { atVertex, onScreen }) {
  return atVertex ? -1 : faces.at(camera.toPatch(onScreen));
}
