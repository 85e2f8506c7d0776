// Sending the outbox. An operation leaves it only when the server has said that it is stored.

import { Refusal, postJson, request } from "./server.js";
import { changes, read, write } from "./store.js";

const [MAX_OPERATIONS, MAX_CHANGES] = [200, 10000]; // in one request, as the server allows
const [PAUSE_MS, MAX_PAUSE_MS, PHOTO_WAIT_MS] = [700, 30000, 300000];

/** Why the last attempt failed, for the page to show: null, or a Refusal. */
export const connection = { failure: null };

/** The server's answers, with the operations that it does not yet have laid over them. */
function replayed(answers, operations) {
  const result = { ...answers };
  for (const { changes: made, listing } of operations.filter((operation) => operation.changes)) {
    Object.assign(result, { ...listing, ...result });
    for (const { name, value, withdrawn } of made) {
      if (withdrawn) delete result[name];
      else result[name] = value;
    }
  }
  return result;
}

export async function takeServerState(store, id, server) {
  const visit = await store.get("visits", id);
  if (!visit) return;
  const answers = replayed(server.answers, await store.all("outbox", id));
  await store.put("visits", { ...visit, server, answers, date: server.date, isBegun: true, problem: null });
}

function nextBatch(operations) {
  let size = 0;
  const fits = (operation, n) => (size += operation.changes.length + Object.keys(operation.listing).length) <= MAX_CHANGES || n === 0;
  return operations.filter((operation) => operation.changes).slice(0, MAX_OPERATIONS).filter(fits);
}

async function sendAnswers(visit, batch) {
  const { server, refused } = await postJson("/api/field/sync", {
    visit: visit.id,
    span: visit.span,
    rules: visit.rules,
    inspected_on: visit.date,
    consultation: visit.server?.consultation ?? null,
    operations: batch.map(({ id, changes: made, listing, finish }) => ({ id, changes: made, listing, finish })),
  });
  if (!server?.answers) throw new Refusal(0, "");
  await write(async (store) => {
    for (const operation of batch) await closeOperation(store, operation, refused[operation.id]);
    await takeServerState(store, visit.id, server);
  });
}

async function closeOperation(store, operation, refusal) {
  if (!refusal) await store.delete("outbox", operation.order);
  else if (await store.get("outbox", operation.order)) await store.put("outbox", { ...operation, refusal });
}

async function sendAttachment(visit, operation) {
  const attachment = await read((store) => store.get("attachments", operation.attachment));
  const body = new FormData();
  const fields = { operation: operation.id, key: operation.attachment, consultation: visit.server.consultation, fact: operation.fact };
  const contents = attachment ? { note: attachment.note, marks: JSON.stringify(attachment.marks) } : { removed: true };
  for (const [name, value] of Object.entries({ ...fields, ...contents })) body.set(name, value);
  if (attachment?.original && !attachment.isSent) body.set("photo", attachment.original, `photo.${attachment.ending}`);
  let refusal;
  try {
    await request("/api/field/attachments", { method: "POST", body, as: "nothing", wait: PHOTO_WAIT_MS });
  } catch (error) {
    if (error.isPassing || error.status === 404) throw error;
    refusal = error.message;
  }
  await write(async (store) => {
    await closeOperation(store, operation, refusal);
    const now = await store.get("attachments", operation.attachment);
    if (now && !refusal) await store.put("attachments", { ...now, isSent: true });
  });
}

/** Send one request for a visit. Return false if nothing of that kind was waiting. */
async function sendNext(id, withAttachments) {
  const [visit, all] = await read(async (store) => [await store.get("visits", id), await store.all("outbox", id)]);
  const waiting = all.filter((operation) => !operation.refusal);
  const batch = nextBatch(waiting);
  if (!visit || !(batch.length || (withAttachments && waiting.length))) return false;
  await (batch.length || !visit.server ? sendAnswers(visit, batch) : sendAttachment(visit, waiting[0]));
  return true;
}

/** Every bridge's answers go before any photo, since the signal may not last. */
async function sendEverything() {
  const ids = new Set((await read((store) => store.all("outbox"))).map((operation) => operation.visit));
  let problem = null;
  for (const withAttachments of [false, true]) {
    for (const id of ids) {
      try {
        while (await sendNext(id, withAttachments));
      } catch (error) {
        if (!(error instanceof Refusal) || [0, 401].includes(error.status)) throw error;
        ids.delete(id); // one bridge's trouble must not hold up the others
        problem = error;
        await noteProblem(id, error);
      }
    }
  }
  return problem;
}

const noteProblem = (id, { status, message }) => write(async (store) => {
  const visit = await store.get("visits", id);
  if (visit) await store.put("visits", { ...visit, problem: { status, message } });
});

let [timer, queue, failures, nextRound] = [null, Promise.resolve(), 0, null];
const refreshed = new Map();

/** Run `work` after any sending of this tab or another, so that replies are stored in their order. */
export function inTurn(work) {
  const done = queue.then(() => (navigator.locks ? navigator.locks.request("spansage-outbox", work) : work()));
  queue = done.catch(() => {});
  return done;
}

export async function sendNow() {
  clearTimeout(timer);
  nextRound ??= inTurn(() => { // on a weak signal, rounds must not pile up behind a slow one
    nextRound = null;
    return sendEverything();
  });
  const failure = await nextRound.catch((error) => error);
  connection.failure = failure;
  failures = failure ? failures + 1 : 0;
  if (failure) sendAfter(Math.min(PAUSE_MS * 2 ** (failures - 1), MAX_PAUSE_MS));
  changes.dispatchEvent(new Event("change"));
}

export function sendAfter(pause = PAUSE_MS) {
  clearTimeout(timer);
  timer = setTimeout(sendNow, pause);
}

/** Fetch what other people have recorded, if the server can be reached. */
export const refresh = (id) => inTurn(async () => {
  const visit = await read((store) => store.get("visits", id));
  if (!visit?.server || !navigator.onLine || connection.failure || Date.now() - refreshed.get(id) < MAX_PAUSE_MS) return;
  refreshed.set(id, Date.now());
  await sendAnswers(visit, []);
}).catch((error) => error.status === 404 && noteProblem(id, error));

export const retry = (operation) => write((store) => store.put("outbox", { ...operation, refusal: null }));

/** Give up an operation that the server refused. */
export const discard = (operation) => write(async (store) => {
  await store.delete("outbox", operation.order);
  if (operation.attachment && !(await store.get("attachments", operation.attachment))?.isSent) await store.delete("attachments", operation.attachment);
  await takeServerState(store, operation.visit, (await store.get("visits", operation.visit)).server);
});
