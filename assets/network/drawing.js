// Draws a network: the ground, as many edges as can be told apart, and the nodes.

import { dot } from "#grid/marks.js";
import { edgePath, fadedEdges, visibleEdges } from "#network/edges.js";
import style from "#style";

const STYLE = style.network;
const INK = { resting: 2_500_000, moving: 260_000 }; // pixels of edges
const EDGES = { resting: STYLE.most_edges, moving: 3_000 };
const NODES = 14_000; // drawn while moving

/** Draw a network, and return how many edges were drawn. `coarseness` is 0 at rest, or the factor that cuts the detail. */
export function drawNetwork(screen, scene, coarseness) {
  const { underlay, view_options, colors } = scene;
  drawGround(screen, scene.extent, colors, scene.projected.exact);
  if (underlay) {
    const { chosen } = visibleEdges(underlay.projected, underlay.edges, Infinity);
    screen.stroke(edgePath(underlay.projected, underlay.edges, chosen), colors.tree, 1, STYLE.underlay_opacity);
  }
  const drawn = view_options.layers.includes("edges") ? drawEdges(screen, scene, coarseness) : { count: 0, all: true };
  drawNodes(screen, scene, coarseness);
  return drawn;
}

/** Draw the empty disk and, in the polar view that reaches out to `extent`, its circles. */
export function drawGround(screen, extent, colors, labelled = true) {
  const { context } = screen;
  Object.assign(context, { globalAlpha: 1, fillStyle: colors.page });
  context.fillRect(0, 0, screen.width, screen.height);
  screen.fill(screen.outline(1), colors.card);
  screen.stroke(screen.outline(1), extent ? colors.rule : colors.rim, 1);
  for (const { far, pixels } of ticks(screen, extent)) {
    screen.stroke(screen.outline(far / extent), colors.rule, 1);
    if (labelled) screen.text(`d=${far}`, pixels, STYLE.circle_text_size, colors.muted, { halo: colors.card });
  }
}

/** Return the distances that the polar view marks, each with the place of its number. */
export function ticks(screen, extent) {
  const step = STYLE.circle_steps.find((each) => extent / each <= 6);
  const found = [];
  for (let far = step; far < 0.97 * extent; far += step) found.push({ far, pixels: [screen.x + (screen.radius * far) / extent, screen.y] });
  return found;
}

/** Draw as many edges as can be told apart, and those of a selected subtree in its colour. */
function drawEdges(screen, { projected, graph: { edges }, colors, highlights: { selection, subtree } }, coarseness) {
  const [ink, most] = [INK, EDGES].map(({ resting, moving }) => (coarseness ? moving / coarseness ** 2 : resting));
  // A tree in which links came and went would seem to break up, so it keeps more of them while it moves.
  const shortest = STYLE.shortest_edge * Math.max(2 * coarseness, 1);
  const { chosen, all } = visibleEdges(projected, edges, projected.placed ? 4 * most : most, shortest);
  const { groups, count } = fadedEdges(projected, edges, chosen, ink);
  const strength = selection.length && !projected.placed ? STYLE.edge_opacity.beside_selection : 1;
  for (const { opacity, chosen: group } of groups) {
    const parts = [[], []];
    for (const at of group) parts[subtree ? subtree[edges[at]] & subtree[edges[at + 1]] : 0].push(at);
    const [plain, marked] = parts.map((part) => edgePath(projected, edges, part));
    screen.stroke(plain, projected.placed ? colors.edge : colors.link, 1 / devicePixelRatio, opacity * strength);
    screen.stroke(marked, colors.a, 1, Math.sqrt(opacity));
  }
  return { count, all: all && count === chosen.length };
}

/** Return the radius of a node, in pixels. */
export function nodeRadius({ projected, node_style }, node) {
  const { screen } = projected;
  if (projected.placed) {
    const { node_radius, least_node_radius } = STYLE.tree;
    return Math.max((node_radius * Math.sqrt(node_style.sizes[node])) / Math.cosh(projected.far[node] / 2) ** 1.2, least_node_radius);
  }
  const sizes = STYLE.node_radius;
  const fitted = Math.max((sizes.share * screen.fitted) / Math.sqrt(projected.length), sizes.least);
  const base = Math.min(fitted * (screen.radius / screen.fitted) ** 0.4, sizes.base);
  const swell = projected.scale ? 1 : 0.7 + 1.6 / (1 + projected.far[node] ** 2 / 6);
  return Math.min(base * swell, sizes.most) * node_style.sizes[node];
}

function drawNodes(screen, scene, coarseness) {
  const { projected, graph, node_style, highlights, colors } = scene;
  const { context } = screen;
  const batches = Array.from({ length: node_style.colors.length + 1 }, () => ({ specks: [], dots: new Path2D() }));
  const outlines = new Path2D();
  const stride = coarseness ? Math.ceil(((projected.placed ?? projected).length * coarseness) / NODES) : 1;
  for (let rank = 0; rank < projected.length; rank += rank < STYLE.kept_hubs ? 1 : stride) {
    const node = graph.order[rank];
    if (!projected.shows(node)) continue;
    const batch = batches[highlights.group && !highlights.group.has(node) ? 0 : node_style.codes[node] + 1];
    const radius = nodeRadius(scene, node), left = projected.left[node], top = projected.top[node];
    if (radius < (coarseness ? 2.4 : 1.3)) {
      batch.specks.push(left - 0.9 * radius, top - 0.9 * radius, 1.8 * radius);
      continue;
    }
    for (const path of radius > STYLE.least_outlined_node && !coarseness ? [batch.dots, outlines] : [batch.dots]) {
      path.moveTo(left + radius, top);
      path.arc(left, top, radius, 0, 2 * Math.PI);
    }
  }
  batches.forEach(({ specks, dots }, at) => {
    screen.fill(dots, at ? node_style.colors[at - 1] : colors.rule);
    for (let from = 0; from < specks.length; from += 3) {
      context.fillRect(specks[from], specks[from + 1], specks[from + 2], specks[from + 2]);
    }
  });
  screen.stroke(outlines, colors.card, 1, 0.8);
  const ring = STYLE.notable_ring;
  for (const node of node_style.notable.filter((each) => projected.shows(each))) {
    const radius = Math.max(nodeRadius(scene, node), ring.least - ring.gap);
    screen.fill(dot(projected.pixels(node), radius + ring.gap), colors.card);
    screen.fill(dot(projected.pixels(node), radius), node_style.colors[node_style.codes[node]]);
    screen.stroke(dot(projected.pixels(node), radius + ring.gap), colors.ink, ring.width);
  }
}
