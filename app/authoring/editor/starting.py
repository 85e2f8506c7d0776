"""A new knowledge base, from nothing."""

import re
import unicodedata
from collections.abc import Collection

from spansage.authoring.editor.editor import KnowledgeBaseEditor
from spansage.authoring.folders import STARTER, with_modeline, write_folder
from spansage.authoring.kb_registry import KnowledgeBaseRegistry
from spansage.engine.errors import InputError, quote
from spansage.engine.language.editing import set_values
from spansage.engine.language.folders import MAIN_FILE
from spansage.engine.language.loader import load_folder
from spansage.engine.language.schema import FORMAT
from spansage.engine.rewriting.rewriter import rewrite
from spansage.engine.text import Language, Text
from spansage.storage.database import Database

MAX_ID_LENGTH = 40
MAX_TITLE_LENGTH = 200
# Windows cannot make a folder with one of these names.
_RESERVED = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)
_NO_TITLE = Text(
    f"give the knowledge base a title of up to {MAX_TITLE_LENGTH} characters",
    f"知識ベースの名称を{MAX_TITLE_LENGTH}文字以内で入力してください",
)
_BAD_ID = Text(
    "{id} cannot be its ID: use letters, digits and underscores, and one that is not taken",
    "{id} はIDに使えません。文字、数字、アンダースコアで、未使用のIDを入力してください",
)


def id_from(words: str, taken: Collection[str], fallback: str) -> str:
    """Return an id made of some words, with a number after it if it is taken."""
    words = re.sub(r"\W+", "_", unicodedata.normalize("NFKC", words).lower())
    name = words.strip("_")[:MAX_ID_LENGTH].rstrip("_") or fallback
    numbered = (f"{name}_{number}" for number in range(2, len(taken) + 3))
    return next(each for each in (name, *numbered) if each not in taken)


def start_kb(
    registry: KnowledgeBaseRegistry,
    database: Database,
    title: str,
    name: str,
    lang: Language,
    by: str,
) -> str:
    """Add an empty knowledge base, and return its id. Its draft starts with the usual classes."""
    taken, title = {each.lower() for each in registry.names()}, title.strip()
    if not 0 < len(title) <= MAX_TITLE_LENGTH:
        raise InputError(_NO_TITLE)
    name = name.strip() or id_from(title, taken, "rules")
    is_free = name.lower() not in taken and not _RESERVED.fullmatch(name)
    if not (is_free and re.fullmatch(rf"\w{{1,{2 * MAX_ID_LENGTH}}}", name)):
        raise InputError(_BAD_ID.format(id=quote(name)))
    data = {"format": FORMAT, "id": name, "title": title if lang == "en" else {lang: title}}
    text = with_modeline(MAIN_FILE, rewrite("", data))
    write_folder(registry.own_folder / name, {MAIN_FILE: text})
    registry.add(registry.own_folder / name)
    verdict = load_folder(STARTER).main.written["verdict"]
    with_classes = {MAIN_FILE: set_values(text, {("verdict",): verdict})}
    KnowledgeBaseEditor(registry, database, name).edit(lambda _: with_classes, by)
    return name
