"""The known facts of one case, and the notes on how its answers were taken."""

from collections.abc import Collection, Iterator, Mapping

from spansage.engine.explanation.results import Finding
from spansage.engine.inference.evaluation import Evaluation
from spansage.engine.inference.needs import is_open
from spansage.engine.reading.answers import Answer, as_written, describe
from spansage.engine.text import Text

_OVERRULED = Text(
    "{fact} was given as {given}, but other facts make it {derived}. The worse value is used.",
    "「{fact}」は{given}と入力されましたが、他の情報からは{derived}となります。悪い方の値を用います。",
)
_NOT_ASKED = Text(
    "{fact} was given as {given}, though no other answer leads to that question. "
    "It counts as given.",
    "「{fact}」は他の回答からは質問されない項目ですが、入力された{given}を用います。",
)
_UNCOVERED = Text(
    "No rule of the table {table} in {goal} covers these answers, so they are not judged.",
    "「{goal}」の表 {table} には今回の回答に当てはまるルールがなく、評価されていません。",
)


def known_facts(record: Evaluation, names: Collection[str]) -> dict[str, Finding]:
    """Return those of the named facts that are known in a one-case evaluation, with its origin."""
    kb, findings = record.memory.kb, record.memory.findings
    last_steps = {name: step for step, name, _ in record.memory.derivations}
    results = {}
    for name, fact in kb.facts.items():
        if name not in names or (answer := findings[name].answer(0)) is None:
            continue
        step = last_steps.get(name)
        read = kb.fact_graph.predecessors(step) if step else ()
        results[name] = Finding(
            fact=name,
            label=kb.label(name),
            value=as_written(fact, answer),
            shown=describe(fact, answer),
            origin=step.kind if step else "given",
            by=step.name if step else None,
            basis=[source for source in read if findings[source].known[0]],
        )
    return results


def _is_unasked_finding(record: Evaluation, name: str) -> bool:
    """Whether a fact is worse than its best, although its question is closed."""
    memory, fact = record.memory, record.memory.kb.facts[name]
    if not record.in_scope[0] or is_open(memory, name)[0]:
        return False
    best = 0 if fact.range is None else fact.range[fact.direction < 0]
    return bool(memory.value(name)[0] != best)


def fact_notes(
    record: Evaluation, answers: Mapping[str, Answer], facts: Mapping[str, Finding]
) -> Iterator[Text]:
    """Yield what a reader must know about how the answers were taken."""
    kb = record.memory.kb
    for name, finding in facts.items():
        if name in answers and finding.origin != "given":
            given = describe(kb.facts[name], answers[name])
            yield _OVERRULED.format(fact=finding.label, given=given, derived=finding.shown)
    doubted = {name for doubt in record.doubts for name in doubt.facts}
    for name in answers:
        if name in facts and name not in doubted and _is_unasked_finding(record, name):
            yield _NOT_ASKED.format(fact=kb.label(name), given=facts[name].shown)
    yield from (d.text for d in record.doubts if d.kind == "contradiction" and not d.of_members)
    yield from (text for cases, text in record.notes if cases[0])


def uncovered_notes(record: Evaluation) -> Iterator[Text]:
    """Yield a note for each table that has no rule for the answers."""
    kb = record.memory.kb
    for name, state in record.goals.items():
        for table, evidence in state.tables.items():
            if evidence.uncovered[0]:
                yield _UNCOVERED.format(table=table, goal=kb.label(name))
