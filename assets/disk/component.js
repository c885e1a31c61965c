// The disk's elements: the canvas, its buttons, and the name of the vertex under the pointer.

import { Disk, ON_PATCH } from "#disk/disk.js";
import { listen } from "#disk/gestures.js";
import { addressText, shortText } from "#disk/patch.js";

const MARKUP = `
  <canvas data-testid="disk" tabindex="0" role="application" aria-busy="true"
    aria-label="The Poincaré disk. Arrow keys move, plus and minus zoom, Enter clicks the vertex at the centre."
  ></canvas>
  <div class="buttons">
    <button class="home" title="Back to the root (Home key)">
      <svg viewBox="0 0 20 20" aria-hidden="true"><path d="M3 10l7-6.5 7 6.5M5 8.5V16h10V8.5"/></svg>Home
    </button>
    <button class="closer" title="Zoom in (+)" aria-label="Zoom in">+</button>
    <button class="further" title="Zoom out (−)" aria-label="Zoom out">−</button>
  </div>
  <div class="center">Centre <b data-testid="center"></b></div>
  <div class="tip" data-testid="tip" role="status" hidden></div>`;

export function render({ model, el }) {
  const root = Object.assign(document.createElement("div"), { className: "disk", innerHTML: MARKUP });
  const [canvas, tip, center] = ["canvas", ".tip", ".center b"].map((selector) => root.querySelector(selector));
  el.append(root);

  const disk = new Disk(model, canvas, (frame) => {
    if (frame.lost) disk.ask("last-ring");
    Object.assign(canvas.dataset, { center: addressText(frame.center), radius: frame.radius });
    Object.assign(canvas.dataset, { tool: model.look.tool, brush: model.look.brush });
    canvas.ariaBusy = frame.busy;
    write(center, shortText(frame.center, 8));
    tip.hidden = !frame.tip;
    if (frame.tip) {
      write(tip, frame.tip.text);
      tip.style.translate = `calc(${frame.tip.pixels[0]}px - 50%) ${Math.max(frame.tip.pixels[1] - 46, 0)}px`;
    }
  });
  listen(canvas, disk);
  root.querySelector(".home").onclick = () => disk.ask("home");
  root.querySelector(".closer").onclick = () => disk.zoomBy(1.25);
  root.querySelector(".further").onclick = () => disk.zoomBy(0.8);

  for (const name of [...ON_PATCH, "stamps", "look", "confirmed"]) model.on(name, () => disk.sync());
  let { flights } = model.tiling;
  model.on("tiling", () => {
    // On a phone, the button that asked for a flight can be far below the disk.
    if (flights !== model.tiling.flights) canvas.scrollIntoView({ block: "nearest" });
    flights = model.tiling.flights;
  });
  const sizes = new ResizeObserver(() => disk.redraw());
  sizes.observe(canvas);
  model.on("remove", () => sizes.disconnect());
  disk.sync();
}

function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}
