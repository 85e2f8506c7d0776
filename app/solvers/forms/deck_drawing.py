"""The shapes of a deck's plan and section, so that a slip in its description can be seen."""

import math
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from spansage.solvers.structure.deck.schema import DeckSpec

WIDTH = 400
_MARGIN, _PLAN_HEIGHT, _SECTION_HEIGHT = 34, 150, 110


class DeckShape(NamedTuple):
    """A polygon, with its class in the style sheet."""

    style: str
    points: str


class DeckLabel(NamedTuple):
    """A text, centred on its place."""

    x: float
    y: float
    text: str


@dataclass(frozen=True)
class DeckView:
    """One view, to scale."""

    height: float
    shapes: list[DeckShape]
    labels: list[DeckLabel]


def _shape(style: str, *points: tuple[float, float]) -> DeckShape:
    return DeckShape(style, " ".join(f"{x:.1f},{y:.1f}" for x, y in points))


def plan(deck: DeckSpec) -> DeckView:
    """Return the deck from above, with its supports, girders, cross beams and zones."""
    supports, half, slope = [0.0, *accumulate(deck.spans)], deck.deck_width / 2, math.tan(deck.skew)
    length = supports[-1] + 2 * half * abs(slope)
    scale = min((WIDTH - 2 * _MARGIN) / length, _PLAN_HEIGHT / max(2 * half, 0.1))

    def at(station: float, offset: float) -> tuple[float, float]:
        along = station - supports[-1] / 2 + offset * slope
        return WIDTH / 2 + along * scale, 8 + (half + offset) * scale

    end, first, last = supports[-1], deck.offsets[0], deck.offsets[-1]
    middles = [start + span / 2 for start, span in zip(supports, deck.spans, strict=False)]
    named: dict[object, list[float]] = {"supports": supports, "midspan": middles}
    stations = [s for beam in deck.cross_beams for a in beam.at for s in named.get(a, [a])]
    shapes = [_shape("slab", at(0, -half), at(end, -half), at(end, half), at(0, half))]
    shapes += [_shape("support", at(s, -half), at(s, half)) for s in supports]
    shapes += [_shape("cross-beam", at(s, first), at(s, last)) for s in stations]
    labels = []
    for girder, offset in zip(deck.girders, deck.offsets, strict=True):
        shapes.append(_shape("girder", at(0, offset), at(end, offset)))
        shapes += [_shape("zone", at(z.start, offset), at(z.end, offset)) for z in girder.zones]
        x, y = at(0, offset)
        labels.append(DeckLabel(x - 16, y + 4, girder.name))
    for middle, span in zip(middles, deck.spans, strict=True):
        x, y = at(middle, half)
        labels.append(DeckLabel(x, y + 17, f"{span:g} m"))
    return DeckView(2 * half * scale + 32, shapes, labels)


def section(deck: DeckSpec) -> DeckView:
    """Return the cross-section. A girder that has no dimensions is drawn as an outline."""
    half, slab = deck.deck_width / 2, deck.slab.thickness if deck.slab else 0.0
    deepest = max(slab, *(girder.depth or 1.0 for girder in deck.girders))
    scale = min((WIDTH - 2 * _MARGIN) / max(2 * half, 0.1), _SECTION_HEIGHT / deepest)

    def box(style: str, centre: float, width: float, depth: float) -> DeckShape:
        left, right = (WIDTH / 2 + (centre + side * width / 2) * scale for side in (-1, 1))
        bottom = 22 + depth * scale
        return _shape(style, (left, 22), (right, 22), (right, bottom), (left, bottom))

    shapes, labels = [], [DeckLabel(WIDTH / 2, 15, f"{2 * half:.4g} m")]
    for girder, offset in zip(deck.girders, deck.offsets, strict=True):
        style = "concrete" if girder.depth and girder.web_width else "outline"
        shapes.append(box(style, offset, girder.web_width or 0.3, girder.depth or 1.0))
        labels.append(DeckLabel(WIDTH / 2 + offset * scale, 38 + deepest * scale, girder.name))
    return DeckView(deepest * scale + 46, [*shapes, box("concrete", 0, 2 * half, slab)], labels)
