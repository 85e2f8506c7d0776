"""Studies that other studies name."""

from dataclasses import replace
from typing import Any, TypeVar

from spansage.engine.errors import InputError, quote
from spansage.engine.reading.models import Model
from spansage.solvers.contract import Outcome, Study
from spansage.solvers.files import StudyFiles
from spansage.solvers.registry import SOLVERS, load_solver
from spansage.solvers.studies import read_study, run_study

S = TypeVar("S", bound=Study)


def named_study(kind: type[S], owner: Model, key: str, files: StudyFiles) -> tuple[S, StudyFiles]:
    """The study in the file that `owner` names under `key`, and the files that it may name.

    Pass its `assumed` on to the owner's outcome.
    """
    name, place = getattr(owner, key), owner.place(key)
    path = files.find(name, place)
    study = read_study(path)
    if not isinstance(study, kind):
        wanted = next(solver for solver in SOLVERS if load_solver(solver).study is kind)
        raise InputError(f"{quote(name)} is a study for {study.solver}, not for {wanted}", place)
    return study, files.beside(path)


def named_outcome(
    kind: type[Study], owner: Model, key: str, files: StudyFiles, **changes: Any
) -> Outcome:
    """What that study's solver makes of it after `changes`, with all that it assumes."""
    study, its_files = named_study(kind, owner, key, files)
    solution = run_study(study.model_copy(update=changes), its_files)
    return replace(solution.outcome, assumed=solution.assumed)
