// A copy of the tiling at rest, so that a hover or a click does not pay for drawing it again.

/** The last picture that was drawn at rest, with the inputs that it was drawn from. */
export class FrameCache {
  #copy = document.createElement("canvas");
  #inputs = [];
  #result = null;

  /** Call `draw` and return its result, unless `inputs` and the screen are as they were the last time. */
  show(screen, inputs, draw) {
    const { canvas, context, width, height } = screen;
    const all = [...inputs, canvas.width, canvas.height, screen.radius];
    if (all.every((input, at) => input === this.#inputs[at])) {
      context.globalAlpha = 1;
      context.drawImage(this.#copy, 0, 0, width, height);
    } else {
      this.#result = draw();
      this.#inputs = all;
      Object.assign(this.#copy, { width: canvas.width, height: canvas.height });
      this.#copy.getContext("2d", { alpha: false }).drawImage(canvas, 0, 0);
    }
    return this.#result;
  }
}
