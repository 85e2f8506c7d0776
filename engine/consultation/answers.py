"""Add, change and remove the answers of a consultation."""

from collections.abc import Iterator, Mapping, Sequence

from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.inference.forward import FactProvider
from spansage.engine.inference.needs import is_open
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER
from spansage.engine.reading.answers import Answer
from spansage.engine.reading.members import split_members, split_name

Replies = Mapping[str, Answer | None]
"""In the order given. None is "don't know": the fact stays unknown, and is not asked again."""

FactProviders = Mapping[str, FactProvider]


def known(replies: Replies) -> dict[str, Answer]:
    """Return the replies other than "don't know"."""
    return {name: answer for name, answer in replies.items() if answer is not None}


def replies_to_findings(cases: Sequence[Replies]) -> Findings:
    """Return the known replies of many consultations as findings."""
    return Findings.from_answers([known(case) for case in cases])


def with_answer(
    kb: KnowledgeBase, replies: Replies, name: str, answer: Answer | None, solvers: FactProviders
) -> Replies:
    """Add an answer, or change an earlier one and withdraw what followed from it."""
    changed = {**replies, name: answer}
    return _pruned(kb, replies, changed, solvers) if name in replies else changed


def without_answer(
    kb: KnowledgeBase, replies: Replies, name: str, solvers: FactProviders
) -> Replies:
    """Remove an answer, and withdraw the answers that followed from it."""
    changed = {other: answer for other, answer in replies.items() if other != name}
    is_last = list(changed) == list(replies)[:-1]
    return changed if is_last else _pruned(kb, replies, changed, solvers)


def _pruned(kb: KnowledgeBase, before: Replies, after: Replies, solvers: FactProviders) -> Replies:
    """Remove the answers to questions that the earlier answers no longer lead to."""
    was_asked = _open_in_turn(kb, before, solvers)
    while stale := (was_asked & after.keys()) - _open_in_turn(kb, after, solvers):
        after = {name: answer for name, answer in after.items() if name not in stale}
    return after


def _open_in_turn(kb: KnowledgeBase, replies: Replies, solvers: FactProviders) -> set[str]:
    """Return the questions that were open and unknown, given only the answers before them."""
    if not (turns := dict(_turns(replies))):
        return set()
    memory = evaluate(kb, replies_to_findings(list(turns.values())), solvers=solvers).memory
    facts = [split_name(name)[1] for name in turns]
    was_open = {fact: is_open(memory, fact) & ~memory.findings[fact].known for fact in set(facts)}
    return {name for turn, name in enumerate(turns) if was_open[facts[turn]][turn]}


def _turns(replies: Replies) -> Iterator[tuple[str, Replies]]:
    """Yield each answer's name and what came before it. A member is judged alone, as one row."""
    earlier: dict[str | None, dict[str, Answer | None]] = {None: {}}
    for owner, given in split_members(replies)[1].items():
        earlier[owner] = {MEMBER: given[MEMBER]}
    for name, answer in replies.items():
        member, fact = split_name(name)
        if member is None or fact != MEMBER:
            yield name, earlier[None] | earlier[member]
            earlier[member][fact] = answer
