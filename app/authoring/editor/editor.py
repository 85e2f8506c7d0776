"""One knowledge base of a server, as its authors work on it."""

import threading
from collections.abc import Mapping
from functools import cached_property

from spansage.authoring.editor.drafts import load_cached
from spansage.authoring.editor.files import replace_rule_files
from spansage.authoring.editor.review import CheckStatus, DraftReview, changed_lines, stored_bridges
from spansage.authoring.folders import write_folder
from spansage.authoring.kb_registry import KnowledgeBaseRegistry
from spansage.engine.checks.cases.reading import read_case_sources
from spansage.engine.checks.versions.changes import changes
from spansage.engine.errors import InputError
from spansage.engine.language.knowledge import KnowledgeBase, sources_hash
from spansage.engine.language.loader import read_sources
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


class KnowledgeBaseEditor:
    """For one request. The files on the disk may differ from the rules in use, or be invalid."""

    def __init__(self, registry: KnowledgeBaseRegistry, database: Database, name: str) -> None:
        self.name, self.registry, self.database = name, registry, database
        self.folder = self.registry.folder(name)
        self.is_shipped = self.registry.is_shipped(name)

    @cached_property
    def sources(self) -> dict[str, str]:
        return read_sources(self.folder)

    @property
    def version(self) -> str:
        return sources_hash(self.sources)

    @property
    def in_use(self) -> KnowledgeBase:
        return load_cached(self.registry.get(self.name).sources)

    def expect(self, version: str) -> None:
        """Raises Conflict unless the files are still as they were when the page was opened."""
        if sources_hash(read_sources(self.folder)) != version or self.version != version:
            raise Conflict(
                f"the files of {self.name} have changed since this page was opened, so nothing "
                "was saved; open it again, and repeat the change if it is still right"
            )

    def review(self, draft: KnowledgeBase) -> DraftReview:
        lines = changed_lines(self.sources, draft.sources)
        comparison = stored_bridges(self.database, self.in_use, draft)
        return DraftReview(lines, CheckStatus.of(draft, self.folder), comparison, self.in_use)

    def copy(self, by: str) -> None:
        """The copy keeps the id, and so takes the place of the shipped rules on this server."""
        with _SAVING:
            if not self.registry.is_shipped(self.name):
                raise Conflict(f"this server has its own {self.name} already")
            folder = self.registry.own_folder / self.name
            write_folder(folder, self.sources | read_case_sources(self.folder))
            add_version(self.database, self.name, self.sources, "copied", by=by)
            self.registry.add(folder)

    def save(
        self, draft: KnowledgeBase, version: str, action: VersionAction, *, by: str, note: str
    ) -> None:
        if self.is_shipped:
            raise InputError(f"{self.name} is shipped, and is never edited in place; copy it")
        if draft.id != self.name:
            raise InputError(f"these rules have the id {draft.id}; set it back to {self.name}")
        with _SAVING:
            self.expect(version)
            self._keep_what_was_found()
            if (new := draft.sources) != self.sources:
                with replace_rule_files(self.folder, self.sources, new):
                    made = _described(self.sources, new)
                    add_version(self.database, self.name, new, action, made, by=by, note=note)
            self.registry.add(self.folder)

    def _keep_what_was_found(self) -> None:
        """So that files written outside the browser can be restored too."""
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
