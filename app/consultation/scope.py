"""Whether a consultation is about one span or about the whole bridge."""

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.storage.database import Database
from spansage.storage.records.bridges import WHOLE_BRIDGE, Span, span_of_bridge


def judges_whole_bridge(kb: KnowledgeBase) -> bool:
    """Tell whether the rules judge every span at once, as their members each name their span."""
    return "span" in kb.group_by


def span_name(name: str, kb: KnowledgeBase) -> str:
    """Return the name of the record to file a consultation under, given the span that was named."""
    return WHOLE_BRIDGE if judges_whole_bridge(kb) else name


def span_for(database: Database, span: Span, kb: KnowledgeBase) -> Span:
    """Return the record to file a consultation under: the span, or its whole bridge."""
    if span.is_whole_bridge or not judges_whole_bridge(kb):
        return span
    return span_of_bridge(database, span.bridge_id)
