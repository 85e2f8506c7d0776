// The `if` of a rule, as sentences built from lists.
// A clause is a list whose items all hold: tests {name, relation, value}, and groups {join, clauses}.

import {
  addButton, asChoice, asList, asMap, asWord, build, el, lang, nameSelect, numberInput, page, rows, select, widgets, words,
} from "./controls.js";

const COMPARISONS = ["at_least", "above", "at_most", "below"];
const GOAL_TESTS = ["weakest_below", "score_below", "score_above"];

function readClause(written) {
  return [...asMap(written)].flatMap(([name, test]) => {
    if (name === "any" || name === "all") return [{ join: name, clauses: asList(test).map(readClause) }];
    if (!(test instanceof Map)) return [{ name, relation: "is", value: test }];
    return [...test].map(([relation, value]) =>
      relation === "known" ? { name, relation: asWord(value) === "yes" ? "known" : "unknown" } : { name, relation, value });
  });
}

// A mapping holds each key once, so a test that finds its key taken goes under `all`.
function writeClause(clause) {
  const written = new Map();
  const extra = [];
  for (const item of clause) {
    const [key, value] = item.join ? writeGroup(item) : writeTest(item);
    const held = written.get(key);
    if (value === undefined) continue;
    if (held === undefined) written.set(key, value);
    else if (held instanceof Map && value instanceof Map && !held.has([...value.keys()][0])) written.set(key, new Map([...held, ...value]));
    else extra.push(new Map([[key, value]]));
  }
  if (extra.length) written.set("all", [...(written.get("all") ?? []), ...extra]);
  return written;
}

function writeGroup({ join, clauses }) {
  const parts = clauses.map(writeClause).filter((part) => part.size);
  return [join, parts.length ? parts : undefined];
}

// A test without its value is sent all the same, and refused. To drop it would change the rule.
function writeTest({ name, relation, value = null }) {
  if (!name) return [];
  if (relation === "is") return [name, value];
  return [name, new Map([["known", "unknown"].includes(relation) ? ["known", relation === "known" ? "yes" : "no"] : [relation, value]])];
}

function relationsOf(name) {
  const fact = page.facts[name];
  const keys = !fact ? GOAL_TESTS : fact.is_choice ? ["is", ...(fact.is_ordered ? COMPARISONS : [])] : [...COMPARISONS, "is"];
  const wording = fact?.is_choice ? { ...words.relations, ...words.choiceRelations } : words.relations;
  return [...keys, ...(fact ? ["known", "unknown"] : [])].map((key) => [key, wording[key]]);
}

function valueOf(test, changed) {
  const fact = page.facts[test.name];
  const set = (value) => changed((test.value = value));
  if (["known", "unknown"].includes(test.relation)) return null;
  if (!fact?.is_choice) return el("span.nowrap", {}, numberInput(test.value, set, words.value, { required: true }), ` ${fact?.unit ?? ""}`);
  if (test.relation === "is") return build({ widget: "picks", options: fact.terms, label: words.value }, test.value, set);
  return Object.assign(select(fact.terms, test.value, (word) => set(word ? asChoice(word) : undefined), words.value), { required: true });
}

function sentence(test, changed) {
  const node = el("div.sentence");
  const show = () => {
    const groups = [[words.questions, page.lists.facts], [words.goals, page.lists.goals]];
    const subject = nameSelect(groups, test.name, (name) => {
      if (name === test.name) return;
      Object.assign(test, { name, relation: relationsOf(name)[0][0], value: undefined });
      show();
      node.querySelector("select").focus();
      changed();
    }, words.subject, words.choose);
    if (!test.name) return node.replaceChildren(subject);
    const relation = select(relationsOf(test.name), test.relation, (key) => {
      Object.assign(test, { relation: key, value: asList(test.value)[0] });
      show();
      changed();
    }, words.comparison, null);
    const value = valueOf(test, changed);
    node.replaceChildren(...(lang === "ja" ? [subject, "が", value, relation] : [subject, relation, value]).filter(Boolean));
  };
  show();
  return node;
}

function group(item, changed) {
  const render = (clause) => clauseOf(clause, changed, false);
  return el("div.alternatives", {}, el("span.caption", {}, words[item.join]), rows(item.clauses, render, changed, { fresh: () => [{}], add: item.join === "any" ? words.or : words.and, className: `joined-${item.join}` }));
}

function clauseOf(clause, changed, isTop) {
  const render = (item) => (item.join ? group(item, changed) : sentence(item, changed));
  const node = rows(clause, render, changed, { fresh: () => ({}), add: words.and, className: "joined-all" });
  node.classList.add(isTop ? "clause" : "inner-clause");
  if (isTop) node.append(addButton(words.anyOf, () => node.appendItem({ join: "any", clauses: [[{}], [{}]] })));
  return node;
}

widgets.condition = (spec, value, set) => {
  const clause = value ? readClause(value) : [{}];
  return clauseOf(clause, () => {
    const written = writeClause(clause);
    set(written.size ? written : undefined);
  }, true);
};
