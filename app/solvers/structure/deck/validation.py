"""Checks that the entries of a deck agree with each other."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from spansage.engine.errors import Fault, quote, suggest
from spansage.engine.text import Text
from spansage.solvers.structure.deck.schema import BeamSpec, DeckSpec, GirderSpec, ZoneSpec

_MAX_SKEW = math.radians(60)
_MIN_SPACING = 0.1  # m
_MIN_ZONE_LENGTH = 0.05  # of an element


def deck_faults(spec: DeckSpec) -> Iterator[Fault]:
    """Yield every fault in the deck's layout, sections, zones and bearings."""
    length = sum(spec.spans) + 1e-9
    yield from _layout_faults(spec)
    yield from _repeated_names(spec.girders)
    yield from _repeated_names(spec.cross_beams)
    beams = [*spec.girders, *spec.cross_beams]
    if spec.concrete.modulus is None and (spec.slab or any(beam.depth for beam in beams)):
        message = Text(
            "give the modulus of the concrete, as in concrete: {modulus: 25 GPa}",
            "コンクリートのヤング係数を指定してください（例 concrete: {modulus: 25 GPa}）",
        )
        yield spec.fault(message, "concrete")
    for beam in beams:
        yield from _section_faults(spec, beam)
    for girder in spec.girders:
        yield from _zone_faults(girder, length, max(spec.spans) / spec.divisions)
    for cross in spec.cross_beams:
        if any(isinstance(at, float) and at > length for at in cross.at):
            yield cross.fault(
                Text(
                    f"cross beam {cross.name} lies beyond the deck's {length:g} m",
                    f"横桁{cross.name}の位置が桁長{length:g} mを超えています",
                ),
                "at",
            )
    yield from _bearing_faults(spec)


def unknown_girder(name: str, names: Sequence[str]) -> Text:
    """Return the message for a girder that is not among `names`."""
    message = Text(f"the deck has no girder {quote(name)}", f"主桁 {quote(name)} はありません")
    return message + suggest(name, names)


def _repeated_names(entries: Sequence[BeamSpec | ZoneSpec]) -> Iterator[Fault]:
    for number, entry in enumerate(entries):
        if any(entry.name == earlier.name for earlier in entries[:number]):
            yield entry.fault(
                Text(
                    f"the name {quote(entry.name)} is used twice",
                    f"名前 {quote(entry.name)} が重複しています",
                ),
                "name",
            )


def _layout_faults(spec: DeckSpec) -> Iterator[Fault]:
    if abs(spec.skew) > _MAX_SKEW + 1e-9:
        yield spec.fault(
            Text(
                "skew is measured from the square and may be up to 60°: a right deck has 0, "
                "and a Japanese skew angle (斜角) of 70° is 20",
                "skew は直角からの傾きで、60°以下です。直橋は0、斜角70°の橋は20と指定してください",
            ),
            "skew",
        )
    if any(right - left < _MIN_SPACING for left, right in pairwise(spec.offsets)):
        message = Text(
            "give girder_spacing, or for each girder an offset that grows from first to last",
            "主桁間隔（girder_spacing）を指定するか、"
            "各主桁の横断位置（offset）を小さい順に指定してください",
        )
        yield spec.fault(message, "girders")
    elif spec.width and spec.width / 2 < max(map(abs, spec.offsets)):
        yield spec.fault(
            Text(
                "a girder lies outside this width; offsets start at the middle",
                "この幅の外に主桁があります。横断位置は中心線から測ります",
            ),
            "width",
        )
    if spec.width and spec.carriageway and spec.carriageway > spec.width:
        yield spec.fault(
            Text("the carriageway is wider than the deck", "車道幅員が全幅員を超えています"),
            "carriageway",
        )
    if not spec.deck_width and (spec.slab or spec.surfacing):
        yield spec.fault(
            Text(
                "give the width of the deck, since it has only one girder",
                "主桁が1本のため、全幅員（width）を指定してください",
            ),
            "girders",
        )


def _section_faults(spec: DeckSpec, beam: BeamSpec) -> Iterator[Fault]:
    is_girder = isinstance(beam, GirderSpec)
    member = f"{'girder' if is_girder else 'cross beam'} {beam.name}"
    member_ja = f"{'主桁' if is_girder else '横桁'}{beam.name}"
    if bool(beam.depth) != bool(beam.web_width):
        yield beam.fault(
            Text(
                f"{member} needs both depth and web_width, or neither",
                f"{member_ja}の桁高（depth）とウェブ幅（web_width）は、両方を指定するか、"
                "両方を省略してください",
            )
        )
    elif beam.depth is None and (beam.rigidity is None or (is_girder and beam.weight is None)):
        other = "rigidity and weight" if is_girder else "rigidity"
        other_ja = "曲げ剛性（rigidity）" + "と重量（weight）" * is_girder
        yield beam.fault(
            Text(
                f"{member} needs depth and web_width, or else its {other}",
                f"{member_ja}には桁高（depth）とウェブ幅（web_width）、または{other_ja}が必要です",
            )
        )
    elif beam.depth and spec.slab and beam.depth <= spec.slab.thickness:
        yield beam.fault(
            Text(
                f"the depth of {member} includes the slab, so must exceed it",
                f"{member_ja}の桁高は床版を含むため、床版厚より大きくしてください",
            ),
            "depth",
        )


def _zone_faults(girder: GirderSpec, length: float, element: float) -> Iterator[Fault]:
    yield from _repeated_names(girder.zones)
    min_length = _MIN_ZONE_LENGTH * element
    for zone in girder.zones:
        if not zone.start + min_length <= zone.end <= length:
            yield zone.fault(
                Text(
                    f"zone {zone.name} must run forwards for {min_length:.2g} m or more, "
                    f"within the deck's {length:g} m",
                    f"区間{zone.name}は桁長{length:g} mの範囲内とし、"
                    f"終点を始点より{min_length:.2g} m以上先にしてください",
                )
            )
    for first, second in pairwise(sorted(girder.zones, key=lambda zone: zone.start)):
        if second.start < first.end:
            yield second.fault(
                Text(
                    f"zone {second.name} overlaps zone {first.name}",
                    f"区間{second.name}が区間{first.name}と重なっています",
                )
            )


def _bearing_faults(spec: DeckSpec) -> Iterator[Fault]:
    names, last = [girder.name for girder in spec.girders], len(spec.spans) + 1
    for bearing in spec.bearings:
        for name in bearing.girders:
            if name not in names:
                yield bearing.fault(unknown_girder(name, names), "girders")
        if not all(1 <= support <= last for support in bearing.supports):
            yield bearing.fault(
                Text(f"supports are numbered from 1 to {last}", f"支点の番号は1から{last}までです"),
                "supports",
            )
