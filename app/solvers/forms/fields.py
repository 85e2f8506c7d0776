"""The fields of a solver's form, read from its schema and from labels.yaml."""

from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from spansage.engine.reading.models import Model
from spansage.engine.reading.yaml_reader import read_yaml
from spansage.engine.text import Text
from spansage.solvers.planning.corrosion.members import PlateEntry
from spansage.solvers.planning.fault_tree.schema import TreeEntry
from spansage.solvers.quantities import UNITS
from spansage.solvers.registry import load_solver

FieldKind = Literal["text", "file", "number", "choice", "flag", "values", "group", "list", "map"]

_NOT_SHOWN = ("format", "solver")
_FILE_KEYS = (
    *("file", "files", "record", "histories", "pairs", "inspections", "reference"),
    *("modes_from", "identification", "safety", "ageing", "hazard", "corrosion"),
)
# A schema takes these as they come, since each may also be the name of a file.
_WRITTEN_IN_PLACE: dict[str, Any] = {"tree": TreeEntry, "members": dict[str, PlateEntry]}


@dataclass(frozen=True)
class FormField:
    """One field. `values` is a list on one line; a `map` is a list of keys with their values."""

    key: str
    kind: FieldKind
    label: Text = Text()
    help: Text = Text()
    unit: str | None = None
    needs_unit: bool = False
    choices: tuple[str, ...] = ()
    parts: tuple["FormField", ...] = ()  # of a group, or the one entry of a list
    required: bool = False
    is_list: bool = False  # `values` that stay a list even if there is only one
    may_be_file: bool = False  # a group that may be given as the name of a file

    @property
    def is_nested(self) -> bool:
        """Whether it holds other fields."""
        return self.kind in ("group", "list", "map")


@cache
def _words() -> dict[str, dict[str, list[str]]]:
    return read_yaml(Path(__file__).with_name("labels.yaml"))


def choice_label(choice: str) -> Text:
    """Return a choice in words. A code, such as P-1, stays as it is."""
    return Text(*_words()["choices"].get(choice, [choice, choice]))


def solver_summary(solver: str) -> Text:
    """Return what a solver answers, in one line."""
    return Text(*_words()["solvers"][solver])


@cache
def form_of(solver: str) -> FormField:
    """Return the form of a solver's study."""
    return _field("", load_solver(solver).study)


def _field(key: str, kind: Any, extras: tuple[Any, ...] = ()) -> FormField:
    origin, inner = get_origin(kind), get_args(kind)
    if origin is Annotated:
        return _field(key, inner[0], (*inner[1:], *extras))
    if origin in (Union, UnionType):
        return _field(key, next(each for each in inner if each is not NoneType), extras)
    if origin is Literal:
        return FormField(key, "choice", choices=tuple(map(str, inner)))
    if origin in (list, tuple):
        entry = _field(key, inner[0])
        if entry.is_nested or entry.kind == "values" or _bare(inner[0]) is Text:
            return FormField(key, "list", parts=(entry,))
        return replace(entry, kind="values", is_list=origin is list, parts=(entry,))
    if origin is dict:
        name = replace(_field("key", inner[0]), label=Text("Name", "名前"), required=True)
        value = replace(_field("value", inner[1]), label=Text("Value", "値"), required=True)
        return FormField(key, "map", parts=(FormField(key, "group", parts=(name, value)),))
    if isinstance(kind, type) and issubclass(kind, Model):
        return FormField(key, "group", parts=_parts(kind), may_be_file=key == "deck")
    if kind is Any and key in _WRITTEN_IN_PLACE:
        return replace(_field(key, _WRITTEN_IN_PLACE[key]), may_be_file=True)
    if kind in (int, float):
        units = (UNITS[e.func] for e in extras if hasattr(e, "func") and e.func in UNITS)
        unit, needs_unit = next(units, (None, False))
        return FormField(key, "number", unit=unit, needs_unit=needs_unit)
    return FormField(key, "flag" if kind is bool else "file" if key in _FILE_KEYS else "text")


def _bare(kind: Any) -> Any:
    return get_args(kind)[0] if get_origin(kind) is Annotated else kind


def _parts(model: type[Model]) -> tuple[FormField, ...]:
    parts, labels = [], _words()["fields"]
    owners = [owner.__name__.lstrip("_") for owner in model.__mro__]
    for name, declared in model.model_fields.items():
        if (key := declared.alias or name) in _NOT_SHOWN:
            continue
        names = (*(f"{owner}.{key}" for owner in owners), key)
        words = next((labels[each] for each in names if each in labels), [key])
        field = _field(key, declared.annotation, tuple(declared.metadata))
        label, help_ = Text(*words[:2]), Text(*words[2:])
        parts.append(replace(field, label=label, help=help_, required=declared.is_required()))
    last = ("title", "seed", "assumed")  # every study has these, and they matter least
    return tuple(sorted(parts, key=lambda part: part.key in last))
