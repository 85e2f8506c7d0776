"""Case files: one span of one bridge, as an id and its facts."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from spansage.engine.errors import Fault, InputError, raise_faults
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import Answer, parse_answers
from spansage.engine.reading.models import FormatOne, Model, collect, refuse_newer_format
from spansage.engine.reading.yaml_reader import parse_yaml, read_yaml_text

CASE_FORMAT = 1


class CaseFile(Model):
    format: FormatOne = 1
    id: str | None = None
    facts: dict[str, Any] | None = None


@dataclass(frozen=True)
class Case:
    id: str
    answers: Mapping[str, Answer]


def read_case(path: Path, kb: KnowledgeBase) -> Case:
    faults: list[Fault] = []
    data = parse_yaml(read_yaml_text(path), str(path), faults)
    refuse_newer_format(data, "case", CASE_FORMAT)
    file = collect(CaseFile, data, str(path), faults)
    answers: dict[str, Answer] = {}
    if file and file.facts:
        try:
            answers = parse_answers(kb.facts, data.get("facts", file.facts))
        except InputError as error:
            faults.extend(error.faults)
    raise_faults(faults)
    # The id as it was typed: 1.10 and 1.1 are different bridges.
    return Case(data.spots["id"].text or file.id if file and file.id else path.stem, answers)
