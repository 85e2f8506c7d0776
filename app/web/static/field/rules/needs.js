// What a full verdict still needs, and the members that a bridge must have.

import { MEMBER, evaluate, qualify, splitName } from "./chain.js";

const binds = (row, need) => row.owns(need.types) && row.holds(need.if);
const wanted = (own, need) => (typeof need.atLeast === "string" ? own.facts.get(need.atLeast)?.[1] : need.atLeast);

/** Pieces of one member, such as Pw0101 and Pb0101, count once. */
function wholeMember(rules, need, id) {
  for (const type of rules.types.filter((each) => need.members.includes(each.id) && each.pieces.length)) {
    const codes = type.pieces.map((code) => code.replace(/[^\p{L}\p{N}]/gu, "\\$&")).join("|");
    id = id.replace(new RegExp(`(^|[^a-z])(?:${codes})(?=\\d)`, "gi"), `$1${type.id} `);
  }
  return id;
}

function isMet(row, need, members) {
  if (need.members.length) {
    const rows = members.filter((member) => need.members.includes(member.type));
    const key = (member) => (need.different ? member.facts.get(need.different)?.[0] : wholeMember(row.rules, need, member.id));
    return new Set(rows.map(key).filter((each) => each !== undefined)).size >= wanted(row, need);
  }
  const isKnown = (name) => row.facts.has(name);
  if (!need.types) {
    return need.anyOf.some((group) => group.every(isKnown)) || (need.onlyOpen && !row.isOpen(need.anyOf[0][0]));
  }
  const isNeeded = (name) => (need.onlyOpen ? row.isOpen(name) : row.has(name));
  const isOwn = (group) => {
    const types = group.flatMap((name) => row.rules.fact.get(name).types ?? []);
    return !types.length || row.owns(types);
  };
  return need.anyOf.some((group) => isOwn(group) && group.every((name) => isKnown(name) || !isNeeded(name)));
}

/** Return the needs of a member, or of the whole case, that are not met. */
export const unmetNeeds = (row, members) => row.rules.needs.filter((need) => binds(row, need) && !isMet(row, need, members));

export function freeId(rules, type, taken) {
  const { code } = rules.types.find((each) => each.id === type);
  for (let number = 1; ; number++) {
    const id = code + String(number).padStart(Math.min(code.length, 2), "0");
    if (!taken.has(id)) return id;
  }
}

export function isListing(rules, name) {
  const [member, fact] = splitName(name);
  return member !== null && (fact === MEMBER || rules.places.includes(fact));
}

export const withoutMembers = (answers, ids) =>
  Object.fromEntries(Object.entries(answers).filter(([name]) => !ids.includes(splitName(name)[0])));

const typesOf = (answers) =>
  new Map(Object.entries(answers).map(([name, value]) => [...splitName(name), value])
    .filter(([member, fact]) => member !== null && fact === MEMBER).map(([member, , type]) => [member, type]));

/** The needs for members that apply, each with how many. There are none until the bridge is described. */
function demand(rules, answers) {
  const { own, members } = evaluate(rules, answers);
  const describes = (need) => need.anyOf.flat().some((name) => rules.shaping.includes(name));
  if (unmetNeeds(own, members).some(describes)) return [];
  return rules.needs.filter((need) => need.members.length && binds(own, need)).map((need) => [need, wanted(own, need) ?? 1]);
}

/** The place of each member that a need still lacks. */
function vacancies(rules, answers, need, present, number) {
  if (!need.different) return Array(Math.max(number - present.length, 0)).fill({});
  const { choices, range } = rules.fact.get(need.different);
  const places = present.map((id) => answers[qualify(id, need.different)] ?? null);
  const held = new Set(places.filter((place) => place !== null));
  const first = range ? Math.max(range[0], 1) : 0;
  const count = range ? Math.min(range[1] - first + 1, number + held.size) : choices.length;
  const values = Array.from({ length: count }, (_, n) => (range ? first + n : choices[n].id));
  const unplaced = places.filter((place) => place === null).length;
  const free = values.filter((value) => !held.has(value)).slice(unplaced, Math.max(number - held.size, 0));
  return free.map((value) => ({ [need.different]: value }));
}

function filled(rules, answers, demanded) {
  const [result, types] = [{ ...answers }, typesOf(answers)];
  for (const [need, number] of demanded) {
    const present = [...types.keys()].filter((id) => need.members.includes(types.get(id)));
    for (const place of vacancies(rules, result, need, present, number)) {
      const id = freeId(rules, need.members[0], types);
      types.set(id, need.members[0]);
      for (const [fact, value] of Object.entries({ [MEMBER]: need.members[0], ...place })) result[qualify(id, fact)] = value;
    }
  }
  return result;
}

/** Add the members that the bridge must have and lacks. */
export const withNeededMembers = (rules, answers) => filled(rules, answers, demand(rules, answers));

/** Replace the proposed members after the bridge's shape has changed. Those in `keep` stay. */
export function proposedAgain(rules, before, after, keep) {
  const proposed = typesOf(filled(rules, {}, demand(rules, before)));
  const unused = [...typesOf(after)].filter(([id, type]) => proposed.get(id) === type && !keep.has(id));
  return withNeededMembers(rules, withoutMembers(after, unused.map(([id]) => id)));
}
