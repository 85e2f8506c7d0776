"""Uploaded files, limited in size and type."""

import re
import shutil
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from fastapi import HTTPException, UploadFile

from spansage.engine.errors import Fault, InputError, Place, quote
from spansage.storage.file_names import safe_name

MEGABYTE = 2**20
MAX_UPLOAD_MB = 400  # of a whole request; each route sets its own limit below this


def checked_name(upload: UploadFile, endings: Collection[str], most_mb: int) -> str:
    """Refuse a file of the wrong type or size. Gives its name, made safe for any file system."""
    name = re.split(r"[\\/]", upload.filename or "")[-1]
    if not name.lower().endswith(tuple(endings)):
        raise HTTPException(415, f"{quote(name)} must end in {', '.join(endings)}")
    if (upload.size or 0) > most_mb * MEGABYTE:
        raise HTTPException(413, f"{quote(name)} is larger than {most_mb} MB")
    return safe_name(name)


@contextmanager
def uploaded_file(upload: UploadFile, endings: Collection[str], most_mb: int) -> Iterator[Path]:
    """The upload as a file that lasts for the block. Faults name it without its folder."""
    name = checked_name(upload, endings, most_mb)
    with TemporaryDirectory(prefix="spansage-") as folder:
        path = Path(folder, name)
        with path.open("wb") as copy:
            shutil.copyfileobj(upload.file, copy)
        try:
            yield path
        except InputError as error:
            raise type(error)(_without(path, fault) for fault in error.faults) from None


def _without(path: Path, fault: Fault) -> Fault:
    place = fault.place and Place(fault.place.file.replace(str(path), path.name), fault.place.line)
    return Fault(fault.message.replace(str(path), path.name), place, fault.code)
