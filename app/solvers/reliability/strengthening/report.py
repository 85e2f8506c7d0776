"""The summary and plot of a strengthening study."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from spansage.engine.text import Language, Text
from spansage.numerics.reliability.curves import MODES
from spansage.numerics.reliability.strengthening.evaluation import PlanEvaluator
from spansage.numerics.reliability.strengthening.planning import Plan
from spansage.render.document import Block, Paragraph, Plot, Table
from spansage.solvers.contract import Results
from spansage.solvers.reliability import words
from spansage.solvers.reliability.ageing.schema import AgeingStudy
from spansage.solvers.reports.plots import legend_above, plot_label
from spansage.solvers.reports.words import GIRDER

_SAME_BETA = 0.02

_NO_PLAN = Text(
    "No plan of external tendons keeps every girder safe to age {target:g}. The plans below are "
    "the nearest, and fall short.",
    "外ケーブル補強では、橋齢{target:g}年まで全主桁の安全性を確保できません。"
    "以下は最も目標に近い案で、いずれも目標に達しません。",
)
_BELOW_NOW = Text(
    "A girder is already below the limit of β. Restrict the load until it is strengthened.",
    "すでに限界値を下回っている主桁があります。補強までの間、荷重を制限してください。",
)
_TESTED_LOWER = Text(
    "{mode}: the ageing study's test found β = {tested:.2f}, but this plan starts from the safety "
    "study's {beta:.2f}. It is too hopeful until the two agree.",
    "{mode}：経年変化予測の試験値は β = {tested:.2f} ですが、この計画は安全性評価の {beta:.2f} から"
    "出発しています。両者を整合させない限り、計画は危険側です。",
)
_ONE_ASSUMPTION = Text(
    'Only the assumption "{name}" is used. Under the other, the girders may age faster.',
    "仮定「{name}」のみを用いています。もう一方の仮定では、劣化がより速い場合があります。",
)
_NOT_NEEDED = Text(
    "Every girder is forecast to stay safe to age {target:g} without strengthening.",
    "補強しなくても、橋齢{target:g}年まで全主桁の安全性を確保できると予測されます。",
)
_PLANNED = Text(
    "Strengthen at age {age:g}, with {total:,.0f} kN of prestress in all, to stay safe to age "
    "{target:g}.",
    "橋齢{age:g}年に合計{total:,.0f}kNのプレストレスで補強すれば、橋齢{target:g}年まで安全性を"
    "確保できます。",
)
_BASIS = Text(
    "This is a plan, not a design: anchors, deviators, stresses at transfer and losses are not "
    "checked. Ageing is carried well beyond the ages of the reference bridges. "
    "The method is that of Katayama, Morikawa and Kawai.",
    "これは計画であり、設計ではありません。定着部、偏向部、導入時の応力度、プレストレスの損失は"
    "照査していません。経年変化は、基準とした橋の橋齢を超えて外挿して"
    "います。手法は片山・森川・河合によります。",
)
_STATES = {
    True: Text("Meets the target", "目標を満たす"),
    False: Text("Falls short", "目標に達しない"),
}
_TOO_LATE = Text("Too late", "限界到達後のため不可")


def alarms(evaluator: PlanEvaluator, outlook: str, assumption: str | None) -> Iterator[Text]:
    """Yield warnings of no plan, of a girder below the limit, and of a single assumption."""
    if outlook == "no_plan":
        yield _NO_PLAN.format(target=evaluator.aim.target_age)
    if evaluator.betas_now.min() < evaluator.aim.limit:
        yield _BELOW_NOW
    if assumption:
        yield _ONE_ASSUMPTION.format(name=words.ASSUMPTION_NAMES[assumption])


def lower_tests(evaluator: PlanEvaluator, ageing: AgeingStudy) -> Iterator[Text]:
    """Yield a warning where the ageing study's test found a lower β than the plan starts from."""
    for mode, (_, tested) in ageing.test.beta.items() if ageing.test else ():
        if tested < (beta := evaluator.betas_now[:, MODES.index(mode)].min()) - _SAME_BETA:
            yield _TESTED_LOWER.format(mode=words.MODE_NAMES[mode], tested=tested, beta=beta)


def blocks(evaluator: PlanEvaluator, results: Results, chosen: Plan | None) -> list[Block]:
    """Return the report: the chosen plan, each period's best, and β over time."""
    target, plan = results["target_age"], results["plan"]
    shown: list[Block] = []
    if plan:
        total = plan["total_prestress_kn"]
        shown.append(Paragraph(_PLANNED.format(age=plan["age"], total=total, target=target)))
    elif results["outlook"] == "not_needed":
        shown.append(Paragraph(_NOT_NEEDED.format(target=target)))
    shown.append(_girder_table(results))
    if results["periods"]:
        shown.append(_period_table(results))
    title = Text("β of each girder over time", "各主桁のβの経年変化")
    return [*shown, Plot(title, partial(_draw, evaluator, chosen), (7.2, 3.9)), Paragraph(_BASIS)]


def _girder_table(results: Results) -> Table:
    before, plan = results["unstrengthened"]["girders"], results["plan"]
    columns = [GIRDER, Text("β now", "現在のβ"), Text("At target", "目標橋齢でのβ")]
    rows: list[list[Any]] = [
        [name, _lowest(girder["beta_after"]), _lowest(girder["beta_at_target"])]
        for name, girder in before.items()
    ]
    if plan:
        columns += [
            Text("Prestress (kN)", "プレストレス（kN）"),
            Text("Ratio (%)", "補強割合（%）"),
            Text("At target, after", "補強後のβ"),
        ]
        for row, girder in zip(rows, plan["girders"].values(), strict=True):
            row += [round(girder["prestress_kn"]), round(100 * girder["ratio"])]
            row.append(_lowest(girder["beta_at_target"]))
    return Table(
        Text(
            "Girders: β in the weaker mode", "主桁ごとの結果（βは小さい方、補強後は目標橋齢での値）"
        ),
        columns,
        rows,
    )


def _lowest(betas: Mapping[str, float]) -> float:
    return round(min(betas.values()), 2)


def _period_table(results: Results) -> Table:
    columns = [
        words.AGE,
        Text("Ratios, girder by girder (%)", "各主桁の補強割合（%）"),
        Text("Total (kN)", "合計（kN）"),
        Text("Utility", "総効用値"),
        Text("Result", "判定"),
    ]
    rows: list[list[Any]] = [
        [
            plan["age"],
            " / ".join(f"{100 * girder['ratio']:.0f}" for girder in plan["girders"].values()),
            round(plan["total_prestress_kn"]),
            round(plan["utility"], 3),
            _STATES[plan["meets_target"]],
        ]
        for plan in results["periods"]
    ]
    rows += [[age, None, None, None, _TOO_LATE] for age in results["too_late"]]
    return Table(Text("The best plan for each period", "各補強時期の最適案"), columns, rows)


def _draw(evaluator: PlanEvaluator, plan: Plan | None, figure: Any, lang: Language) -> None:
    aim = evaluator.aim
    ages = np.linspace(evaluator.age, aim.target_age, 80)
    unstrengthened = evaluator.unstrengthened(ages)
    panels = figure.subplots(1, len(MODES), sharey=True)
    for m, axes in enumerate(panels):
        for g, name in enumerate(evaluator.deck.bridge.model.deck.girder_names):
            style = {"color": f"C{g % 7}", "linestyle": "-", "label": plot_label(name)}
            if plan:
                axes.plot(ages, unstrengthened[:, g, m], "--", color=style["color"], linewidth=0.8)
                years, betas = _history(evaluator, plan)
                axes.plot(years, betas[:, g, m], **style)
            else:
                axes.plot(ages, unstrengthened[:, g, m], **style)
        axes.axhline(aim.limit, color="black", linestyle=":", label=words.LIMIT[lang])
        axes.set(title=words.MODE_NAMES[MODES[m]][lang], xlabel=words.AGE[lang])
    if plan:
        label = Text("Unstrengthened", "補強なし")[lang]
        panels[0].plot([], [], "--", color="grey", linewidth=0.8, label=label)
    panels[0].set_ylabel(words.BETA[lang])
    legend_above(figure, 7)


def _history(evaluator: PlanEvaluator, plan: Plan) -> tuple[Any, Any]:
    before = np.linspace(evaluator.age, plan.age, 20)
    after = np.linspace(plan.age, evaluator.aim.target_age, 60)
    strengthened = plan.betas * evaluator.fraction_left(plan.ratios[None], plan.age, after)
    return np.append(before, after), np.vstack([evaluator.unstrengthened(before), strengthened])
