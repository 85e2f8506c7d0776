"""The rule book's entries on members, reuse, causes and summaries, and what all entries share."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from spansage.authoring.used import files_under
from spansage.engine.checks.authorship import taken_from
from spansage.engine.language.describing import condition_text, joined, types_text
from spansage.engine.language.editing import flow
from spansage.engine.language.knowledge import KnowledgeBase, sources_hash
from spansage.engine.language.schema import ALL_TYPES, MEMBER, Goal, RuleTable
from spansage.engine.reading.models import Sourced
from spansage.engine.text import Text
from spansage.render.document import Block, Cell, Figures, Paragraph, Table

NAMED = Text("{label} ({name})", "{label}（{name}）")
REASON = Text("Reason and source", "理由・出典")
TICK = Text("Checked", "確認")
SPACE = Text(" ")

_SOURCE = Text("Source: {source}", "出典：{source}")
_MEMBERS = Text("Members", "対象部材")
_TAKEN_FROM = Text("Taken from", "利用元")
_ONLY_IF = Text("Only if", "適用条件")
_GROUPED = Text("Members are grouped by: {facts}.", "部材は次の項目ごとに集計します：{facts}")
_FOR_TYPES = Text("{types}: {names}", "{types}：{names}")


class BookEntry(NamedTuple):
    """One section of a chapter."""

    anchor: str
    title: Text
    blocks: Sequence[Block]


def reason_and_source(entry: Sourced) -> Text:
    """Return an entry's reason, followed by its source."""
    source = _SOURCE.format(source=entry.source) if entry.source else Text()
    return joined(filter(None, (entry.because, source)), SPACE)


def paragraphs(entry: Sourced) -> list[Block]:
    """Return an entry's reason and source as a paragraph, if it has either."""
    return [Paragraph(text)] if (text := reason_and_source(entry)) else []


def scope_rows(
    kb: KnowledgeBase, entry: Sourced, types: frozenset[str] | None = None
) -> list[tuple[Text, Cell]]:
    """Return the members that have an entry, its `if`, and the knowledge base that it is from."""
    condition = kb.condition_of(entry) if isinstance(entry, Goal | RuleTable) else None
    rows: list[tuple[Text, Cell]] = [
        (_MEMBERS, types_text(kb, types or ())),
        (_ONLY_IF, condition_text(kb, condition) if condition else ""),
        (_TAKEN_FROM, "" if isinstance(entry, RuleTable) else taken_from(kb, entry)),
    ]
    return [row for row in rows if row[1]]


def member_entries(kb: KnowledgeBase) -> Iterator[BookEntry]:
    """Yield the types of member, each with the facts that not every type has."""
    if not (settings := kb.main.members):
        return
    own = [n for n, fact in kb.facts.items() if fact.ask and fact.of and not taken_from(kb, fact)]
    common = [name for name in own if kb.types_of(name) == kb.types_of(MEMBER)]
    rows: list[list[Cell]] = [
        [
            NAMED.format(label=each.label or name, name=name),
            each.code,
            joined(kb.label(n) for n in own if n not in common and kb.facts[n].belongs_to(name)),
            "☐",
        ]
        for name, each in kb.member_types.items()
    ]
    rows += [[types_text(kb, kb.member_types), "", joined(map(kb.label, common)), "☐"]] * bool(
        common
    )
    columns = [Text("Type", "種類"), Text("Code", "記号"), Text("What is asked", "質問する項目")]
    blocks: list[Block] = [Table(Text(), [*columns, TICK], rows), *paragraphs(settings)]
    if kb.group_by:
        blocks.append(Paragraph(_GROUPED.format(facts=joined(map(kb.label, kb.group_by)))))
    yield BookEntry("members", Text(), blocks)


def use_entries(kb: KnowledgeBase) -> Iterator[BookEntry]:
    """Yield each used knowledge base: its version, and what is taken for which members."""
    for use in kb.main.use:
        version = sources_hash(files_under(kb.sources, f"{use.kb}/"))
        by_types: dict[Text, list[str]] = {}
        for name, types in use.of.items():
            by_types.setdefault(types_text(kb, _declared(kb, types)), []).append(name)
        rows: list[tuple[Text, Cell]] = [
            (Text("Version (SHA-256)", "版（SHA-256）"), f"{version[:32]} {version[32:]}"),
            (Text("Files", "ファイル"), joined(use.files) or Text("all", "すべて")),
            (Text("Left out", "除外する定義"), joined(use.leave_out)),
            *(
                (_MEMBERS, _FOR_TYPES.format(types=types, names=joined(names)))
                for types, names in by_types.items()
            ),
            (Text("Asked only if", "質問する条件"), flow(use.ask_if) if use.ask_if else ""),
        ]
        blocks = [Figures([row for row in rows if row[1]]), *paragraphs(use)]
        yield BookEntry(f"use-{use.kb}", Text(use.kb), blocks)


def _declared(kb: KnowledgeBase, types: list[str]) -> list[str]:
    return list(kb.member_types) if ALL_TYPES in types else types


def cause_entries(kb: KnowledgeBase) -> Iterator[BookEntry]:
    """Yield each cause, with the rules that speak for and against it."""
    columns = [Text("If", "条件"), Text("For", "支持"), Text("Against", "否定"), REASON, TICK]
    for name, cause in kb.causes.items():
        figures: list[tuple[Text, Cell]] = [
            (Text("Likely from a support of", "推定に必要な支持度"), cause.likely_from),
            (Text("Test that would settle it", "確認のための試験"), cause.test),
            (Text("Remedy", "対策"), cause.remedy),
            *scope_rows(kb, cause),
        ]
        rows: list[list[Cell]] = [
            [
                condition_text(kb, parsed.condition),
                *(masses.get(name, "") for masses in (then.supports, then.opposes)),
                reason_and_source(parsed.rule),
                "☐",
            ]
            for parsed in kb.rules.values()
            if name in (then := parsed.rule.then).supports or name in then.opposes
        ]
        blocks = [Figures([row for row in figures if row[1]]), *paragraphs(cause)]
        title = NAMED.format(label=cause.label or name, name=name)
        yield BookEntry(f"cause-{name}", title, [*blocks, Table(Text(), columns, rows)])


def summary_entries(kb: KnowledgeBase) -> Iterator[BookEntry]:
    """Yield each summary, with the facts that it reports."""
    for name, summary in kb.summaries.items():
        rows: list[tuple[Text, Cell]] = [
            (Text("The worst value of", "最悪値を示す項目"), joined(map(kb.label, summary.facts))),
            (Text("Note", "注記"), summary.note),
            *scope_rows(kb, summary),
        ]
        blocks = [Figures([row for row in rows if row[1]]), *paragraphs(summary)]
        title = NAMED.format(label=summary.label or name, name=name)
        yield BookEntry(f"summary-{name}", title, blocks)
