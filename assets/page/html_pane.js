// A piece of HTML from Python. Elements in it with data-act, data-hover or data-copy respond.

import { download, downloadAsPng, print } from "#page/download.js";
import { listenToSliders } from "#page/sliders.js";
import { speakOfTapping } from "#page/touch.js";
import { upload } from "#page/upload.js";

/** Show Python's HTML, and send back the actions that the visitor takes in it. */
export function render({ model, el }) {
  const root = Object.assign(document.createElement("div"), { className: "html-pane" });
  el.append(root);

  let opener = null;
  const show = () => {
    // New markup would lose the keyboard's place, close the folds and scroll the lists back.
    const active = focusedElement();
    const focused = root.getRootNode().activeElement?.dataset;
    const link = root.contains(active) ? active.getAttribute("href") : null;
    const folds = new Map([...root.querySelectorAll("details")].map((fold) => [fold.id, fold.open]));
    const scrolled = new Map([...root.querySelectorAll("[data-scroll]")].map((list) => [list.dataset.scroll, list.scrollTop]));
    root.innerHTML = model.html;
    speakOfTapping(root);
    for (const list of root.querySelectorAll("[data-scroll]")) list.scrollTop = scrolled.get(list.dataset.scroll) ?? 0;
    for (const fold of root.querySelectorAll("details")) fold.open = folds.get(fold.id) ?? fold.open;
    for (const field of root.querySelectorAll("[data-link]")) field.value = new URL(field.dataset.link, location);
    const dialog = root.querySelector("dialog");
    dialog?.showModal();
    if (opener && !dialog) (root.querySelector(`[data-act="${opener.dataset.act}"]`) ?? opener).focus();
    opener = dialog ? (opener ?? active) : null;
    root.querySelector("[data-reveal]")?.scrollIntoView({ block: "nearest" });
    if (link) (root.querySelector(`a[href="${CSS.escape(link)}"]`) ?? root.querySelector("a[data-key]"))?.focus({ preventScroll: true });
    if (!focused?.act) return;
    const buttons = [...root.querySelectorAll("[data-act]:enabled")];
    const same = buttons.filter(({ dataset }) => (dataset.key ?? dataset.act) === (focused.key ?? focused.act));
    (same.find(({ dataset }) => dataset.with === focused.with) ?? same[0])?.focus({ preventScroll: true });
  };
  // New markup between a press and its release would swallow the click.
  let [pressed, waiting] = [false, false];
  const catchUp = () => {
    if (waiting) show();
    pressed = waiting = false;
  };
  root.addEventListener("pointerdown", ({ target }) => {
    if (!target.closest("button, a")) return;
    pressed = true;
    for (const end of ["pointerup", "pointercancel"]) addEventListener(end, () => setTimeout(catchUp, 50), { once: true });
  });
  model.on("html", () => {
    if (pressed) waiting = true;
    else show();
  });
  show();
  model.on("msg:custom", (message) => {
    if (message.reveal) reveal(root);
    else if (message.scroll) requestAnimationFrame(() => root.scrollIntoView({ block: "nearest" }));
    else if (message.print) print(message.print);
    else if (message.svg) downloadAsPng(message);
    else download(message);
  });
  listenToSliders(root, (act, value) => model.send_msg({ act, with: value }));

  root.addEventListener("click", (event) => {
    const target = event.target.closest("[data-act]:not(select, input[type=text], input[type=range], form), [data-copy]");
    if (target?.dataset.copy) copy(target);
    else if (target) model.send_msg({ act: target.dataset.act, with: target.dataset.with ?? "" });
  });

  root.addEventListener("change", ({ target }) => {
    if (target.files) {
      upload(model, [...target.files]);
      target.value = ""; // so that the same file can be chosen again
    }
    if (target.matches("select, input[type=text][data-act]")) model.send_msg({ act: target.dataset.act, with: target.value });
  });

  root.addEventListener("submit", (event) => {
    event.preventDefault();
    model.send_msg({ act: event.target.dataset.act, with: event.target.querySelector("input")?.value ?? "" });
  });

  root.addEventListener("cancel", ({ target }) => target.open && model.send_msg({ act: "close", with: "" }), true);

  let hovered = "";
  const hover = (element) => {
    const value = element?.closest("[data-hover]")?.dataset.hover ?? "";
    if (value === hovered) return;
    hovered = value;
    model.send_msg({ act: "hover", with: value });
  };
  root.addEventListener("pointerover", (event) => hover(event.target));
  root.addEventListener("focusin", (event) => hover(event.target));
  root.addEventListener("pointerleave", () => hover(null));
  root.addEventListener("focusout", () => hover(null));
}

function focusedElement() {
  let element = document.activeElement;
  while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
  return element;
}

/** Scroll back to the start of whatever holds an element. */
function reveal(element) {
  for (let holder = element; holder; holder = holder.parentNode ?? holder.host) holder.scrollTo?.(0, 0);
}

/** Copy the link in the field beside a button, or else the button's own `data-copy`. */
async function copy(button) {
  const text = button.parentElement.querySelector("[data-link]")?.value ?? button.dataset.copy;
  const words = (button.dataset.words ??= button.textContent);
  try {
    await navigator.clipboard.writeText(text);
    button.textContent = words.replace("opy", "opied");
    setTimeout(() => (button.textContent = words), 1500);
  } catch {
    // The clipboard is closed to pages served over plain HTTP from another machine.
    prompt("Copy this:", text);
  }
}
