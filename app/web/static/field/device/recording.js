// Recording on the device. Each change, and the operation that will send it, share one transaction.

import { Inspection, today } from "../inspection/inspection.js";
import { MEMBER, indexed, qualify, splitName } from "../rules/chain.js";
import { say } from "../words.js";
import { newId, read, write } from "./store.js";

const PHOTO_TYPES = { "image/jpeg": "jpg", "image/png": "png", "image/webp": "webp" };
const [MAX_PHOTO_MB, PREVIEW_SIZE] = [25, 1200];
const rulesByHash = new Map();

export async function loadInspection(store, id) {
  const visit = await store.get("visits", id);
  if (!visit) return null;
  if (!rulesByHash.has(visit.rules)) rulesByHash.set(visit.rules, indexed(await store.get("rules", visit.rules)));
  const attachments = (await store.all("attachments", id)).sort((a, b) => a.at - b.at);
  return new Inspection(rulesByHash.get(visit.rules), visit, attachments);
}

function operationBetween(rules, before, after) {
  const differs = (name) => JSON.stringify(before[name]) !== JSON.stringify(after[name]);
  const changes = Object.keys({ ...before, ...after }).filter(differs)
    .map((name) => ({ name, was: before[name] ?? null, value: after[name] ?? null, withdrawn: !(name in after) }));
  const members = new Set(changes.map(({ name }) => splitName(name)[0]).filter((id) => id !== null));
  const names = [...members].flatMap((id) => [MEMBER, ...rules.places].map((fact) => qualify(id, fact)));
  return { changes, listing: Object.fromEntries(names.filter((name) => name in after).map((name) => [name, after[name]])) };
}

/** Store new answers with their operation. The first one also carries what the pack began with. */
async function storeAnswers(store, { rules, visit }, answers, finish = false) {
  const operation = operationBetween(rules, visit.isBegun ? visit.answers : {}, answers);
  const isChange = operation.changes.length > 0 || finish || !visit.isBegun;
  if (isChange) await store.put("outbox", { id: newId(), visit: visit.id, ...operation, finish });
  const isFinished = isChange ? finish : visit.isFinished;
  await store.put("visits", { ...visit, answers, isFinished, isBegun: true, date: visit.date ?? today() });
}

/** Apply an edit. `typed` names a draft that it replaces. */
export const record = (id, edit, typed) => write(async (store) => {
  const inspection = await loadInspection(store, id);
  const answers = edit(inspection);
  const { drafts } = inspection.visit;
  for (const name of Object.keys(drafts)) if (name === typed || !inspection.withAnswers(answers).asks(name)) delete drafts[name];
  await storeAnswers(store, inspection, answers);
});

export const finish = (id) => write(async (store) => {
  const inspection = await loadInspection(store, id);
  await storeAnswers(store, inspection, inspection.answers, true);
});

/** Change what stays on the device, such as a number that is still being typed. */
export const changeVisit = (id, change) => write(async (store) => {
  const visit = await store.get("visits", id);
  await store.put("visits", { ...visit, ...change(visit) });
});

/** Store, change or (with `removed`) delete one of this device's notes and photos. */
export const saveAttachment = (visit, id, fields) => write(async (store) => {
  const inspection = await loadInspection(store, visit);
  if (!inspection.visit.isBegun) await storeAnswers(store, inspection, inspection.answers);
  const held = (await store.get("attachments", id)) ?? { id, visit, origin: "own", note: "", marks: [], at: Date.now() };
  const attachment = { ...held, ...fields };
  await (fields.removed ? store.delete("attachments", id) : store.put("attachments", attachment));
  for (const older of await store.all("outbox", visit)) if (older.attachment === id) await store.delete("outbox", older.order);
  await store.put("outbox", { id: newId(), visit, attachment: id, fact: attachment.fact });
});

/** Keep a photo as it was taken, with a small copy to show. */
export async function addPhoto(visit, fact, file) {
  const ending = PHOTO_TYPES[file.type];
  const image = ending && file.size <= MAX_PHOTO_MB * 2 ** 20 && (await createImageBitmap(file).catch(() => null));
  if (!image) {
    throw new Error(say(`A photo must be a JPEG, PNG or WebP image of up to ${MAX_PHOTO_MB} MB.`, `写真は${MAX_PHOTO_MB} MBまでの JPEG・PNG・WebP 画像にしてください。`));
  }
  const scale = Math.min(1, PREVIEW_SIZE / Math.max(image.width, image.height));
  const size = [image.width, image.height].map((side) => Math.max(1, Math.round(side * scale)));
  const canvas = Object.assign(document.createElement("canvas"), { width: size[0], height: size[1] });
  const pen = Object.assign(canvas.getContext("2d"), { fillStyle: "white" });
  pen.fillRect(0, 0, ...size);
  pen.drawImage(image, 0, 0, ...size);
  image.close();
  const preview = await new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", 0.82));
  const original = new Blob([await file.arrayBuffer()], { type: file.type }); // the camera's own file may vanish
  await saveAttachment(visit, newId(), { fact, original, ending, preview, size });
}

/** Queue the whole inspection again, for a server that has lost it. */
export const sendAgain = (id) => write(async (store) => {
  const inspection = await loadInspection(store, id);
  for (const { order } of await store.all("outbox", id)) await store.delete("outbox", order);
  Object.assign(inspection.visit, { server: null, isBegun: false, problem: null });
  await storeAnswers(store, inspection, inspection.answers, inspection.visit.isFinished);
  for (const attachment of inspection.attachments.filter(({ origin }) => origin === "own")) {
    await store.put("attachments", { ...attachment, isSent: false });
    await store.put("outbox", { id: newId(), visit: id, attachment: attachment.id, fact: attachment.fact });
  }
});

/** Return the answers as a case file for `spansage diagnose`. JSON is valid YAML. */
export const caseFile = (id) => read(async (store) => {
  const { rules, visit, members, answers } = await loadInspection(store, id);
  const factsOf = (owner) => Object.fromEntries(Object.entries(answers).map(([name, value]) => [...splitName(name), value])
    .filter(([member, fact]) => member === owner && fact !== MEMBER).map(([, fact, value]) => [fact, value]));
  const year = rules.yearFact && visit.date ? { [rules.yearFact]: Number(visit.date.slice(0, 4)) } : {};
  const listed = members.length ? { members: members.map((row) => ({ type: row.type, id: row.id, facts: factsOf(row.id) })) } : {};
  return JSON.stringify({ id: visit.name, kb: rules.id, facts: { ...year, ...factsOf(null) }, ...listed }, null, 1);
});
