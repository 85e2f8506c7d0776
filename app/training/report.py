"""The learning report, as blocks."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import inf, isnan
from typing import Any

from spansage.engine.text import Language, Text
from spansage.learning.metrics import ModelComparison, TeacherAgreement
from spansage.learning.rules.fitting import PRIOR_SCALE
from spansage.learning.rules.moves import ParameterChange
from spansage.learning.training_data import MIN_BRIDGES_TO_HOLD_OUT
from spansage.render.document import (
    Block,
    Bullets,
    Cell,
    Document,
    Figures,
    Heading,
    Notice,
    Paragraph,
    Plot,
    Table,
)
from spansage.render.words import NOTES, SCORE
from spansage.training import words
from spansage.training.changes import ProposedChange
from spansage.training.class_report import class_findings, class_sections
from spansage.training.consequences import ClassChange
from spansage.training.retraining import Retraining, TrainingReport

MAX_ROWS_IN_TERMINAL = 10
MAX_POINTS_PLOTTED = 1500
_AGREEMENT_COLUMNS = (Text("Scores", "評点の数"), words.BIAS, words.GAP, Text("Weight", "重み"))


def report_document(result: Retraining, *, brief: bool = False) -> Document:
    """Return the learning report. `brief` shortens long tables, for the terminal."""
    report = result.report
    blocks: list[Block] = [
        *_findings(result),
        *_errors(result),
        *(class_sections(report.classes) if report.classes else ()),
        *_classes(report),
        *(_contradictions(report) if report.scores else ()),
        *_moves(result),
    ]
    if report.notes:
        blocks += [Heading(NOTES), Bullets(report.notes)]
    blocks = list(_cut_short(blocks)) if brief else blocks + _record(report)
    subtitle = words.subtitle(report.scores, report.classes.count if report.classes else 0).format(
        kb=report.kb.title or report.kb.id,
        bridges=report.bridges,
        files=", ".join(file.name for file in report.teachers),
    )
    return Document(Text("Learning report", "学習レポート"), blocks, subtitle)


def _cut_short(blocks: Sequence[Block]) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Table) and not block.report_only:
            yield Table(block.title, block.columns, block.rows[:MAX_ROWS_IN_TERMINAL])
            if (more := len(block.rows) - MAX_ROWS_IN_TERMINAL) > 0:
                yield Paragraph(words.AND_MORE.format(count=more))
        else:
            yield block


def _score_findings(result: Retraining) -> Iterator[Block]:
    error, data = result.report.error, result.comparison.data
    if not result.comparison.is_held_out:
        bridges = len(data.bridges_of(data.scored))
        yield Notice(words.TOO_FEW.format(bridges=bridges, needed=MIN_BRIDGES_TO_HOLD_OUT))
    elif not error.cases:  # the bridges that were held out have only classes
        yield Notice(words.NO_SCORE_HELD_OUT)
    elif error.rules_are_worse or error.model_is_worse:
        by_rules = (Text("the updated rules", "更新後のルール"), error.rules)
        what, after = by_rules if error.rules_are_worse else (words.THE_MODEL, error.neuro)
        yield Notice(words.WORSE.format(before=error.before, after=after, what=what))
    else:
        held = len(data.bridges_of(result.comparison.counted.sum(axis=1) > 0))
        sentence = words.HELD_OUT if result.learned.model else words.HELD_OUT_OF_RULES
        yield Paragraph(sentence.format(held=held, **vars(error)))


def _findings(result: Retraining) -> Iterator[Block]:
    report, own = result.report, result.report.own_cases
    if report.scores or not report.classes:
        yield from _score_findings(result)
    if report.classes:
        yield from class_findings(report.classes)
    bridges, tests = (
        len({change.case for change in changes if change.milder})
        for changes in (report.class_changes, own.class_changes)
    )
    if bridges or tests:
        yield Notice(words.MILDER.format(bridges=bridges, own=tests))
    if members := {(c.case, c.member) for c in report.class_changes if c.milder and c.member}:
        whole = {c.case for c in report.class_changes if c.milder and not c.member}
        yield Notice(words.MILDER_MEMBERS.format(members=len(members), bridges=len(whole)))
    if failing := {failure.case for failure in own.new_failures}:
        yield Notice(words.FAILING.format(count=len(failing)))
    for fault in report.check_errors:
        yield Notice(words.CHECK_ERROR.format(**vars(fault)))


def _errors(result: Retraining) -> Iterator[Block]:
    report = result.report
    if not (report.scores and report.error.cases):
        return
    listed = [(Text("All goals", "全項目"), report.error)] if len(report.goals) > 1 else []
    listed += [(result.kb.label(goal), errors) for goal, errors in report.goals.items()]
    yield Heading(Text("Error against the teachers", "教師データとの誤差"))
    yield Table(
        Text(),
        [words.GOAL, words.CASES, words.BEFORE, words.RULES, words.MODEL, words.SCATTER],
        [
            (
                label,
                e.cases,
                *(
                    None if isnan(x) else round(x, 1)
                    for x in (e.before, e.rules, e.neuro, e.experts)
                ),
            )
            for label, e in listed
        ],
    )
    yield Paragraph(words.HOW_MEASURED)
    if result.comparison.is_held_out:
        yield Paragraph(words.THEN_ALL)
    yield Plot(words.AGREEMENT, partial(_draw_agreement, result.comparison), (6.8, 2.6))
    if not result.learned.model:
        return
    yield Table(
        words.DISTANCES,
        [words.GOAL, words.BEFORE, words.MODEL],
        [(label, round(e.distance_before, 3), round(e.distance_neuro, 3)) for label, e in listed],
        report_only=bool(report.held_out_bridges),
    )


def _draw_agreement(comparison: ModelComparison, figure: Any, lang: Language) -> None:
    counted = comparison.counted
    shown = slice(None, None, counted.sum() // MAX_POINTS_PLOTTED + 1)
    panels = {
        words.BEFORE: comparison.before,
        words.RULES: comparison.rules,
        words.MODEL: comparison.neuro,
    }
    panels = {title: scores for title, scores in panels.items() if not isnan(scores[counted].sum())}
    targets = comparison.consensus.score[counted][shown]
    row = figure.subplots(1, len(panels), sharey=True)
    for axes, (title, scores) in zip(row, panels.items(), strict=True):
        axes.plot([0, 100], [0, 100], color="#888888", linewidth=0.8)
        axes.scatter(targets, scores[counted][shown], 9, alpha=0.5)
        axes.set(title=title[lang], xlabel=words.TEACHERS_SCORE[lang], aspect="equal")
    row[0].set_ylabel(SCORE[lang])


def _classes(report: TrainingReport) -> Iterator[Block]:
    own = report.own_cases
    yield Heading(Text("Changes of class", "判定区分の変化"))
    if not report.class_changes and not own.class_changes:
        yield Paragraph(Text("No case changes class.", "判定区分が変わる事例はありません。"))
    yield from _class_table(Text("The teachers' cases", "教師データの事例"), report.class_changes)
    yield from _class_table(words.OWN_CASES, own.class_changes)
    if own.new_failures:
        rows = [(f.case, f"{f.file}:{f.line}", f.message) for f in own.new_failures]
        yield Table(words.NEW_FAILURES, [words.CASE, words.PLACE, words.FAILURE], rows, True)


def _class_table(title: Text, changes: Sequence[ClassChange]) -> Iterator[Block]:
    columns = [words.CASE, words.BEFORE, Text("After", "学習後"), words.CHANGE, words.DECIDED_BY]
    rows = [
        (
            _with_values(c.case + Text(f" / {c.member}") if c.member else c.case, c.where),
            c.before or words.NO_CLASS,
            c.after or words.NO_CLASS,
            Text("MILDER", "軽くなる") if c.milder else Text("severer", "重くなる"),
            c.rule,
        )
        for c in changes
    ]
    if rows:
        yield Table(title, columns, rows)


def _with_values(name: Text, values: str) -> Text:
    return Text("{name} ({values})").format(name=name, values=values) if values else name


def _contradictions(report: TrainingReport) -> Iterator[Block]:
    yield Heading(Text("Teachers who contradict the rest", "他と矛盾する教師データ"))
    if outliers := [expert for expert in report.experts if expert.weight < 1]:
        yield Bullets([words.OUTLIER_EXPERT.format(**vars(expert)) for expert in outliers])
    if cases := report.contradicting_cases:
        yield Paragraph(words.OUTLIER_CASES)
        yield Table(
            Text(), [words.CASE, *_AGREEMENT_COLUMNS], [_agreement_row(case) for case in cases]
        )
    if not outliers and not cases:
        yield Paragraph(words.NO_CONTRADICTIONS)
    if report.experts:
        rows = [_agreement_row(expert) for expert in report.experts]
        yield Table(words.EXPERTS, [words.EXPERT, *_AGREEMENT_COLUMNS], rows, report_only=True)


def _agreement_row(teacher: TeacherAgreement) -> Sequence[Cell]:
    points = (round(teacher.bias, 1), round(teacher.gap, 1))
    return (teacher.name, teacher.scores, *points, round(teacher.weight, 2))


def _moves(result: Retraining) -> Iterator[Block]:
    report = result.report
    yield Heading(Text("Rules that moved", "変更されたルール"))
    if report.confirmed and result.learned.model:
        count = report.rules_made_more_certain
        yield Paragraph(words.MORE_CERTAIN.format(confirmed=report.confirmed, count=count))
    if not result.changes:
        yield Paragraph(Text("No rule moved.", "変更されたルールはありません。"))
        return
    yield Paragraph(words.MOVE_COUNT.format(count=len(result.changes)))
    sizes = {f"rule-{move.positions[0]}": _size(move) for move in report.rules_moved}
    rows = [
        (change.label, change.place, _from_to(change), change.cases)
        for change in sorted(result.changes, key=lambda change: -sizes.get(change.id, inf))
    ]
    yield Table(Text(), [words.RULE, words.PLACE, words.CHANGE, Text("Evidence", "根拠")], rows)


def _from_to(change: ProposedChange) -> Cell:
    if change.kind == "calibration":
        return Text("fitted anew", "新たに較正")
    if change.kind != "rule":
        return f"{change.before} → {change.after}"
    pairs = zip(change.before.split(", "), change.after.split(", "), strict=True)
    return ", ".join(f"{old} → {new.split()[-1]}" for old, new in pairs)


def _size(move: ParameterChange) -> float:
    return max(abs(new - move.before[kind]) / PRIOR_SCALE[kind] for kind, new in move.after.items())


def _record(report: TrainingReport) -> list[Block]:
    figures: list[tuple[Text, Cell]] = [
        (Text("Old rules", "元のルール"), f"{report.kb.id} ({report.kb.hash[:12]})"),
        (Text("New rules", "新しいルール"), f"{report.new_kb.id} ({report.new_kb.hash[:12]})"),
        *((Text(file.name), f"SHA-256 {file.sha256[:12]}") for file in report.teachers),
        (Text("Seed", "乱数シード"), str(report.seed)),
    ]
    return [Heading(Text("Record", "記録")), Figures(figures)]
