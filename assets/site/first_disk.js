// The disk that can be dragged while Python loads. It shows the layers of the first screen, which the build worked out.

import { Disk } from "#canvas/disk.js";
import { Gate } from "#canvas/gate.js";
import { GridRenderer } from "#grid/renderer.js";
import layerNames from "#layer_names";
import { unpacked } from "#page/packed.js";
import style from "#style";

/** The page's own canvas, with this object in place of Python. */
export class FirstDisk {
  /** The canvas's last report of its view, once the visitor has moved it. */
  view = null;
  /** A promise that the disk has been drawn, or could not be. */
  shown;
  #disk = new Disk();
  #model = null;
  #renderer = null;
  #disconnect = () => {};

  /** `search` is the link's query, which says whether the theme is dark. */
  constructor(holder, address, search) {
    const theme = new URLSearchParams(search).get("theme") === "dark" ? "dark" : "light";
    for (const [role, color] of Object.entries(style.palettes[theme].roles)) holder.parentElement.style.setProperty(`--${role}`, color);
    this.#disk.canvas.dataset.testid = "first-disk";
    this.#disk.canvas.dataset.tool = "select";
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
    const { tiling } = this.#model;
    if (message.kind === "view") {
      const isFirst = ["x", "y", "zoom"].every((key) => Math.abs(message[key] - tiling.camera[key]) < 1e-6) && message.at === "0:0";
      this.view = isFirst ? null : message;
    } else if (message.kind === "home") {
      for (const name of ["tiling", ...layerNames.patch]) this.#model[name] = { ...this.#model[name], serial: tiling.serial + 1 };
      this.#model.tiling.flights += 1;
      this.#renderer.sync();
    }
  }
}
