// Draws what lies over a network: the selection with its edges or its route, and other places for nodes.

import { dot } from "#grid/marks.js";
import { nodeRadius } from "#network/drawing.js";
import { ProjectedPoints } from "#network/projected_points.js";
import style from "#style";

const STYLE = style.network;

/** Draw the selected nodes, and the lines and rings that go with them. */
export function drawHighlights(screen, scene) {
  const { projected, colors, highlights: { selection, neighbors, nearest, route } } = scene;
  const lines = (pairs) => {
    const path = new Path2D();
    for (const [from, to] of pairs) projected.geodesic(path, from, to);
    return path;
  };
  const rings = (nodes, color) => {
    const path = new Path2D();
    for (const node of nodes.filter((each) => projected.shows(each))) path.addPath(dot(projected.pixels(node), nodeRadius(scene, node) + 2));
    screen.stroke(path, color, STYLE.ring_width);
  };
  const spokes = (nodes) => lines(nodes.slice(0, STYLE.most_spokes).map((node) => [selection[0], node]));
  const many = neighbors.length > STYLE.many_spokes;
  const width = many ? STYLE.spoke_width.many : STYLE.spoke_width.few;
  screen.stroke(spokes(neighbors), colors.a, width, many ? STYLE.spoke_opacity.many : STYLE.spoke_opacity.few);
  screen.context.setLineDash(STYLE.dashes);
  screen.stroke(spokes(nearest), colors.b, STYLE.dashed_width);
  screen.context.setLineDash([]);
  screen.stroke(lines(route.slice(1).map((node, at) => [route[at], node])), colors.along, STYLE.route_width, 1, "round");
  rings(neighbors.slice(0, STYLE.most_rings), colors.a);
  rings(nearest, colors.b);
  rings(route, colors.along);
  selection.forEach((node, at) => {
    if (!projected.shows(node)) return;
    screen.stroke(dot(projected.pixels(node), STYLE.pin_radius), colors.card, 4);
    screen.fill(dot(projected.pixels(node), STYLE.pin_radius), colors["ab"[at]]);
    screen.text("AB"[at], projected.pixels(node), 12, colors.card, { weight: 700 });
  });
}

/** Draw other places for some nodes, each as a hollow dot with a line to its node. Returns their labels. */
export function drawGhosts(screen, { projected, colors, extent, highlights: { ghosts } }, viewpoint) {
  return (projected.placed ? [] : ghosts).flatMap(({ node, r, theta, label }) => {
    const ends = new ProjectedPoints(Float64Array.of(projected.r[node], r), Float64Array.of(projected.theta[node], theta));
    ends.look(viewpoint);
    ends.project(screen, extent);
    const line = new Path2D();
    line.moveTo(...ends.pixels(0));
    line.lineTo(...ends.pixels(1));
    const outline = dot(ends.pixels(1), STYLE.ghost_radius * (label ? 1 : 0.6));
    screen.fill(outline, colors.card, 0.7);
    screen.context.setLineDash([2, 2]);
    for (const path of [line, outline]) screen.stroke(path, colors.ink, STYLE.dashed_width);
    screen.context.setLineDash([]);
    return label && ends.shows(1) ? [{ text: label, pixels: ends.pixels(1), radius: STYLE.ghost_radius }] : [];
  });
}
