"""The tables and plots that set retrofits side by side."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from spansage.engine.text import Language, Text
from spansage.numerics.earthquake.damage import retrofit
from spansage.numerics.earthquake.damage.assessment import states_of
from spansage.numerics.earthquake.damage.retrofit import RetrofitOption
from spansage.render.document import Block, Cell, Figures, Paragraph, Plot, Table
from spansage.solvers.earthquake import plots, words
from spansage.solvers.earthquake.retrofit.schema import RetrofitStudy
from spansage.solvers.earthquake.seismic.model import DirectionInput
from spansage.solvers.earthquake.seismic.results import NOTABLE_RISK, warnings_of
from spansage.solvers.reports.plots import legend_above
from spansage.solvers.reports.words import with_unit

_BEST, _SAFEST = Text("Best", "最良の対策"), Text("Safest", "最も安全な対策")
_BY_COST = Text(
    "The best has the lowest total: the works, plus {event:g} times the expected cost of repair "
    "and closure.",
    "最良の対策は、対策費に復旧費と通行止め損失の期待値の{event:g}倍を加えた総費用が最小の案です。",
)
_WITHIN_LIMIT = Text(
    "It is chosen among those whose probability of severe damage is {limit:g} or less.",
    "大被害の確率が{limit:g}以下の案から選びます。",
)
_WORKS = Text("Cost of the works", "対策費")
_CLOSURE_COST = Text("Expected cost of closure", "通行止め損失の期待値")
_TOTAL = Text("Expected total", "総費用の期待値")
_SIDE_BY_SIDE = Text("Side by side", "対策の比較")
_SEVERE_IN = Text("{direction}: probability of state A", "{direction}：状態Aの確率")
_STATES_IN = Text("{direction}: damage states", "{direction}：損傷状態確率")
_FRAGILITY = Text("Fragility: probability of state A", "フラジリティ曲線：状態Aの確率")
_ANY = Text("Any part but a fuse", "いずれかの部位（ヒューズを除く）")
_OF_OPTION = Text("{option}. {warning}", "【{option}】{warning}")
_NONE_ACCEPTABLE = Text(
    "No option brings the probability of severe damage down to {limit:g}. The safest is named as "
    "the best, but it is not enough.",
    "大被害の確率を{limit:g}以下にできる対策はありません。最も安全な案を最良としていますが、十分ではありません。",
)
_BEST_IS_RISKY = Text(
    "The best option still leaves a probability of severe damage of {severe:.2f}. Give "
    "acceptable_probability to rule such options out, or study stronger measures.",
    "最良の案でも大被害の確率は{severe:.2f}です。acceptable_probability で許容値を指定するか、"
    "より強力な対策を検討してください。",
)
_NOT_RANKED = Text(
    "It is not ranked, because a part that it puts at risk has no limits. An isolator needs "
    "ultimate_displacement, and a fuse needs limits for the seat.",
    "この対策で危険になる部位の境界値がないため、順位付けから除いています。"
    "免震支承には ultimate_displacement、ヒューズ支承には桁かかり長の境界値が必要です。",
)


def warnings(
    study: RetrofitStudy, options: list[RetrofitOption], setups: list[DirectionInput]
) -> Iterator[Text]:
    """Yield the warnings of the comparison, and those of each option."""
    left = retrofit.best(options, study.acceptable_probability).assessment.severe_probability
    if not retrofit.acceptable(options, study.acceptable_probability):
        yield _NONE_ACCEPTABLE.format(limit=study.acceptable_probability)
    elif "acceptable_probability" not in study.model_fields_set and left >= NOTABLE_RISK:
        yield _BEST_IS_RISKY.format(severe=left)
    each = {option: list(warnings_of(option.assessment, setups)) for option in options}
    for option, own in each.items():
        unranked = [] if option in retrofit.comparable(options) else [_NOT_RANKED]
        for warning in (*own, *unranked):
            common = all(warning in others for others in each.values())
            named = _OF_OPTION.format(option=words.MEASURES[option.name], warning=warning)
            yield warning if common else named


def blocks(study: RetrofitStudy, options: list[RetrofitOption], peaks: list[float]) -> list[Block]:
    """Return the report: the options side by side, their damage states and fragility."""
    names = [words.MEASURES[option.name] for option in options]
    chosen = {
        _BEST: retrofit.best(options, study.acceptable_probability),
        _SAFEST: retrofit.safest(options),
    }
    shown: list[Block] = [
        Figures([(label, words.MEASURES[option.name]) for label, option in chosen.items()]),
        Table(_SIDE_BY_SIDE, ["", *names], _summary_rows(study, options)),
    ]
    if study.costs:
        shown.append(Paragraph(_BY_COST.format(event=study.event_probability)))
        if study.acceptable_probability < 1:
            shown.append(Paragraph(_WITHIN_LIMIT.format(limit=study.acceptable_probability)))
    shown += [Paragraph(words.MEANING), Paragraph(words.BENDING_ONLY)]
    for position, direction in enumerate(study.directions):
        parts, name = _part_states(options, position), words.DIRECTIONS[direction]
        rows = [
            [words.PARTS[part], *(_severe(states.get(option.name)) for option in options)]
            for part, states in parts.items()
        ]
        size = (6.8, 0.3 + 1.7 * ((len(parts) + 1) // 2))
        shown.append(Table(_SEVERE_IN.format(direction=name), [words.PART, *names], rows))
        shown.append(Plot(_STATES_IN.format(direction=name), partial(_draw_parts, parts), size))
    if peaks:
        curves = [map(words.round_probability, option.fragility["any"]) for option in options]
        table = list(zip(peaks, *curves, strict=True))
        shown.append(Table(_FRAGILITY, [words.PEAK_ACCELERATION, *names], table))
        shown.append(Plot(_FRAGILITY, partial(_draw_fragility, options, peaks), (6.8, 6)))
    return shown


def _summary_rows(study: RetrofitStudy, options: list[RetrofitOption]) -> list[list[Cell]]:
    rows: dict[Text, list[Any]] = {
        words.SEVERE: [
            words.round_probability(option.assessment.severe_probability) for option in options
        ]
    }
    if study.costs:
        priced = partial(with_unit, unit=study.costs.currency)
        losses = [option.loss for option in options if option.loss]
        rows |= {
            words.CLOSURE: [round(loss.closure_days, 1) for loss in losses],
            priced(_WORKS): [float(option.works_cost) for option in options],
            priced(words.REPAIR_COST): [loss.repair_cost for loss in losses],
            priced(_CLOSURE_COST): [loss.closure_cost for loss in losses],
            priced(_TOTAL): [option.total_cost for option in options],
        }
    return [[label, *values] for label, values in rows.items()]


def _part_states(
    options: list[RetrofitOption], position: int
) -> dict[str, dict[str, dict[str, float]]]:
    """Return the final probabilities in one direction, by part, option and state."""
    parts: dict[str, dict[str, dict[str, float]]] = {}
    for option in options:
        for part, passed in option.assessment.directions[position].passed.items():
            parts.setdefault(part, {})[option.name] = states_of(passed[-1])
    return parts


def _severe(states: dict[str, float] | None) -> float | None:
    return words.round_probability(states["A"]) if states else None


def _panels(figure: Any, count: int) -> list[Any]:
    return [figure.add_subplot((count + 1) // 2, 2, number + 1) for number in range(count)]


def _draw_parts(parts: dict[str, dict[str, dict[str, float]]], figure: Any, lang: Language) -> None:
    for axes, (part, options) in zip(_panels(figure, len(parts)), parts.items(), strict=True):
        plots.draw_states(axes, {words.MEASURES[name][lang]: row for name, row in options.items()})
        axes.set_title(words.PARTS[part][lang], loc="left")


def _draw_fragility(
    options: list[RetrofitOption], peaks: list[float], figure: Any, lang: Language
) -> None:
    parts = list(options[0].fragility)
    panels = _panels(figure, len(parts))
    for axes, part in zip(panels, parts, strict=True):
        for option in options:
            curve = option.fragility.get(part, [float("nan")] * len(peaks))
            axes.plot(peaks, curve, marker=".", label=words.MEASURES[option.name][lang])
        axes.set(xlim=(0, None), ylim=(-0.03, 1.03), xlabel=words.PEAK_ACCELERATION[lang])
        axes.set_title(words.PARTS.get(part, _ANY)[lang], loc="left")
    legend_above(figure)
