"""What a programme's reader must be told: its warnings, gravest first, and its assumptions."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from spansage.engine.text import Text
from spansage.solvers.contract import Results
from spansage.solvers.planning.programme.case import ProgrammeCase
from spansage.solvers.planning.programme.report.words import PlanWords
from spansage.solvers.reports.words import join_texts

_NAMED = 5
_WIDE_GAP_BELOW = 0.99

_SEVERE_UNPLANNED = Text(
    "Bridges that may be {severe} could not be planned, and no money is set aside for them: "
    "{names} ({count:,} in all).",
    "{severe}の可能性がある橋梁のうち{count:,}橋は計画に含められず、予算も計上していません：{names}",
)
_UNPLANNED = Text(
    "Bridges with no usable state or area are listed and not planned: {names} ({count:,} in all).",
    "判定区分または面積が分からない{count:,}橋は、計画に含めず一覧に示しています：{names}",
)
_MISSED = Text(
    "{missed:,} of the {due:,} bridges that have the deadline of state {state} miss it. Restrict "
    "or close "
    "them until they are mended: {names}.",
    "判定区分 {state} の期限を適用する{due:,}橋のうち{missed:,}橋は、期限内に措置できません。"
    "措置までの間、通行規制や通行止めが必要です：{names}",
)
_NOT_FEWEST = Text(
    "A plan that misses as few as {fewest:,} deadlines of state {state} was not found, but is not "
    "ruled out.",
    "判定区分 {state} の期限超過を{fewest:,}橋まで減らす計画は見つかりませんでしたが、"
    "存在する可能性は残ります。",
)
_SHORT = Text(
    "The budget is {money} short of meeting the deadlines. The table of years says when it is "
    "needed.",
    "期限内にすべて措置するには、予算が{money}不足します。必要な時期は年度別の表に示しています。",
)
_DUE_LATER = Text(
    "{count:,} bridges have deadlines after the programme's last year, so this plan need not "
    "mend them.",
    "{count:,}橋は措置期限が計画期間の後にあるため、本計画で措置するとは限りません。",
)
_NO_DEADLINES = Text(
    "No deadlines are set, so the worst bridges are mended only when that saves money.",
    "措置期限（deadlines）の指定がないため、状態の悪い橋梁も、費用の縮減になる場合にだけ措置します。",
)
_ALREADY_LATE = Text(
    "{count:,} bridges have already waited longer since their inspection than their deadline "
    "allows. Deadlines are counted here from the programme's start.",
    "{count:,}橋は、点検からの経過年数が既に措置期限を超えています。本計画の期限は、計画の開始年度から数えています。",
)
_LATER_INSPECTIONS = Text(
    "{count:,} bridges were inspected after the programme's first year. Their states are taken as "
    "those of its start.",
    "{count:,}橋は点検年度が計画の開始年度より後です。その判定区分を開始時点の状態としています。",
)
_ROW_FAULTS = Text(
    "The rows of {count:,} planned bridges have a doubtful cell, such as {id}: {detail}",
    "計画に含めた{count:,}橋の行に、確認が必要なセルがあります（例：{id}：{detail}）",
)
_NOT_SUSTAINED = Text(
    "After the programme, the cheapest care needs about {need} a year, which is more than the "
    "budget. At this budget a backlog builds up.",
    "計画期間の後、最も経済的な維持管理には年平均で約{need}が必要で、予算を上回ります。"
    "この予算のままでは、未措置の橋梁が累積します。",
)
_WIDE_GAP = Text(
    "This plan is proved to get {share:.1%} of the greatest possible saving. A better one may "
    "exist.",
    "本計画の縮減額は、理論上の上限の{share:.1%}です。より良い計画が存在する可能性があります。",
)
_THIS_YEAR = Text(
    "The programme is taken to start in {year}; `start` sets another year.",
    "計画の開始を{year}年度としています（start で変更できます）。",
)
_AGED = Text(
    "Each recorded state is carried forward from its inspection to the start by the same "
    "deterioration.",
    "記録された判定区分は、点検年度から計画の開始まで、同じ劣化速度で進行させています。",
)
_UNDATED = Text(
    "{count:,} bridges have no date of inspection, and are taken as just inspected.",
    "点検年度が分からない{count:,}橋は、点検直後の状態としています。",
)
_UNCERTAIN = Text(
    "{count:,} bridges have an uncertain state. Each has the deadline of the worst state that it "
    "reaches with a probability of {probability:.0%} or more. In “or worse”, each state is half as "
    "likely as the one before. Inspect them before ordering work.",
    "{count:,}橋は判定区分が確定していません。確率{probability:.0%}以上で該当しうる最も悪い区分の期限を適用しています。"
    "「以上」の場合、1段階悪くなるごとに確率を半分としています。工事の前に点検してください。",
)
_REPAIRED = Text(
    "{count:,} bridges have work recorded after their inspection, and are taken as in state "
    "{state} "
    "from then.",
    "点検後に措置の記録がある{count:,}橋は、"
    "措置の時点で判定区分 {state} になったものとしています。",
)
_NARROWED = Text(
    "The causes that are named for {count:,} bridges rule out some treatments for them.",
    "{count:,}橋は、推定された損傷原因に適さない対策を候補から除いています。",
)
_DISCOUNT = Text(
    "The discount rate of 4% a year is assumed.", "社会的割引率は年4%と仮定しています。"
)


def _names(rows: Sequence[dict[str, Any]]) -> Text:
    names = [f"{row['name']} ({row['id']})" if row["name"] else row["id"] for row in rows[:_NAMED]]
    return join_texts([*names, Text("and others", "ほか")] if rows[_NAMED:] else names)


def warnings(case: ProgrammeCase, results: Results) -> Iterator[Text]:
    """Yield the warnings."""
    words, deadlines = PlanWords(results), results["deadlines"]
    unplanned = [
        each for each in results["unplanned"] if each["is_severe"] or each["reason"] != "removed"
    ]
    if severe := [each for each in unplanned if each["is_severe"]]:
        yield _SEVERE_UNPLANNED.format(severe=words.severe, names=_names(severe), count=len(severe))
    late = deadlines["restricted"]
    for tier in (each for each in deadlines["by_state"] if each["missed"]):
        yield _MISSED.format(names=_names(late[: tier["missed"]]), **tier)
        late = late[tier["missed"] :]
        if tier["fewest_possible"] < tier["missed"]:
            yield _NOT_FEWEST.format(fewest=tier["fewest_possible"], state=tier["state"])
    if deadlines["shortfall"]:
        yield _SHORT.format(money=words.money(deadlines["shortfall"]))
    if others := [each for each in unplanned if not each["is_severe"]]:
        yield _UNPLANNED.format(names=_names(others), count=len(others))
    if not deadlines["within_years"]:
        yield _NO_DEADLINES
    need = results["policies"] and results["policies"]["yearly_need"]
    if need and need > results["budget"][-1]:
        yield _NOT_SUSTAINED.format(need=words.money(need))
    yield from _about_dates(case, results)
    details = case.listed.details
    if doubtful := [row["id"] for row in results["bridges"] if row["id"] in details]:
        yield _ROW_FAULTS.format(count=len(doubtful), id=doubtful[0], detail=details[doubtful[0]])
    if (share := results["share_of_possible_saving"]) < _WIDE_GAP_BELOW:
        yield _WIDE_GAP.format(share=np.floor(share * 1000) / 1000)
    yield from (*case.listed.notes, *case.deterioration.warnings)


def _about_dates(case: ProgrammeCase, results: Results) -> Iterator[Text]:
    deadlines, (known, age) = case.problem.deadlines, case.last_known
    if count := results["deadlines"]["due_after_programme"]:
        yield _DUE_LATER.format(count=count)
    was_found = (deadlines.state >= 0) & (known[np.arange(len(age)), deadlines.state] > 0)
    count = int((was_found & (age > deadlines.last_year + 1)).sum())
    if count and case.care["deadlines_from"] == "start":
        yield _ALREADY_LATE.format(count=count)
    if count := (case.bridges.planned.frame["inspected"] > (case.start or 0)).sum():
        yield _LATER_INSPECTIONS.format(count=count)


def assumptions(case: ProgrammeCase, results: Results) -> Iterator[Text]:
    """Yield what was assumed: the defaults that were used, and how states were read."""
    study, frame = case.study, case.bridges.planned.frame
    unused = {"transitions"} if study.deterioration else set()
    yield from case.care.assumed(
        unused if frame["weight"].null_count() else unused | {"importance"}
    )
    if "discount" not in case.care.owner("discount").model_fields_set:
        yield _DISCOUNT
    yield from case.deterioration.assumed
    if case.start and not study.start:
        yield _THIS_YEAR.format(year=case.start)
    if case.last_known[1].any():
        yield _AGED
    if frame["inspected"].count() and (count := frame["inspected"].null_count()):
        yield _UNDATED.format(count=count)
    if count := results["uncertain_states"]:
        yield _UNCERTAIN.format(count=count, probability=study.deadline_probability)
    if count := int(case.is_repaired.sum()):
        yield _REPAIRED.format(count=count, state=case.care["after_work"])
    if count := int(
        (~case.options.stock.suitable.all(axis=1) & frame["causes"].is_not_null().to_numpy()).sum()
    ):
        yield _NARROWED.format(count=count)
