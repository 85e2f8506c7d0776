// What each tap does. An edit takes an inspection, and returns all its answers as they are afterwards.

import { MEMBER, qualify, splitName } from "../rules/chain.js";
import { freeId, isListing, proposedAgain, withNeededMembers, withoutMembers } from "../rules/needs.js";

const choice = (rules, fact, position) => rules.fact.get(fact).choices[position].id;
const without = (answers, names) => Object.fromEntries(Object.entries(answers).filter(([name]) => !names.includes(name)));

/** The names of what was found in a member, as opposed to what and where it is. */
function findingNames({ rules, answers }, id) {
  return Object.keys(answers).filter((name) => {
    const [member, fact] = splitName(name);
    const isKind = rules.fact.get(fact)?.optional && !rules.fact.get(fact).direction;
    return member === id && !isListing(rules, name) && !isKind;
  });
}

/** Say that the damage is growing once a finding becomes worse than last time, and unsay it if that is undone. */
function withGrowth(inspection, id, answers) {
  const { rules } = inspection;
  if (!rules.growthFact || !inspection.last) return answers;
  const after = inspection.withAnswers(answers);
  const [was, is] = [inspection, after].map((each) => (each.row(id) ? each.grown(each.row(id)).length : 0));
  const name = qualify(id, rules.growthFact);
  if (is === was || !after.row(id)?.owns(rules.fact.get(rules.growthFact).types)) return answers;
  if (is > was) return { ...answers, [name]: choice(rules, rules.growthFact, 1) };
  return is ? answers : without(answers, [name]);
}

/** Give an answer. Null is "don't know", and undefined withdraws it. */
export const answer = (id, fact, value) => (inspection) => {
  const { rules } = inspection;
  const name = qualify(id, fact);
  const answers = value === undefined ? without(inspection.answers, [name]) : { ...inspection.answers, [name]: value };
  if (rules.soundAnswer && rules.checklist.includes(fact) && ![undefined, choice(rules, fact, 0)].includes(value)) {
    answers[qualify(id, rules.soundAnswer)] = choice(rules, rules.soundAnswer, 1);
  }
  if (rules.shaping.includes(fact)) return proposedAgain(rules, inspection.answers, answers, inspection.membersInUse);
  return withGrowth(inspection, id, answers);
};

/** Say that members have no damage. The caller has asked before this replaces any finding. */
export const noDamage = (ids) => (inspection) => {
  const { rules } = inspection;
  const sound = ids.map((id) => [qualify(id, rules.soundAnswer), choice(rules, rules.soundAnswer, 0)]);
  return { ...without(inspection.answers, ids.flatMap((id) => findingNames(inspection, id))), ...Object.fromEntries(sound) };
};

/** Say that a member has no damage but what is recorded. What it had last time is never taken as absent. */
export const noOtherDamage = (id) => (inspection) => {
  const { rules } = inspection;
  const [row, answers] = [inspection.row(id), { ...inspection.answers }];
  const last = inspection.lastRow(row);
  const inDoubt = [...inspection.findings(last), ...inspection.findings(row)].map((fact) => fact.topic);
  for (const fact of rules.checklist) {
    const isUntouched = !inspection.isAnswered(row, fact) && !row.facts.has(fact) && !inDoubt.includes(fact);
    if (row.isOpen(fact) && isUntouched) answers[qualify(id, fact)] = choice(rules, fact, 0);
  }
  const compared = [...inspection.findings(last), ...inspection.findings(row)];
  const isUnchanged = last && compared.every((f) => row.facts.has(f.id) && last.facts.has(f.id)) && !inspection.grown(row).length;
  if (isUnchanged && rules.growthFact && row.isOpen(rules.growthFact) && !inspection.isAnswered(row, rules.growthFact)) {
    answers[qualify(id, rules.growthFact)] = choice(rules, rules.growthFact, 0);
  }
  return answers;
};

/** Give a member the findings of another. Its growth is its own. */
export const copyMember = (from, to) => (inspection) => {
  const facts = findingNames(inspection, from).map((name) => splitName(name)[1]);
  const copies = facts.filter((fact) => fact !== inspection.rules.growthFact)
    .map((fact) => [qualify(to, fact), inspection.answers[qualify(from, fact)]]);
  return withGrowth(inspection, to, { ...Object.fromEntries(copies), ...inspection.answers });
};

export const addMember = (type, id, place) => ({ rules, answers }) => ({
  ...answers,
  [qualify(id, MEMBER)]: type,
  ...(place ? { [qualify(id, rules.places[0])]: place } : {}),
});

export const removeMember = (id) => ({ answers }) => withoutMembers(answers, [id]);
export const addNeededMembers = ({ rules, answers }) => withNeededMembers(rules, answers);
export const nextId = (inspection, type) =>
  freeId(inspection.rules, type, new Set([...inspection.members.map((row) => row.id), ...inspection.membersInUse]));

/** Whether a tap meant for many members may answer for this one: nothing is recorded, now or last time. */
export const isBlank = (inspection, row) => !inspection.membersInUse.has(row.id);

/** The members of the span before from which a span can start, each with the one that takes its findings. */
export function spanCopies(inspection, place) {
  const here = inspection.members.filter((row) => inspection.place(row) === place);
  // Supports stand between spans, and are not repeated in each.
  const counted = inspection.rules.needs.filter((need) => !need.different && need.atLeast !== 1).flatMap((need) => need.members);
  return inspection.members
    .filter((row) => inspection.place(row) === place - 1 && inspection.begun.has(row.id) && !counted.includes(row.type))
    .map((from) => ({ from, to: here.find((row) => inspection.predecessor(row) === from) }))
    .filter(({ to }) => !to || isBlank(inspection, to));
}

/** Start a span from the one before: add the members that it lacks, and give them the same findings. */
export const copySpan = (place) => (inspection) => {
  for (const { from, to } of spanCopies(inspection, place)) {
    const id = to?.id ?? nextId(inspection, from.type);
    if (!to) inspection = inspection.withAnswers(addMember(from.type, id, place)(inspection));
    inspection = inspection.withAnswers(copyMember(from.id, id)(inspection));
  }
  return inspection.answers;
};
