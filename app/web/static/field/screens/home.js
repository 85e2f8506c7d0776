// The first screen: the bridges on this device, and a search for more.

import { act, link, session, show } from "../actions.js";
import { removeVisit, takeAlong } from "../device/packs.js";
import { request } from "../device/server.js";
import { read } from "../device/store.js";
import { h } from "../dom.js";
import { say, switchLanguage, t } from "../words.js";

const MAX_TAKEN = 50; // by one link

const logIn = (then) => location.assign(`/login?${new URLSearchParams({ next: then })}`);
const bridgePath = (id, kb) => `/api/field/bridges/${encodeURIComponent(id)}${kb ? `?kb=${encodeURIComponent(kb)}` : ""}`;
export const visitTitle = (visit) => `${visit.name} ${t(visit.spanLabel)}`.trim();

async function take(paths, then = "/field") {
  const [ids, problems] = [[], []];
  for (const [n, path] of paths.entries()) {
    show({ busy: say(`Fetching ${n + 1} of ${paths.length}…`, `取得中（${n + 1}/${paths.length}）…`), problem: null });
    try {
      ids.push(...(await takeAlong(path)));
    } catch (error) {
      if (error.status === 401) return logIn(then) ?? [];
      problems.push(error.message);
    }
  }
  const failed = say(`${problems.length} could not be fetched. `, `${problems.length}件を取得できませんでした。`);
  show({ busy: null, problem: problems.length ? failed + [...new Set(problems)].join(" ") : null });
  return ids;
}

/** Follow a link from another page: ?take=, ?inspect= or ?consultation=. */
export async function takeRequested() {
  const [query, address] = [new URLSearchParams(location.search), location.pathname + location.search];
  const bridges = [...query.getAll("inspect"), ...query.getAll("take")];
  const paths = [...bridges.map((id) => bridgePath(id, query.get("kb"))),
    ...query.getAll("consultation").map((id) => `/api/field/consultations/${encodeURIComponent(id)}`)];
  if (!paths.length) return;
  history.replaceState(null, "", "/field");
  if (paths.length > MAX_TAKEN) return show({ problem: say(`Take ${MAX_TAKEN} bridges at a time, at most.`, `一度に持ち出せるのは${MAX_TAKEN}橋までです。`) });
  let ids = await take(paths, address);
  if (!ids.length) ids = (await read((store) => store.all("visits"))).filter((visit) => bridges.includes(String(visit.bridge))).map((visit) => visit.id);
  if (ids.length === 1 && !query.has("take")) location.replace(link(ids[0]));
}

async function search(event) {
  event.preventDefault();
  try {
    const q = event.target.elements.q.value;
    show({ search: { q, ...(await request(`/api/field/bridges?${new URLSearchParams({ q })}`)) }, problem: null });
  } catch (error) {
    if (error.status === 401) logIn("/field");
    else show({ problem: error.message });
  }
}

function visitEntry(visit, outbox) {
  const unsent = outbox.filter((operation) => operation.visit === visit.id).length;
  const stage = visit.isFinished ? say("Finished", "点検完了") : visit.isBegun ? say("Under way", "点検中") : say("Not begun", "未着手");
  const trouble = (visit.problem || visit.server?.clashes.length > 0) && say("Needs attention", "要確認");
  const question = say(`Remove ${visit.name} from this device? ${unsent} changes are not sent, and will be lost.`,
    `${visit.name} をこの端末から削除しますか？未送信の記録${unsent}件は失われます。`);
  return h("li", { "data-key": visit.id },
    h("a", { class: "entry", href: link(visit.id) }, h("b", {}, visitTitle(visit)),
      h("span", { class: "detail" }, [visit.location, stage, unsent && say(`${unsent} not sent`, `未送信 ${unsent}件`), trouble].filter(Boolean).join(" · "))),
    h("button", { "aria-label": say(`Remove ${visitTitle(visit)} from this device`, `${visitTitle(visit)} を端末から削除`),
      onclick: () => (!unsent || confirm(question)) && act(removeVisit(visit.id)) }, "✕"));
}

function found({ bridges, more, kbs }, visits) {
  const takeOne = (id) => take([bridgePath(id, document.getElementById("kb")?.value)]);
  return [
    kbs.length > 1 && h("label", { class: "field" }, say("Rules", "ルール"), h("select", { id: "kb" }, kbs.map((kb) => h("option", {}, kb)))),
    h("ul", { class: "entries" }, bridges.map((bridge) => h("li", { "data-key": bridge.id },
      h("span", { class: "entry" }, h("b", {}, bridge.name), h("span", { class: "detail" }, [bridge.owner_id, bridge.location].filter(Boolean).join(" · "))),
      h("button", { disabled: Boolean(session.busy), onclick: () => takeOne(bridge.id) },
        visits.some((visit) => visit.bridge === bridge.id) ? say("✓ Update", "✓ 更新") : say("Take along", "持ち出す"))))),
    !bridges.length && h("p", {}, say("No bridge matches.", "該当する橋梁はありません。")),
    more && h("p", { class: "detail" }, say("There are more. Type more of the name.", "ほかにもあります。名前で絞り込んでください。")),
  ];
}

export function homeScreen({ visits, outbox }) {
  visits.sort((a, b) => visitTitle(a).localeCompare(visitTitle(b), undefined, { numeric: true }));
  const readiness = session.isKept
    ? h("p", { id: "ready", class: "success" }, say("✓ This page opens without a connection.", "✓ このページは圏外でも開けます。"))
    : h("p", { class: "notice" }, say("This page cannot yet open without a connection. ", "このページは、まだ圏外では開けません。"),
      h("a", { href: "/trust" }, say("Set up this phone", "端末の準備")));
  return {
    title: say("On site", "現地点検"),
    back: "/bridges",
    alert: session.busy && h("p", { class: "notice" }, session.busy),
    body: [
      readiness,
      h("section", { "data-key": "visits" }, h("h2", {}, say("On this device", "この端末にある橋梁")),
        visits.length ? h("ul", { class: "entries" }, visits.map((visit) => visitEntry(visit, outbox)))
          : h("p", {}, say("Take the day's bridges along while you have a connection.", "通信できるうちに、点検する橋梁を持ち出してください。"))),
      h("section", { "data-key": "search" }, h("h2", {}, say("Take a bridge along", "橋梁を持ち出す")),
        h("form", { class: "row", role: "search", onsubmit: search },
          h("input", { name: "q", type: "search", value: session.search?.q ?? "", "aria-label": say("Name or place", "橋梁名・所在地"), placeholder: say("Name or place", "橋梁名・所在地") }),
          h("button", {}, say("Find", "検索"))),
        session.search && found(session.search, visits)),
      h("p", { class: "row" }, h("button", { lang: say("ja", "en"), onclick: switchLanguage }, say("日本語", "English"))),
    ],
  };
}
