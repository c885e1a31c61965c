// Gathers the shapes of a frame by colour, since one call that draws many is far faster than many calls.

/** Shapes by key, made when first asked for. One call then fills or strokes all of a colour. */
export class Batches extends Map {
  constructor(Shapes = Path2D) {
    super();
    this.Shapes = Shapes;
  }

  /** Return the shapes of a key. */
  of(key) {
    return this.get(key) ?? this.set(key, new this.Shapes()).get(key);
  }
}
