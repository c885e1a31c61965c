// Stands in for Python: holds the layers that the network's renderer reads, and answers its messages.

const SERIAL = 1;
const HOME = [0, 0, 0, 1, 0, 0, -1];

/** The layers of one network, and the choices that change them. */
export class Model {
  subject = "network";
  underlay = null;
  /** The nodes whose names hold what is sought, whole names first, or null if nothing is sought. */
  matches = null;
  #changed = () => {};
  #edges;
  #unpicked = [];

  /** `changed` is called whenever a layer has been replaced. */
  constructor(data, changed) {
    const { view, layers, camera, selection, color } = data.shown;
    Object.assign(this, { data, graph: data.graph, look: { colors: data.colors } });
    this.#edges = new Uint32Array(data.graph.edges);
    this.places = view === "tree" ? data.tree : data.places;
    this.view_options = { view, layers, camera, tool: "select", flight: [0, null] };
    this.colorBy(color);
    this.select(selection);
    this.#changed = changed;
  }

  /** Act on a message from the renderer. */
  send_msg({ kind, node }) {
    const before = this.highlights.selection;
    if (kind === "pick") this.select([node]);
    else if (kind === "unpick") this.select(this.#unpicked);
    else if (kind === "deselect") this.select([]);
    if (kind === "pick") this.#unpicked = before;
  }

  /** Colour the nodes by the measure with some key. */
  colorBy(key) {
    const { colorings, sizes, labels } = this.data;
    this.node_style = { ...colorings[key], serial: SERIAL, sizes, labels, hidden: null };
    this.#changed();
  }

  /** Show the network in another view, from its first camera. */
  setView(view) {
    this.places = view === "tree" ? this.data.tree : this.data.places;
    this.#fly("camera", { view, camera: HOME });
    this.select(this.highlights.selection);
  }

  /** Pick out the nodes whose names hold some text. */
  search(text) {
    const sought = text.trim().toLowerCase();
    const names = this.graph.names.map((name) => name.toLowerCase());
    const found = [...names.keys()].filter((node) => names[node].includes(sought));
    this.matches = sought ? found.sort((one, other) => (names[other] === sought) - (names[one] === sought)) : null;
    this.select(this.highlights.selection);
  }

  /** Visit the best match of the search. */
  takeFirstMatch() {
    if (this.matches?.length) this.visit(this.matches[0]);
  }

  /** Select a node, and bring it to the centre. Not so in the polar view, where all others would fall on one line. */
  visit(node) {
    this.matches = null;
    if (this.view_options.view !== "polar") this.#fly(node);
    this.select([node]);
  }

  /** Select one node or none. */
  select(selection) {
    const marks = { neighbors: [], nearest: [], route: [], subtree: null, ghosts: [] };
    for (const node of selection) {
      if (this.data.tree) Object.assign(marks, this.#lineage(node));
      else marks.neighbors = this.neighbors(node);
      if (this.data.nearest && this.view_options.view !== "tree") marks.nearest = this.nearest(node);
    }
    this.highlights = { serial: SERIAL, selection, group: this.matches, ...marks };
    this.#changed();
  }

  /** Return the nodes that have an edge to one, hubs first. In a hierarchy, they are those directly under it. */
  neighbors(node) {
    const found = new Set();
    this.#edges.forEach((end, at) => {
      if (end === node && (!this.data.tree || at % 2)) found.add(this.#edges[at ^ 1]);
    });
    return [...new Uint32Array(this.graph.order).filter((other) => found.has(other))];
  }

  /** Return the nodes that are truly nearest to one, in a network above the plane. */
  nearest(node) {
    const all = new Uint32Array(this.data.nearest);
    const each = all.length / this.graph.names.length;
    return [...all.subarray(node * each, (node + 1) * each)];
  }

  /** Return a node's path to its root, and which nodes are at or under it. */
  #lineage(node) {
    const parents = new Uint32Array(this.data.tree.parents);
    const route = [];
    for (let above = node; above < parents.length; above = parents[above]) route.push(above);
    const children = Array.from(parents, () => []);
    for (let at = 0; at < this.#edges.length; at += 2) children[this.#edges[at + 1]].push(this.#edges[at]);
    const subtree = new Uint8Array(parents.length);
    const waiting = [node];
    while (waiting.length) {
      const below = waiting.pop();
      if (!subtree[below]) for (const child of children[below]) waiting.push(child);
      subtree[below] = 1;
    }
    return { route, subtree: subtree.buffer };
  }

  #fly(target, options = {}) {
    this.view_options = { ...this.view_options, ...options, flight: [this.view_options.flight[0] + 1, target] };
  }
}
