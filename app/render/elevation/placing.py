"""Where each member stands in the drawing: in a span, or at a support.

A case gives no coordinates. Supports are told apart by their span, the order of their ids or the
number in an id; a member that none of these can place is listed beside the drawing.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from spansage.engine.explanation.results import Diagnosis, MemberResult
from spansage.render.members import natural_order, span_of

Slot = tuple[str, int]
"""A type of member, and the number of its span (from 1) or its support (from 0)."""

_FITTINGS = ("railing", "surfacing")
# What each form has in every span. A member of another type that fits there is drawn too.
_IN_SPAN = {
    "slab": ("slab", "bearing", "joint", *_FITTINGS),
    "girder": ("girder", "slab", "bearing", "joint", *_FITTINGS),
    "culvert": ("slab", "foundation", *_FITTINGS),
    "frame": ("slab", *_FITTINGS),
    "arch": ("girder", "slab", *_FITTINGS),
    "other": ("slab", *_FITTINGS),
}
_FITS_IN_SPAN = {"culvert": ("joint",), "arch": ("wall", "joint", "bearing", "cross_beam")}
_FITS_IN_ANY_SPAN = ("girder", "cross_beam", "bearing", "joint")
KNOWN_TYPES = {*_IN_SPAN["girder"], "cross_beam", "wall", "abutment", "pier", "foundation"}


@dataclass
class BridgeLayout:
    """A bridge's form and spans, and the members in each slot. A slot may be empty."""

    form: str
    spans: int
    span_types: set[str]
    slots: dict[Slot, list[MemberResult]] = field(default_factory=dict)
    unplaced: list[MemberResult] = field(default_factory=list)


def lay_out(result: Diagnosis) -> BridgeLayout:
    """Give each member its slot, and add an empty slot for each member that the form has."""
    types = {member.type for member in result.members}
    form = str(result.facts["form"].value) if "form" in result.facts else ""
    form = form if form in _IN_SPAN else "other"
    fitting = types & set(_FITS_IN_SPAN.get(form, _FITS_IN_ANY_SPAN))
    lacking = {type_ for type_ in _IN_SPAN[form] if _is_said_to_lack(result, type_)} - types
    if form == "arch" and "slab" in types and "girder" not in types:
        lacking.add("girder")  # the slab is the arch itself
    layout = BridgeLayout(form, _span_count(result), {*_IN_SPAN[form], *fitting} - lacking)
    layout.slots = {slot: [] for slot in _slots(layout, types)}
    of_type = defaultdict(list)
    for member in result.members:
        of_type[member.type].append(member)
    for type_, members in of_type.items():
        members.sort(key=lambda member: natural_order(member.id))
        places = [place for name, place in layout.slots if name == type_]
        for member, place in zip(members, _places(layout, members, places), strict=True):
            layout.slots.get((type_, place), layout.unplaced).append(member)
    return layout


def _is_said_to_lack(result: Diagnosis, type_: str) -> bool:
    stated = result.facts.get(f"has_{type_}s")
    return stated is not None and stated.value == "no"


def _span_count(result: Diagnosis) -> int:
    stated = result.facts["spans"].value if "spans" in result.facts else None
    if not isinstance(stated, int | float):
        stated = 1 + any(member.type == "pier" for member in result.members)
    return max(1, int(stated), *(span_of(member) or 1 for member in result.members))


def _slots(layout: BridgeLayout, types: set[str]) -> Iterator[Slot]:
    def support(usual: str) -> str:
        if "wall" in layout.span_types:
            return usual
        choices = ("wall", usual) if layout.form == "culvert" else (usual, "wall")
        is_walled = layout.form in ("culvert", "frame")
        return next((name for name in choices if is_walled and name in types), choices[0])

    for span in range(1, layout.spans + 1):
        yield from ((type_, span) for type_ in sorted(layout.span_types))
    for place in range(layout.spans + 1):
        yield support("pier" if 0 < place < layout.spans else "abutment"), place
        if "foundation" not in layout.span_types:
            yield "foundation", place


def _places(layout: BridgeLayout, members: Sequence[MemberResult], places: list[int]) -> list[int]:
    """Return the place of each member of one type, or -1 where it cannot be told."""
    if members[0].type in layout.span_types:
        return [span_of(member) or (1 if layout.spans == 1 else -1) for member in members]
    choices = [_beside_its_span(member, places) for member in members]
    is_one_each = len(members) == len(places)
    if is_one_each and all(place in fits for place, fits in zip(places, choices, strict=True)):
        return places
    return [_support(member, fits, places) for member, fits in zip(members, choices, strict=True)]


def _beside_its_span(member: MemberResult, places: list[int]) -> list[int]:
    span = span_of(member)
    return [place for place in places if span is None or place in (span - 1, span)]


def _support(member: MemberResult, choices: list[int], places: list[int]) -> int:
    """Choose a support by the number in the id: P2 is the second pier, A2 the second abutment."""
    if len(choices) == 1:
        return choices[0]
    number = re.fullmatch(r"\D*0*(\d{1,3})\D*", member.id)
    if number and 1 <= int(number[1]) <= len(places) and places[int(number[1]) - 1] in choices:
        return places[int(number[1]) - 1]
    return -1
