// The frame of every screen: one line of header, which always says how much is not sent.

import { link, session } from "../actions.js";
import { connection, sendNow } from "../device/outbox.js";
import { h } from "../dom.js";
import { say, t } from "../words.js";

const LOGIN = "/login?next=/field";

/** The two severest classes warn. */
export const severity = (rules, position) => (position === 0 ? "" : ["grave", "serious"][rules.classes.length - 1 - position] ?? "slight");

export function classInWords(rules, position) {
  const { id, label } = rules.classes[position];
  return position < rules.classes.length - 1
    ? say(`Class ${id} or worse: ${t(label)}`, `判定区分 ${id} 以上：${t(label)}`)
    : say(`Class ${id}: ${t(label)}`, `判定区分 ${id}：${t(label)}`);
}

/** The warning for a row whose findings already mean one of the two severest classes. */
export function warning(rules, row, position = row.raised()) {
  if (!["grave", "serious"].includes(severity(rules, position))) return null;
  const reason = row.concluded.find((rule) => rule.verdict === position)?.because;
  const meaning = position === rules.classes.length - 1 || !reason ? t(rules.classes[position].meaning) : "";
  return h("p", { class: `warning ${severity(rules, position)}` }, h("b", {}, classInWords(rules, position)), ` ${t(reason)} ${meaning}`);
}

export const doubts = (row) => [row.outOfScope, ...row.contradictions].filter(Boolean).map((text) => h("p", { class: "notice" }, t(text)));

function sendingState({ outbox, inspection }) {
  const [count, isLost] = [outbox.length, inspection?.visit.problem?.status === 404];
  const label = count ? say(`${count} not sent`, `未送信 ${count}件`) : isLost ? say("Not on the server", "サーバーに未保存") : say("✓ All sent", "✓ 送信済み");
  return h("button", { id: "unsent", class: count || isLost ? "unsent" : "sent", "data-count": count, onclick: sendNow }, label);
}

function notices({ outbox, inspection }) {
  const isRefused = outbox.some((each) => each.refusal && each.visit === inspection?.visit.id) || inspection?.visit.problem;
  const needsAttention = (isRefused || inspection?.visit.server?.clashes.length > 0) && !location.hash.endsWith("/summary");
  return [
    connection.failure?.status === 401 && h("p", { class: "notice" },
      say("Your login has ended. Nothing is lost. ", "ログインの期限が切れました。記録は端末に残っています。"),
      h("a", { href: LOGIN }, say("Log in to send", "ログインして送信"))),
    needsAttention && h("p", { class: "notice" }, h("a", { href: link(inspection.visit.id, "summary") },
      isRefused ? say("The server refused something. See why.", "サーバーが受け付けなかった記録があります。")
        : say("Someone else gave a different answer. See which.", "ほかの人の回答と食い違っています。"))),
  ];
}

/** Put a screen, {title, back, body, alert, actions}, into the frame. */
export function frame(screen, device) {
  return h("div", { class: "screen" },
    h("header", {},
      h("a", { class: "back", href: screen.back, "aria-label": say("Back", "戻る") }, "‹"),
      h("h1", { tabindex: -1 }, screen.title),
      sendingState(device)),
    h("main", {}, h("div", { "data-key": "notices", role: "status" }, notices(device)), screen.body),
    h("footer", {},
      h("div", { role: "alert" }, session.problem && h("p", { class: "problem" }, session.problem), screen.alert),
      screen.actions && h("div", { class: "actions" }, screen.actions)));
}
