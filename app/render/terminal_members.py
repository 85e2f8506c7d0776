"""A diagnosis with members in the terminal: the bridge first, then its parts and the causes."""

from collections.abc import Iterator

from rich.console import Console, RenderableType
from rich.table import Table

from spansage.engine.explanation.results import Diagnosis, SummaryResult
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Language, Text
from spansage.render import members, summaries, words
from spansage.render.terminal import TerminalReport, bullet, styled

_FURTHER = Text(
    "{count} further members, none of them worse; --json and --out list them all",
    "ほかに{count}部材（上記より悪いものはなし）。--json や --out で全部材を確認できます",
)
_HOW_TO_EXPLAIN = Text(
    "diagnose --explain {id} shows a member's rules and answers.",
    "diagnose --explain {id} で、部材ごとの根拠となるルールと回答を確認できます。",
)


def terminal_report(
    console: Console, result: Diagnosis, lang: Language, kb: KnowledgeBase | None = None
) -> TerminalReport:
    """Return the printer that suits a result, with members or without."""
    if members.has_members(result):
        return MembersReport(console, result, lang, kb)
    return TerminalReport(console, result, lang)


class MembersReport(TerminalReport):
    """The printer of a diagnosis that has members."""

    def __init__(
        self, console: Console, result: Diagnosis, lang: Language, kb: KnowledgeBase | None
    ) -> None:
        super().__init__(console, result, lang)
        self.kb, self.classes = kb, members.class_order(result, kb)

    def summary(self, *, explained: bool = False) -> None:
        """Print the verdict, dangers, classes, causes, drafts, advice and what to inspect."""
        result, lang = self.result, self.lang
        self._headline()
        self._grounds()
        if dangers := result.summaries.get(members.DANGERS):
            self._section(dangers.label, self._dangers(dangers))
        self._section(members.GROUPS, self._groups())
        self._section(members.MEMBERS, self._members())
        self._section(summaries.CAUSES, self._causes())
        for name, summary in summaries.other_summaries(result).items():
            self._section(summary.label, self._summary_table(name, summary))
        self._section(words.SOLVERS, map(self._solver_run, result.solver_runs))
        self._section(words.OUTLOOK, self._outlook())
        self._section(words.ADVICE, self._rules(result.advice))
        self._section(words.STILL_NEEDED, self._missing())
        self._section(words.INSPECT_NEXT, self._unknowns(result.inspect_next))
        self._section(words.NOTES, (bullet(note[lang]) for note in words.other_notes(result)))
        self._footer()

    def _dangers(self, summary: SummaryResult) -> Iterator[RenderableType]:
        for name, value in summary.values.items():
            text = members.labelled(value.label, summaries.summary_value(value, name, self.kb))
            yield bullet(text[self.lang], *(t[self.lang] for t in summaries.summary_reasons(value)))
        if summary.note:
            yield styled(summary.note[self.lang], "dim")

    def _groups(self) -> Iterator[RenderableType]:
        table, lang = Table.grid(padding=(0, 2)), self.lang
        for fact, groups in members.shown_groups(self.result).items():
            for group in groups:
                class_ = members.class_name(group.class_, group.complete, self.classes)
                by = group.governing_member if group.class_ in self.classes[1:] else None
                name = members.group_name(fact, group)[lang]
                table.add_row(styled(name), styled(class_[lang], "bold"), styled(by or "", "dim"))
        if table.row_count:
            yield table

    def _members(self) -> Iterator[RenderableType]:
        (notable, sound), lang = members.notable_and_sound(self.result, self.classes), self.lang
        for member in notable[: members.MAX_MEMBERS_SHOWN]:
            class_ = members.class_name(member.class_, member.verdict.complete, self.classes)
            score = members.member_score(member)
            figures = [class_, *([words.SCORE + Text(f" {score}")] if score else [])]
            title = members.labelled(members.member_name(member), members.joined(figures))
            details = (members.member_findings(member, brief=True), *members.member_reasons(member))
            yield bullet(title[lang], *(text[lang] for text in details))
        if further := notable[members.MAX_MEMBERS_SHOWN :]:
            yield bullet(_FURTHER.format(count=len(further))[lang])
        if sound:
            class_ = members.class_name(self.classes[0], True, self.classes)
            yield bullet(members.labelled(members.counted_types(sound), class_)[lang])
        for member in [*notable, *sound][:1]:
            yield styled(_HOW_TO_EXPLAIN.format(id=member.id)[lang], "dim")

    def _causes(self) -> Iterator[RenderableType]:
        for cause in summaries.supported_causes(self.result):
            word = summaries.LIKELY if cause.likely else summaries.POSSIBLE
            figures = members.joined([word, summaries.cause_figures(cause)])
            details = (
                members.labelled(label, text)[self.lang]
                for label, texts in summaries.cause_details(cause)
                for text in texts
            )
            yield bullet(members.labelled(cause.label, figures)[self.lang], *details)
        if others := summaries.unsupported_causes(self.result):
            yield styled(others[self.lang], "dim")

    def _summary_table(self, name: str, summary: SummaryResult) -> Iterator[RenderableType]:
        lang, table = self.lang, Table(box=None, pad_edge=False, header_style="dim")
        if name == summaries.RATINGS:
            yield styled(summaries.DRAFT[lang], "yellow")
        for label in (Text(), *(value.label for value in summary.values.values())):
            table.add_column(styled(label[lang]), overflow="fold")
        for label, cells in summaries.summary_rows(self.result, summary, self.kb):
            table.add_row(*(styled(text[lang]) for text in (label, *cells)))
        yield table
        for value in summary.values.values():
            if reasons := summaries.summary_reasons(value):
                yield bullet(value.label[lang], *(text[lang] for text in reasons))
        if summary.note:
            yield styled(summary.note[lang], "dim")
