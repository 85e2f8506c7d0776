"""Which of each member's facts the Answers page lists."""

from collections.abc import Collection
from typing import NamedTuple

from spansage.consultation.consultation import Consultation
from spansage.engine.consultation.checklists import ABSENT, checklist_facts
from spansage.engine.consultation.views import rule_view
from spansage.engine.language.schema import MEMBER
from spansage.engine.reading.members import qualify


class MemberRows(NamedTuple):
    """A member's facts by qualified name: those to show, and those that are folded away."""

    shown: list[str]
    absent: list[str]  # the checklist's, which it does not have
    others: list[str]  # neither answered nor to be asked


def member_rows(consultation: Consultation, attached: Collection[str]) -> dict[str, MemberRows]:
    """Return the rows of each member."""
    kb, replies, tables = consultation.kb, consultation.replies, {}
    order = {name: position for position, name in enumerate(replies)}
    listed = set(checklist_facts(kb))
    for member in consultation.state().members.values():
        rows = tables[member.id] = MemberRows([], [], [])
        for fact in (fact for fact in rule_view(kb, member.type).facts if fact != MEMBER):
            name = qualify(member.id, fact)
            if fact in listed and member.facts.get(fact) == ABSENT and name not in attached:
                rows.absent.append(name)
            elif name in replies or name in attached or fact in member.pending:
                rows.shown.append(name)
            elif kb.facts[fact].ask:
                rows.others.append(name)
        rows.shown.sort(key=lambda name: order.get(name, len(order)))
    return tables
