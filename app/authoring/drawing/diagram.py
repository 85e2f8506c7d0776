"""A hierarchy as boxes and arrows, apart from how it is drawn."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Language, Text

_WORST = Text("worst governs", "最悪値を採用")
_RULES = Text("{count} rules", "ルール{count}件")
LEGEND = Text(
    "An arrow runs to the goal that it informs: thick for high influence, dashed for low.",
    "矢印は上位の評価項目へ向かいます。太線は影響度「大」、破線は「小」です。",
)


class Box(NamedTuple):
    """A node of a diagram."""

    label: Text
    kind: Literal["goal", "fact"] = "goal"
    notes: tuple[Text, ...] = ()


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


def goal_diagram(kb: KnowledgeBase, top: Iterable[str] = (), *, facts: bool = False) -> Diagram:
    """Return the diagram of the goals at and under `top`, or of all; with `facts`, inputs too."""
    shown = set(kb.goals_behind(list(top) or kb.top_goals))
    boxes, arrows = {}, []
    for name, goal in ((name, goal) for name, goal in kb.goals.items() if name in shown):
        count = sum(len(table.rules) for table in goal.tables)
        notes = [_RULES.format(count=count)] * bool(count) + [_WORST] * (goal.combine == "worst")
        boxes[name] = Box(kb.label(name), "goal", tuple(notes))
        arrows += [Arrow(child, name, link.influence) for child, link in goal.children.items()]
        inputs = (fact for table in goal.tables for fact in table.inputs)
        for fact in dict.fromkeys(inputs) if facts else ():
            # Drawn again for each goal: arrows to one box for it would cross the whole page.
            boxes[f"{name}.{fact}"] = Box(kb.label(fact), "fact")
            arrows.append(Arrow(f"{name}.{fact}", name))
    return Diagram(kb.main.title or Text(kb.id), boxes, arrows)


def mermaid(diagram: Diagram, lang: Language) -> str:
    """Return the diagram as a Mermaid flowchart."""
    # Numbered, since a name such as "end" would be read as a keyword.
    ids = {name: f"n{number}" for number, name in enumerate(diagram.boxes, 1)}
    lines = ["flowchart RL"]
    for name, box in diagram.boxes.items():
        label = "".join(f"#{ord(c)};" if c in '"#<>&`\n' else c for c in box.label[lang])
        shape = f'["{label}"]' if box.kind == "goal" else f'(["{label}"])'
        lines += [f"    %% {name}", f"    {ids[name]}{shape}"]
    for arrow in diagram.arrows:
        line = {"high": "==>", "low": "-.->"}.get(arrow.influence, "-->")
        lines.append(f"    {ids[arrow.child]} {line} {ids[arrow.parent]}")
    return "\n".join(lines) + "\n"
