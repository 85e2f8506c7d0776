// The service worker. The server puts VERSION and FILES before this text.
// The cache comes first, because a weak signal can keep a request waiting for minutes.

const SHELL = `spansage-shell-${VERSION}`;

self.addEventListener("install", (event) => {
  const filled = caches.open(SHELL).then((cache) => cache.addAll(["/field", ...FILES]));
  event.waitUntil(filled.then(() => self.skipWaiting()));
});

self.addEventListener("activate", (event) => event.waitUntil(takeOver()));

async function takeOver() {
  const isOld = (name) => name.startsWith("spansage-shell-") && name !== SHELL;
  await Promise.all((await caches.keys()).filter(isOld).map((name) => caches.delete(name)));
  await self.clients.claim();
}

self.addEventListener("fetch", (event) => {
  const { request } = event;
  const path = new URL(request.url).pathname;
  // Only as an image: an author's SVG may hold a script, and the kept copy has no sandbox.
  const isPicture = path.startsWith("/pictures/") && request.destination === "image";
  if (request.method === "GET" && (path === "/field" || FILES.includes(path) || isPicture)) {
    event.respondWith(caches.match(path).then((kept) => kept ?? fetch(request)));
  }
});
