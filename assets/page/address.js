// Keeps the address bar.

const PAUSE = 120; // milliseconds between changes; browsers refuse a flood

export function render({ model }) {
  let timer = null;
  model.on("query", () => {
    timer ??= setTimeout(() => {
      timer = null;
      history.replaceState(null, "", `?${model.query}`);
    }, PAUSE);
  });
}
