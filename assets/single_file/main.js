// The page of a network that was written as one file: the dashboard's own canvas, with a few controls beside it.

import { Disk } from "#canvas/disk.js";
import { Gate } from "#canvas/gate.js";
import { NetworkRenderer } from "#network/renderer.js";
import { foundNodes, nodeCard } from "#single_file/cards.js";
import { Model } from "#single_file/model.js";

const byId = (id) => document.getElementById(id);

/** Return the data that viz/views/single_file.py packed, with an ArrayBuffer for each of its runs of bytes. */
async function unpacked(text) {
  const letters = atob(text);
  const packed = new Uint8Array(letters.length);
  for (let at = 0; at < letters.length; at++) packed[at] = letters.charCodeAt(at);
  const whole = await new Response(new Response(packed).body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  const start = new Uint8Array(whole).indexOf(10) + 1;
  const line = new TextDecoder().decode(whole.slice(0, start));
  return JSON.parse(line, (key, value) => (Array.isArray(value?.bytes) ? whole.slice(...value.bytes.map((at) => start + at)) : value));
}

const disk = new Disk();
byId("picture").append(disk.root);
const model = new Model(await unpacked(byId("data").textContent), show);
const renderer = new NetworkRenderer(model, disk.canvas, (frame) => disk.showNetwork(frame));
disk.connect(() => renderer, new Gate());

function show() {
  renderer.sync();
  byId("legend").innerHTML = model.node_style.legend;
  byId("found").replaceChildren(...foundNodes(model));
  byId("node").replaceChildren(...nodeCard(model));
  byId("node").hidden = !model.highlights.selection.length;
}

const search = byId("search").querySelector("input");
search.oninput = () => model.search(search.value);
byId("search").onsubmit = (event) => {
  event.preventDefault();
  model.takeFirstMatch();
};
byId("view").onchange = ({ target }) => model.setView(target.value);
byId("color").onchange = ({ target }) => model.colorBy(target.value);
// A browser may bring back the choices of an earlier visit.
for (const form of ["view", "color"]) byId(form).value = model.data.shown[form];
show();
