// One inspection as the screens read it: its questions, its findings, and how they compare with last time.

import { MEMBER, evaluate, isWorse, qualify, splitName, worseEnd } from "../rules/chain.js";
import { isListing, unmetNeeds } from "../rules/needs.js";
import { describe } from "../rules/values.js";
import { say, t } from "../words.js";

export function today() {
  const now = new Date();
  return new Date(now - now.getTimezoneOffset() * 60000).toISOString().slice(0, 10);
}

const bestOf = (fact) => (fact.range ? fact.range[fact.direction < 0 ? 1 : 0] : 0);

export class Inspection {
  constructor(rules, visit, attachments = []) {
    Object.assign(this, { rules, visit, attachments, answers: visit.answers });
    const year = rules.yearFact ? { [rules.yearFact]: Number((visit.date ?? today()).slice(0, 4)) } : {};
    Object.assign(this, evaluate(rules, { ...year, ...visit.answers }));
    this.last = visit.last && evaluate(rules, visit.last.answers);
    const answered = Object.keys(this.answers).filter((name) => !isListing(rules, name)).map(splitName);
    const isFinding = (fact) => !rules.fact.get(fact)?.optional || rules.fact.get(fact).direction;
    this.begun = new Set(answered.filter(([, fact]) => isFinding(fact)).map(([member]) => member));
  }

  withAnswers(answers) {
    return new Inspection(this.rules, { ...this.visit, answers }, this.attachments);
  }

  /** The row of a member or, for null, of the whole case. */
  row(id) {
    return id === null ? this.own : this.members.find((row) => row.id === id);
  }

  lastRow(row) {
    return row.id === null ? this.last?.own : this.last?.members.find((old) => old.id === row.id && old.type === row.type);
  }

  isAnswered(row, fact) {
    return Object.hasOwn(this.answers, qualify(row.id, fact));
  }

  /** The questions that are open, and those that have an answer. An answer is never hidden. */
  questions(row) {
    const { rules } = this;
    const isWorkedOut = ({ id }) => row.derived.has(id) && !rules.shaping.includes(id) && !rules.checklist.includes(id);
    const isAsked = (fact) => fact.ask && !fact.optional && row.isOpen(fact.id) && !isWorkedOut(fact);
    const own = rules.facts.filter((fact) => row.owns(fact.types) && ![MEMBER, rules.yearFact].includes(fact.id));
    return own.filter((fact) => this.isAnswered(row, fact.id) || isAsked(fact));
  }

  /** Whether a screen still has a place for this question. */
  asks(name) {
    const [member, fact] = splitName(name);
    const row = this.row(member);
    return Boolean(row) && (this.rules.fact.get(fact).optional || this.questions(row).some(({ id }) => id === fact));
  }

  /** The facts that show damage in a row of this inspection or of the last. */
  findings(row) {
    const facts = row ? this.rules.findings.map((id) => this.rules.fact.get(id)) : [];
    return facts.filter((f) => row.owns(f.types) && row.facts.has(f.id) && worseEnd(f, row.facts.get(f.id)) !== bestOf(f));
  }

  findingsInWords(row) {
    return this.findings(row).map((fact) => t(fact.label) + say(" (", "（") + describe(fact, row.facts.get(fact.id)) + say(")", "）"));
  }

  /** The findings that are worse than they were. */
  grown(row) {
    const before = this.lastRow(row)?.facts;
    return this.findings(row).filter((f) => before?.has(f.id) && isWorse(f, row.facts.get(f.id), before.get(f.id)));
  }

  /** Whether the last inspection found damage, which must then be looked at again. */
  hadDamage(row) {
    const before = this.lastRow(row);
    return this.findings(before).length > 0 || before?.facts.get(this.rules.soundAnswer)?.[0] > 0;
  }

  isSound(row) {
    return row.facts.get(this.rules.soundAnswer)?.[0] === 0 && !this.findings(row).length;
  }

  /** What keeps a member, or the case itself, from a full verdict, in words. */
  gaps(row) {
    const drafts = Object.keys(this.visit.drafts).map(splitName).filter(([member]) => member === row.id);
    const labels = [...unmetNeeds(row, this.members), ...drafts.map(([, fact]) => this.rules.fact.get(fact))];
    const contradiction = row.contradictions.length ? [say("Answers that contradict each other", "矛盾する回答")] : [];
    return [...new Set(labels.map((each) => t(each.label))), ...contradiction];
  }

  /** The members that have an answer, a note or a photo. */
  get membersInUse() {
    const attached = this.attachments.map(({ fact }) => splitName(fact)[0]);
    return new Set([...this.begun, ...attached, ...this.members.filter((row) => this.hadDamage(row)).map((row) => row.id)]);
  }

  /** The number of a member's span, if it has one. */
  place(row) {
    return row.facts.get(this.rules.places[0])?.[0] ?? null;
  }

  typeLabel(type) {
    return t(this.rules.types.find((each) => each.id === type).label);
  }

  label(row) {
    return `${this.typeLabel(row.type)} ${row.id}`;
  }

  /** The member in the span before that corresponds to this one. */
  predecessor(row) {
    const alike = (place) => this.members.filter((each) => each.type === row.type && this.place(each) === place);
    return this.place(row) > 1 ? alike(this.place(row) - 1)[alike(this.place(row)).indexOf(row)] : undefined;
  }
}
