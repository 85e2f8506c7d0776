// The grid of a goal's tables: live curves, and the draft that the server tries and reviews.

import { curve } from "./rule_forms/curve.js";

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const cells = all("[data-cell]");
const facts = all("[data-fact]");
const draft = document.getElementById("draft").elements;
const trial = document.getElementById("trial");
const review = document.getElementById("review");

const bridges = document.getElementById("stored");
const members = document.getElementById("member");
const memberType = document.getElementById("member-type");

const toNumber = (text) => (text.trim() ? Number(text.normalize("NFKC").replace(",", ".")) : NaN);
const changedCells = () => cells.filter((cell) => cell.value !== cell.defaultValue);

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

// The case that is tried. A stored bridge's members stand in it under names like "A1.scour".
let given = new Map();
const typesOf = (field) => field.closest("[data-of]")?.dataset.of.split(" ");
const isOfMember = (field) => field === memberType || Boolean(typesOf(field));
const nameOf = (field) => (isOfMember(field) && members?.value ? `${members.value}.` : "") + field.dataset.fact;

function tryCase() {
  for (const field of facts) {
    const label = field.closest("label");
    label.hidden = typesOf(field)?.includes(memberType.value) === false;
    if (field.value && !label.hidden) given.set(nameOf(field), field.value);
    else given.delete(nameOf(field));
  }
  const known = [...given].filter(([name]) => name !== memberType?.dataset.fact);
  draft.facts.value = JSON.stringify(Object.fromEntries([...given].map(([name, value]) => [name, `${value}`])));
  draft.member.value = members?.value ?? "";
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
    // Cells that are one written number change together.
    const same = cell.dataset.shared ? all(`[data-shared="${cell.dataset.shared}"]`) : [cell];
    for (const other of same.filter((other) => other !== cell)) other.value = cell.value;
    same.forEach(mark);
    edited(same.flatMap((each) => each.closest("[data-rule]") ?? all("[data-rule]", each.closest(".rule-table"))));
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
function showGiven() {
  for (const field of facts) field.value = given.get(nameOf(field)) ?? "";
  if (memberType) {
    memberType.disabled = given.has(nameOf(memberType));
    if (memberType.selectedIndex < 0) memberType.selectedIndex = 0;
  }
  tryCase();
}

// Offers the members that have this goal, the one with most findings first. With none, a lone one is tried.
function offerMembers() {
  const types = new Map([...memberType.options].map((option) => [option.value, option.text]));
  const ids = [...given].filter(([name, type]) => name.endsWith(".member") && types.has(type)).map(([name]) => name.slice(0, -".member".length));
  const findings = (id) => facts.filter((field) => !field.closest("details") && given.has(`${id}.${field.dataset.fact}`)).length;
  members.replaceChildren(...ids.map((id) => new Option(`${id} (${types.get(given.get(`${id}.member`))})`, id)));
  members.value = ids.toSorted((a, b) => findings(b) - findings(a))[0] ?? "";
  members.closest("label").hidden = !ids.length;
  if (!ids.length) given = new Map([...given].filter(([name]) => !name.includes(".")));
}

function loadBridge() {
  given = new Map(Object.entries(JSON.parse(bridges.selectedOptions[0].dataset.facts)));
  draft.stored.value = bridges.value; // the server adds its studies
  if (members) offerMembers();
  showGiven();
}
bridges?.addEventListener("change", loadBridge);
members?.addEventListener("change", showGiven);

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
document.addEventListener("htmx:beforeOnLoad", (event) => (isSaved = event.detail.xhr.status === 204));
addEventListener("beforeunload", (event) => {
  if (changedCells().length && !isSaved) event.preventDefault();
});
