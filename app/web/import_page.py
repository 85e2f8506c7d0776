"""The one page on which tables come in: to be kept as the register, or only to be diagnosed."""

from typing import Any

from fastapi import Response

from spansage.stock import words
from spansage.storage.batches import list_batches
from spansage.storage.days import local_day
from spansage.storage.stock.imports import list_imports
from spansage.web.column_matching import TABLE_ENDINGS
from spansage.web.pages import RequestContext


def import_page(context: RequestContext, status: int = 200, **values: Any) -> Response:
    """Show the upload form, the earlier imports and the diagnosed tables."""
    registry = context.registry
    return context.page(
        "stock/imports.html",
        status,
        imports=list_imports(context.database),
        batches=list_batches(context.database),
        kbs={name: registry.get(name).main.title or name for name in registry.for_consultations()},
        endings=",".join(TABLE_ENDINGS),
        stock=words,
        local_day=local_day,
        **{"problem": None, "chosen": "", "matching": None, "undone": None} | values,
    )
