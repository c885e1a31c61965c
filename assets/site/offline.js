// The service worker, which keeps the site for visits without a connection.
//
// The build writes the constant SITE above this text: its `version`, and the `files` that the dashboard needs. All but the
// front page are in folders that are named by their contents, so a kept copy of them is never out of date.
/* global SITE */

const { scope } = self.registration;
const FAMILY = `hyperscope ${scope} `; // other sites may share the host
const CACHE = FAMILY + SITE.version;
const FILES = new Set(SITE.files.map((path) => new URL(path, scope).href));
const PATIENCE = 4000; // milliseconds for which a slow connection is waited for, if there is a kept copy

self.addEventListener("install", (event) => event.waitUntil(keepAll().then(() => self.skipWaiting())));
self.addEventListener("activate", (event) => event.waitUntil(forgetOtherBuilds().then(() => self.clients.claim())));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const url = request.url.replace(/[?#].*/, "");
  if (request.method !== "GET") return;
  if (FILES.has(url)) event.respondWith(caches.match(url).then((kept) => kept ?? fetch(request)));
  else if (url === scope || url === `${scope}index.html`) event.respondWith(frontPage(request));
  else if (SITE.documents.some((path) => url.startsWith(scope + path))) event.respondWith(documentPage(request, url.replace(/\/$/, "/index.html")));
});

/** Keep every file of this build. If one is missing, or the site has changed again, the build before stays in use. */
async function keepAll() {
  const cache = await caches.open(CACHE);
  const keep = async (url, answer) => {
    if (!answer.ok) throw new Error(`${url} could not be kept.`);
    await cache.put(url, answer);
  };
  await Promise.all([...FILES].map(async (url) => keep(url, (await caches.match(url)) ?? (await fetch(url, { cache: "force-cache" })))));
  const front = await fetch(scope, { cache: "no-cache" });
  if (!(await front.clone().text()).includes(SITE.version)) throw new Error("The front page is of another build.");
  await keep(scope, front);
}

async function forgetOtherBuilds() {
  const others = (await caches.keys()).filter((name) => name.startsWith(FAMILY) && name !== CACHE);
  await Promise.all(others.map((name) => caches.delete(name)));
}

/** Return the host's front page. But while some files of its build are yet to be uploaded, return the kept one. */
async function frontPage(request) {
  const kept = await caches.match(scope, { cacheName: CACHE });
  const isThere = async (path) => (await caches.match(scope + path)) || (await fetch(scope + path, { method: "HEAD", cache: "no-store" })).ok;
  const asked = fetch(request, { cache: "no-cache" }).then(async (answer) => {
    const paths = (await answer.clone().text()).match(/ data-files="([^"]+)"/)?.[1].split(" ") ?? [];
    return (await Promise.all(paths.map(isThere))).every(Boolean) ? answer : (kept ?? answer);
  });
  return orElse(asked, kept);
}

/** Return a part of the manual or the licences, and keep it under `key`. */
async function documentPage(request, key) {
  const cache = await caches.open(CACHE);
  const kept = await cache.match(key);
  const asked = fetch(request, { cache: "no-cache" }).then((answer) => {
    if (answer.ok) cache.put(key, answer.clone());
    return answer;
  });
  const unkept = () => new Response("This page is not kept for offline use. Open it once while you are online.", { status: 503 });
  return orElse(asked, kept).catch(unkept);
}

/** Return the answer that was `asked` of the host. If that fails or is slow, return the `kept` one, if there is one. */
function orElse(asked, kept) {
  if (!kept) return asked;
  const sound = asked.then((answer) => (answer.status < 500 ? answer : kept), () => kept);
  return Promise.race([sound, new Promise((resolve) => setTimeout(resolve, PATIENCE, kept))]);
}
