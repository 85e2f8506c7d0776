"""Everything in a knowledge base, in words and tables, to print for review and signature."""

from collections.abc import Iterator, Sequence

from spansage.authoring.drawing.book_entries import (
    NAMED,
    REASON,
    SPACE,
    TICK,
    BookEntry,
    cause_entries,
    member_entries,
    paragraphs,
    reason_and_source,
    scope_rows,
    summary_entries,
    use_entries,
)
from spansage.authoring.drawing.diagram import goal_diagram
from spansage.authoring.drawing.pages import drawing_templates
from spansage.authoring.drawing.term_plot import term_plot
from spansage.authoring.reports import (
    cases_summary,
    check_summary,
    finding_text,
    is_documentation_note,
)
from spansage.engine.checks.cases.running import CaseRun
from spansage.engine.checks.findings import CheckFinding
from spansage.engine.checks.forward.regions import Regions
from spansage.engine.checks.tables.axes import Axes
from spansage.engine.checks.versions.values import content
from spansage.engine.language import schema
from spansage.engine.language.describing import (
    AND,
    OR,
    condition_text,
    effects_text,
    joined,
    need_text,
    term_label,
    terms_text,
)
from spansage.engine.language.editing import flow
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import Answer, describe
from spansage.engine.reading.models import Sourced
from spansage.engine.text import Language, Text
from spansage.render import words
from spansage.render.document import (
    Block,
    Bullets,
    Cell,
    Document,
    Figures,
    Notice,
    Paragraph,
    Table,
)

_ANY = Text("any", "問わない")
_CONCLUSION = [Text("Peak", "中心値"), Text("Below", "下側の幅"), Text("Above", "上側の幅")]
_READING = Text(
    "A table's rule says that soundness, from 0 (danger) to 100 (safe), is about its peak, and "
    "surely within the two widths of it. A goal's weakest link is the lowest peak under it.",
    "表のルールは、健全度（0：危険〜100：安全）がおよそ中心値であり、上下の幅の中に収まることを"
    "表します。最弱評価とは、その評価項目より下位の表が与える最も低い中心値です。",
)
_DIRECTIONS = {
    1: Text("Higher is worse", "大きいほど悪い"),
    -1: Text("Lower is worse", "小さいほど悪い"),
}


def rule_book_html(
    kb: KnowledgeBase, findings: Sequence[CheckFinding], run: CaseRun, lang: Language
) -> str:
    """Return the rule book as one HTML page, with the results of the check and the test cases."""
    chapters = [
        (Text("Verdict", "判定区分"), list(_verdict(kb))),
        (Text("Members", "部材"), list(member_entries(kb))),
        (Text("Used knowledge bases", "利用する知識ベース"), list(use_entries(kb))),
        (Text("Goals and tables", "評価項目とルール表"), [_goal(kb, name) for name in kb.goals]),
        (Text("Causes", "原因"), list(cause_entries(kb))),
        (Text("Summaries", "集約する項目"), list(summary_entries(kb))),
        (Text("Forward rules", "前向きルール"), list(_forward_rules(kb))),
        (Text("Facts", "入力項目"), [_fact(kb, name) for name in kb.facts]),
        (Text("Curves and constants", "曲線と定数"), list(_constants(kb))),
    ]
    title = Text("Rule book: {title}", "ルールブック：{title}").format(title=kb.main.title or kb.id)
    document = Document(title, list(_cover(kb, findings, run)))
    template = drawing_templates().get_template("rule_book.html")
    book = {"version": kb.hash, "diagram": goal_diagram(kb), "chapters": chapters}
    return template.render(document=document, book=book, lang=lang)


def _cover(kb: KnowledgeBase, findings: Sequence[CheckFinding], run: CaseRun) -> Iterator[Block]:
    if kb.main.notice:
        yield Notice(kb.main.notice)
    yield Figures(
        [
            (Text("Knowledge base", "知識ベース"), kb.id),
            (Text("Version (SHA-256)", "版（SHA-256）"), f"{kb.hash[:32]} {kb.hash[32:]}"),
            (Text("Check", "検査"), check_summary(findings)),
            (Text("Test cases", "テスト事例"), cases_summary(run)),
        ]
    )
    failed = dict.fromkeys(failure.case for failure in run.failures)
    lines = [finding_text(finding) for finding in findings if not is_documentation_note(finding)]
    lines += [Text("Failed: {case}", "不合格：{case}").format(case=case) for case in failed]
    if lines:
        yield Bullets(lines)
    yield Paragraph(_READING)


def _named(kb: KnowledgeBase, name: str) -> Text:
    return NAMED.format(label=kb.label(name), name=name)


def _verdict(kb: KnowledgeBase) -> Iterator[BookEntry]:
    if not (verdict := kb.main.verdict):
        return
    columns = [Text("Class", "区分"), Text("Name", "名称"), Text("Meaning", "状態")]
    rows: list[list[Cell]] = [
        [name, entry.label, entry.meaning] for name, entry in verdict.classes.items()
    ]
    blocks = [Table(Text(), columns, rows), *paragraphs(verdict)]
    if verdict.needs:
        needs = [(need.label, need_text(kb, need)) for need in verdict.needs]
        title = Text("A full verdict needs all of these:", "判定には次のすべてが必要です。")
        blocks += [Paragraph(title), Figures(needs)]
    yield BookEntry("verdict", Text(), blocks)


def _goal(kb: KnowledgeBase, name: str) -> BookEntry:
    goal = kb.goals[name]
    blocks = [*_figures(scope_rows(kb, goal, kb.types_of(name))), *paragraphs(goal)]
    if len(goal.tables) + len(goal.children) > 1:
        blocks.append(Paragraph(words.COMBINED_BY[goal.combine]))
    if goal.children:
        columns = [Text("Draws from", "下位の評価項目"), Text("Influence", "影響度")]
        columns += [Text("Reliability", "信頼度"), Text("Required", "必須"), REASON, TICK]
        rows: list[list[Cell]] = []
        for child, link in goal.children.items():
            settings = (link.influence, link.reliability, "✓" * link.required)
            rows.append([kb.label(child), *settings, reason_and_source(link), "☐"])
        blocks.append(_without_empty_columns(Text(), columns, rows))
    for table in goal.tables:
        blocks += [_table(kb, table), *_figures(scope_rows(kb, table)), *paragraphs(table)]
    if goal.rating:
        blocks.append(Figures([(words.RATING, flow(goal.rating))]))
    return BookEntry(f"goal-{name}", _named(kb, name), blocks)


def _figures(rows: list[tuple[Text, Cell]]) -> list[Block]:
    return [Figures(rows)] if rows else []


def _table(kb: KnowledgeBase, table: schema.RuleTable) -> Table:
    rows: list[list[Cell]] = [
        [
            number,
            *(terms_text(kb.facts[n], r.when[n]) if n in r.when else _ANY for n in table.inputs),
            *(r.then.peak, r.then.below, r.then.above),
            table.certainty if r.certainty is None else r.certainty,
            reason_and_source(r),
            "☐",
        ]
        for number, r in enumerate(table.rules, 1)
    ]
    columns = [Text("#"), *map(kb.label, table.inputs), *_CONCLUSION, Text("Certainty", "確信度")]
    title = NAMED.format(label=table.label, name=table.id) if table.label else Text(table.id)
    return _without_empty_columns(title, [*columns, REASON, TICK], rows)


def _without_empty_columns(
    title: Text, columns: list[Text], rows: Sequence[Sequence[Cell]]
) -> Table:
    used = [i for i in range(len(columns)) if any(row[i] not in ("", Text()) for row in rows)]
    return Table(title, [columns[i] for i in used], [[row[i] for i in used] for row in rows])


def _forward_rules(kb: KnowledgeBase) -> Iterator[BookEntry]:
    regions = Regions(kb, Axes(kb))
    for name, parsed in kb.rules.items():
        rows: list[tuple[Text, Cell]] = [
            (Text("If", "条件"), condition_text(kb, parsed.condition)),
            (Text("Then", "結論"), effects_text(kb, parsed)),
            *scope_rows(kb, parsed.rule, regions.firing_types(name)),
        ]
        title = Text(f"☐ {name}")
        yield BookEntry(f"rule-{name}", title, [Figures(rows), *paragraphs(parsed.rule)])


def _fact(kb: KnowledgeBase, name: str) -> BookEntry:
    fact = kb.facts[name]
    is_ordered = fact.options and fact.ordered
    rows: list[tuple[Text, Cell]] = [
        (Text("Question", "質問"), joined(filter(None, (fact.ask, fact.help)), SPACE)),
        (
            Text("Choices", "選択肢"),
            joined(fact.options.values(), Text(" → ") if is_ordered else OR),
        ),
        (Text("Range", "範囲"), describe(fact, Answer(*fact.range)) if fact.range else ""),
        (Text("Direction", "向き"), "" if fact.options else _DIRECTIONS.get(fact.direction, "")),
        (Text("Formula", "計算式"), fact.formula),
        (Text("Solver", "ソルバー"), joined(fact.solver, AND)),
        *scope_rows(kb, fact, kb.types_of(name)),
    ]
    rows += [
        (term_label(fact, key), flow(term.points or {term.shape: term.at}))
        for key, term in fact.terms.items()
    ]
    blocks: list[Block] = [Figures([row for row in rows if row[1]]), *paragraphs(fact)]
    if fact.terms:
        blocks.append(term_plot(Text("Terms", "ファジィ区分"), fact))
    return BookEntry(f"fact-{name}", _named(kb, name), blocks)


def _constants(kb: KnowledgeBase) -> Iterator[BookEntry]:
    curves = {"influence": kb.influence, "reliability": kb.reliability}
    sections: dict[str, Sourced | None] = {
        "curves": kb.main.curves.model_copy(update=curves),
        "actions": kb.main.actions,
        "remaining_life": kb.main.remaining_life,
        **{f"maintenance.{key}": part for key, part in kb.maintenance or ()},
    }
    sections |= {f"solvers.{name}": use for name, use in kb.solvers.items()}
    for name, section in sections.items():
        if section:
            values = content(section, ("because", "source", "waive"))
            yield BookEntry(name, Text(name), [Figures(list(_flat(values))), *paragraphs(section)])


def _flat(values: dict, prefix: str = "") -> Iterator[tuple[Text, Cell]]:
    for key, value in values.items():
        if isinstance(value, dict):
            yield from _flat(value, f"{prefix}{key}.")
        elif value not in (None, Text()):
            yield Text(prefix + key), value if isinstance(value, Text) else flow(value)
