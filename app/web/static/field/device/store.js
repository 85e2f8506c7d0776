// The device's own database. Nothing is shown as recorded until its transaction is on the disk.

const STORES = {
  rules: { keyPath: "hash" },
  visits: { keyPath: "id" }, // one inspection of one bridge or span
  attachments: { keyPath: "id" }, // notes and photos: this device's, other people's and last time's
  outbox: { keyPath: "order", autoIncrement: true },
};

const result = (request) => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

let opened;
function database() {
  if (opened) return opened;
  const request = indexedDB.open("spansage-field", 1);
  request.onupgradeneeded = () => {
    for (const [name, options] of Object.entries(STORES)) {
      const store = request.result.createObjectStore(name, options);
      if (["attachments", "outbox"].includes(name)) store.createIndex("visit", "visit");
    }
  };
  opened = result(request).then((connection) => {
    connection.onclose = () => (opened = undefined); // a phone may close it while the camera is open
    return connection;
  });
  return opened;
}

async function transaction(mode, work) {
  const open = (await database()).transaction(Object.keys(STORES), mode, { durability: "strict" });
  const ended = new Promise((resolve, reject) => {
    open.oncomplete = resolve;
    open.onabort = () => reject(open.error);
  });
  const store = (name) => open.objectStore(name);
  const working = work({
    get: (name, key) => result(store(name).get(key)),
    all: (name, visit) => result(visit ? store(name).index("visit").getAll(visit) : store(name).getAll()),
    put: (name, value) => result(store(name).put(value)),
    delete: (name, key) => result(store(name).delete(key)),
  });
  working.catch(() => open.error || open.abort());
  return (await Promise.all([working, ended]))[0];
}

const tabs = new BroadcastChannel("spansage-field");
export const changes = new EventTarget();
tabs.onmessage = () => changes.dispatchEvent(new Event("change"));

export const read = (work) => transaction("readonly", work);

/** Run `work` in one transaction, and then tell every open tab. */
export async function write(work) {
  const outcome = await transaction("readwrite", work);
  tabs.postMessage(null);
  changes.dispatchEvent(new Event("change"));
  return outcome;
}

// crypto.randomUUID needs HTTPS, and recording must not.
export const newId = () => Array.from(crypto.getRandomValues(new Uint8Array(16)), (n) => n.toString(16).padStart(2, "0")).join("");
