// What a drag does when it does not move the view. A stroke has `move`, which takes pixels, and perhaps `end`.
// `picture` returns the screen, the camera and the layers as they are at the moment.

import { snaps, spotAt } from "#grid/pointing.js";

/** The tools that paint vertices, and those that draw a motif. */
export const BRUSHES = ["paint", "erase"];
export const NIBS = ["pen", "shape"];

/** Return a stroke that paints every cell on its way from `start`. */
export function brushStroke(picture, brush, start) {
  let from = start;
  brush.begin();
  const move = (pixels) => {
    const { screen, camera, look } = picture();
    const steps = Math.ceil(Math.hypot(pixels[0] - from[0], pixels[1] - from[1]) / 4) || 1;
    const points = Array.from({ length: steps }, (_, step) =>
      screen.pointAt([0, 1].map((axis) => from[axis] + ((pixels[axis] - from[axis]) * (step + 1)) / steps)),
    );
    const inside = points.filter((point) => point && Math.hypot(...point) < 0.99);
    brush.touch(inside.map((point) => camera.toPatch(point)), look.brush, look.tool === "paint");
    from = pixels;
  };
  return { move };
}

/** Return a stroke that adds to the motif. */
export function penStroke(picture, pen) {
  const { camera, look } = picture();
  pen.begin(camera.patch.grid, look.pen, look.tool === "shape");
  const move = (pixels) => {
    const { screen, pattern } = picture();
    if (pattern.group) pen.moveTo(screen, pixels, pattern.group, camera.triangle);
  };
  return { move, end: () => pen.end() };
}

/** Return a stroke that drags the free point of a name. */
export function pointStroke(picture, pointDrag, name) {
  pointDrag.begin(name);
  const move = (pixels) => {
    const { screen, camera, look } = picture();
    const spot = name && spotAt(screen, camera, pixels);
    if (!spot || Math.hypot(...spot.onScreen) > 0.998) return;
    pointDrag.moveTo(camera.patch.grid, snaps(look, spot) ? { ...spot, point: [0, 0] } : spot);
  };
  return { move };
}
