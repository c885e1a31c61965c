// Keeps the address bar and the visitor's work, and brings the work back after a reload or a lost connection.

import { download } from "#page/download.js";
import { Progress } from "#page/progress.js";
import { whenReady } from "#page/ready.js";
import * as storage from "#page/storage.js";
import { upload } from "#page/upload.js";

const RETRY = 1500; // milliseconds
const LINKS = 20; // recent addresses that are noted
const WHEN = { dateStyle: "medium", timeStyle: "medium" };

const newKey = () => `${Date.now()}-${Math.random()}`;

/** Return the tab and the lesson of a link. Each change of them is a step for the Back button. */
function place(query) {
  const parameters = new URLSearchParams(query);
  return [parameters.get("tab") ?? "explore", parameters.get("lesson") ?? ""];
}

/** Bring back this tab's work, and then store each change that Python sends. */
export function render({ model, el, view }) {
  const overlay = Object.assign(document.createElement("div"), { className: "overlay solid", role: "status", hidden: true });
  el.append(overlay);
  const say = (text) => Object.assign(overlay, { textContent: text, hidden: !text });

  const before = note();
  const wanted = formerKey(before);
  // A duplicate of a tab wants the same work. Only a page that follows a `pagehide` may take over the key.
  const inherited = before?.left && before.key === wanted;
  const parts = {};
  let key = newKey();
  let links = [location.search];
  let failing = false;
  const mark = (method, link) => {
    history[method]({ key }, "", link);
    links = [...new Set([location.search, ...links])].slice(0, LINKS);
    note({ key, links });
  };
  addEventListener("pagehide", () => parts.scene && note({ key, links, left: true }));
  addEventListener("popstate", () => {
    mark("replaceState");
    model.send_msg({ place: place(location.search) });
  });

  const tellEarlier = async () => {
    const notes = (await storage.list().catch(() => [])).filter((each) => each.key !== key);
    const rows = notes.map((each) => [each.key, new Date(each.time).toLocaleString(undefined, WHEN), each.summary]);
    model.send_msg({ earlier: rows });
    return notes;
  };
  const fileOf = (entry) => storage.get(entry).catch(() => null);
  const send = async (entry) => {
    const file = await fileOf(entry);
    if (file) await upload(model, [file]);
  };
  const progress = new Progress((solved) => model.send_msg({ solved }));
  let writing = Promise.resolve();
  const keep = (message) => {
    const turned = parts.scene && String(place(message.query)) !== String(place(location.search));
    mark(turned ? "pushState" : "replaceState", `?${message.query}`);
    Object.assign(parts, message.parts);
    const entry = key;
    const all = { ...parts };
    writing = writing.then(async () => {
      // After a failure, the parts that did not change may be stale too.
      const failed = await storage.put(entry, message.summary, failing ? all : message.parts, all).then(() => false, () => true);
      if (failed === failing) return;
      failing = failed;
      model.send_msg({ failing });
    });
  };

  model.on("msg:custom", async (message) => {
    if (message.parts) keep(message);
    if (message.solved) progress.add(message.solved);
    if (message.ready) {
      if (message.restored && inherited) key = wanted;
      say("");
    }
    if (message.new_entry) key = newKey();
    if (message.ready || message.new_entry) writing.then(tellEarlier);
    if (message.forget && confirm("Delete all earlier work and the lessons’ ticks from this browser? That cannot be undone.")) {
      progress.clear();
      await storage.forget(await tellEarlier()).then(tellEarlier, () => {});
    }
    if (message.recall) await send(message.recall).then(() => model.send_msg({ recalled: true }));
  });

  whenReady(view, async () => {
    await progress.load();
    if (wanted) {
      say("Bringing your work back…");
      await send(wanted);
    }
    model.send_msg({ start: true });
  });

  view.model.document.on_event("connection_lost", async () => {
    const kept = failing ? "This browser could not keep your work, so only its link will come back." : "Your work is safe in this browser.";
    say(`The connection to Hyperscope was lost. ${kept} The page returns by itself when the server does.`);
    reloadWhenBack();
    const content = failing ? null : await writing.then(() => fileOf(key));
    const onclick = () => download({ name: "workspace.json", content });
    if (content) overlay.append(Object.assign(document.createElement("button"), { textContent: "Save it as a file", onclick }));
  });
}

/**
 * Return the key of the work that this page should bring back. Each step of the history names one, but loses it if
 * its address is entered again, or changes after a reload has begun. The tab's note covers both cases.
 */
function formerKey(before) {
  const reloaded = performance.getEntriesByType("navigation")[0]?.type === "reload";
  const known = before?.links?.slice(0, reloaded ? LINKS : 1).includes(location.search);
  return history.state?.key ?? (known ? before.key : null);
}

/** Read or write the note of this tab. Storage can be switched off. */
function note(content) {
  try {
    if (content) sessionStorage.setItem("hyperscope", JSON.stringify(content));
    return JSON.parse(sessionStorage.getItem("hyperscope"));
  } catch {
    return null;
  }
}

/** Ask for one of the page's scripts, since asking for the page itself would begin a visit. */
function reloadWhenBack() {
  setTimeout(async () => {
    const answer = await fetch(document.querySelector("script[src]").src, { method: "HEAD", cache: "no-store" }).catch(() => null);
    if (answer?.ok) location.reload();
    else reloadWhenBack();
  }, RETRY);
}
