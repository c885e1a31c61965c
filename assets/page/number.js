// A box for a whole number, between buttons that step it. Python decides what it holds.

const MARKUP = `
  <button tabindex="-1">−</button>
  <label><span></span><input type="text" inputmode="numeric" autocomplete="off"></label>
  <button tabindex="-1">+</button>`;

/** Build the box and its buttons, and tell Python what is typed or stepped. */
export function render({ model, el }) {
  const root = Object.assign(document.createElement("div"), { className: "number", innerHTML: MARKUP });
  const [less, caption, input, more] = root.querySelectorAll("button, span, input");
  el.append(root);
  caption.textContent = model.label;
  [less.ariaLabel, more.ariaLabel] = [`Lower ${model.label}`, `Raise ${model.label}`];

  let typing = false;
  const show = () => {
    if (!typing) input.value = model.text;
    input.ariaInvalid = model.refused;
  };
  model.on(["text", "refused", "entries"], show);
  show();

  const enter = (steps) => {
    model.send_msg(typing ? { typed: input.value, steps } : { steps });
    typing = false;
  };
  input.oninput = () => (typing = true);
  input.onblur = () => typing && enter(0);
  [less.onclick, more.onclick] = [() => enter(-1), () => enter(1)];
  input.onkeydown = (event) => {
    const steps = { ArrowUp: 1, ArrowDown: -1, Enter: 0 }[event.key];
    if (steps === undefined) return;
    event.preventDefault();
    enter(steps);
  };
}
