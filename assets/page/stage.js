// The layout of the page. It also hands the palette to everything inside.

import { whenReady } from "#page/ready.js";

/** Lay out the picture, the controls and the cards, and pass clicks on links within the page to Python. */
export function render({ model, el, view }) {
  const root = Object.assign(document.createElement("div"), { className: "stage" });
  const area = (tag, className, ...children) => {
    const element = Object.assign(document.createElement(tag), { className });
    element.append(...children);
    return element;
  };
  const part = (name) => area("div", name, (model[name] && model.get_child(name)) ?? "");
  const detail = part("detail");
  const left = area("aside", "left", part("tools"), part("controls"));
  const right = area("aside", "right", detail, part("cards"), part("notes"));
  holdStill(right, detail);
  [left.ariaLabel, right.ariaLabel] = ["Controls", "Results"];
  root.append(part("hint"), part("picture"), part("plate"), area("div", "side", left, right), part("notice"));
  el.append(root);
  el.getRootNode().host?.setAttribute("data-lm-suppress-shortcuts", "true"); // JupyterLab would take the keys
  root.style.visibility = "hidden"; // nothing should invite a click that would get no answer
  whenReady(view, () => {
    root.style.visibility = "";
    document.querySelector("body > #loader")?.style.setProperty("display", "none"); // it would swallow clicks a while yet
  });

  const color = () => {
    for (const [role, value] of Object.entries(model.colors)) root.style.setProperty(`--${role}`, value);
  };
  model.on("colors", color);
  color();
  const mark = () => {
    root.dataset.tab = model.tab;
    for (const column of [root, left, right, left.parentElement]) column.scrollTop = 0;
  };
  model.on("tab", mark);
  mark();

  root.addEventListener("click", (event) => {
    const link = event.composedPath().find((element) => element.matches?.('a[href^="?"]'));
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    model.send_msg(link.search.slice(1));
  });
}

/** When a click among the cards makes the detail above them grow, keep what was clicked under the pointer. */
function holdStill(column, detail) {
  let height = 0;
  new ResizeObserver(() => {
    if (column.matches(":hover") && !detail.matches(":hover")) column.scrollTop += detail.offsetHeight - height;
    // On a narrow screen it does not stay in sight by itself.
    const hidden = detail.getBoundingClientRect().top < column.parentElement.getBoundingClientRect().top;
    if (detail.offsetHeight > height && hidden) detail.scrollIntoView({ block: "start" });
    height = detail.offsetHeight;
  }).observe(detail);
}
