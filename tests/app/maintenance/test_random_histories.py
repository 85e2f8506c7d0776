"""Random histories in a real database, against an oracle that shares no code with the cycle.

The oracle keeps two lists of claims: those that must stand, and those that may. They differ only
where an author has overruled something. The standing must lie between them. Half of the histories
are a whole bridge's, into which an owner's lists are imported too.
"""

from dataclasses import dataclass
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    Bundle,
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
)

from spansage.consultation.consultation import Consultation
from spansage.decisions import deciding
from spansage.engine.text import Text
from spansage.maintenance.amending import redate_inspection
from spansage.maintenance.sources import stored_histories
from spansage.maintenance.status import span_status
from spansage.maintenance.studies.attaching import sync_consultations
from spansage.storage.database import Database
from spansage.storage.records.bridges import WHOLE_BRIDGE, find_or_add_span
from spansage.storage.records.repairs import REPAIR_KINDS, add_repair
from spansage.storage.records.studies import StudyResult, StudyRun, add_run
from spansage.storage.stock import records
from support.plain_kb import CLASSES, DAMAGE, findings, plain_kb
from support.stock import imported, row, stock_rows

DAYS = st.sampled_from([date(year, 6, 1) for year in range(2019, 2025)])  # few, so that ties occur
LEVELS = st.sampled_from([3, 0, 1, 2])
LEVEL_OF_BETA = {1.2: 3, 1.9: 2, 3.0: 0}
CAPACITY = {"strengthening", "replacement"}
NEVER = date.max  # of a record that is undated or in the future: nothing here is later
LENIENT = (
    ("heavy}, then: {verdict: III", "heavy}, then: {verdict: II"),
    ("severe}, then: {verdict: IV", "severe}, then: {verdict: II"),
)
OF_WHOLE_BRIDGE = (
    ("id: plain", "id: road_bridge\nmembers: {types: {girder: {}}, group_by: [span]}"),
    ("facts:\n", "facts:\n  span: {of: all, range: [1, 9], worse: higher, optional: true}\n"),
)


@dataclass
class Visit:
    number: int  # of its latest run
    day: date
    is_full: bool
    damage: int
    must: int
    may: int
    is_lenient: bool = False
    is_corrected: bool = False
    is_eased: bool = False

    def note_answers(self):
        level = min(self.damage, 1) if self.is_lenient else self.damage
        self.may = max(self.may, level)
        if not self.is_eased:
            self.must = max(self.must, level)


@dataclass
class LoadTest:
    day: date
    level: int
    may_be_overruled: bool = False


class Histories(RuleBasedStateMachine):
    visits = Bundle("visits")

    def __init__(self):
        super().__init__()
        self.folder = TemporaryDirectory()
        self.database = Database(Path(self.folder.name) / "test.db")
        self.listed, self.confirmed = [], []  # (day, class or None), and days
        self.seen, self.tests, self.work, self.names = [], [], [], iter(range(1000))

    @initialize(is_whole=st.booleans())
    def begin(self, is_whole):
        self.span = find_or_add_span(self.database, "Ayu", WHOLE_BRIDGE if is_whole else "1")
        self.edits = OF_WHOLE_BRIDGE if is_whole else ()

    def kb(self, *edits):
        return plain_kb(*self.edits, *edits)

    def teardown(self):
        self.database.close()
        self.folder.cleanup()

    def start(self, facts, day):
        facts = facts | {"G1.member": "girder"} if facts and self.edits else facts
        return Consultation.start(
            self.database, self.span, self.kb(), facts, inspected_on=day, by="a"
        )

    def opened(self, visit):
        return Consultation.open(self.database, visit.number, "b")

    @rule(target=visits, day=DAYS, level=LEVELS, is_full=st.booleans())
    def inspect(self, day, level, is_full):
        number = self.start(findings(CLASSES[level], full=is_full), day).record.id
        self.seen.append(Visit(number, day, is_full, level, level, level))
        return self.seen[-1]

    @rule(day=DAYS)
    def begin_and_leave_empty(self, day):
        self.start({}, day)

    @rule()
    def find_a_sound_inspection_stored_with_a_future_date(self):
        number = self.start(findings("I"), date(2024, 6, 1)).record.id
        with self.database.write() as connection:
            query = "UPDATE consultations SET inspected_on = '2142-06-01' WHERE id = ?"
            connection.execute(query, (number,))

    @rule(visit=visits, is_lenient=st.booleans())
    def run_again(self, visit, is_lenient):
        visit.number = self.opened(visit).rerun(self.kb(*LENIENT * is_lenient)).record.id
        visit.is_lenient = is_lenient
        visit.note_answers()

    @rule(visit=visits, level=LEVELS)
    def edit(self, visit, level):
        self.opened(visit).answer("damage", DAMAGE[level])
        visit.damage = level
        visit.note_answers()

    @rule(visit=visits, level=LEVELS)
    def decide(self, visit, level):
        consultation = self.opened(visit)
        diagnosed = CLASSES.index(consultation.record.summary.class_ or "I")
        if deciding.differences(consultation, CLASSES[level], {})[0]:
            deciding.correct(consultation, "Sato", "Seen on site", CLASSES[level], {})
            visit.is_corrected = True
            for test in self.tests:
                test.may_be_overruled = True
        else:
            deciding.confirm(consultation, "Sato")
            visit.is_corrected |= consultation.record.summary.complete
        visit.must, visit.may, visit.is_eased = level, max(visit.may, level), level < diagnosed

    @rule(visit=visits, day=DAYS)
    def correct_the_date(self, visit, day):
        redate_inspection(self.opened(visit), day)
        visit.day = day

    @precondition(lambda self: self.edits)
    @rule(day=DAYS | st.sampled_from(["", "2142-06"]), level=LEVELS | st.none())
    def import_a_list(self, day, level):
        class_ = None if level is None else CLASSES[level]
        imported(self.database, row("Ayu", class_, str(day)[:7], name="Ayu"))
        if class_:
            self.listed.append((day if isinstance(day, date) else NEVER, level))

    @precondition(lambda self: self.listed)
    @rule()
    def confirm_the_lists(self):
        for record in records.recorded_inspections(self.database, self.span.bridge_id):
            records.confirm_inspection(self.database, self.span.bridge_id, record.id, "")
        self.confirmed = [day for day, _ in self.listed if day != NEVER]

    @precondition(lambda self: self.listed)
    @rule(day=DAYS, kind=st.sampled_from(list(REPAIR_KINDS)))
    def record_work_on_the_bridge(self, day, kind):
        records.add_work(self.database, self.span.bridge_id, kind, "Work", day, "a")
        self.work.append((day, kind))

    @precondition(lambda self: self.seen or not self.edits)  # or other rules would judge it
    @rule(day=DAYS, beta=st.sampled_from([*LEVEL_OF_BETA, None]))
    def study(self, day, beta):
        outcome = {"facts": {"safety_index": beta}} if beta else {"failure": Text("no convergence")}
        result = StudyResult(f"{next(self.names)}.yaml", "safety", **outcome)
        add_run(self.database, self.span.id, StudyRun(result), str(day))
        sync_consultations(self.database, self.span.bridge_id)
        self.tests.append(LoadTest(day, LEVEL_OF_BETA.get(beta, 0)))

    @rule(visit=visits, day=DAYS, kind=st.sampled_from(list(REPAIR_KINDS)))
    def record_work(self, visit, day, kind):
        day = max(day, visit.day)
        add_repair(self.database, self.opened(visit).record, kind, "Work", day)
        self.work.append((day, kind))

    def has_work(self, after, kinds):
        return any(day > after and kind in kinds for day, kind in self.work)

    @invariant()
    def the_standing_lies_within_the_claims(self):
        history = stored_histories(self.database, self.span.bridge_id, self.kb())[self.span.id]
        standing = span_status(history, date.today())
        kinds = [action.kind for action in standing.actions]
        full = [v.day for v in self.seen if v.is_full] + self.confirmed
        dated = [day for day, _ in self.listed if day != NEVER]
        settled = full + [v.day for v in self.seen if v.is_corrected]

        must = [(v.must, v.day, {"repair", *CAPACITY}) for v in self.seen]
        must = [claim for claim in must if not any(day > claim[1] for day in settled)]
        must += [(t.level, t.day, CAPACITY) for t in self.tests if not t.may_be_overruled]
        may = [v.may for v in self.seen if not any(day > v.day for day in full)]
        for day, level in self.listed:
            if not any(later > day for later in settled + dated):
                must.append((level, day, {"repair", *CAPACITY}))
            if not any(later > day for later in full + dated):
                may.append(level)
        highest = max([0, *may, *(test.level for test in self.tests)])
        level = CLASSES.index(standing.verdict.class_ or "I")
        assert max([0, *(claim[0] for claim in must)]) <= level <= highest
        if self.seen or self.listed:
            assert stock_rows(self.database)["Ayu"]["class"] == standing.verdict.class_

        if any(claim == 3 and not self.has_work(day, work) for claim, day, work in must):
            assert kinds[0] == "emergency"
        assert level == 3 or "emergency" not in kinds

        weak = [t.day for t in self.tests if t.level and not self.has_work(t.day, CAPACITY)]
        unlimited = [day for day in weak if not self.has_work(day, {"restriction"})]
        assert standing.weight_limit == ("required" if unlimited else "in_force" if weak else None)
        assert ("restrict" in kinds) == bool(unlimited)

        if full + dated:
            first, last = max(full + dated).year + 5, max(settled + dated).year + 5
            assert first <= standing.next_inspection.year <= last


TestHistories = Histories.TestCase
TestHistories.settings = settings(
    max_examples=36,
    stateful_step_count=16,
    derandomize=True,
    database=None,
    deadline=None,
    phases=[Phase.generate],  # shrinking takes minutes
    suppress_health_check=list(HealthCheck),
)
