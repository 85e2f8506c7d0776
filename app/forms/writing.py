"""Writing the forms: a workbook for one bridge, or a zip of workbooks for a selection."""

import zipfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import BinaryIO

from spansage.engine.errors import InputError
from spansage.engine.text import Language, Text
from spansage.forms.content import FormContent, form_content
from spansage.forms.mlit.blank import BlankWorkbook
from spansage.forms.own_workbook import own_workbook
from spansage.forms.sources import FormSource, latest_inspection, stored_source
from spansage.storage.database import Database
from spansage.storage.file_names import safe_name
from spansage.storage.records.bridges import Bridge, get_bridge
from spansage.storage.records.consultations import ConsultationRecord, get_consultation

MAX_BRIDGES = 500
MAX_NAME_LENGTH = 40  # of a bridge's name or id, in the name of its file

_DRAFT_MARK = Text("DRAFT_", "案_")
_NONE_CHOSEN = Text("choose at least one bridge", "橋梁を1つ以上選んでください")
_TOO_MANY = Text(
    f"choose at most {MAX_BRIDGES} bridges at a time",
    f"一度に選べる橋梁は{MAX_BRIDGES}橋までです",
)

# A bridge, and the inspection that its forms record, if it has one.
Choice = tuple[Bridge, ConsultationRecord | None]


@dataclass(frozen=True)
class FormWriter:
    """Writes MLIT's workbook if `blank` is given, and else ours. MLIT's is always in Japanese."""

    blank: BlankWorkbook | None
    lang: Language = "ja"
    company: str = ""

    def content(self, source: FormSource) -> FormContent:
        """Return what goes on a bridge's forms."""
        company = " ".join(self.company.split()) or source.identity.company
        identity = source.identity.model_copy(update={"company": company})
        return form_content(replace(source, identity=identity))

    def workbook(self, content: FormContent) -> bytes:
        """Return one bridge's .xlsx file."""
        return self.blank.fill(content) if self.blank else own_workbook(content, self.lang)

    def left_to_do(self, content: FormContent) -> list[Text]:
        """Return what an engineer must still check or fill in."""
        return [*content.left_to_do(), *(self.blank.left_to_do(content) if self.blank else ())]

    def file_name(self, source: FormSource) -> str:
        """Return a workbook's name: the owner's id and the bridge's name, marked if a draft."""
        known = (source.identity.owner_id, source.identity.name)
        stem = "_".join(part[:MAX_NAME_LENGTH] for part in known if part)
        mark = "" if source.decided.class_ else _DRAFT_MARK[self.lang]
        return safe_name(f"{mark}{stem}.xlsx".replace("/", "_").replace("\\", "_"))

    def write_zip(self, sources: Iterable[FormSource], file: BinaryIO) -> None:
        """Write a workbook for each bridge, one at a time. Names that repeat are numbered."""
        taken: set[str] = set()
        with zipfile.ZipFile(file, "w") as archive:
            for source in sources:
                name = first = self.file_name(source)
                number = 1
                while name.casefold() in taken:
                    name = f"{first.removesuffix('.xlsx')} ({(number := number + 1)}).xlsx"
                taken.add(name.casefold())
                archive.writestr(name, self.workbook(self.content(source)))


def choose(
    database: Database, bridge_ids: Sequence[int], consultation_ids: Sequence[int] = ()
) -> list[Choice]:
    """Return each bridge with its latest inspection, and each consultation with its bridge."""
    bridges, numbers = dict.fromkeys(bridge_ids), dict.fromkeys(consultation_ids)
    if not 1 <= (count := len(bridges) + len(numbers)) <= MAX_BRIDGES:
        raise InputError(_TOO_MANY if count else _NONE_CHOSEN)
    records = [get_consultation(database, number) for number in numbers]
    return [
        *((get_bridge(database, n), latest_inspection(database, n)) for n in bridges),
        *((get_bridge(database, record.bridge_id), record) for record in records),
    ]


def stored_sources(database: Database, chosen: Iterable[Choice]) -> Iterator[FormSource]:
    """Yield the sources one by one, so that only one bridge's photographs are in memory."""
    return (stored_source(database, bridge.id, record) for bridge, record in chosen)
