"""A consultation in the terminal, typed or piped."""

import io
import re
import sys
from collections.abc import Iterator

from rich.console import Console
from rich.padding import Padding

from spansage.consultation import wording
from spansage.consultation.consultation import Consultation
from spansage.engine.consultation.questions import Question
from spansage.engine.consultation.state import ConsultationState
from spansage.engine.errors import InputError, Place, error_text
from spansage.engine.reading.decoding import decode, detect_encoding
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
_ASSIGNMENT = re.compile(r"(\w[\w-]*)\s*[=:]\s*(.*)")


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

    def run(self, lines: Iterator[str]) -> None:
        """Read lines until the end or "quit". Lines after the last question may change answers."""
        self._print(_HOW_TO, "dim")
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
            if not (self.consultation.state().question or _needs_no_question(word)):
                self._print(_UNUSED.format(number=number) if line else Text(), "yellow")
                break
            try:
                self._act(word, line)
            except InputError as error:
                self._refuse(error, number)
            self._prompt()
        self.console.print()

    def _refuse(self, error: InputError, number: int) -> None:
        # Asking again would put each later line of a pipe to the wrong question.
        if not self.interactive:
            raise InputError(error_text(error), Place(_STDIN[self.lang], number))
        self._print(error_text(error), "red")
        if isinstance(error, Conflict):
            self.consultation = self.consultation.reloaded()

    def _act(self, word: str, line: str) -> None:
        before, question = self.consultation, self.consultation.state().question
        if word == "list":
            self._list()
        elif word == "back":
            self.consultation = before.back()
        elif (assigned := _ASSIGNMENT.fullmatch(line)) and not self._is_choice(question, line):
            self.consultation = before.answer(*assigned.groups())
            if withdrawn := self.consultation.withdrawn_since(before):
                self._print_items(
                    wording.WITHDRAWN, [before.kb.label(n)[self.lang] for n in withdrawn]
                )
        elif question is None or word in ("", "help"):
            self._print(_HOW_TO, "dim")
        elif word == "why":
            self._print_items(Text(), [reason[self.lang] for reason in question.why])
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
        state = self.consultation.state()
        if state != self._shown_state:
            self._print_changes(state, self._shown_state)
            if state.question:
                self._ask(state.question)
            else:
                self.console.print()
                self._print(wording.FINISHED, "bold")
                self._print(_ANYTHING_ELSE if self.interactive else Text(), "dim")
            self._shown_state = state
        self.console.print("> ", end="")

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

    def _ask(self, question: Question) -> None:
        kb, lang = self.consultation.kb, self.lang
        fact = kb.facts[question.fact]
        self.console.print()
        if (part := wording.part_label(kb, fact.part)) != self._part:
            self._part = part
            self._print(part, "bold underline")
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
        self._print_items(Text(), [f"{self._finding(name, state)} [{name}]" for name in answers])
        optional = [
            f"{kb.label(name)[self.lang]} [{name}] {', '.join(fact.options) or fact.unit or ''}"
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
