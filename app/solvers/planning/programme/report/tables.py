"""The tables of a programme's report."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from spansage.engine.text import Text
from spansage.render.document import Cell, Table
from spansage.solvers.planning.programme.report import words as say
from spansage.solvers.planning.programme.report.words import PlanWords
from spansage.solvers.reports.words import with_unit

_RANGE = Text("{low} to {high}", "{low}〜{high}")


def _bridge(row: dict[str, Any]) -> list[Cell]:
    return [row["id"], row["name"] or "", say.state_label(row["state"])]


def stock_table(words: PlanWords) -> Table:
    """Return the bridges by their recorded state, and as expected at the start and the end."""
    results = words.results
    columns = [say.STATE, Text("As recorded", "点検時の橋梁数"), say.AREA]
    columns += [Text("Expected at the start", "開始時（予測）"), Text("At the end", "期末（予測）")]
    values = [results[key] for key in ("recorded_counts", "recorded_areas", "start_counts")]
    rows = zip(results["states"], *values, results["expected_counts"][-1], strict=True)
    shown = [[state, *(round(float(value), 1) for value in row)] for state, *row in rows]
    if count := len(results["bridges"]) - int(sum(results["recorded_counts"])):
        area = round(results["area"] - float(sum(results["recorded_areas"])), 1)
        shown.append([Text("Not certain", "未確定"), count, area, None, None])
    return Table(Text("The bridges by state", "判定区分別の橋梁数"), columns, shown)


def unplanned_table(words: PlanWords) -> Table:
    """Return the bridges that could not be planned, the worst first."""
    rows = [[*_bridge(row), why_unplanned(row)] for row in words.results["unplanned"]]
    return Table(say.UNPLANNED, [say.ID, say.NAME, say.STATE, say.WHY], rows)


def why_unplanned(row: dict[str, Any]) -> Text:
    """Return why a bridge could not be planned, with what its row had wrong."""
    detail = say.as_text(row["detail"])
    return say.WHY_UNPLANNED[row["reason"]] + (Text(". ", "。") + detail if detail else Text())


def treatment_table(words: PlanWords) -> Table:
    """Return what each treatment costs and leads to in each state, and the long-run policy."""
    results, states = words.results, words.results["states"]
    rows: list[list[Cell]] = []
    for name, treatment in results["treatments"].items():
        cells = zip(states, treatment["cost_per_m2"], treatment["effect"], strict=True)
        rows.append([words.treatment(name), *(_outcome(states, *cell) for cell in cells)])
    rows.append([Text("Yearly loss", "年間損失"), *(f"{x:,.10g}" for x in results["loss_per_m2"])])
    policy = map(words.treatment, results["long_run_policy"])
    rows.append([Text("Cheapest in the long run", "長期的に最も経済的な対策"), *policy])
    title = Text(
        "Cost per m² in each state, and the state after the work",
        "判定区分別の単価（m²当たり）と対策後の区分",
    )
    currency = say.as_text(results["currency"])
    return Table(title, [with_unit(say.TREATMENT, currency), *states], rows, report_only=True)


def _outcome(states: Sequence[str], state: str, cost: float, effect: Sequence[float]) -> str:
    after = "/".join(name for name, share in zip(states, effect, strict=True) if share)
    return "–" if after == state else f"{cost:,.10g} → {after}"


def year_table(words: PlanWords) -> Table:
    """Return each year's budget, spending, shortfall and jobs."""
    results, names = words.results, list(words.results["treatments"])
    jobs = Counter((job["year"], job["treatment"]) for job in results["plan"])
    amounts = {say.BUDGET: results["budget"], Text("Spending", "事業費"): results["spending"]}
    if results["deadlines"]["shortfall"]:
        amounts[say.SHORTFALL] = results["deadlines"]["shortfall_by_year"]
    rows = [
        [str(words.year(year)), *map(words.number, money), *(jobs[year, name] for name in names)]
        for year, money in enumerate(zip(*amounts.values(), strict=True))
    ]
    columns = [say.YEAR, *map(words.column, amounts), *map(words.treatment, names)]
    return Table(Text("Money and jobs in each year", "年度別の事業費と工事件数"), columns, rows)


def restricted_table(words: PlanWords) -> Table:
    """Return the bridges that miss their deadlines, the worst and most important first."""
    columns = [say.ID, say.NAME, say.STATE, say.DUE, Text("Planned for", "対策年度")]
    columns += [words.column(Text("Needs", "必要額")), say.WHY]
    rows = [
        [
            *_bridge(row),
            words.year(row["due_year"]),
            words.year(row["year"]),
            words.number(row["needs"]),
            say.WHY_MISSED[row["missed"]],
        ]
        for row in words.results["deadlines"]["restricted"]
    ]
    return Table(say.RESTRICTED, columns, rows)


def job_table(words: PlanWords, *, every_bridge: bool) -> Table:
    """Return the jobs by year, with why each was chosen; then, if asked, the other bridges."""
    bridges = [row for row in words.results["bridges"] if every_bridge or row["treatment"]]
    bridges.sort(key=lambda row: (row["year"] is None, row["year"] or 0))
    columns = [say.ID, say.NAME, say.STATE, say.NEXT_INSPECTION, say.YEAR, say.TREATMENT]
    columns += [say.COST, say.SAVING, say.DELAY, say.WHY]
    rows = [
        [
            *(*_bridge(row), row["next_inspection"], words.year(row["year"])),
            words.treatment(row["treatment"]),
            *(words.number(row[key]) for key in ("cost", "saving", "delay_cost")),
            say.REASONS.get(row["reason"], ""),
        ]
        for row in bridges
    ]
    kept = [n for n in range(len(columns)) if n not in (1, 3) or any(row[n] for row in rows)]
    title = words.column(Text("Each bridge's work", "橋梁ごとの対策"))
    return Table(title, [columns[n] for n in kept], [[row[n] for n in kept] for row in rows])


def peer_table(words: PlanWords) -> Table:
    """Return the plan beside the usual ways of choosing, also under other deterioration."""
    columns = [Text("Way of choosing", "選定方法"), say.MISSED_DEADLINES, say.SAVING]
    columns += [
        Text("If 30% slower", "劣化が30%遅い場合"),
        Text("If 30% faster", "劣化が30%速い場合"),
    ]
    keys = ("saving", "saving_if_slower", "saving_if_faster")
    rows = [
        [say.POLICIES[name], peer["missed_deadlines"], *(words.number(peer[key]) for key in keys)]
        for name, peer in words.results["peers"].items()
    ]
    title = Text("The same budget, spent in other ways", "同じ予算を他の方法で配分した場合")
    return Table(words.column(title), columns, rows)


def policy_table(words: PlanWords) -> Table:
    """Return each policy's spending and life-cycle cost, with its spread."""
    policies = words.results["policies"]
    columns = [
        Text("Policy", "管理方針"),
        Text("Spending, not discounted", "事業費の累計（割引なし）"),
    ]
    columns += [
        Text("Life-cycle cost", "ライフサイクルコスト"),
        Text("In 90% of runs", "90%の範囲"),
    ]
    columns += [Text("{severe} at the end", "最終年に{severe}の橋梁数").format(severe=words.severe)]
    rows = []
    for name, policy in reversed(policies["by_policy"].items()):
        cost = policy["life_cycle_cost"]
        ends = {end: f"{cost[end] / words.multiple:,.0f}" for end in ("low", "high")}
        amounts = map(words.number, (policy["total_spending"]["mean"], cost["mean"]))
        severe = round(float(policy["severe"]["mean"][-1]), 1)
        rows.append([say.POLICIES[name], *amounts, _RANGE.format(**ends), severe])
    title = Text("Policies over {years} years", "{years}年間の管理方針の比較").format(
        years=policies["years"]
    )
    return Table(words.column(title), columns, rows)


def curve_table(words: PlanWords) -> Table:
    """Return the outcome for each budget that was tried."""
    columns = [words.column(say.BUDGET), say.JOBS, words.column(say.SAVING), say.MISSED_DEADLINES]
    columns += [Text("{severe} at the end", "期末に{severe}の橋梁数").format(severe=words.severe)]
    rows = [
        [
            words.number(p["budget"]),
            p["jobs"],
            words.number(p["saving"]),
            p["missed_deadlines"],
            round(p["severe_at_end"], 1),
        ]
        for p in words.results["curve"]
    ]
    return Table(Text("Other yearly budgets", "年間予算を変えた場合"), columns, rows)
