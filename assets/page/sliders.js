// Sliders, and figures in which a handle is dragged from spot to spot.

/** Call `send` whenever a slider or a diagram's handle inside `root` is moved. */
export function listenToSliders(root, send) {
  root.addEventListener("input", ({ target }) => {
    if (target.type !== "range") return;
    target.labels[0].querySelector("b").textContent = target.value;
    send("turn", `${target.name}=${target.value}`);
  });

  // The figure is replaced during a drag, so the pointer is held by the root.
  let last = null;
  const reach = ({ clientX, clientY }) => {
    const away = (spot) => {
      const { left, top, width, height } = spot.getBoundingClientRect();
      return Math.hypot(left + width / 2 - clientX, top + height / 2 - clientY);
    };
    const spots = [...root.querySelectorAll("[data-spot]")];
    const spot = spots.sort((a, b) => away(a) - away(b))[0]?.dataset.spot;
    if (!spot || spot === last) return;
    last = spot;
    send("spot", spot);
  };
  root.addEventListener("pointerdown", (event) => {
    if (!event.target.closest(".draggable")) return;
    event.preventDefault();
    root.setPointerCapture(event.pointerId);
    last = null;
    reach(event);
  });
  root.addEventListener("pointermove", (event) => root.hasPointerCapture(event.pointerId) && reach(event));
}
