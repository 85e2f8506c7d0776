"""`spansage elicit`."""

import math
import re
from pathlib import Path
from typing import Annotated

import typer

from spansage.cli import options
from spansage.cli.results import REPORT_ENDINGS, WROTE, check_ending, deliver
from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.io.output import write_text
from spansage.library import kb_folder, load_kb

THRESHOLDS = [0.4, 0.5, 0.6, 0.7]
LAMBDAS = [0.0, -0.5]
MAX_TERMS = 9

_Table = Annotated[str, typer.Argument(metavar="GOAL.TABLE", help="The rule table.")]
_Workbook = Annotated[Path, typer.Option("--out", metavar="FILE", help="The .xlsx to write.")]
_Experts = Annotated[int, typer.Option(min=1, max=200, help="How many columns for answers.")]
_Answers = Annotated[list[Path], typer.Argument(help="The filled workbooks, or CSV files.")]
_Out = Annotated[
    Path | None, typer.Option(metavar="FILE", help=".html or .json, or .yaml to paste into rules.")
]


def register(app: typer.Typer) -> None:
    """Add the group of commands."""
    group = typer.Typer(no_args_is_help=True, help="Turn questionnaires and data into knowledge.")
    for command in (questionnaire, answers, pairs, hierarchy, terms):
        group.command()(command)
    app.add_typer(group, name="elicit")


def _check_workbook(out: Path) -> None:
    check_ending(out, [".xlsx"])
    if out.exists():
        raise InputError(
            Text(
                f"{out} is there already, and may hold answers; name a new file",
                f"{out} は既にあり、記入済みかもしれません。別の名前を指定してください",
            )
        )


def questionnaire(
    kb: options.KbArgument,
    table: _Table,
    out: _Workbook,
    experts: _Experts = 5,
    lang: options.Lang = "en",
) -> None:
    """Write the workbook in which experts score each rule of a table."""
    from spansage.authoring.elicitation.questionnaire import Questionnaire

    _check_workbook(out)
    Questionnaire.of(load_kb(kb), table).write(out, experts, lang)
    print(WROTE.format(path=out)[lang])


def answers(
    kb: options.KbArgument,
    table: _Table,
    files: _Answers,
    into: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Write a copy of the rules, so changed.")
    ] = None,
    as_json: options.Json = False,
    out: options.Out = None,
    lang: options.Lang = "en",
) -> None:
    """Turn the experts' scores into a table's conclusions, and show where they disagree."""
    from spansage.authoring.elicitation.consequents import survey, survey_document
    from spansage.authoring.elicitation.questionnaire import Questionnaire
    from spansage.authoring.folders import write_folder
    from spansage.authoring.reports import result_data
    from spansage.authoring.used import files_of_copy

    check_ending(out)
    asked = Questionnaire.of(load_kb(kb), table)
    result, sources = survey(asked, asked.read(files))
    if into:
        write_folder(into, files_of_copy(kb_folder(kb), sources))
    document = survey_document(asked, result)
    deliver(document, result_data(result, lang), as_json=as_json, out=out, lang=lang)


def pairs(
    factors: Annotated[list[str], typer.Argument(help="The kinds of damage and their causes.")],
    out: _Workbook,
    experts: _Experts = 5,
    lang: options.Lang = "en",
) -> None:
    """Write the workbook in which experts judge how far each factor bears on each other."""
    from spansage.authoring.elicitation.pairs import write_pairs

    _check_workbook(out)
    write_pairs(out, factors, experts, lang)
    print(WROTE.format(path=out)[lang])


def hierarchy(
    files: _Answers,
    thresholds: Annotated[
        list[float], typer.Option("--threshold", help="P, above 0 and up to 1. May be repeated.")
    ] = THRESHOLDS,
    lambdas: Annotated[
        list[float], typer.Option("--lambda", help="λ, above -1. May be repeated.")
    ] = LAMBDAS,
    candidate: Annotated[int, typer.Option(min=1, help="The one to write to a .yaml.")] = 1,
    as_json: options.Json = False,
    out: _Out = None,
    lang: options.Lang = "en",
) -> None:
    """Build candidate hierarchies from pairwise judgements, by fuzzy structural modelling."""
    from spansage.authoring.drawing.pages import illustrated_html
    from spansage.authoring.elicitation.pairs import goals_yaml, hierarchy_document, read_judgements
    from spansage.authoring.reports import result_data
    from spansage.engine.elicitation.structure import candidates

    check_ending(out, [*REPORT_ENDINGS, ".yaml"])
    if not all(0 < p <= 1 for p in thresholds) or not all(-1 < x < math.inf for x in lambdas):
        raise InputError(
            Text(
                "--threshold must be above 0 and at most 1, and --lambda above -1",
                "--threshold は0より大きく1以下、--lambda は-1より大きい値にしてください",
            )
        )
    judged = read_judgements(files)
    found = candidates(judged.factors, judged.matrix, thresholds, lambdas)
    if candidate > len(found):
        raise InputError(
            Text(
                f"there is no candidate {candidate}; the last is {len(found)}",
                f"候補{candidate}はありません。候補は{len(found)}番までです",
            )
        )
    document, diagrams = hierarchy_document(judged, found)
    if out and out.suffix.lower() != ".json":
        is_page, chosen = out.suffix.lower() == ".html", found[candidate - 1].hierarchy
        write_text(
            out, illustrated_html(document, diagrams, lang) if is_page else goals_yaml(chosen)
        )
        out = None
    data = result_data({**vars(judged), "candidates": found}, lang)
    deliver(document, data, as_json=as_json, out=out, lang=lang)


def terms(
    file: Annotated[Path, typer.Argument(help="A table of measurements.")],
    column: Annotated[str | None, typer.Option(help="The column to cluster.")] = None,
    names: Annotated[str, typer.Option(help="The terms, from the lowest.")] = "small,medium,large",
    log: Annotated[bool, typer.Option("--log", help="Cluster the values' logarithms.")] = False,
    as_json: options.Json = False,
    out: _Out = None,
    lang: options.Lang = "en",
) -> None:
    """Propose fuzzy terms from measurements, by c-means."""
    from spansage.authoring.elicitation.terms import read_measurements, terms_document, terms_yaml
    from spansage.authoring.reports import result_data
    from spansage.engine.elicitation.clusters import propose_terms

    check_ending(out, [*REPORT_ENDINGS, ".yaml"])
    wanted = re.findall(r"\w[\w-]{0,79}", names)
    if not 2 <= len(set(wanted)) == len(wanted) == len(re.split("[,、，]", names)) <= MAX_TERMS:
        raise InputError(
            Text(
                f"--names takes 2 to {MAX_TERMS} different words, with commas between",
                f"--names には、異なる語を2〜{MAX_TERMS}個、カンマで区切って指定してください",
            )
        )
    measured = read_measurements(file, column)
    proposal = propose_terms(measured.values, wanted, logarithmic=log)
    if out and out.suffix.lower() == ".yaml":
        write_text(out, terms_yaml(proposal))
        out = None
    document = terms_document(measured, proposal)
    deliver(document, result_data(proposal, lang), as_json=as_json, out=out, lang=lang)
