// Sends files to Python in pieces: those chosen in a box, or those dropped anywhere on the page.

const PIECE = 3_000_000; // bytes

export function render({ model, el }) {
  const box = Object.assign(document.createElement("label"), { className: model.everywhere ? "veil" : "box" });
  el.append(box);
  let queue = Promise.resolve();
  const take = (files) => {
    if (files.length) queue = queue.then(() => send(model, files, box));
  };
  if (model.everywhere) {
    box.textContent = "Drop coordinates, edges or both";
    takeDrops(box, take);
    return;
  }
  box.innerHTML = `<input type="file" multiple><b>Choose your files</b> or drop them here: coordinates, edges or both`;
  box.firstChild.addEventListener("change", ({ target }) => {
    take([...target.files]);
    target.value = ""; // so that the same file can be chosen again
  });
}

function takeDrops(veil, take) {
  const hasFiles = (event) => event.dataTransfer?.types.includes("Files");
  let timer = null;
  document.addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    veil.classList.add("on");
    clearTimeout(timer);
    timer = setTimeout(() => veil.classList.remove("on"), 400);
  });
  document.addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    veil.classList.remove("on");
    take([...event.dataTransfer.files]);
  });
}

async function send(model, files, box) {
  const large = files.find(({ size }) => size > model.limit)?.name ?? "";
  model.send_msg({ offer: files.map(({ name }) => name), large });
  if (large || files.length > 2) return;
  box.ariaBusy = true;
  for (const [number, file] of files.entries()) {
    try {
      for (let start = 0; start < file.size; start += PIECE) {
        model.send_msg({ file: number, piece: await base64(file.slice(start, start + PIECE)) });
      }
    } catch {
      model.send_msg({ unreadable: file.name });
    }
  }
  model.send_msg({ done: true });
  box.ariaBusy = false;
}

function base64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.slice(reader.result.indexOf(",") + 1));
    reader.onerror = reject;
    reader.readAsDataURL(blob);
  });
}
