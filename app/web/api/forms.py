"""The HTTP API: MLIT's forms 1 to 3."""

from fastapi import Response, UploadFile
from pydantic import BaseModel

from spansage.engine.text import Language
from spansage.web.api.models import api_router
from spansage.web.form_downloads import (
    XLSX,
    ZIP,
    ChosenForms,
    forget_blank,
    forms_response,
    store_blank,
)
from spansage.web.pages import Author, Inspector

router = api_router("/api/forms", "forms")


class FormsStatus(BaseModel):
    """One bridge's forms. They are a draft until an engineer has decided the class."""

    bridge: int
    consultation: int | None
    decided_class: str | None
    draft: bool
    left_to_do: list[str]


@router.get("", response_class=Response, responses={200: {"content": {XLSX: {}, ZIP: {}}}})
def forms(context: Inspector, query: ChosenForms, lang: Language = "en") -> Response:
    """Return one bridge's workbook, or a zip of several. MLIT's is used if the server has it."""
    return forms_response(context, query)


@router.get("/status")
def forms_status(
    context: Inspector, query: ChosenForms, lang: Language = "en"
) -> list[FormsStatus]:
    """Return, for each bridge, whether its forms are a draft and what they still lack."""
    from spansage.forms.writing import stored_sources

    chosen, writer = query.chosen(context), query.writer(context)
    contents = map(writer.content, stored_sources(context.database, chosen))
    return [
        FormsStatus(
            bridge=bridge.id,
            consultation=record.id if record else None,
            decided_class=content.class_,
            draft=content.class_ is None,
            left_to_do=[text[lang] for text in writer.left_to_do(content)],
        )
        for (bridge, record), content in zip(chosen, contents, strict=True)
    ]


@router.put("/blank", status_code=204)
def put_blank(context: Author, file: UploadFile, lang: Language = "en") -> None:
    """Remember MLIT's blank workbook. Any other file is refused."""
    store_blank(context, file)


@router.delete("/blank", status_code=204)
def delete_blank(context: Author, lang: Language = "en") -> None:
    """Forget MLIT's blank workbook, so that our own is written."""
    forget_blank(context)
