"""What a solver's module provides: `SOLVER = Solver(title, ItsStudy, solve)`."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Any, Generic, TypeVar

from pydantic import Field

from spansage.engine.errors import InputError
from spansage.engine.inference import forward
from spansage.engine.reading.models import FormatTwo, Model, TextField
from spansage.engine.text import Language, Text
from spansage.render.document import Block
from spansage.solvers.files import StudyFiles
from spansage.solvers.quantities import OneOrMany

STUDY_FORMAT = 2
KEYS_OF_FORMAT_2 = {"date_order", "mission_time", "time_unit"}  # and the solver `programme`

Results = Mapping[str, Any]
Sheets = dict[str, tuple[Sequence[str], Iterable[Sequence[Any]]]]  # headers and rows, by name


class Study(Model):
    """The keys that every study has. `assumed` lists the inputs that were not measured."""

    format: FormatTwo = 1
    solver: str
    title: TextField = Text()
    assumed: Annotated[list[TextField], OneOrMany] = []
    seed: int = Field(default=0, ge=0)


@dataclass(frozen=True)
class Outcome:
    """What a solver returns: `results` for the JSON, and `blocks` for the summary and report.

    `facts` go to the case, written as in a case file: {"core_strength": "21 MPa"}.
    """

    results: Results
    blocks: Sequence[Block]
    facts: Mapping[str, Any] = field(default_factory=dict)
    warnings: Sequence[Text] = ()
    assumed: Sequence[Text] = ()  # beyond the study's own, such as those of a deck that it names


S = TypeVar("S", bound=Study)


@dataclass(frozen=True)
class Solver(Generic[S]):
    """A solver's title, schema and function, which raises SolverError or InputError on failure.

    `from_facts` is for a solver that can also run on a case's own facts, with no study.
    `workbook` is for one whose results can be written to Excel.
    """

    title: Text
    study: type[S]
    solve: Callable[[S, StudyFiles], Outcome]
    from_facts: forward.FactProvider | None = None
    workbook: Callable[[Outcome, Language], Sheets] | None = None


def require_one_of(model: Model, *keys: str) -> str:
    """Return which of the alternative keys the model has. Raise InputError unless exactly one."""
    given = [key for key in keys if getattr(model, key) is not None]
    if len(given) != 1:
        message = Text(
            f"give one of {', '.join(keys)}; found {' and '.join(given) or 'none'}",
            f"{'、'.join(keys)} のうち1つだけを指定してください"
            f"（現在の指定：{'、'.join(given) or 'なし'}）",
        )
        raise InputError(message, model.place(*given[1:2]))
    return given[0]
