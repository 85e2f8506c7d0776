"""Self-contained HTML: one file that opens offline and prints on A4."""

from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined, pass_context
from markupsafe import Markup

from spansage.engine.text import Language
from spansage.render import words
from spansage.render.document import Document, Plot, show


@pass_context
def _local(context: Any, value: Any) -> str:
    return show(value, context["lang"])


@pass_context
def _svg(context: Any, plot: Plot) -> Markup:
    from spansage.render.plots import plot_svg  # matplotlib is slow to load

    return plot_svg(plot, context["lang"])


@cache
def templates() -> Environment:
    """Return the templates. They escape everything; `value | t` shows it in the page's `lang`."""
    environment = Environment(
        loader=PackageLoader("spansage.render"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(t=_local, svg=_svg, kind=lambda block: type(block).__name__)
    environment.globals["words"] = words
    return environment


def document_html(document: Document, lang: Language) -> str:
    """Return a document as a self-contained page."""
    return templates().get_template("document.html").render(document=document, lang=lang)
