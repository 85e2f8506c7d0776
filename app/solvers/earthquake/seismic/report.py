"""The tables and plots of the `seismic` solver."""

from functools import partial
from typing import Any

import numpy as np

from spansage.engine.text import Language, Text
from spansage.numerics.earthquake.damage.assessment import (
    STATES,
    DamageAssessment,
    DirectionDamage,
    ExpectedLoss,
    Influence,
    states_of,
)
from spansage.numerics.earthquake.damage.first_passage import state_probabilities
from spansage.numerics.units import GAL
from spansage.render.document import Block, Cell, Figures, Heading, Paragraph, Plot, Table, show
from spansage.solvers.earthquake import plots, words
from spansage.solvers.earthquake.ground_motion.schema import LoadedMotion
from spansage.solvers.earthquake.seismic.model import DirectionInput
from spansage.solvers.earthquake.seismic.results import start_time, state_reached
from spansage.solvers.earthquake.seismic.schema import SeismicStudy
from spansage.solvers.reports.words import with_unit

_WORST_PART = Text("Most at risk", "最も危険な部位")
_WITH_PROBABILITY = Text("{part} ({severe:.2f})", "{part}（{severe:.2f}）")
_SHAKEN = Text("{name}, with a peak of {peak:.0f} gal.", "{name}、最大加速度{peak:.0f} gal。")
_SUPPLIED = Text("Responses supplied in {file}.", "応答波形は {file} によります。")
_WITHIN = Text(
    "The bearing gives way within the analysis, so interactions that it starts are not applied.",
    "支承の挙動は解析に含まれているため、支承の損傷による相互影響は適用していません。",
)
_STATES = Text("Probability of each damage state", "損傷状態確率")
_REACHED = Text("In the history", "時刻歴での状態")
_LIMITS = Text("Peaks and limits", "最大応答と境界レベル")
_LIMIT_COLUMNS = (
    words.PART,
    Text("Response", "応答"),
    Text("Peak", "最大値"),
    *(Text(f"{state} from", f"{state}の境界") for state in STATES[1:]),
)
_INTERACTIONS = Text(
    "Interactions (a negative factor eases)", "部位間の相互影響（負の変数は損傷を低減）"
)
_INTERACTION_COLUMNS = (
    Text("Cause", "要因"),
    Text("Affects", "影響を受ける部位"),
    Text("From (s)", "開始（s）"),
    Text("Factors", "変更変数"),
    Text("Source", "出典"),
)
_NOT_STARTED = Text("not started", "発生せず")
_ENVELOPES = Text("Responses, fitted envelopes ±σ and limits", "応答波形、確定関数 ±σ と境界レベル")
_OVER_TIME = Text("Damage states over time", "損傷状態確率の経時変化")


def blocks(
    study: SeismicStudy,
    assessment: DamageAssessment,
    setups: list[DirectionInput],
    loss: ExpectedLoss | None,
) -> list[Block]:
    """Return the report: the main figures, then each direction."""
    figures: list[tuple[Text, Cell]] = [
        (words.SEVERE, words.round_probability(assessment.severe_probability))
    ]
    if severe := assessment.severe:
        worst = max(severe, key=severe.__getitem__)
        shown = _WITH_PROBABILITY.format(part=words.part_in(*worst), severe=severe[worst])
        figures.append((_WORST_PART, shown))
    if study.costs and loss:
        figures.append((with_unit(words.REPAIR_COST, study.costs.currency), loss.repair_cost))
        figures.append((words.CLOSURE, loss.closure_days))
    pairs = zip(assessment.directions, setups, strict=True)
    directions = [block for pair in pairs for block in _direction_blocks(*pair)]
    return [Figures(figures), Paragraph(words.MEANING), Paragraph(words.BENDING_ONLY), *directions]


def _direction_blocks(damage: DirectionDamage, setup: DirectionInput) -> list[Block]:
    size = plots.stacked_size(len(damage.bridge.demands))
    blocks: list[Block] = [
        Heading(words.DIRECTIONS[setup.direction]),
        Paragraph(_source(setup)),
        Table(_STATES, [words.PART, *STATES[::-1], _REACHED], _state_rows(damage)),
    ]
    if rows := [_influence_row(damage, influence) for influence in damage.influences]:
        blocks.append(Table(_INTERACTIONS, _INTERACTION_COLUMNS, rows))
    if any(map(damage.bridge.includes, damage.bridge.interactions)):
        blocks.append(Paragraph(_WITHIN))
    return [
        *blocks,
        Table(_LIMITS, _LIMIT_COLUMNS, _limit_rows(damage), report_only=True),
        Plot(_ENVELOPES, partial(_draw_envelopes, damage), size),
        Plot(_OVER_TIME, partial(_draw_over_time, damage), size),
    ]


def _source(setup: DirectionInput) -> Text:
    if isinstance(source := setup.source, LoadedMotion):
        return _SHAKEN.format(name=source.name, peak=source.motion.peak / GAL)
    return _SUPPLIED.format(file=setup.spec.histories)


def _state_rows(damage: DirectionDamage) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    for name, demand in damage.bridge.demands.items():
        states = {
            state: words.round_probability(p)
            for state, p in states_of(damage.passed[name][-1]).items()
        }
        rows.append([words.PARTS[name], *map(states.get, STATES[::-1]), state_reached(demand)])
    return rows


def _limit_rows(damage: DirectionDamage) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    for name, demand in damage.bridge.demands.items():
        quantity = words.RESPONSES[demand.response]
        limits = [None, *(limit / quantity.size for limit in demand.limits)][-3:]
        rows.append([words.PARTS[name], quantity.label, demand.peak / quantity.size, *limits])
    return rows


def _influence_row(damage: DirectionDamage, influence: Influence) -> list[Cell]:
    rule, effect, cause = influence.rule, influence.effect, influence.rule.cause
    source = Text("Fitted", "解析から同定") if rule.factors is None else Text("Given", "入力値")
    return [
        words.MEASURES[rule.measure] if rule.measure else words.PARTS[cause] if cause else None,
        words.PARTS[influence.interaction.affects],
        start_time(damage, influence),
        ", ".join(show(round(f, 3), "en") for f in effect.factors.tolist())
        if effect
        else _NOT_STARTED,
        Text(f"Paper, {rule.paper}", f"論文 {rule.paper}") if rule.paper else source,
    ]


def _draw_envelopes(damage: DirectionDamage, figure: Any, lang: Language) -> None:
    demands, title = damage.bridge.demands, Text("{part}: {response}", "{part}：{response}")
    titles = [
        title.format(part=words.PARTS[name], response=words.RESPONSES[demand.response].label)
        for name, demand in demands.items()
    ]
    for axes, demand in zip(
        plots.stacked_axes(figure, titles, lang), demands.values(), strict=True
    ):
        size = words.RESPONSES[demand.response].size
        plots.draw_history(axes, demand.values / size, demand.time_step)
        times = np.linspace(max(demand.envelope.onset, 0), demand.envelope.end, 200)
        for sign in (1, -1):
            axes.plot(times, sign * demand.envelope.sigma(times) / size, "k--", linewidth=0.9)
            for state, limit in zip(STATES[::-1], demand.limits[::-1], strict=False):
                axes.axhline(sign * limit / size, color=plots.STATE_COLOURS[state], linewidth=0.9)
        axes.set_xlim(0, damage.times[-1])
    plots.add_state_legend(figure, STATES[1:])


def _draw_over_time(damage: DirectionDamage, figure: Any, lang: Language) -> None:
    column = plots.stacked_axes(figure, [words.PARTS[name] for name in damage.passed], lang)
    shown = np.linspace(0, len(damage.times) - 1, 250).astype(int)
    for axes, passed in zip(column, damage.passed.values(), strict=True):
        states = states_of(passed[-1])
        colours = [plots.colour_of(state, states) for state in states]
        axes.stackplot(
            damage.times[shown], state_probabilities(passed[shown]).T[::-1], colors=colours
        )
        axes.set(xlim=(max(damage.times[0], 0), damage.times[-1]), ylim=(0, 1))
    plots.add_state_legend(figure, STATES)
