"""The parts in which rules are reviewed: each goal with its questions and rules, and the rest."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from spansage.engine.approval.meaning import SETTINGS, EntryKey, entry_digests
from spansage.engine.approval.records import ApprovalLog, PartReview
from spansage.engine.language.conditions import comparisons
from spansage.engine.language.knowledge import KnowledgeBase, ParsedRule
from spansage.engine.text import Text

_DIGEST_LENGTH = 12
# A name with a space cannot be a goal's.
_OTHER_PARTS = {
    "other verdict": Text(
        "The classes, and other rules that raise them", "判定区分とその他の判定ルール"
    ),
    "other advice": Text("Other advice", "その他の助言"),
    "other causes": Text("Causes", "損傷原因"),
    "other questions": Text("Other questions and derived facts", "その他の質問と導出項目"),
    "other settings": Text("Settings and vocabulary", "設定と語彙"),
}
_PART_OF_SECTION = {"facts": "other questions", "causes": "other causes"}


@dataclass(frozen=True)
class ReviewPart:
    """A part of the rules. `changed` lists the entries that differ from its last `review`."""

    id: str
    label: Text
    entries: list[EntryKey]
    digests: str
    review: PartReview | None
    changed: list[EntryKey]

    @property
    def is_reviewed(self) -> bool:
        """Whether it is now exactly as it was when it was reviewed."""
        return self.review is not None and self.review.entries == self.digests

    @property
    def removed(self) -> int:
        """The least number of entries that it has lost since its review."""
        return max(len(self.review.entries.split()) - len(self.entries), 0) if self.review else 0


def _goal_facts(kb: KnowledgeBase, name: str) -> Iterator[str]:
    goal = kb.goals[name]
    yield from (fact for table in goal.tables for fact in table.inputs)
    for condition in filter(None, (kb.condition_of(goal), *map(kb.condition_of, goal.tables))):
        yield from (test.name for test in comparisons(condition))


def _rule_part(parsed: ParsedRule, homes: dict[str, str]) -> str:
    then = parsed.rule.then
    if then.supports or then.opposes:
        return "other causes"
    if goals := [homes[name] for name in parsed.reads if name in homes]:
        return min(goals)
    if then.verdict or then.out_of_scope or then.contradiction:
        return "other verdict"
    return "other advice" if then.advise else "other questions"


def _grouped(kb: KnowledgeBase) -> dict[str, list[EntryKey]]:
    """Return the entries of each part. A fact that several goals read is in each of them."""
    parts: dict[str, list[EntryKey]] = defaultdict(list)
    homes = {name: name for name in kb.goals}
    for name in sorted(kb.goals):  # so that moving a goal moves no rule to another part
        facts = list(dict.fromkeys(_goal_facts(kb, name)))
        parts[name] = [("goals", name), *(("facts", fact) for fact in facts)]
        homes = dict.fromkeys(facts, name) | homes
    for section, name in entry_digests(kb):
        if section == "rules":
            parts[_rule_part(kb.rules[name], homes)].append((section, name))
        elif (section, name) == (SETTINGS, "verdict"):
            parts["other verdict"].insert(0, (section, name))
        elif section not in ("facts", "goals") or name not in homes:
            parts[_PART_OF_SECTION.get(section, "other settings")].append((section, name))
    order = [*kb.goals_behind(kb.top_goals), *_OTHER_PARTS]
    return {name: parts[name] for name in order if name in parts}


def review_parts(kb: KnowledgeBase, log: ApprovalLog) -> list[ReviewPart]:
    """Return the parts of the rules, children before their parents, each with its review."""
    short = {key: full[:_DIGEST_LENGTH] for key, full in entry_digests(kb).items()}
    parts = []
    for name, entries in _grouped(kb).items():
        digests = " ".join(sorted(short[key] for key in entries))
        reviews = [review for review in log.reviews if review.part == name]
        review = next(reversed([r for r in reviews if r.entries == digests] or reviews), None)
        seen = set(review.entries.split()) if review else set()
        changed = [key for key in entries if short[key] not in seen]
        label = _OTHER_PARTS.get(name) or kb.label(name)
        parts.append(ReviewPart(name, label, entries, digests, review, changed))
    return parts
