"""One knowledge base of a server, as its authors work on it."""

import threading
from collections.abc import Mapping
from functools import cached_property

from spansage.authoring.editor.drafts import load_cached
from spansage.authoring.editor.files import replace_rule_files
from spansage.authoring.editor.review import CheckStatus, DraftReview, changed_lines, stored_bridges
from spansage.authoring.folders import write_folder
from spansage.authoring.kb_registry import KnowledgeBaseRegistry
from spansage.authoring.used import files_of_copy, files_to_save
from spansage.engine.checks.versions.changes import changes
from spansage.engine.errors import InputError
from spansage.engine.language.folders import read_sources
from spansage.engine.language.knowledge import KnowledgeBase, sources_hash
from spansage.engine.text import Text
from spansage.storage.database import Database
from spansage.storage.errors import Conflict
from spansage.storage.rule_versions import (
    VersionAction,
    add_version,
    list_versions,
    version_sources,
)

_SAVING = threading.Lock()
_CHANGED_MEANWHILE = Text(
    "the files of {name} have changed since this page was opened, so nothing was saved; "
    "open it again, and repeat the change if it is still right",
    "このページを開いた後に {name} のファイルが変更されたため、保存していません。"
    "ページを開き直し、必要であればもう一度変更してください",
)


class KnowledgeBaseEditor:
    """A knowledge base for one request. Its files may be invalid, or not the rules in use."""

    def __init__(self, registry: KnowledgeBaseRegistry, database: Database, name: str) -> None:
        self.name, self.registry, self.database = name, registry, database
        self.folder = self.registry.folder(name)
        self.is_shipped = self.registry.is_shipped(name)

    @cached_property
    def sources(self) -> dict[str, str]:
        """The text of each rule file on the disk."""
        return read_sources(self.folder)

    @property
    def version(self) -> str:
        """The hash of the rule files on the disk."""
        return sources_hash(self.sources)

    @property
    def in_use(self) -> KnowledgeBase:
        """The rules that the server uses for consultations."""
        return load_cached(self.registry.get(self.name).sources)

    def require_version(self, version: str) -> None:
        """Raise Conflict if the files have changed since the page was opened."""
        if sources_hash(read_sources(self.folder)) != version or self.version != version:
            raise Conflict(_CHANGED_MEANWHILE.format(name=self.name))

    def review(self, draft: KnowledgeBase) -> DraftReview:
        """Check a draft, and compare it with the rules in use on the stored bridges."""
        lines = changed_lines(self.sources, draft.sources)
        comparison = stored_bridges(self.database, self.in_use, draft)
        return DraftReview(lines, CheckStatus.of(draft, self.folder), comparison, self.in_use)

    def copy(self, by: str) -> None:
        """Copy shipped rules for editing. The copy has the same id, and replaces them here."""
        with _SAVING:
            if not self.registry.is_shipped(self.name):
                raise Conflict(
                    Text(
                        f"this server has its own {self.name} already",
                        f"このサーバーには既に {self.name} のコピーがあります",
                    )
                )
            folder = self.registry.own_folder / self.name
            write_folder(folder, files_of_copy(self.folder, self.sources))
            add_version(self.database, self.name, self.sources, "copied", by=by)
            self.registry.add(folder)

    def save(
        self, draft: KnowledgeBase, version: str, action: VersionAction, *, by: str, note: str
    ) -> None:
        """Write a draft to the files, add it to the history, and start to use it."""
        if self.is_shipped:
            raise InputError(
                Text(
                    f"{self.name} is shipped, and is never edited in place; copy it",
                    f"{self.name} は同梱のルールのため直接編集できません。コピーしてください",
                )
            )
        if draft.id != self.name:
            raise InputError(
                Text(
                    f"these rules have the id {draft.id}; set it back to {self.name}",
                    f"このルールの id が {draft.id} になっています。{self.name} に戻してください",
                )
            )
        with _SAVING:
            self.require_version(version)
            self._record_outside_edits()
            if (new := draft.sources) != self.sources:
                before, after = files_to_save(self.folder, self.sources, new)
                with replace_rule_files(self.folder, before, after):
                    made = _described(self.sources, new)
                    add_version(self.database, self.name, new, action, made, by=by, note=note)
            self.registry.add(self.folder)

    def _record_outside_edits(self) -> None:
        """Add files written outside the browser to the history, so that they can be restored."""
        versions = list_versions(self.database, self.name)
        if versions:
            last = version_sources(self.database, self.name, versions[0].id)
        else:
            last = dict(self.in_use.sources)
            add_version(self.database, self.name, last, "found")
        if last != self.sources:
            made = _described(last, self.sources)
            add_version(self.database, self.name, self.sources, "found", made)


def _described(old: Mapping[str, str], new: Mapping[str, str]) -> list[Text]:
    try:
        return [change.message for change in changes(load_cached(old), load_cached(new))]
    except InputError:  # one of them is not valid, so only its lines can be compared
        return [Text(line) for line in changed_lines(old, new)]
