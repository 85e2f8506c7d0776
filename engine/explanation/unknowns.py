"""Which unknown facts matter most, found by trying their possible answers."""

from collections.abc import Iterable, Mapping

from spansage.engine.explanation.results import Unknown
from spansage.engine.inference.evaluation import Evaluation, evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.inference.needs import is_open
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import Fact
from spansage.engine.reading.answers import Answer

MIN_SWING = 0.5


def trial_values(fact: Fact) -> list[float]:
    """Return every choice or, for a number, the ends of its range and each term's peak."""
    if fact.options:
        return [float(position) for position in range(len(fact.options))]
    assert fact.range is not None
    values = set(fact.range)
    for term in fact.terms.values():
        values.update([max(term.points, key=lambda p: p[1])[0]] if term.points else term.at)
    return sorted(value for value in values if fact.range[0] <= value <= fact.range[1])


def _spread(scores: list[float], rows: slice) -> float:
    """Return the range of the scores of `rows` and of the unchanged case."""
    return max(scores[0], *scores[rows]) - min(scores[0], *scores[rows])


class AnswerTrials:
    """One evaluation of the case with each possible answer to each unknown question."""

    def __init__(self, kb: KnowledgeBase, given: Mapping[str, Answer], record: Evaluation) -> None:
        self.kb, self.record = kb, record
        self.rows: dict[str, slice] = {}
        cases = [dict(given)]
        for name, fact in kb.facts.items():
            if fact.ask and not fact.optional and not record.memory.findings[name].known[0]:
                # Of a case with members, only a member's own open questions are tried.
                if kb.member_types and not (fact.of and is_open(record.memory, name)[0]):
                    continue
                values = trial_values(fact)
                self.rows[name] = slice(len(cases), len(cases) + len(values))
                cases.extend({**given, name: Answer(value, value)} for value in values)
        tried = evaluate(
            kb, Findings.from_answers(cases), goals=record.goals, solvers=record.memory.solvers
        )
        self.scores = {goal: state.score.tolist() for goal, state in tried.goals.items()}
        self.verdicts: list[int] = tried.verdict.tolist()

    def for_goal(self, goal: str) -> list[Unknown]:
        """Return the unknown facts that could move this goal's score, largest change first."""
        found = [self._unknown(name, [goal]) for name in self.rows]
        return sorted((u for u in found if u.swing >= MIN_SWING), key=lambda u: -u.swing)

    def overall(self, goals: Iterable[str]) -> list[Unknown]:
        """Return the unknown facts, ranked by the class they could raise, then by swing."""
        goals = list(goals)
        found = [self._unknown(name, goals) for name in self.rows]

        def urgency(unknown: Unknown) -> tuple[int, float]:
            raised = unknown.could_raise_to
            return (self.kb.classes.index(raised) if raised else 0, unknown.swing)

        relevant = (u for u in found if u.could_raise_to or u.swing >= MIN_SWING)
        return sorted(relevant, key=urgency, reverse=True)

    def _unknown(self, name: str, goals: list[str]) -> Unknown:
        rows = self.rows[name]
        swing = max((_spread(self.scores[goal], rows) for goal in goals), default=0.0)
        severest = max(self.verdicts[rows])
        raises = severest > max(0, self.record.verdict[0])
        raised = self.kb.classes[severest] if raises else None
        return Unknown(name, self.kb.label(name), round(swing, 6), raised)
