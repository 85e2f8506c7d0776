"""What a bridge's register and its latest inspection can tell a new study."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from spansage.engine.reading.numbers import parse_range
from spansage.solvers.forms.starting import KnownOfBridge
from spansage.storage.database import Database
from spansage.storage.records.bridges import Span
from spansage.storage.records.consultations import list_consultations
from spansage.storage.stock.particulars import fixed_answers


def known_of(database: Database, span: Span, year: int) -> KnownOfBridge:
    """Return the values that are known. Where members differ, the cautious one is taken."""
    answers: dict[str, Any] = dict(fixed_answers(database, span.bridge_id))
    records = [r for r in list_consultations(database, span.bridge_id) if r.span_id == span.id]
    if dated := [record for record in records if not record.is_future]:
        latest = max(dated, key=lambda record: (record.inspected_on, record.id))
        answers |= {name: value for name, value in latest.answers.items() if value is not None}

    def quantity(fact: str, unit: str, pick: Any = max) -> str | None:
        return f"{pick(found):g} {unit}" if (found := _numbers(answers, fact, unit)) else None

    built, counts = _numbers(answers, "year_built"), _numbers(answers, "girder_count")
    one_span = quantity("bridge_length", "m") if _numbers(answers, "spans") == [1, 1] else None
    kind = answers.get("material"), answers.get("form"), answers.get("section_shape")
    is_other = any(v not in (None, w) for v, w in zip(kind, ("rc", "girder", "t"), strict=True))
    structure = answers.get("structure_form")
    return KnownOfBridge(
        age=f"{year - min(built):g}" if built else None,
        carbonation_depth=quantity("carbonation_depth", "mm"),
        span=quantity("girder_span", "m") or one_span,
        width=quantity("bridge_width", "m"),
        slab_thickness=quantity("slab_thickness", "cm", min),
        girder_count=int(min(counts)) if counts else None,
        simply_supported=structure and ("yes" if structure == "simple" else "no"),
        rc_t_girder="no" if is_other else None,
        cross_beams=answers.get("cross_beams"),
    )


def _numbers(answers: Mapping[str, Any], fact: str, unit: str | None = None) -> list[float]:
    """Return the ends of a fact's values, for the bridge and for each member."""
    found: list[float] = []
    for name, value in answers.items():
        if name.rpartition(".")[2] == fact:
            with suppress(ValueError):  # a fact of that name in an owner's own rules
                found += parse_range(value, unit)
    return found
