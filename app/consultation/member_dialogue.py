"""What is typed and printed about members in the terminal's dialogue."""

import re
from collections.abc import Iterator, Sequence

from spansage.consultation import wording
from spansage.consultation.consultation import Consultation
from spansage.engine.consultation.proposals import place_facts
from spansage.engine.consultation.state import ConsultationState
from spansage.engine.errors import InputError
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import UNKNOWN_WORDS
from spansage.engine.reading.members import split_name
from spansage.engine.text import Language, Text
from spansage.render import words

HOW_TO = Text(
    "For members: members (list them), add TYPE [ID] [FACT=VALUE], remove ID, go ID, and "
    "ID.FACT = VALUE. add alone adds those that are lacking.",
    "部材の操作：members（部材一覧）、add 種類 [番号] [項目名=値]（追加）、remove 番号（削除）、"
    "go 番号（移動）、「番号.項目名 = 値」。add だけなら不足している部材を追加します。",
)
_NUMBERS = Text("Type their numbers, such as 1 3.", "番号を「1 3」のように入力してください。")
_ADD_USAGE = Text(
    "write: add TYPE, then an id if you wish, then facts such as {fact}=1",
    "「add 種類 番号 {fact}=1」の形で入力してください（番号と項目は省略できます）",
)
_TO_GO = Text(" (to be asked)", "（未回答あり）")
_VERBS = {"部材": "members", "追加": "add", "削除": "remove", "移動": "go"}


def command_of(kb: KnowledgeBase, line: str) -> tuple[str, str] | None:
    """Return the verb and the rest of a line that is a command on members."""
    first, _, rest = line.partition(" ")
    verb, rest = _VERBS.get(first, first.casefold()), rest.strip()
    is_command = kb.member_types and verb in _VERBS.values() and not rest.startswith(("=", ":"))
    return (verb, rest) if is_command else None


def changed(consultation: Consultation, verb: str, rest: str) -> Consultation:
    """Carry out `add` or `remove`."""
    if verb == "remove":
        return consultation.remove_member(rest)
    if not rest:
        return consultation.with_needed_members()
    member_type, *others = re.sub(r"\s*=\s*", "=", rest).split()
    facts = dict(word.split("=", 1) for word in others if "=" in word)
    if len(ids := [word for word in others if "=" not in word]) > 1:
        example = next(iter(place_facts(consultation.kb)), "FACT")
        raise InputError(_ADD_USAGE.format(fact=example))
    return consultation.add_member(member_type, ids[0] if ids else None, facts)


def tick(consultation: Consultation, items: Sequence[str], line: str) -> Consultation:
    """Answer a checklist with a line of numbers or ids, "none" or "don't know"."""
    member = split_name(items[0])[0] or ""
    if line.casefold() in UNKNOWN_WORDS:
        return consultation.tick(member, None)
    menu = {str(number): name for number, name in enumerate(items, 1)}
    typed = [] if line.casefold() in ("0", "none", "なし") else re.findall(r"[^\s,、;.]+", line)
    return consultation.tick(member, [menu.get(word, word) for word in typed])


def checklist_lines(kb: KnowledgeBase, items: Sequence[str], lang: Language) -> Iterator[str]:
    """Yield a numbered line for each item, and then how to answer."""
    for number, name in enumerate(items, 1):
        fact = split_name(name)[1]
        yield f"{number:>2}  {kb.label(fact)[lang]} [{fact}]"
    yield f"{_NUMBERS[lang]} {wording.UNTICKED[lang]}"


def member_lines(kb: KnowledgeBase, state: ConsultationState, lang: Language) -> list[str]:
    """Return a line for each member, with its class so far."""
    lines = []
    for member in state.members.values():
        label = wording.member_label(kb, member)
        if member.verdict.class_ or not member.pending:
            label += Text(": ", "：") + words.headline(member.verdict)
        lines.append((label + _TO_GO if member.pending else label)[lang])
    return lines
