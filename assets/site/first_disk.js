// The disk that can be dragged while Python loads. It shows the layers of the first screen, which the build worked out.

import { Disk } from "#canvas/disk.js";
import { Gate } from "#canvas/gate.js";
import { compose, distance, inverse, placement, placing } from "#canvas/isometry.js";
import { Faces } from "#grid/faces.js";
import { Patch } from "#grid/patch.js";
import { GridRenderer } from "#grid/renderer.js";
import layerNames from "#layer_names";
import { unpacked } from "#page/packed.js";
import style from "#style";

/** The page's own canvas, with this object in place of Python. */
export class FirstDisk {
  /** The camera at the root that shows what the visitor sees, once they have moved the disk. */
  camera = null;
  /** A promise that the disk has been drawn, or could not be. */
  shown;
  #disk = new Disk();
  #model = null;
  #renderer = null;
  #home = null;
  #disconnect = () => {};

  /** `search` is the link's query, which says whether the theme is dark. */
  constructor(holder, address, search) {
    const theme = new URLSearchParams(search).get("theme") === "dark" ? "dark" : "light";
    for (const [role, color] of Object.entries(style.palettes[theme].roles)) holder.parentElement.style.setProperty(`--${role}`, color);
    Object.assign(this.#disk.canvas.dataset, { testid: "first-disk", tool: "select" });
    this.shown = this.#show(holder, address, theme).catch(() => {}); // the dashboard does not need it
  }

  /** Take the disk off the page. */
  remove() {
    this.#disconnect();
    this.#disk.root.remove();
  }

  async #show(holder, address, theme) {
    const { layers, dark } = await unpacked((await fetch(address)).body);
    const { canvas, root } = this.#disk;
    if (theme === "dark") for (const name of Object.keys(dark)) Object.assign(layers[name], dark[name]);
    this.#home = layers.tiling.camera;
    this.#model = { ...layers, subject: "grid", confirmed: 0, send_msg: (message) => this.#receive(message) };
    this.#renderer = new GridRenderer(this.#model, canvas, (frame) => {
      canvas.dataset.radius = frame.radius;
      this.#disk.show({ ...frame, tip: null }, "");
    });
    this.#renderer.connected = true;
    holder.append(root);
    this.#disconnect = this.#disk.connect(() => this.#renderer, new Gate());
    this.#renderer.sync();
  }

  #receive(message) {
    if (message.kind === "home") {
      this.camera = null;
      this.#update({ camera: this.#home, flights: this.#model.tiling.flights + 1 });
    } else if (message.kind === "view" && !message.fetch) {
      const view = this.#viewOf(message);
      const camera = { ...placement(distance(view) > 1 ? this.#nearRoot(view) : view), zoom: message.zoom };
      const differs = (other) => ["x", "y", "zoom"].some((key) => Math.abs(camera[key] - other[key]) > 1e-6);
      this.camera = differs(this.#home) ? camera : null;
      // Under another grid's name, the renderer takes up a camera at once, and does not fly to it.
      if (distance(view) > 1 && differs(placement(view))) this.#update({ camera, grid: String(this.#model.tiling.serial) });
    }
  }

  /** Return the isometry from the root's frame to the screen, given the canvas's report of its view. */
  #viewOf(message) {
    const patch = new Patch(this.#model.tiling, this.#model.prototiles);
    const [ring, index] = message.at.split(":");
    return compose(placing(message), inverse(patch.frame(patch.row({ ring: Number(ring), index: BigInt(index) }))));
  }

  /** Return a view that looks the same, by a symmetry, but has the root near its middle. So one patch lasts for any walk. */
  #nearRoot(view) {
    const faces = new Faces(this.#model.faces);
    const first = faces.at([0.1, 0.01]);
    let best = view;
    for (let face = 0; face < faces.length; face++) {
      if (faces.values[face] !== faces.values[first]) continue;
      const same = compose(view, compose(faces.frame(face), inverse(faces.frame(first))));
      if (distance(same) < distance(best) - 0.01) best = same;
    }
    return best;
  }

  /** Send the renderer the same patch anew, with some changes to its layer `tiling`. */
  #update(changes) {
    const model = this.#model;
    const serial = model.tiling.serial + 1;
    for (const name of ["tiling", ...layerNames.patch]) model[name] = { ...model[name], serial };
    Object.assign(model.tiling, changes);
    model.pattern.grid = model.tiling.grid;
    queueMicrotask(() => this.#renderer.sync()); // it is in the middle of a frame
  }
}
