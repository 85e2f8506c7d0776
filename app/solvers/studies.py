"""Reading a study and running its solver."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

from spansage.engine.errors import InputError, Place, error_text, quote, suggest
from spansage.engine.explanation.results import to_plain_data
from spansage.engine.reading.models import refuse_newer_format, validate
from spansage.engine.reading.yaml_reader import place_of, read_yaml
from spansage.engine.text import Language, Text
from spansage.numerics.errors import SolverError
from spansage.render import words
from spansage.render.document import Block, Bullets, Document, Heading, Notice
from spansage.solvers.contract import STUDY_FORMAT, Outcome, Solver, Study
from spansage.solvers.files import BridgeReaders, StudyFiles
from spansage.solvers.registry import SOLVERS, load_solver

SOLUTION_FORMAT = 1

_NO_WORKBOOK = Text("{solver} writes no workbook", "{solver} はExcelファイルを出力しません")


@dataclass(frozen=True)
class Solution:
    """A study and its outcome."""

    study: Study
    outcome: Outcome

    @property
    def results(self) -> dict[str, Any]:
        """The results as plain data, in English."""
        return to_plain_data(dict(self.outcome.results), "en")

    @property
    def assumed(self) -> list[Text]:
        """The assumptions of the study and of its solver."""
        return list(dict.fromkeys([*self.study.assumed, *self.outcome.assumed]))

    def to_dict(self, lang: Language = "en") -> dict[str, Any]:
        """Return plain data in one language, as `solve --json` prints it."""
        study, outcome = self.study, self.outcome
        data = {
            "format": SOLUTION_FORMAT,
            "solver": study.solver,
            "title": study.title,
            "results": outcome.results,
            "facts": outcome.facts,
            "warnings": outcome.warnings,
            "assumed": self.assumed,
        }
        return to_plain_data(data, lang)

    def document(self) -> Document:
        """Return the report: warnings, results and assumptions."""
        blocks: list[Block] = [*map(Notice, self.outcome.warnings), *self.outcome.blocks]
        if self.assumed:
            blocks += [Heading(words.ASSUMED), Bullets(self.assumed)]
        return Document(load_solver(self.study.solver).title, blocks, subtitle=self.study.title)

    def write_workbook(self, path: str | PathLike[str], lang: Language = "en") -> None:
        """Write the results as an Excel workbook. Raise InputError if the solver has none."""
        from spansage.io.xlsx_writer import write_workbook  # slow to load

        if (sheets := load_solver(self.study.solver).workbook) is None:
            raise InputError(_NO_WORKBOOK.format(solver=self.study.solver), Place(str(path)))
        write_workbook(Path(path), sheets(replace(self.outcome, assumed=self.assumed), lang))


def parse_study(data: Any, file: str) -> Study:
    """Validate YAML data against the schema of the solver that it names."""
    refuse_newer_format(data, "study", STUDY_FORMAT)
    name = data.get("solver") if isinstance(data, Mapping) else None
    check_solver(name, place_of(data, "solver") or Place(file))
    return validate(load_solver(str(name)).study, data, file)


def check_solver(name: object, place: Place | None) -> None:
    """Raise InputError unless a solver has this name."""
    if not isinstance(name, str) or name not in SOLVERS:
        unknown = Text(f"unknown solver {quote(name)}", f"ソルバー {quote(name)} はありません")
        missing = Text("a study must name its solver", "solver にソルバー名を指定してください")
        known = Text(f" (known: {', '.join(SOLVERS)})", f"（指定できる値：{'、'.join(SOLVERS)}）")
        hint = suggest(str(name), SOLVERS) or known
        raise InputError((unknown if name else missing) + hint, place)


def read_study(path: Path) -> Study:
    """Read and validate a study file."""
    return parse_study(read_yaml(path), str(path))


def run_study(study: Study, files: StudyFiles) -> Solution:
    """Run a study. Raise SolverError if it has no answer, and InputError for bad input."""
    solver: Solver[Any] = load_solver(study.solver)
    outcome = solver.solve(study, files)
    return Solution(study, replace(outcome, warnings=list(dict.fromkeys(outcome.warnings))))


def solve_file(
    path: Path,
    *,
    seed: int | None = None,
    confined_to: Path | None = None,
    readers: BridgeReaders | None = None,
) -> Solution:
    """Read and run a study file. Raise InputError for every kind of failure."""
    study = read_study(path)
    if seed is not None:
        study = study.model_copy(update={"seed": seed})
    try:
        return run_study(study, StudyFiles(path.parent, confined_to, readers=readers))
    except SolverError as error:
        raise InputError(Text(f"{study.solver}: ") + error_text(error), Place(str(path))) from None
