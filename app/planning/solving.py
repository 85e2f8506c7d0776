"""Solving a stored plan, and making the files that its page and downloads show."""

import json
import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from jinja2 import Environment

from spansage.engine.errors import InputError, error_text
from spansage.engine.text import LANGUAGES, Language, Text
from spansage.numerics.errors import SolverError
from spansage.planning.settings import PlanSettings
from spansage.planning.sources import stock_bridges, stock_fingerprint
from spansage.render.document import Plot
from spansage.render.html import templates
from spansage.render.plots import plot_svg
from spansage.solvers.files import StudyFiles
from spansage.solvers.planning.programme.report import chapters
from spansage.solvers.planning.programme.report.words import PlanWords
from spansage.solvers.planning.programme.solver import solve_programme
from spansage.solvers.studies import Solution
from spansage.storage.database import Database

_FRAGMENT = '{% from "blocks.html" import blocks with context %}{{ blocks(items) }}'
_NO_BRIDGES = Text(
    "there is no bridge to plan; import a register first",
    "計画の対象となる橋梁がありません。先に台帳を取り込んでください",
)


class SolvedFiles(NamedTuple):
    """A digest of the stock that was planned, and the results by file name."""

    stock: str
    files: dict[str, bytes]


def solve_stored(
    database_file: Path, settings: PlanSettings, progress: Callable[[str], None]
) -> SolvedFiles | Text:
    """Return a plan's files, or why it has none. The costs can name no file of the server."""
    with TemporaryDirectory(prefix="spansage-", ignore_cleanup_errors=True) as name:
        try:
            return _solve(database_file, settings, Path(name), progress)
        except (InputError, SolverError) as error:
            text = error_text(error)
            return Text(*(text[lang].replace(f"{name}{os.sep}", "") for lang in LANGUAGES))


def _solve(
    database_file: Path, settings: PlanSettings, folder: Path, progress: Callable[[str], None]
) -> SolvedFiles:
    progress("bridges")
    with Database(database_file) as database:
        stock, bridges = stock_fingerprint(database), stock_bridges(database)
    if settings.office:
        bridges = bridges.where(bridges.matching("office", [settings.office], None))
    if not len(bridges):
        raise InputError(_NO_BRIDGES)
    settings.write_costs(folder)
    study = settings.study()
    outcome = solve_programme(study, StudyFiles(folder, confined_to=folder), bridges, progress)
    solution = Solution(study, replace(outcome, warnings=list(dict.fromkeys(outcome.warnings))))
    progress("report")
    files: dict[str, bytes] = {}
    for lang in LANGUAGES:
        files |= {
            f"{lang}.{name}": content for name, content in _files(solution, folder, lang).items()
        }
    return SolvedFiles(stock, files)


def _drawing_once(lang: Language) -> Environment:
    """Return the templates, with each chart drawn once for both the page and the report."""
    environment, drawn = templates().overlay(), dict[Text, str]()

    def svg(plot: Plot) -> str:
        return drawn.get(plot.title) or drawn.setdefault(plot.title, plot_svg(plot, lang))

    environment.filters = environment.filters | {"svg": svg}
    return environment


def _files(solution: Solution, folder: Path, lang: Language) -> dict[str, bytes]:
    words = PlanWords(solution.outcome.results)
    parts = {
        "summary": [chapters.summary(words)],
        "years": list(chapters.yearly_work(words)),
        "effect": list(chapters.effect(words)),
    }
    environment = _drawing_once(lang)
    fragment, report = environment.from_string(_FRAGMENT), environment.get_template("document.html")
    page = {name: fragment.render(items=items, lang=lang) for name, items in parts.items()}
    solution.write_workbook(workbook := folder / f"{lang}.xlsx", lang)
    return {
        "json": json.dumps(solution.to_dict(lang), ensure_ascii=False).encode(),
        "page": json.dumps(page).encode(),
        "html": report.render(document=solution.document(), lang=lang).encode(),
        "xlsx": workbook.read_bytes(),
    }
