"""Gathered bridges as chunks of cases, each bridge with all its members."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import polars as pl

from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings, Interval, Members
from spansage.engine.inference.needs import binds, member_counts, needs
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER
from spansage.engine.reading.answers import Answer
from spansage.engine.text import Text
from spansage.inventory.inputs import registers
from spansage.inventory.inputs.members.bridges import ALL, GatheredBridge, GatheredMember, MemberKey
from spansage.inventory.inputs.rows import RECORD_RULE, Chunk, Rows, joined, shown_doubts
from spansage.io.formats.layout import ColumnLayout
from spansage.io.formats.members.names import SPAN, vocabulary
from spansage.io.tables.raw import RawTable
from spansage.solvers.files import StudyFiles

MEMBERS_AT_ONCE = 8192  # in a chunk, unless one bridge has more
MAX_ERRORS_SHOWN = 5  # for one bridge
MAX_STOOD_FOR = 1000  # members that one column stands for
_BRIDGES_AT_ONCE = 4096
_ABOUT = {
    **dict.fromkeys(("id", "name"), pl.String),
    **dict.fromkeys(("latitude", "longitude"), pl.Float64),
    "row": pl.Int64,
    **dict.fromkeys(("key", RECORD_RULE, "file", "sheet", "recorded_class"), pl.String),
}
_ALL_OF_TYPE = Text(
    "A column named by a type of member is taken as the worst of all such members.",
    "部材の種類を見出しとする列は、その種類の全部材のうち最も悪い状態とみなしています。",
)

# By type: how many members a bridge needs, and the fact in which they must differ.
_Needed = Mapping[str, tuple[int, str | None]]


class _WholeBridge(NamedTuple):
    bridge: GatheredBridge
    members: dict[str, GatheredMember]  # by an id that no other member of the bridge has
    stands_for_all: bool


def chunks_of(
    kb: KnowledgeBase, bridges: list[GatheredBridge], files: StudyFiles, size: int, max_studied: int
) -> Iterator[Chunk]:
    """Yield the bridges in order, and take each from the list, so that its memory is freed."""
    total, held = len(bridges), list[_WholeBridge]()
    rows = studied = 0
    for whole in _wholes(kb, bridges):
        is_elsewhere = held and whole.bridge.about["file"] != held[0].bridge.about["file"]
        if is_elsewhere or rows >= MEMBERS_AT_ONCE or len(held) == size or studied == max_studied:
            yield _chunk(kb, held, files, len(held) / total)
            held, rows, studied = [], 0, 0
        held.append(whole)
        rows += len(whole.members) + 1
        studied += bool(_studies(whole))
    if held:
        yield _chunk(kb, held, files, len(held) / total)


def _wholes(kb: KnowledgeBase, bridges: list[GatheredBridge]) -> Iterator[_WholeBridge]:
    while some := bridges[:_BRIDGES_AT_ONCE]:
        del bridges[:_BRIDGES_AT_ONCE]
        by_type = [any(key.serial == ALL for key in bridge.members) for bridge in some]
        needed = _needed(kb, some) if any(by_type) else [{}] * len(some)
        for bridge, is_by_type, wanted in zip(some, by_type, needed, strict=True):
            members = dict(bridge.members)
            for key in (key for key in bridge.members if key.serial == ALL):
                _spread(kb, bridge, members, key, wanted)
            yield _WholeBridge(bridge, _by_id(kb, members), is_by_type)


def _own_findings(bridges: Sequence[GatheredBridge]) -> Findings:
    return _findings([{n: a for n, (a, _) in bridge.answers.items()} for bridge in bridges])


def _needed(kb: KnowledgeBase, bridges: Sequence[GatheredBridge]) -> list[_Needed]:
    memory = evaluate(kb, _own_findings(bridges)).memory
    needed: list[dict[str, tuple[int, str | None]]] = [{} for _ in bridges]
    for need in (need for need in needs(kb) if need.members):
        least = np.nan_to_num(member_counts(memory, need)[1]).clip(0, MAX_STOOD_FOR)
        for position in np.flatnonzero(binds(memory, need)).tolist():
            for kind in need.members:
                most, different = needed[position].get(kind, (0, None))
                needed[position][kind] = (
                    max(most, int(least[position])),
                    need.different or different,
                )
    return list(needed)


def _spread(
    kb: KnowledgeBase,
    bridge: GatheredBridge,
    members: dict[MemberKey, GatheredMember],
    key: MemberKey,
    needed: _Needed,
) -> None:
    """Give what a type's columns say to its listed members, and to the rest that must exist."""
    every = members.pop(key)
    listed = {
        k: member
        for k, member in members.items()
        if k.type == key.type and k.serial != ALL and key.span in (None, k.span)
    }
    for member in listed.values():
        bridge.merge_member(kb, member, every, bridge.place)
    least, different = (1, None) if key.span else needed.get(key.type, (1, None))
    spans = [key.span] * (max(least, 1) - len(listed))
    if different == SPAN and least:
        taken = {k.span for k in listed}
        spans = [Answer(n, n) for n in range(1, least + 1) if Answer(n, n) not in taken]
    for serial, span in enumerate(spans, start=2):
        copy = GatheredMember(None, dict(every.answers), every.studies)
        members[MemberKey(key.type, span, "", -serial)] = copy


def _by_id(
    kb: KnowledgeBase, members: dict[MemberKey, GatheredMember]
) -> dict[str, GatheredMember]:
    """Name the members: Mg0101@2 is that of span 2, and Mg#1 is the first girder without an id."""
    uses, serials = Counter(key.id for key in members), Counter[str]()
    types, named = list(kb.facts[MEMBER].options), dict[str, GatheredMember]()
    for key, member in members.items():
        serials[key.type] += not member.id
        name = member.id or f"{vocabulary(kb).code(key.type)}#{serials[key.type]}"
        if key.id and key.span and uses[key.id] > 1:
            name += f"@{key.span.low:g}"
        while name in named:
            name += "'"
        member.answers[MEMBER] = Answer(types.index(key.type), types.index(key.type))
        if key.span:
            member.answers[SPAN] = key.span
        named[name] = member
    return named


def _findings(cases: Sequence[Mapping[str, Answer]]) -> Findings:
    """As `Findings.from_answers`, but quick where most facts are unknown."""
    known: dict[str, list[float]] = defaultdict(list)
    for position, case in enumerate(cases):
        for name, answer in case.items():
            known[name] += (position, *answer)
    findings = Findings(len(cases))
    for name, values in known.items():
        ends, found = np.full((2, len(cases)), np.nan), np.array(values).reshape(-1, 3).T
        ends[:, found[0].astype(int)] = found[1:]
        is_range = (found[1] < found[2]).any()
        findings[name] = Interval(*ends) if is_range else Interval.exact(ends[0].copy())
    return findings


def _studies(whole: _WholeBridge) -> list[tuple[str, str | None]]:
    studies: list[tuple[str, str | None]] = [(n, None) for n in dict.fromkeys(whole.bridge.studies)]
    return studies + [(n, owner) for owner, member in whole.members.items() for n in member.studies]


def _errors(errors: Sequence[Text]) -> Text:
    more = [Text("…")] if len(errors) > MAX_ERRORS_SHOWN else []
    return joined([*errors[:MAX_ERRORS_SHOWN], *more], "; ", "；")


def _chunk(
    kb: KnowledgeBase, wholes: Sequence[_WholeBridge], files: StudyFiles, fraction: float
) -> Chunk:
    bridges = [whole.bridge for whole in wholes]
    findings = _own_findings(bridges)
    if ids := [name for whole in wholes for name in whole.members]:
        findings.members = Members(
            _findings([member.answers for whole in wholes for member in whole.members.values()]),
            np.repeat(np.arange(len(wholes)), [len(whole.members) for whole in wholes]),
            np.array(ids),
        )
    has_particulars = any(bridge.about.get(registers.STRUCT) for bridge in bridges)
    more = {registers.STRUCT: pl.Struct(registers.KEPT)} if has_particulars else {}
    about = pl.DataFrame([bridge.about for bridge in bridges], schema=_ABOUT | more)
    rows = Rows(
        about,
        findings,
        {p: _errors(bridge.errors) for p, bridge in enumerate(bridges) if bridge.errors},
        about[["id"]],
        {p: shown_doubts(list(b.doubts)) for p, b in enumerate(bridges) if b.doubts},
        notes={p: _ALL_OF_TYPE for p, whole in enumerate(wholes) if whole.stands_for_all},
    )
    studies = {p: found for p, whole in enumerate(wholes) if (found := _studies(whole))}
    cells = [";".join(dict(studies.get(p, ()))) or None for p in range(len(wholes))]
    frame = about.select("id", studies=pl.Series(cells, dtype=pl.String))
    table = RawTable(about["file"][0], frame, about["row"].to_numpy())
    layout = ColumnLayout([], {"id": "id", "studies": "studies"})
    return Chunk(table, layout, files, fraction=fraction, gathered=rows, member_studies=studies)
