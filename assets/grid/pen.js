// The pen that draws a motif. Its strokes are repeated at once, and stay on show until Python has sent them back.

import { Batches } from "#grid/batches.js";
import { apply, applyAll, inverse } from "#canvas/isometry.js";
import { conjugated } from "#grid/triangle_group.js";

const STEP = 3; // pixels between the points of a stroke
const PIECE = Math.tanh(1.2 / 2); // how far a piece of a line strays from its start
const SHAPE = Math.tanh(4 / 2); // and a filled shape, which cannot be cut into pieces
const RIM = 0.99;
const BUDGET = 14_000; // points in a frame

const apart = ([px, py], [qx, qy]) => Math.hypot(px - qx, py - qy) / Math.hypot(1 - px * qx - py * qy, px * qy - py * qx);

/** The strokes that are being drawn, or are on their way. Each piece of one is held in the disk of a triangle near it. */
export class Pen {
  #send;
  #strokes = [];
  #frame = null; // of the triangle of the piece in hand, on screen
  #last = null;
  #count = Date.now(); // numbers the messages, unlike those of an earlier drawing of the page

  constructor(send) {
    this.#send = send;
  }

  /** Forget the strokes that Python has dealt with, or all if they were for another grid. */
  confirm({ grid, answered }) {
    this.#strokes = this.#strokes.filter((stroke) => stroke.grid === grid && !(stroke.number <= answered));
  }

  /** Start a stroke. */
  begin(grid, color, filled) {
    this.#strokes.push({ grid, color, filled, pieces: [] });
    this.#last = null;
  }

  /** Carry the stroke on to a place. `frame` is that of any image of the triangle, on screen. */
  moveTo(screen, pixels, group, frame) {
    const stroke = this.#strokes.at(-1), from = this.#last ?? pixels;
    const length = Math.hypot(pixels[0] - from[0], pixels[1] - from[1]);
    if (!stroke || stroke.number || (this.#last && length < STEP)) return;
    const steps = Math.ceil(length / (4 * STEP)) || 1;
    for (let step = 1; step <= steps; step++) {
      const point = screen.pointAt(from.map((part, axis) => part + ((pixels[axis] - part) * step) / steps));
      if (point && Math.hypot(...point) < RIM) this.#add(stroke, point, group, frame);
    }
    this.#last = pixels;
  }

  /** Send the stroke to Python. */
  end() {
    const stroke = this.#strokes.at(-1);
    if (!stroke || stroke.number) return;
    stroke.number = ++this.#count;
    if (stroke.pieces.length) this.#send({ kind: "draw", number: stroke.number, pieces: stroke.pieces });
    else this.#strokes.pop();
  }

  /** Draw the strokes in the images of the triangle that are nearest the centre. */
  draw(screen, pattern, frame, colors) {
    const pieces = this.#strokes.flatMap((stroke) => stroke.pieces.map((piece) => [stroke, piece]));
    if (!pieces.length) return;
    const { inradius } = pattern.group, { reflects } = pattern.layer;
    const images = pattern.images(screen, frame, Infinity, inradius / 2, BUDGET / (8 * pieces.length));
    for (const [{ color, filled }, piece] of pieces) {
      const sources = [piece, conjugated(piece)], points = new Float64Array(piece.length), paths = new Batches();
      for (const { frame: image, mirrored } of images) {
        if (mirrored && !reflects) continue;
        applyAll(image, sources[Number(mirrored)], points);
        const middle = 2 * (piece.length >> 2), scale = screen.scaleAt([points[middle], points[middle + 1]]);
        const width = pattern.layer.pen_width * scale;
        const path = paths.of(filled ? mirrored : Math.max(Math.round(width), 1));
        const stride = 2 * Math.ceil(Math.min(80 / scale, piece.length / 12));
        screen.moveTo(path, points[0], points[1]);
        for (let at = stride; at < piece.length; at += stride) screen.lineTo(path, points[at], points[at + 1]);
        screen.lineTo(path, points.at(-2), points.at(-1));
      }
      for (const [width, path] of paths) {
        if (filled) screen.fill(path, colors[color]);
        screen.stroke(path, colors[color], filled ? 1 : width, 1, "round");
      }
    }
  }

  /** Add a point of the screen's disk. A line that has strayed too far goes on in a new piece. */
  #add({ pieces, filled }, point, group, frame) {
    const piece = pieces.at(-1);
    if (piece) {
      const local = apply(inverse(this.#frame), point), away = apart(local, piece);
      if (!filled || away < SHAPE) piece.push(...local);
      if (filled || away < PIECE) return;
    }
    this.#frame = group.frameNear(frame, point);
    pieces.push(apply(inverse(this.#frame), point));
  }
}
