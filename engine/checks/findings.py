"""What a check reports."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from spansage.engine.errors import Place
from spansage.engine.language.schema import Waivable
from spansage.engine.text import Text

Severity = Literal["error", "warning", "note"]
Example = dict[str, str | float]
"""Facts as a case file would give them."""

SEVERITIES: dict[str, Severity] = {
    "cycle": "error",
    "gap": "error",
    "conflict": "error",
    "non_monotonic": "error",
    "subsumed": "warning",
    "unreachable": "warning",
    "unused": "warning",
    "uncovered_range": "warning",
    "missing_translation": "note",
    "missing_source": "note",
    "unchecked": "note",
}


@dataclass(frozen=True)
class CheckFinding:
    """A problem that a check found, with an `example` of facts that shows it.

    For `non_monotonic`, `worse` is the change to make to the example. `related` has the other
    lines involved. A waived finding is a note, and `waived` is the author's reason.
    """

    code: str
    severity: Severity
    file: str
    line: int | None
    message: Text
    example: Example
    worse: Example
    related: list[Place]
    waived: Text | None


@dataclass(frozen=True)
class RawFinding:
    """A finding before the waivers of `entries` are applied. It is shown at `places[0]`."""

    code: str
    message: Text
    places: Sequence[Place | None]
    entries: Sequence[Waivable] = ()
    example: Example = field(default_factory=dict)
    worse: Example = field(default_factory=dict)


def file_and_line(place: Place | None) -> tuple[str, int | None]:
    """Return the file and line of a place, or ("", None) if there is none."""
    return (place.file, place.line) if place else ("", None)
