// Draws the mirrors of a tiling, and a motif in every image of its triangle. viz/figure/pattern.py does so in a figure.

import { Batches } from "#grid/batches.js";
import { apply, applyAll } from "#canvas/isometry.js";
import { conjugated, TriangleGroup } from "#grid/triangle_group.js";
import style from "#style";

const STYLE = style.drawing;
const MOVING_SHARE = 0.1; // of the most points, while the picture moves
const MOST_IMAGES = 14_000;
const LEAST_POINTS = 7; // about what a small image of a shape takes

/** One shape of a motif, with less detail for its smaller images. */
class Shape {
  #levels = new Map();

  constructor(shape) {
    Object.assign(this, shape);
    this.middles = [shape.middle, conjugated(shape.middle)];
  }

  /** Return the points that show all detail above a size, as they are and mirrored. */
  above(size) {
    const level = Math.round(Math.log2(size));
    if (!this.#levels.has(level)) {
      const points = this.points.filter((_, at) => this.details[at >> 1] > 2 ** level);
      this.#levels.set(level, [points, conjugated(points)]);
    }
    return this.#levels.get(level);
  }
}

/** The pattern layer, ready to be drawn. Each method takes the frame on screen of one image of the triangle. */
export class Pattern {
  constructor(layer) {
    this.layer = layer;
    this.group = layer.triangle && new TriangleGroup(layer.triangle);
    this.shapes = layer.shapes.map((shape) => new Shape(shape));
    this.points = new Float64Array(Math.max(6, ...layer.shapes.map(({ points }) => points.length)));
  }

  /** Return the images in which something of a size can be made out, or as many of them as a frame has time for. */
  images(screen, frame, horizon, size, most) {
    const { group } = this;
    const visible = Math.log1p(2 * screen.radius * size) * screen.planeModel.horizonShare;
    return group.images(frame, Math.min(horizon + group.inradius, visible + 0.3, group.radiusHolding(Math.min(most, MOST_IMAGES))));
  }

  /** Draw the mirrors, shade the mirrored images, and mark the one at the centre. */
  drawMirrors(screen, frame, horizon, coarseness, colors) {
    const { group, points } = this;
    const corners = [group.corners, conjugated(group.corners)];
    const shaded = new Path2D(), lines = new Batches(), marked = new Path2D();
    const add = (path) => {
      screen.moveTo(path, points[4], points[5]);
      for (const [from, to] of [[4, 0], [0, 2], [2, 4]]) screen.geodesic(path, points[from], points[from + 1], points[to], points[to + 1]);
    };
    const images = this.images(screen, frame, horizon, group.inradius / (STYLE.least_mirrored * coarseness), MOST_IMAGES / coarseness ** 2);
    for (const image of images) {
      if (!image.mirrored && image !== images[0]) continue;
      applyAll(image.frame, corners[Number(image.mirrored)], points);
      if (image === images[0]) add(marked);
      if (!image.mirrored) continue;
      add(shaded);
      const inner = group.inradius * screen.scaleAt(apply(image.frame, conjugated(group.incenter)));
      if (inner > 2 * STYLE.least_mirrored * coarseness) add(lines.of(inner > 8 ? 1 : 0.5));
    }
    screen.fill(shaded, colors.chart, STYLE.mirror_opacity.mirrored);
    screen.fill(marked, colors.yellow, STYLE.mirror_opacity.fundamental);
    for (const [weight, path] of lines) screen.stroke(path, colors.chart, 1, weight * STYLE.mirror_opacity.lines);
  }

  /** Draw the motif. Mirror images run the other way round, so they are filled apart, or overlaps would cancel. */
  drawMotif(screen, frame, horizon, coarseness, moving, colors) {
    const { shapes, points } = this;
    if (!shapes.length) return;
    const { reflects } = this.layer;
    const finest = STYLE.finest_stroke * coarseness;
    const budget = STYLE.most_points * (moving ? MOVING_SHARE / coarseness : 1);
    const most = (budget / (LEAST_POINTS * shapes.length)) * (reflects ? 1 : 2);
    const images = this.images(screen, frame, horizon, Math.max(...shapes.map(({ size }) => size)) / finest, most);
    for (const shape of shapes) {
      const paths = [new Path2D(), new Path2D()];
      for (const image of images) {
        if (image.mirrored && !reflects) continue;
        const side = Number(image.mirrored), middle = apply(image.frame, shape.middles[side]), scale = screen.scaleAt(middle);
        if (scale * shape.size < finest || !screen.shows(middle[0], middle[1], 4 * scale * shape.size)) continue;
        const source = shape.above((STYLE.stroke_tolerance * coarseness) / scale)[side];
        if (source.length < 6) continue;
        applyAll(image.frame, source, points);
        screen.moveTo(paths[side], points[0], points[1]);
        for (let at = 2; at < source.length; at += 2) screen.lineTo(paths[side], points[at], points[at + 1]);
      }
      for (const path of paths) screen.fill(path, colors[shape.color]);
    }
  }
}
