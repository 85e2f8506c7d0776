"""A hierarchy as boxes and arrows, apart from how it is drawn."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from spansage.engine.checks.authorship import taken_from
from spansage.engine.language.describing import types_text
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Language, Text

_WORST = Text("worst governs", "最悪値を採用")
_RULES = Text("rules: {count}", "ルール{count}件")
LEGEND = Text(
    "An arrow runs to the goal that it informs: thick for high influence, dashed for low.",
    "矢印は上位の評価項目へ向かいます。太線は影響度「大」、破線は「小」です。",
)
_USED_LEGEND = Text(
    " A grey box comes from another knowledge base.", "灰色の項目は他の知識ベースのものです。"
)
_FROM = Text("from {kb}", "{kb} より")
_TYPE_COUNT = Text("{count} types of member", "部材{count}種類")
_MEMBERS, _CAUSES = Text("Types of member", "部材の種類"), Text("Causes", "原因")
_EVIDENCE = Text("{supports} for, {opposes} against", "支持{supports}件・否定{opposes}件")
_WORST_MEMBER = Text("worst of all members", "全部材の最悪値")
MAX_TYPES_NAMED = 2


class Box(NamedTuple):
    """A node of a diagram. `used` names the knowledge base that it is taken from."""

    label: Text
    kind: Literal["goal", "fact", "group"] = "goal"
    notes: tuple[Text, ...] = ()
    used: str | None = None
    members: Text = Text()  # the types of member that have it


class Arrow(NamedTuple):
    """An edge of a diagram, from a child to the goal that it informs."""

    child: str
    parent: str
    influence: str = "medium"


@dataclass(frozen=True)
class Diagram:
    """A hierarchy of boxes and arrows."""

    title: Text
    boxes: Mapping[str, Box]
    arrows: list[Arrow]

    @property
    def legend(self) -> Text:
        """How to read the diagram."""
        return LEGEND + _USED_LEGEND if any(box.used for box in self.boxes.values()) else LEGEND


def goal_diagram(kb: KnowledgeBase, top: Iterable[str] = (), *, facts: bool = False) -> Diagram:
    """Return the diagram of the goals at and under `top`, or of all; with `facts`, inputs too."""
    shown = set(kb.goals_behind(list(top) or kb.top_goals))
    boxes, arrows = {}, []
    for name, goal in ((name, goal) for name, goal in kb.goals.items() if name in shown):
        count = sum(len(table.rules) for table in goal.tables)
        notes = [_RULES.format(count=count)] * bool(count) + [_WORST] * (goal.combine == "worst")
        types, used = kb.types_of(name) or frozenset(), taken_from(kb, goal)
        members = types_text(kb, types)
        if MAX_TYPES_NAMED < len(types) < len(kb.member_types):
            notes.append(_TYPE_COUNT.format(count=len(types)))
        elif types:
            notes.append(members)
        notes += [_FROM.format(kb=used)] * bool(used)
        boxes[name] = Box(kb.label(name), "goal", tuple(notes), used, members)
        arrows += [Arrow(child, name, link.influence) for child, link in goal.children.items()]
        inputs = (fact for table in goal.tables for fact in table.inputs)
        for fact in dict.fromkeys(inputs) if facts else ():
            # Drawn again for each goal: arrows to one box for it would cross the whole page.
            boxes[f"{name}.{fact}"] = Box(kb.label(fact), "fact")
            arrows.append(Arrow(f"{name}.{fact}", name))
    return Diagram(kb.main.title or Text(kb.id), boxes, arrows)


def whole_diagram(kb: KnowledgeBase, *, facts: bool = False) -> Diagram:
    """Return the diagram of all the goals, and of the types of member, causes and summaries."""
    goals = goal_diagram(kb, facts=facts)
    boxes, arrows = dict(goals.boxes), list(goals.arrows)

    def add(group: str, head: Box, children: Mapping[str, Box]) -> None:
        if children:
            boxes.update({group: head} | {f"{group}.{n}": box for n, box in children.items()})
            arrows.extend(Arrow(f"{group}.{name}", group) for name in children)

    types = {
        name: Box(each.label or Text(name), "fact", (Text(each.code),) * bool(each.code))
        for name, each in kb.member_types.items()
    }
    add("members.types", Box(_MEMBERS, "group"), types)
    add("all.causes", Box(_CAUSES, "group"), {name: _cause_box(kb, name) for name in kb.causes})
    for name, summary in kb.summaries.items():
        notes = (_WORST_MEMBER,) * any(map(kb.types_of, summary.facts))
        head = Box(summary.label or Text(name), "group", notes, taken_from(kb, summary))
        add(f"summaries.{name}", head, {n: Box(kb.label(n), "fact") for n in summary.facts})
    return Diagram(goals.title, boxes, arrows)


def _cause_box(kb: KnowledgeBase, name: str) -> Box:
    cause, effects = kb.causes[name], [parsed.rule.then for parsed in kb.rules.values()]
    note = _EVIDENCE.format(
        supports=sum(name in then.supports for then in effects),
        opposes=sum(name in then.opposes for then in effects),
    )
    return Box(cause.label or Text(name), "fact", (note,), taken_from(kb, cause))


def mermaid(diagram: Diagram, lang: Language) -> str:
    """Return the diagram as a Mermaid flowchart."""
    # Numbered, since a name such as "end" would be read as a keyword.
    ids = {name: f"n{number}" for number, name in enumerate(diagram.boxes, 1)}
    lines = ["flowchart RL"]
    for name, box in diagram.boxes.items():
        label = "<br>".join(_escaped(text[lang]) for text in (box.label, box.members) if text)
        shape = f'(["{label}"])' if box.kind == "fact" else f'["{label}"]'
        lines += [f"    %% {name}", f"    {ids[name]}{shape}"]
    used = dict.fromkeys(box.used for box in diagram.boxes.values() if box.used)
    for number, kb in enumerate(used, 1):
        inside = (f"        {ids[n]}" for n, box in diagram.boxes.items() if box.used == kb)
        lines += [f'    subgraph used{number}["{kb}"]', *inside, "    end"]
    for arrow in diagram.arrows:
        line = {"high": "==>", "low": "-.->"}.get(arrow.influence, "-->")
        lines.append(f"    {ids[arrow.child]} {line} {ids[arrow.parent]}")
    return "\n".join(lines) + "\n"


def _escaped(text: str) -> str:
    return "".join(f"#{ord(c)};" if c in '"#<>&`\n' else c for c in text)
