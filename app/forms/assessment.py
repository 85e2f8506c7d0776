"""The draft of each component's A to C and of its causes. What is unknown stays empty."""

from dataclasses import dataclass

from spansage.engine.explanation.results import CauseResult, Diagnosis, MemberResult
from spansage.engine.text import Text
from spansage.forms import terms
from spansage.render import members as wording
from spansage.render.summaries import RATINGS

WORST_RATING = "C"
RULED_OUT_FROM = 0.5  # the belief against a cause; a cause is likely from the same belief for it
# The events that an inspector sees and grades, by the facts that show them.
_GRADED_EVENTS = {"coating": ("coating", "corrosion"), "scour": ("scour",)}
_OTHER_CAUSES = ("carbonation", "frost")
_HAS_FACTS = {"connection": "has_bearings", "joints": "has_joints"}

_NOT_SEEN = Text("Not all was inspected", "未確認の箇所あり")
_NOT_RATED = Text("Not judged by the rules", "ルールの評価対象外")
_NO_RECORD = Text("No member is recorded", "部材の記録なし")
_B_OR_WORSE = Text("{situations}: B or worse", "{situations}はB以上")


def rating_of(member: MemberResult, situation: str) -> str:
    """Return a member's letter for a situation, which is empty if it is unknown."""
    return str(member.summaries.get(f"{situation}_rating") or "")


@dataclass(frozen=True)
class ComponentAssessment:
    """One row of forms 1 and 3. With `may_reassure` false, it gives only C and "present"."""

    result: Diagnosis
    name: str
    may_reassure: bool

    @property
    def members(self) -> list[MemberResult]:
        """The members that belong to it."""
        return [m for m in self.result.members if m.groups.get("component") == self.name]

    @property
    def is_absent(self) -> bool:
        """Whether the bridge is known to have no such component."""
        values = {name: found.value for name, found in self.result.facts.items()}
        if self.members or self.name not in _HAS_FACTS:
            return False
        has_it = values.get(_HAS_FACTS[self.name])
        return has_it == "no" or (has_it is None and values.get("form") == "culvert")

    @property
    def is_settled(self) -> bool:
        """Whether all of its members are listed, inspected and free of doubt."""
        verdict = self.result.verdict
        lacks_members = any(not need.members for need in wording.shared_needs(self.result))
        is_open = lacks_members or verdict.doubts or not verdict.in_scope
        return bool(self.members) and not is_open and all(m.verdict.complete for m in self.members)

    def rating(self, situation: str) -> Text | None:
        """Return its letter, or None if the truth could be worse than what is known."""
        if self.is_absent:
            return terms.NOT_APPLICABLE
        letters = [rating_of(member, situation) for member in self.members]
        if WORST_RATING in letters:
            return Text(WORST_RATING)
        is_known = self.may_reassure and self.is_settled and all(letters)
        return Text(max(letters)) if is_known else None

    def event(self, event: str) -> Text | None:
        """Return whether it shows one of form 3's events, or None if that is not established."""
        if self.is_absent or event in terms.EVENTS_RULED_OUT[self.name]:
            return terms.NOT_APPLICABLE
        causes, graded = self._causes(event), _GRADED_EVENTS.get(event, ())
        grades = [m.facts[f].value for m in self.members for f in graded if f in m.facts]
        if set(grades) - {"a"} or any(self._shows(cause) for cause in causes):
            return terms.PRESENT
        is_excluded = all(self._excludes(cause, is_graded=bool(graded)) for cause in causes)
        is_known = self.may_reassure and self.is_settled and (causes or graded)
        return terms.ABSENT if is_known and is_excluded else None

    def premises(self) -> Text:
        """Return what limits this row's draft."""
        if self.is_absent:
            return Text()
        if not self.members:
            return _NOT_RATED if self.name == "fail_safe" else _NO_RECORD
        open_ = wording.joined(
            label
            for situation, label in terms.SITUATIONS.items()
            if self.rating(situation) is None
            and any(rating_of(member, situation) == "B" for member in self.members)
        )
        texts = [Text() if self.is_settled else _NOT_SEEN]
        texts += [_B_OR_WORSE.format(situations=open_)] if open_ else []
        return wording.joined(filter(None, texts), Text(". ", "。"))

    def remarks(self) -> Text:
        """Return the dangers that its members pose, and the causes behind "other"."""
        own = {member.id for member in self.members}
        dangers = self.result.summaries.get(wording.DANGERS)
        texts = [
            wording.labelled(value.label, wording.id_list(ids, 4))
            for value in (dangers.values.values() if dangers else ())
            if (ids := [name for name in value.members if name in own])
        ]
        if others := [cause.label for cause in self._causes("other") if self._shows(cause)]:
            texts.append(wording.labelled(terms.OTHER, wording.joined(others)))
        return wording.joined(texts, Text(". ", "。"))

    def _causes(self, event: str) -> list[CauseResult]:
        names = _OTHER_CAUSES if event == "other" else (event,)
        return [cause for cause in self.result.causes if cause.id in names]

    def _shows(self, cause: CauseResult) -> bool:
        own = {member.id for member in self.members}
        return cause.likely and any(rule.member in own for rule in cause.reasons_for)

    def _excludes(self, cause: CauseResult, *, is_graded: bool) -> bool:
        """Tell whether nothing here speaks for a cause, and it has no damage left to explain."""
        own = {None, *(member.id for member in self.members)}
        if any(rule.member in own for rule in cause.reasons_for):
            return False
        damage = [member.facts.get("damage") for member in self.members]
        is_undamaged = all(found and found.value == "no" for found in damage)
        return is_graded or is_undamaged or cause.against >= RULED_OUT_FROM


def bridge_rating(result: Diagnosis, situation: str, may_reassure: bool) -> Text | None:
    """Return the whole bridge's letter, or None if the truth could be worse."""
    values = result.summaries[RATINGS].values if RATINGS in result.summaries else {}
    if (worst := values.get(f"{situation}_rating")) is None or worst.value is None:
        return None
    is_known = may_reassure and worst.complete and result.verdict.complete
    return Text(str(worst.value)) if is_known or worst.value == WORST_RATING else None
