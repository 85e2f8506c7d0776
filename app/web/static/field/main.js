// The field application's start: it draws the screen that the address names, from what the device holds.

import { session, show } from "./actions.js";
import { refresh, sendNow } from "./device/outbox.js";
import { loadInspection } from "./device/recording.js";
import { changes, read } from "./device/store.js";
import { patch } from "./dom.js";
import { bridgeScreen } from "./screens/bridge.js";
import { frame } from "./screens/frame.js";
import { homeScreen, takeRequested } from "./screens/home.js";
import { addMemberScreen, memberScreen } from "./screens/member.js";
import { partScreen } from "./screens/part.js";
import { photoScreen } from "./screens/photos.js";
import { summaryScreen } from "./screens/summary.js";
import { lang } from "./words.js";

const SCREENS = { member: memberScreen, add: addMemberScreen, part: partScreen, photo: photoScreen, summary: summaryScreen };
const DOUBLE_TAP_MS = 300;
const app = document.getElementById("app");
const scrolled = new Map();
let [shown, latest] = [null, 0];

async function draw() {
  const [turn, address] = [++latest, location.hash];
  const [id, name, argument] = address.slice(2).split("/").map(decodeURIComponent);
  const device = await read(async (store) => ({
    inspection: id ? await loadInspection(store, id) : null,
    visits: id ? [] : await store.all("visits"),
    outbox: await store.all("outbox"),
  }));
  if (turn !== latest) return;
  if (id && !device.inspection) return location.replace("#/");
  const screen = id ? (SCREENS[name]?.(device, argument) ?? bridgeScreen(device)) : homeScreen(device);
  const page = frame(screen, device);
  document.title = `${screen.title} · Spansage`;
  if (address === shown) return patch(app.firstChild, page) ?? reveal();
  scrolled.set(shown, scrollY);
  shown = address;
  app.replaceChildren(page);
  app.querySelector("h1").focus({ preventScroll: true });
  scrollTo(0, screen.keepsScroll ? (scrolled.get(address) ?? 0) : 0);
  if (id && (!name || name === "summary")) refresh(id);
}

/** Bring a question that a tap has just opened into view. */
function reveal() {
  const question = [...app.querySelectorAll("[data-fact]")].find((each) => each.dataset.fact === session.reveal);
  session.reveal = null;
  question?.parentElement.scrollIntoView();
  question?.focus({ preventScroll: true });
}

const redraw = () => draw().catch((error) => {
  app.textContent = `Spansage: ${error?.message}`; // such as a browser that allows no storage
  shown = null;
  throw error;
});

// The second half of a double tap must not land on whatever the first half brought under the finger.
let shield;
document.addEventListener("click", (event) => {
  if (!event.detail || !event.target.closest("button, a")) return;
  app.classList.add("shielded");
  clearTimeout(shield);
  shield = setTimeout(() => app.classList.remove("shielded"), DOUBLE_TAP_MS);
});

document.documentElement.lang = lang;
history.scrollRestoration = "manual";
changes.addEventListener("change", redraw);
addEventListener("hashchange", () => show({ problem: null }));
addEventListener("online", sendNow);
document.addEventListener("visibilitychange", sendNow);
navigator.serviceWorker?.register("/field-worker.js", { scope: "/field" }).catch(() => {}); // the first screen says so
navigator.serviceWorker?.ready.then(() => show({ isKept: true }));

await redraw();
await takeRequested();
if (!session.busy) sendNow();
