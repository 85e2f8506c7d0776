"""What the cycle takes from the members of an inspection."""

from dataclasses import replace

import numpy as np

from spansage.consultation.policy import policy_of
from spansage.engine.inference.members import MemberEvaluation
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER
from spansage.engine.reading.answers import Answer, parse_answers
from spansage.engine.reading.members import qualify
from spansage.maintenance.history import InspectedMember, Inspection, urgency


def with_members(seen: Inspection, members: MemberEvaluation, case: int) -> Inspection:
    """Add to an inspection its members' classes, and the worst result of each of their tests."""
    kb, rows = seen.kb, np.flatnonzero(members.owner == case)
    types, classes = list(kb.member_types), [*kb.classes, None]
    kinds, verdicts = members.record.memory.value(MEMBER), members.record.verdict
    found = {
        str(members.ids[row]): InspectedMember(
            types[int(kinds[row])], urgency(kb, classes[verdicts[row]])
        )
        for row in rows
    }
    worst = members.governing[case]
    governs = worst >= 0 and classes[verdicts[worst]] == seen.verdict.class_
    return replace(
        seen,
        facts={**seen.facts, **_worst_tests(kb, members, rows)},
        members=found,
        governing_member=str(members.ids[worst]) if governs else None,
    )


def _worst_tests(
    kb: KnowledgeBase, members: MemberEvaluation, rows: np.ndarray
) -> dict[str, Answer]:
    """Return the worst value of each fact that the policy follows. Of ages, it is the earliest."""
    policy, findings, worst = policy_of(kb), members.record.memory.findings, {}
    tests = policy.tests
    followed = (
        *(policy.limit.fact, tests.screening, tests.due_age, tests.measurement),
        *(tests.updated_life, tests.limit_age, tests.plan_outlook, tests.plan_age),
        *(tests.best_interval, *tests.forecasts, *tests.results),
    )
    for name in (name for name in followed if kb.types_of(name) and name in findings):
        lows, highs = (ends[rows] for ends in findings[name])
        if not np.isnan(lows).all():
            row = np.nanargmax(highs) if kb.facts[name].direction > 0 else np.nanargmin(lows)
            worst[name] = Answer(float(lows[row]), float(highs[row]))
    return worst


def stand_in_members(kb: KnowledgeBase) -> dict[str, Answer]:
    """Return one member of each type that a study can judge, so that it can be judged alone."""
    types = kb.types_with_any(name for name, fact in kb.facts.items() if fact.solver) or ()
    return parse_answers(kb.facts, {qualify(type_, MEMBER): type_ for type_ in sorted(types)})
