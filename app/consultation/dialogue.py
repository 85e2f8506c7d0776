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
from spansage.engine.errors import InputError, Place
from spansage.engine.reading.decoding import decode, detect_encoding
from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Language, Text
from spansage.render import words
from spansage.render.terminal import bullet, styled
from spansage.storage.errors import Conflict

STDIN = "standard input"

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
    """A pipe may bring any encoding. It is read a line at a time, for a program that converses."""
    if sys.stdin.isatty():
        yield from sys.stdin
        return
    stream = sys.stdin.buffer
    for number, line in enumerate(stream, 1):
        if detect_encoding(line).startswith(("utf-16", "utf-32")):
            line += stream.read()
        try:
            text = decode(line, STDIN)
        except InputError as error:
            raise InputError(error.faults[0].message, Place(STDIN, number)) from None
        yield from io.StringIO(text)


def _needs_no_question(word: str) -> bool:
    return word in ("back", "list", "help") or bool(_ASSIGNMENT.fullmatch(word))


class Dialogue:
    def __init__(
        self, sitting: Consultation, console: Console, lang: Language, typed: bool
    ) -> None:
        self.sitting, self.console, self.lang, self.typed = sitting, console, lang, typed
        self.told: ConsultationState | None = None
        self.part: Text | None = None

    def run(self, lines: Iterator[str]) -> None:
        """Until the input ends or says quit. Lines after the last question may change answers."""
        self._say(_HOW_TO, "dim")
        self._prompt()
        for number, raw in enumerate(lines, 1):
            line = normalise(re.sub(r"(^|\s)#.*", "", raw))
            word = _COMMANDS.get(line, line.casefold())
            if not self.typed:
                if not line:
                    continue
                self.console.print(styled(line))
            if word == "quit":
                break
            if not (self.sitting.standing().question or _needs_no_question(word)):
                self._say(_UNUSED.format(number=number) if line else Text(), "yellow")
                break
            try:
                self._act(word, line)
            except InputError as error:
                self._refuse(error, number)
            self._prompt()
        self.console.print()

    def _refuse(self, error: InputError, number: int) -> None:
        # Asking again would put each later line of a pipe to the wrong question.
        if not self.typed:
            raise InputError(str(error), Place(STDIN, number))
        self._say(Text(str(error)), "red")
        if isinstance(error, Conflict):
            self.sitting = Consultation.open(self.sitting.database, self.sitting.record.id)

    def _act(self, word: str, line: str) -> None:
        before, question = self.sitting, self.sitting.standing().question
        if word == "list":
            self._list()
        elif word == "back":
            self.sitting = before.back()
        elif (assigned := _ASSIGNMENT.fullmatch(line)) and not self._is_choice(question, line):
            self.sitting = before.answer(*assigned.groups())
            if withdrawn := self.sitting.withdrawn_since(before):
                self._items(wording.WITHDRAWN, [before.kb.label(n)[self.lang] for n in withdrawn])
        elif question is None or word in ("", "help"):
            self._say(_HOW_TO, "dim")
        elif word == "why":
            self._items(Text(), [reason[self.lang] for reason in question.why])
        else:
            self.sitting = before.answer(question.fact, self._menu(question).get(word, line))

    def _is_choice(self, question: Question | None, line: str) -> bool:
        """A label such as "a: none" looks like an assignment."""
        options = self.sitting.kb.facts[question.fact].options if question else {}
        return any(line in (normalise(o.en), normalise(o.ja)) for o in options.values())

    def _menu(self, question: Question) -> dict[str, str]:
        fact = self.sitting.kb.facts[question.fact]
        # To number yes and no would give 1 two meanings.
        keys = [name[0] for name in fact.options] if fact.type else wording.menu_keys(fact)
        return dict(zip(keys, fact.options, strict=True))

    def _prompt(self) -> None:
        standing = self.sitting.standing()
        if standing != self.told:
            self._news(standing, self.told)
            if standing.question:
                self._ask(standing.question)
            else:
                self.console.print()
                self._say(wording.FINISHED, "bold")
                self._say(_ANYTHING_ELSE if self.typed else Text(), "dim")
            self.told = standing
        self.console.print("> ", end="")

    def _news(self, now: ConsultationState, before: ConsultationState | None) -> None:
        given = before.advice if before else {}
        self._items(words.ADVICE, [t[self.lang] for r, t in now.advice.items() if r not in given])
        known = before.facts if before else {}
        fresh = (name for name in now.calculated if known.get(name) != now.facts[name])
        self._items(wording.CALCULATED, [self._finding(name, now) for name in fresh])
        said = before.verdict.doubts if before else []
        self._items(words.DOUBTS, [d.text[self.lang] for d in now.verdict.doubts if d not in said])
        had_class = before is not None and before.verdict.class_ is not None
        if (now.verdict.class_ or had_class) and not (before and before.verdict == now.verdict):
            self._say(words.headline(now.verdict), "bold reverse")
        if now.settled and now.question and not (before and before.settled):
            self._say(wording.SETTLED, "green")

    def _ask(self, question: Question) -> None:
        kb, lang = self.sitting.kb, self.lang
        fact = kb.facts[question.fact]
        self.console.print()
        if (part := wording.part_label(kb, fact.part)) != self.part:
            self.part = part
            self._say(part, "bold underline")
        self.console.print(styled(fact.ask[lang], "bold") + styled(f" [{question.fact}]", "dim"))
        if fact.help:
            self.console.print(Padding(styled(fact.help[lang], "dim"), (0, 0, 0, 2), expand=False))
        for key, choice in self._menu(question).items():
            self.console.print(styled(f"  {key}  {fact.options[choice][lang]}"))
        if not fact.options:
            self.console.print(styled(f"  {wording.number_hint(fact)[lang]}"))

    def _list(self) -> None:
        kb, standing = self.sitting.kb, self.sitting.standing()
        answers = self.sitting.record.answers
        self._items(Text(), [f"{self._finding(name, standing)} [{name}]" for name in answers])
        optional = [
            f"{kb.label(name)[self.lang]} [{name}] {', '.join(fact.options) or fact.unit or ''}"
            for name, fact in kb.facts.items()
            if fact.ask and fact.optional and name not in answers
        ]
        self._items(_OPTIONAL, optional)

    def _finding(self, name: str, standing: ConsultationState) -> str:
        kb = self.sitting.kb
        value = wording.shown(kb.facts[name], standing.facts.get(name))
        return f"{kb.label(name)[self.lang]}: {value[self.lang]}"

    def _items(self, title: Text, items: list[str]) -> None:
        if items:
            self._say(title, "cyan")
            for item in items:
                self.console.print(bullet(item))

    def _say(self, text: Text, style: str) -> None:
        if text:
            self.console.print(styled(text[self.lang], style))
