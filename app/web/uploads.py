"""Uploaded files, limited in size and type."""

import re
import shutil
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from fastapi import HTTPException, UploadFile

from spansage.engine.errors import Fault, InputError, Place, quote
from spansage.engine.text import Text
from spansage.storage.file_names import safe_name

MEGABYTE = 2**20
MAX_UPLOAD_MB = 400  # of a whole request; each route sets its own limit below this
_WRONG_TYPE = Text(
    "{name} must end in {endings}",
    "{name} は使用できません。拡張子が {endings} のファイルを選んでください",
)
_TOO_LARGE = Text("{name} is larger than {max_mb} MB", "{name} は上限の{max_mb} MBを超えています")


def checked_name(upload: UploadFile, endings: Collection[str], max_mb: int) -> str:
    """Return the upload's name, safe for any file system. Refuse a wrong type or size."""
    name = re.split(r"[\\/]", upload.filename or "")[-1]
    if not name.lower().endswith(tuple(endings)):
        raise HTTPException(415, _WRONG_TYPE.format(name=quote(name), endings=", ".join(endings)))
    if (upload.size or 0) > max_mb * MEGABYTE:
        raise HTTPException(413, _TOO_LARGE.format(name=quote(name), max_mb=max_mb))
    return safe_name(name)


@contextmanager
def uploaded_file(upload: UploadFile, endings: Collection[str], max_mb: int) -> Iterator[Path]:
    """Yield the upload as a temporary file. Faults name the file without its folder."""
    name = checked_name(upload, endings, max_mb)
    with TemporaryDirectory(prefix="spansage-") as folder:
        path = Path(folder, name)
        with path.open("wb") as copy:
            shutil.copyfileobj(upload.file, copy)
        try:
            yield path
        except InputError as error:
            raise type(error)(_without_folder(path, fault) for fault in error.faults) from None


def _without_folder(path: Path, fault: Fault) -> Fault:
    place = fault.place and Place(fault.place.file.replace(str(path), path.name), fault.place.line)
    en, ja = (text.replace(str(path), path.name) for text in (fault.text.en, fault.text.ja))
    return Fault(Text(en, ja), place, fault.code)
