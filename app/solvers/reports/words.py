"""Labels that more than one family of reports uses, and how labels are put together."""

from collections.abc import Iterable

from spansage.engine.text import Text

GIRDER = Text("Girder", "主桁")
DEAD_LOAD = Text("Dead load", "死荷重")
STANDARD_ERROR = Text("Standard error", "標準誤差")

_WITH_UNIT = Text("{label} ({unit})", "{label}（{unit}）")


def with_unit(label: Text, unit: Text | str) -> Text:
    """Return the label with its unit, if any, in each language's own brackets."""
    return _WITH_UNIT.format(label=label, unit=unit) if unit else label


def join_texts(items: Iterable[Text | str]) -> Text:
    """Join the items with each language's own comma."""
    texts = [item if isinstance(item, Text) else Text(item) for item in items]
    return Text(", ".join(text["en"] for text in texts), "、".join(text["ja"] for text in texts))
