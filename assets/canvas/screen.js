// The canvas, and how the unit disk lies on it in the model chosen. Lengths are in CSS pixels.

import { ModelTransition } from "#canvas/plane_models.js";

const MARGIN = 16; // room round the disk for the pointers at its rim
const FLAT = 0.25; // an arc that bulges by less than this is drawn straight
const ENDLESS = 1e6; // a larger circle is drawn as a half-plane
const OUTLINE_PIECES = 720;

/** Drawing on the canvas. Its methods take points of the Poincaré disk, whatever the model. */
export class Screen {
  transition = new ModelTransition();
  #surface = null;

  constructor(canvas) {
    this.canvas = canvas;
    this.context = canvas.getContext("2d", { alpha: false });
  }

  /** The model of the plane as it is at this moment, or the one of its surfaces that is being drawn on. */
  get planeModel() {
    return this.#surface ?? this.transition.current;
  }

  /** Call `draw` with one surface of the model in place of the whole, and return its result. */
  on(surface, draw) {
    this.#surface = surface;
    const result = draw();
    this.#surface = null;
    return result;
  }

  /** Call `draw` for the model's shadow, if it has one, and then for the model within its border. Returns the last result. */
  onEachSurface(draw) {
    const { context, planeModel } = this;
    if (planeModel.shadow) this.on(planeModel.shadow, () => draw(true));
    if (planeModel.cut === 1) return draw(false);
    context.save();
    context.clip(this.outline(1));
    const result = draw(false);
    context.restore();
    return result;
  }

  /** Return the surface at a place on the canvas: the model, or its shadow. */
  surfaceAt(pixels) {
    const { shadow } = this.planeModel;
    return shadow?.covers(...this.toDisk(pixels, shadow)) ? shadow : this.planeModel;
  }

  /** Return the point of the disk that is shown at a place on the canvas, or null if there is none. */
  pointAt(pixels) {
    const surface = this.surfaceAt(pixels), point = this.toDisk(pixels, surface);
    return surface.covers(...point) ? point : null;
  }

  /** Return the place on the canvas of a point in the model's own units. */
  fromModel(x, y) {
    return [this.x + this.radius * x, this.y - this.radius * y];
  }

  /** Follow the canvas's size and the zoom. Returns whether there is room to draw. */
  fit(zoom) {
    const { canvas } = this;
    [this.width, this.height] = [canvas.clientWidth, canvas.clientHeight];
    const [width, height] = [this.width, this.height].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    this.context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    [this.x, this.y] = [this.width / 2, this.height / 2];
    this.fitted = Math.min(this.x, this.y) - MARGIN;
    this.radius = this.fitted * zoom;
    return this.fitted > 0;
  }

  /** Return the place on the canvas of a point of the disk. */
  toPixels([x, y]) {
    this.#project(x, y);
    return [this.left, this.top];
  }

  /** Return the point of the disk at a place on the canvas. */
  toDisk([left, top], surface = this.planeModel) {
    return surface.unproject([(left - this.x) / this.radius, (this.y - top) / this.radius]);
  }

  /** Return the pixels per unit of hyperbolic length at a point. */
  scaleAt([x, y]) {
    return (this.radius * (1 - x * x - y * y) * this.stretch(x, y)) / 2;
  }

  /** Return how much larger things are at a point than in the Poincaré disk. */
  stretch(x, y) {
    return this.planeModel.stretch(x, y);
  }

  /** Return whether a point of the disk lies on the canvas, or less than `slack` pixels off it. */
  shows(x, y, slack) {
    this.#project(x, y);
    return Math.abs(this.left - this.x) < this.x + slack && Math.abs(this.top - this.y) < this.y + slack;
  }

  /** Return the left, top and radius in pixels of the circle |z| = share, or null if the model has it otherwise. */
  round(share) {
    const circle = this.planeModel.circle(share);
    return circle ? [this.x, this.y - this.radius * circle[0], this.radius * circle[1]] : null;
  }

  /** Return the closed path of the circle |z| = share. In a model that is cut, the largest is its border. */
  outline(share) {
    const { planeModel } = this;
    const path = new Path2D();
    const circle = this.round(share);
    if (!circle) {
      for (let piece = 0.5; piece < OUTLINE_PIECES; piece++) {
        const angle = (2 * Math.PI * piece) / OUTLINE_PIECES, size = Math.min(share, planeModel.cut);
        planeModel.border(size * Math.cos(angle), size * Math.sin(angle));
        path.lineTo(...this.fromModel(planeModel.x, planeModel.y));
      }
      path.closePath();
    } else if (circle[2] > ENDLESS) path.rect(-9, -9, this.width + 18, circle[1] + circle[2] + 9);
    else path.arc(...circle, 0, 2 * Math.PI);
    return path;
  }

  /** Start a new piece of a path at a point. */
  moveTo(path, x, y) {
    this.#project(x, y);
    path.moveTo(this.left, this.top);
  }

  /** Carry a path on to a point by a step that is straight on the screen. */
  lineTo(path, x, y) {
    this.#project(x, y);
    path.lineTo(this.left, this.top);
  }

  /** Carry on a path that stands at p along the geodesic to q. */
  geodesic(path, px, py, qx, qy) {
    if (!this.planeModel.isIdentity) return this.#bend(path, px, py, qx, qy, 0);
    const { x, y, radius } = this;
    const cross = px * qy - py * qx;
    // The tangent of the angle at which the arc leaves its chord. It bulges by a quarter of that, in chords.
    const bend = cross / (1 - px * qx - py * qy);
    const dx = radius * (qx - px), dy = radius * (qy - py);
    const left = x + radius * qx, top = y - radius * qy;
    if (bend * bend * (dx * dx + dy * dy) < 16 * FLAT * FLAT) return path.lineTo(left, top);
    // A shallow arc is within a thousandth of its length of the parabola with its tangents, which is cheaper.
    if (Math.abs(bend) < 0.25) {
      return path.quadraticCurveTo(left - (dx + bend * dy) / 2, top + (dy - bend * dx) / 2, left, top);
    }
    const p = 1 + px * px + py * py, q = 1 + qx * qx + qy * qy;
    const cx = (p * qy - q * py) / (2 * cross), cy = (q * px - p * qx) / (2 * cross);
    const from = Math.atan2(cy - py, px - cx), to = Math.atan2(cy - qy, qx - cx);
    path.arc(x + radius * cx, y - radius * cy, radius * Math.hypot(px - cx, py - cy), from, to, cross < 0);
  }

  /** Add the circle of a hyperbolic radius round a point. */
  circle(path, x, y, size) {
    const t = Math.tanh(size / 2), norm = x * x + y * y;
    const shrink = this.radius / (1 - t * t * norm);
    const inward = ((1 - t * t) * shrink) / this.radius;
    const radius = t * (1 - norm) * shrink * this.stretch(x, y);
    this.#project(x * inward, y * inward);
    const { left, top } = this;
    path.moveTo(left + radius, top);
    path.arc(left, top, radius, 0, 2 * Math.PI);
  }

  /** Fill a path. */
  fill(path, color, alpha = 1) {
    Object.assign(this.context, { fillStyle: color, globalAlpha: alpha });
    this.context.fill(path);
  }

  /** Fill squares, given as x, y and an inner radius in pixels, one after another. */
  squares(numbers, color) {
    const { context } = this;
    Object.assign(context, { fillStyle: color, globalAlpha: 1 });
    for (let at = 0; at < numbers.length; at += 3) {
      const half = 0.95 * numbers[at + 2];
      this.#project(numbers[at], numbers[at + 1]);
      context.fillRect(this.left - half, this.top - half, 2 * half, 2 * half);
    }
  }

  /** Draw a path as a line. */
  stroke(path, color, width, alpha = 1, cap = "butt") {
    const style = { strokeStyle: color, lineWidth: width, globalAlpha: alpha, lineCap: cap, lineJoin: "round" };
    Object.assign(this.context, style);
    this.context.stroke(path);
  }

  /** Write centred text, with an outline in the colour `halo` if one is given. */
  text(text, [left, top], size, color, { halo, weight = 500 } = {}) {
    const { context } = this;
    const font = `${weight} ${Math.round(size)}px system-ui, sans-serif`;
    Object.assign(context, { font, textAlign: "center", textBaseline: "middle", globalAlpha: 1 });
    if (halo) {
      Object.assign(context, { strokeStyle: halo, lineWidth: size / 3.5, lineJoin: "round" });
      context.strokeText(text, left, top + size / 16);
    }
    context.fillStyle = color;
    context.fillText(text, left, top + size / 16);
  }

  /** Set `left` and `top` to the place of a point. */
  #project(x, y) {
    const planeModel = this.#surface ?? this.transition.current;
    planeModel.project(x, y);
    this.left = this.x + this.radius * planeModel.x;
    this.top = this.y - this.radius * planeModel.y;
  }

  /** Carry on a path along a geodesic in any model: through its midpoint, in halves until a parabola will do. */
  #bend(path, px, py, qx, qy, depth) {
    this.#project(px, py);
    const fromLeft = this.left, fromTop = this.top;
    this.#project(qx, qy);
    const { left, top } = this;
    const dx = left - fromLeft, dy = top - fromTop, square = dx * dx + dy * dy;
    if (this.planeModel.isStraight || square < 30) return path.lineTo(left, top);
    const p = Math.max(1 - px * px - py * py, 1e-12), q = Math.max(1 - qx * qx - qy * qy, 1e-12);
    const below = p + q - p * q + Math.sqrt(((px - qx) ** 2 + (py - qy) ** 2 + p * q) * p * q);
    const x = (px * q + qx * p) / below, y = (py * q + qy * p) / below;
    this.#project(x, y);
    const along = ((this.left - fromLeft) * dx + (this.top - fromTop) * dy) / square;
    const bulge = ((this.top - fromTop) * dx - (this.left - fromLeft) * dy) / (2 * square * along * (1 - along));
    if (depth < 7 && !(Math.abs(bulge) < (square < 2500 ? 0.3 : 0.1) && along > 0 && along < 1)) {
      this.#bend(path, px, py, x, y, depth + 1);
      return this.#bend(path, x, y, qx, qy, depth + 1);
    }
    if (depth === 7 || bulge * bulge * square < 4 * FLAT * FLAT) return path.lineTo(left, top);
    path.quadraticCurveTo(left - dx / 2 - bulge * dy, top - dy / 2 + bulge * dx, left, top);
  }
}
