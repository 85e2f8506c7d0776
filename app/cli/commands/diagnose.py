"""`spansage diagnose`."""

from pathlib import Path
from typing import Annotated

import typer

from spansage import api
from spansage.cases import diagnose_member, named_kb, read_case
from spansage.cli import options
from spansage.cli.results import check_ending, write_result
from spansage.engine.errors import InputError, quote
from spansage.engine.explanation.results import Diagnosis
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import unknown_name
from spansage.engine.reading.members import split_name
from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Language, Text
from spansage.io.output import to_json
from spansage.library import DEFAULT_KB, example_path, load_kb
from spansage.render.terminal import TerminalReport
from spansage.render.terminal_document import print_document
from spansage.render.terminal_members import terminal_report

_NO_REPORT = Text(
    "--appendix adds to a report; name one with --out report.html",
    "--appendix は報告書に付録を付けます。--out report.html を指定してください",
)
_DOES_NOT_APPLY = Text(
    "the goal {goal} does not apply to {id}, whose goals are: {goals}",
    "評価項目 {goal} は {id} には適用されません（適用される項目：{goals}）",
)


def diagnose(
    case: Annotated[Path | None, typer.Argument(help="A YAML file of id and facts.")] = None,
    kb: Annotated[
        str | None,
        typer.Option(
            metavar="NAME_OR_FOLDER",
            help="A shipped knowledge base, or a folder. By default the case's `kb`, or rc_bridge.",
        ),
    ] = None,
    explain: Annotated[
        str | None,
        typer.Option(
            metavar="GOAL",
            help="Show the rules and answers behind a goal, a member's ID, or ID.GOAL.",
        ),
    ] = None,
    model: options.ModelName = "rules",
    example: options.Example = None,
    as_json: options.Json = False,
    out: options.Out = None,
    appendix: Annotated[
        bool, typer.Option("--appendix", help="Add every fact and rule to the report.")
    ] = False,
    lang: options.Lang = "en",
) -> None:
    """Diagnose one bridge from a case file. --out report.html writes a printable report."""
    if (case is None) == (example is None):
        raise InputError(
            Text(
                "name one case file, or try --example nakai",
                "入力データのファイルを1つ指定してください（例題：--example nakai）",
            )
        )
    check_ending(out)
    if appendix and not (out and out.suffix.lower() == ".html"):
        raise InputError(_NO_REPORT)
    path = case or example_path(example or "")
    rules = kb or named_kb(path) or DEFAULT_KB
    knowledge = load_kb(rules)
    if explain and not knowledge.member_types:
        knowledge.goals_behind([explain])
    result = api.diagnose(path, knowledge if model == "rules" else rules, model=model)
    explained, goal = _explained(knowledge, path, result, explain) if explain else (result, None)
    if out:
        write_result(
            out, lambda: _report(result, knowledge, path, lang, appendix), result.to_dict(lang)
        )
    if as_json:
        print(to_json(result.to_dict(lang)), end="")
    elif goal and explained is result and model == "neuro":
        from spansage.neuro import weights_document

        print_document(options.console(), weights_document(result, goal), lang)
    elif goal:
        TerminalReport(options.console(), explained, lang).explanation(goal)
    elif explain:
        TerminalReport(options.console(), explained, lang).summary(explained=True)
    else:
        terminal_report(options.console(), result, lang, knowledge).summary()


def _report(
    result: Diagnosis, kb: KnowledgeBase, path: Path, lang: Language, appendix: bool
) -> str:
    from spansage.consultation.identity import case_identity
    from spansage.render.diagnosis_report import report_html

    heading = case_identity(path).heading()
    return report_html(result, lang, kb, particulars=heading, appendix=appendix)


def _explained(
    kb: KnowledgeBase, path: Path, result: Diagnosis, name: str
) -> tuple[Diagnosis, str | None]:
    """Return the result to explain, which may be a member's, and its goal if one is named."""
    if name in result.goals:
        return result, name
    ids, name = [member.id for member in result.members], normalise(name)
    member, goal = (name, None) if name in ids else split_name(name)
    if member is None and goal not in kb.goals:
        what = Text("goal or member", "評価項目または部材")
        raise InputError(unknown_name(what, name, [*ids, *result.goals]))
    if member is not None:
        result = diagnose_member(kb, read_case(path, kb), member)
    if goal is not None and goal not in result.goals:
        kb.goals_behind([goal])
        names = {"goal": quote(goal), "id": quote(result.id), "goals": ", ".join(result.goals)}
        raise InputError(_DOES_NOT_APPLY.format(**names))
    return result, goal
