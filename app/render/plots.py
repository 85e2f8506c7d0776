"""Plots as inline SVG. Their text stays text, so the reader's own fonts draw the Japanese."""

import io
import re
import threading
import warnings
from typing import Any

from cycler import cycler
from markupsafe import Markup

from spansage.engine.text import Language
from spansage.render.document import Plot

# The Okabe-Ito colours, which stay apart for colour-blind readers; dashes do the same in print.
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#444444"]
_DASHES = ["-", "--", "-.", ":", (0, (5, 1)), (0, (3, 1, 1, 1, 1, 1)), (0, (1, 3))]
_STYLE: dict[Any, Any] = {
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.prop_cycle": cycler(color=COLOURS) + cycler(linestyle=_DASHES),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 9.5,
    "font.size": 9,
    "grid.color": "#e3e7eb",
    "legend.frameon": False,
    "savefig.dpi": 150,
    "svg.fonttype": "none",
    "svg.hashsalt": "spansage",
}
_STYLE_LOCK = threading.Lock()  # matplotlib's settings are global
_NO_METADATA = dict.fromkeys(("Creator", "Date", "Format", "Type"))


def literal(text: str) -> str:
    """Escape users' text for a label, as matplotlib reads text between dollars as a formula."""
    return text.replace("$", r"\$")


def plot_svg(plot: Plot, lang: Language) -> Markup:
    """Draw a plot, and return it as an inline SVG element."""
    import matplotlib  # slow to load, and most pages have no plot
    from matplotlib.figure import Figure

    with _STYLE_LOCK, matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=plot.size, layout="constrained")
        plot.draw(figure, lang)
        drawing = io.StringIO()
        figure.savefig(drawing, format="svg", metadata=_NO_METADATA)
    svg = drawing.getvalue()
    # matplotlib's style sheet would apply to the whole page; ours has the same rule for plots.
    svg = re.sub(r"<style.*?</style>", "", svg[svg.index("<svg") :], flags=re.DOTALL)
    opening = Markup('<svg class="plot" role="img" aria-label="{}"').format(plot.title[lang])
    return opening + Markup(svg.removeprefix("<svg"))
