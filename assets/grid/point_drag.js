// The drag of a free point. It shows at once, and goes to Python one message at a time, so that none pile up.

import { apply } from "#canvas/isometry.js";
import { addressText } from "#grid/patch.js";

const PAUSE = 200; // milliseconds between messages, since each answer redraws the cards

/** Where free points have been dragged to, until Python's layer has them there. A spot is {address, point}. */
export class PointDrag {
  #send;
  #name = null;
  #gesture = 0;
  #pause = null;
  #moves = []; // the first has been sent, and the others wait for its answer
  #count = Date.now(); // numbers drags and messages, unlike those of an earlier drawing of the page

  constructor(send) {
    this.#send = send;
  }

  /** Whether Python has yet to answer a move. */
  get waiting() {
    return this.#moves.length > 0;
  }

  /** Start to drag the point of a name. */
  begin(name) {
    this.#name = name;
    this.#gesture = ++this.#count;
  }

  /** Move the point to a spot of a grid. */
  moveTo(grid, spot) {
    const last = this.#moves.at(-1);
    if (last?.gesture === this.#gesture && !last.number) this.#moves.pop();
    this.#moves.push({ grid, name: this.#name, gesture: this.#gesture, spot });
    this.#flush();
  }

  /** Take note that Python has dealt with the message of a number. */
  confirm(grid, answered) {
    this.#moves = this.#moves.filter((move) => move.grid === grid && move.number !== answered);
    this.#flush();
  }

  /** Return where a free point of the layer is in the anchor's disk, or null if it is too far. */
  place({ name, at }, patch) {
    const spot = this.#moves.findLast((move) => move.name === name)?.spot;
    const row = spot ? patch.row(spot.address) : -1;
    return row < 0 ? at : apply(patch.frame(row), spot.point);
  }

  #flush() {
    const [next] = this.#moves;
    if (!next || next.number || this.#pause) return;
    this.#pause = setTimeout(() => {
      this.#pause = null;
      this.#flush();
    }, PAUSE);
    next.number = ++this.#count;
    const { name, gesture, number, spot } = next;
    this.#send({ kind: "move", name, gesture, number, at: addressText(spot.address), x: spot.point[0], y: spot.point[1] });
  }
}
