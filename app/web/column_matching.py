"""Uploaded lists that are held for a while, so that their columns can be matched."""

import atexit
import secrets
import shutil
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from fastapi import UploadFile

from spansage.engine.errors import Fault, InputError, Place
from spansage.engine.text import Text
from spansage.storage.database import Database
from spansage.storage.errors import NotFound
from spansage.web.pages import RequestContext
from spansage.web.uploads import checked_name

if TYPE_CHECKING:
    from spansage.engine.language.knowledge import KnowledgeBase
    from spansage.inventory.matching.matcher import ColumnMatcher
    from spansage.io.formats.plain import MappingFile

TABLE_ENDINGS = (
    *(".csv", ".tsv", ".txt", ".xlsx", ".xls", ".json"),
    *(".geojson", ".parquet", ".xml", ".gz", ".zip"),
)
MAX_FILES, MAX_TABLE_MB = 120, 350
HELD_SECONDS, MAX_HELD_BY_A_USER = 3600, 3
_TOO_MANY = Text(
    f"upload at most {MAX_FILES} files at once",
    f"一度にアップロードできるファイルは{MAX_FILES}個までです",
)
_GONE = Text(
    "this upload is no longer held; upload the files again",
    "アップロードしたファイルの保持期間が過ぎました。もう一度アップロードしてください",
)


@dataclass
class HeldUpload:
    """The files of one upload. They are deleted once it is no longer held."""

    token: str
    user: str
    database: Database
    folder: TemporaryDirectory[str]
    paths: list[Path] = field(default_factory=list)
    since: float = field(default_factory=time.monotonic)
    kb_name: str = ""  # if the user chose one
    kb: "KnowledgeBase | None" = None
    inventory: int | None = None  # the stored inventory that was made of it
    next_address: str = "/inventories"  # where the matching leads
    next_is_post: bool = False

    @property
    def name(self) -> str:
        """The names of the files."""
        return ", ".join(path.name for path in self.paths)

    @cached_property
    def matcher(self) -> "ColumnMatcher":
        """The columns that can be matched. Raises InputError if a file cannot be read."""
        from spansage.inventory.matching.matcher import ColumnMatcher

        with self.naming_files():
            return ColumnMatcher(self.paths, self.kb)

    def needs_matching(self, database: Database) -> bool:
        """Return whether too few columns are recognised, and no match is remembered."""
        return self.matcher.is_needed(database)

    def mapping(self, database: Database) -> "MappingFile":
        """Return the remembered match of these columns, which may be empty."""
        return self.matcher.mapping(self.matcher.remembered(database))

    def matching_address(self, next_address: str, *, post: bool = False) -> str:
        """Return the page for matching, which leads on to `next_address` with `?upload=TOKEN`."""
        self.next_address, self.next_is_post = next_address, post
        return f"/columns/{self.token}"

    @contextmanager
    def naming_files(self) -> Iterator[None]:
        """Make any InputError name the files without the server's folders."""
        try:
            yield
        except InputError as error:
            raise type(error)(map(self._without_folders, error.faults)) from None

    def _without_folders(self, fault: Fault) -> Fault:
        def bare(text: str) -> str:
            for path in self.paths:
                text = text.replace(str(path), path.name)
            return text

        place = fault.place and Place(bare(fault.place.file), fault.place.line)
        return Fault(Text(bare(fault.text.en), bare(fault.text.ja)), place, fault.code)


_held: dict[str, HeldUpload] = {}
_lock = threading.Lock()


def hold_upload(context: RequestContext, files: Sequence[UploadFile]) -> HeldUpload:
    """Check the uploaded lists and hold them, for this user only."""
    if len(files) > MAX_FILES:
        raise InputError(_TOO_MANY)
    names = [checked_name(file, TABLE_ENDINGS, MAX_TABLE_MB) for file in files]
    folder = TemporaryDirectory(prefix="spansage-", ignore_cleanup_errors=True)
    upload = HeldUpload(secrets.token_urlsafe(16), context.user.name, context.database, folder)
    for number, (file, name) in enumerate(zip(files, names, strict=True)):
        path = Path(folder.name, str(number), name)  # two files may share a name
        path.parent.mkdir()
        with path.open("wb") as copy:
            shutil.copyfileobj(file.file, copy)
        upload.paths.append(path)
    for old in held_uploads(context)[: 1 - MAX_HELD_BY_A_USER]:
        release(old)
    with _lock:
        _held[upload.token] = upload
    return upload


def held_uploads(context: RequestContext) -> list[HeldUpload]:
    """Return this user's uploads that are still held, oldest first."""
    with _lock:
        uploads = list(_held.values())
    for upload in uploads:
        if time.monotonic() - upload.since > HELD_SECONDS:
            release(upload)
    own = (context.user.name, context.database)
    return [u for u in uploads if (u.user, u.database) == own and u.token in _held]


def held_upload(context: RequestContext, token: str) -> HeldUpload:
    """Return one of this user's uploads. Raises NotFound if it is no longer held."""
    for upload in held_uploads(context):
        if upload.token == token:
            return upload
    raise NotFound(_GONE)


def release(upload: HeldUpload) -> None:
    """Stop holding an upload, and delete its files."""
    with _lock:
        _held.pop(upload.token, None)
    upload.folder.cleanup()


@atexit.register
def _release_all() -> None:
    for upload in list(_held.values()):
        release(upload)
