"""A diagnosis as one self-contained HTML file, which prints on A4."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from jinja2 import Environment, pass_context

from spansage.engine.explanation.results import Diagnosis, to_plain_data
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Language, Text
from spansage.render import brief, first_page, members, summaries, words
from spansage.render.diagnosis_plots import diagnosis_plots
from spansage.render.document import Cell
from spansage.render.elevation.marks import elevation_of, tone_of
from spansage.render.hierarchy import goal_rows
from spansage.render.html import templates

# The facts that head a report, where the knowledge base has them.
DESCRIBING_FACTS = ("material", "form", "spans", "bridge_length", "year_built")


@dataclass(frozen=True)
class FieldNote:
    """An inspector's note or photo. `photo` is the address of an image, or a data: URI."""

    about: Text
    note: str
    photo: str | None


@pass_context
def _say(context: Any, en: str, ja: str) -> str:
    return Text(en, ja)[context["lang"]]


@cache
def diagnosis_templates() -> Environment:
    """Return the templates of a diagnosis. In them, `say(en, ja)` picks the page's language."""
    environment = templates().overlay()
    environment.globals = environment.globals | {
        "say": _say,
        "plain": to_plain_data,
        "goal_rows": goal_rows,
        "diagnosis_plots": diagnosis_plots,
        "brief": brief,
        "first_page": first_page,
        "members": members,
        "summaries": summaries,
        "elevation_of": elevation_of,
        "tone_of": tone_of,
    }
    return environment


def report_html(
    result: Diagnosis,
    lang: Language,
    kb: KnowledgeBase | None = None,
    *,
    particulars: Sequence[tuple[Text, Cell]] = (),
    field_notes: Sequence[FieldNote] = (),
    review: object = None,
    steps: Sequence[brief.NextStep] | None = None,
    growth: object = None,
    warnings: Sequence[Text] = (),
    appendix: bool = False,
    switch_to: str = "",
) -> str:
    """Render the report. With `kb`, the class is shown on its scale and facts by their labels.

    `review`, `steps`, `growth` and `warnings` come from a stored consultation. `appendix` adds
    the full trace, and `switch_to` is the address of the report with the opposite `appendix`.
    """
    if all(label != words.ROUTE for label, _ in particulars):
        particulars = [(words.ROUTE, None), *particulars]  # a blank, to be filled in by hand
    return (
        diagnosis_templates()
        .get_template("diagnosis_report.html")
        .render(
            result=result,
            lang=lang,
            kb=kb,
            particulars=[*particulars, *_own_particulars(result, particulars)],
            field_notes=field_notes,
            review=review,
            steps=list(brief.class_steps(result, kb) if steps is None else steps),
            growth=growth,
            cautions=[*warnings, *brief.cautions(result)],
            appendix=appendix,
            switch_to=switch_to,
        )
    )


def appendix_switch(appendix: bool, lang: Language) -> str:
    """Return the query of the same report with its appendix added, or taken away."""
    return f"?appendix={'false' if appendix else 'true'}&lang={lang}"


def _own_particulars(
    result: Diagnosis, given: Sequence[tuple[Text, Cell]]
) -> list[tuple[Text, Cell]]:
    """Return the facts that describe the bridge, and the year of inspection if it has no date."""
    is_dated = any(label == words.INSPECTED_ON for label, _ in given)
    names = DESCRIBING_FACTS if is_dated else (*DESCRIBING_FACTS, "inspection_year")
    return [(result.facts[n].label, result.facts[n].shown) for n in names if n in result.facts]
