// The rules of a table, as a grid. Each input that is added lays out every combination.

import { addButton, asChoice, asList, asMap, asWord, build, button, el, labelIn, numberInput, page, removeButton, svg, widgets, words } from "./controls.js";
import { curve } from "./curve.js";

const MAX_ROWS = 600;
const WIDTH = 25; // of a new rule. Its peak is left for the author to give.
const NUMBERS = ["peak", "below", "above"];

const termsOf = (name) => (page.facts[name]?.terms ?? []).map(([id]) => asChoice(id));
const newRule = (when) => new Map([["if", when], ["then", new Map([["peak", null], ["below", WIDTH], ["above", WIDTH]])]]);
const covers = (rule, when) => [...rule.get("if")].every(([name, terms]) => asList(terms).map(asWord).includes(asWord(when.get(name))));
const combinations = (inputs) =>
  inputs.reduce((rows, name) => rows.flatMap((when) => termsOf(name).map((term) => new Map([...when, [name, term]]))), [new Map()]);

widgets.grid = (spec, value, set) => {
  let rules = asList(value).map((rule) => structuredClone(asMap(rule)));
  let inputs = [...new Set(rules.flatMap((rule) => [...rule.get("if").keys()]))];
  const node = el("div.table-editor");
  const footer = el("div.row");
  const changed = () => {
    set(rules.length ? rules : undefined);
    showFooter();
  };
  const rebuilt = () => changed(show());

  const addInput = (name) => {
    const split = (rule) => termsOf(name).map((term) => structuredClone(rule).set("if", new Map([...rule.get("if"), [name, term]])));
    if ((rules.length || 1) * termsOf(name).length <= MAX_ROWS) rules = (rules.length ? rules : [newRule(new Map())]).flatMap(split);
  };
  // Rules that no longer differ become one, which keeps the lowest peak.
  const dropInput = (name) => {
    const kept = new Map();
    for (const rule of rules) {
      rule.get("if").delete(name);
      const key = JSON.stringify([...rule.get("if")]);
      if (rule.get("if").size && !(kept.get(key)?.get("then").get("peak") <= rule.get("then").get("peak"))) kept.set(key, rule);
    }
    rules = [...kept.values()];
  };
  const setInputs = (chosen) => {
    const names = asList(chosen).map(asWord);
    inputs.filter((name) => !names.includes(name)).forEach(dropInput);
    names.filter((name) => !inputs.includes(name)).forEach(addInput);
    inputs = names;
    rebuilt();
  };

  const rowOf = (rule, at) => {
    const [when, then] = [rule.get("if"), rule.get("then")];
    const line = svg("path", { class: "now" });
    const draw = () => line.setAttribute("d", curve([...NUMBERS.map((key) => then.get(key) ?? NaN), 1]));
    const terms = (name) => build({ widget: "picks", options: page.facts[name]?.terms ?? [], label: labelIn(page.lists.facts, name), blank: words.anyTerm }, when.get(name), (each) => {
      changed(each === undefined ? when.delete(name) : when.set(name, each));
    });
    const number = (key) => numberInput(then.get(key), (each) => changed(draw(then.set(key, each ?? null))), `${words.row} ${at + 1} ${words[key]}`, { required: true });
    const details = () => row.nextElementSibling?.matches(".details")
      ? row.nextElementSibling.remove()
      : row.after(el("tr.details", {}, el("td", { colSpan: inputs.length + 6 }, build(spec.item, rule, changed))));
    const more = button(rule.size > 2 ? "✱" : "…", details, words.more);
    more.classList.add("quiet");
    const row = el("tr", {},
      el("th", { scope: "row" }, `${at + 1}`),
      inputs.map((name) => el("td", {}, terms(name))),
      NUMBERS.map((key) => el("td", {}, number(key))),
      el("td.scale-ends", {}, svg("svg", { class: "pi", viewBox: "0 -1 100 22", preserveAspectRatio: "none", "aria-hidden": "true" }, svg("path", { class: "ticks", d: "M0 0V20M50 0V20M100 0V20" }), line)),
      el("td.nowrap", {}, more, removeButton(() => rebuilt(rules.splice(at, 1)))));
    draw();
    return row;
  };

  const showFooter = () => {
    const isSmall = inputs.length && inputs.reduce((count, name) => count * termsOf(name).length, 1) <= 10 * MAX_ROWS;
    const missing = isSmall ? combinations(inputs).filter((when) => !rules.some((rule) => covers(rule, when))) : [];
    footer.replaceChildren(...[
      inputs.length && addButton(words.row, () => rebuilt(rules.push(newRule(new Map())))),
      missing.length && addButton(`${words.missing} (${missing.length})`, () => rebuilt(rules.push(...missing.slice(0, MAX_ROWS).map(newRule)))),
    ].filter(Boolean));
  };
  const show = () => {
    const usable = page.lists.facts.filter(([name]) => termsOf(name).length);
    const heads = ["#", ...inputs.map((name) => labelIn(page.lists.facts, name)), ...NUMBERS.map((key) => words[key]), "0 – 100"];
    node.replaceChildren(
      el("div.inputs", {}, el("span.caption", {}, words.inputs), build({ widget: "picks", options: usable, label: words.inputs }, inputs, setInputs)),
      el("div.scrolls", { hidden: !rules.length }, el("table.grid", {}, el("thead", {}, el("tr", {}, heads.map((head) => el("th", { scope: "col" }, head)), el("td"))), el("tbody", {}, rules.map(rowOf)))),
      footer,
    );
  };
  show();
  showFooter();
  return node;
};
