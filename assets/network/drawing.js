// Draws a network: the ground, as many edges as can be told apart, and the nodes.

import style from "#style";

const STYLE = style.network;
const INK = { resting: 2_500_000, moving: 260_000 }; // pixels of edges
const EDGES = { resting: STYLE.most_edges, moving: 3_000 };
const NODES = 14_000; // drawn while moving

/** Draw a network, and return how many edges were drawn. `coarseness` is 0 at rest, or the factor that cuts the detail. */
export function drawNetwork(screen, scene, coarseness) {
  const { projected, graph, underlay, view_options, colors, highlights } = scene;
  drawGround(screen, scene.extent, colors, scene.projected.exact);
  if (underlay) screen.stroke(edgesOf(underlay.projected, underlay.edges, Infinity, Infinity).path, colors.tree, 1, STYLE.underlay_opacity);
  let drawn = { count: 0, all: true };
  if (view_options.layers.includes("edges")) {
    const [ink, most] = [INK, EDGES].map(({ resting, moving }) => (coarseness ? moving / coarseness ** 2 : resting));
    drawn = edgesOf(projected, graph.edges, ink, most, coarseness > 0);
    const opacity = STYLE.edge_opacity;
    const strength = Math.min(Math.max((opacity.ink * screen.fitted ** 2) / (drawn.ink + 1), opacity.least), opacity.most);
    screen.stroke(drawn.path, colors.rim, 1 / devicePixelRatio, strength * (highlights.selection.length ? opacity.beside_selection : 1));
  }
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
  const step = STYLE.circle_steps.find((each) => extent / each <= 6);
  for (let far = step; far < 0.97 * extent; far += step) {
    screen.stroke(screen.outline(far / extent), colors.rule, 1);
    if (labelled) screen.text(`d=${far}`, [screen.x + (screen.radius * far) / extent, screen.y], STYLE.circle_text_size, colors.muted, { halo: colors.card });
  }
}

/** Return the first edges that have an end in view and are long enough to see, until a limit is reached. */
function edgesOf(projected, edges, mostInk, most, moving = false) {
  const { left, top, scale, hidden } = projected;
  const path = new Path2D();
  let ink = 0, count = 0, at = 0;
  for (; at < edges.length && ink < mostInk && count < most; at += 2) {
    const from = edges[at], to = edges[at + 1];
    if (hidden && (hidden[from] || hidden[to])) continue;
    // In the polar view, ends that seem to touch can be far apart.
    if (!scale && Math.abs(left[from] - left[to]) + Math.abs(top[from] - top[to]) < STYLE.shortest_edge * (moving ? 2 : 1)) continue;
    if (!projected.shows(from) && !projected.shows(to)) continue;
    ink += projected.geodesic(path, from, to);
    count++;
  }
  return { path, ink, count, all: at === edges.length };
}

/** Return the radius of a node, in pixels. */
export function nodeRadius({ projected, node_style }, node) {
  const { screen } = projected;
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
  const stride = coarseness ? Math.ceil((projected.length * coarseness) / NODES) : 1;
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
}
