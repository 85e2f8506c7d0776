"""The facts of an example as a case gives them, with a member where they need one."""

from collections.abc import Mapping
from typing import TypeVar

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER
from spansage.engine.reading.members import qualify

T = TypeVar("T")


def on_member(
    kb: KnowledgeBase, member_type: str | None, values: Mapping[str, T], number: int = 1
) -> dict[str, T]:
    """Return values with a member's facts under its id, and without those that its type lacks."""
    if member_type is None:
        return dict(values)
    member = f"{kb.member_types[member_type].code or member_type}{number:02}"
    own = {name: value for name, value in values.items() if not kb.types_of(name)}
    held = (name for name in values if member_type in (kb.types_of(name) or ()))
    first = sorted(held, key=lambda name: name != MEMBER)
    return own | {qualify(member, name): values[name] for name in first}


def as_case(
    kb: KnowledgeBase,
    example: Mapping[str, str | float],
    worse: Mapping[str, str | float],
    number: int = 1,
) -> tuple[dict[str, str | float], dict[str, str | float]]:
    """Return an example and its worsening, on a member of the type that has most of their facts."""
    holders = [types for name in example if (types := kb.types_of(name))]
    if not holders:
        return dict(example), dict(worse)
    fitting = max(kb.member_types, key=lambda name: sum(name in types for types in holders))
    kind = str(example.get(MEMBER, fitting))
    return on_member(kb, kind, {MEMBER: kind, **example}, number), on_member(
        kb, kind, worse, number
    )
