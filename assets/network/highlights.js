// Draws what lies over a network: the selection with its edges or its route, and names that do not collide.

import { dot } from "#grid/marks.js";
import { nodeRadius } from "#network/drawing.js";
import style from "#style";

const STYLE = style.network;
const SIZE = STYLE.name_size;
const LONGEST = STYLE.longest_name;
const TRIED = { resting: 400, moving: 60 };
const MOST = 26;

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
    for (const node of nodes) path.addPath(dot(projected.pixels(node), nodeRadius(scene, node) + 2));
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
    screen.stroke(dot(projected.pixels(node), STYLE.pin_radius), colors.card, 4);
    screen.fill(dot(projected.pixels(node), STYLE.pin_radius), colors["ab"[at]]);
    screen.text("AB"[at], projected.pixels(node), 12, colors.card, { weight: 700 });
  });
}

/**
 * Write the names that fit. The selection is named first, then what it marks or the group, then the nodes nearest
 * in view and hubs.
 */
export function drawNames(screen, scene, moving) {
  const { projected, graph, colors, highlights } = scene;
  const { selection, route, neighbors, nearest, group } = highlights;
  const marked = [...selection, ...route, ...nearest, ...neighbors.slice(0, 100)];
  const nodes = new Set(marked), tried = moving ? TRIED.moving : TRIED.resting;
  if (scene.view_options.layers.includes("labels") && !selection.length) {
    for (const central of projected.scale ? [false] : [true, false]) {
      for (let rank = 0; rank < projected.length && nodes.size < tried; rank++) {
        const node = graph.order[rank];
        if (projected.shows(node) && (!central || projected.far[node] < 4) && (!group || group.has(node))) nodes.add(node);
      }
    }
  }
  const taken = selection.map((node) => [projected.left[node], projected.top[node], 9, 9]);
  screen.context.font = `500 ${SIZE}px system-ui, sans-serif`;
  for (const node of nodes) {
    if (taken.length >= MOST * (screen.fitted / 380) ** 2 + 8) break;
    const name = (scene.node_style.labels ?? graph.names)[node];
    if (!name || !projected.shows(node)) continue;
    const text = name.length > LONGEST ? `${name.slice(0, LONGEST - 1)}…` : name;
    const half = screen.context.measureText(text).width / 2 + 3;
    const left = Math.min(Math.max(projected.left[node], half), screen.width - half);
    const lift = (selection.includes(node) ? 10 : nodeRadius(scene, node)) + 0.8 * SIZE;
    const top = [projected.top[node] - lift, projected.top[node] + lift].find((y) =>
      y > SIZE / 2 && taken.every((box) => Math.abs(box[0] - left) > box[2] + half || Math.abs(box[1] - y) > box[3] + 0.7 * SIZE),
    );
    if (top === undefined) continue;
    taken.push([left, top, half, 0.7 * SIZE]);
    screen.text(text, [left, top], SIZE, colors.ink, { halo: colors.card });
  }
}
