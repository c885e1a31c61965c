// Turns mouse, touch and keys into calls on the disk. Positions are pixels of the canvas.

const SLOP = 5; // a press that moves less than this is a click
const DOUBLE = 350; // milliseconds between the halves of a double click
const DIRECTIONS = { ArrowRight: 0, ArrowUp: Math.PI / 2, ArrowLeft: Math.PI, ArrowDown: -Math.PI / 2 };

const apart = (p, q) => Math.hypot(p[0] - q[0], p[1] - q[1]);

/** Return whether the page is a Jupyter notebook. */
export const inNotebook = () => Boolean(document.getElementById("jupyter-config-data"));

/**
 * Pass the canvas's gestures, through the `gate`, to the renderer that `subject` gives: the grid's or the
 * network's.
 */
export function listen(canvas, subject, gate) {
  const on = (type, act) => canvas.addEventListener(type, (event) => gate.pass(() => act(event)));
  const pointers = new Map();
  let gesture = null; // {mode, start}: a "press" becomes a "drag", a "stroke" or a click
  let lastClick = null;

  const position = (event) => {
    const { left, top } = canvas.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  const grip = () => {
    const [p, q = p] = pointers.values();
    return { at: [(p[0] + q[0]) / 2, (p[1] + q[1]) / 2], spread: apart(p, q) };
  };

  canvas.addEventListener("pointerdown", (event) => canvas.setPointerCapture(event.pointerId));
  on("pointerdown", (event) => {
    const at = position(event);
    pointers.set(event.pointerId, at);
    if (pointers.size > 1) {
      if (gesture.mode === "stroke") subject().endStroke?.();
      gesture = { mode: "drag" };
      subject().grab(grip().at);
      return;
    }
    const moves = event.button !== 0 || event.shiftKey;
    gesture = { mode: "press", start: at, paints: !moves && subject().strokesFrom(at), clicks: event.button === 0 };
  });

  on("pointermove", (event) => {
    const at = position(event);
    if (event.pointerType !== "touch") subject().hover(at);
    if (!pointers.has(event.pointerId)) return;
    const before = grip();
    pointers.set(event.pointerId, at);
    if (gesture.mode === "press" && apart(at, gesture.start) >= SLOP) {
      gesture.mode = gesture.paints ? "stroke" : "drag";
      if (gesture.paints) subject().beginStroke(gesture.start);
      else subject().grab(gesture.start);
    }
    if (gesture.mode === "stroke") subject().stroke(at);
    if (gesture.mode === "drag") {
      if (before.spread && grip().spread) subject().zoomBy(grip().spread / before.spread, grip().at);
      subject().drag(grip().at);
    }
  });

  const lift = (event) => {
    if (!pointers.delete(event.pointerId)) return;
    if (pointers.size) return subject().grab(grip().at);
    if (gesture.mode === "drag") subject().release();
    if (gesture.mode === "stroke") subject().endStroke?.();
    if (gesture.mode !== "press" || !gesture.clicks || event.type === "pointercancel") return;
    const { start } = gesture;
    const double = lastClick && event.timeStamp - lastClick.time < DOUBLE && apart(start, lastClick.at) < SLOP;
    lastClick = double || subject().painting ? null : { time: event.timeStamp, at: start };
    if (double) subject().doubleClick(start);
    else subject().click(start);
  };
  on("pointerup", lift);
  on("pointercancel", lift);
  on("pointerleave", () => subject().hover(null));
  canvas.addEventListener("contextmenu", (event) => subject().painting && event.preventDefault());

  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    subject().zoomBy(Math.exp(-pixels * (event.ctrlKey ? 0.01 : 0.0015)), position(event));
  }, { passive: false });

  canvas.addEventListener("keydown", (event) => {
    if (!keyAction(event, subject())) return;
    event.preventDefault();
    gate.pass(() => keyAction(event, subject())());
  });
  // In a notebook, these keys belong to the cells.
  (inNotebook() ? canvas : document).addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
    const key = event.key.toLowerCase();
    if ((key !== "z" && key !== "y") || event.composedPath()[0].type === "text") return;
    event.preventDefault();
    gate.pass(() => subject().ask(key === "y" || event.shiftKey ? "redo" : "undo"));
  });
  canvas.addEventListener("blur", () => subject().aim(false));
}

function keyAction({ key, shiftKey, ctrlKey, metaKey, altKey }, disk) {
  if (ctrlKey || metaKey || altKey) return null;
  if (key in DIRECTIONS) return () => disk.step(DIRECTIONS[key], shiftKey);
  return {
    "+": () => disk.zoomBy(1.25),
    "=": () => disk.zoomBy(1.25),
    "-": () => disk.zoomBy(0.8),
    " ": () => disk.clickCenter(),
    Enter: () => disk.clickCenter(),
    Home: () => disk.ask("home"),
    Escape: () => disk.ask("deselect"),
  }[key];
}
