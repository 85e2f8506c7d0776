"""Diagrams as SVG, and the pages that hold them."""

from collections.abc import Mapping
from functools import cache

from jinja2 import ChoiceLoader, Environment, PackageLoader
from markupsafe import Markup

from spansage.authoring.drawing import layout
from spansage.authoring.drawing.diagram import Diagram
from spansage.engine.text import Language
from spansage.render.diagnosis_report import diagnosis_templates
from spansage.render.document import Document


@cache
def drawing_templates() -> Environment:
    """Return the Jinja environment of the reports, with the templates of diagrams added."""
    loaders = [PackageLoader("spansage.authoring.drawing"), PackageLoader("spansage.render")]
    environment = diagnosis_templates().overlay(loader=ChoiceLoader(loaders))
    environment.globals = environment.globals | {"diagram_svg": diagram_svg}
    return environment


def diagram_svg(diagram: Diagram, lang: Language, link: str = "") -> Markup:
    """Return the diagram as SVG. With `link`, each goal links to `link` followed by its id."""
    template = drawing_templates().get_template("diagram.svg")
    placed = layout.lay_out(diagram, lang)
    svg = template.render(diagram=diagram, layout=placed, sizes=layout, lang=lang, link=link)
    return Markup(svg)


def illustrated_html(document: Document, diagrams: Mapping[int, Diagram], lang: Language) -> str:
    """Return a document as HTML. Each diagram follows the block whose position is its key."""
    template = drawing_templates().get_template("illustrated.html")
    return template.render(document=document, diagrams=diagrams, lang=lang)
