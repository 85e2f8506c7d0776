// The grid of a goal's tables: live curves, and the draft that the server tries and reviews.

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const cells = all("[data-cell]");
const facts = all("[data-fact]");
const draft = document.getElementById("draft").elements;
const trial = document.getElementById("trial");
const review = document.getElementById("review");

const toNumber = (text) => (text.trim() ? Number(text.normalize("NFKC").replace(",", ".")) : NaN);
const changedCells = () => cells.filter((cell) => cell.value !== cell.defaultValue);

// Morikawa (1994), eq. 2.3 and 2.4, drawn towards 0.5 by a certainty under 1 (eq. 2.12).
function curve([peak, below, above, certainty]) {
  let path = "M0 20";
  for (let soundness = 0; soundness <= 100; soundness += 0.5) {
    const width = Math.max(soundness < peak ? below : above, 0.5);
    const distance = Math.min(Math.abs(soundness - peak) / width, 1);
    const degree = distance <= 0.5 ? 1 - 2 * distance ** 2 : 2 * (1 - distance) ** 2;
    path += `L${soundness} ${(10 - 20 * certainty * (degree - 0.5)).toFixed(2)}`;
  }
  return path.includes("NaN") ? "" : `${path}V20`;
}

function draw(row) {
  const own = all("[data-cell]", row);
  const ofTable = row.closest(".rule-table").querySelector("[data-cell]");
  own[3].placeholder = ofTable.value;
  for (const [line, key] of [[".was", "defaultValue"], [".now", "value"]]) {
    const texts = own.map((cell) => cell[key]);
    texts[3] ||= ofTable[key];
    row.querySelector(line).setAttribute("d", curve(texts.map(toNumber)));
  }
}

function mark(cell) {
  const number = toNumber(cell.value);
  const isValid = (number >= 0 && number <= cell.dataset.highest) || (!cell.value && cell.placeholder);
  cell.classList.toggle("changed", cell.value !== cell.defaultValue);
  cell.setAttribute("aria-invalid", !isValid);
}

function tryCase() {
  const known = facts.filter((field) => field.value);
  draft.facts.value = JSON.stringify(Object.fromEntries(known.map((f) => [f.dataset.fact, f.value])));
  trial.classList.add("stale");
  const isValid = !document.querySelector('[aria-invalid="true"]');
  if (isValid && (known.length || Number(draft.stored.value) || trial.firstChild)) htmx.trigger(trial, "retry");
}

// What is saved is what was reviewed, so any further edit withdraws the review.
function edited(rows) {
  const changed = changedCells();
  draft.cells.value = JSON.stringify(Object.fromEntries(changed.map((c) => [c.dataset.cell, c.value])));
  document.getElementById("changed").value = changed.length;
  htmx.trigger("#preview", "htmx:abort");
  review.replaceChildren();
  rows.forEach(draw);
  tryCase();
}

for (const cell of cells) {
  const row = cell.closest("[data-rule]");
  cell.addEventListener("input", () => {
    mark(cell);
    edited(row ? [row] : all("[data-rule]", cell.closest(".rule-table")));
  });
  // Up, down and Enter move along a column, as in a spreadsheet.
  cell.addEventListener("keydown", (event) => {
    const step = { ArrowUp: "previous", ArrowDown: "next", Enter: "next" }[event.key];
    const other = !event.isComposing && row?.[`${step}ElementSibling`];
    if (!other) return;
    event.preventDefault();
    other.cells[cell.closest("td").cellIndex].querySelector("input").select();
  });
}
all("[data-rule]").forEach(draw);

document.getElementById("reset")?.addEventListener("click", () => {
  for (const cell of changedCells()) {
    cell.value = cell.defaultValue;
    mark(cell);
  }
  edited(all("[data-rule]"));
});

for (const field of facts) field.addEventListener("change", tryCase);
const bridges = document.getElementById("stored");
function loadBridge() {
  const stored = new Map(Object.entries(JSON.parse(bridges.selectedOptions[0].dataset.facts)));
  for (const field of facts) field.value = stored.get(field.dataset.fact) ?? "";
  draft.stored.value = bridges.value; // the server adds its studies
  tryCase();
}
bridges?.addEventListener("change", loadBridge);

// On a slow connection, the author may enter values before this script and htmx are ready.
addEventListener("DOMContentLoaded", () => {
  if (bridges && bridges.value !== draft.stored.value) loadBridge();
  changedCells().forEach(mark);
  if (changedCells().length) edited([]);
  else tryCase();
});

trial.addEventListener("htmx:afterSwap", () => {
  const strengths = JSON.parse(trial.querySelector("[data-strengths]").dataset.strengths);
  trial.classList.remove("stale");
  for (const row of all("[data-rule]")) row.style.setProperty("--strength", strengths[row.dataset.rule] ?? 0);
});

let isSaved = false;
review.addEventListener("htmx:beforeOnLoad", (event) => (isSaved = event.detail.xhr.status === 204));
addEventListener("beforeunload", (event) => {
  if (changedCells().length && !isSaved) event.preventDefault();
});
