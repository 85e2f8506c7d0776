"""Check each kind of expectation over all the combinations of one test case."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from spansage.engine.checks.cases.reading import ParsedCase, advice_causes, advice_rules
from spansage.engine.checks.cases.results import CaseResults
from spansage.engine.checks.cases.schema import NO_CLASS_WORD, Expectation, OtherCase
from spansage.engine.inference.evaluation import NO_CLASS, Evaluation
from spansage.engine.inference.evidence import Mask
from spansage.engine.inference.findings import Interval
from spansage.engine.inference.needs import is_open
from spansage.engine.language.describing import OR, joined
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import Answer, describe
from spansage.engine.text import Text

SCORE_TOLERANCE = 1e-6
ALLOWED_RISE = 0.5  # sampling soundness at every 5 points makes scores ripple by less than this

UNKNOWN = Text("unknown", "不明")
_NO_CLASS = Text("none", "判定なし")
_EXPECTED = Text(
    "{what}: expected {wanted}, found {found}.", "{what}：期待値は{wanted}、結果は{found}です。"
)
_CLASS = Text("Class", "判定区分")
_CLASS_OF = Text("Class of {member}", "{member} の判定区分")
_GOVERNS = Text("Governing member", "判定を決める部材")
_CAUSES = Text("Likely causes", "推定される原因")
_SUPPORTED = Text("{cause} ({support:.2f})", "{cause}（{support:.2f}）")
_NONE = Text("none", "なし")
_FLAGS = {
    "complete": Text("Enough known for a full verdict", "判定に必要な情報の充足"),
    "in_scope": Text("In scope", "適用範囲内"),
}
_YES_NO = {True: Text("yes", "はい"), False: Text("no", "いいえ")}
_RANGE = Text("{low:g} to {high:g}", "{low:g}〜{high:g}")
_NO_ADVICE = Text('The advice "{name}" was not given.', "助言「{name}」が示されませんでした。")
_NOT_FIRED = Text("The rule {name} did not fire.", "ルール {name} が適用されませんでした。")
_FIRED = Text("The rule {name} fired.", "ルール {name} が適用されました。")
_NOT_ASKED = Text("The question {name} stayed closed.", "質問 {name} が開かれませんでした。")
_NOT_WORSE = Text(
    '{what} is {found}, which is not worse than {other} in "{case}".',
    "{what}は{found}で、「{case}」の{other}より悪くありません。",
)
_ROSE = Text(
    "{what} goes from {other} to {found} as {fact} gets worse.",
    "{fact}が悪化したとき、{what}が{other}から{found}になります。",
)
_LEVEL = Text(
    "{what} never falls as {fact} gets worse.", "{fact}が悪化しても{what}が下がりません。"
)


class UnmetExpectation(NamedTuple):
    """An expectation that one combination, `row`, does not meet. `goal` or `rules` explain it."""

    route: tuple[str, ...]
    row: int
    message: Text
    goal: str | None = None
    rules: tuple[str, ...] = ()
    member: str | None = None


@dataclass(frozen=True)
class ExpectationChecker:
    """A checker of one case. `results` has those of every case, and `own` this one's."""

    case: ParsedCase
    own: CaseResults
    results: Mapping[str, CaseResults]

    def unmet(self, expect: Expectation) -> Iterator[UnmetExpectation]:
        """Yield the expectations that are not met."""
        if expect.classes:
            yield from self._class(expect.classes)
        for member, classes in expect.members.items():
            yield from self._class(classes, member)
        if expect.governs is not None:
            yield from self._governs(expect.governs)
        if expect.causes is not None:
            yield from self._causes(expect.causes)
        yield from self._flags(expect)
        for goal, limits in expect.scores.items():
            yield from self._score_within(goal, limits)
        for advice in expect.advice:
            yield from self._advice(advice)
        yield from self._rules(expect)
        for name in expect.asks:
            yield from self._asks(name)
        for name, wanted in self.case.facts.items():
            yield from self._fact(name, wanted)
        if expect.worse_than:
            yield from self._worse_than(expect.worse_than)
        for goal in expect.falls:
            yield from self._falls(goal)

    @property
    def kb(self) -> KnowledgeBase:
        """The rules that are tested."""
        return self.own.record.memory.kb

    def _class_text(self, position: int) -> Text:
        return _NO_CLASS if position == NO_CLASS else Text(self.kb.classes[position])

    def _class(self, names: list[str], member: str | None = None) -> Iterator[UnmetExpectation]:
        classes, verdict = self.kb.classes, self.own.of(member).verdict
        allowed = [classes.index(name) if name in classes else NO_CLASS for name in names]
        for row in _first_not(np.isin(verdict, allowed)):
            wanted = joined((_NO_CLASS if name == NO_CLASS_WORD else name for name in names), OR)
            what = _CLASS if member is None else _CLASS_OF.format(member=member)
            message = _EXPECTED.format(
                what=what, wanted=wanted, found=self._class_text(verdict[row])
            )
            route = ("class",) if member is None else ("members", member)
            yield UnmetExpectation(route, row, message, member=member)

    def _governs(self, wanted: str) -> Iterator[UnmetExpectation]:
        found = self.own.governing()
        for row in _first_not(np.array([(name or NO_CLASS_WORD) == wanted for name in found])):
            message = _EXPECTED.format(what=_GOVERNS, wanted=wanted, found=found[row] or _NONE)
            yield UnmetExpectation(("governs",), row, message)

    def _causes(self, wanted: list[str]) -> Iterator[UnmetExpectation]:
        record, rows = self.own.record, self.own.rows
        likely = {name: self.own.is_likely(name) for name in self.kb.causes}
        met = np.logical_and.reduce([rows >= 0, *(likely[n] == (n in wanted) for n in likely)])
        for row in _first_not(met):
            shown = {
                name: _SUPPORTED.format(cause=name, support=support[rows[row]])
                for name, (support, _) in record.support.items()
            }
            found = joined(shown[name] for name in likely if likely[name][row]) or _NONE
            expected = joined(shown[name] for name in wanted) or _NONE
            message = _EXPECTED.format(what=_CAUSES, wanted=expected, found=found)
            wrong = {name for name in likely if likely[name][row] != (name in wanted)}
            rules = [
                name
                for name, parsed in self.kb.rules.items()
                if wrong & {*parsed.rule.then.supports, *parsed.rule.then.opposes}
                and record.concluded(name)[rows[row]]
            ]
            yield UnmetExpectation(("causes",), row, message, rules=tuple(rules))

    def _flags(self, expect: Expectation) -> Iterator[UnmetExpectation]:
        for key, what in _FLAGS.items():
            if (wanted := getattr(expect, key)) is not None:
                for row in _first_not(getattr(self.own.record, key)[self.own.rows] == wanted):
                    words = {"wanted": _YES_NO[wanted], "found": _YES_NO[not wanted]}
                    yield UnmetExpectation((key,), row, _EXPECTED.format(what=what, **words))

    def _score_within(
        self, name: str, limits: tuple[float, float] | None
    ) -> Iterator[UnmetExpectation]:
        member, goal = self.case.split(name)
        scores = self.own.of(member).scores(goal)
        if limits is None:
            met, wanted = np.isnan(scores), UNKNOWN
        else:
            met = (scores >= limits[0] - SCORE_TOLERANCE) & (scores <= limits[1] + SCORE_TOLERANCE)
            wanted = _RANGE.format(low=limits[0], high=limits[1])
        for row in _first_not(met):
            message = _EXPECTED.format(what=name, wanted=wanted, found=score_text(scores[row]))
            yield UnmetExpectation(("scores", name), row, message, goal, member=member)

    def _advice(self, name: str) -> Iterator[UnmetExpectation]:
        member, wanted = self.case.split(name)
        results, rules = self.own.of(member), advice_rules(self.kb, wanted)
        given = [results.record.concluded(rule)[results.rows] for rule in rules]
        given += [self.own.is_likely(cause) for cause in advice_causes(self.kb, wanted)]
        for row in _first_not(np.any(given, axis=0) & results.record.in_scope[results.rows]):
            message = _NO_ADVICE.format(name=name)
            yield UnmetExpectation(("advice",), row, message, rules=tuple(rules), member=member)

    def _rules(self, expect: Expectation) -> Iterator[UnmetExpectation]:
        for key, fires, wording in (("fires", True, _NOT_FIRED), ("silent", False, _FIRED)):
            for name in getattr(expect, key):
                member, rule = self.case.split(name)
                for row in _first_not(self.own.of(member).fired(rule) == fires):
                    message = wording.format(name=name)
                    yield UnmetExpectation((key,), row, message, rules=(rule,), member=member)

    def _asks(self, name: str) -> Iterator[UnmetExpectation]:
        member, fact = self.case.split(name)
        results = self.own.of(member)
        met = is_open(results.record.memory, fact)[results.rows]
        for row in _first_not(met | results.in_any_member(lambda r: is_open(r.memory, fact))):
            message, openers = _NOT_ASKED.format(name=name), tuple(self.kb.openers.get(fact, ()))
            yield UnmetExpectation(("asks",), row, message, rules=openers, member=member)

    def _fact(self, name: str, wanted: Answer | None) -> Iterator[UnmetExpectation]:
        member, fact = self.case.split(name)
        kb, results = self.kb, self.own.of(member)
        is_summarised = any(fact in summary.facts for summary in kb.summaries.values())
        if results.record.members and kb.types_of(fact) and not is_summarised:
            found = results.record.members.worst_value(fact)
            met = results.in_any_member(partial(_has, fact, wanted)) if wanted else None
        else:
            found, met = results.record.memory.findings[fact], None
        for row in _first_not(_is_within(found, wanted)[results.rows] if met is None else met):
            answers = wanted, found.answer(results.rows[row])
            texts = (describe(kb.facts[fact], answer) if answer else UNKNOWN for answer in answers)
            message = _EXPECTED.format(what=name, wanted=next(texts), found=next(texts))
            yield UnmetExpectation(("facts", name), row, message, member=member)

    def _worse_than(self, other: OtherCase) -> Iterator[UnmetExpectation]:
        """Require a class no milder, and lower scores or (with no goals named) a worse class."""
        verdict, theirs = self.own.verdict, self.results[other.case]
        severest = theirs.verdict.max()
        is_severer = (verdict > severest) & (not other.goals)
        top_goals = self.kb.top_goals
        judged = [goal for goal in top_goals if not np.isnan(theirs.scores(goal)).any()]
        goals = other.goals or judged or top_goals
        for row in _first_not(verdict >= severest if goals else is_severer):
            words = {"found": self._class_text(verdict[row]), "other": self._class_text(severest)}
            message = _NOT_WORSE.format(what=_CLASS, case=other.case, **words)
            yield UnmetExpectation(("worse_than",), row, message)
            return
        lowest = {goal: theirs.scores(goal).min() for goal in goals}
        lower = {goal: self.own.scores(goal) < lowest[goal] - SCORE_TOLERANCE for goal in goals}
        # Where no goal is named, a top goal may stay level so long as another falls.
        some_lower = np.logical_or.reduce(list(lower.values())) & (not other.goals)
        for goal in goals:
            scores = self.own.scores(goal)
            level = some_lower & (scores <= lowest[goal] + SCORE_TOLERANCE)
            for row in _first_not(lower[goal] | level | is_severer):
                words = {"found": score_text(scores[row]), "other": score_text(lowest[goal])}
                message = _NOT_WORSE.format(what=goal, case=other.case, **words)
                yield UnmetExpectation(("worse_than",), row, message, goal)

    def _falls(self, name: str) -> Iterator[UnmetExpectation]:
        member, goal = self.case.split(name)
        scores = self.own.of(member).scores(goal)
        grid = np.arange(len(scores)).reshape(self.case.shape)
        for axis, fact in enumerate(self.case.each):
            along = np.moveaxis(grid, axis, 0)
            before, after = along[:-1].ravel(), along[1:].ravel()
            rise = scores[after] - scores[before]
            if (wrong := np.flatnonzero(~(rise <= ALLOWED_RISE))).size:
                row, earlier = after[wrong[0]], before[wrong[0]]
                words = {"found": score_text(scores[row]), "other": score_text(scores[earlier])}
                message = _ROSE.format(what=name, fact=fact, **words)
                yield UnmetExpectation(("falls",), row, message, goal, member=member)
            elif rise.size and rise.min() > -SCORE_TOLERANCE:
                message = _LEVEL.format(what=name, fact=fact)
                yield UnmetExpectation(("falls",), after[-1], message, goal, member=member)


def _first_not(met: Mask) -> list[int]:
    """Return the first combination at which `met` is false, if there is one."""
    return np.flatnonzero(~met)[:1].tolist()


def _is_within(found: Interval, wanted: Answer | None) -> Mask:
    if wanted is None:
        return ~found.known
    tolerance = 1e-9 * max(1, abs(wanted.low), abs(wanted.high))
    return (found.low >= wanted.low - tolerance) & (found.high <= wanted.high + tolerance)


def _has(fact: str, wanted: Answer, record: Evaluation) -> Mask:
    return _is_within(record.memory.findings[fact], wanted)


def score_text(score: float) -> Text:
    """Return a score with one decimal, or "unknown" for NaN."""
    return UNKNOWN if np.isnan(score) else Text(f"{score:.1f}")
