"""The notice on results, once the rules are approved."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from spansage.engine.approval.files import APPROVALS_FILE
from spansage.engine.approval.meaning import written_notice
from spansage.engine.approval.records import Approval, read_log
from spansage.engine.language.folders import MAIN_FILE
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text

_APPROVED = Text(
    "Approved by {by} on {day} (version {version}).",
    "{day} に {by} が承認しました（版 {version}）。",
)
_MODEL_DRAFT = Text(
    "A model wrote the first draft of these rules.", "このルールの初稿はAIモデルが作成しました。"
)
_MODEL_PART = Text(
    "A model wrote the first draft of rules that these use.",
    "利用しているルールの初稿はAIモデルが作成しました。",
)
_AWAITING = Text(
    "This version of the rules awaits an engineer's approval.",
    "この版のルールは技術者の承認を受けていません。",
)
_BY_MODEL = Text(
    "The scores come from a trained model, which no approval covers.",
    "健全度は学習済みモデルによるもので、承認の対象外です。",
)
# A sentence of the written notice that an approval makes untrue.
_AWAITS = re.compile(
    r"[^.。]*(?:\bawait\w*\b[^.。]*\bapproval\b|承認を受けていません|承認待ち)[^.。]*[.。]?", re.I
)
_MODEL_WRITTEN = re.compile("model-written|AIモデルが作成", re.I)


def _sentences(*texts: Text) -> Text:
    return Text(
        " ".join(t["en"].strip() for t in texts if t), "".join(t["ja"].strip() for t in texts if t)
    )


def _approved_notice(kb: KnowledgeBase, approvals: Sequence[Approval]) -> Text:
    written = kb.main.notice
    rest = Text(_AWAITS.sub("", written.en).strip(), _AWAITS.sub("", written.ja).strip())
    used = (text for name, text in kb.sources.items() if name.endswith(f"/{MAIN_FILE}"))
    if _MODEL_WRITTEN.search(written.en + written.ja):
        origin = _MODEL_DRAFT
    else:
        origin = _MODEL_PART if any(map(_MODEL_WRITTEN.search, used)) else Text()
    latest = {approval.by: approval for approval in approvals}.values()
    signed = (_APPROVED.format(by=a.by, day=a.at[:10], version=a.version[:12]) for a in latest)
    return _sentences(*signed, origin, rest)


def with_approval(kb: KnowledgeBase, folder: Path = Path()) -> KnowledgeBase:
    """Return freshly loaded rules with the notice that their approvals call for."""
    if APPROVALS_FILE not in kb.sources:
        return kb
    log, notice = read_log(kb.sources, str(folder / APPROVALS_FILE)), kb.main.notice
    if standing := log.of(kb):
        notice = _approved_notice(kb, standing)
    elif log.approvals and not _AWAITS.search(notice.en + notice.ja):
        notice = _sentences(notice, _AWAITING)
    return replace(kb, main=kb.main.model_copy(update={"notice": notice}))


def model_notice(kb: KnowledgeBase) -> Text:
    """Return the notice for results that a trained model scored. It never names an approver."""
    written = written_notice(kb)
    return written if written == kb.main.notice else _sentences(written, _BY_MODEL)
