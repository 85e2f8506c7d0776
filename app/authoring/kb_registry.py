"""The knowledge bases that a server offers, by their ids. Clients never name a path."""

from collections.abc import Iterable
from pathlib import Path

from spansage.engine.approval.records import approvals_of
from spansage.engine.errors import InputError, Place, quote, suggest
from spansage.engine.language.folders import MAIN_FILE
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.loader import load_folder
from spansage.engine.text import Text
from spansage.library import DEFAULT_KB, SHIPPED_KBS, kb_folder, load_kb, shipped_kbs
from spansage.storage.errors import Conflict, NotFound
from spansage.storage.knowledge import require_approval

WHOLE_BRIDGE_KB = "road_bridge"


class KnowledgeBaseRegistry:
    """The knowledge bases of a server. One in `own_folder` or `named` can replace a shipped one."""

    def __init__(
        self, own_folder: Path, named: Iterable[str] = (), *, approved_only: bool = False
    ) -> None:
        self.own_folder, self.approved_only = own_folder, approved_only
        self._shipped = shipped_kbs()
        self._added: dict[str, tuple[Path, KnowledgeBase]] = {}
        for path in sorted(own_folder.glob(f"[!.]*/{MAIN_FILE}")):
            self.add(path.parent)
        first = [name if name in self._shipped else self.add(kb_folder(name)).id for name in named]
        self.default = next(iter(first), DEFAULT_KB)
        self._first_for_consultations = next(iter(first), WHOLE_BRIDGE_KB)

    def add(self, folder: Path) -> KnowledgeBase:
        """Load a folder, or load it again. If it has faults, the registry stays as it was."""
        folder = folder.resolve()
        kb = load_folder(folder)
        if kb.id in self._added and (other := self._added[kb.id][0]) != folder:
            message = Text(
                f"has the id {quote(kb.id)}, as {other} does; change one in its {MAIN_FILE}",
                f"id {quote(kb.id)} が {other} と同じです。一方の {MAIN_FILE} で変更してください",
            )
            raise InputError(message, Place(str(folder)))
        self._added = self._added | {kb.id: (folder, kb)}  # a new dict: threads share it
        return kb

    def names(self) -> list[str]:
        """Return the ids, the default first."""
        return list(dict.fromkeys([self.default, *self._added, *self._shipped]))

    def for_consultations(self) -> list[str]:
        """Return the ids in the order in which the pages offer them for a new consultation."""
        names = [*dict.fromkeys([self._first_for_consultations, *self.names()])]
        names = [name for name in names if name not in self._added or self.get(name).facts]
        return [name for name in names if not self.approved_only or approvals_of(self.get(name))]

    def for_diagnosis(self, name: str | None = None) -> KnowledgeBase:
        """Return the rules for a new diagnosis. Raises Conflict if they lack a needed approval."""
        kb = self.get(name or self.default)
        if not kb.facts:
            message = Text("{kb} asks no question yet", "{kb} にはまだ質問がありません")
            raise Conflict(message.format(kb=kb.id))
        if self.approved_only:
            require_approval(kb)
        return kb

    def own(self) -> list[KnowledgeBase]:
        """Return the knowledge bases that are not shipped."""
        return [kb for _, kb in self._added.values()]

    def get(self, name: str) -> KnowledgeBase:
        """Return the knowledge base with this id. Raises NotFound."""
        self._check(name)
        return self._added[name][1] if name in self._added else load_kb(name)

    def folder(self, name: str) -> Path:
        """Return the folder of the knowledge base with this id. Raises NotFound."""
        self._check(name)
        return self._added[name][0] if name in self._added else SHIPPED_KBS / name

    def is_shipped(self, name: str) -> bool:
        """Return whether the knowledge base is the one that comes with Spansage."""
        return self.folder(name).resolve().parent == SHIPPED_KBS.resolve()

    def _check(self, name: str) -> None:
        if name not in (names := self.names()):
            message = Text(
                f"this server has no knowledge base {quote(name)}",
                f"このサーバーに知識ベース {quote(name)} はありません",
            )
            raise NotFound(message + suggest(name, names))
