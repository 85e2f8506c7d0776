// One member on one screen, and the screen that adds a member.

import { act, link, show } from "../actions.js";
import { record } from "../device/recording.js";
import { h } from "../dom.js";
import * as edits from "../inspection/edits.js";
import { MEMBER, qualify, splitName } from "../rules/chain.js";
import { listed, say, t } from "../words.js";
import { doubts, warning } from "./frame.js";
import { notesAndPhotos } from "./photos.js";
import { byTopic, furtherQuestions, optionalFacts, picture, question, questionCards } from "./question.js";

const MAX_ID_LENGTH = 80;

/** The items of the checklist that are present, in doubt, or were present last time. */
function itemsToGrade(inspection, row) {
  const { rules, answers } = inspection;
  const found = [...inspection.findings(row), ...inspection.findings(inspection.lastRow(row))].map((fact) => fact.topic);
  const hasPhoto = (item) => inspection.attachments.some(({ fact, origin }) => origin !== "last" && fact === qualify(row.id, item));
  return rules.checklist.filter((item) => row.has(item) && (found.includes(item) || answers[qualify(row.id, item)] === null || hasPhoto(item)));
}

function tiles(inspection, row, items) {
  const { rules, visit } = inspection;
  const tick = async (item) => {
    await act(record(visit.id, edits.answer(row.id, item, null)));
    show({ reveal: qualify(row.id, item) });
  };
  return h("div", { class: "tiles" }, items.map((item) => {
    const fact = rules.fact.get(item);
    return h("button", { "data-key": item, "data-item": item, onclick: () => tick(item) },
      picture(rules, fact.picture || fact.pictures[fact.choices.at(-1).id]), t(fact.label));
  }));
}

/** Say "no damage", but never over a finding, or last time's, without asking. */
function markSound(inspection, row) {
  const [now, before] = [row, inspection.lastRow(row)].map((each) => inspection.findingsInWords(each));
  const isDoubtful = inspection.begun.has(row.id) && !inspection.isSound(row);
  const lines = [
    isDoubtful && say("This removes what is recorded here. ", "この部材の記録を消去します。") + listed(now),
    inspection.hadDamage(row) && say("The last inspection found damage. ", "前回の点検では損傷がありました。") + listed(before),
  ].filter(Boolean);
  if (lines.length && !confirm([...lines, say("Has it really no damage?", "損傷なしでよろしいですか？")].join("\n"))) return;
  act(record(inspection.visit.id, edits.noDamage([row.id])), [inspection.visit.id]);
}

function startFromPredecessor(inspection, row) {
  const from = inspection.predecessor(row);
  if (!from || !inspection.findings(from).length || !edits.isBlank(inspection, row)) return null;
  return h("button", { class: "wide", "data-key": "copy", onclick: () => act(record(inspection.visit.id, edits.copyMember(from.id, row.id))) },
    say(`Start from ${from.id}, in the span before`, `前の径間の ${from.id} をもとに入力`));
}

function removal(inspection, row) {
  const { visit } = inspection;
  const found = listed([...inspection.findingsInWords(row), ...inspection.findingsInWords(inspection.lastRow(row))]);
  const remove = () => confirm(`${say(`Remove ${row.id}, with its answers?`, `${row.id} を回答ごと削除しますか？`)}\n${found}`)
    && act(record(visit.id, edits.removeMember(row.id)), [visit.id]);
  return h("button", { class: "wide danger", onclick: remove }, say("Remove this member", "この部材を削除"));
}

function actions(inspection, row) {
  const { rules, visit } = inspection;
  const sound = (tone) => h("button", { id: "sound", class: tone, onclick: () => markSound(inspection, row) }, say("No damage", "損傷なし"));
  const isDamaged = inspection.findings(row).length > 0 || row.facts.get(rules.soundAnswer)?.[0] > 0;
  if (rules.soundAnswer && !isDamaged) return sound(inspection.hadDamage(row) ? "" : "primary");
  return [rules.soundAnswer && sound(""),
    h("button", { id: "done", class: "primary", onclick: () => act(record(visit.id, edits.noOtherDamage(row.id)), [visit.id]) },
      rules.checklist.length ? say("No other damage", "ほかに損傷なし") : say("Done", "完了"))];
}

export function memberScreen({ inspection }, id) {
  const { rules, visit } = inspection;
  const row = inspection.row(id);
  if (!row) return null;
  const graded = itemsToGrade(inspection, row);
  const damaged = rules.soundAnswer ? { [qualify(id, rules.soundAnswer)]: rules.fact.get(rules.soundAnswer).choices[1].id } : {};
  const ifDamaged = inspection.withAnswers({ ...inspection.answers, ...damaged }).row(id);
  const others = rules.checklist.filter((item) => row.has(item) && !graded.includes(item));
  const asked = inspection.questions(row).filter((fact) => fact.id !== rules.soundAnswer && !rules.checklist.includes(fact.id));
  const followUps = asked.filter((fact) => graded.includes(fact.topic));
  const isBegun = (fact) => inspection.isAnswered(row, fact.id) || qualify(id, fact.id) in visit.drafts;
  const rest = asked.filter((fact) => !rules.checklist.includes(fact.topic) || (!followUps.includes(fact) && isBegun(fact)));
  const main = rest.filter((fact) => fact.decisive && !fact.optional);
  const further = [...rest.filter((fact) => !main.includes(fact)), ...optionalFacts(inspection, row, asked)];
  const shown = new Set([...graded, ...[...followUps, ...main].map((fact) => fact.id)]);
  const part = rules.fact.get(rules.checklist[0])?.part;
  const describesDamage = (fact) => fact.id === rules.growthFact || (fact.part === part && rules.findings.includes(fact.id));
  const place = inspection.place(row);
  return {
    title: inspection.label(row) + (place ? say(`, span ${place}`, `（第${place}径間）`) : ""),
    back: link(visit.id),
    alert: warning(rules, row),
    actions: actions(inspection, row),
    body: [
      h("div", { "data-key": "doubts" }, doubts(row), inspection.isSound(row) && h("p", { class: "success" }, say("✓ Recorded: no damage", "✓ 損傷なしと記録済み"))),
      startFromPredecessor(inspection, row),
      byTopic([...graded.map((item) => rules.fact.get(item)), ...followUps]).map(([item, ...measures]) =>
        h("section", { "data-key": item.id, class: "finding" }, question(inspection, row, item, { titled: true }), measures.map((fact) => question(inspection, row, fact)))),
      questionCards(inspection, row, main.filter(describesDamage)),
      others.length > 0 && h("section", { "data-key": "checklist" },
        h("h2", {}, graded.length ? say("Any other damage?", "ほかに損傷はありますか？") : t(rules.checklistAsk)),
        tiles(inspection, row, others.filter((item) => ifDamaged.isOpen(item)))),
      questionCards(inspection, row, main.filter((fact) => !describesDamage(fact))),
      notesAndPhotos(inspection, qualify(id, MEMBER), (name) => splitName(name)[0] === id && !shown.has(splitName(name)[1])),
      furtherQuestions(inspection, row, further, tiles(inspection, row, others.filter((item) => !ifDamaged.isOpen(item))), removal(inspection, row)),
    ],
  };
}

export function addMemberScreen({ inspection }) {
  const { rules, visit } = inspection;
  const placeFact = rules.fact.get(rules.places[0]);
  const add = (type) => {
    const form = document.querySelector("main form");
    const id = form.elements.member.value.normalize("NFKC").trim().replace(/\s+/g, " ") || edits.nextId(inspection, type);
    if (inspection.row(id)) return show({ problem: say(`There is already a member ${id}.`, `部材 ${id} はすでにあります。`) });
    if (form.reportValidity()) act(record(visit.id, edits.addMember(type, id, Number(form.elements.place?.value))), [visit.id, "member", id]);
  };
  return {
    title: say("Add a member", "部材の追加"),
    back: link(visit.id),
    body: h("section", { "data-own": true },
      h("form", { class: "row", onsubmit: (event) => event.preventDefault() },
        placeFact?.range && h("label", { class: "field" }, t(placeFact.label),
          h("input", { name: "place", type: "number", inputmode: "numeric", min: placeFact.range[0], max: placeFact.range[1] })),
        h("label", { class: "field" }, say("Id, if you wish", "部材番号（任意）"), h("input", { name: "member", maxlength: MAX_ID_LENGTH, autocomplete: "off" }))),
      h("h2", {}, say("Its type", "部材の種類")),
      h("div", { class: "tiles" }, rules.types.map(({ id, label }) => h("button", { "data-type": id, onclick: () => add(id) }, t(label))))),
  };
}
