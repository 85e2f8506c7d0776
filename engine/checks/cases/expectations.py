"""Check each kind of expectation over all the combinations of one test case."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spansage.engine.checks.cases.reading import ParsedCase, advice_rules
from spansage.engine.checks.cases.schema import NO_CLASS_WORD, Expectation, OtherCase
from spansage.engine.inference.evaluation import NO_CLASS, Evaluation
from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.needs import is_open
from spansage.engine.language.describing import OR, joined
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


@dataclass(frozen=True)
class ExpectationChecker:
    """A checker of one case. `rows` has each case's rows in `record`, and `own` this one's."""

    record: Evaluation
    case: ParsedCase
    rows: Mapping[str, np.ndarray]
    own: np.ndarray

    def unmet(self, expect: Expectation) -> Iterator[UnmetExpectation]:
        """Yield the expectations that are not met."""
        yield from self._class(expect.classes)
        yield from self._flags(expect)
        for goal, limits in expect.scores.items():
            yield from self._score_within(goal, limits)
        yield from self._rules(expect)
        for name, wanted in self.case.facts.items():
            yield from self._fact(name, wanted)
        if expect.worse_than:
            yield from self._worse_than(expect.worse_than)
        for goal in expect.falls:
            yield from self._falls(goal)

    def _first_not(self, met: Mask) -> list[int]:
        """Return the first of this case's rows at which `met` is false, if there is one."""
        return self.own[~met[self.own]][:1].tolist()

    def _scores(self, goal: str) -> Array:
        return self.record.goals[goal].known_score

    def _class_of(self, row: int) -> Text:
        position = self.record.verdict[row]
        return _NO_CLASS if position == NO_CLASS else Text(self.record.memory.kb.classes[position])

    def _class(self, names: list[str]) -> Iterator[UnmetExpectation]:
        classes = self.record.memory.kb.classes
        allowed = [classes.index(name) if name in classes else NO_CLASS for name in names]
        for row in self._first_not(np.isin(self.record.verdict, allowed)) if names else ():
            wanted = joined((_NO_CLASS if name == NO_CLASS_WORD else name for name in names), OR)
            message = _EXPECTED.format(what=_CLASS, wanted=wanted, found=self._class_of(row))
            yield UnmetExpectation(("class",), row, message)

    def _flags(self, expect: Expectation) -> Iterator[UnmetExpectation]:
        for key, what in _FLAGS.items():
            if (wanted := getattr(expect, key)) is not None:
                for row in self._first_not(getattr(self.record, key) == wanted):
                    words = {"wanted": _YES_NO[wanted], "found": _YES_NO[not wanted]}
                    yield UnmetExpectation((key,), row, _EXPECTED.format(what=what, **words))

    def _score_within(
        self, goal: str, limits: tuple[float, float] | None
    ) -> Iterator[UnmetExpectation]:
        scores = self._scores(goal)
        if limits is None:
            met, wanted = np.isnan(scores), UNKNOWN
        else:
            met = (scores >= limits[0] - SCORE_TOLERANCE) & (scores <= limits[1] + SCORE_TOLERANCE)
            wanted = _RANGE.format(low=limits[0], high=limits[1])
        for row in self._first_not(met):
            message = _EXPECTED.format(what=goal, wanted=wanted, found=score_text(scores[row]))
            yield UnmetExpectation(("scores", goal), row, message, goal)

    def _fired(self, rules: list[str]) -> Mask:
        return np.logical_or.reduce([self.record.memory.fired_in(name) for name in rules])

    def _rules(self, expect: Expectation) -> Iterator[UnmetExpectation]:
        memory = self.record.memory
        for wanted in expect.advice:
            rules = advice_rules(memory.kb, wanted)
            for row in self._first_not(self._fired(rules) & self.record.in_scope):
                message = _NO_ADVICE.format(name=wanted)
                yield UnmetExpectation(("advice",), row, message, rules=tuple(rules))
        for name in expect.fires:
            for row in self._first_not(self._fired([name])):
                yield UnmetExpectation(("fires",), row, _NOT_FIRED.format(name=name), rules=(name,))
        for name in expect.silent:
            for row in self._first_not(~self._fired([name])):
                yield UnmetExpectation(("silent",), row, _FIRED.format(name=name), rules=(name,))
        for name in expect.asks:
            for row in self._first_not(is_open(memory, name)):
                openers = tuple(memory.kb.openers[name])
                yield UnmetExpectation(("asks",), row, _NOT_ASKED.format(name=name), rules=openers)

    def _fact(self, name: str, wanted: Answer | None) -> Iterator[UnmetExpectation]:
        fact, interval = self.record.memory.kb.facts[name], self.record.memory.findings[name]
        met = ~interval.known
        if wanted:
            tolerance = 1e-9 * max(1, abs(wanted.low), abs(wanted.high))
            met = (interval.low >= wanted.low - tolerance) & (
                interval.high <= wanted.high + tolerance
            )
        for row in self._first_not(met):
            texts = (describe(fact, a) if a else UNKNOWN for a in (wanted, interval.answer(row)))
            message = _EXPECTED.format(what=name, wanted=next(texts), found=next(texts))
            yield UnmetExpectation(("facts", name), row, message)

    def _worse_than(self, other: OtherCase) -> Iterator[UnmetExpectation]:
        """Require a class no milder, and lower scores or (with no goals named) a worse class."""
        verdict, theirs = self.record.verdict, self.rows[other.case]
        severest = theirs[verdict[theirs].argmax()]
        is_severer = (verdict > verdict[severest]) & (not other.goals)
        top_goals = self.record.memory.kb.top_goals
        judged = [goal for goal in top_goals if self.record.goals[goal].known[theirs].all()]
        goals = other.goals or judged or top_goals
        for row in self._first_not(verdict >= verdict[severest] if goals else is_severer):
            words = {"found": self._class_of(row), "other": self._class_of(severest)}
            message = _NOT_WORSE.format(what=_CLASS, case=other.case, **words)
            yield UnmetExpectation(("worse_than",), row, message)
            return
        lowest = {goal: self._scores(goal)[theirs].min() for goal in goals}
        lower = {goal: self._scores(goal) < lowest[goal] - SCORE_TOLERANCE for goal in goals}
        # Where no goal is named, a top goal may stay level so long as another falls.
        some_lower = np.logical_or.reduce(list(lower.values())) & (not other.goals)
        for goal in goals:
            scores = self._scores(goal)
            level = some_lower & (scores <= lowest[goal] + SCORE_TOLERANCE)
            for row in self._first_not(lower[goal] | level | is_severer):
                words = {"found": score_text(scores[row]), "other": score_text(lowest[goal])}
                message = _NOT_WORSE.format(what=goal, case=other.case, **words)
                yield UnmetExpectation(("worse_than",), row, message, goal)

    def _falls(self, goal: str) -> Iterator[UnmetExpectation]:
        scores, grid = self._scores(goal), self.own.reshape(self.case.shape)
        for axis, fact in enumerate(self.case.each):
            along = np.moveaxis(grid, axis, 0)
            before, after = along[:-1].ravel(), along[1:].ravel()
            rise = scores[after] - scores[before]
            if (wrong := np.flatnonzero(~(rise <= ALLOWED_RISE))).size:
                row, earlier = after[wrong[0]], before[wrong[0]]
                words = {"found": score_text(scores[row]), "other": score_text(scores[earlier])}
                message = _ROSE.format(what=goal, fact=fact, **words)
                yield UnmetExpectation(("falls",), row, message, goal)
            elif rise.size and rise.min() > -SCORE_TOLERANCE:
                message = _LEVEL.format(what=goal, fact=fact)
                yield UnmetExpectation(("falls",), after[-1], message, goal)


def score_text(score: float) -> Text:
    """Return a score with one decimal, or "unknown" for NaN."""
    return UNKNOWN if np.isnan(score) else Text(f"{score:.1f}")
