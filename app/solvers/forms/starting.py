"""What a form starts with: the solver's example, and over it what is known of the bridge."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from string import ascii_uppercase
from typing import Any

from spansage.engine.reading.yaml_reader import read_yaml
from spansage.engine.text import Language
from spansage.library import EXAMPLES
from spansage.solvers.forms.drafts import StudyDraft
from spansage.solvers.forms.entries import entry_of, walk
from spansage.solvers.forms.fields import form_of
from spansage.solvers.registry import SOLVERS

_STUDY_ENDING = ".yaml"


@dataclass(frozen=True)
class KnownOfBridge:
    """What the register and the inspection know. Quantities are text, with their units."""

    age: str | None = None
    carbonation_depth: str | None = None
    span: str | None = None
    width: str | None = None
    slab_thickness: str | None = None
    girder_count: int | None = None
    simply_supported: str | None = None
    rc_t_girder: str | None = None
    cross_beams: str | None = None


# Where each known value goes, in any form that has such a field.
_FIELDS = {
    "age": ("age", "outlook.age"),
    "carbonation_depth": ("carbonation_depth",),
    "span": ("bridge.span", "deck.spans"),
    "width": ("deck.width",),
    "slab_thickness": ("deck.slab.thickness",),
    **{key: (f"bridge.{key}",) for key in ("simply_supported", "rc_t_girder", "cross_beams")},
}


@cache
def example_file(solver: str) -> Path:
    """Return the shipped example of a solver: the one of its name, or else the first."""
    paths = sorted(EXAMPLES.glob("*/*.yaml"), key=lambda path: (path.stem != solver, path.name))
    return next(path for path in paths if f"solver: {solver}\n" in path.read_text("utf-8"))


def example_tables(draft: StudyDraft) -> dict[str, Path]:
    """Return the example's own records and tables that a draft still names."""
    names = (file for name in draft.unchanged for file in draft.files.get(name, ()))
    folder = example_file(draft.solver).parent
    return {name: folder / name for name in names if not name.endswith(_STUDY_ENDING)}


def new_draft(solver: str, lang: Language, known: KnownOfBridge) -> tuple[StudyDraft, set[str]]:
    """Return the example with the known values in it, and the names of their fields."""
    path, form = example_file(solver), form_of(solver)
    data = dict(read_yaml(path))
    if isinstance(deck := data.get("deck"), str):
        data["deck"] = dict(read_yaml(path.parent / deck))
    for part in (data, data.get("deck", {})):  # these describe the example's bridge
        part.pop("title", None)
        part.pop("assumed", None)
    for other in data.keys() & SOLVERS.keys():  # another study, by the name that its form gives
        data[other] = f"{other}{_STUDY_ENDING}"
    entry = entry_of(form, data, lang)
    if known.girder_count and "deck" in entry:
        _set_girder_count(entry, known.girder_count)
    filled = _fill(entry, solver, known)
    example = {
        name: text
        for name, field, text in walk(form, entry)
        if isinstance(text, str)
        and text
        and name not in filled
        and (field.kind in ("number", "file") or field.may_be_file or field.unit)
        and not text.endswith(_STUDY_ENDING)
    }
    return StudyDraft(solver, entry, example), filled


def _fill(entry: dict[str, Any], solver: str, known: KnownOfBridge) -> set[str]:
    groups = {name: (field, held) for name, field, held in walk(form_of(solver), entry)}
    filled = set()
    for key, names in _FIELDS.items():
        for name in names if (value := getattr(known, key)) else ():
            parent, _, last = name.rpartition(".")
            field, held = groups.get(parent, (None, None))
            if field and isinstance(held, dict) and last in (part.key for part in field.parts):
                held[last] = value
                filled.add(name)
    if "deck.width" in filled:
        entry["deck"].pop("carriageway", None)
    return filled


def _set_girder_count(entry: dict[str, Any], count: int) -> None:
    """Give the deck so many girders. The example's spacing and measured girders then go."""
    deck = entry["deck"]
    if count == len(deck["girders"]) or count > len(ascii_uppercase):
        return
    deck["girders"] = [{**deck["girders"][0], "name": name} for name in ascii_uppercase[:count]]
    deck.pop("girder_spacing", None)
    if "girders" in entry:
        shared, *named = entry["girders"]
        entry["girders"] = [{**(named or [{}])[0], **shared, "name": ""}]


def stored_draft(solver: str, data: Mapping[str, Any], lang: Language) -> StudyDraft:
    """Return a study that was run before, to be changed."""
    return StudyDraft(solver, entry_of(form_of(solver), data, lang), {})
