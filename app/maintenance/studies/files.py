"""How an attached study finds its files, and which of them it has read."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from spansage.engine.errors import InputError, Place, quote
from spansage.engine.text import Text
from spansage.solvers.files import StudyFiles
from spansage.storage.file_names import safe_name

_NOT_UPLOADED = Text(
    "{name} is not among the uploaded files; attach it too",
    "{name} がアップロードされていません。このファイルも添付してください",
)
_SAME_UPLOAD = Text(
    "{name} and {other} would be the same upload; rename one",
    "{name} と {other} はアップロードすると区別できません。一方の名前を変えてください",
)


@dataclass(frozen=True)
class TrackedFiles(StudyFiles):
    """A study's files, with a list of those that it and the studies it names have read."""

    found: list[Path] = field(default_factory=list)

    def find(self, name: str, place: Place | None = None) -> Path:
        """Return a named file's path, and add it to the list."""
        self.found.append(path := super().find(name, place))
        return path

    def beside(self, path: Path) -> "TrackedFiles":
        """Return the files beside `path`, with the same list."""
        return replace(self, folder=path.parent)

    def contents(self) -> dict[str, bytes]:
        """Return the contents of the listed files, by the names that uploads would have."""
        contents: dict[str, bytes] = {}
        for path in dict.fromkeys(path.resolve() for path in self.found):
            name = safe_name(path.name)
            contents[f"{len(contents)}-{name}" if name in contents else name] = path.read_bytes()
        return contents


@dataclass(frozen=True)
class UploadedFiles(TrackedFiles):
    """The files of an uploaded study. A browser sends no folders, so only file names count."""

    _named_as: dict[str, str] = field(default_factory=dict, init=False)

    def find(self, name: str, place: Place | None = None) -> Path:
        """Return the upload with that file name, in upper or lower case."""
        key = safe_name(name).casefold()
        uploaded = {path.name.casefold(): path.name for path in self.folder.iterdir()}
        if key not in uploaded:
            raise InputError(_NOT_UPLOADED.format(name=quote(name)), place)
        if Path(other := self._named_as.setdefault(key, name)) != Path(name):
            raise InputError(_SAME_UPLOAD.format(name=quote(name), other=quote(other)), place)
        return super().find(uploaded[key], place)
