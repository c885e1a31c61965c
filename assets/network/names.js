// Writes the names of the most important nodes, where they keep apart. viz/figure/names.py does the same.

import { dot } from "#grid/marks.js";
import { nodeRadius, ticks } from "#network/drawing.js";
import style from "#style";

const STYLE = style.network;
const SIZE = STYLE.name_size;
const LONGEST = STYLE.longest_name;
const TRIED = { resting: 400, moving: 90 };
const SIDES = [[0, -1], [0, 1], [1, 0], [-1, 0]];
const CORNERS = [[1, -1], [-1, -1], [1, 1], [-1, 1]];

/** Write the names that fit, after some other `labels`, each a text with the pixels and radius of its dot. */
export function drawNames(screen, scene, labels, moving) {
  const { projected, graph, node_style, colors, highlights: { selection } } = scene;
  const named = candidates(scene, moving ? TRIED.moving : TRIED.resting).map((node) => {
    const name = (node_style.labels ?? graph.names)[node];
    const ring = node_style.notable.includes(node) ? STYLE.notable_ring.least : STYLE.names.least_radius;
    return {
      text: name.length > LONGEST ? `${name.slice(0, LONGEST - 1)}…` : name,
      pixels: projected.pixels(node),
      radius: selection.includes(node) ? STYLE.pin_radius + 1 : Math.max(nodeRadius(scene, node), ring),
    };
  });
  const wanted = [...labels, ...named.filter(({ text }) => text)];
  const most = (projected.placed ? STYLE.tree.names : STYLE.names.most) * (0.25 + 0.75 * (screen.fitted / 380) ** 2);
  // A box is its middle, and half its width and height. No name may hide a leading node or one that is named.
  const dots = wanted.slice(0, STYLE.names.leading).map(boxOfDot);
  dots.push(...ticks(screen, scene.extent).map(({ pixels }) => [...pixels, 14, 6]));
  const texts = [];
  const leaders = new Path2D(); // and outlines, which tell a named node from those round it
  screen.context.font = `500 ${SIZE}px system-ui, sans-serif`;
  for (const [rank, label] of wanted.entries()) {
    if (texts.length >= most) break;
    const leading = rank < STYLE.names.leading;
    if (!leading && texts.some((box) => meet(box, [...label.pixels, 0, 0]))) continue;
    const half = [screen.context.measureText(label.text).width / 2 + 2, 0.62 * SIZE];
    const place = placesOf(label, half, leading && !projected.placed, screen)
      .find(({ box }) => ![texts, dots].some((boxes) => boxes.some((other) => meet(box, other))));
    if (!place) continue;
    texts.push(Object.assign(place.box, { text: label.text }));
    if (!leading) dots.push(boxOfDot(label));
    if (!projected.placed) leaders.addPath(dot(label.pixels, label.radius));
    if (!place.leader) continue;
    leaders.moveTo(...label.pixels);
    leaders.lineTo(...place.leader);
  }
  screen.stroke(leaders, colors.ink, 0.7);
  for (const box of texts) screen.text(box.text, box, SIZE, colors.ink, { halo: colors.card });
}

/**
 * Return the shown nodes to name, the most wanted first. These are the selection and what it marks, and then what
 * is large in the tree view, or else the first hubs, the notable nodes, and other hubs with those in the middle first.
 */
function candidates({ projected, graph, node_style, highlights, view_options }, most) {
  const { selection, route, neighbors, nearest, group, subtree } = highlights;
  const { far, placed, sizes } = projected;
  const shown = (nodes) => nodes.filter((node) => projected.shows(node) && (!placed || far[node] < STYLE.tree.named_reach));
  const nodes = new Set(shown([...selection, ...route.slice(0, most), ...nearest, ...neighbors.slice(0, most)]));
  const add = (others, limit, fits = () => true) => {
    for (let at = 0; at < others.length && nodes.size < limit; at++) {
      const node = others[at];
      if (projected.shows(node) && (!group || group.has(node)) && fits(node)) nodes.add(node);
    }
  };
  if (!view_options.layers.includes("labels")) return [...nodes];
  if (placed) {
    const smallness = (node) => far[node] - STYLE.tree.size_weight * Math.log(sizes[node]);
    add(shown(placed).sort((one, other) => smallness(one) - smallness(other)), most);
  } else if (subtree) add(graph.order, most, (node) => subtree[node]);
  else if (!selection.length) {
    add(graph.order, STYLE.names.hubs_first);
    add(node_style.notable, most);
    if (!projected.scale) add(graph.order, most / 2, (node) => far[node] < 4);
    add(graph.order, most);
  }
  return [...nodes];
}

/** Return the boxes on the canvas that a label might take, the nearest first. Far ones have a leader line's end. */
function placesOf({ pixels: [left, top], radius }, [wide, high], mayLead, screen) {
  const places = [];
  for (const lead of mayLead ? [0, ...STYLE.names.leaders] : [0]) {
    for (const [x, y] of lead ? [...SIDES, ...CORNERS] : SIDES) {
      const gap = (radius + 1 + lead) / Math.hypot(x, y);
      const across = x ? left + x * (gap + wide) : Math.min(Math.max(left, wide), screen.width - wide);
      const box = [across, top + y * (gap + high), wide, high];
      const inside = box[0] >= wide && box[0] <= screen.width - wide && box[1] >= high && box[1] <= screen.height - high;
      if (inside) places.push({ box, leader: lead && [left + x * gap, top + y * gap] });
    }
  }
  return places;
}

function boxOfDot({ pixels, radius }) {
  return [...pixels, 0.7 * radius, 0.7 * radius];
}

function meet(box, other) {
  return Math.abs(box[0] - other[0]) < box[2] + other[2] && Math.abs(box[1] - other[1]) < box[3] + other[3];
}
