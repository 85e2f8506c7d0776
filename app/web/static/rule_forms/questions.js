// A question: the kind of its answer, its choices with their pictures, and its fuzzy terms.

import { put } from "./basic.js";
import {
  asChoice, asList, asMap, asWord, build, button, el, form, idInput, markRepeats, numberInput, page, rows, select, svg, textOf, widgets, words,
} from "./controls.js";

const NUMBER_KEYS = ["unit", "range", "worse", "terms", "formula"];
const KEYS_OF_KIND = {
  choice: ["choices", "pictures", "keywords", "ordered"],
  yes_no: ["worse", "pictures", "keywords"],
  number: NUMBER_KEYS,
  whole_number: NUMBER_KEYS,
  year: [...NUMBER_KEYS, "past"],
};
const KIND_KEYS = new Set(Object.values(KEYS_OF_KIND).flat());
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000"];

widgets.fact = (spec, value, set) => {
  const mapping = asMap(value);
  const node = el("div");
  const aside = new Map(); // what another kind of answer had, in case the author goes back to it
  let kind = mapping.get("type") ?? (mapping.has("range") ? "number" : "choice");
  const change = (chosen) => {
    for (const key of KIND_KEYS) if (mapping.has(key)) aside.set(key, mapping.get(key));
    if ((kind === "yes_no") !== (chosen === "yes_no")) for (const key of ["worse", "pictures", "keywords"]) aside.delete(key);
    kind = chosen;
    for (const key of KIND_KEYS) put(mapping, key, KEYS_OF_KIND[kind].includes(key) ? aside.get(key) : undefined, spec.order);
    put(mapping, "type", ["choice", "number"].includes(kind) ? undefined : kind, spec.order);
    set(mapping);
    show();
  };
  widgets.kind = (field) => select(words.kinds, kind, change, field.label, null);
  const show = () => {
    const worse = page.lists.worse.filter(([id]) => ["yes", "no"].includes(id) === (kind === "yes_no"));
    const fields = spec.fields
      .filter((field) => !KIND_KEYS.has(field.key) || KEYS_OF_KIND[kind].includes(field.key))
      .map((field) => (field.key === "worse" ? { ...field, options: worse, default: kind === "yes_no" ? "yes" : null } : field));
    fields.splice(3, 0, { widget: "kind", key: "type", label: words.kind, is_usual: true });
    node.replaceChildren(build({ ...spec, widget: "group", fields }, mapping, set));
  };
  show();
  return node;
};

widgets.picture = (spec, value, set) => {
  const node = el("span.picture");
  const file = el("input", { type: "file", accept: ".jpg,.jpeg,.png,.webp", hidden: true });
  const show = (name) => node.replaceChildren(file, ...(name
    ? [el("img", { src: `${form.dataset.pictures}/${encodeURIComponent(name)}`, alt: "" }), button("×", () => show(set(undefined)), words.removePicture)]
    : [button(words.picture, () => file.click())]));
  file.onchange = async () => {
    const body = new FormData();
    body.append("picture", file.files[0]);
    file.value = "";
    const alerts = document.getElementById("alerts");
    const reply = await fetch(form.dataset.upload, { method: "POST", body, headers: { "hx-request": "true" } }).catch(() => null);
    if (reply?.ok) {
      const { name } = await reply.json();
      alerts.replaceChildren();
      set(name);
      return show(name);
    }
    const problem = new DOMParser().parseFromString((await reply?.text()) ?? "", "text/html").querySelector(".problem");
    alerts.replaceChildren(problem ?? document.getElementById("unreachable").content.cloneNode(true));
  };
  show(value);
  return node;
};

widgets.choices = (spec, value, set, { mapping, setKey }) => {
  const pictures = asMap(mapping.get("pictures"));
  const pairs = value instanceof Map ? [...value] : asList(value).map((id) => [asWord(id), asWord(id).replaceAll("_", " ")]);
  const items = pairs.map(([key, label]) => ({ key, label, picture: pictures.get(key) }));
  if (!items.length) items.push({ key: "" }, { key: "" });
  const changed = () => {
    markRepeats(items);
    // Choices that are called by their IDs are written as a plain list.
    const isPlain = !(value instanceof Map) && items.every((item) => (item.label ?? item.key) === item.key.replaceAll("_", " "));
    set(isPlain ? items.map((item) => asChoice(item.key)) : new Map(items.map((item) => [item.key, item.label ?? item.key])));
    const drawn = items.filter((item) => item.picture).map((item) => [item.key, item.picture]);
    const isSame = drawn.length === pictures.size && drawn.every(([key, name]) => pictures.get(key) === name);
    setKey("pictures", !drawn.length ? undefined : isSame ? pictures : new Map(drawn));
  };
  const render = (item) => el(
    "div.choice",
    {},
    build({ widget: "text", label: words.choice }, item.label, (label) => {
      item.follow((item.label = label));
      changed();
    }),
    idInput(item, changed),
    build({ widget: "picture" }, item.picture, (name) => void changed((item.picture = name))),
  );
  return rows(items, render, changed, { isOrdered: true, fresh: () => ({ key: "" }), add: words.choice });
};

// The shapes of scikit-fuzzy, which the engine uses.
const rise = (x, a, b) => (x <= a ? Number(x >= b) : x >= b ? 1 : x <= (a + b) / 2 ? 2 * ((x - a) / (b - a)) ** 2 : 1 - 2 * ((x - b) / (b - a)) ** 2);
const ramp = (x, a, b) => (x >= b ? 1 : x <= a ? 0 : (x - a) / (b - a));
const SHAPES = {
  triangle: [3, (x, [a, b, c]) => Math.min(ramp(x, a, b), ramp(-x, -c, -b))],
  trapezoid: [4, (x, [a, b, c, d]) => Math.min(ramp(x, a, b), ramp(-x, -d, -c))],
  gaussian: [2, (x, [mean, std]) => Math.exp(-((x - mean) ** 2) / (2 * std ** 2))],
  s: [2, (x, [a, b]) => rise(x, a, b)],
  z: [2, (x, [a, b]) => 1 - rise(x, a, b)],
  pi: [4, (x, [a, b, c, d]) => Math.min(rise(x, a, b), 1 - rise(x, c, d))],
};

const pointsOf = (term) => term.points.filter((point) => point.every(Number.isFinite)).toSorted((a, b) => a[0] - b[0]);
function extentOf(term) {
  if (!term.shape) return pointsOf(term).map(([x]) => x);
  const at = term.at.filter(Number.isFinite);
  return term.shape === "gaussian" && at.length === 2 ? [at[0] - 3 * at[1], at[0] + 3 * at[1]] : at;
}

function lineOf(term, low, high) {
  if (term.shape) return Array.from({ length: 161 }, (_, step) => low + ((high - low) * step) / 160).map((x) => [x, SHAPES[term.shape][1](x, term.at)]);
  const points = pointsOf(term);
  return points.length ? [[low, points[0][1]], ...points, [high, points.at(-1)[1]]] : [];
}

function plot(terms, unit) {
  const xs = terms.flatMap(extentOf);
  if (!xs.length) return [];
  const margin = (Math.max(...xs) - Math.min(...xs) || 1) / 10;
  const [low, high] = [Math.min(...xs) - (Math.min(...xs) === 0 ? 0 : margin), Math.max(...xs) + margin];
  const place = (x) => 30 + (560 * (x - low)) / (high - low);
  const rough = 10 ** Math.floor(Math.log10((high - low) / 5));
  const step = rough * [1, 2, 5, 10].find((factor) => (high - low) / (rough * factor) <= 9);
  const ticks = Array.from({ length: 11 }, (_, at) => (Math.ceil(low / step) + at) * step).filter((x) => x <= high);
  const curves = terms.flatMap((term, at) => {
    const line = lineOf(term, low, high).filter(([, y]) => Number.isFinite(y));
    const colour = COLOURS[at % COLOURS.length];
    if (!line.length) return [];
    const middle = 30 + (560 * (at + 0.5)) / terms.length;
    return [
      svg("polyline", { "data-term": term.key, points: line.map(([x, y]) => `${place(x).toFixed(1)},${(130 - 95 * y).toFixed(1)}`).join(" "), stroke: colour }),
      svg("text", { x: middle, y: 22, fill: colour }, `━ ${textOf(term.label) || term.key}`),
    ];
  });
  return [svg("svg", { viewBox: "0 0 640 152", class: "term-plot", role: "img", "aria-label": words.plot },
    svg("path", { d: `M30 35H590M30 130H590${ticks.map((x) => `M${place(x)} 35V134`).join("")}`, class: "axes" }),
    ticks.map((x) => svg("text", { x: place(x), y: 147 }, `${Number(x.toPrecision(6))}`)),
    svg("text", { x: 18, y: 39 }, "1"), svg("text", { x: 18, y: 133 }, "0"), svg("text", { x: 616, y: 134 }, unit ?? ""), curves)];
}

function writeTerm(term) {
  if (!term.isChanged) return term.written;
  const points = term.points.filter((point) => point.some((each) => each !== undefined)).toSorted((a, b) => a[0] - b[0]);
  if (!(term.shape || term.label || term.written instanceof Map)) return points;
  const written = new Map(term.written instanceof Map ? term.written : []);
  const values = { label: term.label, shape: term.shape || undefined, at: term.shape ? term.at : undefined, points: term.shape ? undefined : points };
  for (const [key, each] of Object.entries(values)) put(written, key, each, Object.keys(values));
  return written;
}

function termFields(term, changed) {
  const numbers = el("div.term-numbers");
  const point = (pair) => el("span.tuple", {}, numberInput(pair[0], (x) => changed((pair[0] = x)), words.value), "→", numberInput(pair[1], (y) => changed((pair[1] = y)), words.degree));
  const show = () => numbers.replaceChildren(...(term.shape
    ? term.at.map((each, at) => numberInput(each, (x) => changed((term.at[at] = x)), `${words.value} ${at + 1}`, { required: true }))
    : [rows(term.points, point, changed, { fresh: () => [undefined, undefined], add: words.point, className: "in-line" })]));
  const shape = select(words.shapes, term.shape, (chosen) => {
    Object.assign(term, { shape: chosen, at: Array.from({ length: SHAPES[chosen]?.[0] ?? 0 }, (_, at) => term.at[at]) });
    show();
    changed();
  }, words.shape, words.points);
  show();
  const name = build({ widget: "text", label: words.term }, term.label, (label) => {
    term.follow(label);
    term.label = label === term.key.replaceAll("_", " ") ? undefined : label;
    changed();
  });
  return el("div.term", {}, el("div.choice", {}, name, idInput(term, changed), shape), numbers);
}

widgets.terms = (spec, value, set, { mapping }) => {
  const terms = [...asMap(value)].map(([key, written]) => {
    const given = written instanceof Map ? written : new Map([["points", written]]);
    return { key, written, label: given.get("label"), shape: given.get("shape"), at: asList(given.get("at")), points: structuredClone(asList(given.get("points"))) };
  });
  const drawing = el("div.drawing", {}, plot(terms, mapping.get("unit")));
  const changed = () => {
    markRepeats(terms);
    drawing.replaceChildren(...plot(terms, mapping.get("unit")));
    set(terms.length ? new Map(terms.map((term) => [term.key, writeTerm(term)])) : undefined);
  };
  const fresh = () => ({ key: "", isChanged: true, at: [], points: [[undefined, undefined], [undefined, undefined]] });
  const render = (term) => termFields(term, () => changed((term.isChanged = true)));
  return el("div", {}, drawing, rows(terms, render, changed, { isOrdered: true, fresh, add: words.term, className: "boxes" }));
};
