"""Changes to the settings, needs, types of member, causes, summaries and uses."""

from collections.abc import Hashable, Iterator, Mapping

from spansage.engine.approval.meaning import written_notice
from spansage.engine.checks.findings import file_and_line
from spansage.engine.checks.versions.entries import (
    DETAIL,
    WHOLE,
    Kind,
    RuleChange,
    Subject,
    SubjectKind,
    entry_changes,
    matched,
    pairs,
)
from spansage.engine.checks.versions.values import content, differences
from spansage.engine.language.describing import (
    need_text,
)
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import (
    MainFile,
    Need,
    RuleFile,
)
from spansage.engine.reading.models import Model
from spansage.engine.text import Text

_NEED = Text('The need "{label}"', "判定に必要な情報「{label}」")
_NEED_IN_FULL = Text(": {need}", "（{need}）")
_NEED_CHANGED = Text("it was {old}; it is now {new}", "「{old}」から「{new}」に変更")


def setting_changes(old: KnowledgeBase, new: KnowledgeBase) -> Iterator[RuleChange]:
    """Yield the changes to all but the facts, goals and rules."""
    for compare in (_settings, _needs, _named_settings):
        yield from compare(old, new)


def _general_settings(kb: KnowledgeBase) -> MainFile:
    """Return kb.yaml without the needs and the types of member, which are compared one by one."""
    verdict, members = kb.main.verdict, kb.main.members
    return kb.main.model_copy(
        update={
            "parts": kb.parts,
            "notice": written_notice(kb),  # an approval changes no rule
            "verdict": verdict and verdict.model_copy(update={"needs": []}),
            "members": members and members.model_copy(update={"types": {}}),
        }
    )


def _settings(old_kb: KnowledgeBase, new_kb: KnowledgeBase) -> Iterator[RuleChange]:
    old, new = map(_general_settings, (old_kb, new_kb))
    apart = (*RuleFile.model_fields.keys() - {"parts"}, "use")
    yield from entry_changes(Subject("setting", new.id), old, new, *apart)
    policies = old_kb.maintenance, new_kb.maintenance
    yield from entry_changes(Subject("setting", "maintenance"), *policies)
    yield from entry_changes(
        Subject("setting", "remarks"), old_kb.remarks, new_kb.remarks, "examples"
    )


def _named_settings(old_kb: KnowledgeBase, new_kb: KnowledgeBase) -> Iterator[RuleChange]:
    sections: list[dict[SubjectKind, Mapping[str, Model]]] = [
        {
            "use": {use.kb: use for use in kb.main.use},
            "member_type": kb.member_types,
            "cause": kb.causes,
            "summary": kb.summaries,
        }
        for kb in (old_kb, new_kb)
    ]
    for kind in sections[0]:
        for name, old, new in pairs(sections[0][kind], sections[1][kind]):
            yield from entry_changes(Subject(kind, name), old, new)


def _needs(old_kb: KnowledgeBase, new_kb: KnowledgeBase) -> Iterator[RuleChange]:
    old, new = (kb.main.verdict.needs if kb.main.verdict else [] for kb in (old_kb, new_kb))
    keys = (lambda need: repr(content(need)), lambda need: need.label, _requirement)
    subject, route = Subject("setting", new_kb.id), ("verdict", "needs")
    for i, j in matched(old, new, keys):
        need = new[j - 1] if j else old[(i or 0) - 1]
        name, place = _NEED.format(label=need.label), file_and_line(need.place())
        if not (i and j):
            kind: Kind = "added" if j else "removed"
            detail = _NEED_IN_FULL.format(need=need_text(new_kb if j else old_kb, need))
            message = WHOLE[kind].format(subject=name, detail=detail)
            yield RuleChange(kind, subject, route, *place, message)
            continue
        before, after = need_text(old_kb, old[i - 1]), need_text(new_kb, need)
        # What the words leave out is given key by key.
        in_words = [key for key in content(need) if key not in ("label", "when")]
        if before != after and _requirement(old[i - 1]) != _requirement(need):
            detail = _NEED_CHANGED.format(old=before, new=after)
            message = DETAIL.format(subject=name, detail=detail)
            yield RuleChange("changed", subject, route, *place, message)
        for each in differences(old[i - 1], need, in_words):
            message = DETAIL.format(subject=name, detail=each.text)
            yield RuleChange("changed", subject, route, *place, message, each.is_wording)


def _requirement(need: Need) -> Hashable:
    return repr(content(need, ("label", "when")))
