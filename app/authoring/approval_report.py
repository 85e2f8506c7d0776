"""What `spansage approve` prints: who has approved the rules, and what is still to be reviewed."""

from typing import Any

from spansage.authoring.approving import NOT_APPROVABLE
from spansage.authoring.editor.review import CheckStatus
from spansage.engine.approval.meaning import meaning_hash
from spansage.engine.approval.parts import ReviewPart, review_parts
from spansage.engine.approval.records import read_log
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Language, Text
from spansage.render.document import Block, Document, Notice, Paragraph, Table

_TITLE = Text("Approval of {kb}", "{kb} の承認")
_NEVER = Text("These rules are not approved.", "このルールは承認されていません。")
_LAPSED = Text(
    "The approval by {by} on {day} has lapsed, because the rules have changed.",
    "ルールが変更されたため、{day} の {by} による承認は失効しています。",
)
_PROGRESS = Text("{done} of {count} parts are reviewed.", "{count}件中{done}件を確認済みです。")
_COLUMNS = [
    Text("Still to review", "未確認"),
    Text("Name", "名称"),
    Text("What has changed", "変更箇所"),
]
_NOT_YET = Text("not yet reviewed", "未確認")
_REMOVED = Text("an entry is removed", "定義の削除")


def _changed(part: ReviewPart) -> Text | str:
    return (", ".join(name for _, name in part.changed) or _REMOVED) if part.review else _NOT_YET


def approval_document(kb: KnowledgeBase, failed: CheckStatus | None = None) -> Document:
    """Return the state of approval, or why the rules could not be approved."""
    title, log = _TITLE.format(kb=kb.id), read_log(kb.sources)
    if failed:
        return Document(title, [Notice(NOT_APPROVABLE), *failed.blocks()])
    if log.of(kb):
        return Document(title, [Paragraph(kb.main.notice)])
    lapsed = [_LAPSED.format(by=last.by, day=last.at[:10]) for last in log.approvals[-1:]]
    parts = review_parts(kb, log)
    rows = [[part.id, part.label, _changed(part)] for part in parts if not part.is_reviewed]
    progress = _PROGRESS.format(done=len(parts) - len(rows), count=len(parts))
    blocks: list[Block] = [Paragraph(lapsed[0] if lapsed else _NEVER), Paragraph(progress)]
    return Document(title, [*blocks, Table(Text(), _COLUMNS, rows)] if rows else blocks)


def approval_data(kb: KnowledgeBase, lang: Language) -> dict[str, Any]:
    """Return the state of approval, for JSON."""
    log = read_log(kb.sources)
    return {
        "kb": {"id": kb.id, "hash": kb.hash, "meaning": meaning_hash(kb)},
        "approved": bool(log.of(kb)),
        "approvals": [approval.model_dump() for approval in log.of(kb)],
        "notice": kb.main.notice[lang],
        "parts": [
            {
                "id": part.id,
                "reviewed": part.is_reviewed,
                "by": part.review.by if part.review and part.is_reviewed else None,
                "changed": [name for _, name in part.changed] if part.review else [],
            }
            for part in review_parts(kb, log)
        ],
    }
