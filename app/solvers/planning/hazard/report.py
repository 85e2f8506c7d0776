"""What a `hazard` study shows."""

import numpy as np

from spansage.engine.text import Text
from spansage.numerics.planning.grades.scores import Worsening
from spansage.render.document import Block, Cell, Figures, Paragraph, Table, show
from spansage.solvers.contract import Results
from spansage.solvers.planning.records.report import holdout_blocks, shared_blocks
from spansage.solvers.planning.state_report import STATE, YEARS, fractions_plot, matrix_table
from spansage.solvers.reports.words import STANDARD_ERROR

OUTSIDE = Text(
    "{name} is {value:g} here, outside the {low:g} to {high:g} of the records.",
    "{name} の値 {value:g} は、点検記録の範囲（{low:g}〜{high:g}）の外です。",
)
NEVER_LEFT = Text(
    "Nothing is seen to leave {states}, so the time to go further is unknown. Read the share of "
    "such a state as “this state or worse”.",
    "{states} から悪化した記録がなく、その先に達する年数は不明です。この状態の割合は"
    "「それ以上に悪い状態を含む」と読んでください。",
)
IMPRECISE = Text(
    "The rate of {states} rests on few records, and could be half or double what is shown.",
    "{states} のハザード率は少数の記録に基づくため、表示値の半分や2倍になることもあります。",
)
POOR_FIT = Text(
    "Constant hazards do not fit these totals: compare the counts with those expected. If "
    "deterioration is speeding up, the forecast is too hopeful.",
    "ハザード率を一定とするモデルは、この集計値に適合しません。観測数と期待数を比べてください。"
    "劣化が加速している場合、予測は危険側になります。",
)
INTERVALS_MISFIT = Text(
    "Some intervals show far more or less worsening than constant hazards explain. Were doubtful "
    "bridges inspected early? If so, fit only the regular intervals, with shortest_interval.",
    "点検間隔によっては、悪化した数がモデルの期待数から大きく外れています。懸念のある橋梁を前倒しで"
    "点検した場合は、shortest_interval で通常の間隔の組だけを使ってください。",
)
UNDERSTATED = Text(
    "Far more records got worse from {states} than these hazards expect, so forecasts from there "
    "are too hopeful. Compare them with the markov solver's.",
    "{states} から悪化した記録がモデルの期待数を大きく上回るため、この状態からの予測は危険側です。"
    "markov ソルバーの結果と比べてください。",
)
_REPAIRS_HIDE = Text(
    "Repaired members are left out or unseen. Owners repair the fastest first, so the rates of the "
    "bad states lean slow.",
    "補修された部材は推定に含まれません。劣化の速いものから補修されるため、悪い状態のハザード率は"
    "小さめ（危険側）に出る傾向があります。",
)


def blocks(results: Results) -> list[Block]:
    """Return the report of a `hazard` study."""
    states = results["states"]
    found = [*shared_blocks(results), *_covariates(results), _rates(results)]
    if "totals" in results:
        found.append(_totals(states, results["totals"]))
    if "records" in results:
        found += [Paragraph(_REPAIRS_HIDE), _by_interval(results["by_interval"])]
    if "log_likelihood" in results:
        found.append(
            Figures([(Text("Log-likelihood", "対数尤度"), f"{results['log_likelihood']:.2f}")])
        )
    yearly = Text("Transition matrix for one year", "推移確率行列（1年間）")
    return [
        *found,
        _arrivals(results),
        fractions_plot(states, results["years"], results["shares"]),
        matrix_table(yearly, states, results["yearly_matrix"], report_only=True),
        *holdout_blocks(results),
    ]


def _rates(results: Results) -> Table:
    rates = results["rates_per_year"]
    columns = {
        STATE: results["states"][:-1],
        Text("Rate a year", "ハザード率（1/年）"): rates.tolist(),
        Text("Mean stay (years)", "期待寿命（年）"): (
            1 / np.where(rates > 0, rates, np.nan)
        ).tolist(),
    }
    if "intervals_per_year" in results:
        columns[STANDARD_ERROR] = results["standard_errors_per_year"].tolist()
        columns[Text("95% interval", "95%信頼区間")] = [
            f"{low:.3g} – {high:.3g}" if high > 0 else None
            for low, high in results["intervals_per_year"]
        ]
    rows = list(zip(*columns.values(), strict=True))
    return Table(Text("Hazard of leaving each state", "各状態のハザード率"), list(columns), rows)


def _by_interval(check: Worsening) -> Table:
    columns = [
        Text("Interval (years)", "点検間隔（年）"),
        Text("Pairs", "組数"),
        Text("Got worse", "悪化した数"),
        Text("Expected", "期待数"),
    ]
    rows = np.column_stack(list(vars(check).values())).round().astype(int).tolist()
    return Table(Text("Fit by interval", "点検間隔別の適合"), columns, rows, not check.is_misfit)


def _totals(states: list[str], totals: Results) -> Table:
    rows: list[list[Cell]] = [
        [age, *(f"{seen} ({fitted:.0f})" for seen, fitted in zip(counts, expected, strict=True))]
        for age, counts, expected in zip(
            totals["ages"], totals["counts"], totals["expected"], strict=True
        )
    ]
    return Table(Text("Counted (and expected)", "観測数（期待数）"), [YEARS, *states], rows)


def _arrivals(results: Results) -> Table:
    title = Text("Years from {start} to each state", "{start} から各状態に達するまでの年数")
    columns: list[Text | str] = [
        STATE,
        Text("Mean", "平均"),
        Text("σ", "標準偏差"),
        "5%",
        "50%",
        "95%",
    ]
    rows: list[list[Cell]] = [
        [state, *((round(years, 1) for years in vars(time).values()) if time else [None] * 5)]
        for state, time in results["years_to_state"].items()
    ]
    return Table(title.format(start=results["start"]), columns, rows)


def _covariates(results: Results) -> list[Block]:
    if "effects" not in results:
        return []
    columns = [
        Text("Term", "説明変数"),
        STATE,
        Text("Coefficient", "係数"),
        STANDARD_ERROR,
        Text("z", "z値"),
    ]
    rows = [
        [
            effect["term"],
            effect["state"] or Text("all", "共通"),
            effect["coefficient"],
            effect["standard_error"],
            round(effect["coefficient"] / effect["standard_error"], 1),
        ]
        for effect in results["effects"]
    ]
    point = ", ".join(f"{name} = {show(value, 'en')}" for name, value in results["at"].items())
    return [
        Table(Text("Effects on the log rate", "ハザード率の対数に対する効果"), columns, rows),
        Figures([(Text("The rates and forecasts are for", "以下の予測の条件"), point)]),
    ]
