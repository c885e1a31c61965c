// A grid on the canvas: holds the layers that Python sent, acts on gestures, and draws a frame when something changed.

import { FrameCache } from "#canvas/frame_cache.js";
import { Brush } from "#grid/brush.js";
import { Camera } from "#grid/camera.js";
import { drawConstruction } from "#grid/construction.js";
import { describeSpot, drawCursor } from "#grid/cursor.js";
import { evaluate } from "#grid/curves.js";
import { Faces } from "#grid/faces.js";
import { drawGuides } from "#grid/guides.js";
import { apply } from "#canvas/isometry.js";
import { drawLines, drawPins } from "#grid/marks.js";
import { DetailLevel } from "#canvas/detail_level.js";
import { addressText, Patch } from "#grid/patch.js";
import { Pattern } from "#grid/pattern.js";
import { Pen } from "#grid/pen.js";
import { PointDrag } from "#grid/point_drag.js";
import { faceAt, freePointAt, spotAt } from "#grid/pointing.js";
import { Screen } from "#canvas/screen.js";
import { BRUSHES, brushStroke, NIBS, penStroke, pointStroke } from "#grid/strokes.js";
import { drawLabels, drawTiling } from "#grid/tiling.js";
import layerNames from "#layer_names";

const GRIP = 0.97; // a drag holds the plane no nearer to the rim than this, where a pixel is many tiles
const CROWDED = 25; // items of a construction, above which it is drawn more plainly while it moves

/** Draws a grid on the canvas, and acts on the gestures that are made on it. */
export class GridRenderer {
  connected = false;
  #camera = new Camera();
  #brush = new Brush((message) => this.#send(message));
  #pen = new Pen((message) => this.#send(message));
  #pointDrag = new PointDrag((message) => this.#send(message));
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
  #stroke = null; // {move, end}: what the stroke in progress does with the pointer
  #held = null; // the surface that a drag of the view began on

  /** `report` is told after each frame what the page should say about it. */
  constructor(model, canvas, report) {
    this.#model = model;
    this.#screen = new Screen(canvas);
    this.#report = report;
  }

  /** Whether the tool is one that changes something, so that each click counts. */
  get painting() {
    return this.#model.look.tool !== "select";
  }

  /** Return whether a drag from a place paints, draws or moves a point, and does not move the view. */
  strokesFrom(pixels) {
    return [...BRUSHES, ...NIBS].includes(this.#model.look.tool) || Boolean(this.#freePointAt(pixels));
  }

  /** Take up Python's layers, once all of them are about the same patch. */
  sync() {
    const model = this.#model;
    const { tiling, prototiles, shading, faces, pattern, construction } = model;
    if (prototiles.serial !== tiling.prototiles || layerNames.patch.some((name) => model[name].serial !== tiling.serial)) return;
    if (pattern.grid !== tiling.grid || (model.look.tiles === "faces" && !faces.outlines.length)) return;
    this.#screen.transition.choose(model.look.model, tiling.grid === this.#camera.patch?.grid);
    if (tiling.serial !== this.#camera.patch?.serial) {
      this.#camera.adopt(new Patch(tiling, prototiles), tiling.camera);
      this.#fetching = false;
      this.#unreported = true;
    }
    this.#brush.show(this.#camera.patch, model.paint.codes, model.confirmed);
    this.#pen.confirm(pattern);
    this.#pointDrag.confirm(tiling.grid, construction.answered);
    const old = this.#layers;
    this.#layers = {
      faces: old?.faces.layer === faces ? old.faces : new Faces(faces),
      pattern: old?.pattern.layer === pattern ? old.pattern : new Pattern(pattern),
      construction,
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
    this.#held = this.#screen.surfaceAt(pixels) === this.#screen.planeModel ? null : this.#screen.planeModel.shadow;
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

  /** Follow a pointer at the rim, or else use the tool on what was clicked. */
  click(pixels) {
    const pointer = this.#pointerAt(pixels);
    const spot = this.#spotAt(pixels);
    const { tool } = this.#model.look;
    this.#picked = false;
    if (pointer) this.#send({ kind: "fly", at: pointer.pin.at });
    else if ([...BRUSHES, ...NIBS].includes(tool)) {
      this.beginStroke(pixels);
      this.endStroke();
    } else if (spot) {
      this.#picked = tool === "select";
      const kind = !this.#picked ? "construct" : faceAt(this.#picture, spot) < 0 ? "pick" : "face";
      this.#send({ kind, at: addressText(spot.address), x: spot.point[0], y: spot.point[1], reach: spot.reach });
    }
  }

  /** Click the vertex at the centre. */
  clickCenter() {
    this.aim(true);
    this.click(this.#screen.toPixels([0, 0]));
  }

  /** Take back the first click, and bring its vertex to the centre. */
  doubleClick(pixels) {
    const spot = this.#spotAt(pixels);
    if (!this.#picked || !spot) return;
    this.ask("unpick");
    const { faces } = this.#layers;
    const face = faceAt(this.#picture, spot);
    this.#move(() => this.#camera.centerOn(face < 0 ? this.#camera.patch.frame(spot.row) : faces.frame(face)));
  }

  /** Start a stroke of the brush or the pen, or the drag of a free point. */
  beginStroke(pixels) {
    const { tool } = this.#model.look;
    const picture = () => this.#picture;
    if (BRUSHES.includes(tool)) this.#stroke = brushStroke(picture, this.#brush, pixels);
    else if (NIBS.includes(tool)) this.#stroke = penStroke(picture, this.#pen);
    else this.#stroke = pointStroke(picture, this.#pointDrag, this.#freePointAt(pixels));
    this.stroke(pixels);
  }

  /** Carry a stroke on to a place. */
  stroke(pixels) {
    this.#stroke?.move(pixels);
    this.redraw();
  }

  /** End a stroke. */
  endStroke() {
    this.#stroke?.end?.();
    this.#stroke = null;
    this.redraw();
  }

  /** What is on show, as the tools need it. Their look is Python's latest, even while other layers lag behind. */
  get #picture() {
    return { ...this.#layers, look: this.#model.look, screen: this.#screen, camera: this.#camera };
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
    const point = this.#screen.toDisk(pixels, this.#held ?? undefined);
    const factor = Math.min(GRIP / Math.hypot(...point), 1);
    return point.map((part) => part * factor);
  }

  #spotAt(pixels) {
    return spotAt(this.#screen, this.#camera, pixels);
  }

  #freePointAt(pixels) {
    return freePointAt(this.#screen, this.#layers.construction.items, this.#constructed(), pixels);
  }

  /** Return the value of each item of the construction, in the screen's disk. */
  #constructed() {
    const { view, patch } = this.#camera;
    return evaluate(this.#layers.construction.items, (item) => {
      const point = this.#pointDrag.place(item, patch);
      return point && apply(view, point);
    });
  }

  /** Return the words for what a click would take, with their place. */
  #tip(pixels, spot) {
    const pointer = this.#pointerAt(pixels);
    if (pointer) return { pixels, text: `Fly to ${pointer.pin.label}` };
    const text = spot && !this.#freePointAt(pixels) && describeSpot(this.#picture, spot, this.#brush.painted);
    return text ? { pixels, text } : null;
  }

  #pointerAt([left, top]) {
    return this.#pointers.find(({ pixels, radius }) => Math.hypot(pixels[0] - left, pixels[1] - top) < radius + 4);
  }

  #frame() {
    const camera = this.#camera;
    const screen = this.#screen;
    const { shading, lines, pins, look, pattern, construction } = this.#layers;
    this.#scheduled = false;
    if (this.#model.subject !== "grid") return;
    camera.advance();
    const changing = screen.transition.changing;
    screen.transition.advance();
    camera.carry = screen.planeModel.dragIsometry;
    const lost = this.connected && this.#tellPython();
    if (!screen.fit(camera.zoom)) return;
    const large = this.#drawTiling(shading, look);
    const values = this.#constructed();
    const pixels = this.#aiming ? screen.toPixels([0, 0]) : camera.moving ? null : this.#hover;
    const spot = pixels && this.#spotAt(pixels);
    const hurried = values.size > CROWDED && (camera.moving || Boolean(this.#stroke));
    screen.onEachSurface((small) => {
      if (pattern.group) this.#pen.draw(screen, pattern, camera.triangle, look.colors);
      drawLines(screen, camera, lines, look.colors);
      if (!small && look.layers.includes("labels")) drawLabels(screen, camera.patch, large, look.colors);
      if (spot && (!this.#stroke || BRUSHES.includes(look.tool))) drawCursor(this.#picture, spot, values);
      drawConstruction(screen, construction, values, look.colors, small, hurried);
    });
    drawGuides(screen, look.guides, spot?.onScreen, look.colors);
    this.#pointers = drawPins(screen, camera, pins, look.colors);
    const tip = pixels && this.#tip(pixels, spot);
    const center = camera.patch.address(camera.center);
    const busy = !this.connected || changing || camera.moving || this.#fetching || this.#pointDrag.waiting;
    this.#report({ center, tip, lost, radius: screen.radius, busy });
    if (camera.gliding || changing) this.redraw();
  }

  #drawTiling(shading, look) {
    const camera = this.#camera;
    const { painted, revision } = this.#brush;
    const { color_sets, faces, pattern } = this.#layers;
    const layers = { shading, look, painted, color_sets, faces, pattern };
    const draw = (coarseness = 1, moving = false) => drawTiling(this.#screen, camera, layers, coarseness, moving);
    if (camera.moving || this.#screen.transition.changing) {
      this.#detail.measure();
      return draw(this.#detail.coarseness, true);
    }
    return this.#frameCache.show(this.#screen, [camera.view, shading.source, look, faces, pattern, revision, JSON.stringify(color_sets)], draw);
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
    if (beyond) this.#move(() => camera.centerOn(patch.frame(row)));
    return beyond;
  }
}
