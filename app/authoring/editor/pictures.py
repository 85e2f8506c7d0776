"""Pictures that an author uploads for questions and choices."""

import hashlib

from spansage.authoring.editor.editor import KnowledgeBaseEditor
from spansage.io.output import atomic_write
from spansage.pictures import PICTURE_FOLDER


def add_picture(editor: KnowledgeBaseEditor, jpeg: bytes, by: str) -> str:
    """Keep a picture, and return its name. That is its hash, so no version's picture changes."""
    editor.own_copy(by)
    name = f"{hashlib.sha256(jpeg).hexdigest()[:16]}.jpg"
    with atomic_write(editor.registry.folder(editor.name) / PICTURE_FOLDER / name) as draft:
        draft.write_bytes(jpeg)
    return name
