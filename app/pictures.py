"""Finding the pictures that a knowledge base names."""

from collections.abc import Iterator
from pathlib import Path

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import PICTURE_NAME
from spansage.library import SHIPPED_KBS

PICTURE_FOLDER = "pictures"
MEDIA_TYPES = {
    ".svg": "image/svg+xml",
    ".png": "image/png",
    ".jpg": "image/jpeg",
    ".jpeg": "image/jpeg",
}


def picture_names(kb: KnowledgeBase) -> list[str]:
    """Return the file name of every picture that the facts name."""
    named = (name for f in kb.facts.values() for name in (f.picture, *f.pictures.values()))
    return [name for name in dict.fromkeys(named) if name]


def picture_folders(kb_folder: Path) -> Iterator[Path]:
    """Yield the folders in which pictures are looked for. The shipped ones come last."""
    yield kb_folder / PICTURE_FOLDER
    for parent in (kb_folder, SHIPPED_KBS):
        yield from sorted(parent.glob(f"*/{PICTURE_FOLDER}"))


def find_picture(kb_folder: Path, name: str) -> Path | None:
    """Return the file of a picture, or None. So a copy of shipped rules needs no copy of them."""
    if not PICTURE_NAME.fullmatch(name):
        return None
    paths = (folder / name for folder in picture_folders(kb_folder))
    return next((path for path in paths if path.is_file()), None)
