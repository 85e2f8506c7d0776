"""Check what an inspector says of a consultation's members, and turn it into answers."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from spansage.engine.consultation.answers import Replies
from spansage.engine.consultation.checklists import ABSENT, checklist_facts
from spansage.engine.consultation.proposals import free_ids
from spansage.engine.errors import Fault, InputError, quote, raise_faults, suggest
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER
from spansage.engine.reading.answers import as_written, parse_answers, unknown_name
from spansage.engine.reading.members import MAX_MEMBERS, flatten_members, qualify, split_name
from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Text

REMOVE_INSTEAD = Text(
    "a member's type cannot be withdrawn; remove the member instead",
    "部材の種類は取り消せません。部材を削除してください",
)
_NO_SUCH_MEMBER = Text("there is no member {id}", "部材 {id} はありません")
_NO_MEMBERS = Text("these rules have no members", "この知識ベースは部材を扱いません")
_TAKEN = Text(
    "there is already a member {id}; give another id, or remove it first",
    "部材 {id} はすでにあります。別の番号を付けるか、先に削除してください",
)
_TOO_MANY = Text("a consultation may have {count:,} members at most", "部材は{count:,}個までです")
_NO_CHECKLIST = Text(
    "{id} has no checklist to answer at present", "{id} には現在回答できる選択項目がありません"
)
_NONE_TICKED = Text(
    "choose at least one; if it has none of these, go back and change the last answer",
    "1つ以上選んでください。どれもない場合は、戻って直前の回答を変更してください",
)
_ITEM = Text("item of the checklist", "選択項目")


def type_of(members: Mapping[str, str], member: str) -> str:
    """Return a listed member's type, or raise InputError."""
    if member not in members:
        raise InputError(_NO_SUCH_MEMBER.format(id=quote(member)) + suggest(member, members))
    return members[member]


def new_member(
    kb: KnowledgeBase,
    members: Collection[str],
    used_ids: Collection[str],
    member_type: Any,
    member: str | None,
    facts: Mapping[str, Any] | None,
) -> Mapping[str, Any]:
    """Return a new member's type and facts by their qualified names, or raise InputError."""
    member = normalise(member or "")
    if member in members:
        raise InputError(_TAKEN.format(id=quote(member)))
    if len(members) >= MAX_MEMBERS:
        raise InputError(_TOO_MANY.format(count=MAX_MEMBERS))
    kind = _read_type(kb, member_type)
    faults: list[Fault] = []
    entry = {"type": kind, "id": member or next(free_ids(kb, kind, used_ids)), "facts": facts}
    listing = flatten_members([entry], faults)
    raise_faults(faults)
    return listing


def _read_type(kb: KnowledgeBase, member_type: Any) -> str:
    if not kb.member_types:
        raise InputError(_NO_MEMBERS)
    answers = parse_answers(kb.facts, {MEMBER: member_type}, lone_member=True)
    return str(as_written(kb.facts[MEMBER], answers[MEMBER]))


def ticked(
    kb: KnowledgeBase,
    replies: Replies,
    member: str,
    items: Sequence[str],
    present: Iterable[str] | None,
) -> Replies:
    """Return the answers that a checklist gives: absent for each item that is not `present`."""
    if not items:
        raise InputError(_NO_CHECKLIST.format(id=quote(member)))
    if present is None:
        return dict.fromkeys(items)
    chosen, facts = {split_name(name)[1] for name in present}, [split_name(n)[1] for n in items]
    raise_faults([Fault(unknown_name(_ITEM, name, facts)) for name in sorted(chosen - {*facts})])
    earlier = (replies.get(qualify(member, name)) for name in checklist_facts(kb))
    if not chosen and all(answer in (None, ABSENT) for answer in earlier):
        raise InputError(_NONE_TICKED)
    return {qualify(member, name): ABSENT for name in facts if name not in chosen}
