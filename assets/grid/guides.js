// Draws the lines and words that explain a model of the plane, such as the rays under the hyperboloid.

import { dot } from "#grid/marks.js";

/** Draw the guides of a model that has a shadow, with the ray through the point under the pointer, if there is one. */
export function drawGuides(screen, { lines, labels, eye }, pointed, colors) {
  const { planeModel } = screen;
  if (!planeModel.shadow || !eye) return;
  for (const [role, opacity, points] of lines) {
    const path = new Path2D();
    for (let at = 0; at < points.length; at += 2) path.lineTo(...screen.fromModel(points[at], points[at + 1]));
    screen.stroke(path, colors[role], 1, opacity);
  }
  const source = screen.fromModel(...eye);
  if (pointed && planeModel.covers(...pointed)) {
    const ends = [planeModel.shadow, planeModel].map((surface) => screen.on(surface, () => screen.toPixels(pointed)));
    const ray = new Path2D();
    for (const end of [source, ...ends]) ray.lineTo(...end);
    screen.stroke(ray, colors.a, 2);
    for (const end of ends) screen.fill(dot(end, 3.5), colors.a);
  }
  screen.fill(dot(source, 5), colors.a);
  for (const [text, x, y] of labels) screen.text(text, screen.fromModel(x, y), Math.min(14, screen.radius / 15), colors.muted);
}
