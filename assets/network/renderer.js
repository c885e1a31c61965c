// A network on the disk's canvas: holds the layers that Python sent, acts on gestures, and draws frames.

import { FrameCache } from "#canvas/frame_cache.js";
import { dot } from "#grid/marks.js";
import { DetailLevel } from "#canvas/detail_level.js";
import { Screen } from "#canvas/screen.js";
import { drawGhosts, drawHighlights } from "#network/highlights.js";
import { drawNames } from "#network/names.js";
import { TreePoints } from "#network/tree_points.js";
import { ProjectedPoints } from "#network/projected_points.js";
import { drawGround, drawNetwork, nodeRadius } from "#network/drawing.js";
import { NetworkCamera } from "#network/camera.js";
import { Lasso } from "#network/lasso.js";
import layerNames from "#layer_names";
import style from "#style";

const REACH = 12; // pixels from which a node can be clicked
const PAUSE = 70; // milliseconds between messages about a drag

const READERS = {
  graph: ({ names, edges, order }) => ({ names, edges: new Uint32Array(edges), order: new Uint32Array(order) }),
  places: (layer, before) => (layer.parents ? treeOf(layer) : pointsOf(layer, before)),
  node_style: (layer) => ({
    ...layer,
    codes: new Uint8Array(layer.codes),
    sizes: new Float32Array(layer.sizes),
    numbers: layer.numbers && new Float64Array(layer.numbers),
    hidden: layer.hidden && new Uint8Array(layer.hidden),
  }),
  highlights: (layer) => ({ ...layer, group: layer.group && new Set(layer.group), subtree: layer.subtree && new Uint8Array(layer.subtree) }),
  underlay: (layer) => layer?.r && {
    projected: new ProjectedPoints(new Float64Array(layer.r), new Float64Array(layer.offsets), layer.theta),
    edges: new Uint32Array(layer.edges),
  },
  view_options: (layer) => layer,
};

/** Draws the open network on the canvas, and acts on the gestures that are made on it. */
export class NetworkRenderer {
  #camera = new NetworkCamera();
  #detail = new DetailLevel();
  #frameCache = new FrameCache();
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
    this.#model = model;
    this.#screen = new Screen(canvas);
    this.#report = report;
  }

  get #polar() {
    return this.#layers.view_options?.view === "polar" && !this.#tree;
  }

  /** The nodes, if they are shown as a tree. */
  get #tree() {
    return this.#layers.places instanceof TreePoints ? this.#layers.places : null;
  }

  /** Take up Python's layers, once all of them are about the same graph. */
  sync() {
    const model = this.#model;
    const { view_options } = this.#layers;
    const { serial } = model.graph;
    if (serial && model.view_options.view && layerNames.graph.every((name) => model[name].serial === serial)) {
      const fresh = serial !== this.#sources.graph?.serial;
      for (const name of layerNames.network.filter((each) => model[each] !== this.#sources[each])) {
        this.#sources[name] = model[name];
        this.#layers[name] = READERS[name](model[name], fresh ? null : this.#layers[name]);
      }
      this.#layers.places.hidden = this.#layers.node_style.hidden;
      this.#scene = { ...this.#layers, projected: this.#layers.places, colors: model.look.colors };
      const { view, camera: state, flight: [count, target] } = model.view_options;
      const flown = !fresh && count !== view_options.flight[0];
      if (fresh || (flown && target === "camera")) {
        this.#camera = new NetworkCamera(state);
        this.#held = null;
      } else if (flown) {
        this.#flyTo(target);
        this.#screen.canvas.scrollIntoView({ block: "nearest" });
      } else if (view !== view_options.view) this.#camera.frame();
    } else if (!serial) {
      this.#scene = null;
      this.#sources = {};
    }
    this.redraw();
  }

  /** Ask for a frame, unless one is already due. */
  redraw() {
    if (this.#scheduled) return;
    this.#scheduled = true;
    requestAnimationFrame(() => this.#frame());
  }

  /** Fly home, or else pass a command such as "undo" on to Python. */
  ask(kind) {
    if (kind === "home") this.#flyTo(null);
    else this.#send({ kind });
  }

  /** Note where the pointer is, or that it has left. */
  hover(pixels) {
    this.#hover = pixels;
    this.redraw();
  }

  /** Do nothing, since a network has no cursor for the keyboard. */
  aim() {}

  /** Begin to drag the view. */
  grab(pixels) {
    this.#camera.grab(...this.#grip(pixels));
  }

  /** Drag the view. */
  drag(pixels) {
    this.#camera.drag(...this.#grip(pixels), this.#polar);
    this.redraw();
  }

  /** Let go of the view. */
  release() {
    this.#camera.release();
    this.redraw();
  }

  /** Zoom about some pixels or, given none, about the middle. */
  zoomBy(factor, pixels) {
    this.#camera.zoomBy(factor, pixels ? this.#grip(pixels)[0] : [0, 0], this.#polar);
    this.redraw();
  }

  /** Move the view by one press of an arrow key. */
  step(direction, far) {
    this.#camera.step(far ? 1.5 : 0.4, direction, this.#polar);
    this.redraw();
  }

  /** Select the nearest node within reach, or else clear the selection. In a tree, the node comes to the centre. */
  click(pixels, reach = REACH) {
    const node = this.#scene?.projected.nearest(pixels, reach) ?? -1;
    this.#picked = node >= 0;
    this.#send(this.#picked ? { kind: "pick", node } : { kind: "deselect" });
    if (this.#picked && this.#tree) this.#flyTo(node);
  }

  /** Select the node nearest to the middle of the canvas. */
  clickCenter() {
    this.click([this.#screen.width / 2, this.#screen.height / 2], Infinity);
  }

  /** Take back the first click, and fly to its node. */
  doubleClick(pixels) {
    if (!this.#picked || this.#tree) return;
    this.ask("unpick");
    this.#flyTo(this.#scene.projected.nearest(pixels, 2 * REACH));
  }

  /** Return whether a drag from here works on the nodes, and not on the view. */
  strokesFrom(pixels) {
    const tool = this.#layers.view_options?.tool;
    return tool === "lasso" || (tool === "move" && this.#nodeToMove(pixels) >= 0);
  }

  /** Start a lasso, or pick up a node. */
  beginStroke(pixels) {
    const { view_options, extent } = this.#scene;
    if (view_options.tool === "lasso") this.#lasso = new Lasso();
    else this.#held = { node: this.#nodeToMove(pixels), extent };
    this.stroke(pixels);
  }

  /** Extend the lasso, or move the node that is held. */
  stroke(pixels) {
    this.#lasso?.add(pixels);
    if (this.#held) {
      const [x, y] = this.#screen.toDisk(pixels);
      const { viewpoint } = this.#camera;
      const out = Math.hypot(x, y);
      const far = this.#polar ? out * this.#held.extent : 2 * Math.atanh(Math.min(out, 0.9995));
      const [r, angle] = viewpoint.reach(far, Math.atan2(y, x));
      this.#scene.projected.advance(true);
      this.#scene.projected.look(viewpoint);
      this.#scene.projected.move(this.#held.node, r, viewpoint.theta + (viewpoint.fine + angle));
      this.#held.timer ??= setTimeout(() => this.#tell("drag"), PAUSE);
    }
    this.redraw();
  }

  /** Tell Python what the lasso caught, or where the node was dropped. */
  endStroke() {
    if (this.#lasso) this.#send({ kind: "lasso", nodes: this.#lasso.catch(this.#scene.projected) });
    this.#tell("drop");
    this.#scene = { ...this.#scene }; // the picture at rest must be drawn again
    this.#lasso = null;
    this.#held = null;
    this.redraw();
  }

  #tell(kind) {
    if (!this.#held) return;
    const { node, timer } = this.#held;
    const { r, theta } = this.#scene.projected;
    clearTimeout(timer);
    this.#held.timer = null;
    this.#send({ kind, node, r: r[node], theta: theta[node] });
  }

  /**
   * Return the node that a drag from here would move, or -1. In a crowd, the selected node is the one that is meant.
   */
  #nodeToMove(pixels) {
    const { projected, highlights } = this.#scene;
    const near = (node) => Math.hypot(projected.left[node] - pixels[0], projected.top[node] - pixels[1]) < REACH;
    return highlights.selection.find(near) ?? projected.nearest(pixels, REACH);
  }

  #flyTo(node) {
    const projected = this.#scene?.projected;
    const home = node === null || node < 0;
    if (this.#tree) this.#camera.anchorAt(this.#tree, home ? -1 : node);
    this.#camera.flyTo(home ? null : this.#tree ? [0, 0] : [projected.r[node], projected.theta[node]]);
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
    const [camera, screen, scene] = [this.#camera, this.#screen, this.#scene];
    this.#scheduled = false;
    camera.advance();
    if (this.#model.subject !== "network" || !screen.fit(camera.zoom)) return;
    if (!scene) {
      drawGround(screen, 0, this.#model.look.colors);
      this.#report({ facts: { center: "origin" }, busy: true });
      return;
    }
    if (this.#tree) camera.followTree(this.#tree);
    const { viewpoint, pan } = camera;
    const gliding = scene.projected.advance(false) || camera.gliding;
    const moving = gliding || camera.moving || Boolean(this.#held);
    [screen.x, screen.y] = [screen.x + screen.fitted * pan[0], screen.y + screen.fitted * pan[1]];
    const draw = () => this.#draw(moving);
    if (moving) this.#detail.measure();
    const drawn = moving ? draw() : this.#frameCache.show(screen, [scene, viewpoint, pan], draw);
    this.#lasso?.draw(screen, scene.colors);
    if (!moving && String(camera.state) !== this.#reported) {
      this.#reported = String(camera.state);
      this.#send({ kind: "rest", camera: camera.state, flights: scene.view_options.flight[0] });
    }
    this.#report({ ...this.#describe(drawn), tip: moving ? null : this.#drawCursor(), busy: moving });
    if (gliding) this.redraw();
  }

  #draw(moving) {
    const [screen, scene, held] = [this.#screen, this.#scene, this.#held];
    const pointSets = [scene.projected, scene.underlay?.projected].filter(Boolean);
    for (const projected of pointSets) projected.look(this.#camera.viewpoint, this.#camera.anchor);
    scene.extent = this.#polar ? (held?.extent ?? style.network.polar_margin * scene.projected.extent) : 0;
    for (const projected of pointSets) projected.project(screen, scene.extent);
    const drawn = drawNetwork(screen, scene, moving ? this.#detail.coarseness : 0);
    const marked = held ? { ...scene, highlights: heldHighlights(held, scene) } : scene;
    const labels = drawGhosts(screen, marked, this.#camera.viewpoint);
    drawHighlights(screen, marked);
    drawNames(screen, marked, labels, moving);
    return drawn;
  }

  #describe({ count, all }) {
    const { projected, graph, view_options, extent } = this.#scene;
    const { viewpoint } = this.#camera;
    const node = this.#tree?.central ?? (viewpoint.r ? projected.far.indexOf(0) : -1);
    const place = viewpoint.r ? `r = ${viewpoint.r.toFixed(1)}` : "origin";
    const center = node < 0 ? place : `${projected.far[node] > 1e-6 ? "near " : ""}${graph.names[node]}`;
    const [some, total] = [count, graph.edges.length / 2].map((each) => each.toLocaleString("en"));
    return {
      facts: { center, extent, radius: this.#screen.radius, tool: view_options.tool, view: view_options.view, nodes: projected.length },
      aside: all ? "" : ` · ${some} of ${total} edges drawn`,
    };
  }

  /** Mark what a click would take, and return the words for it. */
  #drawCursor() {
    const { projected, graph, node_style, colors } = this.#scene;
    const node = this.#hover && !this.#lasso ? projected.nearest(this.#hover, REACH) : -1;
    if (node < 0) return null;
    this.#screen.stroke(dot(projected.pixels(node), nodeRadius(this.#scene, node) + 4), colors.ink, 1.75);
    const number = node_style.numbers?.[node].toLocaleString("en", { maximumSignificantDigits: 4 }).replace("NaN", "");
    const value = node_style.texts?.[node] ?? number;
    return { pixels: projected.pixels(node), text: graph.names[node].slice(0, 60) + (value ? ` · ${node_style.label} ${value}` : "") };
  }
}

function pointsOf({ r, theta, exact, glide }, before) {
  const points = Object.assign(new ProjectedPoints(new Float64Array(r.slice(0)), new Float64Array(theta.slice(0))), { exact });
  if (glide && before && !before.placed && !matchMedia("(prefers-reduced-motion: reduce)").matches) points.glideFrom(before, glide);
  return points;
}

function treeOf({ parents, sizes, lengths, angles, wide }) {
  return new TreePoints({
    parents: new Uint32Array(parents),
    sizes: new Uint32Array(sizes),
    lengths: new Float64Array(lengths),
    angles: new Float64Array(angles),
    wide,
  });
}

/** Return the highlights of a node that is being dragged, which shows its edges. */
function heldHighlights(held, { graph: { edges }, highlights }) {
  if (!held.neighbors) {
    held.neighbors = [];
    edges.forEach((end, at) => {
      if (end === held.node) held.neighbors.push(edges[at ^ 1]); // the edge's other end
    });
  }
  return { ...highlights, selection: [held.node], neighbors: held.neighbors, nearest: [], route: [], subtree: null };
}
