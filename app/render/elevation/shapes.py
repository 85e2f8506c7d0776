"""The outline of each kind of member, and where its label goes. The drawing is not to scale.

x runs along the whole bridge and y downwards. One unit is about a pixel on a phone.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from spansage.render.elevation.placing import BridgeLayout, Slot

HEIGHT = 226
_BANK = 50  # the approach at each end
_OVERHANG = 22  # a span's picture goes this far past its pier
_LABELS, _RAIL, _ROAD, _DECK, _BED, _FOOTING, _BASE = 30, 44, 64, 70, 180, 186, 200
_SUPPORT_LABELS, _FOOTING_LABELS = 162, 213

Point = tuple[float, float]


@dataclass(frozen=True)
class MemberShape:
    """An outline as an SVG path. Its label is aligned at `at`, and may point to `target`."""

    path: str
    at: Point
    align: Literal["start", "middle", "end"] = "middle"
    target: Point | None = None


def _box(left: float, top: float, right: float, bottom: float) -> str:
    return f"M{left:g} {top:g}H{right:g}V{bottom:g}H{left:g}Z"


class BridgeGeometry:
    """The positions of one bridge's parts."""

    def __init__(self, layout: BridgeLayout) -> None:
        self.form, self.spans, types = layout.form, layout.spans, layout.span_types
        self.in_span = types
        self.span_length = 240 if self.spans == 1 else 216
        self.width = 2 * _BANK + self.spans * self.span_length
        has_girders = "girder" in types and self.form != "arch"
        self.slab_top = _DECK + (16 if self.form == "culvert" else 0)  # under its fill
        self.slab_bottom = self.slab_top + (19 if "girder" in types else 24)
        self.is_filled_arch = self.form == "arch" and "girder" not in types
        if self.is_filled_arch:
            self.slab_bottom = _DECK + 6
        self.soffit = self.slab_bottom + (25 if has_girders else 0)
        has_bearings = "bearing" in types and self.form != "arch"
        self.has_seats = has_bearings or self.form in ("slab", "girder")
        self.seat = self.soffit + (9 if has_bearings else 0)

    def x(self, support: float) -> float:
        """Return the position of a support, counted from 0."""
        return _BANK + support * self.span_length

    def window(self, span: int) -> tuple[float, float]:
        """Return the two edges of a span's picture, which holds the support that ends it."""
        left = self.x(span - 1) + _OVERHANG if span > 1 else 0
        return left, self.x(span) + _OVERHANG if span < self.spans else self.width

    def ground(self) -> str:
        """Return the outline of the banks and the bed."""
        left, right = self.x(0), self.x(self.spans)
        earth = f"M0 {_ROAD}H{left - 6:g}V{_BED}H{right + 6:g}V{_ROAD}H{self.width}V{HEIGHT}H0Z"
        if self.is_filled_arch:
            holes = (f"L{self._curve(span, 0)}" for span in range(1, self.spans + 1))
            return f"{earth}M{left - 7:g} {_DECK}V{_BED}{''.join(holes)}H{right + 7:g}V{_DECK}Z"
        return earth + (_box(left - 7, _DECK, right + 7, self.slab_top) * (self.form == "culvert"))

    def shape(self, slot: Slot) -> MemberShape:
        """Return the shape of the member in a slot."""
        type_, place = slot
        if type_ not in self.in_span:
            return self._footing(place) if type_ == "foundation" else self._support(place)
        draw: dict[str, Callable[[int], MemberShape]] = {
            "railing": self._railing,
            "surfacing": self._surfacing,
            "joint": self._joint,
            "slab": self._slab,
            "girder": self._arch if self.form == "arch" else self._girder,
            "cross_beam": self._cross_beams,
            "bearing": self._bearings,
            "wall": self._spandrel,
            "foundation": self._base_slab,
        }
        return draw[type_](place)

    def _ends(self, span: int) -> tuple[float, float]:
        """Return the ends of a span's deck, which covers the end walls if it has no seats."""
        over = 6 if self.has_seats else 12
        return self.x(span - 1) - over * (span == 1), self.x(span) + over * (span == self.spans)

    def _band(self, span: int, top: float, bottom: float) -> MemberShape:
        left, right = self._ends(span)
        return MemberShape(_box(left, top, right, bottom), (self.x(span - 0.5), (top + bottom) / 2))

    def _railing(self, span: int) -> MemberShape:
        left, right = self._ends(span)
        posts = (left + 3 + n * (right - left - 10) / 8 for n in range(9))
        path = "".join(_box(round(x), _RAIL + 5, round(x) + 4, _ROAD) for x in posts)
        return MemberShape(_box(left, _RAIL, right, _RAIL + 5) + path, (self.x(span - 0.5), 52))

    def _has_joint_on_left(self, span: int) -> bool:
        return span == 1 and self.spans > 1

    def _surfacing(self, span: int) -> MemberShape:
        path, (left, right) = self._band(span, _ROAD, _DECK).path, self.window(span)
        if self._has_joint_on_left(span):
            return MemberShape(path, (right - 2, _LABELS), "end", (self.x(span) - 20, _ROAD + 3))
        x = self.x(span - 1) + 40
        return MemberShape(path, (max(left + 2, x - 30), _LABELS), "start", (x, _ROAD + 3))

    def _joint(self, span: int) -> MemberShape:
        left, right = self._ends(span)
        ends = [left] * (span == 1) + [right] * (not self._has_joint_on_left(span))
        path = "".join(_box(x - 5, _ROAD - 2, x + 5, _DECK + 3) for x in ends)
        if self._has_joint_on_left(span):
            return MemberShape(path, (left - 24, _LABELS), "start", (left, _ROAD))
        return MemberShape(path, (right + 20, _LABELS), "end", (right, _ROAD))

    def _slab(self, span: int) -> MemberShape:
        if self.is_filled_arch:
            return self._arch(span)
        return self._band(span, self.slab_top, self.slab_bottom)

    def _girder(self, span: int) -> MemberShape:
        return self._band(span, self.slab_bottom, self.soffit)

    def _curve(self, span: int, rise: float, *, back: bool = False) -> str:
        """Return a parabola between a span's supports, `rise` above the soffit of the arch."""
        ends = [self.x(span - 1) + 12, self.x(span) - 12][:: -1 if back else 1]
        spring, crown = _BED - 2 - rise * 1.5, self.slab_bottom + 24 - rise
        control = f"{self.x(span - 0.5):g} {2 * crown - spring:g}"
        return f"{ends[0]:g} {spring:g}Q{control} {ends[1]:g} {spring:g}"

    def _arch(self, span: int) -> MemberShape:
        path = f"M{self._curve(span, 0)}L{self._curve(span, 20, back=True)}Z"
        return MemberShape(path, (self.x(span - 0.5), self.slab_bottom + 17))

    def _spandrel(self, span: int) -> MemberShape:
        left, right = self.x(span - 1) + 12, self.x(span) - 12
        path = f"M{self._curve(span, 20)}L{right:g} {self.slab_bottom}H{left:g}Z"
        return MemberShape(path, (left + 12, 128), "start", (left + 14, self.slab_bottom + 14))

    def _cross_beams(self, span: int) -> MemberShape:
        places = [round(self.x(span - part)) for part in (0.82, 0.18)]
        top = self.slab_bottom
        path = "".join(_box(x - 5, top, x + 5, top + 19) for x in places)
        y = 146 if self.form == "arch" else self.soffit + 22
        return MemberShape(path, (places[0] - 15, y), "start", (places[0], top + 15))

    def _bearings(self, span: int) -> MemberShape:
        top = _BED - 14 if self.form == "arch" else self.soffit
        inset = 18 if self.form == "arch" else 7
        places = (self.x(span - 1) + inset, self.x(span) - inset)
        path = "".join(_box(x - 5.5, top, x + 5.5, top + 9) for x in places)
        y = 140 if self.form == "arch" else top + 22
        return MemberShape(path, (places[1] - 8, y), "end", (places[1], top + 5))

    def _base_slab(self, span: int) -> MemberShape:
        return self._band(span, _BED - 2, _BASE)

    def _at_support(self, path: str, place: int, y: float) -> MemberShape:
        x = self.x(place)
        if place == 0:
            return MemberShape(path, (x - 36, y), "start")
        return MemberShape(path, (x + (36 if place == self.spans else _OVERHANG - 1), y), "end")

    def _support(self, place: int) -> MemberShape:
        x, top = self.x(place), self.seat
        bottom = _BED - 2 if self.form == "culvert" else _FOOTING
        inward = [side for side, has in ((1, place < self.spans), (-1, place > 0)) if has]
        if self.has_seats and len(inward) == 1:  # an abutment, with its parapet wall
            back, face, seat = (x + inward[0] * offset for offset in (-18, 14, -8))
            path = f"M{back:g} {_ROAD}H{seat:g}V{top}H{face:g}V{bottom}H{back:g}Z"
        elif self.has_seats:  # a pier, with its cap
            path = f"M{x - 17:g} {top}h34v8l-7 7V{bottom}h-20V{top + 15}l-7 -7Z"
        else:  # a wall or a leg, with a haunch on each inner side
            right, left = (21 if side in inward and self.form != "arch" else 12 for side in (1, -1))
            path = f"M{x - left:g} {top}H{x + right:g}L{x + 12:g} {top + 9}V{bottom}h-24V{top + 9}Z"
        return self._at_support(path, place, _SUPPORT_LABELS)

    def _footing(self, place: int) -> MemberShape:
        x = self.x(place)
        return self._at_support(_box(x - 21, _FOOTING, x + 21, _BASE), place, _FOOTING_LABELS)
