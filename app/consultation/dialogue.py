"""A consultation in the terminal, typed or piped."""

import io
import re
import sys
from collections.abc import Iterator
from dataclasses import replace

from rich.console import Console
from rich.padding import Padding

from spansage.consultation import member_dialogue, wording
from spansage.consultation.consultation import Consultation
from spansage.engine.consultation.checklists import checklist_of
from spansage.engine.consultation.questions import Question
from spansage.engine.consultation.state import ConsultationState
from spansage.engine.errors import InputError, Place, error_text
from spansage.engine.reading.decoding import decode, detect_encoding
from spansage.engine.reading.members import split_name
from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Language, Text
from spansage.render import words
from spansage.render.terminal import bullet, styled
from spansage.storage.errors import Conflict

_STDIN = Text("standard input", "標準入力")
_HOW_TO = Text(
    "Type an answer, or: ? (don't know), why, back, list, quit. FACT = VALUE gives or changes any"
    " fact.",
    "回答を入力してください。?（不明）、why（理由）、back（戻る）、list（一覧）、quit（中断）も使えます。"
    "「項目名 = 値」で任意の項目を入力・変更できます。",
)
_OPTIONAL = Text("Optional facts, which are not asked", "任意項目（質問されません）")
_ANYTHING_ELSE = Text(
    "Press Enter for the result, or change an answer.",
    "Enter で結果を表示します。回答を変更することもできます。",
)
_UNUSED = Text(
    "No question was left for line {number}, so it and any later lines were not used.",
    "{number}行目以降は、対応する質問がないため使用していません。",
)
_COMMANDS = {"なぜ": "why", "理由": "why", "戻る": "back", "一覧": "list", "中断": "quit"}
_ASSIGNMENT = re.compile(r"((?:[^=:]+\.)?\w[\w-]*)\s*[=:]\s*(.*)")


def input_lines() -> Iterator[str]:
    """Yield standard input in any encoding, line by line so that a program can converse."""
    if sys.stdin.isatty():
        yield from sys.stdin
        return
    stream = sys.stdin.buffer
    for number, line in enumerate(stream, 1):
        if detect_encoding(line).startswith(("utf-16", "utf-32")):
            line += stream.read()
        try:
            text = decode(line, _STDIN.en)
        except InputError as error:
            raise InputError(_STDIN + Text(f":{number}: ") + error.faults[0].text) from None
        yield from io.StringIO(text)


def _needs_no_question(word: str) -> bool:
    return word in ("back", "list", "help") or bool(_ASSIGNMENT.fullmatch(word))


class Dialogue:
    """The questions and answers of one consultation in the terminal."""

    def __init__(
        self, consultation: Consultation, console: Console, lang: Language, interactive: bool
    ) -> None:
        self.consultation, self.console = consultation, console
        self.lang, self.interactive = lang, interactive
        self._shown_state: ConsultationState | None = None
        self._part: Text | None = None
        self._member: str | None = None  # the one that the inspector chose to go to
        self._ticked_at = -1  # the revision at which a checklist was last answered

    def run(self, lines: Iterator[str]) -> None:
        """Read lines until the end or "quit". Lines after the last question may change answers."""
        self._print_help()
        self._prompt()
        for number, raw in enumerate(lines, 1):
            line = normalise(re.sub(r"(^|\s)#.*", "", raw))
            word = _COMMANDS.get(line, line.casefold())
            if not self.interactive:
                if not line:
                    continue
                self.console.print(styled(line))
            if word == "quit":
                break
            command = member_dialogue.command_of(self.consultation.kb, line)
            if not (self._state().question or command or _needs_no_question(word)):
                self._print(_UNUSED.format(number=number) if line else Text(), "yellow")
                break
            try:
                if command:
                    self._manage_members(*command)
                else:
                    self._act(word, line)
            except InputError as error:
                self._refuse(error, number)
            self._prompt()
        self.console.print()

    def _state(self) -> ConsultationState:
        state = self.consultation.state(member=self._member)
        if state.question and self._ticked_at == self.consultation.record.revision:
            return replace(state, question=replace(state.question, checklist=()))
        return state

    def _print_help(self) -> None:
        self._print(_HOW_TO, "dim")
        self._print(member_dialogue.HOW_TO if self.consultation.kb.member_types else Text(), "dim")

    def _manage_members(self, verb: str, rest: str) -> None:
        if verb == "members":
            self._print_members(self._state())
        elif verb == "go":
            self.consultation.checklist(rest)  # refuses an unknown member
            self._member = rest
        else:
            self.consultation = member_dialogue.changed(self.consultation, verb, rest)

    def _print_members(self, state: ConsultationState) -> None:
        rows = member_dialogue.member_lines(self.consultation.kb, state, self.lang)
        self._print_items(wording.MEMBERS, rows)
        self._print_items(wording.LACKING, [label[self.lang] for label in state.lacking])

    def _refuse(self, error: InputError, number: int) -> None:
        # Asking again would put each later line of a pipe to the wrong question.
        if not self.interactive:
            raise InputError(error_text(error), Place(_STDIN[self.lang], number))
        self._print(error_text(error), "red")
        if isinstance(error, Conflict):
            self.consultation = self.consultation.reloaded()

    def _act(self, word: str, line: str) -> None:
        before, question = self.consultation, self._state().question
        if word == "list":
            self._list()
        elif word == "back":
            self.consultation = before.back()
            self._member = split_name(before.last_answers()[0])[0]
        elif (assigned := _ASSIGNMENT.fullmatch(line)) and not self._is_choice(question, line):
            self.consultation = before.answer(*assigned.groups())
            if withdrawn := self.consultation.findings_withdrawn_since(before):
                self._print_items(
                    wording.WITHDRAWN, [before.kb.label(n)[self.lang] for n in withdrawn]
                )
        elif question is None or word in ("", "help"):
            self._print_help()
        elif word == "why":
            self._print_items(Text(), [reason[self.lang] for reason in question.why])
        elif question.checklist:
            self.consultation = member_dialogue.tick(before, question.checklist, line)
            self._ticked_at = self.consultation.record.revision
        else:
            self.consultation = before.answer(question.fact, self._menu(question).get(word, line))

    def _is_choice(self, question: Question | None, line: str) -> bool:
        """Return whether the line is a choice's label, as "a: none" looks like an assignment."""
        options = self.consultation.kb.facts[question.fact].options if question else {}
        return any(line in (normalise(o.en), normalise(o.ja)) for o in options.values())

    def _menu(self, question: Question) -> dict[str, str]:
        fact = self.consultation.kb.facts[question.fact]
        # Yes and no are chosen by letter, because 1 already means yes.
        keys = [name[0] for name in fact.options] if fact.type else wording.menu_keys(fact)
        return dict(zip(keys, fact.options, strict=True))

    def _prompt(self) -> None:
        state = self._state()
        if state != self._shown_state:
            self._print_member_changes(state, self._shown_state)
            self._print_changes(state, self._shown_state)
            if state.question:
                self._ask(state.question, state)
            else:
                self.console.print()
                self._print_items(wording.LACKING, [text[self.lang] for text in state.lacking])
                self._print(wording.FINISHED, "bold")
                self._print(_ANYTHING_ELSE if self.interactive else Text(), "dim")
            self._shown_state = state
        self.console.print("> ", end="")

    def _print_member_changes(
        self, now: ConsultationState, before: ConsultationState | None
    ) -> None:
        old = before.members if before else {}
        if old.keys() != now.members.keys():
            self._print_items(wording.DROPPED, [name for name in old if name not in now.members])
            self._print_members(now)
            self._print(member_dialogue.HOW_TO if now.members and not old else Text(), "dim")
            return
        for name, member in now.members.items():
            if member.verdict.class_ and member.verdict != old[name].verdict:
                self._print(Text(f"{name}: ") + words.headline(member.verdict), "bold")

    def _print_changes(self, now: ConsultationState, before: ConsultationState | None) -> None:
        given = before.advice if before else {}
        self._print_items(
            words.ADVICE, [t[self.lang] for r, t in now.advice.items() if r not in given]
        )
        known = before.facts if before else {}
        fresh = (name for name in now.calculated if known.get(name) != now.facts[name])
        self._print_items(wording.CALCULATED, [self._finding(name, now) for name in fresh])
        old_doubts = before.verdict.doubts if before else []
        self._print_items(
            words.DOUBTS, [d.text[self.lang] for d in now.verdict.doubts if d not in old_doubts]
        )
        had_class = before is not None and before.verdict.class_ is not None
        if (now.verdict.class_ or had_class) and not (before and before.verdict == now.verdict):
            self._print(words.headline(now.verdict), "bold reverse")
        if now.settled and now.question and not (before and before.settled):
            self._print(wording.SETTLED, "green")

    def _ask(self, question: Question, state: ConsultationState) -> None:
        kb, lang = self.consultation.kb, self.lang
        fact = kb.facts[question.fact]
        self.console.print()
        if member := split_name(question.fact)[0]:
            part = wording.member_label(kb, state.members[member])
        else:
            part = wording.part_label(kb, fact.part)
        if member or part != self._part:
            self._part = part
            self._print(part, "bold underline")
        if question.checklist and (checklist := checklist_of(kb)):
            self._print(checklist.ask, "bold")
            for line in member_dialogue.checklist_lines(kb, question.checklist, lang):
                self.console.print(styled(f"  {line}"))
            return
        self.console.print(styled(fact.ask[lang], "bold") + styled(f" [{question.fact}]", "dim"))
        if fact.help:
            self.console.print(Padding(styled(fact.help[lang], "dim"), (0, 0, 0, 2), expand=False))
        for key, choice in self._menu(question).items():
            self.console.print(styled(f"  {key}  {fact.options[choice][lang]}"))
        if not fact.options:
            self.console.print(styled(f"  {wording.number_hint(fact)[lang]}"))

    def _list(self) -> None:
        kb, state = self.consultation.kb, self.consultation.state()
        answers = self.consultation.record.answers
        names = sorted(answers, key=lambda name: split_name(name)[0] or "")
        self._print_items(Text(), [f"{self._finding(name, state)} [{name}]" for name in names])
        optional = [
            f"{kb.label(name)[self.lang]} [{'ID.' if fact.of else ''}{name}] "
            + (", ".join(fact.options) or fact.unit or "")
            for name, fact in kb.facts.items()
            if fact.ask and fact.optional and name not in answers
        ]
        self._print_items(_OPTIONAL, optional)

    def _finding(self, name: str, state: ConsultationState) -> str:
        kb = self.consultation.kb
        value = wording.shown(kb.facts[name], state.facts.get(name))
        return f"{kb.label(name)[self.lang]}: {value[self.lang]}"

    def _print_items(self, title: Text, items: list[str]) -> None:
        if items:
            self._print(title, "cyan")
            for item in items:
                self.console.print(bullet(item))

    def _print(self, text: Text, style: str) -> None:
        if text:
            self.console.print(styled(text[self.lang], style))
