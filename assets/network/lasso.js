// A loop drawn round some nodes. Its corners are pixels.

/** The loop that the visitor is drawing round nodes. */
export class Lasso {
  #path = new Path2D();
  #corners = [];

  /** Add a corner. */
  add(pixels) {
    this.#corners.push(pixels);
    this.#path.lineTo(...pixels);
  }

  /** Draw the loop and tint its inside. */
  draw(screen, colors) {
    screen.fill(this.#path, colors.b, 0.12);
    screen.stroke(this.#path, colors.b, 1.5);
  }

  /** Return the shown nodes inside: those from which a ray to the right crosses the loop an odd number of times. */
  catch({ left, top, length, hidden }) {
    const inside = new Uint8Array(length);
    this.#corners.forEach(([x, y], corner) => {
      const [lastX, lastY] = this.#corners.at(corner - 1);
      for (let node = 0; node < length; node++) {
        if (y > top[node] !== lastY > top[node] && left[node] < x + ((lastX - x) * (top[node] - y)) / (lastY - y)) {
          inside[node] ^= 1;
        }
      }
    });
    return [...inside.keys()].filter((node) => inside[node] && !hidden?.[node]);
  }
}
