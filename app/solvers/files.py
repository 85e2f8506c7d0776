"""The files that a study names. A solver opens no path that has not come through here."""

from dataclasses import dataclass
from pathlib import Path

from spansage.engine.errors import InputError, Place, quote


@dataclass(frozen=True)
class StudyFiles:
    """Paths are relative to `folder`. An uploaded study is `confined_to` a folder of its own."""

    folder: Path
    confined_to: Path | None = None

    def find(self, name: str, place: Place | None = None) -> Path:
        path = self.folder / name.replace("\\", "/")
        try:
            # Checked first, so that a refusal does not tell whether the file exists.
            if self.confined_to and not self._is_inside(name, path, self.confined_to):
                raise InputError(f"{quote(name)} is not among the uploaded files", place)
            if path.is_file():
                return path
        except InputError:
            raise
        except (OSError, ValueError):
            pass
        raise InputError(f"the file {quote(name)} is not found; paths start from this file", place)

    def beside(self, path: Path) -> "StudyFiles":
        """For the paths inside a file that this study names."""
        return StudyFiles(path.parent, self.confined_to)

    @staticmethod
    def _is_inside(name: str, path: Path, root: Path) -> bool:
        # Windows would contact a network share just to resolve its name.
        is_absolute = name.startswith(("/", "\\")) or ":" in name
        return not is_absolute and path.resolve().is_relative_to(root.resolve())
