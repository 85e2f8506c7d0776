"""A study that is being written in a form: its YAML, and its faults by field."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import yaml

from spansage.engine.errors import Fault, InputError, quote
from spansage.engine.reading.models import validate
from spansage.engine.reading.yaml_reader import parse_yaml, place_of
from spansage.engine.text import Text
from spansage.solvers.contract import KEYS_OF_FORMAT_2, STUDY_FORMAT
from spansage.solvers.forms.entries import Problems, StudyData, walk
from spansage.solvers.forms.fields import form_of
from spansage.solvers.structure.deck.schema import DeckSpec
from spansage.solvers.structure.deck.validation import deck_faults
from spansage.solvers.studies import parse_study

_ITEM_NUMBER = re.compile(r"\.\d+")
_FROM_THE_EXAMPLE = Text(
    "These values are the example's, and were not measured on this bridge: {labels}.",
    "次の値は例題のままで、この橋で測定したものではありません：{labels}。",
)
_NO_FILE = Text(
    "There is no file {name}. Choose it below, or run that study first.",
    "ファイル {name} がありません。下でファイルを選ぶか、その解析を先に実行してください。",
)


class _Dumper(yaml.SafeDumper):
    """Writes a value on each line, so that a fault's line gives its field."""

    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, False)


@dataclass(frozen=True)
class StudyDraft:
    """A form's entries. `example` holds, by field, the values that came from the example."""

    solver: str
    entry: dict[str, Any]
    example: dict[str, str]

    @property
    def file_name(self) -> str:
        """The study's name. A later study of the same name takes an earlier one's place."""
        return f"{self.solver}.yaml"

    @cached_property
    def unchanged(self) -> dict[str, Text]:
        """The labels of the fields that still hold the example's value, by their names."""
        labels: dict[str, Text] = {}
        unchanged = {}
        # Whatever its position in a list, since removing an item moves those after it.
        example = {(_ITEM_NUMBER.sub("", name), text) for name, text in self.example.items()}
        for name, field, entry in walk(form_of(self.solver), self.entry):
            has_own_label = field.label and field.key not in ("key", "value", "mean", "deviation")
            outer = labels.get(name.rpartition(".")[0], Text())
            labels[name] = field.label if has_own_label else outer
            if isinstance(entry, str) and (_ITEM_NUMBER.sub("", name), entry) in example:
                unchanged[name] = labels[name]
        return unchanged

    @cached_property
    def files(self) -> dict[str, list[str]]:
        """The files that the study names, by their fields."""
        named = {}
        for name, field, entry in walk(form_of(self.solver), self.entry):
            kinds = (field.kind, *(p.kind for p in field.parts if field.kind == "values"))
            if entry and isinstance(entry, str) and ("file" in kinds or field.may_be_file):
                named[name] = re.split(r"\s*[,、;]\s*", entry) if kinds[1:] else [entry]
        return named

    @cached_property
    def _made(self) -> StudyData:
        return StudyData(form_of(self.solver), self.entry)

    @cached_property
    def text(self) -> str:
        """The study as YAML. What is left from the example is stated as assumed."""
        data: dict[str, Any] = {"solver": self.solver, **self._made.data}
        if self.solver == "programme" or data.keys() & KEYS_OF_FORMAT_2:
            data = {"format": STUDY_FORMAT} | data
        if labels := list(dict.fromkeys(self.unchanged.values())):
            listed = Text(", ".join(t.en.lower() for t in labels), "、".join(t.ja for t in labels))
            note = _FROM_THE_EXAMPLE.format(labels=listed)
            data["assumed"] = [*data.pop("assumed", []), {"en": note.en, "ja": note.ja}]
        return yaml.dump(data, Dumper=_Dumper, allow_unicode=True, sort_keys=False, width=10**6)

    @cached_property
    def _parsed(self) -> Any:
        return parse_yaml(self.text, self.file_name)

    @cached_property
    def deck(self) -> DeckSpec | None:
        """The deck as it is described, if it can be read."""
        try:
            return validate(DeckSpec, self._parsed.get("deck"), self.file_name)
        except InputError:
            return None

    def _faults(self) -> list[Fault]:
        faults = list(deck_faults(self.deck)) if self.deck else []
        try:
            parse_study(self._parsed, self.file_name)
        except InputError as error:
            faults += error.faults
        return faults

    def problems(self, at_hand: Iterable[str] | None = None) -> Problems:
        """Return the faults by the names of their fields; "" holds those of the whole study.

        With `at_hand`, a file that is not among these names is a fault too.
        """
        problems = dict(self._made.problems)
        for fault in self._faults():
            name = self.field_at(fault.place.line if fault.place else None)
            # A field that was left empty has its own message, beside it.
            if not (self._made.problems and fault.message.endswith(" is missing")):
                problems.setdefault(name, []).append(_without_key(fault.text))
        known = {name.casefold() for name in at_hand or ()}
        for name, files in self.files.items() if at_hand is not None else ():
            for file in (file for file in files if file.casefold() not in known):
                problems.setdefault(name, []).append(_NO_FILE.format(name=quote(file)))
        return problems

    def placed(self, failure: Text) -> Problems:
        """Return the failure of a run of this YAML, by field."""
        place = re.compile(rf"^{re.escape(self.file_name)}:(\d+): ")
        problems: Problems = {}
        for en, ja in zip(failure.en.splitlines(), failure["ja"].splitlines(), strict=False):
            name = self.field_at(int(found[1]) if (found := place.match(en)) else None)
            problems.setdefault(name, []).append(Text(place.sub("", en), place.sub("", ja)))
        return problems

    def field_at(self, line: int | None) -> str:
        """Return the name of the field that a line of the YAML came from."""
        if not line or line == 1:
            return ""
        return max((each for each in self._lines if each[0] <= line), default=(0, 0, ""))[2]

    @cached_property
    def _lines(self) -> list[tuple[int, int, str]]:
        data = self._parsed
        places = ((place_of(data, *path), path, name) for path, name in self._made.names.items())
        return [(place.line or 0, len(path), name) for place, path, name in places if place]


def _without_key(text: Text) -> Text:
    """Drop the YAML key that starts a message, as the message stands beside its field."""
    en = re.sub(r"^[a-z_.]+(: | (?=needs|cannot|takes|is |must))", "", text.en)
    return Text(en[:1].upper() + en[1:], re.sub(r"^[a-z_.]+(：| は)", "", text["ja"]))
