"""The `retrofit` solver: no measure, a jacket, a fuse bearing, both and isolation, side by side."""

from collections.abc import Iterator
from typing import Any

from spansage.engine.text import Text
from spansage.numerics.earthquake.motion import GAL
from spansage.solvers.contract import Outcome, Solver
from spansage.solvers.earthquake import comparison
from spansage.solvers.earthquake.comparison import Option
from spansage.solvers.earthquake.inputs.retrofits import RetrofitStudy
from spansage.solvers.earthquake.reports import states, words
from spansage.solvers.earthquake.reports.options import comparison_blocks
from spansage.solvers.files import StudyFiles

_OF_OPTION = Text("{option}. {warning}", "【{option}】{warning}")
_NONE_ACCEPTABLE = Text(
    "No option brings the probability of severe damage down to {limit:g}. The safest is named as "
    "the best, but it is not enough.",
    "大被害の確率を{limit:g}以下にできる対策はありません。最も安全な案を最良としていますが、十分ではありません。",
)
_NOT_RANKED = Text(
    "It is not ranked, because a part that it puts at risk has no limits. An isolator needs "
    "ultimate_displacement, and a fuse needs limits for the seat.",
    "この対策で危険になる部位の境界値がないため、順位付けから除いています。"
    "免震支承には ultimate_displacement、ヒューズ支承には桁かかり長の境界値が必要です。",
)


def solve(study: RetrofitStudy, files: StudyFiles) -> Outcome:
    options = comparison.compare(study, files)
    best, safest = comparison.best(study, options), comparison.safest(options)
    peaks = [peak / GAL for peak in sorted(set(study.fragility.peaks))]
    results = {
        "best": best.name,
        "safest": safest.name,
        "severe_probability": options[0].assessment.severe_probability,
        "options": {option.name: _results(option) for option in options},
        "fragility": {
            "peak_gal": peaks,
            "severe_probability": {
                option.name: {part: curve.tolist() for part, curve in option.fragility.items()}
                for option in options
            },
        },
    }
    facts = states.facts_of(options[0].assessment) | {
        "seismic_best_retrofit": best.name,
        "seismic_retrofitted_probability": best.assessment.severe_probability,
    }
    blocks = comparison_blocks(study, options, peaks)
    return Outcome(results, blocks, facts, list(dict.fromkeys(_warnings(study, options))))


def _results(option: Option) -> dict[str, Any]:
    results = states.results_of(option.assessment)
    if option.loss:
        costs = {"works_cost": option.works_cost, "expected_total_cost": option.total_cost}
        return costs | states.loss_results(option.loss) | results
    return results


def _warnings(study: RetrofitStudy, options: list[Option]) -> Iterator[Text]:
    if not comparison.acceptable(study, options):
        yield _NONE_ACCEPTABLE.format(limit=study.acceptable_probability)
    each = {option: list(states.warnings_of(option.assessment)) for option in options}
    for option, warnings in each.items():
        unranked = [] if option in comparison.comparable(options) else [_NOT_RANKED]
        for warning in (*warnings, *unranked):
            common = all(warning in others for others in each.values())
            named = _OF_OPTION.format(option=words.MEASURES[option.name], warning=warning)
            yield warning if common else named


SOLVER = Solver(Text("Seismic retrofits compared", "耐震対策の比較"), RetrofitStudy, solve)
