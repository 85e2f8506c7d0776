"""Studies that other studies name."""

from dataclasses import replace
from typing import Any, TypeVar

from spansage.engine.errors import InputError, quote
from spansage.engine.reading.models import Model
from spansage.engine.text import Text
from spansage.solvers.contract import Outcome, Study
from spansage.solvers.files import StudyFiles
from spansage.solvers.registry import SOLVERS, load_solver
from spansage.solvers.studies import read_study, run_study

S = TypeVar("S", bound=Study)


def referenced_study(
    kind: type[S], owner: Model, key: str, files: StudyFiles
) -> tuple[S, StudyFiles]:
    """Read the study that `owner` names under `key`, and return it with its StudyFiles.

    The caller must add the study's `assumed` to its own outcome.
    """
    name, place = getattr(owner, key), owner.place(key)
    path = files.find(name, place)
    study = read_study(path)
    if not isinstance(study, kind):
        wanted = next(solver for solver in SOLVERS if load_solver(solver).study is kind)
        message = Text(
            f"{quote(name)} is a study for {study.solver}, not for {wanted}",
            f"{quote(name)} は {study.solver} 用の解析です。{wanted} 用を指定してください",
        )
        raise InputError(message, place)
    return study, files.beside(path)


def referenced_outcome(
    kind: type[Study], owner: Model, key: str, files: StudyFiles, **changes: Any
) -> Outcome:
    """Run the named study with `changes`, and return its outcome with all its assumptions."""
    study, its_files = referenced_study(kind, owner, key, files)
    solution = run_study(study.model_copy(update=changes), its_files)
    return replace(solution.outcome, assumed=solution.assumed)
