// The worker in which Python runs. It downloads Python, opens viz/site/session.py, and passes messages to and from it.

import { parted, unpacked } from "../page/packed.js";

const LIBRARIES = "/lib/python3.14/site-packages";
const LOCK_FILE = { info: { abi_version: "2026_0", arch: "wasm32", platform: "emscripten", python: "3.14.2" }, packages: {} };

let session = null;
let stopSignal = null;

onmessage = async ({ data }) => {
  if (data.stopSignal) stopSignal = data.stopSignal;
  if (data.patch) session.receive(data.patch);
  if (data.look) session.look(data.look);
  if (data.start) session = await start(data.start).catch(fail);
};

function fail(error) {
  console.error(error);
  postMessage({ kind: "failure", text: String(error.message ?? error).trim().split("\n").at(-1) });
}

/** Return the session of a link. `archives` has the address and the size of each download. */
async function start({ search, folder, archives }) {
  const [python, libraries, program] = downloads(archives);
  const programFiles = program.then(unpacked);
  const packedLibraries = libraries.then((stream) => new Response(stream).arrayBuffer());
  const pyodide = await startPython(folder, await python.then(unpacked));
  pyodide._api.on_fatal = fail;
  install(pyodide.FS, parted(decompressed(pyodide, await packedLibraries)));
  install(pyodide.FS, await programFiles);
  // Panel would try to load this, and pandas after it. Collecting garbage would only slow the imports.
  pyodide.runPython("import gc, sys; gc.disable(); sys.modules['pyodide_http'] = None");
  const modules = ["numpy", "hyperscope.core", "bokeh.models", "panel", "panel_material_ui", "hyperscope.viz.site.session"];
  for (const [done, name] of modules.entries()) {
    postMessage({ kind: "progress", stage: "starting", share: done / (modules.length + 1) });
    pyodide.pyimport(name);
  }
  postMessage({ kind: "progress", stage: "starting", share: modules.length / (modules.length + 1) });
  return pyodide.pyimport(modules.at(-1)).Session(search, post, stopPressed);
}

/** Start to download the archives, and return a promise of the stream of each. */
function downloads(archives) {
  const total = archives.reduce((sum, { size }) => sum + size, 0);
  let received = 0;
  const count = (piece, stream) => {
    received += piece.length;
    postMessage({ kind: "progress", stage: "downloading", share: received / total });
    stream.enqueue(piece);
  };
  return archives.map(async ({ address }) => {
    const answer = await fetch(address);
    if (!answer.ok) throw new Error(`${address} is missing from the site.`);
    return answer.body.pipeThrough(new TransformStream({ transform: count }));
  });
}

/** Return Pyodide, started from its `files`. They come packed, since many hosts would not compress them. */
async function startPython(folder, files) {
  const address = (name, type) => URL.createObjectURL(new Blob([files[name]], { type }));
  const made = [address("pyodide.asm.mjs", "text/javascript"), address("pyodide.asm.wasm", "application/wasm"), address("python_stdlib.zip")];
  const [script, wasm, stdLibURL] = made;
  const [{ loadPyodide }, { default: createPyodideModule }] = await Promise.all([import(`${folder}pyodide.js`), import(script)]);
  const plainFetch = fetch; // Pyodide has no option for the address of its WebAssembly
  globalThis.fetch = (url) => plainFetch(String(url).endsWith(".wasm") ? wasm : url);
  const env = { PANEL_CDN_ROOT: `${folder}panel/`, PANEL_MATERIAL_UI_CDN_ROOT: `${folder}material/` };
  const pyodide = await loadPyodide({ indexURL: folder, stdLibURL, createPyodideModule, lockFileContents: LOCK_FILE, env });
  globalThis.fetch = plainFetch;
  made.forEach(URL.revokeObjectURL);
  return pyodide;
}

/** Return what an ArrayBuffer of Zstandard holds. Python can read that format, and not all browsers can. */
function decompressed(pyodide, buffer) {
  const bytes = pyodide.runPython("from compression import zstd; lambda packed: zstd.decompress(packed.to_bytes())")(buffer);
  const whole = bytes.toJs().buffer;
  bytes.destroy();
  return whole;
}

function install(disk, files) {
  const folders = new Set(Object.keys(files).map((name) => name.replace(/\/?[^/]*$/, "")));
  for (const folder of folders) disk.mkdirTree(`${LIBRARIES}/${folder}`);
  for (const [name, content] of Object.entries(files)) disk.writeFile(`${LIBRARIES}/${name}`, new Uint8Array(content), { canOwn: true });
}

function post(kind, text, pairs) {
  const buffers = new Map(pairs.map(([id, bytes]) => [id, bytes.buffer]));
  postMessage({ kind, text, buffers }, [...buffers.values()]);
}

/**
 * Return whether Stop has been pressed. No message arrives while a job runs, and shared memory would need special
 * headers. So the page revokes the address of a blob, which can be asked for at any time.
 */
function stopPressed() {
  if (!stopSignal) return false;
  try {
    const request = new XMLHttpRequest();
    request.open("GET", stopSignal, false);
    request.send();
    return false;
  } catch {
    stopSignal = null;
    return true;
  }
}
