// Takes files that are dropped anywhere on the page.

import { upload } from "#page/upload.js";

/** Cover the page while files are dragged over it, and upload them when they are dropped. */
export function render({ model, el }) {
  const overlay = Object.assign(document.createElement("div"), { textContent: "Drop coordinates, edges, a colouring or a workspace", hidden: true });
  overlay.className = "overlay";
  el.append(overlay);
  const hasFiles = (event) => event.dataTransfer?.types.includes("Files");
  let timer = null;
  document.addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    overlay.hidden = false;
    clearTimeout(timer);
    timer = setTimeout(() => (overlay.hidden = true), 400);
  });
  document.addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    overlay.hidden = true;
    upload(model, [...event.dataTransfer.files]);
  });
}
