// The questions of one part of the bridge, such as its particulars, on one screen.

import { act, link } from "../actions.js";
import { changeVisit } from "../device/recording.js";
import { h } from "../dom.js";
import { today } from "../inspection/inspection.js";
import { say, t } from "../words.js";
import { doubts, warning } from "./frame.js";
import { notesAndPhotos } from "./photos.js";
import { furtherQuestions, optionalFacts, questionCards } from "./question.js";

/** The parts that have questions of their own, each with those questions. */
export function parts(inspection) {
  const questions = inspection.questions(inspection.own);
  return [{ id: "", label: ["General", "全般"] }, ...inspection.rules.parts]
    .map((part) => ({ ...part, questions: questions.filter((fact) => (fact.part ?? "") === part.id) }))
    .filter((part) => part.questions.length);
}

function dateField({ visit }) {
  const change = ({ target: { value, validity } }) => value && validity.valid && act(changeVisit(visit.id, () => ({ date: value })));
  return h("section", { "data-key": "date" }, h("label", { class: "field" }, say("Date of inspection", "点検日"),
    h("input", { type: "date", value: visit.date ?? today(), min: "1900-01-01", max: today(), disabled: Boolean(visit.server), onchange: change })));
}

export function partScreen({ inspection }, id) {
  const { rules, visit, own } = inspection;
  const all = parts(inspection);
  const part = all.find((each) => each.id === (id ?? ""));
  if (!part) return null;
  // What the bridge came with is not asked again, but can be corrected.
  const main = part.questions.filter((fact) => !fact.optional && !visit.given.includes(fact.id));
  const optional = optionalFacts(inspection, own, part.questions).filter((fact) => (fact.part ?? "") === part.id);
  const further = [...part.questions.filter((fact) => !main.includes(fact)), ...optional];
  const subject = rules.facts.find((fact) => !fact.types && fact.ask && (fact.part ?? "") === part.id).id;
  const isFirst = part === all[0];
  const isLeftOver = (name) => (rules.fact.get(name)?.part ?? "") === part.id && !name.includes(".") && !part.questions.some((fact) => fact.id === name);
  return {
    title: t(part.label),
    back: link(visit.id),
    alert: warning(rules, own),
    actions: h("a", { id: "done", class: "button primary", href: link(visit.id) }, say("Done", "完了")),
    body: [
      h("div", { "data-key": "doubts" }, doubts(own)),
      questionCards(inspection, own, main),
      notesAndPhotos(inspection, subject, (name) => isLeftOver(name) || (name === subject && !main.some((fact) => fact.id === name)),
        isFirst ? say("General view", "全景写真") : undefined),
      isFirst && dateField(inspection),
      further.length > 0 && furtherQuestions(inspection, own, further),
    ],
  };
}
