"""Field types and checks that the planning studies share."""

from pathlib import Path
from typing import Annotated, TypeVar

from pydantic import Field

from spansage.engine.errors import InputError, quote
from spansage.engine.reading.models import Model
from spansage.solvers.contract import Study
from spansage.solvers.files import StudyFiles
from spansage.solvers.quantities import Number, Ratio, Years, in_unit
from spansage.solvers.studies import read_study

MOST_YEARS = 500

Chance = Annotated[Ratio, Field(ge=0, le=1)]
Duration = Annotated[Years, Field(gt=0, le=MOST_YEARS)]
Age = Annotated[Years, Field(ge=0, le=MOST_YEARS)]
WholeYears = Annotated[int, Field(ge=1, le=MOST_YEARS), in_unit("year", bare="year")]
Cost = Annotated[Number, Field(ge=0, le=1e18)]
Rates = Annotated[
    list[Annotated[Number, Field(ge=1e-9, le=1000)]], Field(min_length=1, max_length=19)
]

S = TypeVar("S", bound=Study)


def percent(chance: float) -> str:
    """A chance as a case file would give it."""
    return f"{100 * chance:.4g} %"


def the_one_given(model: Model, *keys: str) -> str:
    """Which of some alternative keys the model has."""
    given = [key for key in keys if getattr(model, key) is not None]
    if len(given) != 1:
        found = f"found {' and '.join(given)}" if given else "found none"
        raise InputError(f"give one of {', '.join(keys)}; {found}", model.place(*given[1:2]))
    return given[0]


def linked_study(model: Model, key: str, kind: type[S], files: StudyFiles) -> tuple[S, StudyFiles]:
    """The study whose path stands under `key`, and the files beside it."""
    path: Path = files.find(getattr(model, key), model.place(key))
    if not isinstance(study := read_study(path), kind):
        message = f"{quote(path.name)} is a {study.solver} study, not a {key} study"
        raise InputError(message, model.place(key))
    return study, files.beside(path)
