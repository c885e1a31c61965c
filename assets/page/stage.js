// The layout of a tab. It also hands the palette to everything inside.

export function render({ model, el, view }) {
  const root = Object.assign(document.createElement("div"), { className: "stage" });
  const area = (tag, className, children) => {
    root.appendChild(Object.assign(document.createElement(tag), { className })).append(...children);
  };
  area("div", "hint", [model.get_child("hint")]);
  area("div", "picture", [model.get_child("picture")]);
  area("aside", "controls", model.get_child("controls"));
  area("aside", "cards", model.get_child("cards"));
  area("div", "notice", [model.get_child("notice")]);
  el.append(root);
  showWhenReady(root, view.model.document);

  const color = () => {
    for (const [role, value] of Object.entries(model.colors)) root.style.setProperty(`--${role}`, value);
  };
  model.on("colors", color);
  color();

  // Material's number fields take Enter for the loss of focus, and would ignore whatever is typed next.
  root.addEventListener("input", (event) => {
    event.composedPath()[0].dispatchEvent(new FocusEvent("focusin", { bubbles: true }));
  });
}

/** Panel drops its answers until the document is ready, so show nothing that invites a click before that. */
function showWhenReady(root, bokehDocument) {
  if (bokehDocument.is_idle) return;
  root.style.visibility = "hidden";
  bokehDocument.idle.connect(() => {
    root.style.visibility = "";
    document.getElementById("loader").style.display = "none"; // it would swallow clicks for a while yet
  });
}
