"""The questions, forward rules and needs of a knowledge base, as data that JSON can hold."""

import ast
from collections.abc import Iterable
from typing import Any

from spansage.engine.consultation.checklists import checklist_of
from spansage.engine.consultation.offline.conditions import ConditionWriter
from spansage.engine.consultation.proposals import place_facts, shaping_facts
from spansage.engine.consultation.topics import finding_facts, sound_answer, topics
from spansage.engine.inference.needs import need_types, needs
from spansage.engine.language.conditions import comparisons
from spansage.engine.language.knowledge import KnowledgeBase, Step
from spansage.engine.language.schema import Need
from spansage.engine.text import Text

Data = dict[str, Any]


def both(text: Text | None) -> list[str] | None:
    """Return a text in English and Japanese, or None if it is empty."""
    return [text["en"], text["ja"]] if text else None


def export_rules(kb: KnowledgeBase) -> Data:
    """Return what a client needs to open questions, check values and warn of a class."""
    writer, checklist = ConditionWriter(kb), checklist_of(kb)
    steps = [_step(kb, step, writer) for step in (*kb.steps_before_goals, *kb.steps_after_goals)]
    classes = kb.main.verdict.classes if kb.main.verdict else {}
    decisive = _decisive_facts(kb)
    return {
        "id": kb.id,
        "hash": kb.hash,
        "notice": both(kb.main.notice),
        "classes": [
            {"id": name, "label": both(entry.label), "meaning": both(entry.meaning)}
            for name, entry in classes.items()
        ],
        "mildestOutOfScope": kb.mildest_out_of_scope,
        "parts": [{"id": name, "label": both(label)} for name, label in kb.parts.items()],
        "types": [
            {
                "id": name,
                "label": both(kind.label or Text(name)),
                "code": kind.code or name,
                "pieces": kind.pieces,
            }
            for name, kind in kb.member_types.items()
        ],
        "facts": [_fact(kb, name) | {"decisive": name in decisive} for name in kb.facts],
        "steps": [step for step in steps if step],
        "needs": [_need(kb, need, writer) for need in needs(kb)],
        "shared": writer.shared,
        "checklist": checklist.facts if checklist else [],
        "checklistAsk": both(checklist.ask) if checklist else None,
        "soundAnswer": sound_answer(kb),
        "findings": finding_facts(kb),
        "places": place_facts(kb),
        "shaping": sorted(shaping_facts(kb)),
    }


def _decisive_facts(kb: KnowledgeBase) -> set[str]:
    """The facts that can change the class, or that a full verdict needs."""
    rules = (p for p in kb.rules.values() if p.rule.then.verdict or p.rule.then.out_of_scope)
    conditions = filter(None, map(kb.condition_of, needs(kb)))
    tested = [test.name for condition in conditions for test in comparisons(condition)]
    needed = [name for need in needs(kb) for group in need.any_of for name in group]
    return kb.facts_behind([*(name for p in rules for name in p.reads), *tested, *needed])


def _listed(types: Iterable[str] | None) -> list[str] | None:
    return sorted(types) if types else None


def _fact(kb: KnowledgeBase, name: str) -> Data:
    fact = kb.facts[name]
    return {
        "id": name,
        "label": both(kb.label(name)),
        "ask": both(fact.ask),
        "help": both(fact.help),
        "part": fact.part,
        "types": _listed(kb.types_of(name)),
        "optional": fact.optional,
        "type": fact.type,
        "past": fact.past,
        "choices": [{"id": choice, "label": both(text)} for choice, text in fact.options.items()],
        "unit": fact.unit,
        "range": fact.range,
        "direction": fact.direction,
        "openers": kb.openers.get(name),
        "picture": fact.picture,
        "pictures": fact.pictures,
        "topic": topics(kb).get(name),
    }


def _step(kb: KnowledgeBase, step: Step, writer: ConditionWriter) -> Data | None:
    """A formula, or a rule that does more than advise or weigh causes. Solvers are left out."""
    if step.kind == "solver":
        return None
    common = {"id": step.name, "types": _listed(kb.step_types(step))}
    if step.kind == "formula":
        formula = kb.formulas[step.name]
        return common | {"formula": _formula(formula.tree), "inputs": formula.inputs}
    parsed = kb.rules[step.name]
    then = parsed.rule.then
    reads_score = any(test.measure == "score" for test in comparisons(parsed.condition))
    conclusions = {
        "sets": {name: list(answer) for name, answer in parsed.derives.items()},
        "verdict": then.verdict and kb.classes.index(then.verdict),
        "because": then.verdict and both(parsed.reason),
        "contradiction": both(then.contradiction),
        "outOfScope": both(then.out_of_scope),
    }
    kept = {key: value for key, value in conclusions.items() if value and not reads_score}
    return common | kept | {"if": writer.write(parsed.condition)} if kept or then.ask else None


def _formula(node: ast.expr) -> Any:
    """A number, a fact's name, or [operation, operand, ...]."""
    match node:
        case ast.Constant(value=number):
            return number
        case ast.Name(id=name):
            return name
        case ast.UnaryOp(operand=operand):
            return ["Sub", 0, _formula(operand)]
        case ast.BinOp(left=left, op=op, right=right):
            return [type(op).__name__, _formula(left), _formula(right)]
        case ast.Call(func=ast.Name(id=name), args=args):
            return [name, *map(_formula, args)]
    raise AssertionError(node)


def _need(kb: KnowledgeBase, need: Need, writer: ConditionWriter) -> Data:
    return {
        "label": both(need.label),
        "if": writer.write(kb.condition_of(need)),
        "types": _listed(need_types(kb, need)),
        "anyOf": need.any_of,
        "onlyOpen": need.written is None or need.when != "always",
        "members": need.members,
        "atLeast": need.at_least,
        "different": need.different,
    }
