"""The keys that the `markov` and `hazard` studies share."""

from typing import Annotated, Any, Literal, NamedTuple

from pydantic import Field

from spansage.engine.errors import InputError, quote
from spansage.engine.reading.models import Model
from spansage.engine.text import Text
from spansage.solvers.contract import Study
from spansage.solvers.planning.fields import Age, Duration, WholeYears
from spansage.solvers.planning.records.dates import DateOrder
from spansage.solvers.planning.records.states import StateList, StateScale
from spansage.solvers.quantities import Labels, Ratio

RECORD_SOURCES = ("pairs", "inspections", "nbi")
_NBI_STATES = [["9"], ["8"], ["7"], ["6"], ["5"], ["4"], ["3", "2", "1", "0"]]


class _ColumnNames(Model):
    """The header under which the file has each item. One with no default is read only if named."""

    before: str = "before"
    after: str = "after"
    years: str = "years"
    from_: str | None = Field(default=None, alias="from")
    to: str | None = None
    count: str | None = None
    date: str = "date"
    state: str = "state"
    bridge: str | None = None
    span: str | None = None
    member: str | None = None
    element: str | None = None


class NbiFiles(Model):
    """NBI files of several years, and the rating to read from them."""

    files: list[str] = Field(min_length=2, max_length=2000)
    item: Literal["deck", "superstructure", "substructure", "culvert"] = "deck"


class _Unchanging(Model):
    """Columns that cannot change between inspections, by what a contradiction casts doubt on."""

    bridge: Labels = []
    span: Labels = []


class OutlookQuery(NamedTuple):
    """The question: how likely is `state` to become `bad` or worse `within` some years?"""

    state: int
    bad: int
    within: float

    def to_results(self, scale: StateScale, probability: float | None) -> dict[str, Any]:
        """Return the question and its answer, for the results."""
        names = {"state": scale.names[self.state], "bad": scale.names[self.bad]}
        return {**names, "within_years": self.within, "chance": probability}


class _OutlookEntry(Model):
    state: str
    bad: str
    within: Duration


class RecordsStudy(Study):
    """The keys of a study of inspection records."""

    states: StateList | None = None
    pairs: str | None = None
    inspections: str | None = None
    nbi: NbiFiles | None = None
    sheet: str | None = None
    columns: _ColumnNames = Field(default_factory=_ColumnNames)
    date_order: DateOrder | None = None
    unrated: Labels = []
    only: dict[str, Labels] = {}
    unchanging: _Unchanging = Field(default_factory=_Unchanging)
    shortest_interval: Age = 0
    longest_interval: Duration | None = None
    holdout: Annotated[Ratio, Field(gt=0, lt=1)] | None = None
    horizon: WholeYears = 100
    start: str | None = None
    at: dict[str, str] = {}
    outlook: _OutlookEntry | None = None

    def scale(self) -> StateScale:
        """Return the study's states, or the NBI's by default."""
        if self.states is None and self.nbi is None:
            message = Text(
                '"states" is missing; list them, best first',
                '"states" がありません。状態を良いものから順に並べてください',
            )
            raise InputError(message, self.place())
        return StateScale(self.states or _NBI_STATES, self.place("states"))

    def outlook_query(self, scale: StateScale) -> OutlookQuery | None:
        """Return the study's `outlook` with its states as numbers, if it has one."""
        if (entry := self.outlook) is None:
            return None
        state = scale.number(entry.state, entry.place("state"))
        return OutlookQuery(state, scale.number(entry.bad, entry.place("bad")), entry.within)

    def no_pair_with(self, name: str, hint: Text) -> InputError:
        """Return the error for a value under `at` that no usable pair has."""
        message = Text(
            f"no usable pair has {name} {quote(self.at[name])}",
            f"「{name}」が {quote(self.at[name])} である点検の組はありません",
        )
        return InputError(message + hint, self.place("at", name))

    def refuse_without_records(self, *keys: str) -> None:
        """Raise InputError if a key that needs records is given; it must not be ignored."""
        for key in ("holdout", "only", "at", *keys):
            if key in self.model_fields_set:
                message = Text(
                    f"{key} needs records: {', '.join(RECORD_SOURCES)}",
                    f"{key} には点検記録（{'、'.join(RECORD_SOURCES)} のいずれか）が必要です",
                )
                raise InputError(message, self.place(key))
