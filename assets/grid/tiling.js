// Draws the tiling: every vertex large enough to see gets the prototile of its state.

import { Batches } from "#grid/batches.js";
import { shortText } from "#grid/patch.js";
import style from "#style";

const STYLE = style.tiling;
const SPECK = 2.2; // pixels; a shape of a smaller radius is drawn as a square, which is three times as fast
const HAZE_STEPS = 5;

/** Draw the tiling with its pattern, and return the vertices that are large enough for a label. */
export function drawTiling(screen, camera, layers, coarseness, moving) {
  screen.context.globalAlpha = 1;
  screen.context.fillStyle = layers.look.colors.page;
  screen.context.fillRect(0, 0, screen.width, screen.height);
  return screen.onEachSurface(() => drawSurface(screen, camera, layers, coarseness, moving));
}

function drawSurface(screen, camera, layers, coarseness, moving) {
  const { look, faces, pattern } = layers, { colors } = look;
  const horizon = horizonOf(screen, camera.patch, coarseness);
  const drawing = new Drawing(screen, camera.patch, layers, coarseness);
  drawing.collect(camera.view, horizon);
  screen.fill(screen.outline(1), drawing.filled ? faces.layer.colors[0] : colors[look.tiles === "triangles" ? "face" : "grout"]);
  if (drawing.filled) faces.draw(screen, camera.view, horizon, coarseness, colors);
  drawing.paint();
  if (pattern.group) {
    if (look.layers.includes("mirrors")) pattern.drawMirrors(screen, camera.triangle, horizon, coarseness, colors);
    pattern.drawMotif(screen, camera.triangle, horizon, coarseness, moving, colors);
  }
  if (screen.planeModel.cut === 1) drawHaze(screen, horizon, colors);
  screen.stroke(screen.outline(1), colors.rim, 1);
  return drawing.large;
}

/** Write each large vertex's address beside it. */
export function drawLabels(screen, patch, large, colors) {
  for (const { row, pixels, cell, node } of large) {
    const text = patch.prototile(row).name.slice(0, STYLE.longest_name) || shortText(patch.address(row), 3);
    const size = Math.min(cell / 2.2, (2.9 * cell) / text.length, STYLE.text_sizes.address);
    const below = [pixels[0], pixels[1] + Math.min(node + 0.7 * size, 0.7 * cell)];
    if (size >= STYLE.text_sizes.least) screen.text(text, below, size, colors.ink, { halo: colors.card });
  }
}

/** Return the distance from the centre at which tiles get too small, or the patch may end. */
function horizonOf(screen, patch, coarseness) {
  const { cut, horizonShare } = screen.planeModel;
  const visible = Math.log1p((2 * screen.radius * Math.sinh(patch.edge)) / (STYLE.finest_edge * coarseness));
  return Math.min(visible * horizonShare, STYLE.patch_share * patch.radius, 2 * Math.atanh(cut) + 2 * patch.edge);
}

/** Fade from the last tiles drawn into an even tone, which stands for the endless rest. */
function drawHaze(screen, horizon, colors) {
  const distances = [Math.max(horizon - STYLE.haze_depth, 0.8 * horizon), horizon];
  const [inner, outer] = distances.map((distance) => Math.tanh(distance / 2));
  const fillBetween = (from, to, fillStyle, globalAlpha) => {
    const band = screen.outline(to);
    band.addPath(screen.outline(from));
    Object.assign(screen.context, { fillStyle, globalAlpha });
    screen.context.fill(band, "evenodd");
  };
  if (screen.round(inner)) {
    const haze = screen.context.createRadialGradient(...screen.round(inner), ...screen.round(outer));
    haze.addColorStop(0, `${colors.ground}00`);
    haze.addColorStop(1, colors.ground);
    fillBetween(inner, 1, haze, 1);
  } else {
    const shareAt = (step) => (step < HAZE_STEPS ? inner + ((outer - inner) * step) / (HAZE_STEPS - 1) : 1);
    for (let step = 0; step < HAZE_STEPS; step++) fillBetween(shareAt(step), shareAt(step + 1), colors.ground, (step + 1) / HAZE_STEPS);
  }
}

const edgeOpacity = (overCells) => (overCells ? STYLE.edge_opacity.over_cells : STYLE.edge_opacity.alone);

/** The shapes of one frame, gathered by colour. viz/figure/tiling.py draws the same in a figure. */
class Drawing {
  cells = new Batches();
  specks = new Batches(Array);
  nodes = new Batches();
  edges = new Batches();
  ringEdges = new Batches();
  treeEdges = new Batches();
  faces = new Path2D();
  outlines = new Path2D();
  large = [];

  constructor(screen, patch, { shading, painted, color_sets, look }, coarseness) {
    Object.assign(this, { screen, patch, shading, painted, color_sets, look, coarseness });
    this.round = !patch.prototiles[0].corners.length;
    this.filled = look.tiles === "faces";
    this.dual = look.tiles !== "triangles" && !this.round && !this.filled;
    this.primal = look.tiles !== "dual" || this.round;
    this.rings = look.layers.includes("rings");
    this.tree = look.layers.includes("tree");
    this.lined = this.primal || this.rings || this.tree;
    this.points = new Float64Array(Math.max(...patch.prototiles.map((prototile) => prototile.corners.length + prototile.neighbors.length)));
  }

  /**
   * Gather the shapes of every vertex in view. This loop is the cost of a frame, so it composes isometries by hand
   * and allocates nothing.
   */
  collect([vr, vi, wr, wi], horizon) {
    const { screen, patch } = this;
    const { frames } = patch;
    const limit = Math.cosh(horizon / 2 + Math.min(patch.edge / 4, 0.05)) ** 2;
    for (let row = 0; row < patch.length; row++) {
      const cr = frames[4 * row], ci = frames[4 * row + 1], dr = frames[4 * row + 2], di = frames[4 * row + 3];
      const ar = vr * cr - vi * ci + wr * dr + wi * di, ai = vr * ci + vi * cr + wi * dr - wr * di;
      const norm = ar * ar + ai * ai;
      if (norm > limit) continue;
      const br = vr * dr - vi * di + wr * cr + wi * ci, bi = vr * di + vi * dr + wi * cr - wr * ci;
      const x = (br * ar - bi * ai) / norm, y = (br * ai + bi * ar) / norm;
      const scale = (screen.radius * screen.stretch(x, y)) / (2 * norm);
      const prototile = patch.prototile(row);
      if (!screen.shows(x, y, (screen.planeModel.isIdentity ? 2 : 4) * scale * prototile.sinhReach)) continue;
      this.ar = ar; this.ai = ai; this.br = br; this.bi = bi;
      this.#vertex(row, prototile, x, y, scale);
      if (prototile.parents) this.#edges(prototile, x, y, scale * prototile.sinhReach);
    }
  }

  /** Draw the shapes that were gathered. */
  paint() {
    const { screen, shading } = this;
    const { colors } = this.look;
    for (const [color, specks] of this.specks) screen.squares(specks, color);
    for (const [color, path] of this.cells) screen.fill(path, color);
    screen.fill(this.faces, colors["other-face"]);
    // Triangles would drown their dual. Other tilings are named after their own faces, so those stand out.
    const bold = !this.round && !this.filled && !this.patch.prototiles.some((prototile) => prototile.face);
    for (const [weight, path] of this.edges) {
      screen.stroke(path, colors.edge, bold && weight === 1 ? STYLE.bold_edge_width : 1, weight * edgeOpacity(this.dual && !bold));
    }
    for (const [weight, path] of this.treeEdges) screen.stroke(path, colors.tree, width(weight), weight);
    for (const [weight, path] of this.ringEdges) screen.stroke(path, colors.ring, STYLE.ring_width_share * width(weight), weight);
    for (const [color, path] of this.nodes) screen.fill(path, color);
    screen.stroke(this.outlines, colors.edge, 1, edgeOpacity(this.dual));
    for (const { row, pixels, node } of this.large) {
      const colorSet = this.color_sets[this.painted[row]];
      const text = colorSet?.letters ?? (!shading.name || shading.values[row] > shading.last ? "" : String(shading.values[row]));
      const size = Math.min(1.2 * node, (2.8 * node) / text.length, STYLE.text_sizes.number);
      if (text && size >= STYLE.text_sizes.least) screen.text(text, pixels, size, colorSet ? colors.card : colors.edge, { weight: colorSet ? 700 : 500 });
    }
  }

  #vertex(row, prototile, x, y, scale) {
    const { screen, shading } = this;
    const painted = this.color_sets[this.painted[row]];
    const value = shading.values[row];
    const bare = value > shading.last ? this.look.colors.beyond : shading.colors[value % shading.colors.length];
    const color = painted ? this.look.colors[painted.color] : bare;
    const cell = scale * prototile.sinhRadius;
    const share = this.dual ? STYLE.dot_share.dual : painted ? STYLE.dot_share.painted : STYLE.dot_share.plain;
    const size = Math.min(prototile.radius, STYLE.largest_cell) * (this.round ? 1 : share);
    const node = scale * size;
    const outlined = node >= STYLE.least_outlined_dot * this.coarseness;
    if (this.filled && !painted) { // only paint is worth a dot among filled faces
      if (node >= 5) this.large.push({ row, pixels: screen.toPixels([x, y]), cell: scale * prototile.radius, node: 0 });
      return;
    }
    const speck = (this.dual ? cell : 2 * node) < SPECK * this.coarseness;
    if (speck) this.specks.of(color).push(x, y, this.dual ? cell : node);
    else if (this.dual) this.#cell(this.cells.of(color), prototile.corners, cell);
    if (this.dual ? this.lined && outlined : !speck) {
      screen.circle(this.nodes.of(color), x, y, size);
      if (outlined) screen.circle(this.outlines, x, y, size);
    }
    const plain = this.lined ? node : Math.min(1.7 * node, Math.max(node, 11));
    const room = painted && this.dual ? 2.2 * node : plain; // for the vertex's number, or the letters of its paint
    if (room >= 5) this.large.push({ row, pixels: screen.toPixels([x, y]), cell: scale * prototile.radius, node: room });
  }

  #cell(path, corners, pixels) {
    const { screen, points } = this;
    // A cell of a few pixels does not need dozens of corners.
    const stride = pixels < 4 ? Math.max(corners.length >> 4, 1) : 1;
    const end = this.#carry(corners, corners.length, stride);
    screen.moveTo(path, points[end - 2], points[end - 1]);
    for (let from = end - 2, to = 0; to < end; from = to, to += 2) {
      screen.geodesic(path, points[from], points[from + 1], points[to], points[to + 1]);
    }
  }

  /** Add the edges to the parents and the left siblings, and the face between two parents. */
  #edges(prototile, x, y, pixels) {
    const { screen, points } = this;
    const weight = STYLE.edge_strengths.find(([least]) => pixels >= least)[1];
    const end = this.#carry(prototile.neighbors, prototile.neighbors.length, 1);
    if (this.primal && (!(this.dual || this.filled) || pixels > STYLE.shortest_edge_over_cells * this.coarseness)) {
      for (let at = 0; at < end; at += 2) this.#edge(this.edges.of(weight), x, y, at);
    }
    if (this.tree) this.#edge(this.treeEdges.of(weight), x, y, 0);
    for (let at = 2 * prototile.parents; this.rings && at < end; at += 2) this.#edge(this.ringEdges.of(weight), x, y, at);
    if (!this.dual && !this.filled && prototile.face && pixels > STYLE.shortest_face * this.coarseness) {
      this.#edge(this.faces, x, y, 0);
      screen.geodesic(this.faces, points[0], points[1], points[2], points[3]);
      screen.geodesic(this.faces, points[2], points[3], x, y);
    }
  }

  #edge(path, x, y, at) {
    this.screen.moveTo(path, x, y);
    this.screen.geodesic(path, x, y, this.points[at], this.points[at + 1]);
  }

  /** Carry a prototile's points to the vertex in hand, into `points`. Returns how many numbers that filled. */
  #carry(source, length, stride) {
    const { ar, ai, br, bi, points } = this;
    let end = 0;
    for (let at = 0; at < length; at += 2 * stride) {
      const x = source[at], y = source[at + 1];
      const nr = ar * x - ai * y + br, ni = ar * y + ai * x + bi;
      const dr = br * x + bi * y + ar, di = br * y - bi * x - ai;
      const norm = dr * dr + di * di;
      points[end++] = (nr * dr + ni * di) / norm;
      points[end++] = (ni * dr - nr * di) / norm;
    }
    return end;
  }
}

function width(weight) {
  return weight > 0.5 ? STYLE.tree_width * weight ** 2 : 1;
}
