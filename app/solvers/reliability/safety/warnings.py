"""What the reader of a β must know of the bridge and loads behind it."""

from collections.abc import Iterator, Sequence

import numpy as np

from spansage.engine.text import Text
from spansage.numerics.arrays import Array
from spansage.numerics.reliability.capacity import Normal
from spansage.numerics.reliability.curves import BETA_LIMIT
from spansage.numerics.reliability.safety import MODEL_FACTORS, TRUCK_WEIGHT, GirderBridge
from spansage.solvers.reliability.safety.schema import MAX_COV, SafetyStudy
from spansage.solvers.reports.words import join_texts
from spansage.solvers.structure.deck.schema import DeckSpec

_MAX_SPAN_LENGTH, _MAX_ROAD_WIDTH = 20.0, 6.0  # m, beyond which one truck is no fair load
_ONE_HEAVY_TRUCK = 1.25  # times the usual weight; only a heavier one stands for several
_NOTABLY = 1.05

_DESIGN_STIFFNESS = Text(
    "No measured stiffness is given for girder {names}, so the design value shares out the load.",
    "主桁{names}は剛性の測定値がないため、設計値で荷重を分配しています。",
)
_CAPPED = Text(
    "The stiffness of girder {name} is too uncertain; its coefficient of variation is held at "
    "{cap}.",
    "主桁{name}の剛性の不確かさが大きいため、変動係数を{cap}で打ち切っています。",
)
_ONE_TRUCK = Text(
    "The live load is one truck, as on the short, narrow bridges behind the limit of β. "
    "This deck can carry more at once: raise the truck's weight to stand for them.",
    "活荷重は、βの限界値の根拠となった小規模橋と同じくトラック1台です。本橋には同時に複数台が"
    "載るため、それに見合うよう車両重量を割り増してください。",
)
_RESTRAINED = Text(
    "β relies on the bearings' restraint against rotation, which may be lost before failure.",
    "βは支承の回転拘束を見込んだ値です。この拘束は破壊前に失われるおそれがあります。",
)
_LIGHT_TRUCK = Text(
    "The truck is lighter than the one behind the limit of β. This β holds only while heavier "
    "vehicles are kept off the bridge.",
    "車両重量が、βの限界値の根拠となった値より軽く設定されています。このβは、より重い車両の通行を"
    "制限している間だけ有効です。",
)
_BARE_DECK = Text(
    "The dead load is the bare concrete alone, which flatters β. Give the deck its surfacing, and "
    "the edge girders the added_weight of kerbs and railings.",
    "死荷重がコンクリートの自重のみのため、βは危険側です。舗装（surfacing）と、地覆・高欄の重量"
    "（added_weight）を指定してください。",
)
_NO_SURFACING = Text(
    "The deck has no surfacing. If it is paved, the dead load is too light, which flatters β.",
    "舗装（surfacing）の指定がありません。舗装がある場合は死荷重が過小で、βは危険側です。",
)
_NO_KERBS = Text(
    "No girder has an added_weight, so kerbs and railings are left out, which flatters β.",
    "地覆・高欄の重量（added_weight）の指定がないため、βは危険側です。",
)
_NO_SCATTER = Text(
    "No scatter is given to {keys}, which flatters β.",
    "{keys}のばらつきが0のため、βは危険側です。",
)
_LOW_LIMIT = Text(
    "The limit of β is set at {limit:.2f}, below the usual {usual:.2f}.",
    "βの限界値が、標準の {usual:.2f} より低い {limit:.2f} に設定されています。",
)
_FAVOURABLE_FACTOR = Text(
    "The model factor is kinder than the one behind the limit of β. It raises β, and a diagnosis "
    "still sets β against that limit.",
    "耐荷力補正係数が、βの限界値の根拠となった値より有利に設定されています。βは大きくなりますが、"
    "診断では同じ限界値と比較します。",
)


def bridge_warnings(
    study: SafetyStudy,
    spec: DeckSpec,
    bridge: GirderBridge,
    rigidities: Sequence[float | None],
    covs: Array,
) -> Iterator[Text]:
    """Yield what may overstate β. `rigidities` are those measured; `covs` are uncapped."""
    deck = bridge.model.deck
    if names := [name for name, ei in zip(deck.girder_names, rigidities, strict=True) if not ei]:
        yield _DESIGN_STIFFNESS.format(names=join_texts(names))
    for number in np.flatnonzero(covs > MAX_COV):
        yield _CAPPED.format(name=deck.girder_names[number], cap=MAX_COV)
    is_large = max(deck.spans) > _MAX_SPAN_LENGTH or np.ptp(deck.carriageway) > _MAX_ROAD_WIDTH
    if is_large and bridge.truck.mean <= _ONE_HEAVY_TRUCK * TRUCK_WEIGHT.mean:
        yield _ONE_TRUCK
    if bridge.truck.mean < TRUCK_WEIGHT.mean / _NOTABLY:
        yield _LIGHT_TRUCK
    yield from _dead_load_warnings(spec)
    if keys := _without_scatter(study):
        yield _NO_SCATTER.format(keys=join_texts(keys))
    if study.beta_limit < round(BETA_LIMIT, 2):
        yield _LOW_LIMIT.format(limit=study.beta_limit, usual=BETA_LIMIT)
    if any(
        _is_more_favourable(bridge.model_factors[mode], usual)
        for mode, usual in MODEL_FACTORS.items()
    ):
        yield _FAVOURABLE_FACTOR
    if study.bearing_restraint and bridge.model.select("rotation_spring").any():
        yield _RESTRAINED


def _dead_load_warnings(spec: DeckSpec) -> Iterator[Text]:
    if all(girder.weight for girder in spec.girders):  # a stated weight may include both
        return
    if not any(girder.added_weight for girder in spec.girders):
        yield _NO_KERBS if spec.surfacing else _BARE_DECK
    elif not spec.surfacing:
        yield _NO_SURFACING


def _without_scatter(study: SafetyStudy) -> list[str]:
    keys = ["truck"] if study.truck and not study.truck.deviation else []
    for entry in study.girders:
        for key in ("steel_strength", "concrete_strength", "modulus"):
            if (given := getattr(entry, key)) and not given.deviation:
                keys.append(key)
        if entry.stiffness_variation == 0:
            keys.append("stiffness_variation")
    return list(dict.fromkeys(keys))


def _is_more_favourable(given: Normal, usual: Normal) -> bool:
    steadier = (usual.std / usual.mean) / (given.std / given.mean)
    return max(given.mean / usual.mean, steadier) > _NOTABLY
