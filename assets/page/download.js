// Hands the visitor a file, or a page to print.

/** Have the browser save `content` as a file. */
export function download({ name, content }) {
  const href = URL.createObjectURL(new Blob([content]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Have the browser print a page of HTML. It runs no script. */
export function print(html) {
  document.querySelector("iframe.printed")?.remove();
  const frame = Object.assign(document.createElement("iframe"), { className: "printed", title: "To print", srcdoc: html });
  frame.sandbox = "allow-same-origin allow-modals";
  frame.style.cssText = "position: fixed; width: 0; height: 0; border: 0";
  frame.onload = () => frame.contentWindow.print();
  document.body.append(frame);
}

/** Have the browser draw an SVG, and save that as a PNG. The static site has nothing else that can. */
export async function downloadAsPng({ name, svg }) {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" })) });
  try {
    await image.decode();
    const canvas = new OffscreenCanvas(image.naturalWidth, image.naturalHeight);
    canvas.getContext("2d").drawImage(image, 0, 0);
    download({ name, content: await canvas.convertToBlob() });
  } catch {
    alert("This browser could not make the PNG. Download the SVG instead.");
  } finally {
    URL.revokeObjectURL(image.src);
  }
}
