"""The `remarks` section: the words with which prose is read. docs/remarks.md is the guide."""

import math
import re
import unicodedata
from collections.abc import Sequence
from itertools import product
from typing import Annotated, Any, Literal, get_args

from pydantic import AfterValidator, BeforeValidator, Field

from spansage.engine.errors import quote
from spansage.engine.reading.models import Model, Sourced, TextField
from spansage.engine.text import Text

MAX_SPELLINGS = 500  # of one word
MAX_WORD_LENGTH = 120

Degree = Literal["slight", "plain", "marked", "severe"]
DEGREES: tuple[Degree, ...] = get_args(Degree)
Status = Literal["present", "absent", "repaired", "supposed"]
Role = Literal[
    "seen", "happens", "negation", "without", "forecast", "conditional", "future", "repaired",
    "growth", "cause", "reason", "source", "topic", "subject", "place", "of",
    "and", "with", "near", "examples", "dimension", "heading", "elsewhere", "matter",
    "verdict", "ignore",
]  # fmt: skip

_CHOICE = re.compile(r"\(([^()]*)\)")


def spellings(word: str) -> list[str]:
    """Return each spelling of a word, in which "(a|b|)" stands for a, b or nothing."""
    pieces = _CHOICE.split("".join(unicodedata.normalize("NFKC", word).lower().split()))
    options = [piece.split("|") if i % 2 else [piece] for i, piece in enumerate(pieces)]
    if len(word) > MAX_WORD_LENGTH or math.prod(map(len, options)) > MAX_SPELLINGS:
        message = Text(
            f"{quote(word)} is too long, or has more than {MAX_SPELLINGS} spellings; split it",
            f"{quote(word)} は長すぎるか、表記が{MAX_SPELLINGS}通りを超えます。分けてください",
        )
        raise ValueError(message)
    found = ["".join(each) for each in product(*options)]
    if not all(found) or set("()|") & set("".join(pieces[::2])):
        message = Text(
            f"{quote(word)} is not a word: write alternatives as (a|b), and leave none empty",
            f"{quote(word)} は語として読めません。表記の違いは (a|b) の形で書いてください",
        )
        raise ValueError(message)
    return found


def _checked(word: str) -> str:
    spellings(word)
    return word


def _listed(value: Any) -> Any:
    items = value if isinstance(value, list) else [value]
    return [("yes" if item else "no") if isinstance(item, bool) else item for item in items]


Names = Annotated[list[str], BeforeValidator(_listed, json_schema_input_type=str | list[str])]
Phrases = Annotated[
    list[Annotated[str, AfterValidator(_checked)]],
    BeforeValidator(_listed, json_schema_input_type=str | list[str]),
]


class MemberWords(Sourced):
    """The words for a member, or for a place that is judged as one."""

    type: str | None = Field(default=None, description="Judged as this type. By default, its id.")
    label: TextField = Text()
    words: Phrases = []
    vague: bool = Field(default=False, description="It does not say which member is meant.")


class Reinterpretation(Model):
    """Another damage that the words mean, where all the given conditions hold."""

    damage: str
    on: Names = Field(default=[], description="On one of these members.")
    of: Names = Field(default=[], description="Said of one of these pieces.")
    beside: Names = Field(default=[], description="With one of these damages in the sentence.")
    when: dict[str, Names] = Field(alias="if", default={}, description="Choices of the case.")


class SizeReading(Model):
    """What a length in mm, written beside the damage, means."""

    fact: str | None = None
    at_most: float = Field(default=1e6, description="A greater length is of something else.")
    degrees: dict[Degree, float] = Field(default={}, description="Where each degree starts.")


class DamageWords(Sourced):
    """The words for a damage, and the grade that each degree of it gives to a fact."""

    fact: str | None = Field(default=None, description="By default, its id.")
    words: Phrases = []
    grades: Names = Field(
        default=[], description="One, or four: slight, plain, marked, severe. None: no finding."
    )
    degree: Degree | None = Field(default=None, description="The degree that the word itself has.")
    usual: str | None = Field(default=None, description="Its member, where no fit one is named.")
    recurs: bool = Field(default=False, description="It says that repaired damage has come back.")
    becomes: list[Reinterpretation] = []
    size: SizeReading | None = None


class QualifierWords(Sourced):
    """Words that give a fact of the damaged member a value, such as its extent."""

    fact: str | None = None
    value: Annotated[str | None, BeforeValidator(lambda value: _listed(value)[0])] = None
    words: Phrases = []


class ReaderSettings(Model):
    """The entries and facts that have a special use."""

    unnamed_member: str = Field(description="The member of damage for which none is named.")
    unnamed_damage: str = Field(description='The damage for words such as "damage".')
    degree_fact: str | None = Field(default=None, description="Its choices are the four degrees.")
    growth_fact: str | None = Field(default=None, description="A yes/no: the damage is growing.")


class RemarkExample(Model):
    """A test of the vocabulary: a text, and all that must be found in it."""

    text: str
    facts: dict[str, str] = Field(default={}, description="Choices of the case.")
    finds: Names = Field(description='Each as "member fact", then any values that it must have.')


class Vocabulary(Sourced):
    """The words of inspection prose. Entries of one id in several files add up."""

    settings: ReaderSettings | None = None
    members: dict[str, MemberWords] = {}
    pieces: dict[str, Phrases] = {}
    damage: dict[str, DamageWords] = {}
    degrees: dict[Degree, Phrases] = {}
    qualifiers: dict[str, QualifierWords] = {}
    grammar: dict[Role, Phrases] = {}
    examples: list[RemarkExample] = []


def merge_vocabularies(files: Sequence[Vocabulary]) -> Vocabulary | None:
    """Return the vocabularies as one. Lists add up, and the first file's other values stand."""
    if not files:
        return None
    merged: dict[str, Any] = {}
    for section in ("members", "pieces", "damage", "degrees", "qualifiers", "grammar"):
        entries = merged[section] = {}
        for file in files:
            for name, entry in getattr(file, section).items():
                entries[name] = _added(entries[name], entry) if name in entries else entry
    merged["settings"] = next((file.settings for file in files if file.settings), None)
    merged["examples"] = [example for file in files for example in file.examples]
    return files[0].model_copy(update=merged)


def _added(first: Any, second: Any) -> Any:
    if isinstance(first, list):
        return [*first, *second]
    update = {key: getattr(second, key) for key in second.model_fields_set - first.model_fields_set}
    for key in {"words", "becomes"} & second.model_fields_set:
        update[key] = [*getattr(first, key), *getattr(second, key)]
    return first.model_copy(update=update)
