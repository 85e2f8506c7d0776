"""The experts' answers as new conclusions of a table, and the report of them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from functools import partial
from statistics import fmean
from typing import Any

from spansage.authoring.elicitation.questionnaire import RULE, Questionnaire
from spansage.authoring.reports import finding_text
from spansage.authoring.sharing import sharing_notices
from spansage.authoring.verifying import check_with_used
from spansage.engine.checks.findings import CheckFinding
from spansage.engine.elicitation.survey import RuleConsensus, Scores, consensus, leanings
from spansage.engine.language.describing import premise_text
from spansage.engine.language.editing import KeyPath, edit_sources
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.loader import load_sources
from spansage.engine.language.origins import origin
from spansage.engine.text import Language, Text
from spansage.render.document import Block, Bullets, Cell, Document, Heading, Notice, Plot, Table

_TITLE = Text("Answers for {table}", "{table} の回答結果")
_COLUMNS = [
    RULE,
    Text("If", "条件"),
    Text("Answers", "回答数"),
    Text("Peak now", "現在の中心値"),
    Text("Peak", "中心値"),
    Text("Below", "下側の幅"),
    Text("Above", "上側の幅"),
]
_REMARKS = Text("Disagreement and doubts", "意見の相違と注意点")
_OF_RULE = Text("Rule {rule}: {remark}", "ルール{rule}：{remark}")
_BIAS = Text(
    "{expert} is {offset:+g} points from the others on average.",
    "{expert} の回答は、他の回答者と平均{offset:+g}点の差があります。",
)
_AVERAGED = Text(
    "Some rules of this table share one written number. It takes the mean of their answers.",
    "この表には1つの値を共有するルールがあります。その値には、各ルールの回答の平均を用います。",
)
_SOUNDNESS = Text("Soundness", "健全度")


@dataclass(frozen=True)
class Survey:
    """The experts' consensus on a table. `findings` are the errors of `check` after the change."""

    table: str
    rules: list[RuleConsensus]
    leanings: dict[str, float]
    findings: list[CheckFinding]
    notices: list[Text] = field(default_factory=list)  # on numbers that other entries share


def survey(asked: Questionnaire, answers: Mapping[int, Scores]) -> tuple[Survey, dict[str, str]]:
    """Return the experts' consensus, and the rule files with it written in."""
    rules = [consensus(number, scores) for number, scores in answers.items()]
    changes: dict[KeyPath, Any] = {}
    for rule in rules:
        if rule.then:
            route = asked.route(rule.rule)
            changes |= {(*route, "then", key): x for key, x in asdict(rule.then).items()}
            changes[*route, "source"] = f"Questionnaire, {len(rule.answers)} answers"
    agreed = _one_value_each(asked.kb, changes)
    notices = sharing_notices(asked.kb, changes) + [_AVERAGED] * (agreed != changes)
    sources = edit_sources(asked.kb, agreed)
    errors = [each for each in check_with_used(load_sources(sources)) if each.severity == "error"]
    return Survey(asked.name, rules, dict(leanings(answers)), errors, notices), sources


def _one_value_each(kb: KnowledgeBase, changes: Mapping[KeyPath, Any]) -> dict[KeyPath, Any]:
    """Return the changes, with their mean wherever several of them are to one written number."""
    wanted = defaultdict(list)
    for path, value in changes.items():
        wanted[origin(kb, path)].append(value)
    agreed = {
        place: values[0]
        if len(set(values)) == 1 or isinstance(values[0], str)
        else round(fmean(values), 1)
        for place, values in wanted.items()
    }
    return {path: agreed[origin(kb, path)] for path in changes}


def survey_document(asked: Questionnaire, result: Survey) -> Document:
    """Return the report of the experts' answers."""
    return Document(_TITLE.format(table=result.table), list(_blocks(asked, result)))


def _blocks(asked: Questionnaire, result: Survey) -> Iterator[Block]:
    rows: list[list[Cell]] = [
        [
            agreed.rule,
            premise_text(asked.kb, rule.when),
            len(agreed.answers),
            rule.then.peak,
            *(asdict(agreed.then).values() if agreed.then else [None] * 3),
        ]
        for agreed, rule in zip(result.rules, asked.table.rules, strict=True)
    ]
    yield Table(Text(), _COLUMNS, rows)
    yield Plot(Text("The answers, and their mean", "回答と平均値"), partial(_draw, result.rules))
    remarks = [_OF_RULE.format(rule=r.rule, remark=r.remark) for r in result.rules if r.remark]
    remarks += [_BIAS.format(expert=name, offset=x) for name, x in result.leanings.items()]
    if remarks:
        yield from (Heading(_REMARKS), Bullets(remarks))
    yield from map(Notice, result.notices)
    yield from (Notice(finding_text(finding)) for finding in result.findings)


def _draw(rules: list[RuleConsensus], figure: Any, lang: Language) -> None:
    axes = figure.add_subplot(xlabel=RULE[lang], ylabel=_SOUNDNESS[lang], ylim=(-3, 103))
    axes.locator_params(axis="x", integer=True)
    for rule in rules:
        colour = "C1" if rule.disagreement else "C0"
        scores = list(rule.answers.values())
        axes.scatter([rule.rule] * len(scores), scores, s=18, color=colour, alpha=0.6)
        if rule.then:
            axes.scatter(rule.rule, rule.then.peak, s=200, marker="_", color="black")
