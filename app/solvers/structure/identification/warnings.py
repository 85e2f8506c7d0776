"""The warnings of an identification."""

from collections.abc import Iterable, Iterator

from spansage.engine.text import Text
from spansage.numerics.structure.identification.deck_fit import TOO_STIFF, DeckFit, stiffness_loss
from spansage.numerics.structure.identification.unknowns import UnknownProperty
from spansage.solvers.reports.words import join_texts
from spansage.solvers.structure.identification.report import parameter_label

_UNDETERMINED = Text(
    "The measurements cannot determine: {names}. Do not rely on these values.",
    "測定値からは決定できないパラメータ：{names}。これらの値は判断に用いないでください。",
)
_REMEDY = Text(
    "Stiff girders and restrained bearings look alike. To tell them apart, measure at the quarter "
    "points as well, add a higher mode or a load test, or take cores.",
    "主桁の剛性と支承の拘束は区別しにくいため、L/4点の測定、高次モードや静的載荷試験の追加、"
    "またはコア試験を検討してください。",
)
_FROM_CORES = Text(
    "These rest on the cores, since the other measurements alone cannot determine them: {names}. "
    "Cores do not show cracking, so the true loss of stiffness may be greater.",
    "次の値は載荷・振動試験だけでは決定できず、コア試験の結果に依存しています：{names}。"
    "コアにはひび割れの影響が現れないため、実際の剛性低下はさらに大きい可能性があります。",
)
_MISFIT = Text(
    "The model misses the measurements by {misfit:.2g} times their stated errors, and the standard "
    "errors are widened to match. Check the deck, its weight and the places of the gauges.",
    "解析値と測定値の差が想定誤差の{misfit:.2g}倍あり、標準誤差をその分だけ大きくしています。"
    "構造諸元、重量、測点の位置を確認してください。",
)
_LOSS_UNKNOWN = Text(
    "These tests do not vouch for every girder, so the deck's loss of stiffness stays unknown.",
    "すべての主桁の剛性を確認できたとはいえないため、橋全体の剛性低下率は不明とします。",
)
_LOSS_AT_LEAST = Text(
    "The worst loss of stiffness is at least {fraction:.0%}. These tests leave room for more.",
    "剛性低下率の最大値は{fraction:.0%}以上です。すべての主桁の剛性を確認できたわけではありません。",
)
_STIFFER = Text(
    "Far stiffer than designed: {names}. Kerbs, surfacing or seized bearings may be acting with "
    "the girders and hiding damage, or the deck's weight may be overstated.",
    "設計値を大きく上回る剛性：{names}。地覆・舗装の合成効果や支承の固着が損傷を隠しているか、"
    "重量を過大に見積もっている可能性があります。",
)


def _listed(unknowns: Iterable[UnknownProperty]) -> Text:
    return join_texts(parameter_label(unknown.member, unknown.name) for unknown in unknowns)


def fit_warnings(result: DeckFit) -> Iterator[Text]:
    """Yield warnings of a poor fit, and of values that are undetermined or implausible."""
    fit, estimates = result.fit, result.estimates
    girders = [(unknown, found) for unknown, found in estimates if unknown.member == "girders"]
    if not fit.fits:
        yield _MISFIT.format(misfit=fit.misfit)
    if names := _listed(
        u for u, found in estimates if found.basis == "none" and u.member != "mass"
    ):
        yield _UNDETERMINED.format(names=names)
    if any(found.basis == "none" for _, found in girders):
        yield _REMEDY
    if names := _listed(unknown for unknown, found in girders if found.basis == "cores"):
        yield _FROM_CORES.format(names=names)
    if names := _listed(unknown for unknown, found in girders if found.value > TOO_STIFF):
        yield _STIFFER.format(names=names)
    if (loss := stiffness_loss(estimates)).is_partial:
        yield _LOSS_AT_LEAST.format(fraction=loss.fraction) if loss.fraction else _LOSS_UNKNOWN
