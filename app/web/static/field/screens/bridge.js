// One bridge: its drawing, its members by kind, its parts, and the button that finishes it.

import { act, link } from "../actions.js";
import { finish, record } from "../device/recording.js";
import { h } from "../dom.js";
import * as edits from "../inspection/edits.js";
import { today } from "../inspection/inspection.js";
import { unmetNeeds } from "../rules/needs.js";
import { listed, say, t } from "../words.js";
import { drawing } from "./drawing.js";
import { doubts, severity, warning } from "./frame.js";
import { visitTitle } from "./home.js";
import { parts } from "./part.js";
import { questionCards } from "./question.js";

const MAX_NAMED = 12; // in one question to the inspector

/** How a member is shown: by a colour, a sign and words, so never by colour alone. */
export function stateOf(inspection, row) {
  const { rules } = inspection;
  const [raised, isOpen] = [row.raised(), inspection.gaps(row).length > 0];
  const unfinished = isOpen ? say(", unfinished", "（未完了）") : "";
  if (raised) {
    const sign = rules.classes[raised].id;
    return { tone: `${severity(rules, raised)} ${isOpen ? "open" : ""}`, sign: sign + (isOpen ? "?" : ""), words: sign + unfinished };
  }
  if (!inspection.begun.has(row.id)) {
    return inspection.hadDamage(row) ? { tone: "open recheck", sign: "!", words: say("damaged last time", "前回損傷あり") }
      : { tone: "open", sign: "", words: say("not inspected", "未点検") };
  }
  if (isOpen) return { tone: "open", sign: "?", words: say("unfinished", "未完了") };
  return inspection.isSound(row) ? { tone: "sound", sign: "✓", words: say("no damage", "損傷なし") }
    : { tone: "noted", sign: "●", words: say("recorded", "記録済み") };
}

export function memberChip(inspection, row) {
  const { tone, sign, words } = stateOf(inspection, row);
  return h("a", { class: `chip ${tone}`, "data-key": row.id, href: link(inspection.visit.id, "member", row.id), "aria-label": `${row.id} ${sign} ${words}` }, `${row.id} ${sign}`);
}

function kindEntry(inspection, type) {
  const { rules, visit } = inspection;
  const rows = inspection.members.filter((row) => row.type === type);
  const blank = (now) => now.members.filter((row) => row.type === type && edits.isBlank(now, row)).map((row) => row.id);
  const count = blank(inspection).length;
  const label = count === rows.length ? (count > 1 ? say("All: no damage", "すべて損傷なし") : say("No damage", "損傷なし")) : say("The rest: no damage", "残りは損傷なし");
  return rows.length > 0 && h("li", { "data-key": type, "data-type": type },
    h("div", {}, h("b", {}, inspection.typeLabel(type)), h("div", { class: "chips" }, rows.map((row) => memberChip(inspection, row)))),
    rules.soundAnswer && count > 0 && h("button", { "aria-label": `${inspection.typeLabel(type)}: ${label}`,
      onclick: () => act(record(visit.id, (now) => edits.noDamage(blank(now))(now))) }, label));
}

function spanStarters(inspection) {
  const places = [...new Set(inspection.members.map((row) => inspection.place(row)))].filter((place) => place > 1).sort((a, b) => a - b);
  return places.map((place) => {
    const copies = edits.spanCopies(inspection, place);
    const line = ({ from, to }) => `${to ? inspection.label(to) : `＋ ${inspection.typeLabel(from.type)}`}: ${listed(inspection.findingsInWords(from)) || stateOf(inspection, from).words}`;
    const question = [say(`Record this for span ${place}? Then change what differs.`, `第${place}径間に次の内容を記録します。異なる点は後で修正してください。`), ...copies.map(line)];
    return copies.length > 0 && h("button", { class: "wide", "data-key": `span ${place}`,
      onclick: () => confirm(question.join("\n")) && act(record(inspection.visit.id, edits.copySpan(place))) },
    say(`Start span ${place} from span ${place - 1}`, `第${place - 1}径間をもとに第${place}径間を入力`));
  });
}

function dates(inspection) {
  const { date, last, recorded } = inspection.visit;
  const earlier = (title, known) => known && h("p", {},
    say(`${title}: ${known.date}, class ${known.class ?? "unknown"}. `, `${title}：${known.date}、判定区分 ${known.class ?? "不明"}。`), known.remarks);
  return h("div", { class: "detail", "data-key": "dates" },
    h("p", {}, say("This inspection: ", "今回の点検："), date ?? today()),
    earlier(say("Last inspection", "前回の点検"), last),
    earlier(say("The owner's record", "管理者の記録"), recorded),
    inspection.members.some((row) => stateOf(inspection, row).sign === "!") && h("p", {}, say("“!” marks a member that was damaged last time.", "「!」は前回損傷があった部材です。")));
}

function partEntries(inspection) {
  const isLeft = (fact) => !inspection.isAnswered(inspection.own, fact.id) && !inspection.own.facts.has(fact.id);
  return h("ul", { class: "entries" }, parts(inspection).map((part) => {
    const left = part.questions.filter(isLeft).length;
    return h("li", { "data-key": part.id }, h("a", { class: "entry", "data-part": part.id, href: link(inspection.visit.id, "part", part.id) }, h("b", {}, t(part.label)),
      h("span", { class: "detail" }, left ? say(`${left} questions open`, `未回答 ${left}問`) : say("✓ Answered", "✓ 回答済み"))));
  }));
}

function finishInspection(inspection) {
  const open = inspection.members.filter((row) => inspection.gaps(row).length).map((row) => row.id);
  const gaps = [...inspection.gaps(inspection.own), ...open];
  const question = say("These are unfinished. They will count as not known, and never as sound. Finish anyway?",
    "次の項目が未完了です。健全とはみなさず、不明として扱います。点検を終えますか？");
  if (gaps.length && !confirm(`${question}\n${listed(gaps.slice(0, MAX_NAMED))}${gaps.length > MAX_NAMED ? " …" : ""}`)) return;
  act(finish(inspection.visit.id), [inspection.visit.id, "summary"]);
}

export function bridgeScreen({ inspection }) {
  const { rules, visit, own, members } = inspection;
  const unmet = unmetNeeds(own, members);
  const lacking = unmet.filter((need) => need.members.length);
  // Until the bridge is described, its members are not known. Those questions come first, on this screen.
  const describing = rules.types.length ? unmet.flatMap((need) => need.anyOf[0] ?? []).filter((name) => !own.facts.has(name)) : [];
  const governing = [own, ...members].find((row) => row.raised() === inspection.raised) ?? own;
  const done = members.filter((row) => !inspection.gaps(row).length).length;
  return {
    title: visitTitle(visit),
    back: "#/",
    keepsScroll: true,
    alert: warning(rules, governing, inspection.raised),
    actions: visit.isFinished ? h("a", { class: "button primary", href: link(visit.id, "summary") }, say("See the summary", "点検のまとめ"))
      : h("button", { id: "finish", class: done === members.length && !unmet.length ? "primary" : "", onclick: () => finishInspection(inspection) },
        say("Finish", "点検を終える"), members.length > 0 && say(` (${done} of ${members.length} done)`, `（${done}/${members.length}部材 完了）`)),
    body: [
      h("div", { "data-key": "doubts" }, doubts(own)),
      questionCards(inspection, own, describing.map((name) => rules.fact.get(name))),
      !describing.length && lacking.length > 0 && h("div", { class: "notice", "data-key": "lacking" },
        h("p", {}, say("A full verdict also needs: ", "判定の確定には次の部材も必要です："), listed(lacking.map((need) => t(need.label)))),
        h("button", { onclick: () => act(record(visit.id, edits.addNeededMembers)) }, say("Add them", "不足分を追加"))),
      drawing(inspection, (row) => stateOf(inspection, row)),
      dates(inspection),
      members.length > 0 && h("section", { "data-key": "kinds" }, h("ul", { class: "entries kinds" }, rules.types.map(({ id }) => kindEntry(inspection, id)))),
      spanStarters(inspection),
      h("section", { "data-key": "parts" }, partEntries(inspection)),
      rules.types.length > 0 && h("a", { class: "button wide", href: link(visit.id, "add") }, say("＋ Add a member", "＋ 部材を追加")),
    ],
  };
}
