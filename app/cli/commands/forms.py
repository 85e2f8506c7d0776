"""`spansage forms`."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from spansage.cli import options
from spansage.cli.results import WROTE, check_ending
from spansage.engine.errors import InputError, Place, quote
from spansage.engine.text import Language, Text
from spansage.io.output import atomic_write
from spansage.render.terminal import styled

if TYPE_CHECKING:
    from spansage.forms.sources import FormSource
    from spansage.forms.writing import FormWriter

DEFAULT_RULES = "road_bridge"
_NAME_SOME = Text(
    "name case files, or stored bridges with --bridge, but not both",
    "入力データのファイル、または --bridge で登録済みの橋梁の、どちらか一方を指定してください",
)
_ONE_CASE = Text("--photo goes with one case file", "--photo は入力データ1件と一緒に指定します")
_NO_DATABASE = Text(
    "there is no such database; name it with --db",
    "データベースがありません。--db で指定してください",
)
_NO_BRIDGE = Text("there is no bridge {name}", "橋梁 {name} は存在しません")
_OVERWRITES = Text(
    "--out would overwrite the blank workbook", "--out が未記入のブックと同じファイルです"
)
_DECIDED = Text("{name}: class {class_}", "{name}：区分 {class_}")
_DRAFT = Text("{name}: draft", "{name}：案")


def forms(
    cases: Annotated[list[Path] | None, typer.Argument(help="Case files of whole bridges.")] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A workbook (.xlsx), or for several bridges a .zip."),
    ] = None,
    bridge: Annotated[
        list[str] | None,
        typer.Option(help="A stored bridge, by name, owner's id or #NUMBER. Repeat it for more."),
    ] = None,
    db: Annotated[
        Path, typer.Option(metavar="FILE", help="The database.")
    ] = options.DEFAULT_DATABASE,
    blank: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="MLIT's blank workbook. By default the uploaded one."),
    ] = None,
    own: Annotated[bool, typer.Option("--own", help="Write our own workbook, not MLIT's.")] = False,
    photo: Annotated[
        list[str] | None,
        typer.Option(
            metavar="[MEMBER[.FACT]=]FILE",
            help="A photograph for a case file. Without a member it is the general view.",
        ),
    ] = None,
    company: Annotated[str, typer.Option(help="The inspecting firm.")] = "",
    example: options.Example = None,
    lang: options.Lang = "en",
) -> None:
    """Write MLIT's forms 1 to 3 of 2024, for stored bridges or case files."""
    from spansage.forms.mlit.blank import read_blank, remembered_blank
    from spansage.forms.writing import FormWriter
    from spansage.library import example_path
    from spansage.storage.database import data_folder

    paths, names = [*(cases or []), *([example_path(example)] if example else [])], bridge or []
    if bool(paths) == bool(names):
        raise InputError(_NAME_SOME)
    if photo and len(paths) != 1:
        raise InputError(_ONE_CASE)
    is_one = len(paths) + len(names) == 1
    out = out or Path("forms.xlsx" if is_one else "forms.zip")
    check_ending(out, (".xlsx", ".zip") if is_one else (".zip",))
    if blank and blank.resolve() == out.resolve():
        raise InputError(_OVERWRITES, Place(str(out)))
    workbook = None if own else read_blank(blank) if blank else remembered_blank(data_folder(db))
    writer = FormWriter(workbook, lang, company)
    sources = _case_sources(paths, photo or []) if paths else _stored_sources(db, names)
    with atomic_write(out) as draft, draft.open("wb") as file:
        if out.suffix.lower() == ".zip":
            writer.write_zip(_reported(sources, writer, lang), file)
        else:
            for source in _reported(sources, writer, lang):
                file.write(writer.workbook(writer.content(source)))
    options.console(stderr=True).print(WROTE.format(path=out)[lang])


def _case_sources(paths: list[Path], photos: list[str]) -> Iterator["FormSource"]:
    from spansage.cases import named_kb
    from spansage.forms.photo_files import with_photo_files
    from spansage.forms.sources import case_source
    from spansage.library import load_kb

    for path in paths:
        yield with_photo_files(case_source(path, load_kb(named_kb(path) or DEFAULT_RULES)), photos)


def _stored_sources(db: Path, names: list[str]) -> Iterator["FormSource"]:
    from spansage.forms.writing import choose, stored_sources
    from spansage.storage.database import Database
    from spansage.storage.records.bridges import find_bridge

    if not db.is_file():
        raise InputError(_NO_DATABASE, Place(str(db)))
    with Database(db) as database:
        ids = []
        for name in names:
            if (found := find_bridge(database, name)) is None:
                raise InputError(_NO_BRIDGE.format(name=quote(name)))
            ids.append(found.id)
        yield from stored_sources(database, choose(database, ids))


def _reported(
    sources: Iterable["FormSource"], writer: "FormWriter", lang: Language
) -> Iterator["FormSource"]:
    """Print each bridge's class and what its forms still lack, as it passes."""
    for source in sources:
        content = writer.content(source)
        wording = _DECIDED if content.class_ else _DRAFT
        lines = [wording.format(name=source.identity.name, class_=content.class_)]
        lines += [Text("- ") + text for text in writer.left_to_do(content)]
        options.console().print(styled("\n".join(line[lang] for line in lines), ""))
        yield source
