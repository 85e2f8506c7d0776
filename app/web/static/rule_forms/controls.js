// What every widget is made of. A widget is (spec, value, set, scope) => element: it shows `value`,
// and calls `set` with the new one, or with undefined for none. A mapping is a Map.

export const form = document.getElementById("entry");
export const page = JSON.parse(form.dataset.form);
export const words = JSON.parse(form.dataset.words);
export const lang = document.documentElement.lang;
export const widgets = {};
export const build = (spec, value, set, scope = {}) => widgets[spec.widget](spec, value ?? undefined, set, scope);

export function el(tag, properties = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const node = document.createElement(name);
  if (classes.length) node.className = classes.join(" ");
  for (const [key, value] of Object.entries(properties)) {
    if (value === undefined) continue;
    if (key.includes("-")) node.setAttribute(key, value);
    else node[key] = value;
  }
  node.append(...children.flat().filter(Boolean));
  return node;
}

export function svg(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  node.append(...children.flat());
  return node;
}

export const button = (text, onclick, label) =>
  el("button.small", { type: "button", onclick, title: label, "aria-label": label }, text);
export const addButton = (text, onclick) => el("button.small.add", { type: "button", onclick }, `+ ${text}`);
export const removeButton = (onclick) => Object.assign(button("×", onclick, words.remove), { className: "small quiet remove" });

export const asWord = (value) => (typeof value === "boolean" ? (value ? "yes" : "no") : `${value ?? ""}`);
export const asList = (value) => (Array.isArray(value) ? [...value] : value === undefined || value === null ? [] : [value]);
export const asMap = (value) => (value instanceof Map ? value : new Map());
export const asChoice = (word) => (/^(0|[1-9]\d{0,8})$/.test(word) ? Number(word) : word);
export const textOf = (value) => (value instanceof Map ? asWord(value.get(lang) ?? [...value.values()][0]) : asWord(value));
export const idFrom = (text) =>
  text.normalize("NFKC").toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "_").slice(0, 40).replace(/^_|_$/g, "");

// Anything else, such as "0.3 mm", goes to the server as it was typed.
export function asNumber(text) {
  const clean = text.normalize("NFKC").trim().replace(/^(-?\d+),(\d{1,2})$/, "$1.$2");
  if (!clean) return undefined;
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?$/i.test(clean) ? Number(clean) : clean;
}

export const optionsOf = (spec) => spec.options ?? page.lists[spec.names];
export const labelIn = (options, word) => options.find(([id]) => id === word)?.[1] ?? word;

export function select(options, value, onchange, label, blank = "") {
  const word = asWord(value);
  const known = !word || options.some(([id]) => id === word) ? options : [[word, word], ...options];
  const node = el("select", { "aria-label": label, onchange: () => onchange(node.value) });
  if (blank !== null) node.add(new Option(blank, ""));
  for (const [id, text] of known) node.add(new Option(text, id, false, id === word));
  return node;
}

// The questions are many, so their list is filled only when it is used, and is in order of name.
export function nameSelect(groups, value, onchange, label, blank = "") {
  const options = groups.flatMap(([, each]) => each);
  const node = select(options.filter(([id]) => id === value), value, onchange, label, value ? null : blank);
  const fill = () => {
    if (node.querySelector("optgroup")) return;
    for (const [title, each] of groups.filter(([, each]) => each.length)) {
      const sorted = each.toSorted((a, b) => a[1].localeCompare(b[1], lang));
      node.append(el("optgroup", { label: title }, sorted.map(([id, text]) => new Option(text, id))));
    }
  };
  if (!value) fill();
  for (const event of ["pointerdown", "focus"]) node.addEventListener(event, fill);
  return node;
}

export const input = (value, oninput, label, properties = {}) => {
  const node = el("input", { value: asWord(value), "aria-label": label, autocomplete: "off", ...properties });
  node.addEventListener("input", () => oninput(node.value));
  return node;
};
export const numberInput = (value, set, label, properties) =>
  input(value, (text) => set(asNumber(text)), label, { className: "number", inputMode: "decimal", ...properties });

// Rows that can be added, removed and, if `isOrdered`, moved. `render(item)` gives a row's content.
export function rows(items, render, changed, { isOrdered = false, fresh, add = words.add, className = "" }) {
  const list = el("div.rows", { className: `rows ${className}` });
  const rowOf = (item) => {
    const move = (step) => () => {
      const at = items.indexOf(item);
      if (!(at + step in items)) return;
      items.splice(at + step, 0, ...items.splice(at, 1));
      if (step < 0) row.previousElementSibling.before(row);
      else row.nextElementSibling.after(row);
      changed();
    };
    const remove = () => {
      items.splice(items.indexOf(item), 1);
      row.remove();
      changed();
    };
    const arrows = isOrdered ? [button("↑", move(-1), words.up), button("↓", move(1), words.down)] : [];
    for (const arrow of arrows) arrow.classList.add("quiet");
    const row = el("div.entry-row", {}, el("div.content", {}, render(item)), el("div.tools", {}, arrows, removeButton(remove)));
    return row;
  };
  const append = (item) => {
    items.push(item);
    list.append(rowOf(item));
    list.lastChild.querySelector("input, select, textarea")?.focus();
    changed();
  };
  list.append(...items.map(rowOf));
  return Object.assign(el("div.collection", {}, list, fresh && addButton(add, () => append(fresh()))), { appendItem: append });
}

// The ID of a new entry follows its name, until the author types one.
export function idInput(item, changed) {
  const node = input(item.key, (text) => {
    Object.assign(item, { key: text.trim(), isAutomatic: false });
    changed();
  }, words.id, { className: "id", placeholder: words.id, required: true });
  item.isAutomatic = !item.key;
  item.field = node;
  item.follow = (name) => {
    if (item.isAutomatic) node.value = item.key = idFrom(name instanceof Map ? asWord(name.get("en") ?? textOf(name)) : asWord(name));
  };
  return node;
}

export function markRepeats(items) {
  for (const item of items) {
    item.field?.setCustomValidity(items.some((other) => other !== item && other.key === item.key) ? words.repeated : "");
  }
}
