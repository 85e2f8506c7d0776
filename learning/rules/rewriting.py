"""Writing fitted numbers into the rule files, each with a comment on its old value."""

import re
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np

from spansage.engine.approval.files import rule_sources
from spansage.engine.errors import InputError
from spansage.engine.inference.evidence import Array
from spansage.engine.language.editing import KeyPath, set_values
from spansage.engine.language.folders import MAIN_FILE
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.loader import load_sources
from spansage.engine.reading.yaml_reader import parse_yaml
from spansage.learning.rules.numbers import FittableNumbers

if TYPE_CHECKING:
    from spansage.learning.rules.fitting import RuleFit

MIN_SUPPORT = 0.05  # cases
_CALIBRATION = re.compile(r"^[\"']?calibration[\"']?\s*:.*\n?(?:(?:[ \t].*)?\n)*(?:[ \t].*)?", re.M)
_EARLIER_NOTE = re.compile(r"  # learned from .*")


def rewritten(kb: KnowledgeBase, fit: "RuleFit", origin: str = "") -> KnowledgeBase:
    """Return the knowledge base with the fitted values. `origin` names the data in comments."""
    assert kb.hash == fit.numbers.kb.hash
    return with_numbers(fit.numbers, fit.values, fit.cases, origin)


def with_numbers(
    numbers: FittableNumbers, values: Array, cases: Array | None = None, origin: str = ""
) -> KnowledgeBase:
    """Return the knowledge base with `values` written in. With `cases`, each line gets a note."""
    changes: dict[str, dict[KeyPath, float]] = defaultdict(dict)
    lines: dict[str, dict[int, dict[int, None]]] = defaultdict(lambda: defaultdict(dict))
    for position in np.flatnonzero(values != numbers.authored).tolist():
        for place in numbers.places[position]:
            changes[place.file][place.key_path] = float(values[position])
            lines[place.file][place.line][position] = None
    sources = rule_sources(numbers.kb.sources)  # an approval was of other numbers
    source = "".join(filter(str.isprintable, origin)) or "teachers"

    def note(positions: list[int], count: float) -> str:
        why = f"{count:.1f} cases" if count >= MIN_SUPPORT else "no case; kept in order"
        was = ", ".join(f"{numbers.name(i)} {numbers.authored[i]:g}" for i in positions)
        return f"learned from {source} ({why}); was {was}"

    for file, made in changes.items():
        sources[file] = set_values(sources[file], made, file)
        if cases is not None:
            notes = {n: note(list(at), cases[list(at)].max()) for n, at in lines[file].items()}
            sources[file] = _annotated(sources[file], notes, file)
    return numbers.kb if sources == numbers.kb.sources else load_sources(sources)


def _annotated(text: str, notes: Mapping[int, str], file: str) -> str:
    """Add each note at the end of its line or, if that would alter a YAML text, of the file."""
    lines = text.splitlines(keepends=True)
    for line, note in notes.items():
        content = lines[line].rstrip("\n")
        lines[line] = f"{_EARLIER_NOTE.sub('', content)}  # {note}{lines[line][len(content) :]}"
    with suppress(InputError):
        if parse_yaml("".join(lines), file) == parse_yaml(text, file):
            return "".join(lines)
    return text + "".join(f"\n# line {line + 1}: {note}" for line, note in notes.items()) + "\n"


def with_calibration(kb: KnowledgeBase, section: str) -> KnowledgeBase:
    """Return the knowledge base with this `calibration` section in place of any that it has."""
    text = _CALIBRATION.sub("", kb.sources[MAIN_FILE]).rstrip("\n")
    text = re.sub(r"(?m)^format: 1\b", "format: 2", text)  # format 1 has no calibration
    return load_sources({**rule_sources(kb.sources), MAIN_FILE: f"{text}\n\n{section}"})
