"""Learn inspectors' NBI ratings from Oregon's element inspections, beside gradient boosting.

Five folds by bridge. Every prediction is rounded to a whole rating. Needs ../shared/data.
"""

import sys
from pathlib import Path

import numpy as np
from sklearn.ensemble import HistGradientBoostingClassifier, HistGradientBoostingRegressor

from spansage import load_kb
from spansage.engine.inference.goals import evaluate_goals
from spansage.engine.inference.terms import interpolate
from spansage.learning.training_data import folds
from spansage.learning.training_run import learn
from spansage.training.tables.teachers import read_teachers

DATA = Path(__file__).parents[2] / "shared" / "data"
FILES = [DATA / "nbi" / "OR22.txt.gz", DATA / "elements" / "2015OR_ElementData.xml.gz"]
FOLDS = 5
SEED = 0


def ratings_of(kb, data):
    """(bridges, members), NaN where a member is not rated or not of concrete."""
    opinions, ratings = data.opinions, np.full(data.has_score.shape, np.nan)
    for position, member in enumerate(data.goals):
        own = opinions.only(opinions.goal == position)
        ratings[own.case, position] = interpolate(kb.goals[member].rating, own.score).round()
    return ratings


def predictions(kb, data, ratings, tested):
    """By method and member, the ratings of all bridges, learned without the `tested` ones."""
    findings, learned = data.findings, learn(kb, data.without(tested), seed=SEED)
    judges = {
        "authored rules": evaluate_goals(kb, findings, data.goals),
        "updated rules": evaluate_goals(learned.kb, findings, data.goals),
        "neuro-fuzzy model": learned.model.judge(findings, data.goals),
    }
    for position, member in enumerate(data.goals):
        taught = ~tested & ~np.isnan(ratings[:, position])
        given = ratings[taught, position].astype(int)
        yield "majority class", position, np.full(findings.count, np.bincount(given).argmax())
        for method, judged in judges.items():
            yield method, position, interpolate(kb.goals[member].rating, judged[member].score)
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
    kb = load_kb("element_rating")
    data = read_teachers(FILES, kb).training_data
    ratings, fold = ratings_of(kb, data), folds(data.bridges, FOLDS, SEED)
    predicted = {}
    for tested in (fold == number for number in range(FOLDS)):
        for method, position, values in predictions(kb, data, ratings, tested):
            predicted.setdefault(method, np.zeros_like(ratings))[tested, position] = values[tested]
    print(f"{'mean absolute error':28}", *(f"{member:>15}" for member in data.goals))
    print(f"{'bridges':28}", *(f"{count:15}" for count in (~np.isnan(ratings)).sum(axis=0)))
    print(f"{'rated 4 or less':28}", *(f"{count:15}" for count in (ratings <= 4).sum(axis=0)))
    for method, values in predicted.items():
        errors = np.nanmean(np.abs(values.round() - ratings), axis=0)
        print(f"{method:28}", *(f"{error:15.3f}" for error in errors))


if __name__ == "__main__":
    main()
