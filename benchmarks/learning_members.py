"""Recover hidden rules of road_bridge from a synthetic panel that scores members.

One expert answers at random. With a folder's name, the survey and the learned rules are kept there.
"""

import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from spansage import load_kb
from spansage.library import kb_folder
from spansage.neuro import rescored
from spansage.training.folder import write_folder
from spansage.training.retraining import retrain
from spansage.training.tables.teachers import read_teachers
from spansage.training.tables.writing import TeacherRow, write_teachers
from support import learning
from support.random_bridges import RandomBridges, as_case, judge, milder

GOALS = ["serviceability", "load_carrying", "durability"]
BRIDGES = 100
UNSEEN = 300
PAIRS = 2000
EXPERTS = 6
NOISE = 8  # points, as a standard deviation


def member_scores(record):
    return np.column_stack([record.members.record.goals[goal].known_score for goal in GOALS])


def is_damaged(record):
    return record.members.record.memory.value("damage") == 1


def survey_rows(kb, hidden, bridges):
    """Every expert scores each damaged member. A bridge's facts are given once."""
    record = judge(hidden, bridges)
    scores = learning.panel_scores(member_scores(record), EXPERTS, NOISE, seed=1)
    for number, bridge in enumerate(bridges):
        rows = np.flatnonzero((record.members.owner == number) & is_damaged(record))
        for expert, own in enumerate(scores, 1):
            given = {
                f"{record.members.ids[row]}.{goal}": float(score)
                for row in rows
                for goal, score in zip(GOALS, own[row], strict=True)
                if not np.isnan(score)
            }
            facts = as_case(kb, bridge) if expert == 1 else {}
            yield TeacherRow(f"B{number:03}", facts, given, expert=f"E{expert}")


def main(folder):
    kb = load_kb("road_bridge")
    hidden, draw = learning.altered(kb, ["overall_damage"], seed=1), RandomBridges(kb, seed=1)
    bridges, unseen = ([draw.bridge() for _ in range(n)] for n in (BRIDGES, UNSEEN))
    write_teachers(survey := folder / "survey.csv", list(survey_rows(kb, hidden, bridges)))
    start = time.process_time()
    done = retrain(kb, kb_folder(kb.id), read_teachers([survey], kb))
    write_folder(folder / "learned", done, "en")
    report, error = done.report, done.report.error
    print(
        f"{report.scores} scores of {report.bridges} bridges: {time.process_time() - start:.0f} s"
    )
    print(
        f"against the panel on {error.cases} members of {len(report.held_out_bridges)} held-out "
        f"bridges: {error.before:.1f}, rules {error.rules:.1f}, model {error.neuro:.1f}; "
        f"named {report.contradicting_experts}; {len(report.check_errors)} new errors of check"
    )
    new = judge(done.learned.kb, unseen)
    truth, damaged = member_scores(judge(hidden, unseen)), is_damaged(new)
    records = (judge(kb, unseen), new, rescored(done.learned.model, new))
    before, rules, model = (np.nanmean(np.abs(member_scores(r) - truth)[damaged]) for r in records)
    print(
        f"against the hidden rules on {damaged.sum()} unseen damaged members: {before:.1f}, "
        f"rules {rules:.1f}, model {model:.1f}"
    )
    some = [draw.bridge() for _ in range(PAIRS)]
    worse = [draw.with_worse_finding(bridge) for bridge in some]
    count = milder(judge(done.learned.kb, some), judge(done.learned.kb, worse)).sum()
    print(f"a worse finding gives a milder class in {count} of {PAIRS} bridges")


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        main(Path(sys.argv[1] if sys.argv[1:] else temporary))
