"""Every check of a knowledge base, with its author's waivers applied."""

import gc
from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from spansage.engine.checks import lint
from spansage.engine.checks.authorship import named_entries, taken_from, used_at
from spansage.engine.checks.examples import as_case
from spansage.engine.checks.findings import SEVERITIES, CheckFinding, RawFinding, file_and_line
from spansage.engine.checks.forward import overlaps
from spansage.engine.checks.forward.monotonic import milder_by_formulas, milder_by_rules
from spansage.engine.checks.forward.regions import MAX_BOXES, Regions
from spansage.engine.checks.reach import Reachability
from spansage.engine.checks.repeats import merge_repeats
from spansage.engine.checks.tables.axes import Axes
from spansage.engine.checks.tables.gaps import gap_findings, probe_grid, term_findings
from spansage.engine.checks.tables.monotonic import curve_findings, rise_findings
from spansage.engine.checks.tables.overlaps import Overlaps
from spansage.engine.checks.tables.scopes import allowed_samples, hidden_evidence, within_scope
from spansage.engine.errors import raise_faults
from spansage.engine.language.cycles import fact_cycles, goal_cycles
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.loader import assemble
from spansage.engine.language.schema import RuleTable, Waivable
from spansage.engine.text import Text

_TOO_COMPLEX = Text(
    "The rule {name} can hold in more than {most} ways, so it was not checked. Split it.",
    "ルール {name} は成立する場合が{most}通りを超えるため検査していません。分割してください。",
)
_STALE_WAIVER = Text(
    "There is no {code} here to waive. Remove the waiver, or it will hide the next one.",
    "ここには免除の対象となる {code} がありません。今後の指摘を隠さないよう削除してください。",
)


@contextmanager
def _without_collection() -> Iterator[None]:
    """Pause garbage collection, which slows the loading of many rules and frees little."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_collection()
def check_sources(sources: Mapping[str, str], folder: Path = Path()) -> list[CheckFinding]:
    """Load and check rule files. A cycle is a finding; any other fault raises InputError."""
    kb, faults = assemble(sources, folder)
    if any(fault.code != "cycle" for fault in faults):
        raise_faults(faults)
    return check(kb, has_cycles=bool(faults))


def check(kb: KnowledgeBase, *, has_cycles: bool = False) -> list[CheckFinding]:
    """Run every check, and return the findings in the order of their files and lines."""
    used: set[Hashable] = set()
    own = merge_repeats(kb, _in_own_files(kb, _raw_findings(kb, has_cycles)))
    findings = [_apply_waivers(kb, raw, used) for raw in own]
    if not has_cycles:
        findings += [_apply_waivers(kb, raw, set()) for raw in _stale_waivers(kb, used)]
    return sorted(findings, key=lambda finding: (finding.file, finding.line or 0))


def has_errors(findings: Iterable[CheckFinding]) -> bool:
    """Return whether any finding has the severity "error"."""
    return any(finding.severity == "error" for finding in findings)


def _raw_findings(kb: KnowledgeBase, has_cycles: bool) -> Iterator[RawFinding]:
    axes = Axes(kb)
    regions = Regions(kb, axes)
    if has_cycles:
        yield from (RawFinding("cycle", *cycle) for cycle in (*goal_cycles(kb), *fact_cycles(kb)))
    else:
        yield from milder_by_rules(regions)
        yield from hidden_evidence(regions)
    for name, fact in kb.facts.items():
        if fact.terms:
            yield from term_findings(name, axes[name])
    for name, goal in kb.goals.items():
        for table in goal.tables:
            yield from _table_findings(regions, name, table)
    yield from curve_findings(kb.main.curves)
    yield from milder_by_formulas(kb)
    yield from overlaps.conflicts(regions)
    yield from overlaps.subsumed(regions)
    yield from Reachability(regions).findings()
    for name in regions.too_complex:
        message = _TOO_COMPLEX.format(name=name, most=MAX_BOXES)
        yield RawFinding("unchecked", message, [kb.rules[name].rule.place()], [kb.rules[name].rule])
    yield from lint.unused(kb)
    yield from lint.untranslated(kb)
    yield from lint.unsourced(kb)


def _table_findings(regions: Regions, name: str, table: RuleTable) -> Iterator[RawFinding]:
    kb, axes, goal = regions.kb, regions.axes, regions.kb.goals[name]
    # A used table is checked only if we have replaced one of its facts, and is then shown there.
    ours = [kb.facts[n] for n in table.inputs if not taken_from(kb, kb.facts[n])]
    replaced = ours if taken_from(kb, table) else []
    if taken_from(kb, table) and not replaced:
        return
    boxes, rules = regions.scope(name, table), Overlaps(goal, table, axes)
    grid = probe_grid(table, axes, allowed_samples(regions, table, boxes))
    for raw in (
        *gap_findings(goal, table, grid),
        *rules.conflicts(),
        *rules.subsumed(),
        *rise_findings(goal, table, grid, axes),
    ):
        if replaced:
            places = [*raw.places, *(fact.place() for fact in replaced)]
            raw = replace(raw, places=places, entries=[*raw.entries, *replaced])
        yield within_scope(regions, raw, boxes)


def _in_own_files(kb: KnowledgeBase, findings: Iterable[RawFinding]) -> Iterator[RawFinding]:
    """Yield the findings that touch our own files, each shown at a line of ours."""
    for raw in findings:
        is_taken = raw.entries and all(taken_from(kb, entry) for entry in raw.entries)
        places = sorted(raw.places, key=lambda place: bool(used_at(kb, place)))
        if raw.code == "cycle" or not (is_taken or used_at(kb, places[0])):
            yield replace(raw, places=places)


def _waiver(entry: Waivable, code: str) -> Hashable:
    """Return a key for a waiver, which is the same in each copy that `for_each` makes of it."""
    return getattr(entry.written["waive"], "origin", None) or id(entry), code


def _apply_waivers(kb: KnowledgeBase, raw: RawFinding, used: set[Hashable]) -> CheckFinding:
    """Apply the waivers to a finding, and record in `used` those that applied."""
    waiving = [entry for entry in raw.entries if raw.code in entry.waive]
    used.update(_waiver(entry, raw.code) for entry in waiving)
    reasons = (text for entry in waiving for code, text in entry.waive.items() if code == raw.code)
    reason = next(reasons, None)
    return CheckFinding(
        raw.code,
        "note" if reason else SEVERITIES[raw.code],
        *file_and_line(raw.places[0]),
        raw.message,
        *as_case(kb, raw.example, raw.worse),
        [place for place in dict.fromkeys(raw.places) if place and place != raw.places[0]],
        reason,
    )


def _stale_waivers(kb: KnowledgeBase, used: set[Hashable]) -> Iterator[RawFinding]:
    entries: list[Waivable] = [kb.main.curves, *(entry for _, entry in named_entries(kb))]
    entries += [kb.main.verdict] if kb.main.verdict else []
    for entry in entries:
        for code in entry.waive:
            if (waiver := _waiver(entry, code)) not in used and not taken_from(kb, entry):
                used.add(waiver)
                message = _STALE_WAIVER.format(code=code)
                yield RawFinding("unused", message, [entry.place("waive", code)])
