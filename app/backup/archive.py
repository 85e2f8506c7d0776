"""A backup file: a ZIP of the database, the data folder's files and a manifest of their hashes."""

import hashlib
import lzma
import shutil
import zlib
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path, PureWindowsPath
from typing import IO
from zipfile import BadZipFile, ZipFile

from pydantic import BaseModel, ValidationError

from spansage.engine.errors import InputError, Place, error_text, quote
from spansage.engine.text import Text
from spansage.storage.database import now

BACKUP_FORMAT = 1
MANIFEST = "backup.json"
DATABASE = "spansage.db"
DATA = "data"
MAX_MANIFEST_BYTES = 64 * 2**20
_CHUNK_BYTES = 2**20
# RuntimeError is what ZipFile raises for an encrypted or unknown kind of entry.
_DAMAGE = (BadZipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError, ValueError, OSError)
_DAMAGED = Text(
    "is damaged, or cannot be unpacked ({cause})", "破損しているか、展開できません（{cause}）"
)
_ALTERED = Text("{name} has been altered", "{name} の内容が変わっています")
_MISSING = Text("{name} is missing", "{name} がありません")
_OUTSIDE = Text(
    "{name} lies outside the data folder", "{name} はデータフォルダーの外を指しています"
)
_NOT_A_BACKUP = Text(
    "is not a backup made by `spansage backup`: it has no {name}",
    "`spansage backup` で作成したバックアップではありません（{name} がありません）",
)
_NEWER = Text(
    "this backup has format {found}, and this release reads up to format {newest}; "
    "upgrade Spansage",
    "このバックアップの形式は{found}ですが、この版で読めるのは形式{newest}までです。"
    "Spansage を更新してください",
)
_NO_ROOM = Text(
    "unpacks to {size:,.0f} MB, which is more than the disk has free",
    "展開すると {size:,.0f} MB になり、ディスクの空き容量を超えます",
)


class _Versioned(BaseModel):
    format: int


class Manifest(_Versioned):
    """The list of the files in a backup, with the release and time that made it."""

    spansage: str
    made_at: str
    files: dict[str, str]  # SHA-256 by name


def pack(path: Path, files: Mapping[str, Path]) -> None:
    """Write a backup file. It is not compressed: photos do not shrink, and writers may wait."""
    with ZipFile(path, "w") as archive:
        hashes = {}
        for name, file in files.items():
            with file.open("rb") as source, archive.open(name, "w", force_zip64=True) as target:
                hashes[name] = _copy(source, target)
        manifest = Manifest(
            format=BACKUP_FORMAT, spansage=version("spansage"), made_at=now(), files=hashes
        )
        archive.writestr(MANIFEST, manifest.model_dump_json(indent=2))


def unpack(path: Path, folder: Path) -> Manifest:
    """Unpack a backup into a folder. Raise InputError if any file is missing or altered."""
    if not path.is_file():
        raise InputError(
            Text("there is no such file", "ファイルが見つかりません"), Place(str(path))
        )
    try:
        with ZipFile(path) as archive:
            manifest = _manifest(archive)
            _check_names(archive, manifest)
            _check_room(archive, folder)
            for name, expected in manifest.files.items():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                with archive.open(name) as source, (folder / name).open("xb") as target:
                    if _copy(source, target) != expected:
                        raise BadZipFile(_ALTERED.format(name=quote(name)))
    except InputError as error:
        raise InputError(error_text(error), Place(str(path))) from None
    except _DAMAGE as error:
        raise InputError(_DAMAGED.format(cause=error_text(error)), Place(str(path))) from None
    return manifest


def _copy(source: IO[bytes], target: IO[bytes]) -> str:
    digest = hashlib.sha256()
    while chunk := source.read(_CHUNK_BYTES):
        digest.update(chunk)
        target.write(chunk)
    return digest.hexdigest()


def _manifest(archive: ZipFile) -> Manifest:
    if MANIFEST not in archive.namelist():
        raise InputError(_NOT_A_BACKUP.format(name=MANIFEST))
    with archive.open(MANIFEST) as source:
        text = source.read(MAX_MANIFEST_BYTES)
    try:
        if (found := _Versioned.model_validate_json(text).format) > BACKUP_FORMAT:
            raise InputError(_NEWER.format(found=found, newest=BACKUP_FORMAT))
        return Manifest.model_validate_json(text)
    except ValidationError:
        raise BadZipFile(
            Text(f"{MANIFEST} cannot be read", f"{MANIFEST} を読み込めません")
        ) from None


def _check_names(archive: ZipFile, manifest: Manifest) -> None:
    if missing := ({DATABASE} - manifest.files.keys()) or (
        manifest.files.keys() - set(archive.namelist())
    ):
        raise BadZipFile(_MISSING.format(name=quote(min(missing))))
    for name in manifest.files.keys() - {DATABASE}:
        parts = PureWindowsPath(name).parts  # it splits at either kind of slash
        climbs = any(part == ".." or PureWindowsPath(part).drive for part in parts)
        if climbs or not name.startswith(f"{DATA}/") or len(parts) < 2:
            raise BadZipFile(_OUTSIDE.format(name=quote(name)))


def _check_room(archive: ZipFile, folder: Path) -> None:
    needed = sum(entry.file_size for entry in archive.infolist())
    if needed > shutil.disk_usage(folder).free:
        raise InputError(_NO_ROOM.format(size=needed / 2**20))
