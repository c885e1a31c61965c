// Chooses the edges to draw, and fades each by how crowded its way is. viz/figure/edges.py does the same.

import style from "#style";

const STYLE = style.network;
const FADE = STYLE.edge_opacity;
const SHARES = [1 / 8, 3 / 8, 5 / 8, 7 / 8]; // where each half of an edge is sampled
const SAMPLES = 2 * SHARES.length;

/** Return the places in `edges` of the first `most` that have an end in view and are long enough to see. */
export function visibleEdges(projected, edges, most, shortest = STYLE.shortest_edge) {
  const { left, top, far, scale, hidden } = projected;
  const chosen = [];
  let at = 0;
  for (; at < edges.length && chosen.length < most; at += 2) {
    const from = edges[at], to = edges[at + 1];
    if (far[from] + far[to] === Infinity || (hidden && (hidden[from] || hidden[to]))) continue;
    // In the polar view, ends that seem to touch can be far apart.
    if (!scale && Math.abs(left[from] - left[to]) + Math.abs(top[from] - top[to]) < shortest) continue;
    if (projected.shows(from) || projected.shows(to)) chosen.push(at);
  }
  return { chosen, all: at === edges.length };
}

/** Return one path along the `chosen` edges. */
export function edgePath(projected, edges, chosen) {
  const path = new Path2D();
  for (const at of chosen) projected.geodesic(path, edges[at], edges[at + 1]);
  return path;
}

/**
 * Return the first `chosen` edges, up to `mostInk` pixels of line, in groups of one opacity each. An edge is the
 * fainter, the more line there is in the squares that it crosses.
 */
export function fadedEdges(projected, edges, chosen, mostInk) {
  const { screen, left, top, far, cos, sin } = projected;
  const [columns, rows] = [screen.width, screen.height].map((size) => Math.ceil(size / FADE.cell));
  const inks = new Float32Array(columns * rows);
  const cells = new Int32Array(chosen.length * SAMPLES); // -1 is off the canvas
  let count = 0;
  for (let ink = 0, sample = 0; count < chosen.length && ink < mostInk; count++) {
    // An edge is taken as two straight lines, which meet where it comes nearest to the centre.
    const from = edges[chosen[count]], to = edges[chosen[count] + 1];
    const x = cos[from] + cos[to], y = sin[from] + sin[to], norm = Math.sqrt(x * x + y * y) || 1e-9;
    const out = projected.out(Math.min(Math.atanh(Math.min(norm / 2, 1)), far[from], far[to])) / norm;
    for (const end of [from, to]) {
      const across = screen.x + out * x - left[end], down = screen.y - out * y - top[end];
      const length = Math.min(Math.sqrt(across * across + down * down), screen.width);
      ink += length;
      for (const share of SHARES) {
        const column = Math.floor((left[end] + share * across) / FADE.cell), row = Math.floor((top[end] + share * down) / FADE.cell);
        const cell = column >= 0 && column < columns && row >= 0 && row < rows ? row * columns + column : -1;
        if (cell >= 0) inks[cell] += length / SHARES.length;
        cells[sample++] = cell;
      }
    }
  }
  const step = Math.log(FADE.most / FADE.least) / (FADE.levels - 1);
  const groups = Array.from({ length: FADE.levels }, (_, level) => ({ opacity: FADE.least * Math.exp(level * step), chosen: [] }));
  for (let edge = 0; edge < count; edge++) {
    let [ink, seen] = [0, 0];
    for (let sample = edge * SAMPLES; sample < (edge + 1) * SAMPLES; sample++) {
      if (cells[sample] < 0) continue;
      ink += inks[cells[sample]];
      seen++;
    }
    const opacity = FADE.ink / (ink / (seen || 1) / FADE.cell ** 2) ** FADE.power;
    groups[Math.min(Math.max(Math.round(Math.log(opacity / FADE.least) / step), 0), FADE.levels - 1)].chosen.push(chosen[edge]);
  }
  return { groups, count };
}
