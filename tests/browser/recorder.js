// Records each piece of path stroked in the last frame, as its colour and its start, middle and end.

function wrap(owner, name, before) {
  const original = owner.prototype[name];
  owner.prototype[name] = function (...args) {
    before.apply(this, args);
    return original.apply(this, args);
  };
}

function add(path, middle, end) {
  (path.pieces ??= []).push([...path.pen, ...middle, ...end]);
  path.pen = end;
}

wrap(Path2D, "moveTo", function (x, y) {
  this.pen = [x, y];
});
wrap(Path2D, "lineTo", function (x, y) {
  if (this.pen) add(this, [(this.pen[0] + x) / 2, (this.pen[1] + y) / 2], [x, y]);
});
wrap(Path2D, "quadraticCurveTo", function (cx, cy, x, y) {
  add(this, [(this.pen[0] + 2 * cx + x) / 4, (this.pen[1] + 2 * cy + y) / 4], [x, y]);
});
wrap(Path2D, "arc", function (x, y, r, from, to, anticlockwise) {
  const turn = 2 * Math.PI;
  if (to - from === turn) return;
  const sweep = anticlockwise ? -((from - to + turn) % turn) : (to - from + turn) % turn;
  const at = (angle) => [x + r * Math.cos(angle), y + r * Math.sin(angle)];
  add(this, at(from + sweep / 2), at(to));
});
wrap(CanvasRenderingContext2D, "fillRect", function (x, y) {
  if (x === 0 && y === 0) window.strokes = [];
});
wrap(CanvasRenderingContext2D, "stroke", function (path) {
  for (const piece of path?.pieces ?? []) window.strokes.push([this.strokeStyle, piece]);
});
