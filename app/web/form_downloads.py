"""MLIT's forms as a download, for the pages and the HTTP API."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from tempfile import TemporaryFile
from typing import TYPE_CHECKING, Annotated, BinaryIO

from fastapi import Depends, Query, Response, UploadFile
from fastapi.responses import StreamingResponse

from spansage.web.pages import RequestContext, download
from spansage.web.uploads import MEGABYTE, uploaded_file

if TYPE_CHECKING:
    from spansage.forms.writing import Choice, FormWriter

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
ZIP = "application/zip"


@dataclass(frozen=True)
class FormsQuery:
    """Which bridges to write, and how."""

    bridge: list[int] = field(default_factory=list)
    consultation: list[int] = field(default_factory=list)
    company: str = ""
    own: bool = False

    def chosen(self, context: RequestContext) -> list["Choice"]:
        """Return the bridges, each with its inspection."""
        from spansage.forms.writing import choose

        return choose(context.database, self.bridge, self.consultation)

    def writer(self, context: RequestContext) -> "FormWriter":
        """Return a writer of MLIT's workbook if the server has it, unless ours is asked for."""
        from spansage.forms.mlit.blank import remembered_blank
        from spansage.forms.writing import FormWriter

        blank = None if self.own else remembered_blank(context.app_state.data_folder)
        return FormWriter(blank, context.lang, self.company)


def _query(
    bridge: Annotated[list[int] | None, Query(description="A bridge's id; repeat it.")] = None,
    consultation: Annotated[
        list[int] | None, Query(description="An inspection, in place of a bridge's latest.")
    ] = None,
    company: Annotated[str, Query(max_length=200, description="The inspecting firm.")] = "",
    own: Annotated[bool, Query(description="Write our own workbook, not MLIT's.")] = False,
) -> FormsQuery:
    return FormsQuery(bridge or [], consultation or [], company, own)


ChosenForms = Annotated[FormsQuery, Depends(_query)]


def forms_response(context: RequestContext, query: FormsQuery) -> Response:
    """Return one bridge's workbook, or a zip of several."""
    from spansage.forms.writing import stored_sources

    chosen, writer = query.chosen(context), query.writer(context)
    sources = stored_sources(context.database, chosen)
    if len(chosen) == 1:
        source = next(sources)
        return download(writer.workbook(writer.content(source)), writer.file_name(source), XLSX)
    file = TemporaryFile()  # noqa: SIM115 - it is closed when it has been sent
    try:
        writer.write_zip(sources, file)
    except BaseException:
        file.close()
        raise
    headers = {
        "content-disposition": 'attachment; filename="forms.zip"',
        "content-length": str(file.tell()),
    }
    return StreamingResponse(_chunks(file), media_type=ZIP, headers=headers)


def _chunks(file: BinaryIO) -> Iterator[bytes]:
    with file:
        file.seek(0)
        while chunk := file.read(MEGABYTE):
            yield chunk


def store_blank(context: RequestContext, upload: UploadFile) -> None:
    """Remember an uploaded blank workbook, or refuse it."""
    from spansage.forms.mlit.blank import MAX_BLANK_MB, remember_blank

    with uploaded_file(upload, (".xlsx",), MAX_BLANK_MB) as path:
        remember_blank(context.app_state.data_folder, path)


def forget_blank(context: RequestContext) -> None:
    """Delete the remembered blank workbook."""
    from spansage.forms.mlit.blank import remembered_path

    remembered_path(context.app_state.data_folder).unlink(missing_ok=True)
