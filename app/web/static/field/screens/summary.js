// What an inspection has found, how far it has been sent, and what the server made of it.

import { act, link } from "../actions.js";
import { connection, discard, retry } from "../device/outbox.js";
import { caseFile, sendAgain } from "../device/recording.js";
import { h } from "../dom.js";
import { interval, splitName } from "../rules/chain.js";
import { describe } from "../rules/values.js";
import { listed, say, t } from "../words.js";
import { memberChip } from "./bridge.js";
import { classInWords, severity } from "./frame.js";
import { visitTitle } from "./home.js";

function nameInWords(rules, name) {
  const [member, fact] = splitName(name);
  return [member, t(rules.fact.get(fact)?.label) || fact].filter(Boolean).join(" ");
}

function result({ rules, visit: { server }, raised }, unsent) {
  if (!server || unsent.some((operation) => operation.changes)) {
    return h("section", { "data-key": "waiting", class: `result ${severity(rules, raised)}` },
      h("h2", {}, raised ? classInWords(rules, raised) : say("No class yet", "判定は送信後に表示します")),
      h("p", {}, say("It is saved on this device. The full result comes when it reaches the server: open this page again where there is a connection.",
        "記録はこの端末に保存されています。通信できる場所でこのページを開くと送信され、診断結果が確定します。")),
      connection.failure && h("p", { class: "detail" }, connection.failure.message));
  }
  const position = rules.classes.findIndex(({ id }) => id === server.class);
  const full = () => say(`Class ${server.class}: `, `判定区分 ${server.class}：`) + t(rules.classes[position].label);
  return h("section", { id: "result", "data-key": "result", class: `result ${severity(rules, Math.max(position, 0))}` },
    h("h2", {}, position < 0 ? say("No class: too little is known", "未判定（情報が不足しています）") : server.complete ? full() : classInWords(rules, position)),
    h("p", {}, t(rules.classes[position]?.meaning)),
    h("a", { class: "button primary wide", href: `/consultations/${server.consultation}/result` }, say("Reasons, scores and report", "根拠・健全度・報告書")));
}

function clashes({ rules, visit: { server } }) {
  return server?.clashes.length > 0 && h("section", { "data-key": "clashes", class: "notice" },
    h("p", {}, say("Someone else answered these differently. The worse answer counts until it is settled: ",
      "次の項目は、ほかの人の回答と食い違っています。解決するまでは悪い方を採用します："), listed(server.clashes.map((name) => nameInWords(rules, name)))),
    h("a", { class: "button", href: `/consultations/${server.consultation}/clashes` }, say("Settle them", "食い違いを解決")));
}

function refusal({ rules }, operation) {
  const change = ({ name, value }) => {
    const fact = rules.fact.get(splitName(name)[1]);
    return `${nameInWords(rules, name)}: ${describe(fact, interval(fact, value))}`;
  };
  const what = operation.changes ? listed(operation.changes.slice(0, 5).map(change)) : nameInWords(rules, operation.fact);
  return h("section", { "data-key": operation.id, class: "problem" }, h("p", {}, h("b", {}, what)), h("p", {}, operation.refusal),
    h("div", { class: "row" }, h("button", { onclick: () => act(retry(operation)) }, say("Try again", "再送信")),
      h("button", { class: "danger", onclick: () => confirm(say("Discard it for good?", "この記録を破棄しますか？")) && act(discard(operation)) }, say("Discard", "破棄"))));
}

function problem({ visit }) {
  return visit.problem && h("section", { "data-key": "problem", class: "problem" }, h("p", {}, visit.problem.message),
    visit.problem.status === 404 && visit.server && h("button", { onclick: () => act(sendAgain(visit.id)) }, say("Send it all again", "すべて送り直す")));
}

function findings(inspection) {
  const rows = [inspection.own, ...inspection.members].filter((row) => inspection.findings(row).length || inspection.gaps(row).length);
  const entry = (row) => h("li", { "data-key": row.id }, row.id !== null && memberChip(inspection, row), h("div", { class: "entry" },
    listed(inspection.findingsInWords(row)),
    inspection.grown(row).length > 0 && h("b", {}, say("Grown: ", "進行："), listed(inspection.grown(row).map((fact) => t(fact.label)))),
    inspection.gaps(row).length > 0 && h("span", { class: "detail" }, say("Not known: ", "不明："), listed(inspection.gaps(row)))));
  return h("section", { "data-key": "findings" }, h("h2", {}, say("Findings", "所見")),
    rows.length ? h("ul", { class: "entries" }, rows.sort((a, b) => b.raised() - a.raised()).map(entry)) : h("p", {}, say("No damage is recorded.", "損傷の記録はありません。")));
}

async function saveCopy({ visit }) {
  const href = URL.createObjectURL(new Blob([await caseFile(visit.id)], { type: "application/yaml" }));
  h("a", { href, download: `${visitTitle(visit)}.yaml` }).click();
}

export function summaryScreen({ inspection, outbox }) {
  const { rules, visit } = inspection;
  const unsent = outbox.filter((operation) => operation.visit === visit.id);
  return {
    title: visitTitle(visit),
    back: link(visit.id),
    actions: h("a", { class: "button", href: "#/" }, say("Next bridge", "次の橋梁へ")),
    body: [
      problem(inspection),
      unsent.filter((operation) => operation.refusal).map((operation) => refusal(inspection, operation)),
      result(inspection, unsent),
      clashes(inspection),
      findings(inspection),
      h("button", { class: "wide", onclick: () => saveCopy(inspection) }, say("Save the answers as a case file", "回答をケースファイルに保存")),
      h("p", { class: "detail" }, t(rules.notice)),
    ],
  };
}
