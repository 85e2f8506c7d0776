"""Merging an owner's changes with a new release of the shipped rules, or with edits on the disk."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from spansage.authoring.bases import BASE_FILE, ShippedBase, base_text, read_base, shipped_files
from spansage.authoring.editor.editor import KnowledgeBaseEditor
from spansage.authoring.editor.review import described_changes
from spansage.authoring.editor.rule_files import RuleFiles
from spansage.authoring.used import files_under
from spansage.engine.language.folders import MAIN_FILE
from spansage.engine.rewriting.merging import MergeConflict, merge_files
from spansage.engine.text import Text
from spansage.library import shipped_kbs
from spansage.storage.rule_versions import list_versions, version_sources


@dataclass(frozen=True)
class PendingMerge:
    """Our files and theirs, which both began as `base`. Theirs are a release's, or the disk's."""

    base: RuleFiles
    ours: RuleFiles
    theirs: RuleFiles
    is_release: bool

    @property
    def our_changes(self) -> list[Text]:
        """What the owner has changed."""
        return described_changes(self.base, self.ours)

    @property
    def their_changes(self) -> list[Text]:
        """What the other side has changed."""
        return described_changes(self.base, self.theirs)

    def merged(self, choices: Mapping[str, str]) -> tuple[RuleFiles, list[MergeConflict]]:
        """Return the merged files, and all the conflicts, settled by `choices` or not."""
        base, ours, theirs = self.base.texts, self.ours.texts, self.theirs.texts
        files, conflicts = merge_files(
            self.base.authored, self.ours.authored, self.theirs.authored, choices
        )
        for name in {*ours, *theirs} - {*self.ours.authored, *self.theirs.authored}:
            newer = ours if theirs.get(name) == base.get(name) else theirs
            files |= {name: newer[name]} if name in newer else {}
        return RuleFiles.of(files), conflicts


def _bases(editor: KnowledgeBaseEditor) -> Iterator[tuple[str, ShippedBase]]:
    """Yield the base of the knowledge base, and of each that it uses, after its "KB/"."""
    texts = editor.working.texts
    for prefix in (n.removesuffix(MAIN_FILE) for n in texts if Path(n).name == MAIN_FILE):
        if prefix + BASE_FILE in texts:
            yield prefix, read_base(texts[prefix + BASE_FILE], prefix + BASE_FILE)
        elif base := _base_from_history(editor, prefix):
            yield prefix, base


def _base_from_history(editor: KnowledgeBaseEditor, prefix: str) -> ShippedBase | None:
    """An older copy has no base file, but its history may start with the rules that it copied."""
    copies = [v for v in list_versions(editor.database, editor.name) if v.action == "copied"]
    if not copies:
        return None
    sources = _own(version_sources(editor.database, editor.name, copies[0].id), prefix)
    cases = editor.working.case_sources(prefix)  # they could not be edited in the browser then
    name = Path(prefix).name or editor.name
    return ShippedBase(format=1, kb=name, files=sources | cases) if sources else None


def _own(texts: Mapping[str, str], prefix: str) -> dict[str, str]:
    return {name: text for name, text in files_under(texts, prefix).items() if "/" not in name}


def _outdated(editor: KnowledgeBaseEditor) -> Iterator[tuple[str, ShippedBase, dict[str, str]]]:
    for prefix, base in _bases(editor):
        if base.kb in shipped_kbs() and (now := shipped_files(base.kb)) != base.files:
            yield prefix, base, now


def has_new_release(editor: KnowledgeBaseEditor) -> bool:
    """Return whether the shipped rules have changed since they were copied or last merged."""
    return not editor.is_stale and any(_outdated(editor))


def pending_merge(editor: KnowledgeBaseEditor) -> PendingMerge | None:
    """Return what is to be merged: first any edits under the draft, then a new release."""
    if editor.draft and editor.is_stale:
        return PendingMerge(RuleFiles.of(editor.draft.base), editor.working, editor.saved, False)
    if not (outdated := list(_outdated(editor))):
        return None
    versions = [dict(editor.working.texts), dict(editor.working.texts)]
    for prefix, base, now in outdated:
        for texts, files in zip(versions, (base.files, now), strict=True):
            for name in _own(texts, prefix):
                del texts[prefix + name]
            own = files | {BASE_FILE: base_text(base.kb, files)}
            texts |= {prefix + name: text for name, text in own.items()}
    old, new = map(RuleFiles.of, versions)
    return PendingMerge(old, editor.working, new, True)
