"""Read the remarks of many cases into the engine's findings."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from spansage.engine.errors import InputError, error_text
from spansage.engine.inference.findings import Findings
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import Answer, parse_answer
from spansage.engine.remarks.members import RemarkRow, RowBuilder, with_members
from spansage.engine.remarks.reader import RemarkReader, RemarkReading, remark_reader

REMARKS = "remarks"


class RemarkTable(NamedTuple):
    """The findings of some cases, and for each case what was read and its rows of members."""

    findings: Findings
    readings: list[RemarkReading]
    rows: list[list[RemarkRow]]  # in the order of `findings.members`


def read_remarks(kb: KnowledgeBase, texts: Sequence[str | None], given: Findings) -> RemarkTable:
    """Add the members that each text describes to the facts that are `given` for its case."""
    reader, builder = remark_reader(kb), RowBuilder(kb)
    choices = {name: _choices(kb, given, name) for name in reader.case_facts}
    readings = [
        _read(reader, text or "", {name: values[case] for name, values in choices.items()})
        for case, text in enumerate(texts)
    ]
    rows = [builder.rows(reading) for reading in readings]
    return RemarkTable(with_members(given, rows), readings, rows)


def read_records(kb: KnowledgeBase, records: Iterable[Mapping[str, Any]]) -> RemarkTable:
    """Read records that hold `remarks` and facts of the case by their ids.

    Other keys are passed over, and a value that its fact cannot take stays unknown.
    """

    @cache
    def answer(name: str, value: Any) -> Answer | None:
        with suppress(ValueError):
            return parse_answer(kb.facts[name], value)
        return None

    own = {name for name in kb.facts if kb.types_of(name) is None}
    texts, cases = [], []
    for record in records:
        texts.append(record.get(REMARKS))
        known = ((n, answer(n, v)) for n, v in record.items() if n in own and v is not None)
        cases.append({name: value for name, value in known if value is not None})
    return read_remarks(kb, texts, Findings.from_answers(cases))


def _read(reader: RemarkReader, text: str, facts: Mapping[str, str]) -> RemarkReading:
    """Read a remark. One that is refused costs only its own case."""
    try:
        return reader.read(text, facts)
    except InputError as error:
        return RemarkReading("", error=error_text(error))


def _choices(kb: KnowledgeBase, given: Findings, name: str) -> list[str]:
    names = [*kb.facts[name].options, ""]
    return [names[position] for position in np.nan_to_num(given[name].low, nan=-1).astype(int)]
