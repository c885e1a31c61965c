// Holds back gestures on the canvas until Python has answered the controls that were used before them.
//
// What a drag does depends on the tool, the tab and the brush, and Python decides those. So each use of a control is
// followed by a numbered `sync` message. Python answers messages in order, and when the number comes back as
// `synced`, the canvas has all that the control changed. The gestures made meanwhile are then played in order.

const PATIENCE = 10_000; // milliseconds after which an answer is no longer waited for

/** A queue of gestures, which wait while Python has yet to answer a control. */
export class Gate {
  #asked = 0;
  #waiting = false;
  #held = [];
  #timer = null;

  /** Close the gate whenever a control outside the element `own` is used. */
  watch(model, own) {
    this.#asked = model.synced;
    const used = (event) => {
      const path = event.composedPath();
      if (path.includes(own) || (event.type !== "click" && !path[0].matches?.("input, select"))) return;
      const number = ++this.#asked;
      this.#waiting = true;
      setTimeout(() => number === this.#asked && model.send_msg({ sync: number })); // after the control's own message
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.#open(), PATIENCE);
    };
    for (const type of ["click", "input", "keydown", "focusout"]) document.addEventListener(type, used, true);
    // The layers can be in the same message, so let them be taken up first.
    model.on("synced", () => setTimeout(() => model.synced === this.#asked && this.#open()));
  }

  /** Run an action now, or else once the gate opens. */
  pass(action) {
    if (this.#waiting) this.#held.push(action);
    else action();
  }

  #open() {
    this.#waiting = false;
    for (const action of this.#held.splice(0)) action();
  }
}
