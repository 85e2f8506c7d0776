"""The report of the `modal_extraction` solver."""

from functools import partial
from typing import Any

from spansage.engine.text import Language, Text
from spansage.numerics.structure.records.results import Extraction
from spansage.render.document import Block, Figures, Plot, Table
from spansage.solvers.contract import Results
from spansage.solvers.reports.tables import significant
from spansage.solvers.reports.words import STANDARD_ERROR
from spansage.solvers.structure.reports import words
from spansage.solvers.structure.reports.modes import shape_table

_AVERAGES = {
    "impact": Text("Impacts", "加振回数"),
    "decay": Text("Free decays", "自由減衰波形の数"),
    "ambient": Text("Segments averaged", "平均化区間数"),
}
_SPECTRA = {
    "impact": Text("Transfer function, over all channels", "伝達関数（全チャンネル）"),
    "decay": Text("Spectrum, over all channels", "スペクトル（全チャンネル）"),
    "ambient": Text("Power spectrum, over all channels", "パワースペクトル（全チャンネル）"),
}
_COHERENCE = Text("Coherence", "コヒーレンス")


def blocks(results: Results, found: Extraction) -> list[Block]:
    excitation, (low, high) = results["excitation"], results["band_hz"]
    figures = [
        (Text("Sampling rate (Hz)", "サンプリング周波数（Hz）"), results["sampling_rate_hz"]),
        (Text("Band (Hz)", "解析帯域（Hz）"), f"{low:.3g}–{high:.3g}"),
        (_AVERAGES[excitation], results["averages"]),
    ]
    if results["explained"] is not None:
        figures.append((Text("Response explained", "応答の説明率"), f"{results['explained']:.1%}"))
    shown: list[Block] = [Figures(figures), _modes(found)]
    if len(results["channels"]) > 1:
        shown.append(shape_table(results["channels"], results["modes"], report_only=False))
    return [*shown, Plot(_SPECTRA[excitation], partial(_draw, found), (6.8, 3.8))]


def _modes(found: Extraction) -> Table:
    return Table(
        Text("Modes", "固有振動"),
        [words.MODE, words.FREQUENCY, STANDARD_ERROR, words.DAMPING, STANDARD_ERROR],
        [
            [
                number,
                mode.frequency,
                significant(mode.frequency_error),
                round(100 * mode.damping, 2),
                significant(100 * mode.damping_error),
            ]
            for number, mode in enumerate(found.modes, start=1)
        ],
    )


def _draw(found: Extraction, figure: Any, lang: Language) -> None:
    if found.coherence is None:
        axes = bottom = figure.subplots()
    else:
        axes, bottom = figure.subplots(2, sharex=True, height_ratios=[3, 1])
        bottom.plot(found.frequencies, found.coherence, linewidth=0.8)
        bottom.set(ylabel=_COHERENCE[lang], ylim=(0, 1.05))
    axes.semilogy(found.frequencies, found.measured, linewidth=0.8, label=words.MEASURED[lang])
    axes.semilogy(found.frequencies, found.fitted, label=words.FITTED[lang])
    for mode in found.modes:
        axes.axvline(mode.frequency, color="#444444", linewidth=0.6, linestyle=":")
    axes.legend()
    bottom.set_xlabel(words.FREQUENCY[lang])
