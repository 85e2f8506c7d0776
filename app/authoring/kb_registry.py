"""The knowledge bases that a server offers, by their ids. Clients never name a path."""

from collections.abc import Iterable
from pathlib import Path

from spansage.engine.errors import InputError, Place, quote, suggest
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.loader import MAIN_FILE, load_folder
from spansage.library import DEFAULT_KB, SHIPPED_KBS, kb_folder, load_kb, shipped_kbs
from spansage.storage.errors import NotFound


class KnowledgeBaseRegistry:
    """The shipped ones, those in `own_folder`, and the named ones.

    One that has the id of a shipped one takes its place.
    """

    def __init__(self, own_folder: Path, named: Iterable[str] = ()) -> None:
        self.own_folder = own_folder
        self._shipped = shipped_kbs()
        self._added: dict[str, tuple[Path, KnowledgeBase]] = {}
        for path in sorted(own_folder.glob(f"[!.]*/{MAIN_FILE}")):
            self.add(path.parent)
        first = [name if name in self._shipped else self.add(kb_folder(name)).id for name in named]
        self.default = next(iter(first), DEFAULT_KB)

    def add(self, folder: Path) -> KnowledgeBase:
        """Load a folder, or load it again. If it has faults, the registry stays as it was."""
        folder = folder.resolve()
        kb = load_folder(folder)
        if kb.id in self._added and (other := self._added[kb.id][0]) != folder:
            message = f"has the id {quote(kb.id)}, as {other} does; change one in its {MAIN_FILE}"
            raise InputError(message, Place(str(folder)))
        self._added = self._added | {kb.id: (folder, kb)}  # whole, for other threads that read it
        return kb

    def names(self) -> list[str]:
        """The default first."""
        return list(dict.fromkeys([self.default, *self._added, *self._shipped]))

    def get(self, name: str) -> KnowledgeBase:
        self._check(name)
        return self._added[name][1] if name in self._added else load_kb(name)

    def folder(self, name: str) -> Path:
        self._check(name)
        return self._added[name][0] if name in self._added else SHIPPED_KBS / name

    def is_shipped(self, name: str) -> bool:
        return self.folder(name).resolve().parent == SHIPPED_KBS.resolve()

    def _check(self, name: str) -> None:
        if name not in (names := self.names()):
            raise NotFound(f"this server has no knowledge base {quote(name)}{suggest(name, names)}")
