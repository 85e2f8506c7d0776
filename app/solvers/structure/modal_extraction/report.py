"""The report of the `modal_extraction` solver."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from spansage.engine.text import Language, Text
from spansage.numerics.structure.records.results import Extraction
from spansage.render.document import Block, Figures, Plot, Table
from spansage.solvers.contract import Results
from spansage.solvers.reports.tables import significant
from spansage.solvers.reports.words import STANDARD_ERROR
from spansage.solvers.structure import words
from spansage.solvers.structure.modes.report import shape_table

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
_REASONS = {
    "tone": Text(
        "its amplitude is steady, like a machine's", "振幅が一定で、機械の振動とみられるため"
    ),
    "broad": Text("it is too broad for a mode", "固有振動としては幅が広すぎるため"),
    "vague": Text("the record does not determine its width", "記録からピークの幅が定まらないため"),
}
_SET_ASIDE = Text(
    "The peak at {frequency:.4g} Hz was set aside, as {reason}. If it is a mode of the bridge, "
    "the modes above it are numbered too low.",
    "{frequency:.4g} Hzのピークは、{reason}除外しました。これが橋の固有振動であれば、"
    "それより高いモードの実際の次数は表より大きくなります。",
)
_UNRESOLVED = Text(
    "The peak at {frequency:.4g} Hz is too narrow for this record to show its damping. Its "
    "amplitude varies as a mode's does, but a machine that starts and stops can look the same. "
    "Record for longer.",
    "{frequency:.4g} Hzのピークは鋭く、この記録長では減衰定数を求められません。振幅の変動から"
    "固有振動と判断しましたが、断続運転する機械の可能性もあります。より長く計測してください。",
)
_MERGED = Text(
    "The mode at {frequency:.4g} Hz changes with its amplitude: it is {full:.4g} Hz at full swing, "
    "and the table gives it at a small amplitude. A linear fit splits it into {poles} Hz; only "
    "more gauges can rule out that these are separate modes.",
    "{frequency:.4g} Hzのモードには振幅依存性があります（最大振幅時は{full:.4g} Hz、"
    "表は微小振幅時の値）。線形の当てはめでは{poles} Hzに分かれます。"
    "別々のモードでないことを確かめるには、測点を増やしてください。",
)
_ALIKE = Text(
    "The modes at {low:.4g} and {high:.4g} Hz overlap, and these gauges show one shape for both. "
    "They may be one mode that does not answer linearly. Repeat with a lighter blow "
    "or more gauges.",
    "{low:.4g} Hzと{high:.4g} Hzのモードは重なっており、これらの測点では形状も同じです。非線形に"
    "応答する1つのモードの可能性があります。加振力を小さくするか、測点を増やして再計測してください。",
)


def peak_warnings(found: Extraction) -> Iterator[Text]:
    """Name every peak that was set aside or merged, or that remains in doubt."""
    for peak in found.set_aside:
        yield _SET_ASIDE.format(frequency=peak.frequency, reason=_REASONS[peak.reason])
    for mode in found.modes:
        if not mode.is_resolved:
            yield _UNRESOLVED.format(frequency=mode.frequency)
        if mode.merged:
            poles = ", ".join(f"{frequency:.4g}" for frequency in mode.merged)
            full = mode.frequency_at_full_swing
            yield _MERGED.format(frequency=mode.frequency, full=full, poles=poles)
    for low, high in found.alike:
        yield _ALIKE.format(low=low, high=high)


def no_mode_found(found: Extraction, excitation: str) -> Text:
    """Return the refusal for a record that shows no mode, naming the peaks set aside."""
    low, high = found.frequencies[[0, -1]]
    message = Text(
        f"no mode stands out from the noise between {low:.3g} and {high:.3g} Hz; "
        "check the band and the channels",
        f"{low:.3g}～{high:.3g} Hzに、ノイズと区別できるモードがありません。"
        "解析帯域とチャンネルを確認してください",
    )
    if excitation == "ambient":
        message += Text(
            ", or write excitation: decay if the deck was struck once",
            "。1回だけ加振した記録なら、excitation: decay と指定してください",
        )
    for peak in found.set_aside:
        reason = _REASONS[peak.reason]
        message += Text(
            f"; the peak at {peak.frequency:.4g} Hz was set aside, as {reason.en}",
            f"。{peak.frequency:.4g} Hzのピークは、{reason.ja}除外しました",
        )
    return message


def blocks(results: Results, found: Extraction) -> list[Block]:
    """Return the report's tables and its plot of the spectrum."""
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
