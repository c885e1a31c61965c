// Clocks that run inside the page, so that the driver's own delays are not counted.

const frame = () => new Promise(requestAnimationFrame);

const { fillText } = CanvasRenderingContext2D.prototype;
CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
  if (text === "B") window.pathDrawn = true;
  return fillText.call(this, text, ...rest);
};

/** The milliseconds from the next release of the pointer to the end of the frame in which `done` holds. */
window.timeUntil = (done) => {
  window.answer = new Promise((resolve) => {
    const measure = async ({ timeStamp }) => {
      while (!done()) await frame();
      setTimeout(() => resolve(performance.now() - timeStamp));
    };
    addEventListener("pointerup", measure, { once: true, capture: true });
  });
};

/** Move a pointer that is already down to and fro, once a frame. Returns the milliseconds of each frame. */
window.dragFrames = async (canvas, count) => {
  const { left, top, width, height } = canvas.getBoundingClientRect();
  const times = [await frame()];
  for (let at = 1; at <= count; at++) {
    const clientX = left + width / 2 + 0.35 * height * Math.sin(at / 25);
    const clientY = top + height / 2 + 0.2 * height * Math.sin(at / 40);
    canvas.dispatchEvent(new PointerEvent("pointermove", { pointerId: 1, clientX, clientY }));
    times.push(await frame());
  }
  return times.slice(1).map((time, at) => time - times[at]);
};
