"""Learn inspectors' NBI ratings from Oregon's element inspections, beside gradient boosting.

Five folds by bridge. Every prediction is rounded to a whole rating. Needs ../shared/data.
"""

import sys
from pathlib import Path

import numpy as np
import polars as pl
from sklearn.ensemble import HistGradientBoostingClassifier, HistGradientBoostingRegressor

from spansage import load_kb
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.goals import evaluate_goals
from spansage.engine.inference.terms import along
from spansage.inventory.reading import read_inventory
from spansage.learning import grades
from spansage.learning.course import learn
from spansage.learning.lessons import NO_EXPERT, Lessons, Opinions, folds, take
from spansage.learning.scales import score_of_rating

DATA = Path(__file__).parents[2] / "shared" / "data"
FILES = [DATA / "nbi" / "OR22.txt.gz", DATA / "elements" / "2015OR_ElementData.xml.gz"]
RATINGS = {"deck": "DECK_COND_058", "superstructure": "SUPERSTRUCTURE_COND_059"}
INSPECTED = 2015
FOLDS = 5
SEED = 0


def read_oregon(kb):
    """Findings, names and (bridges, members) ratings of concrete members not since rebuilt."""
    rows = read_inventory(FILES, kb)

    def numbers(column):
        return rows.source[column].cast(pl.Float64, strict=False).to_numpy()

    standing = (numbers("YEAR_BUILT_027") <= INSPECTED) & ~(
        numbers("YEAR_RECONSTRUCTED_106") >= INSPECTED
    )
    concrete = rows.source.select(
        (pl.col(f"elements: {member}_concrete") == "yes").fill_null(False) for member in RATINGS
    ).to_numpy()
    ratings = np.column_stack([numbers(column) for column in RATINGS.values()])
    ratings[~(concrete & standing[:, None])] = np.nan
    kept = np.flatnonzero(~np.isnan(ratings).all(axis=1))
    findings = evaluate(kb, take(rows.findings, kept)).memory.findings
    return findings, np.array(rows.ids)[kept].tolist(), ratings[kept]


def lessons_of(kb, findings, names, ratings):
    case, goal = np.nonzero(~np.isnan(ratings))
    scores = np.column_stack(
        [
            score_of_rating(kb.goals[member].rating, ratings[:, i])
            for i, member in enumerate(RATINGS)
        ]
    )[case, goal]
    ones = np.ones(len(case))
    opinions = Opinions(
        case, goal, np.full(len(case), NO_EXPERT), scores, grades.binned(scores), ones
    )
    return Lessons(findings, names, names, np.zeros(len(names)), list(RATINGS), [], opinions)


def predictions(kb, lessons, ratings, tested):
    """By method and member, the ratings of all bridges, learned without the `tested` ones."""
    findings, learned = lessons.findings, learn(kb, lessons.without(tested), seed=SEED)
    judges = {
        "authored rules": evaluate_goals(kb, findings, RATINGS),
        "updated rules": evaluate_goals(learned.kb, findings, RATINGS),
        "neuro-fuzzy model": learned.model.judge(findings, RATINGS),
    }
    for position, member in enumerate(RATINGS):
        taught = ~tested & ~np.isnan(ratings[:, position])
        given = ratings[taught, position].astype(int)
        yield "majority class", position, np.full(findings.count, np.bincount(given).argmax())
        for method, judged in judges.items():
            yield method, position, along(kb.goals[member].rating, judged[member].score)
        inputs = np.column_stack([findings[name].middle for name in inputs_of(kb, member)])
        for method, boosting in boosters().items():
            yield method, position, boosting.fit(inputs[taught], given).predict(inputs)


def inputs_of(kb, member):
    tables = (table for goal in kb.goals_behind([member]) for table in kb.goals[goal].tables)
    return sorted({name for table in tables for name in table.inputs})


def boosters():
    """scikit-learn's defaults overfit so few bridges, so a restrained setting is tried too."""
    restrained = {"max_depth": 3, "learning_rate": 0.05, "random_state": SEED}
    return {
        "boosting, defaults": HistGradientBoostingRegressor(random_state=SEED),
        "boosting, depth 3": HistGradientBoostingRegressor(**restrained),
        "boosting, depth 3, classes": HistGradientBoostingClassifier(**restrained),
    }


def main():
    if not all(path.exists() for path in FILES):
        sys.exit("../shared/data is not beside this checkout")
    kb = load_kb(sys.argv[1] if sys.argv[1:] else "element_rating")
    findings, names, ratings = read_oregon(kb)
    lessons, fold = lessons_of(kb, findings, names, ratings), folds(names, FOLDS, SEED)
    predicted = {}
    for tested in (fold == number for number in range(FOLDS)):
        for method, position, values in predictions(kb, lessons, ratings, tested):
            predicted.setdefault(method, np.zeros_like(ratings))[tested, position] = values[tested]
    print(f"{'mean absolute error':28}", *(f"{member:>15}" for member in RATINGS))
    print(f"{'bridges':28}", *(f"{count:15}" for count in (~np.isnan(ratings)).sum(axis=0)))
    print(f"{'rated 4 or less':28}", *(f"{count:15}" for count in (ratings <= 4).sum(axis=0)))
    for method, values in predicted.items():
        errors = np.nanmean(np.abs(values.round() - ratings), axis=0)
        print(f"{method:28}", *(f"{error:15.3f}" for error in errors))


if __name__ == "__main__":
    main()
