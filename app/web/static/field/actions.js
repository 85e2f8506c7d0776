// What every screen shares: moving between screens, and telling of a change that failed.

import { sendAfter } from "./device/outbox.js";
import { changes } from "./device/store.js";
import { say } from "./words.js";

/** What lasts only until the page is loaded again. */
export const session = { problem: null, busy: null, search: null, reveal: null, isKept: false };

export const link = (...parts) => `#/${parts.map(encodeURIComponent).join("/")}`;
export const go = (...parts) => location.assign(link(...parts));

export function show(change) {
  Object.assign(session, change);
  changes.dispatchEvent(new Event("change"));
}

/** Wait for a change to be stored, and only then go on to the screen that `then` names. */
export async function act(change, then) {
  try {
    await change;
    session.problem = null;
    sendAfter();
    if (then) go(...then);
  } catch (error) {
    const cause = error?.name === "QuotaExceededError" ? say("The device is full.", "端末の空き容量がありません。") : (error?.message ?? "");
    show({ problem: `${say("This was not saved.", "保存できませんでした。")} ${cause}` });
  }
}
