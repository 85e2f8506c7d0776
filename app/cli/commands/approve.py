"""`spansage approve`."""

from typing import Annotated

import typer

from spansage.cli import options
from spansage.cli.results import deliver
from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.library import SHIPPED_KBS, kb_folder

_SHIPPED = Text(
    "{kb} is shipped, and is never changed; make a copy with "
    "`spansage new FOLDER --from {kb}`, and approve that",
    "{kb} は同梱のルールのため変更できません。"
    "`spansage new フォルダー --from {kb}` でコピーを作り、それを承認してください",
)
_NEEDS_NAME = Text(
    "name the engineer with --by, or see what is approved with --status",
    "--by で技術者の氏名を指定してください。承認の状況は --status で確認できます",
)


def approve(
    kb: Annotated[str, typer.Argument(help="The folder of a knowledge base.")],
    by: Annotated[str | None, typer.Option(metavar="NAME", help="The engineer who signs.")] = None,
    remark: Annotated[str, typer.Option(metavar="TEXT", help="Kept with the signature.")] = "",
    goal: Annotated[
        list[str] | None,
        typer.Option(metavar="PART", help="Only record the review of this part. May be repeated."),
    ] = None,
    status: Annotated[
        bool, typer.Option("--status", help="Only show what is approved and reviewed.")
    ] = False,
    as_json: options.Json = False,
    lang: options.Lang = "en",
) -> None:
    """Record an engineer's approval of the rules, once their check and test cases pass."""
    from spansage.authoring import approving
    from spansage.authoring.approval_report import approval_data, approval_document
    from spansage.authoring.editor.review import CheckStatus
    from spansage.authoring.editor.rule_files import RuleFiles
    from spansage.authoring.used import read_all_files
    from spansage.engine.language.loader import load_folder

    folder, failed = kb_folder(kb), None
    load_folder(folder)  # its faults name their files in full
    if not status:
        if by is None:
            raise InputError(_NEEDS_NAME)
        if folder.resolve().parent == SHIPPED_KBS.resolve():
            raise InputError(_SHIPPED.format(kb=folder.resolve().name))
        files, signed = RuleFiles.of(read_all_files(folder)), approving.signature(by, remark)
        if goal:
            approving.record_reviews(folder, files.kb, goal, signed)
        elif (checked := CheckStatus.of(files)).has_failures:
            failed = checked
        else:
            approving.record_approval(folder, files, signed)
    rules = load_folder(folder)
    document, data = approval_document(rules, failed), approval_data(rules, lang)
    deliver(document, data, as_json=as_json, out=None, lang=lang)
    raise typer.Exit(int(failed is not None or (status and not data["approved"])))
