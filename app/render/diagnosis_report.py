"""A diagnosis as one self-contained HTML file, which prints on A4."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from jinja2 import Environment, pass_context

from spansage.engine.explanation.results import Diagnosis, to_plain_data
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Language, Text
from spansage.render import members, summaries
from spansage.render.diagnosis_plots import diagnosis_plots
from spansage.render.document import Cell
from spansage.render.elevation.marks import elevation_of, tone_of
from spansage.render.hierarchy import goal_rows
from spansage.render.html import templates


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
) -> str:
    """Render the report. With `kb`, the class is shown on its scale and facts by their labels.

    `review` holds a stored consultation's decisions, which only the template reads.
    """
    template = diagnosis_templates().get_template("diagnosis_report.html")
    details = {"particulars": particulars, "field_notes": field_notes, "review": review}
    return template.render(details, result=result, lang=lang, kb=kb)
