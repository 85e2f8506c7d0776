"""Where the national database reads each value, in the workbook's revision of 30 July 2024."""

from collections.abc import Iterator

from spansage.engine.text import Text
from spansage.forms import terms
from spansage.forms.content import FormContent, FormPhoto
from spansage.forms.xlsx.pictures import PhotoFrame

CellValue = str | float | None
FORM_1, FORM_2, FORM_3 = FORMS = ("様式-1", "様式-2", "様式-3")
CODE_SHEET = "付表-1-1"  # the start of its name

FIELD_CELLS = {
    **{"latitude": "AM4", "longitude": "AM5", "facility_id": "AS5"},
    **{"name": "A6", "kana": "D7", "route": "O6", "location": "AA6"},
    **{"owner": "A9", "beneath": "V9", "detour": "AF9", "road_type": "AK9"},
    **{"emergency_route": "AQ9", "utilities": "AV9"},
    **{"year_built": "O14", "length": "S14", "width": "W14"},
    **{"superstructure": "AA15", "substructure": "AJ15", "foundation": "AR15"},
    **{"inspected_on": "Y18", "company": "AN18", "inspector": "AV18"},
}
CLASS_CELL = "A14"
DRAFT_CELL = "A36"  # an open cell above the general view
OPINION_CELL = "K21"
RATING_ROWS = dict(zip([terms.WHOLE, *terms.COMPONENTS], range(22, 33, 2), strict=True))
RATING_COLUMNS = {"live_load": ("H", "N"), "earthquake": ("S", "Y"), "flood": ("AD", "AJ")}
OTHER_SITUATION_COLUMNS = ("AP", "AT")  # the rules rate no other situation
EVENT_ROWS = dict(zip(terms.COMPONENTS, range(10, 19, 2), strict=True))
EVENT_COLUMNS = dict(zip(terms.EVENTS, ("K", "O", "S", "W", "AA", "AE"), strict=True))
PREMISES_COLUMN, REMARKS_COLUMN = "AI", "AW"
# The rows of the code sheet that each cell's list offers, in column F.
CODE_ROWS = {
    "superstructure": range(5, 95),
    "substructure": range(98, 155),
    "foundation": range(159, 172),
}
SITUATION_CODES = {"live_load": "1-活荷重", "earthquake": "2-地震", "flood": "3-豪雨･出水"}
PRINTED_PHOTOS = 8  # the print area of the blank form 2 ends after these

# The headings by which the form is known. A row or column more or less moves some of them.
HEADINGS = {
    FORM_1: {
        **{"A4": "橋梁名", "AK4": "緯度", "AS4": "施設ID", "AF8": "代替路の有無"},
        **{"AV8": "占用物件（名称）", "A13": "告示に基づく健全性の診断の区分", "W13": "幅員"},
        **{"Q18": "定期点検実施年月日", "H21": "活荷重", "S21": "地震", "AD21": "豪雨・出水"},
        **{"A24": "上部構造", "A26": "下部構造", "A32": "その他（伸縮装置）", "AY1": "様式１"},
    },
    FORM_2: {"A7": "構成要素", "Y8": "構成要素の状態", "X24": "部材番号", "P196": "備考"},
    FORM_3: {
        **{"K7": "疲労", "O7": "塩害", "W7": "防食機能の低下", "AA7": "洗掘", "BN1": "様式３"},
        **{"A10": "上部構造", "A18": "その他（伸縮装置）", "A21": "所見"},
    },
}


OVERVIEW_FRAME = PhotoFrame("P37", 19, 12, 23, 20)
OVERVIEW_NAME = "全景写真"


def photo_cells(position: int) -> dict[str, str]:
    """Return the cells of form 2's place for a photograph, counted from 0. Two stand abreast."""
    top = 7 + 19 * (position // 2)
    columns = ("V", "S", "AB", "R", "V", "Z", "R") if position % 2 else "GDMCGKC"
    names = ("component", "situation", "rating", "frame", "span", "member", "remark")
    places = zip(names, columns, (0, 1, 1, 3, 17, 17, 18), strict=True)
    return {name: f"{column}{top + row}" for name, column, row in places}


def photo_frame(position: int) -> PhotoFrame:
    """Return the frame of a photograph on form 2, counted from 0."""
    return PhotoFrame(photo_cells(position)["frame"], 11, 13, 39, 18.7)


def input_cells() -> dict[str, list[str]]:
    """Return, by sheet, every cell that may be written. A blank form has no entry in them."""
    ratings = [
        f"{column}{row + below}"
        for component, row in RATING_ROWS.items()
        for columns in [*RATING_COLUMNS.values(), *zip(OTHER_SITUATION_COLUMNS)]
        for below, column in enumerate(columns[:1] if component == terms.WHOLE else columns)
    ]
    columns = [*EVENT_COLUMNS.values(), PREMISES_COLUMN, REMARKS_COLUMN]
    return {
        FORM_1: [*FIELD_CELLS.values(), CLASS_CELL, DRAFT_CELL, OVERVIEW_FRAME.cell, *ratings],
        FORM_2: [cell for n in range(terms.MAX_PHOTOS) for cell in photo_cells(n).values()],
        FORM_3: [OPINION_CELL, *(f"{c}{row}" for row in EVENT_ROWS.values() for c in columns)],
    }


def cell_values(content: FormContent) -> dict[str, dict[str, CellValue]]:
    """Return what to write, by sheet and cell. None clears a hint that a photograph replaces."""
    sheets = {FORM_1: _form_1(content), FORM_2: _form_2(content), FORM_3: _form_3(content)}
    values: dict[str, dict[str, CellValue]] = {
        sheet: {
            cell: value["ja"] if isinstance(value, Text) else value
            for cell, value in entries
            if value or value == 0
        }
        for sheet, entries in sheets.items()
    }
    if content.overview:
        values[FORM_1][OVERVIEW_FRAME.cell] = None
    for cells in map(photo_cells, range(len(content.photos))):
        values[FORM_2] = {cells["frame"]: None, cells["remark"]: None} | values[FORM_2]
    return values


def _form_1(content: FormContent) -> Iterator[tuple[str, Text | CellValue]]:
    yield from ((cell, content.fields[name]) for name, cell in FIELD_CELLS.items())
    if content.class_:
        yield CLASS_CELL, terms.CLASS_SIGNS[content.class_]
    else:
        yield DRAFT_CELL, terms.DRAFT
    for (component, situation), letter in content.ratings.items():
        row, (column, photo_column) = RATING_ROWS[component], RATING_COLUMNS[situation]
        yield f"{column}{row}", letter
        yield f"{photo_column}{row + 1}", content.photo_numbers(component, situation)


def _form_2(content: FormContent) -> Iterator[tuple[str, Text | CellValue]]:
    for position, photo in enumerate(content.photos):
        cells = photo_cells(position)
        yield from ((cells[name], value) for name, value in _caption(photo).items())


def _caption(photo: FormPhoto) -> dict[str, Text | CellValue]:
    return {
        "component": terms.COMPONENTS.get(photo.component or "", terms.OTHER),
        "situation": SITUATION_CODES[photo.shows[0]] if photo.shows else None,
        "rating": photo.rating,
        "span": photo.span,
        "member": photo.member,
        "remark": photo.remark,
    }


def _form_3(content: FormContent) -> Iterator[tuple[str, Text | CellValue]]:
    yield OPINION_CELL, content.opinion
    for (component, event), answer in content.events.items():
        if event not in terms.EVENTS_RULED_OUT[component]:
            yield f"{EVENT_COLUMNS[event]}{EVENT_ROWS[component]}", answer
    for component, row in EVENT_ROWS.items():
        yield f"{PREMISES_COLUMN}{row}", content.premises.get(component)
        yield f"{REMARKS_COLUMN}{row}", content.remarks.get(component)
