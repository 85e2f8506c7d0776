"""One knowledge base of a server, as its authors work on it: its draft, history and approval."""

import sys
import threading
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property

from spansage.authoring.approving import (
    folder_log,
    record_approval,
    record_reviews,
    require_approvable,
    signature,
)
from spansage.authoring.editor.faults import require_loadable
from spansage.authoring.editor.files import replace_rule_files, unusual_bytes
from spansage.authoring.editor.review import (
    CheckStatus,
    DraftReview,
    changed_lines,
    described_changes,
    stored_bridges,
)
from spansage.authoring.editor.rule_files import RuleFiles, load_cached
from spansage.authoring.folders import write_folder
from spansage.authoring.kb_registry import KnowledgeBaseRegistry
from spansage.authoring.used import files_of_copy, files_to_save, read_all_files
from spansage.engine.approval.meaning import meaning_hash
from spansage.engine.approval.records import ApprovalLog
from spansage.engine.errors import InputError
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.rewriting.merging import merge_files
from spansage.engine.text import Text
from spansage.storage.database import Database
from spansage.storage.errors import Conflict
from spansage.storage.knowledge import store_approvals
from spansage.storage.rule_drafts import StoredDraft, delete_draft, get_draft, put_draft
from spansage.storage.rule_versions import (
    VersionAction,
    add_version,
    list_versions,
    version_bytes,
    version_others,
    version_sources,
)

_SAVING = threading.RLock()
CHANGED_MEANWHILE = Text(
    "the rules have changed since this page was opened, so nothing was saved; "
    "open it again, and repeat the change if it is still right",
    "このページを開いた後にルールが変更されたため、保存していません。"
    "ページを開き直し、必要であればもう一度変更してください",
)
_STALE = Text(
    "the files have changed since the draft began; merge the draft with them first",
    "下書きの作成後にファイルが変更されています。先に下書きと統合してください",
)
_OVERLAPS = Text(
    "the draft changes the same values ({where}); publish or discard it first",
    "下書きで同じ値（{where}）を変更しています。先に下書きを公開または破棄してください",
)
_NEEDS_APPROVAL = Text(
    "this server uses only approved rules; approve this version before it is published",
    "このサーバーは承認済みのルールのみを使います。公開の前にこの版を承認してください",
)
_NEEDS_REASON = Text(
    "the check or a test case fails; to publish all the same, give the reason",
    "検査またはテスト事例が不合格です。それでも公開する場合は理由を入力してください",
)


class KnowledgeBaseEditor:
    """A knowledge base for one request. Its files may be invalid, or not the rules in use."""

    def __init__(self, registry: KnowledgeBaseRegistry, database: Database, name: str) -> None:
        self.name, self.registry, self.database = name, registry, database
        self._refresh()

    def _refresh(self) -> None:
        self.folder = self.registry.folder(self.name)
        self.is_shipped = self.registry.is_shipped(self.name)
        for name in ("saved", "draft", "working", "log"):
            vars(self).pop(name, None)

    @cached_property
    def saved(self) -> RuleFiles:
        """The files on the disk."""
        return RuleFiles.of(read_all_files(self.folder))

    @cached_property
    def draft(self) -> StoredDraft | None:
        """The edits that are not published yet, if there are any."""
        return get_draft(self.database, self.name)

    @cached_property
    def working(self) -> RuleFiles:
        """The files that the pages show and edit: the draft's, or else those on the disk."""
        return RuleFiles.of(self.draft.files) if self.draft else self.saved

    @cached_property
    def log(self) -> ApprovalLog:
        """The approvals and reviews, of whichever version."""
        return folder_log(self.folder)

    @property
    def version(self) -> str:
        """The hash of the working rules."""
        return self.working.version

    @property
    def in_use(self) -> KnowledgeBase:
        """The rules that the server uses for consultations."""
        return load_cached(self.registry.get(self.name).sources)

    @property
    def is_edited_outside(self) -> bool:
        """Whether the rules on the disk are not those that the server has loaded."""
        return self.saved.version != self.registry.get(self.name).hash

    @property
    def is_stale(self) -> bool:
        """Whether the files on the disk have changed since the draft began."""
        return self.draft is not None and self.draft.base != self.saved.texts

    def require_version(self, version: str) -> None:
        """Raise Conflict unless `version` is the hash of the working rules, or of all files."""
        self._refresh()
        if version not in (self.version, self.working.hash):
            raise Conflict(CHANGED_MEANWHILE)

    # The draft

    def edit(
        self, change: Callable[[RuleFiles], Mapping[str, str]], by: str, note: str = ""
    ) -> None:
        """Change the draft's files. A change after which they do not load is refused."""
        with _SAVING:
            self._refresh()
            new = RuleFiles.of(change(self.working))
            require_loadable(self.working, new)
            self._put(self.draft.base if self.draft else self.saved.texts, new, by, note)

    def rebase(self, files: RuleFiles, version: str, by: str) -> None:
        """Make the draft `files`, which have been merged with the disk's or a new release's."""
        with _SAVING:
            self.require_version(version)
            require_loadable(self.working, files)
            self._put(self.saved.texts, files, by, "")

    def _put(self, base: Mapping[str, str], files: RuleFiles, by: str, note: str) -> None:
        notes = dict.fromkeys(filter(None, (self.draft.note if self.draft else "", note)))
        if files.texts == base:
            delete_draft(self.database, self.name)
        else:
            put_draft(self.database, self.name, base, files.texts, by, " ".join(notes))
        self._refresh()

    def propose(
        self, old: Mapping[str, str], new: Mapping[str, str], by: str, note: str = ""
    ) -> None:
        """Add to the draft the changes that turn the rule files `old` into `new`."""

        def merged(working: RuleFiles) -> Mapping[str, str]:
            before, after = (RuleFiles.of(sources).sources for sources in (old, new))
            if before == working.sources:
                return working.with_sources(after).texts
            sources, conflicts = merge_files(before, working.sources, after)
            if conflicts:
                raise Conflict(_OVERLAPS.format(where=conflicts[0].id))
            return working.with_sources(sources).texts

        self.edit(merged, by, note)

    def discard(self, version: str) -> None:
        """Delete the draft."""
        with _SAVING:
            self.require_version(version)
            delete_draft(self.database, self.name)
            self._refresh()

    def review(self, files: RuleFiles) -> DraftReview:
        """Check some files, and compare them with the rules in use on the stored bridges."""
        lines = changed_lines(self.saved.authored, files.authored)
        comparison = stored_bridges(self.database, self.in_use, files.kb)
        return DraftReview(lines, CheckStatus.of(files), comparison, self.in_use, files.kb)

    # Publishing

    def copy(self, by: str) -> None:
        """Copy shipped rules for editing. The copy has the same id, and replaces them here."""
        with _SAVING:
            self._refresh()
            if not self.is_shipped:
                raise Conflict(
                    Text(
                        f"this server has its own {self.name} already",
                        f"このサーバーには既に {self.name} のコピーがあります",
                    )
                )
            folder = self.registry.own_folder / self.name
            write_folder(folder, files_of_copy(self.folder, self.saved.sources))
            self._add_version(self.saved, "copied", by=by)
            self.registry.add(folder)
            self._refresh()

    def own_copy(self, by: str) -> None:
        """Copy the rules, if they are still the shipped ones."""
        with _SAVING:
            if self.registry.is_shipped(self.name):
                self.copy(by)

    def publish(
        self,
        files: RuleFiles,
        version: str,
        *,
        by: str,
        note: str = "",
        anyway: bool = False,
        restores: int | None = None,
    ) -> None:
        """Write the files, add them to the history, and start to use them.

        With an error or a failed case this takes `anyway` and a note. They take the place of the
        draft, unless they are the version of the history that `restores` names.
        """
        if files.kb.id != self.name:
            raise InputError(
                Text(
                    f"these rules have the id {files.kb.id}; set it back to {self.name}",
                    f"このルールの id が {files.kb.id} です。{self.name} に戻してください",
                )
            )
        if not (anyway and note.strip()) and CheckStatus.of(files).has_failures:
            raise InputError(_NEEDS_REASON)
        with _SAVING:
            self.require_version(version)
            if self.is_stale and not restores:
                raise Conflict(_STALE)
            if self.registry.approved_only and not self.log.of(files.kb):
                raise Conflict(_NEEDS_APPROVAL)
            self.own_copy(by)
            self._record_outside_edits()
            if files.texts != self.saved.texts:
                before, after = files_to_save(self.folder, self.saved.texts, files.texts)
                exact = version_bytes(self.database, self.name, restores) if restores else {}
                action: VersionAction = "restored" if restores else "edited"
                with replace_rule_files(self.folder, before, after, exact):
                    self._add_version(files, action, self.saved, by=by, note=note.strip())
            if not restores:
                delete_draft(self.database, self.name)
            self._reload()

    def _reload(self) -> None:
        store_approvals(self.database, self.registry.add(self.folder))
        if uploaded := sys.modules.get("spansage.inventory.uploaded"):  # slow to load, so optional
            uploaded.load_batch.cache_clear()
        self._refresh()

    def earlier(self, number: int) -> RuleFiles:
        """Return a version of the history. If its test cases were not kept, it has today's."""
        others = version_others(self.database, self.name, number)
        sources = version_sources(self.database, self.name, number)
        return RuleFiles.of((self.saved.others if others is None else others) | sources)

    def _add_version(
        self,
        files: RuleFiles,
        action: VersionAction,
        before: RuleFiles | None = None,
        **signed: str,
    ) -> None:
        made = described_changes(before, files) if before else []
        add_version(
            self.database,
            self.name,
            files.sources,
            action,
            made,
            others=files.others,
            exact=unusual_bytes(self.folder, files.texts),
            **signed,
        )

    def _record_outside_edits(self) -> None:
        """Add files written outside the browser to the history, so that they can be restored."""
        if versions := list_versions(self.database, self.name):
            last = self.earlier(versions[0].id)
        else:
            self._add_version(last := self.saved.with_sources(self.in_use.sources), "found")
        if last.authored != self.saved.authored:
            self._add_version(self.saved, "found", last)

    # Approval

    def approve(self, meaning: str, by: str, remark: str = "") -> None:
        """Approve the working rules, which must still have the `meaning` that the engineer saw."""
        signed = signature(by, remark)
        require_approvable(self.working)
        with _SAVING:
            self._require_meaning(meaning)
            self.own_copy(by)
            record_approval(self.folder, self.working, signed)
            self._refresh()
            if not self.is_edited_outside:  # such edits wait for their preview
                self._reload()

    def mark_reviewed(self, meaning: str, parts: Iterable[str], by: str, remark: str = "") -> None:
        """Record the review of some parts of the working rules."""
        signed = signature(by, remark)
        with _SAVING:
            self._require_meaning(meaning)
            self.own_copy(by)
            record_reviews(self.folder, self.working.kb, parts, signed)
            self._refresh()

    def _require_meaning(self, meaning: str) -> None:
        self._refresh()
        if meaning_hash(self.working.kb) != meaning:
            raise Conflict(CHANGED_MEANWHILE)
