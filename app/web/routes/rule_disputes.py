"""The page behind "This is wrong": the rule that decided a result, and a test case to keep."""

from collections.abc import Callable
from typing import Annotated

from fastapi import APIRouter, Depends, Response

from spansage.authoring.editor.disputes import DisputedResult
from spansage.authoring.entries.listing import listed_by_key
from spansage.consultation.consultation import Consultation
from spansage.consultation.studies import all_facts
from spansage.engine.reading.answers import as_written
from spansage.engine.text import Text
from spansage.storage.errors import NotFound
from spansage.web.pages import Author, NavigationLink
from spansage.web.routes.rules import Field, Note, go_to, open_editor

router = APIRouter()
CONSULTATION_LINKS = [
    NavigationLink(
        Text("This is wrong", "この判定は誤り"),
        "/consultations/{id}/wrong",
        role="author",
        order=80,
    )
]


def _of_consultation(context: Author, number: int) -> DisputedResult:
    consultation = Consultation.open(context.database, number)
    record = consultation.record
    facts = all_facts(consultation.kb, record)
    return DisputedResult(
        f"{record.case_id}, {record.inspected_on}", consultation.diagnosis(), facts
    )


def _of_row(context: Author, number: int, position: int) -> DisputedResult:
    from spansage.inventory.explaining import explain_row  # polars is slow to load
    from spansage.inventory.uploaded import load_batch, load_batch_rows

    batch = load_batch(context.database, number, context.lang)
    rows = load_batch_rows(context.database, number)
    if not 0 <= position < rows.findings.count:
        raise NotFound(
            Text(f"inventory {number} has no such row", f"一覧表 {number} にその行はありません")
        )
    row, answers = batch.results.row(position, named=True), rows.answers(position)
    facts = {name: as_written(batch.kb.facts[name], answer) for name, answer in answers.items()}
    return DisputedResult(row["id"], explain_row(batch.kb, answers, row), facts)


def _add_routes(path: str, find: Callable[..., DisputedResult]) -> None:
    """Add the page and its form for one kind of result."""

    @router.get(path)
    def dispute(
        context: Author,
        disputed: Annotated[DisputedResult, Depends(find)],
        rule: str = "",
        kept: bool = False,
    ) -> Response:
        editor = open_editor(context, disputed.result.kb.id)
        files = editor.working
        return context.page(
            "rules/dispute.html",
            editor=editor,
            kb=files.kb,
            disputed=disputed,
            deciding=disputed.deciding(rule),
            rule_in_words=lambda name: listed_by_key(files, ("rules", name)),
            kept=kept,
        )

    @router.post(path)
    def keep_case(
        context: Author,
        disputed: Annotated[DisputedResult, Depends(find)],
        right: Field,
        reason: Note = "",
    ) -> Response:
        editor = open_editor(context, disputed.result.kb.id)
        editor.edit(lambda files: disputed.with_case(files, right, reason), context.user.name)
        return go_to(context, f"{context.request.url.path}?kept=1")


_add_routes("/consultations/{number}/wrong", _of_consultation)
_add_routes("/inventories/{number}/rows/{position}/wrong", _of_row)
