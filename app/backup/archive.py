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

from spansage.engine.errors import InputError, Place, quote
from spansage.storage.database import now

BACKUP_FORMAT = 1
MANIFEST = "backup.json"
DATABASE = "spansage.db"
DATA = "data"
MAX_MANIFEST_BYTES = 64 * 2**20
_CHUNK_BYTES = 2**20
# RuntimeError is how ZipFile meets an encrypted or unknown kind of entry.
_DAMAGE = (BadZipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError, ValueError, OSError)


class _Versioned(BaseModel):
    format: int


class Manifest(_Versioned):
    spansage: str
    made_at: str
    files: dict[str, str]  # SHA-256 by name


def pack(path: Path, files: Mapping[str, Path]) -> None:
    """Not compressed: most of a large database is photos, and a restore holds writers back."""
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
    """Raises InputError unless every file is there, and is as it was backed up."""
    if not path.is_file():
        raise InputError("there is no such file", Place(str(path)))
    try:
        with ZipFile(path) as archive:
            manifest = _manifest(archive)
            _check_names(archive, manifest)
            _check_room(archive, folder)
            for name, expected in manifest.files.items():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                with archive.open(name) as source, (folder / name).open("xb") as target:
                    if _copy(source, target) != expected:
                        raise BadZipFile(f"{quote(name)} has been altered")
    except InputError as error:
        raise InputError(str(error), Place(str(path))) from None
    except _DAMAGE as error:
        message = f"is damaged, or cannot be unpacked ({error})"
        raise InputError(message, Place(str(path))) from None
    return manifest


def _copy(source: IO[bytes], target: IO[bytes]) -> str:
    digest = hashlib.sha256()
    while chunk := source.read(_CHUNK_BYTES):
        digest.update(chunk)
        target.write(chunk)
    return digest.hexdigest()


def _manifest(archive: ZipFile) -> Manifest:
    if MANIFEST not in archive.namelist():
        raise InputError(f"is not a backup made by `spansage backup`: it has no {MANIFEST}")
    with archive.open(MANIFEST) as source:
        text = source.read(MAX_MANIFEST_BYTES)
    try:
        if (found := _Versioned.model_validate_json(text).format) > BACKUP_FORMAT:
            raise InputError(
                f"this backup has format {found}, and this release reads up to format "
                f"{BACKUP_FORMAT}; upgrade Spansage"
            )
        return Manifest.model_validate_json(text)
    except ValidationError:
        raise BadZipFile(f"{MANIFEST} cannot be read") from None


def _check_names(archive: ZipFile, manifest: Manifest) -> None:
    if missing := ({DATABASE} - manifest.files.keys()) or (
        manifest.files.keys() - set(archive.namelist())
    ):
        raise BadZipFile(f"{quote(min(missing))} is missing")
    for name in manifest.files.keys() - {DATABASE}:
        parts = PureWindowsPath(name).parts  # it splits at either kind of slash
        climbs = any(part == ".." or PureWindowsPath(part).drive for part in parts)
        if climbs or not name.startswith(f"{DATA}/") or len(parts) < 2:
            raise BadZipFile(f"{quote(name)} lies outside the data folder")


def _check_room(archive: ZipFile, folder: Path) -> None:
    needed = sum(entry.file_size for entry in archive.infolist())
    if needed > shutil.disk_usage(folder).free:
        raise InputError(
            f"unpacks to {needed / 2**20:,.0f} MB, which is more than the disk has free"
        )
