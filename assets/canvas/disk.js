// The disk's elements: the canvas, its buttons, and the name of what is under the pointer.

import { listen } from "#canvas/gestures.js";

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

/** The canvas with what lies over it. */
export class Disk {
  root = Object.assign(document.createElement("div"), { className: "disk", innerHTML: MARKUP });
  canvas = this.root.querySelector("canvas");

  /** Pass the gestures, through a `gate`, and the buttons to the renderer that `subject` gives. Returns what ends that. */
  connect(subject, gate) {
    listen(this.canvas, subject, gate);
    this.root.querySelector(".home").onclick = () => subject().ask("home");
    this.root.querySelector(".closer").onclick = () => subject().zoomBy(1.25);
    this.root.querySelector(".further").onclick = () => subject().zoomBy(0.8);
    const sizes = new ResizeObserver(() => subject().redraw());
    sizes.observe(this.canvas);
    return () => sizes.disconnect();
  }

  /** Show what a renderer says of its last frame, and what is at the centre. */
  show(frame, centerText, aside = "") {
    const [tip, center] = [".tip", ".center b"].map((selector) => this.root.querySelector(selector));
    this.canvas.ariaBusy = frame.busy;
    write(center, centerText);
    write(center.nextSibling, aside);
    tip.hidden = !frame.tip;
    if (frame.tip) {
      write(tip, frame.tip.text);
      const left = Math.min(Math.max(frame.tip.pixels[0] - tip.offsetWidth / 2, 0), this.root.clientWidth - tip.offsetWidth);
      tip.style.translate = `${left}px ${Math.max(frame.tip.pixels[1] - 46, 0)}px`;
    }
  }

  /** Show what the renderer of a network says of its last frame. */
  showNetwork(frame) {
    Object.assign(this.canvas.dataset, frame.facts);
    this.show(frame, frame.facts.center, frame.aside);
  }
}

function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}
