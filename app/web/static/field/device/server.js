// Requests to the server. Each ends in time, with a reply or a Refusal.

import { lang, say } from "../words.js";

const WAIT_MS = 30000;

/** A request that failed. Its status is 0 if no answer came. */
export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }

  /** Whether the same request may succeed later. */
  get isPassing() {
    return [0, 401, 408, 429].includes(this.status) || this.status >= 500;
  }
}

export async function request(path, { as = "json", wait = WAIT_MS, ...options } = {}) {
  const url = new URL(path, location.origin);
  url.searchParams.set("lang", lang);
  let status = 0;
  let errors;
  try {
    const reply = await fetch(url, { ...options, redirect: "error", signal: AbortSignal.timeout(wait) });
    // A hotel's login page answers 200 too, so a reply counts only in the form that was expected.
    if (reply.ok && as === "nothing" && reply.status === 204) return null;
    if (reply.ok && as !== "nothing") return await reply[as]();
    status = reply.ok ? 0 : reply.status;
    ({ errors } = await reply.json());
  } catch {
    // told below
  }
  const silence = status ? say(`The server refused this (${status}).`, `サーバーに拒否されました（${status}）。`)
    : say("The server cannot be reached.", "サーバーに接続できません。");
  throw new Refusal(status, errors?.join(" ") ?? silence);
}

export const postJson = (path, body) =>
  request(path, { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) });
