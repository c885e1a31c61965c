// A piece of HTML from Python. Elements in it with data-act, data-hover or data-copy respond.

import { upload } from "#page/upload.js";

export function render({ model, el }) {
  const root = Object.assign(document.createElement("div"), { className: "readout" });
  el.append(root);

  const show = () => {
    // New markup would lose the keyboard's place and close the folds.
    const focused = root.getRootNode().activeElement?.dataset;
    const folds = new Map([...root.querySelectorAll("details")].map((fold) => [fold.id, fold.open]));
    root.innerHTML = model.html;
    for (const fold of root.querySelectorAll("details")) fold.open = folds.get(fold.id) ?? fold.open;
    root.querySelector("dialog")?.showModal();
    if (!focused?.act) return;
    const buttons = [...root.querySelectorAll("[data-act]:enabled")];
    const same = buttons.filter(({ dataset }) => (dataset.key ?? dataset.act) === (focused.key ?? focused.act));
    (same.find(({ dataset }) => dataset.with === focused.with) ?? same[0])?.focus({ preventScroll: true });
  };
  model.on("html", show);
  show();

  root.addEventListener("click", (event) => {
    const target = event.target.closest("[data-act]:not(select, input[type=text]), [data-copy]");
    if (target?.dataset.copy) copy(target);
    else if (target) model.send_msg({ act: target.dataset.act, with: target.dataset.with ?? "" });
  });

  root.addEventListener("change", ({ target }) => {
    if (target.files) {
      upload(model, [...target.files]);
      target.value = ""; // so that the same file can be chosen again
    }
    if (target.matches("select, input[type=text]")) model.send_msg({ act: target.dataset.act, with: target.value });
  });

  root.addEventListener("cancel", ({ target }) => target.open && model.send_msg({ act: "close", with: "" }), true);

  let hovered = "";
  const hover = (element) => {
    const value = element?.closest("[data-hover]")?.dataset.hover ?? "";
    if (value !== hovered) model.send_msg({ act: "hover", with: (hovered = value) });
  };
  root.addEventListener("pointerover", (event) => hover(event.target));
  root.addEventListener("focusin", (event) => hover(event.target));
  root.addEventListener("pointerleave", () => hover(null));
  root.addEventListener("focusout", () => hover(null));
}

async function copy(button) {
  try {
    await navigator.clipboard.writeText(button.dataset.copy);
    button.textContent = "copied";
    setTimeout(() => (button.textContent = "copy"), 1500);
  } catch {
    // The clipboard is closed to pages served over plain HTTP from another machine.
    prompt("Copy the address:", button.dataset.copy);
  }
}
