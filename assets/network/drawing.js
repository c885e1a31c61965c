// Draws a network: the ground, as many edges as can be told apart, and the nodes.

const INK = { resting: 2_500_000, moving: 260_000 }; // pixels of edges
const EDGES = { resting: 25_000, moving: 3_000 };
const NODES = 14_000; // drawn while moving
const SHORTEST = 2; // pixels

/** `haste` is 0 at rest, and otherwise the factor by which the detail is cut. Returns the edges drawn. */
export function drawNetwork(screen, scene, haste) {
  const { cloud, graph, underlay, manner, colors, accents } = scene;
  drawGround(screen, scene.extent, colors);
  if (underlay) screen.stroke(edgesOf(underlay.cloud, underlay.edges, Infinity, Infinity).path, colors.tree, 1, 0.35);
  let drawn = { count: 0, all: true };
  if (manner.layers.includes("edges")) {
    const [ink, most] = [INK, EDGES].map(({ resting, moving }) => (haste ? moving / haste ** 2 : resting));
    drawn = edgesOf(cloud, graph.edges, ink, most);
    const strength = Math.min(Math.max((0.55 * screen.fitted ** 2) / (drawn.ink + 1), 0.07), 0.6);
    screen.stroke(drawn.path, colors.rim, 1 / devicePixelRatio, strength * (accents.selection.length ? 0.6 : 1));
  }
  drawNodes(screen, scene, haste);
  return drawn;
}

export function drawGround(screen, extent, colors) {
  const { context } = screen;
  Object.assign(context, { globalAlpha: 1, fillStyle: colors.page });
  context.fillRect(0, 0, screen.width, screen.height);
  const circle = (share) => {
    const path = new Path2D();
    path.arc(screen.x, screen.y, screen.radius * share, 0, 2 * Math.PI);
    return path;
  };
  screen.fill(circle(1), colors.card);
  screen.stroke(circle(1), extent ? colors.rule : colors.rim, 1);
  const step = [0.5, 1, 2, 5, 10, 20, 50, 100, 200].find((each) => extent / each <= 6);
  for (let far = step; far < 0.97 * extent; far += step) {
    screen.stroke(circle(far / extent), colors.rule, 1);
    screen.text(String(far), [screen.x + (screen.radius * far) / extent, screen.y], 11, colors.muted, { halo: colors.card });
  }
}

/** The first edges that have an end in view and are long enough to see, until a limit is reached. */
function edgesOf(cloud, edges, mostInk, most) {
  const { left, top, scale } = cloud;
  const path = new Path2D();
  let ink = 0, count = 0, at = 0;
  for (; at < edges.length && ink < mostInk && count < most; at += 2) {
    const from = edges[at], to = edges[at + 1];
    // In the polar view, ends that seem to touch can be far apart.
    if (!scale && Math.abs(left[from] - left[to]) + Math.abs(top[from] - top[to]) < SHORTEST) continue;
    if (!cloud.shows(from) && !cloud.shows(to)) continue;
    ink += cloud.geodesic(path, from, to);
    count++;
  }
  return { path, ink, count, all: at === edges.length };
}

/** In pixels. */
export function nodeRadius({ cloud, dress }, node) {
  const { screen } = cloud;
  const base = Math.min(Math.max((0.17 * screen.fitted) / Math.sqrt(cloud.length), 0.55) * (screen.radius / screen.fitted) ** 0.4, 4.5);
  const swell = cloud.scale ? 1 : 0.7 + 1.6 / (1 + cloud.far[node] ** 2 / 6);
  return Math.min(base * swell, 5.5) * dress.sizes[node];
}

function drawNodes(screen, scene, haste) {
  const { cloud, graph, dress, accents, colors } = scene;
  const { context } = screen;
  const batches = Array.from({ length: dress.colors.length + 1 }, () => ({ specks: [], dots: new Path2D() }));
  const outlines = new Path2D();
  const stride = haste ? Math.ceil((cloud.length * haste) / NODES) : 1;
  for (let rank = 0; rank < cloud.length; rank += rank < 500 ? 1 : stride) {
    const node = graph.order[rank];
    if (!cloud.shows(node)) continue;
    const batch = batches[accents.group && !accents.group.has(node) ? 0 : dress.codes[node] + 1];
    const radius = nodeRadius(scene, node), left = cloud.left[node], top = cloud.top[node];
    if (radius < (haste ? 2.4 : 1.3)) {
      batch.specks.push(left - 0.9 * radius, top - 0.9 * radius, 1.8 * radius);
      continue;
    }
    for (const path of radius > 3.5 && !haste ? [batch.dots, outlines] : [batch.dots]) {
      path.moveTo(left + radius, top);
      path.arc(left, top, radius, 0, 2 * Math.PI);
    }
  }
  batches.forEach(({ specks, dots }, at) => {
    screen.fill(dots, at ? dress.colors[at - 1] : colors.rule);
    for (let from = 0; from < specks.length; from += 3) {
      context.fillRect(specks[from], specks[from + 1], specks[from + 2], specks[from + 2]);
    }
  });
  screen.stroke(outlines, colors.card, 1, 0.8);
}
