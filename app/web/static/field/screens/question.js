// One question, with its pictures and what was found last time.

import { act } from "../actions.js";
import { pictureUrl } from "../device/packs.js";
import { changeVisit, record } from "../device/recording.js";
import { h } from "../dom.js";
import { answer } from "../inspection/edits.js";
import { interval, qualify } from "../rules/chain.js";
import { describe, readNumber, unitOf } from "../rules/values.js";
import { say, t } from "../words.js";
import { photoButton, photoStrip } from "./photos.js";

const QUICK_NUMBERS = [1, 2, 3, 4, 5];

export const picture = (rules, name) => name && h("img", { src: pictureUrl(rules, name), alt: "", width: 240, height: 150 });

function choices({ rules }, fact, held, last, give) {
  const pictures = fact.choices.some(({ id }) => fact.pictures[id]);
  const isShort = !pictures && fact.choices.length <= 3 && fact.choices.every(({ label }) => t(label).length <= say(10, 5));
  return h("div", { class: `choices ${isShort ? "short" : ""}` }, fact.choices.map(({ id, label }, position) =>
    h("button", { "data-value": id, "aria-pressed": String(held === id), onclick: () => give(id) },
      picture(rules, fact.pictures[id]),
      h("span", {}, t(label), last?.[0] === position && h("small", {}, say("last time", "前回"))))));
}

function measure({ visit }, fact, name, held, last, give) {
  const draft = visit.drafts[name];
  const commit = (input) => {
    const reading = input.value.trim() ? readNumber(fact, input.value) : { value: undefined };
    if (reading.problem) act(changeVisit(visit.id, () => ({ checked: name })));
    else give(reading.value);
  };
  const type = ({ target: { value } }) => act(changeVisit(visit.id, ({ drafts }) => ({ drafts: { ...drafts, [name]: value }, checked: null })));
  const problem = draft?.trim() && visit.checked === name && readNumber(fact, draft).problem;
  const isCount = fact.type === "whole_number" && fact.range?.[0] === 1;
  // The number pad has no dash, so this key types it.
  const rangeKey = ({ currentTarget: { form: { elements: [input] } } }) => {
    input.value += "-";
    input.focus();
    type({ target: input });
  };
  return [
    isCount && h("div", { class: "choices short" }, QUICK_NUMBERS.filter((n) => n <= fact.range[1]).map((n) =>
      h("button", { "data-value": n, "aria-pressed": String(held === n), onclick: () => give(n) }, n))),
    problem && h("p", { class: "problem", role: "alert" }, problem),
    h("form", { class: "row measure", onsubmit: (event) => event.preventDefault() ?? commit(event.target.elements[0]) },
      h("input", { value: draft ?? [held ?? []].flat().join("-"), inputmode: fact.type ? "numeric" : "decimal", enterkeyhint: "done", autocomplete: "off",
        "aria-label": `${t(fact.label)} ${unitOf(fact)}`, "aria-invalid": String(Boolean(problem)), oninput: type, onchange: ({ target }) => commit(target) }),
      fact.unit && h("span", {}, unitOf(fact)),
      !isCount && h("button", { type: "button", "aria-label": say("Type a range", "範囲を入力"), onclick: rangeKey }, "〜"),
      h("button", { class: draft === undefined ? "" : "primary" }, say("OK", "確定"))),
    draft !== undefined && !problem && h("p", { class: "detail", "data-key": "draft" }, say("Not recorded yet.", "まだ記録されていません。")),
    last && h("button", { class: "same", onclick: () => give(last[0] === last[1] ? last[0] : last) },
      say(`Same as last time: ${describe(fact, last)}`, `前回と同じ：${describe(fact, last)}`)),
  ];
}

function remarks(inspection, row, fact, held) {
  const [now, given] = [row.facts.get(fact.id), interval(fact, held)];
  const isOverruled = row.derived.has(fact.id) && String(now) !== String(given);
  return [
    isOverruled && h("p", { class: given ? "notice" : "detail", "data-key": "derived" },
      say(`Other answers make this “${describe(fact, now)}”.`, `他の回答から「${describe(fact, now)}」となります。`)),
    inspection.grown(row).includes(fact) && h("p", { class: "notice grown", "data-key": "grown" },
      say("Worse than last time: ", "前回より進行："), `${describe(fact, inspection.lastRow(row).facts.get(fact.id))} → ${describe(fact, now)}`),
  ];
}

/** A question about a row. One that is `titled` by its label belongs to a checklist. */
export function question(inspection, row, fact, { titled = false } = {}) {
  const { visit, rules } = inspection;
  const name = qualify(row.id, fact.id);
  const held = inspection.answers[name];
  const isFinding = rules.findings.includes(fact.id);
  const last = fact.id === rules.growthFact ? null : inspection.lastRow(row)?.facts.get(fact.id);
  const give = (value) => act(record(visit.id, answer(row.id, fact.id, value), name));
  const hasPictures = Object.keys(fact.pictures).length > 0;
  return h("div", { class: "question", "data-key": name, "data-fact": name, tabindex: -1, role: "group", "aria-label": t(fact.label) },
    h("h2", {}, t(titled ? fact.label : (fact.ask ?? fact.label))),
    photoStrip(inspection, name, ["last"]),
    !hasPictures && fact.picture && h("div", { class: "figure" }, picture(rules, fact.picture)),
    fact.choices.length ? choices(inspection, fact, held, last, give) : measure(inspection, fact, name, held, last, give),
    remarks(inspection, row, fact, held),
    photoStrip(inspection, name, ["own", "server"]),
    h("div", { class: "row minor", "data-key": "minor" },
      isFinding && fact.topic === fact.id && (titled || !row.id) && photoButton(inspection, name),
      !titled && h("button", { "aria-pressed": String(held === null), onclick: () => give(null) }, say("Don't know", "不明")),
      held !== undefined && h("button", { "data-key": "clear", onclick: () => give(undefined) }, say("Clear", "取消")),
      fact.help && h("details", {}, h("summary", {}, say("Help", "着目点")), h("p", {}, t(fact.help)))));
}

/** The same questions, with those on one subject together. */
export function byTopic(facts) {
  const topic = (fact) => fact.topic ?? fact.id;
  const leadFirst = (a, b) => (b.id === topic(b)) - (a.id === topic(a));
  return [...new Set(facts.map(topic))].map((name) => facts.filter((fact) => topic(fact) === name).sort(leadFirst));
}

export const questionCards = (inspection, row, facts) =>
  byTopic(facts).map((group) => h("section", { "data-key": group[0].topic ?? group[0].id }, group.map((fact) => question(inspection, row, fact))));

/** Questions that do not bear on the class, and optional ones, one tap away. */
export function furtherQuestions(inspection, row, facts, ...extra) {
  return h("details", { class: "more", "data-key": "more" }, h("summary", {}, say("More, if you wish", "その他の項目（任意）")),
    questionCards(inspection, row, facts), extra);
}

export const optionalFacts = ({ rules }, row, shown) =>
  rules.facts.filter((fact) => fact.ask && fact.optional && row.owns(fact.types) && fact.id !== rules.yearFact && !shown.includes(fact)
    && !rules.steps.some((step) => step.if?.[1] === fact.id && rules.checklist[0] in (step.sets ?? {})));
