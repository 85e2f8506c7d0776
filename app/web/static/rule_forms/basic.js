// The widgets for plain values, and for lists, mappings and groups of any other widget.

import {
  asChoice, asList, asMap, asNumber, asWord, build, el, idFrom, idInput, input, labelIn, lang, markRepeats,
  nameSelect, numberInput, optionsOf, page, removeButton, rows, select, textOf, widgets, words,
} from "./controls.js";

const LONG_LIST = 25;

widgets.text = (spec, value, set) => {
  const texts = value instanceof Map ? new Map(value) : new Map(value === undefined ? [] : [["en", asWord(value)]]);
  const box = (code) => {
    const node = el("textarea", { rows: 1, lang: code, value: asWord(texts.get(code)), "aria-label": `${spec.label ?? words.name} (${words[code]})`, placeholder: words[code] });
    node.addEventListener("input", () => {
      const text = node.value.replace(/\s*\n\s*/g, code === "ja" ? "" : " ").trim();
      if (text) texts.set(code, text);
      else texts.delete(code);
      const given = ["en", "ja"].filter((each) => texts.has(each));
      set(given.join() === "en" ? texts.get("en") : given.length ? new Map(given.map((each) => [each, texts.get(each)])) : undefined);
    });
    return node;
  };
  return el("div.two-languages", {}, (lang === "ja" ? ["ja", "en"] : ["en", "ja"]).map(box));
};

widgets.word = (spec, value, set) => input(value, (text) => set(text.trim() || undefined), spec.label, { placeholder: spec.default || "", className: spec.key === "id" ? "id" : "word" });
widgets.number = (spec, value, set) => numberInput(value, set, spec.label, { placeholder: spec.default ?? "" });
widgets.scalar = (spec, value, set) => input(value, (text) => set(asNumber(text)), spec.label);

widgets.tick = (spec, value, set) => {
  const node = el("input", { type: "checkbox", "aria-label": spec.label, checked: asWord(value ?? spec.default) === "yes" });
  node.onchange = () => set(node.checked === Boolean(spec.default) ? undefined : node.checked);
  return node;
};

widgets.words = (spec, value, set) => {
  const node = el("textarea.lines-of-words", { value: asList(value).map(asWord).join("\n"), "aria-label": spec.label ?? words.words, placeholder: words.oneOnEachLine });
  node.oninput = () => {
    const lines = node.value.split("\n").map((line) => line.trim()).filter(Boolean);
    set(lines.length ? lines : undefined);
  };
  return node;
};

function picker(spec, value, onchange, blank) {
  const options = optionsOf(spec);
  const label = spec.label ?? words.choose;
  return options.length > LONG_LIST ? nameSelect([[label, options]], value, onchange, label, blank) : select(options, value, onchange, label, blank);
}

widgets.pick = (spec, value, set) => {
  // `worse_than` may be a mapping that also names goals. They stay.
  const isMapping = value instanceof Map;
  const blank = spec.default ? `(${labelIn(optionsOf(spec), spec.default)})` : "";
  const changed = (word) => set(!word ? undefined : isMapping ? value.set("case", word) : asChoice(word));
  return select(optionsOf(spec), isMapping ? value.get("case") : value, changed, spec.label ?? words.choose, blank);
};

widgets.picks = (spec, value, set) => {
  const chosen = asList(value);
  const node = el("span.chips");
  const changed = () => {
    set(chosen.length === 1 && !Array.isArray(value) ? chosen[0] : chosen.length || spec.keeps_empty ? [...chosen] : undefined);
    show();
  };
  const show = () => {
    const options = optionsOf(spec);
    const chips = chosen.map((word, at) => el("span.chip", {}, labelIn(options, asWord(word)), removeButton(() => changed(chosen.splice(at, 1)))));
    const left = options.filter(([id]) => !chosen.some((word) => asWord(word) === id));
    const more = picker({ ...spec, options: left }, undefined, (word) => changed(chosen.push(asChoice(word))), chosen.length ? "+" : (spec.blank ?? words.choose));
    more.classList.toggle("more", chosen.length > 0);
    node.replaceChildren(...chips, ...(left.length ? [more] : []));
  };
  show();
  return node;
};

// A value of the question `scope.key`, which may have a member's id before it.
widgets.answer = (spec, value, set, scope) => {
  const fact = page.facts[scope.key.split(".").at(-1)];
  if (fact?.is_choice) return select([...fact.terms, ["unknown", words.unknown]], value, (word) => set(word ? asChoice(word) : undefined), words.value);
  if (Array.isArray(value)) return build({ widget: "tuple", items: [{ widget: "number" }, { widget: "number" }] }, value, set);
  return el("span.nowrap", {}, numberInput(value, set, words.value), ` ${fact?.unit ?? ""}`);
};

widgets.tuple = (spec, value, set) => {
  const values = Array.isArray(value) ? [...value] : spec.items.map((_, at) => (at ? undefined : value));
  const changed = () => set(values.every((each) => each === undefined) ? undefined : values[0] === "unknown" ? values[0] : [...values]);
  const label = (at) => `${spec.label ?? words.value} ${at + 1}`;
  return el("span.tuple", {}, spec.items.map((item, at) => build({ ...item, label: label(at) }, values[at], (each) => changed((values[at] = each)))));
};

const nameOf = (value) => (value instanceof Map ? textOf(value.get("label") ?? value.get("id") ?? value.get("kb") ?? value.get("damage")) : "");

widgets.list = (spec, value, set, scope) => {
  const items = asList(value).map((each) => ({ value: each }));
  const changed = () => {
    const values = items.map((item) => item.value).filter((each) => each !== undefined);
    set(values.length ? values : undefined);
  };
  const isFolded = spec.item.widget === "group" && items.length > 1;
  const render = (item) => {
    const content = () => build(spec.item, item.value, (each) => changed((item.value = each)), scope);
    if (!(isFolded && item.value)) return content();
    const fold = el("details.fold", {}, el("summary", {}, nameOf(item.value) || "…"));
    fold.addEventListener("toggle", () => fold.append(content()), { once: true });
    return fold;
  };
  const className = spec.is_row ? "in-line" : spec.item.widget === "group" ? "boxes" : "";
  return rows(items, render, changed, { fresh: () => ({}), className, add: words.adding[spec.key] });
};

widgets.map = (spec, value, set) => {
  const items = [...asMap(value)].map(([key, each]) => ({ key, value: each }));
  const options = optionsOf(spec);
  const isGroup = spec.item.widget === "group";
  const changed = () => {
    markRepeats(items);
    const given = items.filter((item) => item.value !== undefined || isGroup);
    set(given.length ? new Map(given.map((item) => [item.key, item.value ?? new Map()])) : undefined);
  };
  const keyLabel = (key) => {
    const at = key.lastIndexOf(".") + 1;
    return (at ? `${key.slice(0, at - 1)}: ` : "") + labelIn(options, key.slice(at));
  };
  const render = (item) => {
    const key = options ? el("span.key", {}, keyLabel(item.key)) : idInput(item, changed);
    const content = build(spec.item, item.value, (each) => {
      item.value = each;
      item.follow?.(isGroup ? each?.get("label") : spec.item.widget === "text" ? each : item.key);
      changed();
    }, { key: item.key });
    return el("div.pair", { "data-name": item.key }, key, content);
  };
  const className = isGroup ? "boxes" : "";
  if (!options) return rows(items, render, changed, { fresh: () => ({ key: "" }), isOrdered: true, className, add: words.adding[spec.key] });
  const node = rows(items, render, changed, { className });
  const adder = picker({ ...spec, label: `${words.add}: ${spec.label}` }, undefined, (key) => {
    if (key && !items.some((item) => item.key === key)) node.appendItem({ key });
    adder.value = "";
  }, `+ ${words.add}…`);
  adder.classList.add("adder");
  node.append(adder);
  return node;
};

// Puts a new key where the files usually have it, so that they stay tidy.
export function put(mapping, key, value, order) {
  if (value === undefined) return void mapping.delete(key);
  const later = mapping.has(key) ? [] : [...mapping.keys()].filter((each) => order.indexOf(each) > order.indexOf(key));
  const moved = [...mapping].slice(later.length ? [...mapping.keys()].indexOf(later[0]) : mapping.size);
  for (const [each] of moved) mapping.delete(each);
  for (const [each, item] of [[key, value], ...moved]) mapping.set(each, item);
}

// The usual fields and those that have a value are shown. The others are offered in a list.
widgets.group = (spec, value, set, scope) => {
  const mapping = asMap(value);
  const fields = el("div.fields");
  let isNamed = mapping.has("id") || !spec.fields.some((field) => field.key === "id" && field.is_usual && spec.order.includes("label"));
  const setKey = (key, each) => {
    put(mapping, key, each, spec.order);
    isNamed ||= key === "id";
    if (key === "label" && !isNamed) {
      const id = idFrom(each instanceof Map ? asWord(each.get("en") ?? textOf(each)) : asWord(each));
      put(mapping, "id", id || undefined, spec.order);
      fields.querySelector(":scope > [data-key=id] input").value = id;
    }
    set(mapping.size ? mapping : undefined);
  };
  const fieldOf = (field) => el(
    `div.form-field.is-${field.widget}`,
    { "data-key": field.key, role: "group", "aria-label": field.label },
    el("span.caption", {}, field.label),
    el("div.control", {}, field.help && el("p.detail.muted", {}, field.help), build(field, mapping.get(field.key), (each) => setKey(field.key, each), { ...scope, mapping, setKey })),
  );
  const isShown = (field) => field.is_usual || mapping.has(field.key);
  fields.append(...spec.fields.filter(isShown).map(fieldOf));
  const others = spec.fields.filter((field) => !isShown(field));
  const more = select(others.map((field) => [field.key, field.label]), undefined, (key) => {
    fields.append(fieldOf(others.find((field) => field.key === key)));
    more.selectedOptions[0].remove();
    more.hidden = more.length < 2;
    fields.lastChild.querySelector("input, select, textarea, button")?.focus();
  }, words.more, `+ ${words.more}…`);
  more.classList.add("adder");
  return el("div.group", {}, fields, others.length > 0 && more);
};
