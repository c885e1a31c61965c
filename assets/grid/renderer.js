// A grid on the canvas: holds the layers that Python sent, acts on gestures, and draws a frame when something changed.

import { FrameCache } from "#canvas/frame_cache.js";
import { Brush } from "#grid/brush.js";
import { Camera } from "#grid/camera.js";
import { apply } from "#canvas/isometry.js";
import { drawCursor, drawLines, drawPins } from "#grid/marks.js";
import { DetailLevel } from "#canvas/detail_level.js";
import { addressText, Patch, shortText } from "#grid/patch.js";
import { Screen } from "#canvas/screen.js";
import { drawLabels, drawTiling } from "#grid/tiling.js";
import layerNames from "#layer_names";

const GRIP = 0.97; // a drag holds the plane no nearer to the rim than this, where a pixel is many tiles

/** Draws a grid on the canvas, and acts on the gestures that are made on it. */
export class GridRenderer {
  connected = false;
  #camera = new Camera();
  #brush = new Brush((message) => this.#send(message));
  #detail = new DetailLevel();
  #frameCache = new FrameCache();
  #model;
  #screen;
  #report;
  #layers = null;
  #scheduled = false;
  #unreported = false;
  #fetching = false;
  #hover = null;
  #aiming = false;
  #picked = false;
  #pointers = [];
  #strokeEnd = null;

  /** `report` is told after each frame what the page should say about it. */
  constructor(model, canvas, report) {
    this.#model = model;
    this.#screen = new Screen(canvas);
    this.#report = report;
  }

  /** Whether the tool paints or erases. */
  get painting() {
    return this.#model.look.tool !== "select";
  }

  /** Return whether a drag paints, and does not move the view. */
  strokesFrom() {
    return this.painting;
  }

  /** Take up Python's layers, once all of them are about the same patch. */
  sync() {
    const model = this.#model;
    const { tiling, prototiles, shading } = model;
    if (prototiles.serial !== tiling.prototiles || layerNames.patch.some((name) => model[name].serial !== tiling.serial)) return;
    this.#screen.transition.choose(model.look.model, tiling.grid === this.#camera.patch?.grid);
    if (tiling.serial !== this.#camera.patch?.serial) {
      this.#camera.adopt(new Patch(tiling, prototiles), tiling.camera);
      this.#fetching = false;
      this.#unreported = true;
    }
    this.#brush.show(this.#camera.patch, model.paint.codes, model.confirmed);
    this.#layers = {
      shading: { ...shading, values: new Uint16Array(shading.values), source: shading },
      lines: model.marks.lines,
      pins: model.pins.points,
      look: model.look,
      color_sets: model.paint.color_sets,
    };
    this.redraw();
  }

  /** Ask for a frame, unless one is already due. */
  redraw() {
    if (this.#scheduled || !this.#layers) return;
    this.#scheduled = true;
    requestAnimationFrame(() => this.#frame());
  }

  /** Pass a command such as "home" or "undo" on to Python. */
  ask(kind) {
    this.#send({ kind });
  }

  /** Note where the pointer is, or that it has left. */
  hover(pixels) {
    this.#hover = pixels;
    this.#aiming = false;
    this.redraw();
  }

  /** Show or hide the mark on the vertex at the centre, which the Enter key clicks. */
  aim(on) {
    this.#aiming = on;
    this.redraw();
  }

  /** Begin to drag the view. */
  grab(pixels) {
    this.#move(() => this.#camera.grab(this.#gripAt(pixels)));
  }

  /** Drag the view. */
  drag(pixels) {
    this.#move(() => this.#camera.drag(this.#gripAt(pixels)));
  }

  /** Let go of the view. */
  release() {
    this.#move(() => this.#camera.release());
  }

  /** Multiply the zoom. */
  zoomBy(factor) {
    this.#move(() => this.#camera.zoomBy(factor));
  }

  /** Move the view by one press of an arrow key. */
  step(direction, far) {
    const length = Math.min(0.8 * this.#camera.patch.edge, 0.7);
    this.#aiming = true;
    this.#move(() => this.#camera.step(far ? Math.max(3 * length, 1) : length, direction));
  }

  /** Follow a pointer at the rim, or else paint or select the vertex that was clicked. */
  click(pixels) {
    const pointer = this.#pointerAt(pixels);
    const row = this.#rowAt(pixels);
    this.#picked = false;
    if (pointer) this.#send({ kind: "fly", at: pointer.pin.at });
    else if (this.painting) this.beginStroke(pixels);
    else if (row >= 0) {
      this.#send({ kind: "pick", at: addressText(this.#camera.patch.address(row)) });
      this.#picked = true;
    }
  }

  /** Click the vertex at the centre. */
  clickCenter() {
    this.aim(true);
    this.click(this.#screen.toPixels([0, 0]));
  }

  /** Take back the first click, and bring its vertex to the centre. */
  doubleClick(pixels) {
    const row = this.#rowAt(pixels);
    if (!this.#picked || row < 0) return;
    this.ask("unpick");
    this.#move(() => this.#camera.centerOn(row));
  }

  /** Start a stroke of the brush. */
  beginStroke(pixels) {
    this.#brush.begin();
    this.#strokeEnd = pixels;
    this.stroke(pixels);
  }

  /** Carry a stroke on to a place, through every cell on the way. */
  stroke(pixels) {
    const { brush, tool } = this.#model.look;
    const from = this.#strokeEnd;
    const steps = Math.ceil(Math.hypot(pixels[0] - from[0], pixels[1] - from[1]) / 4) || 1;
    const points = Array.from({ length: steps }, (_, step) =>
      this.#screen.toDisk([0, 1].map((axis) => from[axis] + ((pixels[axis] - from[axis]) * (step + 1)) / steps)),
    );
    const inside = points.filter((point) => Math.hypot(...point) < 0.99);
    this.#brush.touch(inside.map((point) => this.#camera.toPatch(point)), brush, tool === "paint");
    this.#strokeEnd = pixels;
    this.redraw();
  }

  #move(change) {
    change();
    this.#unreported = true;
    this.redraw();
  }

  #send(message) {
    this.#model.send_msg({ ...message, grid: this.#camera.patch.grid });
  }

  #gripAt(pixels) {
    const point = this.#screen.toDisk(pixels);
    const factor = Math.min(GRIP / Math.hypot(...point), 1);
    return point.map((part) => part * factor);
  }

  #rowAt(pixels) {
    const onScreen = this.#screen.toDisk(pixels);
    if (Math.hypot(...onScreen) >= 1) return -1;
    const { patch } = this.#camera;
    const point = this.#camera.toPatch(onScreen);
    const row = patch.cellAt(point);
    return patch.touches(row, point) ? row : -1;
  }

  #pointerAt([left, top]) {
    return this.#pointers.find(({ pixels, radius }) => Math.hypot(pixels[0] - left, pixels[1] - top) < radius + 4);
  }

  #frame() {
    const camera = this.#camera;
    const screen = this.#screen;
    const { shading, lines, pins, look } = this.#layers;
    this.#scheduled = false;
    if (this.#model.subject !== "grid") return;
    camera.advance();
    const changing = screen.transition.changing;
    screen.transition.advance();
    camera.carry = screen.planeModel.dragIsometry;
    const lost = this.connected && this.#tellPython();
    if (!screen.fit(camera.zoom)) return;
    const large = this.#drawTiling(shading, look);
    drawLines(screen, camera, lines, look.colors);
    if (look.layers.includes("labels")) drawLabels(screen, camera.patch, large, look.colors);
    this.#pointers = drawPins(screen, camera, pins, look.colors);
    const tip = this.#drawCursor(look, shading);
    const center = camera.patch.address(camera.center);
    this.#report({ center, tip, lost, radius: screen.radius, busy: !this.connected || changing || camera.moving || this.#fetching });
    if (camera.gliding || changing) this.redraw();
  }

  #drawTiling(shading, look) {
    const camera = this.#camera;
    const { painted, revision } = this.#brush;
    const { color_sets } = this.#layers;
    const draw = (coarseness = 1) => drawTiling(this.#screen, camera, { shading, look, painted, color_sets }, coarseness);
    if (camera.moving || this.#screen.transition.changing) {
      this.#detail.measure();
      return draw(this.#detail.coarseness);
    }
    return this.#frameCache.show(this.#screen, [camera.view, shading.source, look, revision, JSON.stringify(color_sets)], draw);
  }

  /** Ask for a patch if the centre has drifted, and say where the camera came to rest. */
  #tellPython() {
    const camera = this.#camera;
    const resting = this.#unreported && !camera.moving;
    const fetch = !this.#fetching && camera.drifted;
    if (!resting && !fetch) return false;
    if (resting) camera.rest();
    const { row, lost, ...view } = camera.describe();
    const { patch } = camera;
    this.#send({ kind: "view", at: addressText(patch.address(row)), ...view, fetch, flights: patch.flights });
    this.#fetching ||= fetch;
    this.#unreported &&= !resting;
    // No patch will ever cover a centre beyond the last ring, so go back to that.
    const beyond = lost && !this.#fetching;
    if (beyond) this.#move(() => camera.centerOn(row));
    return beyond;
  }

  /** Mark what a click would take, and return the words for it. */
  #drawCursor(look, shading) {
    const camera = this.#camera;
    const screen = this.#screen;
    const pixels = this.#aiming ? screen.toPixels([0, 0]) : camera.moving ? null : this.#hover;
    if (!pixels) return null;
    const pointer = this.#pointerAt(pixels);
    if (pointer) return { pixels, text: `Fly to ${pointer.pin.label}` };
    const row = this.#rowAt(pixels);
    if (row < 0) return null;
    const { patch } = camera;
    if (this.painting && look.brush) {
      drawCursor(screen, screen.toDisk(pixels), Brush.radius(patch, look.brush), look.colors);
    } else {
      drawCursor(screen, apply(camera.place(row), [0, 0]), 0.6 * Math.min(patch.prototile(row).radius, 0.6), look.colors);
    }
    const value = ["ring", ""].includes(shading.name) ? "" : ` · ${shading.name} ${shading.values[row]}`;
    const colorSet = this.#layers.color_sets[this.#brush.painted[row]];
    const { name } = patch.prototile(row);
    return { pixels, text: (name ? `${name} · ` : "") + shortText(patch.address(row), 12) + value + (colorSet ? ` · ${colorSet.words}` : "") };
  }
}
