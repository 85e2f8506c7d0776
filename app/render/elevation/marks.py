"""The elevation of a result, as one picture for each span, so that a long bridge wraps."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import ceil
from unicodedata import east_asian_width

from spansage.engine.explanation.results import Diagnosis, MemberResult
from spansage.engine.text import Language, Text
from spansage.render import members as wording
from spansage.render.elevation.placing import KNOWN_TYPES, BridgeLayout, Slot, lay_out
from spansage.render.elevation.shapes import HEIGHT, BridgeGeometry, MemberShape

MAX_LABEL_CELLS = 11  # a full-width character takes two
_PAINTING_ORDER = ("wall", "girder", "slab", "surfacing", "railing")  # the rest lie over these
_TYPE_NAMES = {
    "girder": Text("girder", "主桁"),
    "cross_beam": Text("cross beam", "横桁"),
    "slab": Text("slab", "床版"),
    "wall": Text("wall", "側壁"),
    "abutment": Text("abutment", "橋台"),
    "pier": Text("pier", "橋脚"),
    "foundation": Text("foundation", "基礎"),
    "bearing": Text("bearing", "支承"),
    "joint": Text("joint", "伸縮装置"),
    "railing": Text("railing", "高欄"),
    "surfacing": Text("surfacing", "舗装"),
}
_NO_RECORD = Text("no record", "記録なし")
_WORST_OF = Text("{text}, the worst of {count}", "{text}（{count}部材中で最も悪いもの）")


@dataclass(frozen=True)
class MemberMark:
    """The label of the members in one slot: the worst class, and that member's id."""

    tone: str  # from "0", the mildest class, to "3"; or "open" or "missing"
    sign: str
    name: str
    description: str

    @property
    def sign_width(self) -> float:
        """The width of the box that holds the class."""
        return max(15, round(_cells(self.sign) * 5 + 7))

    @property
    def width(self) -> float:
        """The width of the whole label."""
        return self.sign_width + round(sum(map(_character_width, self.name)) + 7)


@dataclass(frozen=True)
class DrawnMember:
    """A slot's shape. It has no `mark` if its members are listed apart, or not needed."""

    shape: MemberShape
    tone: str
    mark: MemberMark | None

    @property
    def left(self) -> float:
        """The left edge of its label."""
        shift = {"start": 0, "middle": 0.5, "end": 1}[self.shape.align]
        return self.shape.at[0] - shift * (self.mark.width if self.mark else 0)


@dataclass(frozen=True)
class SpanPicture:
    """One span and its support. `shapes` include those of the next span that reach into it."""

    number: int
    left: float
    width: float
    centre: float
    shapes: list[DrawnMember]
    labelled: list[DrawnMember]


@dataclass(frozen=True)
class Elevation:
    """A bridge's pictures, and the marks of the members whose place is not known."""

    pictures: list[SpanPicture]
    unplaced: list[MemberMark]
    ground: str
    width: float
    height: float = HEIGHT


def tone_of(class_: str | None, classes: Sequence[str]) -> str:
    """Return a class's place from "0" to "3", rounded towards the worse, or "open" for none."""
    if class_ not in classes:
        return "open"
    return str(ceil(3 * classes.index(class_) / max(1, len(classes) - 1)))


def elevation_of(result: Diagnosis, classes: Sequence[str], lang: Language) -> Elevation | None:
    """Return the drawing of a result, or None if its members are not those of a bridge."""
    if "span" not in result.groups or KNOWN_TYPES.isdisjoint(m.type for m in result.members):
        return None
    layout = lay_out(result)
    geometry = BridgeGeometry(layout)
    by_span, elsewhere = defaultdict(list), {member.type for member in layout.unplaced}
    for slot, mark in _marks(result, layout, classes, lang):
        tone = mark.tone if mark else "unplaced" if slot[0] in elsewhere else "missing"
        by_span[max(1, slot[1])].append(DrawnMember(geometry.shape(slot), tone, mark))
    pictures = []
    for span in range(1, layout.spans + 1):
        (left, right), own = geometry.window(span), by_span[span]
        shapes, labelled = [*by_span[span + 1], *own], [each for each in own if each.mark]
        pictures.append(
            SpanPicture(span, left, right - left, geometry.x(span - 0.5), shapes, labelled)
        )
    unplaced = defaultdict(list)
    for member in layout.unplaced:
        unplaced[wording.kind_of(member)].append(member)
    marks = [_mark(members, classes, lang, result) for members in unplaced.values()]
    return Elevation(pictures, marks, geometry.ground(), geometry.width)


def _marks(
    result: Diagnosis, layout: BridgeLayout, classes: Sequence[str], lang: Language
) -> Iterator[tuple[Slot, MemberMark | None]]:
    """Yield each slot that is drawn, from the back to the front, with its mark."""
    present = {member.type for member in result.members}
    elsewhere = {member.type for member in layout.unplaced}
    order = {type_: n for n, type_ in enumerate(_PAINTING_ORDER)}
    for slot in sorted(layout.slots, key=lambda slot: order.get(slot[0], len(order))):
        type_, members = slot[0], layout.slots[slot]
        if members:
            yield slot, _mark(members, classes, lang, result)
        elif type_ in ("joint", "cross_beam") and type_ in present:
            continue  # not every span has one
        elif type_ in elsewhere or result.verdict.complete:
            yield slot, None
        else:
            name = _TYPE_NAMES[type_]
            description = wording.labelled(name, _NO_RECORD)[lang]
            yield slot, MemberMark("missing", "–", name[lang], description)


def _mark(
    members: Sequence[MemberResult], classes: Sequence[str], lang: Language, result: Diagnosis
) -> MemberMark:
    worst = max(
        members, key=lambda m: (wording.severity(m, classes), m.id == result.governing_member)
    )
    class_, is_complete = worst.class_, all(member.verdict.complete for member in members)
    is_open = not (is_complete or class_ in classes[-1:])
    sign = _shortened(class_, 4) + "+" * is_open if class_ else "?"
    count = f" ×{len(members)}" if len(members) > 1 else ""
    text = wording.labelled(
        wording.member_name(worst), wording.class_name(class_, is_complete, classes)
    )
    description = _WORST_OF.format(text=text, count=len(members)) if count else text
    name = _shortened(worst.id, MAX_LABEL_CELLS - len(count)) + count
    return MemberMark(tone_of(class_, classes), sign, name, description[lang])


def _character_width(character: str) -> float:
    """Estimate a character's width, generously, since the reader's own font draws it."""
    if character in "mwMW…@%" or _cells(character) == 2:
        return 11
    return 3.8 if character in " fijlrt.,:-()I" else 7.4 if character.isupper() else 6.8


def _cells(text: str) -> int:
    return sum(2 if east_asian_width(character) in "WF" else 1 for character in text)


def _shortened(text: str, cells: int) -> str:
    """Cut a long id at its start, because ids mostly differ at their ends."""
    if _cells(text) <= cells:
        return text
    text = text[-cells:]
    while _cells(text) > cells - 2:
        text = text[1:]
    return f"…{text}"
