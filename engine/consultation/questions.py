"""The next question: one part at a time, and within it what could change the result most."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spansage.engine.consultation.answers import Replies
from spansage.engine.consultation.relevance import QuestionRelevance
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
_SCOPE = Text(
    "It decides whether these rules apply at all.", "このルールの適用範囲内かどうかが決まります。"
)


@dataclass(frozen=True)
class Question:
    fact: str
    why: list[Text]


class QuestionImpact(NamedTuple):
    """What the possible answers to one question do, in the order by which questions are ranked."""

    severest: int  # the position of the severest class that any of them gives
    top_swing: float  # the most that they move the score of a top goal
    swing: float  # and of any goal
    goal: str


def parts_in_order(kb: KnowledgeBase) -> list[str | None]:
    """Questions that belong to no part come first."""
    return [None, *kb.parts]


def shortlist(prospects: QuestionRelevance, replies: Replies, part: str | None) -> list[str]:
    """The questions that could come next, in `part` if it has any, else in the part at hand."""
    kb = prospects.kb
    waiting = {kb.facts[name].part for name in prospects.pending}
    at_hand = [kb.facts[name].part for name in list(replies)[-1:]]
    preferred = [*([part] if part else []), *at_hand, *parts_in_order(kb)]
    chosen = next((candidate for candidate in preferred if candidate in waiting), None)
    names = [name for name in prospects.pending if kb.facts[name].part == chosen]
    # "Any cracks?" comes before the questions that its answer could make needless.
    spared = {other for name in names for other in prospects.following(name) - {name}}
    names = [name for name in names if name not in spared] or names
    reaches = {name: _reach(prospects, name) for name in names}
    furthest = max(reaches.values(), default=0)
    return [name for name in names if reaches[name] == furthest]


def _reach(prospects: QuestionRelevance, name: str) -> int:
    """The severest class that a question could lead to. Being out of scope outranks them all."""
    following = prospects.following(name)
    if prospects.decides(following, "out_of_scope"):
        return len(prospects.kb.classes) + 1
    return max(prospects.class_by_fact.get(fact, 0) for fact in following)


def try_answers(
    given: Findings, names: Sequence[Sequence[str]], kb: KnowledgeBase, run: Evaluator
) -> list[dict[str, QuestionImpact]]:
    """For each case, the stakes of each of its named questions, all from one evaluation."""
    # Each question's rows start with the case as it stands, in which the fact is unknown.
    trials = [
        (case, name, [np.nan, *trial_values(kb.facts[name])])
        for case, listed in enumerate(names)
        for name in listed
    ]
    stakes: list[dict[str, QuestionImpact]] = [{} for _ in names]
    if not trials:
        return stakes
    starts = np.cumsum([0, *(len(values) for _, _, values in trials[:-1])])
    record = run(_trial_findings(given, trials))
    goals = list(record.goals) or [""]
    scores = np.array([g.score for g in record.goals.values()] or [np.zeros(len(record.verdict))])
    swings = np.maximum.reduceat(scores, starts, 1) - np.minimum.reduceat(scores, starts, 1)
    is_top = np.isin(goals, kb.top_goals)
    severest = np.maximum.reduceat(record.verdict, starts).tolist()
    for (case, name, _), swing, position in zip(trials, swings.round(6).T, severest, strict=True):
        top_swing = float(swing[is_top].max(initial=0))
        stakes[case][name] = QuestionImpact(
            position, top_swing, float(swing.max()), goals[swing.argmax()]
        )
    return stakes


def _trial_findings(given: Findings, trials: Sequence[tuple[int, str, list[float]]]) -> Findings:
    origins = np.array([case for case, _, values in trials for _ in values])
    names = {*given, *(name for _, name, _ in trials)}
    ends = {name: np.array(given[name])[:, origins] for name in names}
    row = 0
    for _, name, values in trials:
        ends[name][:, row : row + len(values)] = values
        row += len(values)
    return Findings(
        row, {name: Interval(*np.ascontiguousarray(both)) for name, both in ends.items()}
    )


def choose(prospects: QuestionRelevance, stakes: Mapping[str, QuestionImpact]) -> Question | None:
    if not stakes:
        return None
    name = max(stakes, key=lambda name: stakes[name][:3])
    return Question(name, list(_reasons(prospects, name, stakes[name])))


def _reasons(prospects: QuestionRelevance, name: str, stakes: QuestionImpact) -> Iterator[Text]:
    kb, reached = prospects.kb, prospects.following(name)
    following = [name, *(fact for fact in kb.facts if fact in reached and fact != name)]
    if kb.facts[name].because:
        yield kb.facts[name].because
    if prospects.decides(reached, "out_of_scope"):
        yield _SCOPE
    reach = max(prospects.class_by_fact.get(fact, 0) for fact in following)
    if stakes.severest > max(0, prospects.now.verdict):
        yield _COULD_RAISE.format(name=kb.classes[stakes.severest])
    if reach > max(0, stakes.severest):
        yield _COULD_LEAD.format(name=kb.classes[reach])
    if goals := [goal for fact in following for goal in prospects.goals_by_fact.get(fact, ())]:
        yield _EVIDENCE.format(path=joined(_path_to_top(kb, goals[0]), Text(" → ")))
    if stakes.swing >= 2 * MIN_SWING:
        yield _COULD_MOVE.format(goal=kb.label(stakes.goal), swing=stakes.swing)
    if steered := [fact for fact in following[1:] if fact in prospects.askable]:
        yield _STEERS.format(facts=_listed(kb, steered))
    if derived := [fact for fact in following[1:] if fact not in prospects.askable]:
        yield _DERIVES.format(facts=_listed(kb, derived))
    if needs := [prospects.need_by_fact[f] for f in following if f in prospects.need_by_fact]:
        yield _NEEDED.format(need=needs[0].label)
    if prospects.decides(reached, "advise"):
        yield _ADVISES


def _path_to_top(kb: KnowledgeBase, goal: str) -> Iterator[Text]:
    yield kb.label(goal)
    for parent in list(kb.goal_graph.predecessors(goal))[:1]:
        yield from _path_to_top(kb, parent)


def _listed(kb: KnowledgeBase, names: Sequence[str]) -> Text:
    labels = [kb.label(name) for name in names[:MAX_NAMED]]
    if more := len(names) - len(labels):
        labels.append(Text("and {more} more", "ほか{more}項目").format(more=more))
    return joined(labels, Text("; ", "、"))
