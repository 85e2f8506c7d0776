"""A study as the problem that `numerics` solves."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from spansage.engine.errors import InputError, Place, quote, suggest
from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Text
from spansage.numerics.arrays import Array
from spansage.numerics.planning.programme.deadlines import (
    Deadlines,
    find_deadlines,
    worst_likely_state,
)
from spansage.numerics.planning.programme.model import (
    BridgeStock,
    CareModel,
    Flags,
    Indices,
    JobOptions,
)
from spansage.numerics.planning.programme.problem import ProgrammeProblem
from spansage.solvers.files import StudyFiles
from spansage.solvers.planning.programme.bridges import BridgeList
from spansage.solvers.planning.programme.care import CareSettings, load_defaults
from spansage.solvers.planning.programme.deterioration import StockDeterioration
from spansage.solvers.planning.programme.schema import CommittedEntry, ProgrammeStudy
from spansage.solvers.planning.programme.stock import (
    SortedBridges,
    sort_bridges,
    suitable_treatments,
    weights,
)

DEFAULT_YEARS = 10
MAX_OPTIONS = 8_000_000  # bridges x years x treatments
_FIRST_CALENDAR_YEAR = 1900
_MAX_AGE = 150

_BUDGETS = Text(
    "give one budget, or one for each of the {years} years; there are {count}",
    "budget には、1つの値か、{years}年分の値を指定してください（現在は{count}個）",
)
_NONE_PLANNED = Text(
    "none of the {count:,} bridges has both a known state and an area",
    "{count:,}橋のうち、状態と面積の両方が分かる橋梁がありません",
)
_TOO_LARGE = Text(
    "bridges x years x treatments is {size:,}, and may be {most:,} at most; plan fewer",
    "橋梁数×年数×対策数が{size:,}で、上限の{most:,}を超えています。規模を小さくしてください",
)
_OUTSIDE = Text(
    "the year {year} is outside the programme, which runs from {first} to {last}",
    "{year}年度は計画期間（{first}〜{last}）の外です",
)
_NO_SUCH_BRIDGE = Text("no bridge has the id {id}", "id が {id} の橋梁はありません")
_NOT_PLANNED = Text(
    "{id} cannot be planned, so its job has no cost; give it a state and an area",
    "{id} は計画対象外のため、工事費を求められません。状態と面積を入力してください",
)
_NO_SUCH_TREATMENT = Text("unknown treatment {name}", "対策 {name} は定義されていません")
_COMMITTED_TWICE = Text(
    "{id} is committed twice; a bridge has one job in a programme",
    "{id} の工事が2回指定されています。計画期間中の工事は1橋につき1回です",
)
_CONFLICT = Text(
    "this job of {id} is committed, but it is forbidden or no treatment suits the bridge",
    "{id} のこの工事は確定済みですが、禁止されているか、適した対策がありません",
)


@dataclass(frozen=True)
class ProgrammeCase:
    """A study with its bridges. Each part of the problem is built when it is first needed."""

    study: ProgrammeStudy
    files: StudyFiles
    listed: BridgeList

    @cached_property
    def care(self) -> CareSettings:
        """The states, treatments and losses."""
        return CareSettings(self.study, load_defaults(self.study, self.files, self.listed.defaults))

    @cached_property
    def bridges(self) -> SortedBridges:
        """The bridges that can be planned, and the others."""
        bridges = sort_bridges(self.listed, self.care)
        if not len(bridges.planned):
            message = _NONE_PLANNED.format(count=len(self.listed))
            if detail := bridges.unplanned[0]["detail"]:
                message += Text("; ", "。") + detail
            raise InputError(message, self.study.place())
        return bridges

    @cached_property
    def budget(self) -> Array:
        """Each year's budget."""
        given = self.study.budget
        years = self.study.years or (len(given) if len(given) > 1 else DEFAULT_YEARS)
        if len(given) not in (1, years):
            message = _BUDGETS.format(years=years, count=len(given))
            raise InputError(message, self.study.place("budget"))
        return np.broadcast_to(given, years).astype(float)

    @cached_property
    def start(self) -> int | None:
        """The calendar year of year 0. It is this year if the study needs one and gives none."""
        study = self.study
        named = [job.year for job in study.committed] + [y for f in study.forbidden for y in f.year]
        is_named = max([*named, study.target.by if study.target else 0]) >= _FIRST_CALENDAR_YEAR
        is_needed = is_named or self.listed.frame["inspected"].count()
        return study.start or (date.today().year if is_needed else None)

    def year(self, written: int, place: Place | None) -> int:
        """Return a calendar year, or one counted from 0, as a year of the programme."""
        first = (self.start or 0) if written >= _FIRST_CALENDAR_YEAR else 0
        if not 0 <= written - first < len(self.budget):
            last = first + len(self.budget) - 1
            raise InputError(_OUTSIDE.format(year=written, first=first, last=last), place)
        return written - first

    @cached_property
    def deterioration(self) -> StockDeterioration:
        """The transition matrices, and what their studies said."""
        return StockDeterioration(self.care, self.bridges.planned, self.files)

    @cached_property
    def is_repaired(self) -> Flags:
        """The bridges that are taken as `after_work`, for work done since their inspection."""
        if (after := self.care.state("after_work")) is None:
            return np.zeros(len(self.bridges.planned), bool)
        repaired = self.bridges.planned.frame["repaired"].to_numpy()
        is_worse = self.bridges.recorded[:, after + 1 :].any(axis=1)
        return is_worse & (repaired <= (self.start or np.inf))

    @cached_property
    def last_known(self) -> tuple[Array, Indices]:
        """Each bridge's state when it was last known, and the years since then."""
        frame, states = self.bridges.planned.frame, self.bridges.recorded.copy()
        states[self.is_repaired] = np.eye(states.shape[1])[self.care.state("after_work") or 0]
        when = np.where(
            self.is_repaired, frame["repaired"].to_numpy(), frame["inspected"].to_numpy()
        )
        return states, np.nan_to_num((self.start or 0) - when).clip(0, _MAX_AGE).astype(np.intp)

    @cached_property
    def options(self) -> JobOptions:
        """What each job costs and saves."""
        care, planned = self.care, self.bridges.planned
        if (size := len(planned) * len(self.budget) * len(care.treatments)) > MAX_OPTIONS:
            raise InputError(_TOO_LARGE.format(size=size, most=MAX_OPTIONS), self.study.place())
        stratum = self.deterioration.assign()
        matrices = np.array(self.deterioration.matrices)
        model = CareModel(matrices, care.loss, care.unit_costs, care.effects, care["discount"])
        states, age = self.last_known[0].copy(), self.last_known[1]
        for year in range(age.max()):
            older = age > year
            states[older] = np.einsum("bs,bst->bt", states[older], matrices[stratum[older]])
        area, suitable = planned.frame["area"].to_numpy(), suitable_treatments(planned, care)
        stock = BridgeStock(states, area, weights(planned, care), stratum, suitable)
        return JobOptions(model, stock, len(self.budget))

    def deadlines_within(self, years: dict[int, int], *, from_inspection: bool) -> Deadlines:
        """Return deadlines for what the record may well mean, or for what is by now most likely."""
        (known, age), study = self.last_known, self.study
        recorded = worst_likely_state(known, study.deadline_probability)
        worst = np.maximum(recorded, worst_likely_state(self.options.stock.states, 0.5))
        # The clock of a state that the inspection did not find cannot have started then.
        elapsed = age * (worst == recorded) * from_inspection
        best = (known > 0).argmax(axis=1)
        return find_deadlines(best, worst, years, self.care.effects, elapsed)

    @cached_property
    def problem(self) -> ProgrammeProblem:
        """The whole problem, with committed and forbidden work."""
        options, allowed = self.options, self._not_forbidden()
        suits = options.stock.suitable[:, options.treatment] | (options.treatment < 0)
        permitted = allowed & suits
        for job in self.study.committed:
            if not permitted[bridge := self._bridge(job.id, job.place("id")), 0]:
                raise InputError(_COMMITTED_TWICE.format(id=quote(job.id)), job.place())
            # An engineer who names the treatment overrules the causes.
            permitted[bridge] = (
                self._options_of(job) & (allowed if job.treatment else permitted)[bridge]
            )
            if not permitted[bridge].any():
                raise InputError(_CONFLICT.format(id=quote(job.id)), job.place())
        from_inspection = self.care["deadlines_from"] == "inspection"
        deadlines = self.deadlines_within(self.care.deadlines, from_inspection=from_inspection)
        problem = ProgrammeProblem(options, self.budget, deadlines, permitted)
        problem.check_committed(self.start or 0)
        return problem

    def _options_of(self, job: CommittedEntry) -> Flags:
        options = self.options
        named = (options.year == self.year(job.year, job.place("year"))) & (options.treatment >= 0)
        if job.treatment:
            named &= options.treatment == self._treatment(job.treatment, job.place("treatment"))
        return named

    def _not_forbidden(self) -> Flags:
        options = self.options
        allowed = np.ones((len(self.bridges.planned), len(options.year)), bool)
        unplanned = {normalise(each["id"]) for each in self.bridges.unplanned}
        for entry in self.study.forbidden:
            barred = options.treatment >= 0
            if entry.year:
                barred &= np.isin(
                    options.year, [self.year(y, entry.place("year")) for y in entry.year]
                )
            if entry.treatment:
                named = [
                    self._treatment(name, entry.place("treatment")) for name in entry.treatment
                ]
                barred &= np.isin(options.treatment, named)
            ids = [name for name in entry.id if normalise(name) not in unplanned]
            rows = [self._bridge(name, entry.place("id")) for name in ids]
            allowed[rows if entry.id else slice(None)] &= ~barred
        return allowed

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {normalise(name): n for n, name in enumerate(self.bridges.planned.frame["id"])}

    def _bridge(self, name: str, place: Place | None) -> int:
        if (number := self._numbers.get(normalise(name))) is not None:
            return number
        if any(normalise(each["id"]) == normalise(name) for each in self.bridges.unplanned):
            raise InputError(_NOT_PLANNED.format(id=quote(name)), place)
        raise InputError(
            _NO_SUCH_BRIDGE.format(id=quote(name)) + suggest(name, self._numbers), place
        )

    def _treatment(self, name: str, place: Place | None) -> int:
        names = list(self.care.treatments)
        if normalise(name) not in names:
            raise InputError(
                _NO_SUCH_TREATMENT.format(name=quote(name)) + suggest(name, names), place
            )
        return names.index(normalise(name))
