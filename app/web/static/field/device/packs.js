// Taking a bridge along: its rules, pictures, particulars, and last findings and photos.

import { indexed } from "../rules/chain.js";
import { withNeededMembers } from "../rules/needs.js";
import { say } from "../words.js";
import { inTurn, takeServerState } from "./outbox.js";
import { request } from "./server.js";
import { newId, read, write } from "./store.js";

const FORMAT = 1;
const PICTURES_WAIT_MS = 120000; // they wait for each other

export const pictureUrl = (rules, name) => `/pictures/${encodeURIComponent(rules.id)}/${encodeURIComponent(name)}`;

async function keepPictures(rules) {
  if (!self.caches) return;
  const cache = await caches.open("spansage-pictures");
  await Promise.all(rules.pictures.map(async (name) => {
    try {
      const picture = await request(pictureUrl(rules, name), { as: "blob", wait: PICTURES_WAIT_MS });
      await cache.put(pictureUrl(rules, name), new Response(picture));
    } catch (error) {
      if (error.status !== 404) throw error; // the rules name a picture that is not there
    }
  }));
}

async function rulesOf(pack) {
  const kept = await read((store) => store.get("rules", pack.rules));
  if (kept) return kept;
  const rules = await request(`/api/field/rules/${pack.rules}`);
  await keepPictures(rules);
  return rules;
}

async function download(listed, origin) {
  const attachments = [];
  for (const { id, fact, note, hasPhoto, key } of listed ?? []) {
    const preview = hasPhoto ? await request(`/photos/${id}`, { as: "blob" }) : null;
    attachments.push({ id: newId(), origin, fact, note, preview, key, marks: [], at: id });
  }
  return attachments;
}

export async function deleteVisit(store, id) {
  for (const { order } of await store.all("outbox", id)) await store.delete("outbox", order);
  for (const attachment of await store.all("attachments", id)) await store.delete("attachments", attachment.id);
  await store.delete("visits", id);
}

/** Store a pack, and return its visit's id. What is not yet sent is never replaced. */
async function keep(store, { start, ...pack }, rules, attachments) {
  const old = (await store.all("visits")).find((visit) => visit.span === pack.span);
  if (old && ((await store.all("outbox", old.id)).length || Object.keys(old.drafts).length)) return old.id;
  const isSame = old?.server && old.server.consultation === pack.server?.consultation;
  const own = isSame ? (await store.all("attachments", old.id)).filter(({ origin }) => origin === "own") : [];
  const id = isSame ? old.id : newId();
  if (old) await deleteVisit(store, old.id);
  const answers = withNeededMembers(indexed(rules), start);
  await store.put("rules", rules);
  await store.put("visits", { ...pack, id, answers, drafts: {}, given: Object.keys(start), date: null, isBegun: false, isFinished: pack.server?.finished });
  if (pack.server) await takeServerState(store, id, pack.server);
  const others = attachments.filter(({ key }) => !own.some((mine) => mine.id === key));
  for (const attachment of [...own, ...others]) await store.put("attachments", { ...attachment, visit: id });
  return id;
}

/** Take along the packs at an address of the API, and return the ids of their visits. */
export const takeAlong = (path) => inTurn(async () => {
  const ids = [];
  for (const pack of await request(path)) {
    if (pack.format > FORMAT) throw new Error(say("The server is newer than this page. Reload it.", "サーバーが更新されています。ページを再読み込みしてください。"));
    const rules = await rulesOf(pack);
    const attachments = [...(await download(pack.last?.attachments, "last")), ...(await download(pack.server?.attachments, "server"))];
    ids.push(await write((store) => keep(store, pack, rules, attachments)));
  }
  navigator.storage?.persist?.(); // so that the browser does not clear them to make room
  return ids;
});

export const removeVisit = (id) => write(async (store) => {
  await deleteVisit(store, id);
  const used = new Set((await store.all("visits")).map((visit) => visit.rules));
  for (const { hash } of await store.all("rules")) if (!used.has(hash)) await store.delete("rules", hash);
});
