// The page of a network that was written as one file: the dashboard's own canvas, with a few controls beside it.

import { Disk } from "#canvas/disk.js";
import { Gate } from "#canvas/gate.js";
import { NetworkRenderer } from "#network/renderer.js";
import { unpacked } from "#page/packed.js";
import { foundNodes, nodeCard } from "#single_file/cards.js";
import { Model } from "#single_file/model.js";

const byId = (id) => document.getElementById(id);

/** Return the bytes that are written in base64, as a stream. */
function decoded(text) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < letters.length; at++) bytes[at] = letters.charCodeAt(at);
  return new Response(bytes).body;
}

const disk = new Disk();
byId("picture").append(disk.root);
const model = new Model(await unpacked(decoded(byId("data").textContent)), show);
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
