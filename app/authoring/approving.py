"""Recording an approval, or the review of one part, in a knowledge base's folder."""

from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from typing import Any

from spansage.authoring.editor.files import replace_rule_files
from spansage.authoring.editor.review import CheckStatus
from spansage.authoring.editor.rule_files import RuleFiles
from spansage.engine.approval.files import APPROVALS_FILE
from spansage.engine.approval.meaning import meaning_hash
from spansage.engine.approval.parts import ReviewPart, review_parts
from spansage.engine.approval.records import (
    APPROVALS_FORMAT,
    MAX_NAME_LENGTH,
    MAX_REMARK_LENGTH,
    Approval,
    ApprovalLog,
    read_log,
)
from spansage.engine.errors import InputError
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import unknown_name
from spansage.engine.reading.yaml_reader import parse_yaml, read_yaml_text
from spansage.engine.rewriting.alignment import plain
from spansage.engine.rewriting.rewriter import rewrite
from spansage.engine.text import Text

_NEW_FILE = f"""\
# Written by `spansage approve`, and by the Approval page. Do not edit it.
# An approval stands for as long as the rules have the meaning whose hash it records.
format: {APPROVALS_FORMAT}
"""
_BAD_NAME = Text(
    f"give the name of the engineer who signs, in up to {MAX_NAME_LENGTH} characters",
    f"署名する技術者の氏名を{MAX_NAME_LENGTH}文字以内で入力してください",
)
_LONG_REMARK = Text(
    f"a remark may have up to {MAX_REMARK_LENGTH:,} characters",
    f"所見は{MAX_REMARK_LENGTH:,}文字以内で入力してください",
)
NOT_APPROVABLE = Text(
    "nothing was approved: the check finds an error, or a test case fails",
    "検査で誤りがあるか、テスト事例が不合格のため、承認していません",
)
NO_QUESTIONS = Text("these rules ask no question yet", "このルールにはまだ質問がありません")


def _log_file(folder: Path) -> dict[str, str]:
    path = folder / APPROVALS_FILE
    return {APPROVALS_FILE: read_yaml_text(path)} if path.is_file() else {}


def folder_log(folder: Path) -> ApprovalLog:
    """Return the approvals and reviews that a folder holds."""
    return read_log(_log_file(folder))


def signature(by: str, remark: str) -> dict[str, str]:
    """Return who signs now, and with what remark. Raises InputError for a bad name or remark."""
    by, remark = " ".join(by.split()), remark.replace("\r\n", "\n").strip()
    if not (0 < len(by) <= MAX_NAME_LENGTH and by.isprintable()):
        raise InputError(_BAD_NAME)
    if len(remark) > MAX_REMARK_LENGTH:
        raise InputError(_LONG_REMARK)
    signed = {"by": by, "at": datetime.now().astimezone().isoformat(timespec="seconds")}
    return signed | ({"remark": remark.encode(errors="replace").decode()} if remark else {})


def require_approvable(files: RuleFiles) -> None:
    """Raise InputError unless the rules pass their check and their test cases."""
    if not files.kb.facts:
        raise InputError(NO_QUESTIONS)
    if CheckStatus.of(files).has_failures:
        raise InputError(NOT_APPROVABLE)


def record_approval(folder: Path, files: RuleFiles, signed: dict[str, str]) -> Approval:
    """Approve the rules, if their check and test cases pass. This also reviews every part."""
    require_approvable(files)
    approval = signed | {"version": files.version, "meaning": meaning_hash(files.kb)}
    waiting = (p for p in review_parts(files.kb, folder_log(folder)) if not p.is_reviewed)
    name_and_time = {key: signed[key] for key in ("by", "at")}
    _append(folder, approvals=[approval], reviews=_reviews(waiting, name_and_time))
    return folder_log(folder).approvals[-1]


def record_reviews(
    folder: Path, kb: KnowledgeBase, names: Iterable[str], signed: dict[str, str]
) -> None:
    """Record that some parts of the rules have been reviewed, as they now are."""
    parts = {part.id: part for part in review_parts(kb, folder_log(folder))}
    for name in (names := list(dict.fromkeys(names))):
        if name not in parts:
            raise InputError(unknown_name(Text("part", "確認単位"), name, parts))
    _append(folder, reviews=_reviews((parts[name] for name in names), signed))


def _reviews(parts: Iterable[ReviewPart], signed: dict[str, str]) -> list[dict[str, str]]:
    return [{"part": part.id, **signed, "entries": part.digests} for part in parts]


def _append(folder: Path, **sections: list[Any]) -> None:
    before = _log_file(folder)
    text = before.get(APPROVALS_FILE, _NEW_FILE)
    data = plain(parse_yaml(text, APPROVALS_FILE))
    data |= {key: [*data.get(key, ()), *entries] for key, entries in sections.items() if entries}
    with replace_rule_files(folder, before, {APPROVALS_FILE: rewrite(text, data, APPROVALS_FILE)}):
        pass
