// The card of the selected node, and the list of matches. Names are only ever put in as text.

const LISTED = { matches: 8, linked: 40 };

/** Return the elements that list the matches of the search. */
export function foundNodes(model) {
  if (!model.matches) return [];
  return model.matches.length ? links(model, model.matches, LISTED.matches) : ["No name has that in it."];
}

/** Return the elements of the selected node's card: its measures and the nodes that go with it. */
export function nodeCard(model) {
  const { selection: [node], route, nearest } = model.highlights;
  if (node === undefined) return [];
  const name = element("b", "name", model.graph.names[node]);
  name.dataset.testid = "node-a";
  const center = Object.assign(element("button", "small", "centre on it"), { onclick: () => model.visit(node) });
  const clear = Object.assign(element("button", "small", "deselect"), { onclick: () => model.select([]) });
  const rows = Object.values(model.data.colorings).filter(({ label }) => label).map(({ label, texts, numbers }) => {
    const number = numbers ? new Float64Array(numbers)[node] : NaN;
    const text = texts?.[node] ?? (Number.isNaN(number) ? "–" : number.toLocaleString("en", Math.abs(number) < 1e3 ? { maximumSignificantDigits: 4 } : {}));
    return element("tr", "", element("td", "title", label), element("td", "title", text));
  });
  const lists = [
    ["path", "Path to the root", route.slice(1)],
    ["neighbors", model.data.tree ? "Directly under it" : "Neighbours", model.neighbors(node)],
    ["nearest", "Truly nearest", nearest],
  ].filter(([, , nodes]) => nodes.length).flatMap(([id, title, nodes]) => {
    const list = element("p", "nodes", ...links(model, nodes, LISTED.linked));
    list.dataset.testid = id;
    return [element("h3", "", title), list];
  });
  const heading = element("h2", "", element("span", "named", element("span", "pin", "A"), name, center));
  return [element("header", "", heading, clear), element("table", "", ...rows), ...lists];
}

function links(model, nodes, most) {
  const buttons = nodes.slice(0, most).map((node) => {
    const button = element("button", "link name", model.graph.names[node]);
    return Object.assign(button, { type: "button", onclick: () => model.visit(node) });
  });
  return nodes.length > most ? [...buttons, element("small", "", `and ${(nodes.length - most).toLocaleString("en")} more`)] : buttons;
}

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}
