"""Studies that other studies name."""

from typing import TypeVar

from spansage.engine.errors import InputError, quote
from spansage.engine.reading.models import Model
from spansage.solvers.contract import Study
from spansage.solvers.files import StudyFiles
from spansage.solvers.studies import read_study

S = TypeVar("S", bound=Study)


def named_study(kind: type[S], owner: Model, key: str, files: StudyFiles) -> tuple[S, StudyFiles]:
    """The study in the file that `owner` names under `key`, and the files that it may name."""
    name, place = getattr(owner, key), owner.place(key)
    path = files.find(name, place)
    study = read_study(path)
    if not isinstance(study, kind):
        raise InputError(f"{quote(name)} is a study for {study.solver}, not for {key}", place)
    return study, files.beside(path)
