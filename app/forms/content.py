"""What goes on one bridge's forms, whichever workbook holds them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from spansage.engine.explanation.results import MemberResult
from spansage.engine.language.schema import MEMBER
from spansage.engine.reading.members import split_name
from spansage.engine.text import Text
from spansage.forms import terms
from spansage.forms.assessment import ComponentAssessment, bridge_rating, rating_of
from spansage.forms.opinion import opinion
from spansage.forms.particulars import FormValue, form_fields
from spansage.forms.sources import FindingPhoto, FormSource
from spansage.render import members
from spansage.render.members import joined, labelled

OVERVIEW_FACT = "material"  # the field pages attach the general view to this fact

_EMPTY_FIELDS = Text("Particulars that are not known", "不明のため空欄の諸元")
_EMPTY_RATINGS = Text("Rows with an empty rating", "A〜Cに空欄がある行")
_EMPTY_EVENTS = Text("Rows with an empty event on form 3", "様式3の特定事象に空欄がある行")
_NO_OVERVIEW = Text("There is no general view of the bridge", "全景写真がありません")
_CHECK_ENDS = Text(
    "Check which end of the general view is the start of the route",
    "全景写真の起点側・終点側を確認してください",
)
_TOO_MANY = Text(
    "Form 2 holds {limit} photographs; {count} of the mildest members are left out",
    "様式2の写真は{limit}枚までです。判定の軽い部材の{count}枚は省きました",
)
_WITHHELD = Text(
    "A, B and “no” are left empty, because a decision or another record is worse than the rules",
    "判断または他の記録がルールの判定より重いため、A・B・「無」は記入していません",
)


@dataclass(frozen=True)
class FormPhoto:
    """One place on form 2. `shows` names the situations whose rating it supports."""

    jpeg: bytes
    remark: Text
    component: str | None = None
    member: str | None = None
    span: int | None = None
    shows: tuple[str, ...] = ()
    rating: Text | None = None  # of its component, in the first of those situations


@dataclass(frozen=True)
class FormContent:
    """One bridge's forms. None, or no entry, is an empty cell. Without `class_` it is a draft."""

    fields: Mapping[str, FormValue]
    class_: str | None
    opinion: Text
    material: str | None = None
    ratings: Mapping[tuple[str, str], Text | None] = field(default_factory=dict)
    events: Mapping[tuple[str, str], Text | None] = field(default_factory=dict)
    premises: Mapping[str, Text] = field(default_factory=dict)
    remarks: Mapping[str, Text] = field(default_factory=dict)
    overview: bytes | None = None
    photos: tuple[FormPhoto, ...] = ()
    cautions: tuple[Text, ...] = ()

    def photo_numbers(self, component: str, situation: str) -> str:
        """Return the numbers of the photographs that support one rating."""
        numbered = enumerate(self.photos, start=1)
        return ",".join(
            str(n)
            for n, each in numbered
            if each.component == component and situation in each.shows
        )

    def left_to_do(self) -> Iterator[Text]:
        """Yield what an engineer must still check or fill in."""
        yield from self.cautions
        rows = terms.COMPONENTS.items()
        empty = {
            _EMPTY_FIELDS: [t for name, t in terms.FIELDS.items() if self.fields[name] is None],
            _EMPTY_RATINGS: [
                t
                for row, t in rows
                if not all(self.ratings.get((row, s)) for s in terms.SITUATIONS)
            ],
            _EMPTY_EVENTS: [
                t for row, t in rows if not all(self.events.get((row, e)) for e in terms.EVENTS)
            ],
        }
        yield from (labelled(title, joined(labels)) for title, labels in empty.items() if labels)
        yield _CHECK_ENDS if self.overview else _NO_OVERVIEW


def form_content(source: FormSource) -> FormContent:
    """Work out every cell and photograph of a bridge's forms."""
    fields, class_, result = form_fields(source), source.decided.class_, source.result
    cautions = [source.decided.why_none, *source.worse_records, *source.warnings]
    if result is None:
        said = tuple(filter(None, cautions))
        return FormContent(fields, None, opinion(source), source.listed.material, cautions=said)
    order = [None, *terms.CLASS_SIGNS]
    is_raised = class_ in order[order.index(result.verdict.class_) + 1 :] if class_ else False
    may_reassure = not (is_raised or source.worse_records)
    rows = {name: ComponentAssessment(result, name, may_reassure) for name in terms.COMPONENTS}
    overview, photos = _photos(source, rows)
    cautions += [] if may_reassure else [_WITHHELD]
    if extra := len(photos[terms.MAX_PHOTOS :]):
        cautions.append(_TOO_MANY.format(limit=terms.MAX_PHOTOS, count=extra))
    material = result.facts.get("material")
    return FormContent(
        fields,
        class_,
        opinion(source),
        str(material.value) if material else source.listed.material,
        ratings={(terms.WHOLE, s): bridge_rating(result, s, may_reassure) for s in terms.SITUATIONS}
        | {(name, s): row.rating(s) for name, row in rows.items() for s in terms.SITUATIONS},
        events={(name, e): row.event(e) for name, row in rows.items() for e in terms.EVENTS},
        premises={name: row.premises() for name, row in rows.items()},
        remarks={name: row.remarks() for name, row in rows.items()},
        overview=overview,
        photos=tuple(photos[: terms.MAX_PHOTOS]),
        cautions=tuple(filter(None, cautions)),
    )


def _photos(
    source: FormSource, rows: Mapping[str, ComponentAssessment]
) -> tuple[bytes | None, list[FormPhoto]]:
    """Return the general view, and the others: the worst members first, and one of each first."""
    assert source.result
    by_id = {member.id: member for member in source.result.members}
    classes = members.class_order(source.result, source.kb)
    others = list(source.photos)
    general = [n for n, photo in enumerate(others) if split_name(photo.fact)[0] is None]
    general = [n for n in general if others[n].fact == OVERVIEW_FACT] or general
    overview = others.pop(general[-1]).jpeg if general else None
    owners = [by_id.get(split_name(photo.fact)[0] or "") for photo in others]

    def rank(position: int) -> tuple[float, int]:
        member = owners[position]
        earlier = sum(other is member for other in owners[:position])
        return -members.severity(member, classes) if member else 1, earlier

    ranked = sorted(range(len(others)), key=rank)
    return overview, [_photo(source, others[n], owners[n], rows) for n in ranked]


def _photo(
    source: FormSource,
    photo: FindingPhoto,
    member: MemberResult | None,
    rows: Mapping[str, ComponentAssessment],
) -> FormPhoto:
    name, fact = split_name(photo.fact)
    note = Text(" ".join(photo.note.split()))
    if member is None:
        return FormPhoto(photo.jpeg, note, member=name)
    found = member.facts.get(fact) if fact not in (MEMBER, "damage") else None
    # The label of a grade is long, and the cell holds one line.
    is_graded = found and isinstance(found.value, str) and len(found.value) == 1
    said = None
    if found:
        said = labelled(found.label, Text(str(found.value)) if is_graded else found.shown)
    remark = joined(filter(None, (said, note)), Text(". ", "。"))
    component, span = str(member.groups.get("component")), members.span_of(member)
    if (row := rows.get(component)) is None:
        return FormPhoto(photo.jpeg, remark, None, member.id, span)
    letters = {situation: rating_of(member, situation) for situation in terms.SITUATIONS}
    worst = [s for s, letter in letters.items() if letter and letter == max(letters.values())]
    # A member supports only a rating that is its own too.
    shows = tuple(s for s in [*worst, *letters] if row.rating(s) == Text(letters[s]))
    shows = tuple(dict.fromkeys(s for s in shows if s in worst or letters[s] != "A"))
    rating = row.rating(shows[0]) if shows else None
    return FormPhoto(photo.jpeg, remark, component, member.id, span, shows, rating)
