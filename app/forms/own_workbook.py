"""The forms as a workbook of our own, for an owner who has not supplied MLIT's."""

import io
from collections.abc import Sequence
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from spansage.engine.text import Language, Text
from spansage.forms import terms
from spansage.forms.content import FormContent, FormPhoto
from spansage.forms.xlsx.package import WorkbookPackage
from spansage.forms.xlsx.pictures import PhotoFrame, add_picture
from spansage.render.first_page import text_lines

COLUMNS = 12
COLUMN_PIXELS = 82
COLUMN_CHARACTERS = 11.5
LINE_POINTS = 14
MAX_ROW_POINTS = 409  # Excel's limit
A4 = 9

_TITLES = {
    1: Text("The bridge, its class and its ratings", "橋梁諸元・健全性の診断・技術的な評価結果"),
    2: Text("Photographs of its condition", "状況写真"),
    3: Text("Events and findings", "特定事象の有無・健全性の診断に関する所見"),
}
_FORM = Text("Form {number}", "様式{number}")
_NOT_OFFICIAL = Text(
    "It has the content of MLIT's forms of March 2024, but the national database cannot read it.",
    "道路橋記録様式（令和6年3月）と同じ内容ですが、道路橋データベースへの登録には使えません。",
)
_CLASS = Text("Class, as the engineer decided", "告示に基づく健全性の診断の区分")
_COMPONENT = Text("Component", "構成要素")
_WHOLE = Text("Whole bridge", "橋（全体として）")
_PHOTO_NUMBERS = Text("Photographs", "写真番号")
_PHOTO = Text("Photograph {number}", "写真{number}")
_OVERVIEW = Text("General view", "全景写真")
_NO_PHOTOS = Text("No photograph is attached.", "写真はありません。")
_KEY = Text(
    "A: damage is unlikely. B: damage is possible, but not a fatal state. C: a fatal state is "
    "possible. －: does not apply. Empty: not known.",
    "A：変状が生じる可能性は低い　B：致命的ではないが変状が生じる可能性がある　"
    "C：致命的な状態となる可能性がある　－：該当しない　空欄：不明",
)
_SITUATION = Text("Situation", "想定する状況")
_RATING = Text("Rating", "状態")
_SPAN = Text("Span", "径間")
_MEMBER = Text("Member", "部材番号")
_REMARK = Text("Remark", "備考")
_PREMISES = Text("Premises of the class", "健全性の診断の区分の前提")
_REMARKS = Text("Special remarks", "特記事項")
_OPINION = Text("Findings", "所見")

_BOX = {"border": 1, "border_color": "#8795A1", "text_wrap": True}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 13},
    "draft": {"bold": True, "font_color": "#A3231B", "bg_color": "#FDECEA"},
    "note": {"font_size": 8, "font_color": "#566573", "text_wrap": True},
    "label": _BOX | {"bg_color": "#E8EDF2", "font_size": 9},
    "head": _BOX | {"bg_color": "#E8EDF2", "font_size": 9, "align": "center"},
    "value": _BOX | {"align": "left"},
    "sign": _BOX | {"align": "center", "bold": True},
    "class": _BOX | {"align": "center", "bold": True, "font_size": 14},
}
# A value, its style, and how many columns it takes.
Entry = tuple[Text | str | float | None, str, int]


class FormSheet:
    """One form, which is written from the top down on a grid of equal columns."""

    def __init__(self, book: Any, number: int, content: FormContent, lang: Language) -> None:
        name, font = _FORM.format(number=number)[lang], "Yu Gothic" if lang == "ja" else "Calibri"
        self.sheet, self.lang, self.row = book.add_worksheet(name), lang, 0
        self.pictures: list[tuple[PhotoFrame, bytes]] = []
        base = {"valign": "vcenter", "font_size": 10, "font_name": font}
        self.styles = {key: book.add_format(base | style) for key, style in _STYLES.items()}
        self.sheet.set_column_pixels(0, COLUMNS - 1, COLUMN_PIXELS)
        self.sheet.hide_gridlines(2)
        self.sheet.set_paper(A4)
        self.sheet.set_landscape()
        self.sheet.set_margins(0.4, 0.4, 0.4, 0.4)
        self.sheet.center_horizontally()
        self.sheet.fit_to_pages(1, 1 if number == 1 else 0)
        self.add([(f"{name}  {_TITLES[number][lang]}", "title", COLUMNS)], points=22)
        if content.class_ is None:
            self.add([(terms.DRAFT, "draft", COLUMNS)])
        if number > 1:
            self.add_fields(content, ("name", "facility_id", "inspected_on"))
            self.sheet.repeat_rows(0, self.row - 1)

    def add(self, entries: Sequence[Entry], points: float = 0) -> None:
        """Write one row, as high as its longest text needs. Text is never read as a formula."""
        column, lines = 0, 1
        for entry, style, width in entries:
            value, format_ = (
                entry[self.lang] if isinstance(entry, Text) else entry,
                self.styles[style],
            )
            if width > 1:
                self.sheet.merge_range(self.row, column, self.row, column + width - 1, "", format_)
            if isinstance(value, int | float):
                self.sheet.write_number(self.row, column, value, format_)
            elif value:
                self.sheet.write_string(self.row, column, value, format_)
                lines = max(lines, text_lines(value, width * COLUMN_CHARACTERS))
            else:
                self.sheet.write_blank(self.row, column, None, format_)
            column += width
        self.sheet.set_row(self.row, min(points or lines * LINE_POINTS + 3, MAX_ROW_POINTS))
        self.row += 1

    def add_fields(self, content: FormContent, names: Sequence[str]) -> None:
        """Write particulars in one row, each after its label."""
        pairs = (((terms.FIELDS[n], "label", 2), (content.fields[n], "value", 2)) for n in names)
        self.add([entry for pair in pairs for entry in pair])

    def add_pictures(self, jpegs: Sequence[bytes | None], columns: int, points: int) -> None:
        """Write a row of frames that are `columns` wide, and note the photograph for each."""
        for position, jpeg in enumerate(jpegs):
            cell = xl_rowcol_to_cell(self.row, position * columns)
            frame = PhotoFrame(cell, columns, 1, COLUMN_PIXELS, points * 4 / 3)
            self.pictures += [(frame, jpeg)] if jpeg else []
        self.add([(None, "value", columns)] * len(jpegs), points)

    def skip(self) -> None:
        """Leave a small gap."""
        self.add([], points=6)


def own_workbook(content: FormContent, lang: Language) -> bytes:
    """Return the three forms as an .xlsx file."""
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        forms = [FormSheet(book, number, content, lang) for number in _TITLES]
        for form, write in zip(forms, (_form_1, _form_2, _form_3), strict=True):
            write(form, content)
    # XlsxWriter would tie a photograph to two corners, which stretches it with the columns.
    package = WorkbookPackage.unpack(data.getvalue())
    for form, part in zip(forms, package.sheets().values(), strict=True):
        for number, (frame, jpeg) in enumerate(form.pictures, start=1):
            name = _OVERVIEW if form is forms[0] else _PHOTO.format(number=f"{number:02}")
            add_picture(package, part, frame, name[lang], jpeg)
    return package.pack()


def _form_1(form: FormSheet, content: FormContent) -> None:
    names = list(terms.FIELDS)
    form.add([(terms.FIELDS["name"], "label", 2), (content.fields["name"], "value", 10)])
    for start in range(1, len(names), 3):
        form.add_fields(content, names[start : start + 3])
    form.skip()
    form.add([(_CLASS, "label", 3), (terms.CLASS_SIGNS.get(content.class_ or ""), "class", 2)], 24)
    form.skip()
    heads = [
        ((label, "head", 1), (_PHOTO_NUMBERS, "head", 2)) for label in terms.SITUATIONS.values()
    ]
    form.add([(_COMPONENT, "label", 3), *(entry for pair in heads for entry in pair)])
    for component, label in ({terms.WHOLE: _WHOLE} | terms.COMPONENTS).items():
        entries: list[Entry] = [(label, "label", 3)]
        for situation in terms.SITUATIONS:
            entries.append((content.ratings.get((component, situation)), "sign", 1))
            entries.append((content.photo_numbers(component, situation), "value", 2))
        form.add(entries)
    form.add([(_KEY, "note", COLUMNS)], LINE_POINTS)
    form.add([(_OVERVIEW, "label", COLUMNS)])
    form.add_pictures([content.overview], COLUMNS, 200)
    form.add([(_NOT_OFFICIAL, "note", COLUMNS)], LINE_POINTS)


def _form_2(form: FormSheet, content: FormContent) -> None:
    breaks = []
    for start in range(0, len(content.photos), 2):
        pair = content.photos[start : start + 2]
        breaks += [form.row] if start and start % 4 == 0 else []
        form.skip()
        captions = [_caption(start + n, photo) for n, photo in enumerate(pair, start=1)]
        heading, *others = (
            [e for row in rows for e in row] for rows in zip(*captions, strict=True)
        )
        form.add(heading)
        form.add_pictures([photo.jpeg for photo in pair], COLUMNS // 2, 175)
        for entries in others:
            form.add(entries)
    form.sheet.set_h_pagebreaks(breaks)
    if not content.photos:
        form.add([(_NO_PHOTOS, "note", COLUMNS)])


def _caption(number: int, photo: FormPhoto) -> list[list[Entry]]:
    component = terms.COMPONENTS.get(photo.component or "", terms.OTHER)
    situation = terms.SITUATIONS[photo.shows[0]] if photo.shows else None
    return [
        [
            *((_PHOTO.format(number=number), "label", 2), (_SPAN, "label", 1)),
            *((photo.span, "value", 1), (_MEMBER, "label", 1), (photo.member, "value", 1)),
        ],
        [
            *((component, "value", 2), (_SITUATION, "label", 1), (situation, "value", 1)),
            *((_RATING, "label", 1), (photo.rating, "sign", 1)),
        ],
        [(_REMARK, "label", 1), (photo.remark, "value", 5)],
    ]


def _form_3(form: FormSheet, content: FormContent) -> None:
    form.skip()
    heads = [(label, "head", 1) for label in terms.EVENTS.values()]
    form.add([(_COMPONENT, "label", 2), *heads, (_PREMISES, "head", 2), (_REMARKS, "head", 2)])
    for component, label in terms.COMPONENTS.items():
        events = [(content.events.get((component, event)), "sign", 1) for event in terms.EVENTS]
        texts = [(each.get(component), "value", 2) for each in (content.premises, content.remarks)]
        form.add([(label, "label", 2), *events, *texts])
    form.skip()
    form.add([(_OPINION, "label", COLUMNS)])
    for paragraph in content.opinion[form.lang].splitlines():
        form.add([(paragraph, "value", COLUMNS)])
