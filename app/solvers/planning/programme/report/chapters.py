"""A programme in the seven chapters of a Japanese owner's long-life plan."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from spansage.engine.text import Text
from spansage.render.document import Block, Bullets, Cell, Figures, Heading, Paragraph, Table
from spansage.solvers.contract import Results
from spansage.solvers.planning.programme.report import plots, tables
from spansage.solvers.planning.programme.report import words as say
from spansage.solvers.planning.programme.report.words import PlanWords, or_worse
from spansage.solvers.planning.programme.schema import OwnerWords
from spansage.solvers.planning.state_report import matrix_table
from spansage.solvers.reports.tables import long_table

MAX_ROWS = 1500  # of one table; the workbook has them all

_TO_WRITE = Text("(for the owner to write)", "（管理者が記入）")
_PURPOSE = Text(
    "This plan says which bridges to treat in each of {years} years. It keeps them safe first, and "
    "then makes the cost of keeping them as low as the budget allows.",
    "本計画は、今後{years}年間に、どの橋梁をいつ修繕するかを定めるものです。"
    "安全の確保を最優先とし、そのうえで、予算の範囲内でライフサイクルコストを最小にします。",
)
_COVERED = Text(
    "The plan covers {count:,} bridges, with {area:,.0f} m² of deck.",
    "対象は{count:,}橋、橋面積の合計は{area:,.0f} m²です。",
)
_CONDITION = Text(
    "Each bridge's state is that of its latest inspection. Inspections are planned every "
    "{interval} years, and the plan should be solved again as their results come in.",
    "各橋梁の健全性は、最新の点検結果によります。点検は{interval}年ごとに行い、その結果に応じて計画を見直します。",
)
_AT_ONCE = Text(
    "A bridge in state {state} is mended at once.", "判定区分 {state} の橋梁は、直ちに措置します。"
)
_WITHIN = Text(
    "A bridge in state {state} is mended within {years} years of {origin}.",
    "判定区分 {state} の橋梁は、{origin}から{years}年以内に措置します。",
)
_ORIGINS = {
    "start": Text("the plan's start", "計画の開始"),
    "inspection": Text("its inspection", "点検"),
}
_FEWEST = Text(
    "If the budget cannot meet every deadline, the fewest are missed, for the worst state first. "
    "A bridge that cannot be mended at once, as it should be, is mended as soon as it can be.",
    "すべての期限を守れない場合は、悪い区分から順に、期限を超える橋梁数を最小にします。直ちに措置すべき橋梁は、遅れる場合も最優先で措置します。",
)
_LEAST_COST = Text(
    "The jobs are chosen to make the total cost least: the work, the yearly losses weighted by "
    "each "
    "bridge's importance, and all care after the plan, discounted at {rate:.3g}% a year.",
    "工事費、重要度で重み付けした年間損失、計画期間後の維持費の合計"
    "（年{rate:.3g}%で割引）が最小となるように工事を選びます。",
)
_ONCE = Text(
    "A bridge has at most one job in the plan. A job is paid in one year, and unspent money does "
    "not carry over.",
    "計画期間中の工事は1橋につき1回までとし、工事費は単年度で計上します。予算の繰越しは考慮しません。",
)
_LAST_YEARS = Text(
    "The last years may have money left, since work that can wait is then left to the next plan, "
    "and damage that later inspections will find is not yet known.",
    "計画の終盤は予算が余ることがあります。急がない工事は次期計画に回すことと、"
    "今後の点検で見つかる損傷は橋梁を特定できないことによります。",
)
_JOB_COLUMNS = Text(
    "A job's cost is the expected one, since the state in that year is not certain. What it saves "
    "is net of that cost, against no job in the plan. A negative cost of delay means that the job "
    "is early for a deadline, or because later years are full.",
    "工事費は、その年度の状態が確定していないため期待値です。縮減額は、計画期間中に対策しない場合との差で、"
    "工事費を差し引いた値です。遅延の損失が負の工事は、期限や後年度の予算の制約により前倒ししたものです。",
)
_MORE_ROWS = Text(
    "The workbook has the other {count:,} rows.",
    "残りの{count:,}行は、Excelファイルに収録しています。",
)
_PROVED = Text(
    "The total cost is {total}, against {idle} with no work in these years. It is proved that no "
    "plan within this budget that does as well on the deadlines costs less than {bound}.",
    "総費用は{total}です（計画期間中に対策しない場合は{idle}）。同じ予算で措置期限を同等以上に守る計画の総費用は、"
    "{bound}を下回らないことが証明されています。",
)
_SIMULATED = Text(
    "Each policy was simulated {runs} times. Worst first and this plan keep the last year's "
    "budget. "
    "Replacement at state {worn_out} has no limit on money. Life-cycle cost is discounted, and "
    "includes the losses and the care that is still owed at the end.",
    "各方針を{runs}回ずつシミュレーションしました。「悪い順に対策」と「本計画」は最終年度の予算を継続し、"
    "「事後保全」は判定区分 {worn_out} で予算の制約なく架け替えます。"
    "ライフサイクルコストは割引後の値で、"
    "損失と、最終年以降に必要な維持費を含みます。",
)
_NONE_LEFT = Text(
    "mend every bridge that is now {states} by {year}",
    "現在{states}の橋梁を{year}年度までにすべて措置する",
)
_AT_MOST = Text(
    "have at most {share:.3g}% of the bridges {states} in {year}",
    "{year}年度に{states}の橋梁を全体の{share:.3g}%以下にする",
)
_LEAST_BUDGET = Text(
    "To {target} needs {money} a year, if it is spent on that alone; less than "
    "{too_little} cannot do it. "
    "As others deteriorate, {count:,.1f} bridges are then expected to be {states}.",
    "{target}には、この目標だけに充てるとして年間{money}が必要です（{too_little}未満では不可能）。"
    "他の橋梁も劣化するため、その時点で{states}の橋梁は{count:,.1f}橋と見込まれます。",
)
_OUT_OF_REACH = Text(
    "No budget is enough to {target}, with one job for each bridge.",
    "1橋につき1回の工事では、予算をいくら増やしても、{target}ことはできません。",
)
_MET = {
    True: Text(" This plan meets the target.", "本計画はこの目標を達成します。"),
    False: Text(" This plan does not meet the target.", "本計画ではこの目標を達成できません。"),
}


def blocks(results: Results, owner: OwnerWords) -> list[Block]:
    """Return the report."""
    words, years = PlanWords(results), len(results["budget"])
    people = [
        (Text("Owner", "管理者"), owner.owner),
        (Text("Prepared by", "計画策定担当部署"), owner.prepared_by),
        (Text("Advised by", "意見を聴取した学識経験者等"), owner.advised_by),
    ]
    return [
        summary(words),
        Heading(Text("1. Purpose", "1. 計画の目的")),
        Paragraph(owner.purpose or _PURPOSE.format(years=years)),
        Heading(Text("2. The bridges covered", "2. 対象橋梁")),
        *_covered(words),
        Heading(Text("3. Condition and routine upkeep", "3. 健全度の把握と日常的な維持管理")),
        Paragraph(_CONDITION.format(interval=results["inspection_interval"])),
        Figures([(Text("Routine upkeep", "日常的な維持管理"), owner.upkeep or _TO_WRITE)]),
        _transitions(results),
        Heading(
            Text("4. Policy for longer life and lower cost", "4. 長寿命化と費用縮減の基本方針")
        ),
        Bullets(list(_policy(results))),
        tables.treatment_table(words),
        Heading(Text("5. Inspections and work", "5. 次回点検時期と修繕・架替えの内容・時期")),
        *_schedule(words),
        Heading(Text("6. The plan's effect", "6. 計画による効果")),
        *effect(words),
        Heading(Text("7. Who made the plan", "7. 計画策定担当部署と意見聴取")),
        Figures([(label, text or _TO_WRITE) for label, text in people]),
    ]


def summary(words: PlanWords) -> Figures:
    """Return the plan's main figures."""
    results = words.results
    span = {"first": words.year(0), "last": words.year(len(results["budget"]) - 1)}
    share = math.floor(results["share_of_possible_saving"] * 1e4 + 1e-3) / 100
    rows: list[tuple[Text, Cell]] = [
        (
            Text("Years", "計画期間"),
            Text("{first} to {last}", "{first}〜{last}年度").format(**span),
        ),
        (say.JOBS, f"{len(results['plan']):,}"),
        (Text("Spending", "事業費"), words.money(sum(results["spending"]))),
        (Text("Saving in total cost", "総費用の縮減額"), words.money(results["saving"])),
        (
            Text("Share of the greatest possible saving", "縮減額の上限に対する割合"),
            Text("at least {share:g}%", "{share:g}%以上").format(share=share),
        ),
    ]
    for tier in results["deadlines"]["by_state"]:
        label = Text("State {state}, mended in time", "判定区分 {state} の期限内措置").format(
            **tier
        )
        counts = Text("{met:,} of {due:,}", "{due:,}橋中{met:,}橋")
        rows.append((label, counts.format(met=tier["due"] - tier["missed"], due=tier["due"])))
    return Figures(rows)


def _listed(table: Table) -> Iterator[Block]:
    if table.rows:
        yield from long_table(replace(table, rows=table.rows[:MAX_ROWS]))
    if len(table.rows) > MAX_ROWS:
        yield Paragraph(_MORE_ROWS.format(count=len(table.rows) - MAX_ROWS))


def _covered(words: PlanWords) -> Iterator[Block]:
    results = words.results
    yield Paragraph(_COVERED.format(count=len(results["bridges"]), area=results["area"]))
    yield tables.stock_table(words)
    yield from _listed(tables.unplanned_table(words))


def _transitions(results: Results) -> Table:
    title = Text("One year's deterioration", "1年間の劣化の推移確率")
    if (strata := results["strata"]) > 1:
        title += Text(
            f", for the largest of {strata} groups", f"（{strata}グループのうち最大のもの）"
        )
    return matrix_table(
        title, results["states"], np.array(results["transitions"]), report_only=True
    )


def _policy(results: Results) -> Iterator[Text]:
    deadlines = results["deadlines"]
    for state, years in deadlines["within_years"].items():
        origin = _ORIGINS[deadlines["counted_from"]]
        yield (
            _WITHIN.format(state=state, years=years, origin=origin)
            if years
            else _AT_ONCE.format(state=state)
        )
    if deadlines["within_years"]:
        yield _FEWEST
    yield _LEAST_COST.format(rate=100 * results["discount"])
    yield _ONCE


def yearly_work(words: PlanWords) -> Iterator[Block]:
    """Yield the spending and jobs of each year."""
    yield plots.spending_plot(words.results)
    yield tables.year_table(words)
    if words.results["spending"][-1] < words.results["budget"][-1] / 2:
        yield Paragraph(_LAST_YEARS)


def _schedule(words: PlanWords) -> Iterator[Block]:
    results = words.results
    yield from yearly_work(words)
    yield from _listed(tables.restricted_table(words))
    yield Paragraph(_JOB_COLUMNS)
    is_small = len(results["bridges"]) <= MAX_ROWS
    yield from _listed(tables.job_table(words, every_bridge=is_small))
    if not is_small:
        yield Paragraph(
            Text(
                "The workbook also has the next inspection of each bridge that has no job.",
                "対策のない橋梁の次回点検時期は、Excelファイルに収録しています。",
            )
        )


def effect(words: PlanWords) -> Iterator[Block]:
    """Yield what the plan achieves, beside other plans, policies and budgets."""
    results = words.results
    keys = {"total": "total_cost", "idle": "do_nothing_cost", "bound": "lower_bound"}
    yield Paragraph(
        _PROVED.format(**{name: words.money(results[key]) for name, key in keys.items()})
    )
    yield tables.peer_table(words)
    if policies := results["policies"]:
        yield Paragraph(_SIMULATED.format(runs=policies["runs"], worn_out=policies["worn_out"]))
        yield tables.policy_table(words)
        yield from plots.policy_plots(results)
    if len(results["curve"]) > 1:
        yield tables.curve_table(words)
        yield from plots.curve_plots(results)
    if results["target"]:
        yield Paragraph(target_sentence(words))


def target_sentence(words: PlanWords) -> Text:
    """Return what the target needs, and whether the plan meets it."""
    target = words.results["target"]
    states, share = or_worse(target["state"]), target["at_most"]
    aim = (_NONE_LEFT if share is None else _AT_MOST).format(
        states=states, year=words.year(target["by"]), share=100 * (share or 0)
    )
    if target["least_budget"] is None:
        return _OUT_OF_REACH.format(target=aim)
    money = {
        "money": words.money(target["least_budget"]),
        "too_little": words.money(target["too_little"]),
    }
    needs = _LEAST_BUDGET.format(target=aim, states=states, count=target["expected_count"], **money)
    return needs + _MET[target["met_by_plan"]]
