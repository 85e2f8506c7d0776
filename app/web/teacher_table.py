"""The download of a teacher table, which a page and the HTTP API both offer."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

from fastapi import Response

from spansage.engine.errors import quote
from spansage.engine.text import Text
from spansage.storage.database import Database
from spansage.storage.errors import NotFound
from spansage.web.pages import download

Ending = Literal["csv", "xlsx"]
MEDIA_TYPES = {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def teacher_table(database: Database, kb: str, ending: Ending) -> Response:
    """Return the scores and decisions made under a knowledge base, as a download."""
    from spansage.decisions.teacher_rows import teacher_rows
    from spansage.training.tables.writing import write_teachers

    if not (rows := list(teacher_rows(database, kb))):
        raise NotFound(
            Text(
                f"no consultation under {quote(kb)} has been scored or decided on",
                f"知識ベース {quote(kb)} には、評点または技術者の判定のある診断がありません",
            )
        )
    with TemporaryDirectory(prefix="spansage-") as folder:
        write_teachers(path := Path(folder, f"teachers.{ending}"), rows)
        return download(path.read_bytes(), f"{kb}-{path.name}", MEDIA_TYPES[ending])
