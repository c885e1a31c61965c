// The disk's elements: the canvas, its buttons, and the name of what is under the pointer.

import { GridRenderer } from "#grid/renderer.js";
import { Gate } from "#canvas/gate.js";
import { inNotebook, listen } from "#canvas/gestures.js";
import { addressText, shortText } from "#grid/patch.js";
import layerNames from "#layer_names";
import { NetworkRenderer } from "#network/renderer.js";
import { whenReady } from "#page/ready.js";

const MARKUP = `
  <canvas data-testid="disk" tabindex="0" role="application" aria-busy="true"
    aria-label="The hyperbolic plane. Arrow keys move, plus and minus zoom, Enter clicks what is at the centre."
  ></canvas>
  <div class="buttons">
    <button class="home" title="Back to the first view (Home key)">
      <svg viewBox="0 0 20 20" aria-hidden="true"><path d="M3 10l7-6.5 7 6.5M5 8.5V16h10V8.5"/></svg>Home
    </button>
    <button class="closer" title="Zoom in (+)" aria-label="Zoom in">+</button>
    <button class="further" title="Zoom out (−)" aria-label="Zoom out">−</button>
  </div>
  <div class="center">Centre <b data-testid="center"></b><span></span></div>
  <div class="tip" data-testid="tip" role="status" hidden></div>`;

/** Build the canvas and its buttons, and connect both renderers to Python's layers. */
export function render({ model, el, view }) {
  const root = Object.assign(document.createElement("div"), { className: "disk", innerHTML: MARKUP });
  const [canvas, tip, center] = ["canvas", ".tip", ".center b"].map((selector) => root.querySelector(selector));
  el.append(root);

  const show = (frame, centerText, aside = "") => {
    canvas.ariaBusy = frame.busy;
    write(center, centerText);
    write(center.nextSibling, aside);
    tip.hidden = !frame.tip;
    if (frame.tip) {
      write(tip, frame.tip.text);
      const left = Math.min(Math.max(frame.tip.pixels[0] - tip.offsetWidth / 2, 0), root.clientWidth - tip.offsetWidth);
      tip.style.translate = `${left}px ${Math.max(frame.tip.pixels[1] - 46, 0)}px`;
    }
  };
  const grid = new GridRenderer(model, canvas, (frame) => {
    if (frame.lost) grid.ask("last-ring");
    Object.assign(canvas.dataset, { center: addressText(frame.center), radius: frame.radius });
    Object.assign(canvas.dataset, { tool: model.look.tool, brush: model.look.brush, model: model.look.model, grid: model.tiling.grid });
    show(frame, shortText(frame.center, 8));
  });
  const network = new NetworkRenderer(model, canvas, (frame) => {
    Object.assign(canvas.dataset, frame.facts);
    show(frame, frame.facts.center, frame.aside);
  });
  const subject = () => (model.subject === "network" ? network : grid);
  const gate = new Gate();
  if (!inNotebook()) gate.watch(model, root); // a notebook has no tools, and its kernel can be busy for long
  listen(canvas, subject, gate);
  root.querySelector(".home").onclick = () => subject().ask("home");
  root.querySelector(".closer").onclick = () => subject().zoomBy(1.25);
  root.querySelector(".further").onclick = () => subject().zoomBy(0.8);

  for (const name of [...layerNames.network, "look"]) model.on(name, () => network.sync());
  model.on("subject", () => subject().redraw());
  for (const name of [...layerNames.grid, "confirmed"]) model.on(name, () => grid.sync());
  let { flights } = model.tiling;
  model.on("tiling", () => {
    // On a phone, the button that asked for a flight can be far below the disk.
    if (flights !== model.tiling.flights) canvas.scrollIntoView({ block: "nearest" });
    flights = model.tiling.flights;
  });
  const sizes = new ResizeObserver(() => subject().redraw());
  sizes.observe(canvas);
  model.on("remove", () => sizes.disconnect());
  whenReady(view, () => {
    grid.connected = true;
    grid.redraw();
  });
  grid.sync();
  network.sync();
}

function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}
