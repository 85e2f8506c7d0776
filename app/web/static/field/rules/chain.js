// Forward chaining on the crisp conditions that the server exports. A test holds it equal to the engine.
// A value is [low, high], and a choice is its position. There are no scores here.

export const MEMBER = "member";
export const qualify = (member, fact) => (member == null ? fact : `${member}.${fact}`);

export function splitName(name) {
  const dot = name.lastIndexOf(".");
  return [dot < 0 ? null : name.slice(0, dot), name.slice(dot + 1)];
}

/** Return exported rules with their facts indexed by id. */
export const indexed = (rules) => ({ ...rules, fact: new Map(rules.facts.map((f) => [f.id, f])) });

/** Turn an answer into [low, high], or null if it is unknown. */
export function interval(fact, value) {
  if (value == null) return null;
  if (Array.isArray(value)) return value;
  const number = fact.choices.length ? fact.choices.findIndex((c) => c.id === value) : value;
  return fact.choices.length && number < 0 ? null : [number, number];
}

export const worseEnd = (fact, [low, high]) =>
  fact.direction === 0 ? (low + high) / 2 : fact.direction > 0 ? high : low;
export const isWorse = (fact, a, b) => fact.direction * (worseEnd(fact, a) - worseEnd(fact, b)) > 0;

const RELATIONS = {
  one_of: (value, ...allowed) => allowed.includes(value),
  at_least: (value, limit) => value >= limit,
  at_most: (value, limit) => value <= limit,
  above: (value, limit) => value > limit,
  below: (value, limit) => value < limit,
  known: () => true,
  unknown: () => false,
};
const OPERATIONS = {
  Add: (a, b) => a + b,
  Sub: (a, b) => a - b,
  Mult: (a, b) => a * b,
  Div: (a, b) => a / b,
  Pow: Math.pow,
  min: Math.min,
  max: Math.max,
  sqrt: Math.sqrt,
};

function calculate(node, values) {
  if (!Array.isArray(node)) return typeof node === "string" ? values.get(node) : node;
  return OPERATIONS[node[0]](...node.slice(1).map((part) => calculate(part, values)));
}

/** What is known of the whole case (its id is null), or of one member. */
export class Row {
  constructor(rules, id, facts) {
    Object.assign(this, { rules, id, facts, fired: new Set(), derived: new Set() });
    this.type = rules.types[facts.get(MEMBER)?.[0]]?.id ?? null;
    this.passesUp = new Set(); // facts of the whole case that this member has set
    this.concluded = []; // the rules whose conclusions count for this row
    this.contradictions = [];
  }

  /** Whether something that belongs to these types of member, or for null to the case, is its own. */
  owns(types) {
    return types ? types.includes(this.type) : this.type === null;
  }

  has(name) {
    return this.rules.fact.get(name).types?.includes(this.type) ?? true;
  }

  isOpen(name) {
    const { openers } = this.rules.fact.get(name);
    return this.has(name) && (!openers || openers.some((rule) => this.fired.has(rule)));
  }

  holds([kind, ...parts]) {
    if (kind === "all") return parts.every((part) => this.holds(part));
    if (kind === "any") return parts.some((part) => this.holds(part));
    if (kind === "see") return this.holds(this.rules.shared[parts[0]]);
    const [name, ...limits] = parts;
    if (!this.facts.has(name)) return kind === "unknown";
    return RELATIONS[kind](worseEnd(this.rules.fact.get(name), this.facts.get(name)), ...limits);
  }

  /** Take a derived value if none is known, or if it is worse. */
  settle(name, value, step) {
    const fact = this.rules.fact.get(name);
    if (this.facts.has(name) && !isWorse(fact, value, this.facts.get(name))) return;
    this.facts.set(name, value);
    this.derived.add(name);
    if (step?.types && !fact.types) this.passesUp.add(name);
  }

  run() {
    for (const step of this.rules.steps) {
      if (step.formula !== undefined) this.applyFormula(step);
      else if ((!step.types || this.owns(step.types)) && this.holds(step.if)) this.fire(step);
    }
    return this;
  }

  fire(rule) {
    this.fired.add(rule.id);
    if (this.owns(rule.types)) this.concluded.push(rule);
    let clashes = !rule.sets && this.owns(rule.types);
    for (const [name, value] of Object.entries(rule.sets ?? {})) {
      if (!this.has(name)) continue;
      const held = this.facts.get(name);
      const differs = held && (value[1] < held[0] || value[0] > held[1]);
      clashes ||= differs && this.owns(this.rules.fact.get(name).types ?? rule.types);
      this.settle(name, value, rule);
    }
    if (rule.contradiction && clashes) this.contradictions.push(rule.contradiction);
  }

  applyFormula(step) {
    if (!step.inputs.every((name) => this.facts.has(name))) return;
    let corners = [[]];
    for (const name of step.inputs) {
      corners = corners.flatMap((corner) => this.facts.get(name).map((end) => [...corner, [name, end]]));
    }
    const values = corners.map((corner) => calculate(step.formula, new Map(corner)));
    const fact = this.rules.fact.get(step.id);
    const [[least, most], ends] = [fact.range, [Math.min(...values), Math.max(...values)]];
    if (values.every(Number.isFinite) && ends[1] >= least && ends[0] <= most) {
      const clipped = ends.map((end) => Math.min(Math.max(end, least), most));
      if (this.has(step.id)) this.settle(step.id, clipped, step);
    } else if (this.owns(fact.types ?? step.types)) {
      const [en, ja] = fact.label;
      this.contradictions.push([`${en} comes out beyond its range.`, `「${ja}」の計算値が範囲外です。`]);
    }
  }

  get outOfScope() {
    return this.concluded.find((rule) => rule.outOfScope)?.outOfScope ?? null;
  }

  /** The position of the class that the findings raise, or 0. It is never a clean bill of health. */
  raised(byMembers = 0) {
    const raised = Math.max(byMembers, ...this.concluded.map((rule) => rule.verdict ?? 0));
    return this.outOfScope && raised < this.rules.mildestOutOfScope ? 0 : raised;
  }
}

function givenFacts(rules, answers) {
  const given = new Map([[null, new Map()]]);
  for (const [name, value] of Object.entries(answers)) {
    const [member, id] = splitName(name);
    const fact = rules.fact.get(id);
    const known = fact && interval(fact, value);
    if (!known || (fact.past && known[0] > new Date().getFullYear())) continue;
    if (!given.has(member)) given.set(member, new Map());
    given.get(member).set(id, known);
  }
  return given;
}

/** Return the rows of the case and of its members, in the order of their types and ids. */
export function evaluate(rules, answers) {
  const given = givenFacts(rules, answers);
  const own = new Row(rules, null, new Map(given.get(null)));
  const members = [...given]
    .filter(([id, facts]) => id !== null && facts.has(MEMBER))
    .map(([id, facts]) => new Row(rules, id, new Map([...given.get(null), ...facts])).run());
  const position = (row) => row.facts.get(MEMBER)[0];
  members.sort((a, b) => position(a) - position(b) || a.id.localeCompare(b.id, "en", { numeric: true }));
  for (const name of new Set(members.flatMap((row) => [...row.passesUp]))) {
    const fact = rules.fact.get(name);
    const order = (value) => (fact.direction || 1) * worseEnd(fact, value);
    const values = members.filter((row) => row.passesUp.has(name)).map((row) => row.facts.get(name));
    own.settle(name, values.reduce((worst, value) => (order(value) > order(worst) ? value : worst)));
  }
  own.run();
  return { own, members, raised: own.raised(Math.max(0, ...members.map((row) => row.raised()))) };
}
