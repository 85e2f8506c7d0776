"""How an attached study finds its files, and which of them it has read."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from spansage.engine.errors import InputError, Place, quote
from spansage.solvers.files import StudyFiles
from spansage.storage.file_names import safe_name


@dataclass(frozen=True)
class TrackedFiles(StudyFiles):
    """Notes each file that is found, also for the studies that this one names."""

    found: list[Path] = field(default_factory=list)

    def find(self, name: str, place: Place | None = None) -> Path:
        self.found.append(path := super().find(name, place))
        return path

    def beside(self, path: Path) -> "TrackedFiles":
        return replace(self, folder=path.parent)

    def contents(self) -> dict[str, bytes]:
        """By the names that they would have as uploads."""
        contents: dict[str, bytes] = {}
        for path in dict.fromkeys(path.resolve() for path in self.found):
            name = safe_name(path.name)
            contents[f"{len(contents)}-{name}" if name in contents else name] = path.read_bytes()
        return contents


@dataclass(frozen=True)
class UploadedFiles(TrackedFiles):
    """A browser sends no folders, so only the last part of a path counts, in either case."""

    _named_as: dict[str, str] = field(default_factory=dict, init=False)

    def find(self, name: str, place: Place | None = None) -> Path:
        key = safe_name(name).casefold()
        uploaded = {path.name.casefold(): path.name for path in self.folder.iterdir()}
        if key not in uploaded:
            raise InputError(f"{quote(name)} is not among the uploaded files; attach it too", place)
        if Path(other := self._named_as.setdefault(key, name)) != Path(name):
            message = f"{quote(name)} and {quote(other)} would be the same upload; rename one"
            raise InputError(message, place)
        return super().find(uploaded[key], place)
