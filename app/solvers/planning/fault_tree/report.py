"""What a `fault_tree` study shows."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from spansage.engine.text import Language, Text
from spansage.render.document import Block, Cell, Figures, Paragraph, Plot, Table
from spansage.solvers.contract import Results
from spansage.solvers.reports.plots import plot_label
from spansage.solvers.reports.tables import long_table

_MAX_BARS = 15

SAMPLED = Text(
    "This is a sampled estimate, not an exact result: the tree outgrew the limit of {limit:,} "
    "nodes. Advice uses the upper end of its interval, and there are no importance measures.",
    "ツリーが上限（{limit:,}ノード）を超えたため、厳密解ではなくサンプリングによる推定値です。"
    "助言には信頼区間の上限を用い、重要度は算出していません。",
)
NO_MISSION_TIME = Text(
    "mission_time changes nothing: no probability in this tree depends on it.",
    "このツリーには使命時間に依存する確率がないため、mission_timeは結果に影響しません。",
)
_CRITICALITY = Text("Criticality", "クリティカリティ重要度")
_COLUMNS = {
    "event": Text("Event", "事象"),
    "probability": Text("Probability", "生起確率"),
    "criticality": Text("Criticality", "寄与割合"),
    "birnbaum": Text("Birnbaum", "確率重要度"),
    "diagnostic": Text("Given the top", "事後確率"),
    "achievement_worth": Text("RAW"),
    "reduction_worth": Text("RRW"),
}
_KEY = Text(
    "Criticality is the share of the risk that goes if the event is ruled out. The risk is "
    "multiplied by RAW if the event is certain, and divided by RRW if it is ruled out. An event "
    "that protects has a negative criticality.",
    "寄与割合（クリティカリティ重要度）は、その事象を防いだときに除かれるリスクの割合です。"
    "リスクは、事象が確実に起こるとRAW（リスク増加価値）倍になり、事象を防ぐと"
    "RRW（リスク低減価値）分の1になります。安全側に働く事象の重要度は負になります。",
)


def blocks(results: Results) -> list[Block]:
    """Return the report of a `fault_tree` study."""
    size = Text("{events} events, {gates} gates", "基本事象 {events}、ゲート {gates}")
    rows: list[tuple[Text, Cell]] = [
        (Text("Top event", "頂上事象"), results["top"]),
        (Text("Tree", "ツリーの規模"), size.format(**results)),
    ]
    if hours := results["mission_time_hours"]:
        rows.append((Text("Mission time (h)", "使命時間（h）"), f"{hours:,.6g}"))
    if results["method"] == "sampled":
        return [Figures([*rows, *_estimate(results)])]
    rows.append(
        (Text("Probability (exact)", "生起確率（厳密解）"), f"{results['probability']:.5e}")
    )
    ranked = results["importance"]
    table = Table(
        Text("Importance of the events", "基本事象の重要度"),
        list(_COLUMNS.values()),
        [[event[key] for key in _COLUMNS] for event in ranked],
    )
    bars = [event for event in ranked[:_MAX_BARS] if event["criticality"] > 0]
    title = Text("The events that matter most", "重要度の高い基本事象")
    plot = Plot(title, partial(_draw, bars), (6.8, 1 + 0.22 * len(bars)))
    return [Figures(rows), *([plot] if bars else []), Paragraph(_KEY), *long_table(table)]


def _estimate(results: Results) -> list[tuple[Text, Cell]]:
    estimate = f"{results['probability']:.2e}" if results["hits"] else None
    return [
        (Text("Probability (sampled)", "生起確率（推定値）"), estimate),
        (
            Text("95% confidence interval", "95%信頼区間"),
            "{:.2e} – {:.2e}".format(*results["interval"]),
        ),
        (Text("Hits in samples", "生起回数／試行回数"), "{hits:,} / {samples:,}".format(**results)),
    ]


def _draw(events: Sequence[Mapping[str, Any]], figure: Any, lang: Language) -> None:
    axes = figure.subplots()
    names = [plot_label(event["event"]) for event in events]
    axes.barh(range(len(events)), [event["criticality"] for event in events], tick_label=names)
    axes.invert_yaxis()
    axes.set_xlabel(_CRITICALITY[lang])
