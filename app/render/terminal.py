"""A diagnosis in the terminal: the verdict and its reasons first, then the goal tree."""

import re
from collections.abc import Iterable, Iterator

from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text as Styled

from spansage.engine.explanation.results import (
    Diagnosis,
    DoubtResult,
    FiredRule,
    GoalResult,
    SolverRun,
    Source,
    Unknown,
)
from spansage.engine.text import Language, Text
from spansage.render import members, words

_BAR_CELLS = 10
MAX_LISTED = 5
_GRADE_STYLES = dict(
    zip(words.GRADE_LABELS, ("bold red", "red", "yellow", "green", "green"), strict=True)
)
_FUZZINESS_COLUMN = Text("uncert.", "不確かさ")
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def styled(text: str, style: str = "") -> Styled:
    """Return text for the terminal, with markup and control codes made harmless."""
    return Styled(_CONTROL.sub(" ", text), style)


def _bar(fraction: float) -> str:
    filled = round(fraction * _BAR_CELLS)
    return "█" * filled + "·" * (_BAR_CELLS - filled)


def bullet(text: str, *details: str) -> Table:
    """Return a list item, with dimmed lines of detail under it."""
    item = Table.grid(padding=(0, 1))
    item.add_column()
    item.add_column(overflow="fold")
    item.add_row("-", styled(text))
    for detail in filter(None, details):
        item.add_row("", styled(detail, "dim"))
    return item


class TerminalReport:
    """The printer of one diagnosis in the terminal."""

    def __init__(self, console: Console, result: Diagnosis, lang: Language) -> None:
        self.console, self.result, self.lang = console, result, lang

    def summary(self, *, explained: bool = False) -> None:
        """Print the verdict, the goal tree, the advice and what to inspect next.

        `explained` adds the rules and answers behind every known goal that has its own.
        """
        result = self.result
        self.verdict()
        if result.verdict.in_scope:
            self._section(words.GOALS, [*self._bounds(result.goals.values()), self._goal_tree()])
        for goal in result.goals.values() if explained else ():
            tables = (source for source in goal.sources if source.kind == "table" and source.known)
            self._section(goal.label, map(self._source, tables))
        self._section(words.SOLVERS, map(self._solver_run, result.solver_runs))
        self._section(words.OUTLOOK, self._outlook())
        self._section(words.ADVICE, self._rules(result.advice))
        self._section(words.DISAGREEMENTS, self._disagreements(result.goals.values()))
        self._section(words.INSPECT_NEXT, self._unknowns(result.inspect_next))
        self._section(words.NOTES, (bullet(note[self.lang]) for note in words.other_notes(result)))
        self._footer()

    def verdict(self) -> None:
        """Print the class, its reasons, and what a full verdict still needs."""
        self._headline()
        self._grounds()
        self._section(words.STILL_NEEDED, self._missing())

    def _headline(self) -> None:
        verdict, lang = self.result.verdict, self.lang
        if self.result.id:
            self.console.print(styled(self.result.id, "bold"))
        self.console.print(styled(words.headline(verdict)[lang], "bold reverse"))
        if verdict.meaning and (verdict.complete or verdict.is_severest):
            self.console.print(styled(verdict.meaning[lang]))
        if member := members.governing(self.result):
            named = members.labelled(members.GOVERNED_BY, members.member_name(member))
            self.console.print(styled(named[lang], "bold"))

    def _grounds(self) -> None:
        verdict = self.result.verdict
        self._section(words.REASONS, self._rules(words.deciding_reasons(verdict)))
        self._section(words.DOUBTS, map(self._doubt, verdict.doubts))

    def _missing(self) -> Iterator[RenderableType]:
        for need in members.shared_needs(self.result):
            yield bullet(members.need_text(need)[self.lang], ", ".join(need.facts))

    def explanation(self, name: str) -> None:
        """Print the rules and answers behind one goal."""
        goal, lang = self.result.goals[name], self.lang
        self.console.print(styled(f"{goal.label[lang]} ({name})", "bold"))
        if goal.member:
            self.console.print(styled(members.WORST_MEMBER.format(id=goal.member)[lang]))
        if goal.because:
            self.console.print(styled(goal.because[lang], "dim"))
        for caution in self._bounds([goal]):
            self.console.print(caution)
        self.console.print(self._figures(goal) if goal.known else styled(words.UNKNOWN[lang]))
        self._section(words.COMBINED_BY[goal.combine], map(self._source, goal.sources))
        self._section(words.SOLVERS, map(self._solver_run, self._runs_behind(goal)))
        self._section(words.DISAGREEMENTS, self._disagreements([goal]))
        self._section(words.INSPECT_NEXT, self._unknowns(goal.unknowns))
        self._footer()

    def _section(self, title: Text, items: Iterable[RenderableType]) -> None:
        if listed := list(items):
            self.console.print()
            self.console.print(styled(title[self.lang], "bold underline"))
            for item in listed:
                self.console.print(item)

    def _bounds(self, goals: Iterable[GoalResult]) -> Iterator[RenderableType]:
        if any(goal.upper_bound for goal in goals):
            yield styled(words.UPPER_BOUNDS[self.lang], "yellow")

    def _rules(self, rules: Iterable[FiredRule]) -> Iterator[Table]:
        for shared in members.shared_rules(rules):
            found = members.rule_findings(self.result, shared, self.lang)
            yield bullet(members.rule_text(shared)[self.lang], found)

    def _doubt(self, doubt: DoubtResult) -> Table:
        return bullet(doubt.text[self.lang], words.findings(self.result, doubt.facts, self.lang))

    def _solver_run(self, run: SolverRun) -> Table:
        lang, known = self.lang, self.result.facts
        inputs = run.study or words.findings(self.result, run.inputs, lang)
        return bullet(
            f"{run.title[lang]} ({run.solver}) {run.failure[lang]}",
            f"{words.INPUTS[lang]}: {inputs}",
            *(f"{known[name].label[lang]}: {known[name].shown[lang]}" for name in run.facts),
            *(f"{words.WARNING[lang]}: {warning[lang]}" for warning in run.warnings),
            *(f"{words.ASSUMED[lang]}: {assumed[lang]}" for assumed in run.assumed),
        )

    def _runs_behind(self, goal: GoalResult) -> list[SolverRun]:
        known = self.result.facts
        read = [name for source in goal.sources for name in source.facts if name in known]
        behind = {*read, *(origin for name in read for origin in known[name].basis)}
        return [run for run in self.result.solver_runs if run.failure or behind & {*run.facts}]

    def _goal_tree(self) -> Table:
        table = Table(box=None, pad_edge=False, padding=(0, 1, 0, 0), header_style="dim")
        table.add_column(overflow="fold")
        table.add_column(justify="right", no_wrap=True)
        table.add_column(words.SCORE[self.lang], no_wrap=True)
        table.add_column(no_wrap=True)
        table.add_column(_FUZZINESS_COLUMN[self.lang], justify="right", no_wrap=True)
        table.add_column(words.ANSWERED[self.lang], justify="right", no_wrap=True)
        shown: set[str] = set()

        def add(name: str, lead: str, indent: str) -> None:
            shown.add(name)
            goal = self.result.goals[name]
            branch = Table.grid()
            branch.add_column(no_wrap=True, min_width=len(lead))
            branch.add_row(lead, label := styled(goal.label[self.lang]))
            table.add_row(branch if lead else label, *self._goal_cells(goal))
            # A goal that feeds several others is shown once, under the first.
            children = [child for child in goal.children if child not in shown]
            shown.update(children)
            for child in children if goal.answered else ():
                joint, stem = ("└ ", "  ") if child == children[-1] else ("├ ", "│ ")
                add(child, indent + joint, indent + stem)

        for name in self.result.top_goals:
            add(name, "", "")
        return table

    def _goal_cells(self, goal: GoalResult) -> list[RenderableType]:
        if goal.grade is None:
            return ["?", "", styled(words.UNKNOWN[self.lang], "dim")]
        grade = words.grade_word(goal.grade, goal.upper_bound, goal.rating)[self.lang]
        is_withheld = words.is_withheld(goal.grade, goal.upper_bound)
        meter = styled(_bar(goal.score / 100), "dim" if is_withheld else _GRADE_STYLES[goal.grade])
        score = words.figure(goal.score, goal.upper_bound)
        return [score, meter, grade, f"{goal.fuzziness:.2f}", f"{goal.answered:.0%}"]

    def _outlook(self) -> Iterator[RenderableType]:
        result, lang = self.result, self.lang
        for label, texts in words.outlook(result):
            yield bullet(f"{label[lang]}: {' / '.join(text[lang] for text in texts)}")
        for caveat in {life.caveat for life in result.remaining_life.values() if life.caveat}:
            yield Padding(styled(caveat[lang], "dim"), (0, 0, 0, 2))

    def _disagreements(self, goals: Iterable[GoalResult]) -> Iterator[RenderableType]:
        found = [(goal, pair) for goal in goals for pair in goal.disagreements]
        for goal, pair in sorted(found, key=lambda entry: -entry[1].gap)[:MAX_LISTED]:
            yield bullet(
                f"{goal.label[self.lang]}: {pair.shown[self.lang]}",
                words.findings(self.result, pair.worse_facts[:MAX_LISTED], self.lang),
            )

    def _unknowns(self, unknowns: list[Unknown]) -> Iterator[RenderableType]:
        for unknown in unknowns[:MAX_LISTED]:
            label, impact = unknown.label[self.lang], words.impact(unknown)[self.lang]
            yield bullet(f"{label} ({unknown.fact}): {impact}")

    def _figures(self, goal: GoalResult) -> Table:
        table, lang = Table.grid(padding=(0, 2)), self.lang
        weakest = goal.weakest_link
        assert weakest is not None
        table.add_row(words.SCORE[lang], words.figure(goal.score, goal.upper_bound, 1))
        table.add_row(words.WEAKEST_LINK[lang], words.figure(weakest, goal.upper_bound, 1))
        table.add_row(words.FUZZINESS[lang], f"{goal.fuzziness:.2f}")
        table.add_row(words.CONFLICT[lang], f"{goal.conflict:.2f}")
        is_withheld = goal.grade and words.is_withheld(goal.grade, goal.upper_bound)
        for grade, fraction in () if is_withheld else goal.grades.items():
            table.add_row(words.GRADE_LABELS[grade][lang], f"{fraction:.2f}", _bar(fraction))
        return table

    def _source(self, source: Source) -> Table:
        lang = self.lang
        title = f"{source.label[lang]} ({source.id})"
        if not source.known:
            return bullet(f"{title}: {words.UNKNOWN[lang]}")
        title += f": {source.level:.1f}, {words.CERTAINTY[lang]} {source.certainty:.2f}"
        rules = (
            f"{words.RULE[lang]} {rule.number} ({rule.place}), {words.STRENGTH[lang]} "
            f"{rule.strength:.2f}: {rule.shown[lang]} -> {rule.peak:g} {rule.because[lang]}"
            for rule in source.rules
        )
        return bullet(
            f"{title} ({words.GOVERNS[lang]})" if source.governs else title,
            words.findings(self.result, source.facts, lang),
            *rules,
            source.because[lang],
            f"{words.SOURCE[lang]}: {source.source[lang]}" if source.source else "",
        )

    def _footer(self) -> None:
        result, lang = self.result, self.lang
        stamp = f"{words.KNOWLEDGE_BASE[lang]}: {result.kb.id} ({result.kb.hash[:12]})"
        lines = filter(None, (stamp, result.notice[lang], words.SUPPORTS_JUDGEMENT[lang]))
        self.console.print()
        self.console.print(styled("\n".join(lines), "dim"))
