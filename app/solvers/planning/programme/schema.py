"""The keys of a `programme` study, and of the defaults that it may draw on."""

import re
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from spansage.engine.reading.models import FormatOne, Model, TextField
from spansage.engine.reading.numbers import normalise, parse_number
from spansage.engine.text import Text
from spansage.solvers.contract import Study
from spansage.solvers.planning.records.states import StateList
from spansage.solvers.quantities import Fraction, Labels, Name, Number, OneOrMany, Ratio

MAX_PROGRAMME_YEARS = 30
MAX_TREATMENTS = 12
MAX_MONEY = 1e15

_MULTIPLES = {"兆": 1e12, "億": 1e8, "千万": 1e7, "百万": 1e6, "万": 1e4, "千": 1e3}
_MULTIPLES |= {"billion": 1e9, "million": 1e6, "thousand": 1e3}
_GROUPED = re.compile(r"(?<![\d.,])\d{1,3}(?:,\d{3})+(?![\d,])")
_PART = re.compile(rf"([\d.]+) ?({'|'.join(_MULTIPLES)}) ?")


def parse_money(value: Any) -> float:
    """Read an amount such as 9000, "1,200,000", "1.2 billion" or "3億5000万円"."""
    text = re.sub(r"^[¥$\\] ?| ?円$", "", normalise(value).casefold())
    text, total = _GROUPED.sub(lambda number: number[0].replace(",", ""), text), None
    while part := _PART.match(text):
        total = (total or 0) + parse_number(part[1]) * _MULTIPLES[part[2]]
        text = text[part.end() :]
    return round(total, 2) if total is not None and not text else (total or 0) + parse_number(text)


def _for_all_states(value: Any) -> Any:
    return value if isinstance(value, dict) else {ALL_STATES: value}


def _sure(value: Any) -> Any:
    return value if isinstance(value, dict) else {str(value): 1}


def _as_words(value: Any) -> Any:
    entries = value if isinstance(value, list) else [value]
    return [("yes" if each else "no") if isinstance(each, bool) else each for each in entries]


ALL_STATES = "*"
Money = Annotated[
    float,
    Field(ge=0, le=MAX_MONEY),
    BeforeValidator(parse_money, json_schema_input_type=float | str),
]
Matrix = Annotated[list[list[Fraction]], Field(max_length=20)]
Words = Annotated[list[str], BeforeValidator(_as_words)]
Year = Annotated[int, Field(ge=0, le=2500)]  # counted from 0, or of the calendar
CalendarYear = Annotated[int, Field(ge=1900, le=2400)]


class TreatmentEntry(Model):
    """A kind of job. A state that `effect` leaves out stays as it is."""

    label: TextField = Text()
    cost_per_m2: Annotated[dict[str, Money], BeforeValidator(_for_all_states)]
    effect: dict[str, Annotated[dict[str, Fraction], BeforeValidator(_sure)]]
    not_for: Labels = []
    only_for: Labels = []


class ImportanceEntry(Model):
    """A factor on the weight of each bridge whose column passes the test."""

    column: str
    is_: Words | None = Field(default=None, alias="is")
    at_least: Number | None = None
    factor: Annotated[Number, Field(gt=0, le=1000)]


class StratumEntry(Model):
    """The deterioration of the bridges whose columns have these values."""

    when: dict[str, Words] = Field(min_length=1)
    transitions: Matrix | None = None
    deterioration: str | None = None


class CommittedEntry(Model):
    """A job that is already decided. With no `treatment`, the solver chooses one."""

    id: str
    year: Year
    treatment: str | None = None


class ForbiddenEntry(Model):
    """Work that may not be done. What is left out means all: every bridge, year or treatment."""

    id: Labels = []
    year: Annotated[list[Year], OneOrMany] = []
    treatment: Labels = []


class TargetEntry(Model):
    """No bridge left in `state` or worse by a year, or at most a share of all the bridges."""

    state: str
    by: Year
    at_most: Fraction | None = None


class OwnerWords(Model):
    """The parts of a long-life plan that only its owner can write."""

    owner: TextField = Text()
    purpose: TextField = Text()
    upkeep: TextField = Text()
    prepared_by: TextField = Text()
    advised_by: TextField = Text()


class CareKeys(Model):
    """The keys that a study may leave to its defaults."""

    states: StateList | None = None
    transitions: Matrix | None = None
    loss_per_m2: dict[str, Money] | None = None
    treatments: dict[Name, TreatmentEntry] | None = Field(
        default=None, min_length=1, max_length=MAX_TREATMENTS
    )
    discount: Annotated[Ratio, Field(ge=0.001, le=0.5)] = 0.04
    deadlines: dict[str, Annotated[int, Field(ge=0, le=100)]] = {}
    importance: list[ImportanceEntry] = Field(default=[], max_length=100)
    strata: list[StratumEntry] = Field(default=[], max_length=100)
    deadlines_from: Literal["start", "inspection"] = "start"
    worn_out: str | None = None
    after_work: str | None = None
    inspection_interval: int = Field(default=5, ge=1, le=50)
    currency: TextField = Text()


class ProgrammeDefaults(CareKeys):
    """A file of defaults. `assumptions` says, by key, what a result must say when it is used."""

    format: FormatOne = 1
    assumptions: dict[str, TextField] = {}


class ProgrammeStudy(Study, CareKeys):
    """The schema of a `programme` study."""

    bridges: Annotated[Labels, Field(min_length=1, max_length=100)] | None = None
    database: str | None = None
    sheet: str | None = None
    mapping: str | None = None
    only: dict[str, Words] = {}
    incomplete: Literal["refuse", "list"] = "refuse"
    defaults: str | None = None
    budget: Annotated[list[Money], Field(min_length=1, max_length=MAX_PROGRAMME_YEARS), OneOrMany]
    years: int | None = Field(default=None, ge=1, le=MAX_PROGRAMME_YEARS)
    start: CalendarYear | None = None
    deterioration: str | None = None
    deadline_probability: Annotated[Ratio, Field(gt=0, le=0.5)] = 0.25
    committed: list[CommittedEntry] = []
    forbidden: list[ForbiddenEntry] = Field(default=[], max_length=10_000)
    horizon: int = Field(default=50, ge=0, le=100)
    curve: list[Annotated[Number, Field(ge=0, le=100)]] = Field(
        default=[0, 0.5, 0.75, 1.5, 2, 3], max_length=20
    )
    target: TargetEntry | None = None
    report: OwnerWords = Field(default_factory=OwnerWords)
