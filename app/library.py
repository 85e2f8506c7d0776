"""The knowledge bases and examples that ship inside the package."""

from functools import cache
from os import PathLike
from pathlib import Path

import spansage.examples
import spansage.kb
from spansage.engine.errors import InputError, quote, suggest
from spansage.engine.language.folders import LIBRARIES, MAIN_FILE
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.loader import load_folder
from spansage.engine.text import Text

DEFAULT_KB = "rc_bridge"
SHIPPED_KBS = Path(spansage.kb.__file__).parent
EXAMPLES = Path(spansage.examples.__file__).parent

LIBRARIES.append(SHIPPED_KBS)

KbReference = str | PathLike[str] | KnowledgeBase


def shipped_kbs() -> list[str]:
    """Return the names of the shipped knowledge bases."""
    return sorted(path.parent.name for path in SHIPPED_KBS.glob(f"*/{MAIN_FILE}"))


def kb_folder(name_or_folder: str | PathLike[str]) -> Path:
    """Return a knowledge base's folder. A shipped name wins; write ./rc_bridge for a folder."""
    if isinstance(name_or_folder, str) and name_or_folder in shipped_kbs():
        return SHIPPED_KBS / name_or_folder
    path = Path(name_or_folder)
    if not path.exists():
        message = Text(
            f"no knowledge base or folder is named {quote(name_or_folder)}",
            f"{quote(name_or_folder)} という知識ベースまたはフォルダーはありません",
        )
        raise InputError(message + suggest(str(name_or_folder), shipped_kbs()))
    return path.parent if path.name == MAIN_FILE else path


def load_kb(kb: KbReference = DEFAULT_KB) -> KnowledgeBase:
    """Load a shipped knowledge base by name, or any other from its folder."""
    if isinstance(kb, KnowledgeBase):
        return kb
    folder = kb_folder(kb)
    return _load_shipped(folder) if folder.parent == SHIPPED_KBS else load_folder(folder)


_load_shipped = cache(load_folder)


def example_path(name: str) -> Path:
    """Return the path of a shipped example, by its name without the extension: "nakai"."""
    examples = {
        path.stem: path
        # If two files share a name, the one in the higher folder wins.
        for path in sorted(EXAMPLES.rglob("*.yaml"), key=lambda path: -len(path.parts))
    }
    if name not in examples:
        message = Text(
            f"no example is named {quote(name)}", f"{quote(name)} という例題はありません"
        )
        raise InputError(message + suggest(name, examples))
    return examples[name]
