// Notes and photos beside a finding, and the screen on which a photo is marked.

import { act, link } from "../actions.js";
import { addPhoto, saveAttachment } from "../device/recording.js";
import { h } from "../dom.js";
import { markEditor, overlay } from "../marks.js";
import { splitName } from "../rules/chain.js";
import { say, t } from "../words.js";

const MAX_NOTE_LENGTH = 4000;
const urls = new Map();

function urlOf({ id, preview }) {
  if (!urls.has(id)) urls.set(id, URL.createObjectURL(preview));
  return urls.get(id);
}

const originLabel = ({ origin }) => (origin === "last" ? say("Last time", "前回") : say("This time", "今回"));

export function photoButton({ visit }, fact, label = say("Photo", "写真")) {
  const take = async ({ target }) => {
    for (const file of [...target.files]) await act(addPhoto(visit.id, fact, file));
    target.value = "";
  };
  return h("label", { class: "button camera" }, `＋ ${label}`,
    h("input", { type: "file", accept: "image/jpeg,image/png,image/webp", capture: "environment", onchange: take }));
}

/** The photos and notes on the facts for which `isWanted` holds, or on one fact. */
export function photoStrip({ visit, attachments }, isWanted, origins) {
  const matches = typeof isWanted === "string" ? (fact) => fact === isWanted : isWanted;
  const shown = attachments.filter((each) => matches(each.fact) && origins.includes(each.origin) && (each.preview || each.origin !== "own"));
  return shown.length > 0 && h("ul", { class: "photos", "data-key": origins[0] }, shown.map((each) => h("li", { "data-key": each.id, class: each.origin },
    each.preview && h("a", { class: "marked", href: link(visit.id, "photo", each.id) },
      h("img", { src: urlOf(each), alt: `${say("Photo", "写真")}: ${originLabel(each)}` }), each.size && overlay(each.marks, each.size)),
    h("span", { class: "detail" }, [each.origin === "own" ? say("Tap to mark", "タップで印付け") : originLabel(each), each.note].filter(Boolean).join(" · ")))));
}

/** A short id that is the same for a visit and a fact, so that each key stroke changes one note. */
function noteId(visit, fact) {
  const hash = (seed) => [...fact].reduce((sum, letter) => Math.imul(sum ^ letter.codePointAt(0), 16777619) >>> 0, seed);
  return `${visit.id}-${hash(2166136261).toString(16)}-${hash(1).toString(16)}`;
}

const noteField = (value, save) => h("label", { class: "field" }, say("Note", "メモ"),
  h("textarea", { rows: 2, maxlength: MAX_NOTE_LENGTH, value, oninput: ({ target }) => act(save(target.value)) }));

/** The note and photos of a member or part as a whole. `isLeftOver` picks up those of questions that are not shown. */
export function notesAndPhotos(inspection, fact, isLeftOver, label) {
  const { visit } = inspection;
  const id = noteId(visit, fact);
  const note = inspection.attachments.find((each) => each.id === id)?.note ?? "";
  return h("section", { "data-key": "notes", class: "notes" },
    noteField(note, (text) => saveAttachment(visit.id, id, { fact, note: text, removed: !text.trim() })),
    photoStrip(inspection, isLeftOver, ["own", "server", "last"]),
    h("div", { class: "row" }, photoButton(inspection, fact, label)));
}

export function photoScreen({ inspection }, id) {
  const { visit, rules } = inspection;
  const photo = inspection.attachments.find((each) => each.id === id && each.preview);
  if (!photo) return null;
  const [member, fact] = splitName(photo.fact);
  const back = member ? [visit.id, "member", member] : [visit.id, "part", rules.fact.get(fact)?.part ?? ""];
  const save = (fields) => saveAttachment(visit.id, id, fields);
  const remove = () => confirm(say("Delete this photo?", "この写真を削除しますか？")) && act(save({ removed: true }), back);
  return {
    title: [member, fact === "member" ? say("Photo", "写真") : t(rules.fact.get(fact)?.label)].filter(Boolean).join(" "),
    back: link(...back),
    body: photo.origin === "own"
      ? h("section", {}, h("div", { "data-own": true }, markEditor(urlOf(photo), photo.marks, (marks) => act(save({ marks })))),
        noteField(photo.note, (note) => save({ note })))
      : h("section", {}, h("img", { class: "whole", src: urlOf(photo), alt: originLabel(photo) }), h("p", {}, `${originLabel(photo)} ${photo.note}`)),
    actions: [photo.origin === "own" && h("button", { class: "danger", onclick: remove }, say("Delete", "削除")),
      h("a", { class: "button primary", href: link(...back) }, say("Done", "完了"))],
  };
}
