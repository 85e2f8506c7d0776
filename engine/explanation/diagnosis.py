"""Diagnose one case, and gather the record into a result."""

from collections.abc import Collection, Iterable, Iterator, Mapping

from spansage.engine.explanation.goals import goal_result
from spansage.engine.explanation.results import Diagnosis, Finding, GoalResult, KnowledgeStamp
from spansage.engine.explanation.unknowns import AnswerTrials
from spansage.engine.explanation.verdict import action_results, advice, life_results, verdict_result
from spansage.engine.inference.evaluation import Evaluation, evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.inference.forward import FactProvider
from spansage.engine.inference.needs import is_open
from spansage.engine.inference.productions import chain_by_productions
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import Answer, as_written, describe
from spansage.engine.text import Text

MAX_UNKNOWNS_PER_GOAL = 5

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


def diagnose_answers(
    kb: KnowledgeBase,
    answers: Mapping[str, Answer],
    case_id: str = "",
    *,
    goals: Iterable[str] | None = None,
    solvers: Mapping[str, FactProvider] | None = None,
    asked: Collection[str] = (),
) -> Diagnosis:
    """Evaluate one case and return its explained result. See `evaluate` for the options."""
    top_goals = list(kb.top_goals if goals is None else goals)
    given = Findings.from_answers([answers])
    record = evaluate(
        kb, given, goals=top_goals, solvers=solvers, chain=chain_by_productions, asked=asked
    )
    return explain(record, answers, case_id, top_goals)


def explain(
    record: Evaluation, answers: Mapping[str, Answer], case_id: str, top_goals: list[str]
) -> Diagnosis:
    """Build the result from a one-case evaluation of `answers`."""
    kb = record.memory.kb
    trials = AnswerTrials(kb, answers, record)
    goals: dict[str, GoalResult] = {}
    for name in record.goals:
        unknowns = trials.for_goal(name)[:MAX_UNKNOWNS_PER_GOAL]
        goals[name] = goal_result(record, name, goals, unknowns)
    facts = _known_facts(record)
    return Diagnosis(
        id=case_id,
        kb=KnowledgeStamp(kb.id, kb.main.title, kb.hash),
        notice=kb.main.notice,
        verdict=verdict_result(record),
        top_goals=top_goals,
        goals=goals,
        actions=action_results(record),
        remaining_life=life_results(record),
        advice=advice(record),
        inspect_next=trials.overall(top_goals) if record.in_scope[0] else [],
        facts=facts,
        notes=list(_notes(record, answers, facts)),
    )


def _known_facts(record: Evaluation) -> dict[str, Finding]:
    """Return every known fact of a one-case evaluation, with its origin."""
    kb, findings = record.memory.kb, record.memory.findings
    last_steps = {name: step for step, name, _ in record.memory.derivations}
    results = {}
    for name, fact in kb.facts.items():
        if name not in findings or (answer := findings[name].answer(0)) is None:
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


def _notes(
    record: Evaluation, answers: Mapping[str, Answer], facts: Mapping[str, Finding]
) -> Iterator[Text]:
    kb = record.memory.kb
    for name, finding in facts.items():
        if name in answers and finding.origin != "given":
            given = describe(kb.facts[name], answers[name])
            yield _OVERRULED.format(fact=finding.label, given=given, derived=finding.shown)
    doubted = {name for doubt in record.doubts for name in doubt.facts}
    for name in answers:
        if name in facts and name not in doubted and _is_unasked_finding(record, name):
            yield _NOT_ASKED.format(fact=kb.label(name), given=facts[name].shown)
    yield from (doubt.text for doubt in record.doubts if doubt.kind == "contradiction")
    yield from (text for cases, text in record.notes if cases[0])
    for name, state in record.goals.items():
        for table, evidence in state.tables.items():
            if evidence.uncovered[0]:
                yield _UNCOVERED.format(table=table, goal=kb.label(name))
