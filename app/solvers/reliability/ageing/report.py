"""The summary, plots and warnings of an ageing study."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from spansage.engine.text import Language, Text
from spansage.numerics.reliability.ageing import ASSUMPTIONS, Forecast
from spansage.numerics.reliability.curves import MODES, SURVEYED_EXCESS, Mode, ReferenceCurves
from spansage.render.document import Block, Figures, Paragraph, Plot, Table
from spansage.solvers.contract import Results
from spansage.solvers.reliability import words
from spansage.solvers.reliability.ageing.schema import AgeingStudy
from spansage.solvers.reports.plots import legend_above
from spansage.solvers.reports.tables import significant

_SURVEYED_SPANS = (9.8, 15.0)  # m
_BAND = (0.1, 0.9)

_AGE_OUTSIDE = Text(
    "Age {age:g} is outside the {low:g} to {high:g} years of the reference bridges, so the "
    "forecast is an extrapolation.",
    "橋齢{age:g}年は基準とした橋の範囲（{low:g}〜{high:g}年）の外にあり、予測は外挿です。",
)
_RATE_HELD = Text(
    "The carbonation rate is compared with that of a {age:g}-year-old bridge, the oldest cored.",
    "中性化速度は、コアを採取した最も古い橋（橋齢{age:g}年）の基準値と比較しています。",
)
_RATE_OUTSIDE = Text(
    "The carbonation rate is further from the reference than any that the curves were made for.",
    "中性化速度の基準値からの差が、予測式の作成範囲を超えています。",
)
_KIND_OUTSIDE = Text(
    "This girder is outside the range of the reference curves: {how}.",
    "この主桁は予測式の適用範囲外です：{how}。",
)
_UNLIKE = {
    "simply_supported": Text("it is not simply supported", "単純桁ではありません"),
    "rc_t_girder": Text("it is not an RC T-girder", "RC-T桁ではありません"),
    "cross_beams": Text("it has no cross beams", "横桁がありません"),
    "edge_girder": Text("it is not an edge girder", "端桁ではありません"),
}
_SPAN = Text("its span is not 10 to 15 m", "スパンが10〜15mの範囲外です")
SHIFTED = Text(
    "{mode}: the test is too early, or too far above the forecast, to show the pace of decline. "
    "The curve is moved to pass through it, and is made to go on falling.",
    "{mode}：試験時期が早いか、試験値が予測を大きく上回るため、低下速度を特定できません。"
    "予測曲線を試験値を通るように移動し、その後も低下が続くものとしています。",
)
UNTESTED = Text(
    "{mode} was not tested, so its forecast from carbonation alone still stands.",
    "{mode}は試験されていないため、中性化のみによる予測のままです。",
)
_BELOW = Text(
    "{mode}: β = {beta:.2f} at age {age:g} is already below the limit of {limit:.2f}.",
    "{mode}：橋齢{age:g}年で β = {beta:.2f} となり、すでに限界値 {limit:.2f} を下回っています。",
)
_BASIS = Text(
    "The curves come from the edge girders of three simply supported RC T-girder bridges with "
    "cross beams, aged 27 to 52, with spans of 10 to 15 m (Morikawa 1994). Read the two "
    "assumptions as a range. In eq. 5.35 we read the printed 0.0638 as 0.00638.",
    "予測式は、横桁を有するRC単純T桁橋3橋（橋齢27〜52年、スパン10〜15m）の端桁に基づきます"
    "（森川 1994）。2つの仮定の結果は幅として読んでください。式(5.35)の係数0.0638は0.00638の"
    "誤植と解釈しています。",
)
_REFITTED = Text(
    "Reference curves are refitted to {file}. The effect of carbonation on β remains that of "
    "Morikawa (1994), whose eq. 5.35 we read with 0.00638 for the printed 0.0638.",
    "基準式は {file} から再推定しました。中性化がβに及ぼす影響は森川（1994）の式によります"
    "（式(5.35)の係数0.0638は0.00638と解釈）。",
)
_COLUMNS = [
    words.MODE,
    Text("Material", "材料劣化"),
    Text("β"),
    Text("B (/year)", "B（/年）"),
    Text("Test at age", "検証試験の橋齢"),
    Text("Limit at age", "限界の橋齢"),
    Text("Years left", "余寿命（年）"),
]
_MATERIALS = {
    "constant_material": Text("Constant", "なし"),
    "degrading_material": Text("Degrading", "あり"),
}
_FORECAST = Text("Forecast at age {age:g}", "橋齢{age:g}年での予測")
_UPDATED = Text(
    "At age {age:g}, updated by the test at {test:g}",
    "橋齢{test:g}年の試験で更新した、橋齢{age:g}年での予測",
)
_PLOT = Text(
    "β over time. The band holds 80% of outcomes under degrading material.",
    "βの経年変化（帯は「材料劣化あり」の80%範囲）",
)
_AFTER_TEST = Text("{name}, after the test", "{name}（更新後）")


def range_warnings(study: AgeingStudy, curves: ReferenceCurves) -> Iterator[Text]:
    """Yield each way in which the girder lies outside the range of the reference curves."""
    for low, high in dict.fromkeys(curve.ages for curve in curves.safety.values()):
        if not low <= study.age <= high:
            yield _AGE_OUTSIDE.format(age=study.age, low=low, high=high)
    if study.age > curves.oldest_core:
        yield _RATE_HELD.format(age=curves.oldest_core)
    excess = study.rate - curves.reference_rate(study.age)
    if not SURVEYED_EXCESS[0] - 1e-3 <= excess <= SURVEYED_EXCESS[1]:
        yield _RATE_OUTSIDE
    if study.reference is None:
        unlike = [text for key, text in _UNLIKE.items() if not getattr(study.bridge, key)]
        if study.bridge.span and not _SURVEYED_SPANS[0] <= study.bridge.span <= _SURVEYED_SPANS[1]:
            unlike.append(_SPAN)
        yield from (_KIND_OUTSIDE.format(how=how) for how in unlike)


def alarms(results: Results) -> Iterator[Text]:
    """Yield a warning for each mode whose β is below the limit already."""
    for mode in MODES:
        latest, limit = results[mode].get("updated", results[mode]), results["beta_limit"]
        if latest["beta"] < limit:
            yield _BELOW.format(mode=words.MODE_NAMES[mode], limit=limit, **latest)


def blocks(
    study: AgeingStudy,
    results: Results,
    priors: Mapping[Mode, Mapping[str, Forecast]],
    updated: Mapping[Mode, Mapping[str, Forecast]],
) -> list[Block]:
    """Return the report: the forecasts, their plot and their basis."""
    shown: list[Block] = [_table(_FORECAST.format(age=study.age), {m: results[m] for m in MODES})]
    if updated:
        summaries = {mode: results[mode]["updated"] for mode in MODES if mode in updated}
        shown.append(_table(_UPDATED.format(test=study.test_age, age=study.latest_age), summaries))
    shown += [Plot(_PLOT, partial(_draw, study, priors, updated), (7.2, 3.9)), _figures(results)]
    if study.reference:
        return [*shown, _fits(results), Paragraph(_REFITTED.format(file=study.reference))]
    return [*shown, Paragraph(_BASIS)]


def _table(title: Text, summaries: Mapping[Mode, Any]) -> Table:
    ages = ("test_due_age", "limit_age", "remaining_life_years")
    rows = [
        [
            words.MODE_NAMES[mode],
            _MATERIALS[name],
            round(summary["curve"][name][0], 2),
            round(summary["decay_rate_per_year"][name], 4),
            *(summary[key][name] and round(summary[key][name], 1) for key in ages),
        ]
        for mode, summary in summaries.items()
        for name in ASSUMPTIONS
    ]
    return Table(title, _COLUMNS, rows)


def _figures(results: Results) -> Figures:
    labels = {
        "beta_limit": Text("Limit of β", "βの限界値"),
        "carbonation_rate_cm_per_sqrt_year": Text(
            "Carbonation rate (cm/√year)", "中性化速度係数（cm/√年）"
        ),
        "reference_rate_cm_per_sqrt_year": Text("Usual at this age", "この橋齢での基準値"),
        "concrete_strength_mpa": Text(
            "Strength that this suggests (MPa)", "中性化速度から推定した圧縮強度（MPa）"
        ),
        "concrete_modulus_gpa": Text(
            "Modulus that this suggests (GPa)", "中性化速度から推定した弾性係数（GPa）"
        ),
    }
    return Figures([(label, significant(results[key], 3)) for key, label in labels.items()])


def _fits(results: Results) -> Table:
    names = {
        "bending": Text("β² in bending", "曲げのβ²"),
        "shear": Text("β² in shear", "せん断のβ²"),
        "carbonation": Text("Carbonation rate", "中性化速度係数"),
    }
    rows = [
        [names[name], fit["scale"], fit["growth_per_year"]]
        for name, fit in results["reference"].items()
    ]
    title = Text("Reference curves, a·exp(b·age)", "基準式 a·exp(b·橋齢)")
    return Table(title, [Text("Curve", "項目"), "a", "b"], rows)


def _draw(
    study: AgeingStudy,
    priors: Mapping[Mode, Mapping[str, Forecast]],
    updated: Mapping[Mode, Mapping[str, Forecast]],
    figure: Any,
    lang: Language,
) -> None:
    ages = np.linspace(min(study.age, 30), max(study.latest_age + 35, 70), 120)
    later = np.linspace(study.test_age, ages[-1], 100)
    panels = figure.subplots(1, len(MODES), sharey=True)
    for mode, axes in zip(MODES, panels, strict=True):
        band = [
            priors[mode]["degrading_material"].quantile(fraction).beta(ages) for fraction in _BAND
        ]
        axes.fill_between(ages, *band, color="C0", alpha=0.12, linewidth=0)
        for name, dashes in zip(ASSUMPTIONS, ("-", "--"), strict=True):
            label = words.ASSUMPTION_NAMES[name]
            axes.plot(ages, priors[mode][name].beta(ages), "C0" + dashes, label=label[lang])
            if mode in updated:
                curve, label = updated[mode][name], _AFTER_TEST.format(name=label)
                axes.plot(later, curve.beta(later), "C2" + dashes, label=label[lang])
                axes.plot(study.test_age, curve.beta(study.test_age), "C2o")
        axes.plot(study.age, priors[mode][ASSUMPTIONS[0]].beta(study.age), "C0o")
        axes.axhline(study.beta_limit, color="C1", linestyle=":", label=words.LIMIT[lang])
        axes.set(title=words.MODE_NAMES[mode][lang], xlabel=words.AGE[lang])
    drawn = [forecasts[ASSUMPTIONS[0]] for forecasts in (*priors.values(), *updated.values())]
    lowest = min(float(curve.beta(study.latest_age)) for curve in drawn)
    panels[0].set_ylim(bottom=max(panels[0].get_ylim()[0], min(study.beta_limit, lowest) - 0.7))
    panels[0].set_ylabel(words.BETA[lang])
    legend_above(figure, 3)
