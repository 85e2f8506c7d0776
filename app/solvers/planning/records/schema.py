"""The keys that the `markov` and `hazard` studies share."""

from typing import Annotated, Literal

from pydantic import Field

from spansage.engine.errors import InputError
from spansage.engine.reading.models import Model
from spansage.solvers.contract import Study
from spansage.solvers.planning.fields import Age, Duration, WholeYears
from spansage.solvers.planning.records.dates import DateOrder
from spansage.solvers.planning.records.outlook import Outlook
from spansage.solvers.planning.records.states import Scale, StateList
from spansage.solvers.quantities import Labels, Ratio

RECORD_SOURCES = ("pairs", "inspections", "nbi")
_NBI_STATES = [["9"], ["8"], ["7"], ["6"], ["5"], ["4"], ["3", "2", "1", "0"]]


class Columns(Model):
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
    files: list[str] = Field(min_length=2, max_length=2000)
    item: Literal["deck", "superstructure", "substructure", "culvert"] = "deck"


class Unchanging(Model):
    """Columns that cannot change between inspections, by what a contradiction casts doubt on."""

    bridge: Labels = []
    span: Labels = []


class OutlookEntry(Model):
    state: str
    bad: str
    within: Duration


class RecordsStudy(Study):
    states: StateList | None = None
    pairs: str | None = None
    inspections: str | None = None
    nbi: NbiFiles | None = None
    sheet: str | None = None
    columns: Columns = Field(default_factory=Columns)
    date_order: DateOrder | None = None
    unrated: Labels = []
    only: dict[str, Labels] = {}
    unchanging: Unchanging = Field(default_factory=Unchanging)
    shortest_interval: Age = 0
    longest_interval: Duration | None = None
    holdout: Annotated[Ratio, Field(gt=0, lt=1)] | None = None
    horizon: WholeYears = 100
    start: str | None = None
    at: dict[str, str] = {}
    outlook: OutlookEntry | None = None

    def scale(self) -> Scale:
        if self.states is None and self.nbi is None:
            raise InputError('"states" is missing; list them, best first', self.place())
        return Scale(self.states or _NBI_STATES, self.place("states"))

    def question(self, scale: Scale) -> Outlook | None:
        if (entry := self.outlook) is None:
            return None
        state = scale.number(entry.state, entry.place("state"))
        return Outlook(state, scale.number(entry.bad, entry.place("bad")), entry.within)

    def refuse_without_records(self, *keys: str) -> None:
        """Keys that work on records must not be ignored in silence."""
        for key in ("holdout", "only", "at", *keys):
            if key in self.model_fields_set:
                message = f"{key} needs records: {', '.join(RECORD_SOURCES)}"
                raise InputError(message, self.place(key))
