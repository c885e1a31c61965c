// The page of the static site. It shows a first disk at once, and puts the dashboard in its place when Python is ready.

import { unpacked } from "#page/packed.js";
import { FirstDisk } from "#site/first_disk.js";

const site = JSON.parse(document.getElementById("site").textContent);
const address = (path) => new URL(path, location).href;
const cover = document.getElementById("cover");
const STAGES = { downloading: ["Loading Python…", 0, 0.3], starting: ["Starting Python…", 0.3, 0.7] };
const FLIGHT = 900; // milliseconds in which the dashboard's disk gets to where the first one was dragged
const ADVICE = "Reload the page to try again. If the site is being uploaded, wait until that has ended. Your work is kept in this browser.";

function say(text, share) {
  cover.querySelector(".loading [role=status]").textContent = text;
  cover.querySelector("progress").value = share;
}

function fail(why, advice = ADVICE) {
  cover.hidden = false;
  cover.classList.add("failed");
  cover.querySelector(".failure [role=alert]").textContent = why;
  cover.querySelector(".failure .quiet").textContent = advice;
}

/** Run the scripts of Bokeh and Panel. They come packed, since many hosts would not compress them. */
async function loadScripts() {
  const answer = await fetch(site.scripts);
  if (!answer.ok) throw new Error(`${answer.url} is missing from the site.`);
  const { classic, material } = await unpacked(answer.body);
  const file = (content) => new Blob([content], { type: "text/javascript" });
  // Panel imports its modules through the first script, which takes these options.
  window.esmsInitOptions = {
    shimMode: true,
    fetch: async (url, options) => (url === address(site.material) ? new Response(file(material)) : fetch(url, options)),
  };
  for (const content of classic) {
    const script = Object.assign(document.createElement("script"), { src: URL.createObjectURL(file(content)) });
    await new Promise((onload) => document.head.append(Object.assign(script, { onload })));
  }
  window.__panel_resources__.declare({ libs: [{ name: "reactiveesm:extra", js: [] }] }); // or Panel would ask for that script
  await window.importShim(address(site.material)); // now, while there is nothing else to do
}

/** Show the document that Python sent, and send each change of it back. */
function showDocument(worker, { text, buffers }) {
  const { Bokeh } = window;
  const page = Bokeh.require("document").Document.from_json(JSON.parse(text), [], buffers);
  page.on_change((event) => {
    const events = (event.events ?? [event]).filter(({ sync }) => sync && event.sync);
    if (events.length) worker.postMessage({ patch: JSON.stringify(page.create_json_patch(events)) });
  }, true);
  Bokeh.embed.add_document_standalone(page, document.getElementById("dashboard"));
  return page;
}

/** Let a Stop button reach a job that cannot receive messages. See `stopPressed` in worker.js. */
function signalStops(worker) {
  let stopSignal = null;
  const renew = () => {
    if (stopSignal) URL.revokeObjectURL(stopSignal);
    stopSignal = URL.createObjectURL(new Blob([]));
    worker.postMessage({ stopSignal });
  };
  renew();
  addEventListener("click", (event) => event.composedPath().some(({ dataset }) => dataset?.act === "stop") && renew(), true);
}

/** Keep files that are dropped before the dashboard is there. Returns the function that drops them on it. */
function holdDroppedFiles() {
  const dataTransfer = new DataTransfer();
  cover.ondragover = (event) => event.preventDefault();
  cover.ondrop = (event) => {
    event.preventDefault();
    event.stopPropagation();
    for (const file of event.dataTransfer.files) dataTransfer.items.add(file);
    cover.querySelector(".hint").textContent = "Your files will open as soon as the rest has loaded.";
  };
  return function drop() {
    const ignored = dataTransfer.files.length && document.dispatchEvent(new DragEvent("drop", { dataTransfer, cancelable: true }));
    if (ignored) setTimeout(drop, 100); // the header, which takes files, is drawn last
  };
}

function start() {
  const { search } = location;
  const disk = new FirstDisk(cover.querySelector(".picture"), address(site.first_disk), search);
  const worker = new Worker(address(site.worker), { type: "module" });
  const archives = site.archives.map(({ path, size }) => ({ address: address(path), size }));
  worker.postMessage({ start: { search, folder: address(site.folder), archives } });
  worker.onerror = () => fail("Hyperscope could not start, as a file is missing from the site, or this browser is too old.");
  signalStops(worker);
  const dropHeldFiles = holdDroppedFiles();

  const uncover = async () => {
    if (disk.camera && !search && !site.has_network) {
      worker.postMessage({ look: JSON.stringify(disk.camera) });
      await new Promise((resolve) => setTimeout(resolve, FLIGHT));
    }
    disk.remove();
    cover.hidden = true;
    dropHeldFiles();
    // Only now, so that what it keeps has just been downloaded.
    navigator.serviceWorker?.register("offline.js", { updateViaCache: "none" }).catch(() => {});
  };
  let page = null;
  let turn = disk.shown.then(() => loadScripts()).catch((error) => fail(error.message));
  worker.onmessage = ({ data }) => {
    if (data.kind === "progress") {
      const [words, from, length] = STAGES[data.stage];
      say(words, from + length * data.share);
    } else if (data.kind === "failure") fail(`Hyperscope has stopped. ${data.text}`);
    else if (data.kind === "patch") turn.then(() => page.apply_json_patch(JSON.parse(data.text), data.buffers));
    else {
      turn = turn.then(() => {
        say("Opening the page…", 1);
        page = showDocument(worker, data);
        page.idle.connect(uncover);
      });
    }
  };
}

if (location.protocol === "file:") {
  fail("These files need a web server.", "Put them online, or run “python3 -m http.server” in their folder and open the address that it prints.");
} else start();
