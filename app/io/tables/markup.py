"""Parsing large XML quickly, and without the entities that make a small file a huge one."""

from collections.abc import Iterator, Sequence
from typing import IO, Any
from xml.etree import ElementTree

from defusedxml.ElementTree import iterparse as guarded_iterparse


def walk(
    stream: IO[Any], events: Sequence[Any] = ("end",)
) -> Iterator[tuple[str, ElementTree.Element]]:
    """Return the events of `iterparse`. Raises DefusedXmlException if entities are declared."""
    # Declarations come before the root, so the slower, guarded parser need go no further.
    next(guarded_iterparse(stream, events=("start",)))
    stream.seek(0)
    return ElementTree.iterparse(stream, events)


def local_name(tag: str) -> str:
    """Return a tag without its namespace."""
    return tag.rpartition("}")[2]
