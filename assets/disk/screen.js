// The canvas, and how the unit disk lies on it. Lengths are in CSS pixels.

const MARGIN = 16; // room round the disk for the pointers at its rim
const FLAT = 0.25; // an arc that bulges by less than this is drawn straight

export class Screen {
  constructor(canvas) {
    this.canvas = canvas;
    this.context = canvas.getContext("2d", { alpha: false });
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

  toPixels([x, y]) {
    return [this.x + this.radius * x, this.y - this.radius * y];
  }

  toDisk([left, top]) {
    return [(left - this.x) / this.radius, (this.y - top) / this.radius];
  }

  /** Pixels per unit of hyperbolic length at a point. */
  scaleAt([x, y]) {
    return (this.radius * (1 - x * x - y * y)) / 2;
  }

  /** Whether a point of the disk lies on the canvas, or less than `slack` pixels off it. */
  shows(x, y, slack) {
    return this.radius * Math.abs(x) < this.x + slack && this.radius * Math.abs(y) < this.y + slack;
  }

  moveTo(path, x, y) {
    path.moveTo(this.x + this.radius * x, this.y - this.radius * y);
  }

  /** Carry on a path that stands at p along the geodesic to q. */
  geodesic(path, px, py, qx, qy) {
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
    const left = this.x + x * (1 - t * t) * shrink, top = this.y - y * (1 - t * t) * shrink;
    const radius = t * (1 - norm) * shrink;
    path.moveTo(left + radius, top);
    path.arc(left, top, radius, 0, 2 * Math.PI);
  }

  fill(path, color, alpha = 1) {
    Object.assign(this.context, { fillStyle: color, globalAlpha: alpha });
    this.context.fill(path);
  }

  /** Fill squares, given as x, y and an inner radius in pixels, one after another. */
  squares(numbers, color) {
    const { context, x, y, radius } = this;
    Object.assign(context, { fillStyle: color, globalAlpha: 1 });
    for (let at = 0; at < numbers.length; at += 3) {
      const half = 0.95 * numbers[at + 2];
      context.fillRect(x + radius * numbers[at] - half, y - radius * numbers[at + 1] - half, 2 * half, 2 * half);
    }
  }

  stroke(path, color, width, alpha = 1, cap = "butt") {
    const style = { strokeStyle: color, lineWidth: width, globalAlpha: alpha, lineCap: cap, lineJoin: "round" };
    Object.assign(this.context, style);
    this.context.stroke(path);
  }

  /** Centred text, with an outline in the colour `halo` if one is given. */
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
}
