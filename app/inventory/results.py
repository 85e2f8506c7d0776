"""The result row of each case, read from the same record as a single diagnosis."""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np
import polars as pl

from spansage.engine.explanation.verdict import FOLLOW_THE_VERDICT
from spansage.engine.inference import evidence, outlook
from spansage.engine.inference.evaluation import NO_CLASS, Evaluation
from spansage.engine.inference.evidence import Mask
from spansage.engine.inference.members import NO_MEMBER
from spansage.engine.inference.needs import is_met, needs
from spansage.engine.inference.terms import interpolate
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Language, Text
from spansage.inventory import member_results, words

Status = Literal["assessed", "at_least", "unknown", "out_of_scope"]
_OWN_COLUMNS = {
    *words.COLUMNS,
    "key",
    "repeated",
    "doubt",
    "in_doubt",
    "study_failed",
    "particulars",
}


def score_column(goal: str) -> str:
    """Return the name of a goal's score column, which must differ from the fixed columns."""
    return f"{goal}_score" if goal in _OWN_COLUMNS else goal


def result_frame(record: Evaluation, lang: Language) -> pl.DataFrame:
    """Return a row of results for each case of an evaluation."""
    kb, members = record.memory.kb, record.members
    verdicts = _verdicts(record, lang)
    of_members = _verdicts(members.record, lang) if members else None
    columns = {
        "class": verdicts["class"],
        "status": verdicts["status"],
        **(member_results.member_columns(record, of_members) if kb.member_types else {}),
        **member_results.summary_columns(record, lang),
        **_scores(record),
        "fuzziness": pl.Series(_fuzziness(record), nan_to_null=True),
        **{
            f"{part}_action": _first_of(_actions(record, part, lang), record)
            for part in (kb.main.actions.of if kb.main.actions else ())
        },
        "reason": verdicts["reason"],
    }
    if members and of_members is not None:
        named = member_results.of_member(members, of_members["reason"], lang)
        rows = pl.Series(_members_to_name(record)).replace(NO_MEMBER, None)
        columns["reason"] = named.gather(rows).fill_null(verdicts["reason"])
    doubts = [(doubt.cases & record.in_scope, doubt.text[lang]) for doubt in record.doubts]
    columns["warning"] = _all_of(doubts, record)
    columns["note"] = _all_of([(cases, text[lang]) for cases, text in record.notes], record)
    return pl.DataFrame(columns).with_columns(error=pl.lit(None, pl.String), study_failed=False)


def _verdicts(record: Evaluation, lang: Language) -> pl.DataFrame:
    """Return the class, the status and the main reason of each case."""
    classes = [(record.verdict == n, name) for n, name in enumerate(record.memory.kb.classes)]
    reasons = [(cases, text[lang]) for cases, text in _reasons(record)]
    statuses = _statuses(record, record.verdict != NO_CLASS)
    columns = [_first_of(classes, record), _first_of(statuses, record), _first_of(reasons, record)]
    return pl.DataFrame(dict(zip(("class", "status", "reason"), columns, strict=True)))


def _members_to_name(record: Evaluation) -> np.ndarray:
    """Return the member that governs each bridge, or else one that keeps it from a class."""
    members = record.members
    assert members is not None
    is_open = np.where(members.record.complete, np.nan, 0.0)
    is_waiting = (record.verdict == NO_CLASS) & record.has_all_members
    return np.where(is_waiting, members.worst(is_open), member_results.governing_rows(record))


def _all_of(candidates: Sequence[tuple[Mask, str]], record: Evaluation) -> pl.Series:
    """For each case, the texts of all the masks that hold for it."""
    texts = [_first_of([entry], record).alias(str(n)) for n, entry in enumerate(candidates)]
    if not texts:
        return _first_of([], record)
    joined = pl.concat_str(pl.all(), separator=" ", ignore_nulls=True).replace("", None)
    return pl.DataFrame(texts).select(joined).to_series()


def _first_of(candidates: Sequence[tuple[Mask, str | None]], record: Evaluation) -> pl.Series:
    """For each case, the text of the first mask that holds for it."""
    first = np.full(len(record.in_scope), len(candidates), np.uint32)
    for position, (cases, _) in reversed(list(enumerate(candidates))):
        first[np.flatnonzero(cases)] = position
    texts = pl.Series([*(text or None for _, text in candidates), None], dtype=pl.String)
    return texts.gather(first)


def _statuses(record: Evaluation, has_class: Mask) -> list[tuple[Mask, Status]]:
    kb = record.memory.kb
    scored = np.any([record.goals[goal].known for goal in kb.top_goals], axis=0)
    return [
        (~record.in_scope, "out_of_scope"),
        (record.complete & has_class if kb.classes else record.in_scope & scored, "assessed"),
        (has_class, "at_least"),
        (record.in_scope, "unknown"),
    ]


def goals_in_order(kb: KnowledgeBase) -> list[str]:
    """Return the top goals, then their children, and so on down."""
    goals = list(kb.top_goals)
    for goal in goals:
        goals += [child for child in kb.goals[goal].children if child not in goals]
    return goals


def _scores(record: Evaluation) -> dict[str, pl.Series]:
    kb, columns = record.memory.kb, {}
    for name in goals_in_order(kb):
        state, rating = record.goals[name], kb.goals[name].rating
        columns[score_column(name)] = np.where(state.known, state.score, np.nan)
        if rating:
            columns[f"{name}_rating"] = np.where(
                state.known, interpolate(rating, state.score), np.nan
            )
    return {name: pl.Series(values, nan_to_null=True) for name, values in columns.items()}


def _fuzziness(record: Evaluation) -> np.ndarray:
    """Return the greatest fuzziness among the known top goals."""
    greatest = np.full(len(record.verdict), np.nan)
    for goal in record.memory.kb.top_goals:
        state = record.goals[goal]
        greatest = np.fmax(
            greatest, np.where(state.known, evidence.fuzziness(state.membership), np.nan)
        )
    return greatest


def _actions(record: Evaluation, part: str, lang: Language) -> list[tuple[Mask, str | None]]:
    kb = record.memory.kb
    assert kb.main.actions is not None
    states = [record.goals[goal] for goal in kb.main.actions.of[part]]
    known = np.all([state.known for state in states], axis=0)
    matches = outlook.action_matches(kb.main.actions, [state.membership for state in states])
    best = np.where(known & matches.any(axis=1), matches.argmax(axis=1), -1)
    candidates: list[tuple[Mask, str | None]] = []
    for position, pattern in enumerate(kb.main.actions.patterns.values()):
        allowed = record.allows(pattern.severest_class)
        candidates.append(((best == position) & allowed, pattern.label[lang]))
    return [*candidates, (best >= 0, FOLLOW_THE_VERDICT[lang])]


def _reasons(record: Evaluation) -> Iterator[tuple[Mask, Text]]:
    """Yield the reasons for a class, or for the lack of one, with their cases, best first."""
    kb, memory = record.memory.kb, record.memory
    fired = [(p.rule, memory.concluded(n)) for n, p in kb.rules.items() if n in memory.fired]
    for rule, cases in fired:
        if rule.then.out_of_scope:
            yield cases & (record.verdict == NO_CLASS), rule.then.out_of_scope
    for position, name in enumerate(kb.classes):
        for rule, cases in fired:
            if rule.then.verdict == name:
                yield cases & (record.verdict == position), kb.rules[rule.id].reason
    if kb.main.verdict is None:
        yield from _lowest_goals(record)
        return
    mildest = next(iter(kb.main.verdict.classes.values()))
    yield record.verdict == 0, mildest.meaning or words.NOTHING_RAISED
    for doubt in record.doubts:
        yield doubt.cases, doubt.text
    for need in needs(kb):
        yield ~is_met(memory, need), words.NOT_KNOWN.format(need=need.label)
    yield record.in_scope, words.NOT_JUDGED


def _lowest_goals(record: Evaluation) -> Iterator[tuple[Mask, Text]]:
    """Yield the goal with the lowest score as the reason, where there are no classes."""
    scores = {name: np.where(s.known, s.score, np.inf) for name, s in record.goals.items()}
    lowest = np.min([np.full(len(record.verdict), np.inf), *scores.values()], axis=0)
    for name, score in scores.items():
        cases = record.goals[name].known & (score <= lowest + evidence.SAME_SCORE)
        yield cases, words.LOWEST_SCORE.format(goal=record.memory.kb.label(name))
