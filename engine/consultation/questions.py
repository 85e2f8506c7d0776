"""The next question: one part at a time, and within it what could change the result most."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spansage.engine.consultation.answers import Replies
from spansage.engine.consultation.relevance import QuestionRelevance
from spansage.engine.consultation.topics import same_topic
from spansage.engine.explanation.unknowns import MIN_SWING, trial_values
from spansage.engine.inference.evaluation import Evaluation
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.language.describing import joined
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text

MAX_NAMED = 4

Evaluator = Callable[[Findings], Evaluation]

_EVIDENCE = Text("It is evidence for: {path}.", "次の評価の根拠になります：{path}")
_COULD_RAISE = Text(
    "This answer alone could make the class {name}.",
    "この回答だけで判定区分が {name} になり得ます。",
)
_COULD_LEAD = Text(
    "It bears on a rule for class {name} that is not yet ruled out.",
    "まだ否定できていない判定区分 {name} のルールに関係します。",
)
_COULD_MOVE = Text(
    "It could move the score of {goal} by {swing:.0f} points.",
    "「{goal}」の健全度が最大{swing:.0f}点変わり得ます。",
)
_STEERS = Text(
    "It decides whether to ask about: {facts}.", "次の項目を質問するかどうかが決まります：{facts}"
)
_DERIVES = Text("It is used to work out: {facts}.", "次の項目を求めるのに使います：{facts}")
_NEEDED = Text("A full verdict needs it ({need}).", "判定の確定に必要です（{need}）。")
_ADVISES = Text("It decides which advice applies.", "どの助言が当てはまるかが決まります。")
_CAUSES = Text("It is evidence on the cause.", "原因を推定する根拠になります。")
_SUMMARISED = Text("It bears on: {facts}.", "次の項目に関係します：{facts}")
_SCOPE = Text(
    "It decides whether these rules apply at all.", "このルールの適用範囲内かどうかが決まります。"
)


@dataclass(frozen=True)
class Question:
    """The fact to ask about, and the reasons for asking."""

    fact: str
    why: list[Text]
    checklist: Sequence[str] = ()  # facts, this one among them, that may be ticked off at once


class QuestionImpact(NamedTuple):
    """The effect of the possible answers to a question. Questions are ranked by its fields."""

    severest: int  # the position of the severest class that any of them gives
    top_swing: float  # the most that they move the score of a top goal
    swing: float  # and of any goal
    goal: str


def parts_in_order(kb: KnowledgeBase) -> list[str | None]:
    """Return the parts in the order of asking. None, for questions of no part, is first."""
    return [None, *kb.parts]


def shortlist(relevance: QuestionRelevance, replies: Replies, part: str | None) -> list[str]:
    """Return the candidates for the next question: in `part` if any, else in the current part."""
    kb = relevance.kb
    waiting = {kb.facts[name].part for name in relevance.pending}
    current = [kb.facts[name].part for name in list(replies)[-1:]]
    preferred = [*([part] if part else []), *current, *parts_in_order(kb)]
    chosen = next((candidate for candidate in preferred if candidate in waiting), None)
    names = [name for name in relevance.pending if kb.facts[name].part == chosen]
    names = same_topic(kb, names, next(reversed(list(replies)), "")) or names
    # "Any cracks?" comes before the questions that its answer could make needless.
    spared = {other for name in names for other in relevance.following(name) - {name}}
    names = [name for name in names if name not in spared] or names
    reaches = {name: _reach(relevance, name) for name in names}
    furthest = max(reaches.values(), default=0)
    return [name for name in names if reaches[name] == furthest]


def _reach(relevance: QuestionRelevance, name: str) -> int:
    """Return the severest class that a question could lead to. Out of scope ranks highest."""
    following = relevance.following(name)
    if relevance.decides(following, "out_of_scope"):
        return len(relevance.kb.classes) + 1
    return max(relevance.class_by_fact.get(fact, 0) for fact in following)


def try_answers(
    given: Findings, names: Sequence[Sequence[str]], kb: KnowledgeBase, run: Evaluator
) -> list[dict[str, QuestionImpact]]:
    """Return the impact of each named question in each case, all from one evaluation."""
    # Each question's rows start with the case as it stands, in which the fact is unknown.
    trials = [
        (case, name, [np.nan, *trial_values(kb.facts[name])])
        for case, listed in enumerate(names)
        for name in listed
    ]
    impacts: list[dict[str, QuestionImpact]] = [{} for _ in names]
    if not trials:
        return impacts
    starts = np.cumsum([0, *(len(values) for _, _, values in trials[:-1])])
    record = run(_trial_findings(given, trials))
    goals = list(record.goals) or [""]
    scores = np.array([g.score for g in record.goals.values()] or [np.zeros(len(record.verdict))])
    swings = np.maximum.reduceat(scores, starts, 1) - np.minimum.reduceat(scores, starts, 1)
    is_top = np.isin(goals, kb.top_goals)
    severest = np.maximum.reduceat(record.verdict, starts).tolist()
    for (case, name, _), swing, position in zip(trials, swings.round(6).T, severest, strict=True):
        top_swing = float(swing[is_top].max(initial=0))
        goal = goals[swing.argmax()]
        impacts[case][name] = QuestionImpact(position, top_swing, float(swing.max()), goal)
    return impacts


def _trial_findings(given: Findings, trials: Sequence[tuple[int, str, list[float]]]) -> Findings:
    origins = np.array([case for case, _, values in trials for _ in values])
    names = {*given, *(name for _, name, _ in trials)}
    ends = {name: np.array(given[name])[:, origins] for name in names}
    row = 0
    for _, name, values in trials:
        ends[name][:, row : row + len(values)] = values
        row += len(values)
    intervals = {name: Interval(*np.ascontiguousarray(both)) for name, both in ends.items()}
    return Findings(row, intervals)


def choose(relevance: QuestionRelevance, impacts: Mapping[str, QuestionImpact]) -> Question | None:
    """Return the question with the greatest impact, or None if there is none."""
    if not impacts:
        return None
    name = max(impacts, key=lambda name: impacts[name][:3])
    return Question(name, list(_reasons(relevance, name, impacts[name])))


def _reasons(relevance: QuestionRelevance, name: str, impact: QuestionImpact) -> Iterator[Text]:
    kb, reached = relevance.kb, relevance.following(name)
    following = [name, *(fact for fact in kb.facts if fact in reached and fact != name)]
    if kb.facts[name].because:
        yield kb.facts[name].because
    if relevance.decides(reached, "out_of_scope"):
        yield _SCOPE
    reach = max(relevance.class_by_fact.get(fact, 0) for fact in following)
    if impact.severest > max(0, relevance.now.verdict):
        yield _COULD_RAISE.format(name=kb.classes[impact.severest])
    if reach > max(0, impact.severest):
        yield _COULD_LEAD.format(name=kb.classes[reach])
    if goals := [goal for fact in following for goal in relevance.goals_by_fact.get(fact, ())]:
        yield _EVIDENCE.format(path=joined(_path_to_top(kb, goals[0]), Text(" → ")))
    if impact.swing >= 2 * MIN_SWING:
        yield _COULD_MOVE.format(goal=kb.label(impact.goal), swing=impact.swing)
    if steered := [fact for fact in following[1:] if fact in relevance.askable]:
        yield _STEERS.format(facts=_listed(kb, steered))
    if reported := reached & relevance.view.summarised:
        yield _SUMMARISED.format(facts=_listed(kb, [n for n in following if n in reported]))
    if derived := [fact for fact in following[1:] if fact not in relevance.askable | reported]:
        yield _DERIVES.format(facts=_listed(kb, derived))
    if needs := [relevance.need_by_fact[f] for f in following if f in relevance.need_by_fact]:
        yield _NEEDED.format(need=needs[0].label)
    if relevance.decides(reached, "advise"):
        yield _ADVISES
    if relevance.decides(reached, "supports") or relevance.decides(reached, "opposes"):
        yield _CAUSES


def _path_to_top(kb: KnowledgeBase, goal: str) -> Iterator[Text]:
    yield kb.label(goal)
    for parent in list(kb.goal_graph.predecessors(goal))[:1]:
        yield from _path_to_top(kb, parent)


def _listed(kb: KnowledgeBase, names: Sequence[str]) -> Text:
    labels = [kb.label(name) for name in names[:MAX_NAMED]]
    if more := len(names) - len(labels):
        labels.append(Text("and {more} more", "ほか{more}項目").format(more=more))
    return joined(labels, Text("; ", "、"))
