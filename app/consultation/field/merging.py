"""Merge a device's changes into answers that someone else may have changed meanwhile."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from spansage.consultation.consultation import Consultation
from spansage.consultation.evaluation_queue import consultation_state
from spansage.consultation.growth import severity
from spansage.consultation.replies import as_stored, read_stored
from spansage.engine.consultation.answers import Replies
from spansage.engine.consultation.proposals import is_listing
from spansage.engine.consultation.state import Progress
from spansage.engine.errors import InputError, quote
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER
from spansage.engine.reading.answers import Answer, parse_answers
from spansage.engine.reading.members import qualify, split_name
from spansage.engine.text import Text
from spansage.storage.errors import Conflict
from spansage.storage.records.field import AnswerVersion, Clashes, FieldChanges, open_clashes

_NO_CLASH = Text(
    "{name} has no such clash to settle", "{name} に、該当する未解決の食い違いはありません"
)
_OTHER_TYPE = Text(
    "someone else has listed {id} as another type of member; use another id",
    "部材 {id} は、ほかの人が別の種類で登録しています。別の番号を使ってください",
)


class AnswerChange(NamedTuple):
    """One answer as the device last saw it, and as it is now. None is unknown."""

    name: str
    was: Answer | None
    value: Answer | None
    withdrawn: bool = False


@dataclass
class AnswerMerge:
    """Answers and open clashes, while one device's changes are applied to them."""

    kb: KnowledgeBase
    replies: dict[str, Answer | None]
    clashes: dict[str, Sequence[AnswerVersion]]
    authors: Mapping[str, str]  # who gave each stored answer
    source: str
    by: str

    def apply(self, changes: Sequence[AnswerChange], listing: Replies) -> None:
        """Apply one operation, or raise InputError and change nothing.

        `listing` has the type and place of the members that it touches, in case one was removed.
        """
        before = dict(self.replies), dict(self.clashes)
        try:
            self._restore_members(changes, listing)
            for change in sorted(changes, key=self._removes_member):
                self._apply(change)
            touched = {split_name(change.name)[0] for change in changes}
            given = {n: a for n, a in self.replies.items() if split_name(n)[0] in touched}
            parse_answers(self.kb.facts, as_stored(self.kb, given))
        except InputError:
            self.replies, self.clashes = before
            raise

    def _removes_member(self, change: AnswerChange) -> bool:
        return change.value is None and is_listing(self.kb, change.name)

    def _restore_members(self, changes: Sequence[AnswerChange], listing: Replies) -> None:
        members = {split_name(change.name)[0] for change in changes if change.value is not None}
        for member in sorted(filter(None, members)):
            name = qualify(member, MEMBER)
            if name not in self.replies:
                self.replies |= {n: a for n, a in listing.items() if split_name(n)[0] == member}
            elif listing.get(name, self.replies[name]) != self.replies[name]:
                raise InputError(_OTHER_TYPE.format(id=quote(member)))

    def _apply(self, change: AnswerChange) -> None:
        name, held = change.name, self.replies.get(change.name)
        if self._removes_member(change) and self._has_findings(split_name(name)[0]):
            return  # someone else has recorded something on it
        if name not in self.clashes:
            if held in (change.was, change.value):
                self._put(change)
                return
            if change.value is None and change.was is None:
                return  # "don't know" yields to someone who did know
        self._clash(change)

    def _has_findings(self, member: str | None) -> bool:
        names = (name for name, answer in self.replies.items() if answer is not None)
        return any(split_name(n)[0] == member and not is_listing(self.kb, n) for n in names)

    def _put(self, change: AnswerChange) -> None:
        member, fact = split_name(change.name)
        if change.value is None and member is not None and fact == MEMBER:
            self.replies = {n: a for n, a in self.replies.items() if split_name(n)[0] != member}
        elif change.withdrawn:
            self.replies.pop(change.name, None)
        elif change.value or member is None or qualify(member, MEMBER) in self.replies:
            self.replies[change.name] = change.value

    def _clash(self, change: AnswerChange) -> None:
        name = change.name
        held, value = (
            as_stored(self.kb, {name: a})[name] for a in (self.replies.get(name), change.value)
        )
        versions = self.clashes.get(name) or [AnswerVersion("", self.authors.get(name, ""), held)]
        versions = [version for version in versions if version.source != self.source]
        self.clashes[name] = [*versions, AnswerVersion(self.source, self.by, value)]
        answers = [read_stored(self.kb, name, version.value) for version in self.clashes[name]]
        known = list(dict.fromkeys(answer for answer in answers if answer is not None))
        worst = max(known, key=lambda answer: self._severity(name, answer), default=None)
        self._put(AnswerChange(name, None, worst))
        if len(set(answers)) == 1:
            del self.clashes[name]

    def _severity(self, name: str, answer: Answer) -> float:
        """By the fact's own order or, where it has none, by the class that the answer leads to."""
        if (fact := self.kb.facts[name]).direction:
            return severity(fact, answer)
        verdict = consultation_state(self.kb, Progress({**self.replies, name: answer})).verdict
        return self.kb.classes.index(verdict.class_) if verdict.class_ else 0.5  # worse than sound

    def to_store(self, operations: Sequence[str], before: Clashes) -> FieldChanges:
        """Return the receipts and clashes to store with the answers."""
        return FieldChanges(operations, self.clashes, [n for n in before if n not in self.clashes])


def settle_clash(consultation: Consultation, name: str, choice: int) -> Consultation:
    """Close a clash by taking one of its answers. A milder one is reviewed as any other edit is."""
    versions = open_clashes(consultation.database, consultation.record.id).get(name, [])
    if not 0 <= choice < len(versions):
        raise Conflict(_NO_CLASH.format(name=quote(name)))
    answer = read_stored(consultation.kb, name, versions[choice].value)
    replies = dict(consultation.replies) | ({name: answer} if name in consultation.replies else {})
    return consultation.with_replies(replies, FieldChanges(settled=[name]))
