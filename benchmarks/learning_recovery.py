"""Recover hidden rules from a synthetic panel in which one expert answers at random.

With a file name, it writes the first survey there instead: that is examples/learning/survey.csv.
"""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from spansage import load_kb
from spansage.engine.inference.findings import Findings
from spansage.learning.training_run import learn
from spansage.training.tables.writing import write_teachers
from support import learning

EXPERTS = 6
NOISE = 8  # points, as a standard deviation
UNSEEN = 1000


def survey(kb, goals, bridges, seed):
    hidden = learning.altered(kb, goals, seed)
    findings = learning.settled_cases(kb, bridges, seed, unknown_share=0.05)
    truth = learning.scores_of(hidden, findings, goals)
    return hidden, findings, learning.panel_scores(truth, EXPERTS, NOISE, seed)


def recover(kb, title, goals, bridges, seed):
    hidden, findings, scores = survey(kb, goals, bridges, seed)
    data = learning.training_data_of(findings, goals, scores)
    learned = learn(kb, data, seed=seed)
    unseen = learning.settled_cases(kb, UNSEEN, seed + 1000, unknown_share=0.05)
    truth, judged = learning.scores_of(hidden, unseen, goals), learned.model.judge(unseen, goals)
    before, rules, neuro = (
        np.nanmean(np.abs(scores - truth))
        for scores in (
            learning.scores_of(kb, unseen, goals),
            learning.scores_of(learned.kb, unseen, goals),
            np.column_stack([judged[goal].score for goal in goals]),
        )
    )
    named = np.array(data.experts)[learned.fit.panel.experts.weight < 1]
    print(
        f"{title}, {bridges} bridges: error {before:.1f}; removed by the rules "
        f"{1 - rules / before:.0%}, by the model {1 - neuro / before:.0%}; named {', '.join(named)}"
    )


def write_example(kb, path):
    goals = learning.CRACK_GOALS
    _, findings, scores = survey(kb, goals, 100, seed=1)
    shown = [name for name in kb.facts if name.startswith(("flexural_", "shear_", "corrosion_"))]
    facts = Findings(
        100, {n: findings[n]._make(np.round(findings[n], 2)) for n in shown if kb.facts[n].ask}
    )
    rows = learning.survey_rows(kb, facts, goals, scores)
    write_teachers(path, [row if row.expert == "E1" else replace(row, facts={}) for row in rows])


def main():
    kb = load_kb("rc_bridge")
    if sys.argv[1:]:
        write_example(kb, Path(sys.argv[1]))
        return
    print(f"{EXPERTS} experts with a scatter of {NOISE} points; E{EXPERTS} answers at random")
    recover(kb, "three crack goals", learning.CRACK_GOALS, 100, seed=1)
    recover(kb, "three crack goals", learning.CRACK_GOALS, 30, seed=2)
    recover(kb, "two top goals", ["girder_serviceability", "slab_serviceability"], 150, seed=3)
    recover(kb, "every goal", list(kb.goals), 100, seed=4)


if __name__ == "__main__":
    main()
