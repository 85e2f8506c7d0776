"""First knowledge against the engine, and the thesis's experiment in refinement (table 3.3)."""

import copy
import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from spansage import load_kb
from spansage.engine.inference import evidence
from spansage.engine.inference.goals import evaluate_goals
from spansage.learning import grades
from spansage.learning.training_run import learn
from spansage.library import EXAMPLES
from spansage.training.tables.teachers import read_teachers
from support import learning

UNSEEN = 1500
KINDS = {
    "mixed condition": {},
    "30% unknown": {"unknown_share": 0.3},
    "every answer equally likely": {"graded": False},
}


def first_knowledge(learned):
    model = copy.deepcopy(learned.model)
    model.load_state_dict(learned.initial_weights, strict=False)
    for title, options in KINDS.items():
        cases = learning.settled_cases(learned.kb, UNSEEN, seed=7, **options)
        gaps = learning.gaps_from_engine(model, cases)
        worst = max(gaps, key=gaps.get)
        mean = np.mean(list(gaps.values()))
        print(f"first knowledge, {title}: {mean:.2f} points; worst, {worst}, {gaps[worst]:.2f}")


def refinement(kb, data, learned):
    before = evaluate_goals(kb, data.findings, data.goals)
    after = learned.model.judge(data.findings, data.goals)
    cases = learning.settled_cases(kb, UNSEEN, seed=8, graded=False)
    authored, judged = evaluate_goals(kb, cases, kb.goals), learned.model.judge(cases, kb.goals)
    for (goal, counts), thesis in zip(
        learning.THESIS_TEACHER.items(), learning.THESIS_DISTANCES, strict=True
    ):
        was, now = (
            grades.distance(shares[0], np.array(counts) / 13)
            for shares in (evidence.grades(before[goal].membership), after[goal].shares)
        )
        far = learning.far_from(kb, goal, cases, data.findings)
        moved = np.abs(judged[goal].score - authored[goal].score)
        print(
            f"{goal}: distance {was:.3f} to {now:.3f} (thesis {thesis}); far cases moved "
            f"{moved[far].mean():.2f} points, all cases {moved.mean():.2f}"
        )


def main():
    kb = load_kb("rc_bridge")
    data = read_teachers([EXAMPLES / "learning" / "thesis-survey.csv"], kb).training_data
    learned = learn(kb, data)
    first_knowledge(learned)
    refinement(kb, data, learned)


if __name__ == "__main__":
    main()
