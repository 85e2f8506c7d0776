"""What a reader needs first from a diagnosis: its reasons, and what to do."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from spansage.engine.explanation.results import Diagnosis, FiredRule, MemberResult
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER
from spansage.engine.reading.members import split_name
from spansage.engine.text import Text
from spansage.render import members, summaries, words
from spansage.render.members import SharedRule

MAX_MEMBER_ROWS = 24  # of the short report; further members are listed by class

WHAT_TO_DO = Text("What to do", "必要な対応")
_COMPLETE = Text("Complete the inspection", "点検を完了する")
_ASK_AN_ENGINEER = Text("Have an engineer give the class", "技術者が判定を行う")
# What each statutory class calls for. A stored bridge has dated actions in their place.
_CLASS_STEPS = {
    "I": Text("Inspect again at the next periodic inspection", "次回の定期点検で状態を確認する"),
    "II": Text("Plan preventive work", "予防保全の措置を計画する"),
    "III": Text(
        "Repair or strengthen early, before the next periodic inspection",
        "次回の定期点検を待たず、早期に補修・補強などの措置を行う",
    ),
    "IV": Text(
        "Restrict or close the bridge at once, until it is made safe",
        "安全が確保されるまで、直ちに通行規制または通行止めとする",
    ),
}


@dataclass(frozen=True)
class NextStep:
    """Something to do, with its date and its reason where those are known."""

    title: Text
    when: Text = Text()
    why: Text = Text()


def class_steps(result: Diagnosis, kb: KnowledgeBase | None) -> Iterator[NextStep]:
    """Yield what a verdict calls for, for a result that has no stored history."""
    verdict = result.verdict
    is_statutory = tuple(members.class_order(result, kb)) == members.STATUTORY_CLASSES
    if is_statutory and verdict.class_ in _CLASS_STEPS:
        yield NextStep(_CLASS_STEPS[verdict.class_])
    if not verdict.in_scope:
        yield NextStep(_ASK_AN_ENGINEER)
    elif verdict.missing:
        yield NextStep(_COMPLETE)


def deciding_reasons(result: Diagnosis) -> list[SharedRule]:
    """Return the rules that give the class, each once."""
    return members.shared_rules(words.deciding_reasons(result.verdict))


def milder_reasons(result: Diagnosis) -> list[SharedRule]:
    """Return the rules that give a milder class than the verdict's, each once."""
    verdict = result.verdict
    return members.shared_rules(
        reason for reason in verdict.reasons if reason.raises_to not in (None, verdict.class_)
    )


def ranked_advice(result: Diagnosis) -> list[SharedRule]:
    """Return the advice: on an emergency, on dangers, on what gives the class, then the rest."""
    dangers = (
        result.summaries[members.DANGERS].values if members.DANGERS in result.summaries else {}
    )
    dangerous = _facts_read([rule for value in dangers.values() for rule in value.reasons])
    deciding = _facts_read(words.deciding_reasons(result.verdict))
    advice = members.shared_rules(result.advice)
    # Knowledge bases put their advice to close a bridge first.
    first = advice[:1] if result.verdict.is_severest else []

    def rank(shared: SharedRule) -> tuple[int, bool]:
        read = _facts_read([rule for rule in result.advice if rule.rule == shared.rule.rule])
        # Advice on a danger reads only what makes the danger, and more of it than other advice.
        return -len(read) if read <= dangerous else 0, read.isdisjoint(deciding)

    return first + sorted(advice[len(first) :], key=rank)


def _facts_read(rules: Sequence[FiredRule]) -> set[str]:
    return {name for rule in rules for name in rule.facts if split_name(name)[1] != MEMBER}


def cautions(result: Diagnosis) -> list[Text]:
    """Return what keeps the verdict in doubt, and then the result's other notes."""
    return [*(doubt.text for doubt in result.verdict.doubts), *words.other_notes(result)]


def danger_lines(result: Diagnosis, kb: KnowledgeBase | None) -> list[tuple[str, Text]]:
    """Return each danger on one line, after its state: found, not-known or clear."""
    summary, lines = result.summaries.get(members.DANGERS), []
    for name, value in summary.values.items() if summary else ():
        line = members.labelled(value.label, summaries.summary_value(value, name, kb))
        if value.members:
            line += Text(" ({ids})", "（{ids}）").format(ids=members.id_list(value.members))
        is_found = value.members or value.reasons
        lines.append(("found" if is_found else "clear" if value.complete else "not-known", line))
    return lines


def needs_line(result: Diagnosis, limit: int = 5) -> Text:
    """Return what a full verdict needs, on one line that counts the needs past the limit."""
    needs = [members.need_text(need) for need in members.shared_needs(result)]
    if rest := len(needs[limit:]):
        needs[limit:] = [Text(f"and {rest} more", f"ほか{rest}件")]
    return members.joined(needs, Text(" / ", "／"))


def member_rows(
    result: Diagnosis, classes: Sequence[str]
) -> tuple[list[list[MemberResult]], dict[Text, list[str]]]:
    """Return the worst members, alike ones together, and the other notable ones by class."""
    notable = {member.id for member in members.notable_and_sound(result, classes)[0]}
    rows = [
        listed
        for alike in members.alike_members(result, classes)
        if (listed := [member for member in alike if member.id in notable])
    ]
    others: dict[Text, list[str]] = {}
    for member in (member for row in rows[MAX_MEMBER_ROWS:] for member in row):
        name = members.class_name(member.class_, member.verdict.complete, classes)
        others.setdefault(name, []).append(member.id)
    return rows[:MAX_MEMBER_ROWS], others
