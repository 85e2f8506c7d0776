"""The library's entry points."""

from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from spansage.cases import case_of, diagnose_case, named_kb, read_case
from spansage.engine.errors import InputError
from spansage.engine.explanation.results import Diagnosis
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.library import DEFAULT_KB, KbReference, load_kb
from spansage.planning.readers import StockReaders
from spansage.solvers.fact_providers import fact_solvers
from spansage.solvers.studies import Solution, solve_file

_UNKNOWN_MODEL = Text(
    'model must be "rules", or "neuro" with kb as the folder that learn wrote',
    'model には "rules" か "neuro" を指定してください。"neuro" の場合は、'
    "learn が出力したフォルダーを kb に指定してください",
)


class _Default(str):
    """A default that can be told from the same text given by the caller."""


UNNAMED_KB = _Default(DEFAULT_KB)


def diagnose(
    case: str | PathLike[str] | Mapping[str, Any],
    kb: KbReference = UNNAMED_KB,
    *,
    goals: Iterable[str] | None = None,
    model: Literal["rules", "neuro"] = "rules",
) -> Diagnosis:
    """Diagnose a case file, or a mapping of facts to their values, which may list `members`.

    Without `kb`, a case file is diagnosed with the knowledge base that it names.
    `goals` narrows the result to those goals and what they and the verdict depend on.
    `model="neuro"` scores with the model that `spansage learn` saved in the folder `kb`.
    Raises InputError, with every fault, if the case or the knowledge base cannot be used.
    """
    if kb is UNNAMED_KB and not isinstance(case, Mapping):
        kb = named_kb(Path(case)) or kb
    knowledge = load_kb(kb)
    read = (
        case_of(knowledge, case) if isinstance(case, Mapping) else read_case(Path(case), knowledge)
    )
    result = diagnose_case(knowledge, read, goals=goals)
    if model == "rules":
        return result
    if model != "neuro" or isinstance(kb, KnowledgeBase):
        raise InputError(_UNKNOWN_MODEL)
    from spansage.neuro import load_model, with_neuro_scores

    solvers = fact_solvers(knowledge, read.studies)
    return with_neuro_scores(load_model(kb, knowledge), result, read.answers, solvers, read.asked)


def solve(study: str | PathLike[str], *, seed: int | None = None) -> Solution:
    """Run the solver that a study file names. Raises InputError if it has no answer."""
    return solve_file(Path(study), seed=seed, readers=StockReaders())
