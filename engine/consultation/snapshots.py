"""Split an evaluation of many cases into plain values for each case."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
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
    # What crisp rules test, of the known facts and goals. It follows from the facts.
    values: Mapping[str, float] = field(compare=False)
    goals: Mapping[str, GoalScore]
    fired: frozenset[str]
    in_scope: bool
    complete: bool
    verdict: int
    doubts: Sequence[DoubtResult] = ()  # without their facts

    def __hash__(self) -> int:
        return hash((frozenset(self.facts.items()), self.fired))


def _by_case(columns: Mapping[Any, Any], count: int) -> list[dict[Any, Any]]:
    """Return each case's values by name, without those that are NaN or False."""
    names, rows = list(columns), np.array(list(columns.values())).reshape(len(columns), count).T
    is_kept = rows if rows.dtype == bool else ~np.isnan(rows)
    pairs = zip(
        map(names.__getitem__, is_kept.nonzero()[1].tolist()), rows[is_kept].tolist(), strict=True
    )
    return [dict(islice(pairs, size)) for size in is_kept.sum(axis=1).tolist()]


def snapshots(record: Evaluation) -> Iterator[Snapshot]:
    """Yield a snapshot of each case of an evaluation."""
    memory, count = record.memory, record.memory.findings.count

    known = {name: span for name, span in memory.findings.items() if span.known.any()}
    lows = _by_case({name: span.low for name, span in known.items()}, count)
    highs = _by_case({name: span.high for name, span in known.items()}, count)
    values = _by_case({name: memory.value(name) for name in (*known, *memory.measures)}, count)
    fired = _by_case(memory.fired, count)
    taken = _by_case({(name, step): cases for step, name, cases in memory.derivations}, count)
    scores = _by_case({name: memory.measures[f"{name}.score"] for name in record.goals}, count)
    scored = [name for name in record.goals if any(name in each for each in scores)]
    memberships = np.array([record.goals[name].membership for name in scored])
    likeliest = evidence.grades(memberships).round(9).argmax(axis=-1).tolist() if scored else []
    grades = dict(zip(scored, likeliest, strict=True))
    for case in range(count):
        yield Snapshot(
            facts={n: Answer(low, highs[case][n]) for n, low in lows[case].items()},
            derived=dict(taken[case].keys()),
            values=values[case],
            goals={
                name: GoalScore(score, evidence.GRADES[grades[name][case]])
                for name, score in scores[case].items()
            },
            fired=frozenset(fired[case]),
            in_scope=bool(record.in_scope[case]),
            complete=bool(record.complete[case]),
            verdict=int(record.verdict[case]),
            doubts=[DoubtResult(d.kind, d.text, []) for d in record.doubts if d.cases[case]],
        )
