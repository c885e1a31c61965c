// Keeps a moving picture smooth on a slow machine, by leaving out more of the smallest detail.

const AIM = { least: 7, most: 11 }; // milliseconds of work in a frame
const COARSEST = 3.2;

/** How much detail a moving picture leaves out, adjusted to how long its frames take. */
export class DetailLevel {
  /** The factor on every limit in pixels while the picture moves. At rest it is drawn in full. */
  coarseness = 1.4;

  /** Time the moving frame that is starting. The canvas is painted before the next task, so that is counted too. */
  measure() {
    const start = performance.now();
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      const spent = performance.now() - start;
      const factor = spent > AIM.most ? 1.06 : spent < AIM.least ? 0.99 : 1;
      this.coarseness = Math.min(Math.max(this.coarseness * factor, 1), COARSEST);
      port1.close();
    };
    port2.postMessage(null);
  }
}
