"""Synthetic teachers, for the tests and benchmarks of learning."""

import numpy as np

from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.goals import evaluate_goals
from spansage.engine.inference.terms import term_degrees
from spansage.engine.language.editing import edit_sources
from spansage.engine.language.loader import load_sources
from spansage.learning import grades
from spansage.learning.rules.order import lower_into_order, ordered_positions
from spansage.learning.rules.parameters import RuleParameters
from spansage.learning.training_data import TeacherScores, TrainingData
from spansage.training.tables.writing import TeacherRow
from support.random_cases import facts_of, random_findings

CRACK_GOALS = ["flexural_cracking", "shear_cracking", "corrosion_cracking"]

# Morikawa (1994), Part II, table 3.3, in thirteenths, and the distances that it reached.
THESIS_TEACHER = {
    "flexural_cracking": [0, 2, 7, 4, 0],
    "shear_cracking": [0, 4, 3, 3, 3],
    "corrosion_cracking": [1, 2, 4, 5, 1],
}
THESIS_DISTANCES = [0.152, 0.034, 0.076]


def settled_cases(kb, count, seed, **options):
    return evaluate(kb, random_findings(kb, count, seed, **options)).memory.findings


def altered(kb, goals, seed):
    """Hidden rules: the peaks of each table under `goals` are bent up or down, keeping order."""
    rng, numbers = np.random.default_rng(seed), RuleParameters(kb)
    values, is_bent = numbers.authored.copy(), np.array([not n.is_free for n in numbers.entries])
    for name in kb.goals_behind(goals):
        for table in kb.goals[name].tables:
            power = np.exp(rng.choice([-1, 1]) * rng.uniform(0.4, 0.7))
            peaks = numbers.of_table[name, table.id][:, 0]
            peaks = peaks[~is_bent[peaks]]  # one that tables share is bent once
            values[peaks], is_bent[peaks] = np.round(100 * (values[peaks] / 100) ** power), True
    return with_values(kb, numbers, lower_into_order(values, ordered_positions(kb, numbers)))


def with_values(kb, numbers, values):
    pairs = zip(numbers.entries, values, strict=True)
    changes = {route: value for n, value in pairs if n.is_free for route in n.routes}
    return load_sources(edit_sources(kb, changes))


def scores_of(kb, findings, goals):
    """(cases, goals), NaN where a goal is unknown."""
    states = evaluate_goals(kb, findings, goals)
    return np.column_stack([np.where(states[g].known, states[g].score, np.nan) for g in goals])


def panel_scores(truth, experts, noise, seed):
    """(experts, cases, goals). The last expert answers at random."""
    rng = np.random.default_rng(seed)
    scores = truth + rng.normal(0, noise, (experts, *truth.shape))
    scores[-1] = truth * 0 + rng.uniform(0, 100, truth.shape)
    return scores.clip(0, 100).round()


def training_data_of(findings, goals, scores, confirmed=0):
    """From scores (experts, cases, goals), with NaN for a blank."""
    expert, case, goal = np.nonzero(~np.isnan(scores))
    given = scores[expert, case, goal]
    names = [f"B{number:04}" for number in range(findings.count)]
    return TrainingData(
        findings,
        names,
        names,
        np.zeros(findings.count) + confirmed,
        goals,
        [f"E{number + 1}" for number in range(len(scores))],
        TeacherScores(case, goal, expert, given, grades.binned(given), np.ones(len(given))),
    )


def survey_rows(kb, findings, goals, scores):
    """A row for each case and expert, from scores (experts, cases, goals)."""
    return [
        TeacherRow(
            f"B{case:04}",
            facts_of(kb, findings, case),
            {goal: float(x) for goal, x in zip(goals, own[case], strict=True) if not np.isnan(x)},
            expert=f"E{expert}",
        )
        for case in range(findings.count)
        for expert, own in enumerate(scores, 1)
    ]


def gaps_from_engine(model, findings):
    """By goal, the mean absolute difference from the engine's score where the goal is known."""
    states = evaluate_goals(model.kb, findings, model.kb.goals)
    judged = model.judge(findings, model.kb.goals)
    return {
        name: float(np.abs(judged[name].score - state.score)[state.known].mean())
        for name, state in states.items()
        if state.known.any()
    }


def far_from(kb, goal, findings, bridge):
    """The cases in which at least two of the goal's inputs have another term than the bridge's."""

    def term(name, cases):
        return term_degrees(kb.facts[name], cases[name].middle).argmax(axis=1)

    inputs = {name for table in kb.goals[goal].tables for name in table.inputs}
    return sum(term(name, findings) != term(name, bridge) for name in inputs) >= 2
