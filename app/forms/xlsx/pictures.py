"""Placing a named JPEG over a cell of a workbook."""

import io
from dataclasses import dataclass

from PIL import Image
from xlsxwriter.utility import xl_cell_to_rowcol

from spansage.forms.xlsx.package import MAIN, RELATIONSHIPS, WorkbookPackage

EMU_PER_PIXEL = 9525
MARGIN = 6  # pixels, on both sides together
_CONTENT_TYPES = "[Content_Types].xml"
_DRAWING_TYPE = "application/vnd.openxmlformats-officedocument.drawing+xml"
_DRAWINGML = "http://schemas.openxmlformats.org/drawingml/2006"
_NAMESPACES = (
    f'xmlns:xdr="{_DRAWINGML}/spreadsheetDrawing" xmlns:a="{_DRAWINGML}/main"'
    f' xmlns:r="{RELATIONSHIPS}"'
)
_NO_DRAWING = (
    f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<xdr:wsDr {_NAMESPACES}></xdr:wsDr>'
)
# Excel refuses a sheet whose <drawing> comes after any of these.
_AFTER_DRAWING = (
    *("legacyDrawing", "legacyDrawingHF", "drawingHF", "picture", "oleObjects", "controls"),
    *("webPublishItems", "tableParts", "extLst"),
)
_ANCHOR = (
    "<xdr:oneCellAnchor {namespaces}><xdr:from><xdr:col>{column}</xdr:col>"
    "<xdr:colOff>{left}</xdr:colOff><xdr:row>{row}</xdr:row><xdr:rowOff>{top}</xdr:rowOff>"
    '</xdr:from><xdr:ext cx="{width}" cy="{height}"/><xdr:pic><xdr:nvPicPr>'
    '<xdr:cNvPr id="{id}" name="{name}"/><xdr:cNvPicPr><a:picLocks noChangeAspect="1"/>'
    '</xdr:cNvPicPr></xdr:nvPicPr><xdr:blipFill><a:blip r:embed="{image}"/><a:stretch>'
    '<a:fillRect/></a:stretch></xdr:blipFill><xdr:spPr><a:xfrm><a:off x="0" y="0"/>'
    '<a:ext cx="{width}" cy="{height}"/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom>'
    '</xdr:spPr></xdr:pic><xdr:clientData fLocksWithSheet="0"/></xdr:oneCellAnchor>'
)


@dataclass(frozen=True)
class PhotoFrame:
    """The merged cell that holds a photograph, with its grid in pixels."""

    cell: str
    columns: int
    rows: int
    column_width: float
    row_height: float


def has_pictures(package: WorkbookPackage, sheet: str) -> bool:
    """Tell whether a sheet shows any picture."""
    drawing = package.first_related(sheet, "drawing")
    return bool(drawing and package.first_related(drawing, "image"))


def add_picture(
    package: WorkbookPackage, sheet: str, frame: PhotoFrame, name: str, jpeg: bytes
) -> None:
    """Add a photograph in the middle of its frame. The database finds it by `name`."""
    drawing = package.first_related(sheet, "drawing") or _new_drawing(package, sheet)
    package.parts[image := package.new_name("xl/media/photo{}.jpeg")] = jpeg
    if 'extension="jpeg"' not in package.text(_CONTENT_TYPES).lower():
        package.insert(_CONTENT_TYPES, '<Default Extension="jpeg" ContentType="image/jpeg"/>')
    box = frame.columns * frame.column_width, frame.rows * frame.row_height
    with Image.open(io.BytesIO(jpeg)) as photo:
        scale = min((box[0] - MARGIN) / photo.width, (box[1] - MARGIN) / photo.height)
        width, height = scale * photo.width, scale * photo.height
    row, column = xl_cell_to_rowcol(frame.cell)
    columns, left = divmod((box[0] - width) / 2, frame.column_width)
    rows, top = divmod((box[1] - height) / 2, frame.row_height)
    pixels = {"left": left, "top": top, "width": width, "height": height}
    ids = [int(each.get("id", 0)) for each in package.tree(drawing).iterfind(".//{*}cNvPr")]
    anchor = _ANCHOR.format(
        namespaces=_NAMESPACES,
        column=column + int(columns),
        row=row + int(rows),
        id=max(ids, default=1) + 1,
        name=name,
        image=package.relate(drawing, "image", image),
        **{key: round(value * EMU_PER_PIXEL) for key, value in pixels.items()},
    )
    package.insert(drawing, anchor)


def _new_drawing(package: WorkbookPackage, sheet: str) -> str:
    drawing = package.new_name("xl/drawings/drawing{}.xml")
    package.parts[drawing] = _NO_DRAWING.encode()
    package.insert(
        _CONTENT_TYPES, f'<Override PartName="/{drawing}" ContentType="{_DRAWING_TYPE}"/>'
    )
    tags = (child.tag.removeprefix(MAIN) for child in package.tree(sheet))
    before = next((f"<{tag}" for tag in tags if tag in _AFTER_DRAWING), "</")
    link = package.relate(sheet, "drawing", drawing)
    package.insert(sheet, f'<drawing xmlns:r="{RELATIONSHIPS}" r:id="{link}"/>', before)
    return drawing
