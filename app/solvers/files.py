"""The files that a study names. A solver opens no path that has not come through here."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Protocol

from spansage.engine.errors import InputError, Place, quote
from spansage.engine.text import Text

_NOT_UPLOADED = Text(
    "{name} is not among the uploaded files",
    "{name} は、アップロードされたファイルの中にありません",
)
_NOT_FOUND = Text(
    "the file {name} is not found; paths start from this file",
    "ファイル {name} が見つかりません。パスは、このファイルのあるフォルダーを起点に書いてください",
)


class BridgeReaders(Protocol):
    """Readers of whole stocks of bridges. They lie above the solvers, so a front end gives them."""

    def register(self, paths: Sequence[Path], mapping: Path | None, sheet: str | None) -> Any:
        """Return the BridgeList of an owner's register."""

    def database(self, path: Path) -> Any:
        """Return the BridgeList of a database's stock."""


@dataclass(frozen=True)
class StudyFiles:
    """The folder that a study's paths start from. An upload is `confined_to` its own folder."""

    folder: Path
    confined_to: Path | None = None
    readers: BridgeReaders | None = field(default=None, kw_only=True)

    def find(self, name: str, place: Place | None = None) -> Path:
        """Return the path of a named file. Raise InputError if it is missing or not allowed."""
        path = self.folder / name.replace("\\", "/")
        try:
            # Checked first, so that a refusal does not tell whether the file exists.
            if self.confined_to and not self._is_inside(name, path, self.confined_to):
                raise InputError(_NOT_UPLOADED.format(name=quote(name)), place)
            if path.is_file():
                return path
        except InputError:
            raise
        except (OSError, ValueError):
            pass
        raise InputError(_NOT_FOUND.format(name=quote(name)), place)

    def beside(self, path: Path) -> "StudyFiles":
        """Return the StudyFiles for the paths that are written in the file at `path`."""
        return StudyFiles(path.parent, self.confined_to, readers=self.readers)

    @staticmethod
    def _is_inside(name: str, path: Path, root: Path) -> bool:
        # Windows would contact a network share just to resolve its name.
        is_absolute = name.startswith(("/", "\\")) or ":" in name
        return not is_absolute and path.resolve().is_relative_to(root.resolve())
