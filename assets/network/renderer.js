// A network on the disk's canvas: holds the layers that Python sent, acts on gestures, and draws frames.

import { Backdrop } from "#canvas/frame_cache.js";
import { dot } from "#grid/marks.js";
import { Pace } from "#canvas/detail_level.js";
import { Screen } from "#canvas/screen.js";
import { drawAccents, drawNames } from "#network/highlights.js";
import { Cloud } from "#network/projected_points.js";
import { drawGround, drawNetwork, nodeRadius } from "#network/drawing.js";
import { Flight } from "#network/camera.js";
import { Lasso } from "#network/lasso.js";

const ON_GRAPH = ["graph", "places", "dress", "accents"];
export const LAYERS = [...ON_GRAPH, "underlay", "manner"];

const REACH = 12; // pixels from which a node can be clicked
const RIM = 1.03; // the polar view's radius, over the distance of the furthest node
const PAUSE = 70; // milliseconds between messages about a drag

const READERS = {
  graph: ({ names, edges, order }) => ({ names, edges: new Uint32Array(edges), order: new Uint32Array(order) }),
  places: ({ r, theta }) => new Cloud(new Float64Array(r.slice(0)), new Float64Array(theta.slice(0))),
  dress: (layer) => ({
    ...layer,
    codes: new Uint8Array(layer.codes),
    sizes: new Float32Array(layer.sizes),
    numbers: layer.numbers && new Float64Array(layer.numbers),
  }),
  accents: (layer) => ({ ...layer, group: layer.group && new Set(layer.group) }),
  underlay: ({ r, offsets, theta, edges }) =>
    r && { cloud: new Cloud(new Float64Array(r), new Float64Array(offsets), theta), edges: new Uint32Array(edges) },
  manner: (layer) => layer,
};

export class Atlas {
  #flight = new Flight();
  #pace = new Pace();
  #backdrop = new Backdrop();
  #sources = {};
  #layers = {};
  #model;
  #screen;
  #report;
  #scene = null;
  #scheduled = false;
  #reported = null;
  #hover = null;
  #picked = false;
  #lasso = null;
  #held = null;

  /** `report` is told after each frame what the page should say about it. */
  constructor(model, canvas, report) {
    [this.#model, this.#screen, this.#report] = [model, new Screen(canvas), report];
  }

  get #polar() {
    return this.#layers.manner?.view === "polar";
  }

  /** Take up Python's layers, once all of them are about the same graph. */
  sync() {
    const model = this.#model;
    const [{ manner }, { serial }] = [this.#layers, model.graph];
    if (serial && model.manner.view && ON_GRAPH.every((name) => model[name].serial === serial)) {
      const fresh = serial !== this.#sources.graph?.serial;
      for (const name of LAYERS.filter((each) => model[each] !== this.#sources[each])) {
        [this.#sources[name], this.#layers[name]] = [model[name], READERS[name](model[name])];
      }
      this.#scene = { ...this.#layers, cloud: this.#layers.places, colors: model.look.colors };
      const { view, outlook, flight: [count, target] } = model.manner;
      const flown = !fresh && count !== manner.flight[0];
      if (fresh || (flown && target === "outlook")) [this.#flight, this.#held] = [new Flight(outlook), null];
      else if (flown) {
        this.#flyTo(target);
        this.#screen.canvas.scrollIntoView({ block: "nearest" });
      } else if (view !== manner.view) this.#flight.frame();
    } else if (!serial) [this.#scene, this.#sources] = [null, {}];
    this.redraw();
  }

  redraw() {
    if (this.#scheduled) return;
    this.#scheduled = true;
    requestAnimationFrame(() => this.#frame());
  }

  ask(kind) {
    if (kind === "home") this.#flyTo(null);
    else this.#send({ kind });
  }

  hover(pixels) {
    this.#hover = pixels;
    this.redraw();
  }

  aim() {}

  grab(pixels) {
    this.#flight.grab(...this.#grip(pixels));
  }

  drag(pixels) {
    this.#flight.drag(...this.#grip(pixels), this.#polar);
    this.redraw();
  }

  release() {
    this.#flight.release();
    this.redraw();
  }

  zoomBy(factor, pixels) {
    this.#flight.zoomBy(factor, pixels ? this.#grip(pixels)[0] : [0, 0], this.#polar);
    this.redraw();
  }

  step(direction, far) {
    this.#flight.step(far ? 1.5 : 0.4, direction, this.#polar);
    this.redraw();
  }

  click(pixels, reach = REACH) {
    const node = this.#scene?.cloud.nearest(pixels, reach) ?? -1;
    this.#picked = node >= 0;
    this.#send(this.#picked ? { kind: "pick", node } : { kind: "deselect" });
  }

  clickCenter() {
    this.click([this.#screen.width / 2, this.#screen.height / 2], Infinity);
  }

  doubleClick(pixels) {
    if (!this.#picked) return;
    this.ask("unpick");
    this.#flyTo(this.#scene.cloud.nearest(pixels, 2 * REACH));
  }

  /** Whether a drag from here works on the nodes, and not on the view. */
  strokesFrom(pixels) {
    const tool = this.#layers.manner?.tool;
    return tool === "lasso" || (tool === "move" && this.#nodeToMove(pixels) >= 0);
  }

  beginStroke(pixels) {
    const { manner, extent } = this.#scene;
    if (manner.tool === "lasso") this.#lasso = new Lasso();
    else this.#held = { node: this.#nodeToMove(pixels), extent };
    this.stroke(pixels);
  }

  stroke(pixels) {
    this.#lasso?.add(pixels);
    if (this.#held) {
      const [[x, y], { lookout }] = [this.#screen.toDisk(pixels), this.#flight];
      const out = Math.hypot(x, y);
      const far = this.#polar ? out * this.#held.extent : 2 * Math.atanh(Math.min(out, 0.9995));
      const [r, angle] = lookout.reach(far, Math.atan2(y, x));
      this.#scene.cloud.move(this.#held.node, r, lookout.theta + (lookout.fine + angle));
      this.#held.timer ??= setTimeout(() => this.#tell("drag"), PAUSE);
    }
    this.redraw();
  }

  endStroke() {
    if (this.#lasso) this.#send({ kind: "lasso", nodes: this.#lasso.catch(this.#scene.cloud) });
    this.#tell("drop");
    this.#scene = { ...this.#scene }; // the picture at rest must be drawn again
    [this.#lasso, this.#held] = [null, null];
    this.redraw();
  }

  #tell(kind) {
    if (!this.#held) return;
    const { node, timer } = this.#held;
    const { r, theta } = this.#scene.cloud;
    clearTimeout(timer);
    this.#held.timer = null;
    this.#send({ kind, node, r: r[node], theta: theta[node] });
  }

  /** In a crowd, the selected node is the one that is meant. */
  #nodeToMove(pixels) {
    const { cloud, accents } = this.#scene;
    const near = (node) => Math.hypot(cloud.left[node] - pixels[0], cloud.top[node] - pixels[1]) < REACH;
    return accents.selection.find(near) ?? cloud.nearest(pixels, REACH);
  }

  #flyTo(node) {
    const cloud = this.#scene?.cloud;
    this.#flight.flyTo(node === null || node < 0 ? null : [cloud.r[node], cloud.theta[node]]);
    this.redraw();
  }

  #grip(pixels) {
    const { width, height, fitted } = this.#screen;
    const point = this.#screen.toDisk(pixels);
    const factor = Math.min(0.97 / Math.hypot(...point), 1);
    return [[(pixels[0] - width / 2) / fitted, (pixels[1] - height / 2) / fitted], point.map((part) => part * factor)];
  }

  #send(message) {
    this.#model.send_msg({ ...message, graph: this.#sources.graph?.serial ?? 0 });
  }

  #frame() {
    const [flight, screen, scene] = [this.#flight, this.#screen, this.#scene];
    this.#scheduled = false;
    flight.advance();
    if (this.#model.subject !== "network" || !screen.fit(flight.zoom)) return;
    if (!scene) {
      drawGround(screen, 0, this.#model.look.colors);
      this.#report({ facts: { center: "origin" }, busy: true });
      return;
    }
    const { gliding, lookout, pan } = flight;
    const moving = flight.moving || Boolean(this.#held);
    [screen.x, screen.y] = [screen.x + screen.fitted * pan[0], screen.y + screen.fitted * pan[1]];
    const draw = () => this.#draw(moving);
    if (moving) this.#pace.measure();
    const drawn = moving ? draw() : this.#backdrop.show(screen, [scene, lookout, pan], draw);
    this.#lasso?.draw(screen, scene.colors);
    if (!moving && String(flight.outlook) !== this.#reported) {
      this.#reported = String(flight.outlook);
      this.#send({ kind: "rest", outlook: flight.outlook, flights: scene.manner.flight[0] });
    }
    this.#report({ ...this.#describe(drawn), tip: !moving && this.#drawCursor(), busy: moving });
    if (gliding) this.redraw();
  }

  #draw(moving) {
    const [screen, scene, held] = [this.#screen, this.#scene, this.#held];
    const clouds = [scene.cloud, scene.underlay?.cloud].filter(Boolean);
    for (const cloud of clouds) cloud.look(this.#flight.lookout);
    scene.extent = this.#polar ? (held?.extent ?? RIM * scene.cloud.extent) : 0;
    for (const cloud of clouds) cloud.project(screen, scene.extent);
    const drawn = drawNetwork(screen, scene, moving ? this.#pace.coarseness : 0);
    const marked = held ? { ...scene, accents: heldAccents(held, scene) } : scene;
    drawAccents(screen, marked);
    drawNames(screen, marked, moving);
    return drawn;
  }

  #describe({ count, all }) {
    const { cloud, graph, manner, extent } = this.#scene;
    const { lookout } = this.#flight;
    const node = lookout.r ? cloud.far.indexOf(0) : -1;
    const center = node >= 0 ? graph.names[node] : lookout.r ? `r = ${lookout.r.toFixed(1)}` : "origin";
    const [some, total] = [count, graph.edges.length / 2].map((each) => each.toLocaleString("en"));
    return {
      facts: { center, extent, radius: this.#screen.radius, tool: manner.tool, view: manner.view, nodes: cloud.length },
      aside: all ? "" : ` · ${some} of ${total} edges drawn`,
    };
  }

  /** Mark what a click would take, and return the words for it. */
  #drawCursor() {
    const { cloud, graph, dress, colors } = this.#scene;
    const node = this.#hover && !this.#lasso ? cloud.nearest(this.#hover, REACH) : -1;
    if (node < 0) return null;
    this.#screen.stroke(dot(cloud.pixels(node), nodeRadius(this.#scene, node) + 4), colors.ink, 1.75);
    const number = dress.numbers?.[node].toLocaleString("en", { maximumSignificantDigits: 4 }).replace("NaN", "");
    const value = dress.texts?.[node] ?? number;
    return { pixels: cloud.pixels(node), text: graph.names[node].slice(0, 60) + (value ? ` · ${dress.label} ${value}` : "") };
  }
}

/** A node that is being dragged shows its edges. */
function heldAccents(held, { graph: { edges }, accents }) {
  if (!held.neighbors) {
    held.neighbors = [];
    edges.forEach((end, at) => end === held.node && held.neighbors.push(edges[at ^ 1]));
  }
  return { ...accents, selection: [held.node], neighbors: held.neighbors, strangers: [], route: [] };
}
