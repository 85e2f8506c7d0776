"""MLIT's blank workbook: checking that it is that form, remembering it, and filling it."""

import io
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from PIL import Image

from spansage.engine.errors import InputError, Place, error_text, quote
from spansage.engine.text import Text
from spansage.forms import terms
from spansage.forms.content import FormContent
from spansage.forms.mlit import cells
from spansage.forms.mlit.codes import listed_code
from spansage.forms.xlsx.package import UNREADABLE, WorkbookPackage
from spansage.forms.xlsx.pictures import add_picture, has_pictures
from spansage.io.output import atomic_write
from spansage.render.first_page import text_lines
from spansage.render.members import joined, labelled

MAX_BLANK_MB = 10
# What the blank form itself has in its input cells: hints, and dashes on form 3.
_HINTS = ("概ねこのセル", "（適宜")
# How many lines of how many half-width characters a cell shows, by the start of its address.
_TEXT_ROOM = {
    cells.FORM_2: {"C": (1, 68), "R": (1, 68)},
    cells.FORM_3: {cells.OPINION_CELL: (17, 112), "AI": (3, 28), "AW": (3, 44)},
}

_NOT_THE_FORM = Text(
    "is not MLIT's blank workbook of forms 1 to 3 (March 2024): ",
    "道路橋記録様式（令和6年3月、様式1〜3）の未記入のブックではありません：",
)
_TOO_LARGE = Text(f"it is larger than {MAX_BLANK_MB} MB", f"{MAX_BLANK_MB} MBを超えています")
_UNREADABLE = Text(
    "it is not an .xlsx file, or is damaged, encrypted or far too large",
    ".xlsx 形式でないか、破損している、暗号化されている、または大きすぎます",
)
_NO_SHEET = Text("it has no sheet {sheet}", "シート {sheet} がありません")
_MOVED = Text(
    "{sheet}!{cell} should read {heading}; were rows or columns added or removed?",
    "{sheet}!{cell} が {heading} ではありません。行や列が挿入・削除されていないか確認してください",
)
_FILLED = Text(
    "{sheet}!{cell} is filled in, and would be copied to every bridge",
    "{sheet}!{cell} に記入があり、すべての橋梁に複写されてしまいます",
)
_HAS_PHOTO = Text("{sheet} already has a photograph", "{sheet} に写真が貼付済みです")
_NO_CODE = Text(
    "{field}: {value} is not in the workbook's list; choose it there",
    "{field}：{value} は様式の一覧にないため、ブック上で選択してください",
)
_OVERFLOWS = Text(
    "These cells may not show all their text; make their rows higher before printing",
    "文字が収まらない可能性があるセル（印刷前に行の高さを調整してください）",
)
_NOT_PRINTED = Text(
    "Form 2 prints {count} photographs; extend its print area for the others",
    "様式2の印刷範囲は写真{count}枚分です。残りを印刷するには範囲を広げてください",
)


@dataclass(frozen=True)
class BlankWorkbook:
    """A workbook that is known to be the blank form. `codes` holds its lists of types."""

    parts: Mapping[str, bytes]
    sheets: Mapping[str, str]
    codes: Mapping[str, list[str]]

    def fill(self, content: FormContent) -> bytes:
        """Return a copy with one bridge's values and photographs."""
        package, values = WorkbookPackage(self.parts), cells.cell_values(self._coded(content))
        first = values[cells.FORM_1]
        for sheet, own in values.items():
            links = package.links_to(self.sheets[sheet], cells.FORM_1).items()
            repeated = {cell: first.get(origin, "") for cell, origin in links}
            package.write_cells(self.sheets[sheet], own | repeated)
        if content.overview:
            part, frame = self.sheets[cells.FORM_1], cells.OVERVIEW_FRAME
            add_picture(package, part, frame, cells.OVERVIEW_NAME, content.overview)
        for n, photo in enumerate(content.photos):
            part, frame = self.sheets[cells.FORM_2], cells.photo_frame(n)
            add_picture(package, part, frame, f"写真{n + 1:02}", photo.jpeg)
        return package.pack()

    def left_to_do(self, content: FormContent) -> Iterator[Text]:
        """Yield what must be done by hand in this workbook, beside what the content lacks."""
        coded = self._coded(content)
        for name in cells.CODE_ROWS:
            if isinstance(value := content.fields[name], Text) and coded.fields[name] is None:
                shown = Text(quote(value["en"]), quote(value["ja"]))
                yield _NO_CODE.format(field=terms.FIELDS[name], value=shown)
        values = cells.cell_values(coded)
        if full := [
            Text(f"{sheet}!{cell}")
            for sheet, rooms in _TEXT_ROOM.items()
            for start, (lines, width) in rooms.items()
            for cell, text in values[sheet].items()
            if cell.startswith(start) and text_lines(str(text), width) > lines
        ]:
            yield labelled(_OVERFLOWS, joined(full))
        if len(content.photos) > cells.PRINTED_PHOTOS:
            yield _NOT_PRINTED.format(count=cells.PRINTED_PHOTOS)

    def _coded(self, content: FormContent) -> FormContent:
        """Return the content with the types of structure as the workbook's lists have them."""
        fields = dict(content.fields)
        for name, listed in self.codes.items():
            if isinstance(value := fields[name], Text):
                material = content.material if name == "superstructure" else None
                code = listed_code(value["ja"], listed, material)
                fields[name] = Text(code) if code else None
        return replace(content, fields=fields)


def read_blank(path: Path) -> BlankWorkbook:
    """Read the blank workbook. Raise InputError if the file is anything else."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BLANK_MB * 2**20 + 1)
    except OSError as error:
        message = Text("cannot be read: ", "読み込めません：") + error_text(error)
        raise InputError(message, Place(str(path))) from None
    try:
        if len(data) > MAX_BLANK_MB * 2**20:
            cause = _TOO_LARGE
        elif not (cause := next(_faults(package := WorkbookPackage.unpack(data)), Text())):
            return _blank(package)
    except UNREADABLE:
        cause = _UNREADABLE
    raise InputError(_NOT_THE_FORM + cause, Place(str(path)))


def remembered_path(data_folder: Path) -> Path:
    """Return where a server keeps the blank workbook. It is backed up with the data folder."""
    return data_folder / "forms" / "mlit_2024_blank.xlsx"


def remembered_blank(data_folder: Path) -> BlankWorkbook | None:
    """Return the blank workbook that was uploaded, if one was."""
    return read_blank(path) if (path := remembered_path(data_folder)).exists() else None


def remember_blank(data_folder: Path, path: Path) -> None:
    """Keep a copy of the blank workbook. Any other file is refused, and changes nothing."""
    read_blank(path)
    with atomic_write(remembered_path(data_folder)) as draft:
        draft.write_bytes(path.read_bytes())


def _faults(package: WorkbookPackage) -> Iterator[Text]:
    sheets = package.sheets()
    for sheet, inputs in cells.input_cells().items():
        if sheet not in sheets:
            yield _NO_SHEET.format(sheet=sheet)
            return
        found = package.cells(sheets[sheet])
        for cell, heading in cells.HEADINGS[sheet].items():
            if "".join(found.get(cell, "").split()) != heading:
                yield _MOVED.format(sheet=sheet, cell=cell, heading=quote(heading))
        dashes = {
            f"{cells.EVENT_COLUMNS[event]}{cells.EVENT_ROWS[component]}"
            for component, events in terms.EVENTS_RULED_OUT.items()
            for event in events
            if sheet == cells.FORM_3
        }
        for cell in inputs:
            text = found.get(cell, "").strip()
            is_dash = cell in dashes and text == terms.NOT_APPLICABLE["ja"]
            if text and not (is_dash or text.startswith(_HINTS)):
                yield _FILLED.format(sheet=sheet, cell=cell)
        if has_pictures(package, sheets[sheet]):
            yield _HAS_PHOTO.format(sheet=sheet)
    if not any(name.startswith(cells.CODE_SHEET) for name in sheets):
        yield _NO_SHEET.format(sheet=cells.CODE_SHEET)


def _try_filling(trial: WorkbookPackage) -> None:
    """Write all that `fill` writes, so that a damaged workbook fails now and not later."""
    sheets = trial.sheets()
    for sheet, inputs in cells.input_cells().items():
        links = trial.links_to(sheets[sheet], cells.FORM_1)
        trial.write_cells(sheets[sheet], dict.fromkeys([*inputs, *links]))
    Image.new("L", (1, 1)).save(photo := io.BytesIO(), "JPEG")
    for sheet in (cells.FORM_1, cells.FORM_2):
        add_picture(trial, sheets[sheet], cells.OVERVIEW_FRAME, "trial", photo.getvalue())
    trial.tree("[Content_Types].xml")


def _blank(package: WorkbookPackage) -> BlankWorkbook:
    _try_filling(WorkbookPackage(package.parts))
    sheets = package.sheets()
    listed = package.cells(next(p for n, p in sheets.items() if n.startswith(cells.CODE_SHEET)))
    codes = {
        name: [entry for row in rows if (entry := listed.get(f"F{row}"))]
        for name, rows in cells.CODE_ROWS.items()
    }
    return BlankWorkbook(package.parts, sheets, codes)
