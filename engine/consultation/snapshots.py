"""Split an evaluation of many cases into plain values for each case."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from spansage.engine.explanation.results import DoubtResult
from spansage.engine.inference import evidence
from spansage.engine.inference.evaluation import Evaluation
from spansage.engine.language.knowledge import Step
from spansage.engine.reading.answers import Answer


class GoalScore(NamedTuple):
    """A goal's score, and its likeliest grade."""

    score: float
    grade: str


@dataclass(frozen=True)
class Snapshot:
    """The evaluation of one case. `facts` and `goals` hold only those that are known."""

    facts: Mapping[str, Answer]
    derived: Mapping[str, Step]
    # What crisp rules test, of facts and goals; NaN for unknown. It follows from the facts.
    values: Mapping[str, float] = field(compare=False)
    goals: Mapping[str, GoalScore]
    fired: frozenset[str]
    in_scope: bool
    complete: bool
    verdict: int
    doubts: Sequence[DoubtResult] = ()  # without their facts

    def __hash__(self) -> int:
        return hash((frozenset(self.facts.items()), self.fired))


def snapshots(record: Evaluation) -> Iterator[Snapshot]:
    """Yield a snapshot of each case of an evaluation."""
    memory, count = record.memory, record.memory.findings.count

    def by_case(columns: Iterable[tuple[Any, Any]]) -> list[dict[Any, Any]]:
        named = dict(columns)
        rows = np.array(list(named.values())).reshape(len(named), count).T.tolist()
        return [dict(zip(named, row, strict=True)) for row in rows]

    lows = by_case((name, span.low) for name, span in memory.findings.items())
    highs = by_case((name, span.high) for name, span in memory.findings.items())
    values = by_case((name, memory.value(name)) for name in (*memory.findings, *memory.measures))
    fired = by_case(memory.fired.items())
    taken = by_case(((name, step), cases) for step, name, cases in memory.derivations)
    scores = by_case((name, memory.measures[f"{name}.score"]) for name in record.goals)
    grades = by_case(
        (name, evidence.grades(state.membership).round(9).argmax(axis=-1))
        for name, state in record.goals.items()
    )
    for case in range(count):
        yield Snapshot(
            facts={n: Answer(low, highs[case][n]) for n, low in lows[case].items() if low == low},
            derived={name: step for (name, step), was in taken[case].items() if was},
            values=values[case],
            goals={
                name: GoalScore(score, evidence.GRADES[grades[case][name]])
                for name, score in scores[case].items()
                if score == score
            },
            fired=frozenset(name for name, has in fired[case].items() if has),
            in_scope=bool(record.in_scope[case]),
            complete=bool(record.complete[case]),
            verdict=int(record.verdict[case]),
            doubts=[DoubtResult(d.kind, d.text, []) for d in record.doubts if d.cases[case]],
        )
