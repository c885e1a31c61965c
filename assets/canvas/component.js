// The disk as a component of the page.

import { GridRenderer } from "#grid/renderer.js";
import { Disk } from "#canvas/disk.js";
import { Gate } from "#canvas/gate.js";
import { inNotebook } from "#canvas/gestures.js";
import { addressText, shortText } from "#grid/patch.js";
import layerNames from "#layer_names";
import { NetworkRenderer } from "#network/renderer.js";
import { whenReady } from "#page/ready.js";

/** Build the canvas and its buttons, and connect both renderers to Python's layers. */
export function render({ model, el, view }) {
  const disk = new Disk();
  const { root, canvas } = disk;
  el.append(root);

  const grid = new GridRenderer(model, canvas, (frame) => {
    if (frame.lost) grid.ask("last-ring");
    Object.assign(canvas.dataset, { center: addressText(frame.center), radius: frame.radius });
    Object.assign(canvas.dataset, { tool: model.look.tool, brush: model.look.brush, model: model.look.model, grid: model.tiling.grid });
    disk.show(frame, shortText(frame.center, 8));
  });
  const network = new NetworkRenderer(model, canvas, (frame) => disk.showNetwork(frame));
  const subject = () => (model.subject === "network" ? network : grid);
  const gate = new Gate();
  if (!inNotebook()) gate.watch(model, root); // a notebook has no tools, and its kernel can be busy for long
  model.on("remove", disk.connect(subject, gate));

  for (const name of [...layerNames.network, "look"]) model.on(name, () => network.sync());
  model.on("subject", () => subject().redraw());
  for (const name of [...layerNames.grid, "confirmed"]) model.on(name, () => grid.sync());
  let { flights } = model.tiling;
  model.on("tiling", () => {
    // On a phone, the button that asked for a flight can be far below the disk.
    if (flights !== model.tiling.flights) canvas.scrollIntoView({ block: "nearest" });
    flights = model.tiling.flights;
  });
  whenReady(view, () => {
    grid.connected = true;
    grid.redraw();
  });
  grid.sync();
  network.sync();
}
