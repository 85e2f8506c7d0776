"""The tables and plots of the damage states in one direction."""

from functools import partial
from typing import Any

import numpy as np

from spansage.engine.text import Language, Text
from spansage.numerics.earthquake.first_passage import state_probabilities
from spansage.numerics.units import GAL
from spansage.render.document import Block, Cell, Heading, Paragraph, Plot, Table, show
from spansage.solvers.earthquake import plots, words
from spansage.solvers.earthquake.ground_motion.schema import Shaking
from spansage.solvers.earthquake.seismic.assessment import STATES, Chains, Influence, states_of
from spansage.solvers.earthquake.seismic.interactions import cause_of, is_in_the_analysis
from spansage.solvers.earthquake.seismic.results import start_time, state_reached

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


def direction_blocks(chains: Chains) -> list[Block]:
    setup = chains.setup
    size = plots.stacked_size(len(setup.tracks))
    blocks: list[Block] = [
        Heading(words.DIRECTIONS[setup.direction]),
        Paragraph(_source(chains)),
        Table(_STATES, [words.PART, *STATES[::-1], _REACHED], _state_rows(chains)),
    ]
    if rows := [_influence_row(chains, influence) for influence in chains.influences]:
        blocks.append(Table(_INTERACTIONS, _INTERACTION_COLUMNS, rows))
    if any(is_in_the_analysis(spec, setup) for spec in setup.spec.interactions):
        blocks.append(Paragraph(_WITHIN))
    return [
        *blocks,
        Table(_LIMITS, _LIMIT_COLUMNS, _limit_rows(chains), report_only=True),
        Plot(_ENVELOPES, partial(_draw_envelopes, chains), size),
        Plot(_OVER_TIME, partial(_draw_over_time, chains), size),
    ]


def _source(chains: Chains) -> Text:
    if isinstance(source := chains.setup.source, Shaking):
        return _SHAKEN.format(name=source.name, peak=source.motion.peak / GAL)
    return _SUPPLIED.format(file=chains.setup.spec.histories)


def _state_rows(chains: Chains) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    for name, track in chains.setup.tracks.items():
        states = {state: words.chance(p) for state, p in states_of(chains.passed[name][-1]).items()}
        rows.append([words.PARTS[name], *map(states.get, STATES[::-1]), state_reached(track)])
    return rows


def _limit_rows(chains: Chains) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    for name, track in chains.setup.tracks.items():
        quantity = words.RESPONSES[track.response]
        limits = [None, *(limit / quantity.size for limit in track.limits)][-3:]
        rows.append([words.PARTS[name], quantity.label, track.peak / quantity.size, *limits])
    return rows


def _influence_row(chains: Chains, influence: Influence) -> list[Cell]:
    spec, effect, cause = influence.spec, influence.effect, cause_of(influence.spec)
    source = Text("Fitted", "解析から同定") if spec.fit else Text("Given", "入力値")
    return [
        words.MEASURES[spec.measure] if spec.measure else words.PARTS[cause] if cause else None,
        words.PARTS[influence.interaction.affects],
        start_time(chains, influence),
        ", ".join(show(round(f, 3), "en") for f in effect.factors.tolist())
        if effect
        else _NOT_STARTED,
        Text(f"Paper, {spec.paper}", f"論文 {spec.paper}") if spec.paper else source,
    ]


def _draw_envelopes(chains: Chains, figure: Any, lang: Language) -> None:
    tracks, title = chains.setup.tracks, Text("{part}: {response}", "{part}：{response}")
    titles = [
        title.format(part=words.PARTS[name], response=words.RESPONSES[track.response].label)
        for name, track in tracks.items()
    ]
    for axes, track in zip(plots.stacked_axes(figure, titles, lang), tracks.values(), strict=True):
        size = words.RESPONSES[track.response].size
        plots.draw_history(axes, track.values / size, track.time_step)
        times = np.linspace(max(track.envelope.onset, 0), track.envelope.end, 200)
        for sign in (1, -1):
            axes.plot(times, sign * track.envelope.sigma(times) / size, "k--", linewidth=0.9)
            for state, limit in zip(STATES[::-1], track.limits[::-1], strict=False):
                axes.axhline(sign * limit / size, color=plots.STATE_COLOURS[state], linewidth=0.9)
        axes.set_xlim(0, chains.times[-1])
    plots.add_state_legend(figure, STATES[1:])


def _draw_over_time(chains: Chains, figure: Any, lang: Language) -> None:
    column = plots.stacked_axes(figure, [words.PARTS[name] for name in chains.passed], lang)
    shown = np.linspace(0, len(chains.times) - 1, 250).astype(int)
    for axes, passed in zip(column, chains.passed.values(), strict=True):
        states = states_of(passed[-1])
        colours = [plots.colour_of(state, states) for state in states]
        axes.stackplot(
            chains.times[shown], state_probabilities(passed[shown]).T[::-1], colors=colours
        )
        axes.set(xlim=(max(chains.times[0], 0), chains.times[-1]), ylim=(0, 1))
    plots.add_state_legend(figure, STATES)
