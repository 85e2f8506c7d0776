"""Reading an uploaded list for an import."""

from spansage.inventory.register import Register, read_register
from spansage.web.column_matching import HeldUpload
from spansage.web.pages import RequestContext


def uploaded_register(context: RequestContext, upload: HeldUpload) -> Register:
    """Read a held upload, with any remembered match of its columns."""
    with upload.naming_files():
        mapping = upload.mapping(context.database)
        return read_register(upload.paths, mapping, bare_names=True, lang=context.lang)
