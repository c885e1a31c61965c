// Takes files that are dropped anywhere on the page.

import { upload } from "#page/upload.js";

/** Cover the page while files are dragged over it, and upload them when they are dropped. */
export function render({ model, el }) {
  const veil = Object.assign(document.createElement("div"), { textContent: "Drop coordinates, edges, a colouring or a workspace", hidden: true });
  veil.className = "veil";
  el.append(veil);
  const hasFiles = (event) => event.dataTransfer?.types.includes("Files");
  let timer = null;
  document.addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    veil.hidden = false;
    clearTimeout(timer);
    timer = setTimeout(() => (veil.hidden = true), 400);
  });
  document.addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    veil.hidden = true;
    upload(model, [...event.dataTransfer.files]);
  });
}
